package native

import (
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
)

// ownColumns are those of links or nodes that mean nothing to us, as they are written again.
type ownColumns struct {
	columns []table.Column
	at      map[string]int // by the name that was read
}

// Some formats give these names a meaning, beside those of the native columns.
var structural = []string{"id", "label", "name", "pos", "key", "directed", "transit", "srlg", "tags"}

// gatherOwn finds the columns in which some row has a value, in the order in which they first appear.
// They give way to the reserved names.
func gatherOwn(schema *table.Schema, rows int, of func(i int) network.Columns, reserved []string) ownColumns {
	own := ownColumns{at: map[string]int{}}
	var names []string
	for i := range rows {
		for name, cell := range of(i).All() {
			at, known := own.at[name]
			if !known {
				at, own.at[name] = len(names), len(names)
				names, own.columns = append(names, name), append(own.columns, table.Column{Kind: table.Number})
			}
			if v, ok := decimal.Parse(cell, 0); cell != "" && (!ok || decimal.Format(v) != cell) { // 007 is text.
				own.columns[at].Kind = table.Text
			}
		}
	}
	// A column that was passed over must not gain a meaning when the table is read again.
	taken := func(header string) bool {
		return schema.Claims(header) || slices.Contains(structural, strings.ToLower(header)) || slices.Contains(reserved, strings.ToLower(header))
	}
	for at, header := range demandtable.Headers(names, taken) {
		own.columns[at].Name = header
	}
	return own
}

func (own ownColumns) appendCells(cells []string, row network.Columns) []string {
	first := len(cells)
	cells = append(cells, make([]string, len(own.columns))...)
	for name, cell := range row.All() {
		cells[first+own.at[name]] = cell
	}
	return cells
}
