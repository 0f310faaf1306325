package demandtable

import (
	"slices"

	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
)

// OwnColumns are the columns of an order book that mean nothing to us, and go back with its results.
type OwnColumns struct {
	positions []int
	names     []string
}

// OwnColumnsOf returns those of a table.
func OwnColumnsOf(t *table.Table) (own OwnColumns) {
	own.positions, own.names = t.OwnColumns()
	return own
}

// Read returns a row's cells, the empty ones too.
func (own OwnColumns) Read(row *table.Row) network.Extra {
	if len(own.names) == 0 {
		return nil
	}
	extra := make(network.Extra, len(own.names))
	for i, at := range own.positions {
		extra[i] = network.Cell{Name: own.names[i], Value: row.TextAt(at)}
	}
	return extra
}

// ExtraNames gathers the names of demands' own cells, in the order in which they first appear.
type ExtraNames struct {
	Names []string
	known map[string]bool
}

// Add takes in one demand's cells.
func (e *ExtraNames) Add(extra network.Extra) {
	for i, cell := range extra {
		if (i < len(e.Names) && e.Names[i] == cell.Name) || e.known[cell.Name] {
			continue
		}
		if e.known == nil {
			e.known = map[string]bool{}
		}
		e.Names, e.known[cell.Name] = append(e.Names, cell.Name), true
	}
}

// Headers returns a header for each name. One that is taken gets "extra_" before it.
func Headers(names []string, taken func(header string) bool) []string {
	headers, used := slices.Clone(names), map[string]bool{}
	for _, name := range names {
		used[name] = true
	}
	for i, name := range names {
		if !taken(name) {
			continue
		}
		for used[headers[i]] {
			headers[i] = "extra_" + headers[i]
		}
		used[headers[i]] = true
	}
	return headers
}

// ExtraValue returns the cell with this name, which in the rows of one table is at position i.
func ExtraValue(extra network.Extra, i int, name string) string {
	if i >= len(extra) || extra[i].Name != name {
		if i = slices.IndexFunc(extra, func(c network.Cell) bool { return c.Name == name }); i < 0 {
			return ""
		}
	}
	return extra[i].Value
}
