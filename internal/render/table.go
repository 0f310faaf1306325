package render

import (
	"iter"

	"github.com/routeproof/routeproof/network"
)

// A Table is for CSV or a workbook. A cell is nil (empty), a string, a
// []string, a bool, an int, a float64 or a time.Duration (milliseconds); any
// other value is text, as fmt prints it. A row is valid until the next.
type Table struct {
	Name   string
	Header []string
	Rows   iter.Seq[[]any]
}

// RowsOf makes a row of each item.
func RowsOf[T any](items []T, row func(*T) []any) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		for i := range items {
			if !yield(row(&items[i])) {
				return
			}
		}
	}
}

// CellOf returns the value as a cell, which is empty if it is absent.
func CellOf[T any](o network.Optional[T]) any {
	if value, ok := o.Get(); ok {
		return value
	}
	return nil
}

// CountCell returns a count as a cell, which is empty for none.
func CountCell(n int) any {
	if n == 0 {
		return nil
	}
	return n
}

// NewTable returns a table of the rows.
func NewTable(name string, header []string, rows iter.Seq[[]any]) Table {
	return Table{name, header, rows}
}
