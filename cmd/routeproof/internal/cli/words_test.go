package cli

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/plan"
)

func TestWords(t *testing.T) {
	tenth := 0.1
	for _, c := range [][2]string{
		{number(tenth + 0.2), "0.3"},
		{number(8589934590), "8589934590"},
		{number(costDifference(1000.3, 1000.2)), "0.1"},
		{millis(4250 * time.Microsecond), "4.250 ms"},
		{millis(-time.Microsecond), "-0.001 ms"},
		{string(seconds(0.0000123)), "12.3 µs"},
		{string(seconds(2.5)), "2.50 s"},
		{proof(plan.Feasible, 1000.1, 1000), "feasible: at most 0.1% above the best (lower bound 1000)"},
		{printable("a\x1b[2J\nb"), "a\uFFFD[2J b"},
		{progressLine("Routing", 25, 100, 10*time.Second), "Routing: 25 of 100 (25%), 10s, about 30s left"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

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

func TestTableAlignsWideLettersAndDropsEmptyColumns(t *testing.T) {
	var out strings.Builder
	(&page{w: &out}).table([]string{"City", "Note", "Cost"}, [][]any{{"東京", nil, 5}, {"Zürich", "", 12.25}})
	if want := "City     Cost\n東京        5\nZürich  12.25\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
}

func FuzzCSVListIsWhatTheGeneralWayWrites(f *testing.F) {
	for _, name := range []string{"a", "a b", "=1", "a;b", "a,b", `a"b`, " a", "a'", "Zürich", "a\nb", "", "1-2"} {
		f.Add(name, "b")
		f.Add("b", name)
	}
	f.Fuzz(func(t *testing.T, first, second string) {
		names := []string{first, second}
		if got, want := appendCSVList(nil, names), appendCSVText(nil, table.JoinList(names)); string(got) != string(want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
