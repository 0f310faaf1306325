package cli

import (
	"slices"
	"testing"
	"time"
)

func TestSplitList(t *testing.T) {
	for text, want := range map[string][]string{
		"":                     nil,
		"a, b,,c":              {"a", "b", "c"},
		`"Paris, TX",Lyon`:     {"Paris, TX", "Lyon"},
		`Lyon, "Paris, TX"`:    {"Lyon", "Paris, TX"},
		`the "hub",b`:          {`the "hub"`, "b"},
		`"a,b","c,d",New York`: {"a,b", "c,d", "New York"},
	} {
		if got := splitList(text); !slices.Equal(got, want) {
			t.Errorf("splitList(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestProgressLine(t *testing.T) {
	if got, want := progressLine("Routing", 25, 100, 10*time.Second), "Routing: 25 of 100 (25%), 10s, about 30s left"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
