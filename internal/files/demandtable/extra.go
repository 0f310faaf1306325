package demandtable

import (
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
)

// OwnColumns are the columns of an order book that mean nothing to us, and go back with its results.
type OwnColumns struct {
	positions []int
	names     []string
}

// OwnColumnsOf returns the unread columns of a table, but for those that spare, which may be nil, picks out.
// A header that repeats gets a number.
func OwnColumnsOf(t *table.Table, spare func(header string) bool) (own OwnColumns) {
	seen := map[string]int{}
	for _, at := range t.Unread() {
		header := table.Unguard(t.Header[at])
		if spare != nil && spare(header) {
			continue
		}
		name := header
		for seen[name] > 0 {
			seen[header]++
			name = header + " " + strconv.Itoa(seen[header])
		}
		seen[name] = 1
		own.positions, own.names = append(own.positions, at), append(own.names, name)
	}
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
