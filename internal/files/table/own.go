package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/network"
)

// OwnColumns returns the positions of the user's own columns, which mean nothing to us,
// and their names. A header that repeats gets a number.
func (t *Table) OwnColumns() (positions []int, names []string) {
	seen := map[string]int{}
	for _, at := range t.Unread() {
		header := Unguard(t.Header[at])
		if t.schema.Spare != nil && t.schema.Spare(header) || t.isReadElsewhere(at) {
			continue
		}
		name := header
		for seen[name] > 0 {
			seen[header]++
			name = header + " " + strconv.Itoa(seen[header])
		}
		seen[name] = 1
		positions, names = append(positions, at), append(names, name)
	}
	return positions, names
}

// isReadElsewhere reports whether a header names something that the reader has without the table, such as a graph's labels.
func (t *Table) isReadElsewhere(at int) bool {
	return slices.ContainsFunc(t.schema.spelledClaims(t.schema.index(), t.Header[at]), func(c claim) bool {
		column := &t.schema.Columns[c.column]
		return column.Off && (column.Kind == Text || column.Kind == Degrees)
	})
}

// ownCells gathers the cells of OwnColumns, row by row.
type ownCells struct {
	positions []int
	values    []string
	store     *network.ColumnTable
}

// Own returns the row's cells of OwnColumns. A number gets a decimal point, so that it can be added up.
func (r *Row) Own() network.Columns {
	t := r.table
	if t.own == nil {
		positions, names := t.OwnColumns()
		t.own = &ownCells{positions, make([]string, len(names)), network.NewColumnTable(names)}
	}
	for i, at := range t.own.positions {
		t.own.values[i] = t.withPoint(r.TextAt(at))
	}
	return t.own.store.Row(t.own.values)
}

// withPoint writes 0,4 as 0.4, in a table that has decimal commas. It leaves 1,234, unless the user has said what that is.
func (t *Table) withPoint(cell string) string {
	said := t.schema.Decimal == ','
	if !said && (t.schema.Decimal != 0 || t.separator != ';' && t.separator != '\t') {
		return cell
	}
	whole, fraction, _ := strings.Cut(cell, ",")
	if whole == "" || fraction == "" || strings.Trim(whole+fraction, "0123456789") != "" || twoWays(cell) && !said {
		return cell
	}
	return whole + "." + fraction
}

// Claims reports whether a header would be read as one of the columns.
func (s *Schema) Claims(header string) bool { return len(s.claims(s.index(), header)) > 0 }
