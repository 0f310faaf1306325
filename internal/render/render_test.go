package render

import (
	"strings"
	"testing"

	"github.com/routeproof/routeproof/internal/files/table"
)

func TestTableAlignsWideLettersAndDropsEmptyColumns(t *testing.T) {
	var out strings.Builder
	NewPage(&out, false).Table([]string{"City", "Note", "Cost"}, [][]any{{"東京", nil, 5}, {"Zürich", "", 12.25}})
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
