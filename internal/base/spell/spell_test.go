package spell

import (
	"slices"
	"testing"
)

func TestNearest(t *testing.T) {
	names := slices.Values([]string{"Berlin", "Bern", "München", "max_delay"})
	for name, want := range map[string]string{"Berlni": "Berlin", "BERN": "Bern", "Munchen": "München", "maxdelay": "max_delay", "Paris": "", "": ""} {
		if got := Nearest(name, names); got != want {
			t.Errorf("the nearest to %q is %q, want %q", name, got, want)
		}
	}
}
