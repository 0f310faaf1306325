package flagtext

import (
	"slices"
	"testing"
)

func TestList(t *testing.T) {
	for text, want := range map[string][]string{
		"":                     nil,
		"a, b,,c":              {"a", "b", "c"},
		`"Paris, TX",Lyon`:     {"Paris, TX", "Lyon"},
		`Lyon, "Paris, TX"`:    {"Lyon", "Paris, TX"},
		`the "hub",b`:          {`the "hub"`, "b"},
		`"a,b","c,d",New York`: {"a,b", "c,d", "New York"},
	} {
		if got := List(text); !slices.Equal(got, want) {
			t.Errorf("List(%q) = %q, want %q", text, got, want)
		}
	}
}
