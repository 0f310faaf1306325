package cli

import (
	"testing"
	"time"
)

func TestProgressLine(t *testing.T) {
	if got, want := progressLine("Routing", 25, 100, 10*time.Second), "Routing: 25 of 100 (25%), 10s, about 30s left"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
