package table

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// FuzzScanner holds the scanner to encoding/csv wherever that accepts the text.
func FuzzScanner(f *testing.F) {
	f.Add("a,b\n\"c,\"\"d\"\"\n\",e\n\n,f")
	f.Add("a, \"b\" ,c\"d\n\"open")
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ReplaceAll(text[:min(len(text), MaxColumns-1)], "\r", "") // intake.Text leaves none.
		var got [][]string
		s := scanner{text: text, separator: ','}
		cells, line, err := s.next()
		for ; line != 0 && err == nil; cells, line, err = s.next() {
			if filled(cells) > 0 {
				got = append(got, slices.Clone(cells))
			}
		}
		strict := csv.NewReader(strings.NewReader(text))
		strict.FieldsPerRecord = -1
		want, refused := strict.ReadAll()
		for _, row := range want {
			for i := range row {
				row[i] = trim(row[i])
			}
		}
		want = slices.DeleteFunc(want, func(row []string) bool { return filled(row) == 0 })
		if refused == nil && (err != nil || !slices.EqualFunc(got, want, slices.Equal)) {
			t.Fatalf("got %q and %v, want %q", got, err, want)
		}
	})
}

// FuzzCell checks that a list of names, guarded, comes back as it was.
func FuzzCell(f *testing.F) {
	f.Add("=1+1", "a;b")
	f.Add("' x", `"quoted" `)
	f.Add("#N/A", "two\nlines")
	f.Fuzz(func(t *testing.T, a, b string) {
		if a == "" || b == "" || !utf8.ValidString(a) || !utf8.ValidString(b) {
			t.Skip("no name is empty or invalid")
		}
		for _, names := range [][]string{{a}, {a, b}} {
			cell := Guard(JoinList(names))
			if got := SplitList(Unguard(trim(cell))); !slices.Equal(got, names) || strings.ContainsAny(cell[:1], "=+-@\t\r") {
				t.Fatalf("%q is saved as %q and read as %q", names, cell, got)
			}
		}
	})
}
