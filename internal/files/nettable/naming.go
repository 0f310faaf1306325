package nettable

import (
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/files/table"
)

// Namings parses the user's names for columns. One that gives no table is for the first that has its meaning.
func Namings(text string) ([]table.Naming, error) {
	all, err := table.ParseNamings(text)
	for i := range all {
		if all[i].Table == "" {
			all[i].Table = tableWith(all[i].Meaning)
		}
	}
	return all, err
}

func tableWith(meaning string) string {
	name, _, _ := strings.Cut(meaning, "(")
	for _, s := range []*table.Schema{{What: "links", Columns: LinkColumns()}, demandtable.Schema(), {What: "nodes", Columns: NodeColumns()}} {
		if slices.ContainsFunc(s.Columns, func(c table.Column) bool { return table.Key(c.Name) == table.Key(name) }) {
			return s.What
		}
	}
	return "links"
}

// NamingsFor returns those for some tables, from text that Namings has passed.
func NamingsFor(text string, tables ...string) []table.Naming {
	all, _ := Namings(text)
	return slices.DeleteFunc(all, func(n table.Naming) bool { return !slices.Contains(tables, n.Table) })
}

// OnlyFor returns the lines of such text that are for some tables.
func OnlyFor(text string, tables ...string) string {
	var lines strings.Builder
	for _, n := range NamingsFor(text, tables...) {
		lines.WriteString(n.String() + "\n")
	}
	return lines.String()
}
