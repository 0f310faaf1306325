package render

import (
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/plan"
)

// A Column is one fact about each item of a table, in every format that has a heading for it.
type Column[T any] struct {
	Name  string // heads it in CSV and in a workbook
	Title string // heads it in text
	Label string // heads it on the page
	Help  string // says there what its figures mean, where the label cannot

	// Cell returns a cell of a Table. On the page a list is its length.
	Cell func(*T) any
	// Text, unless it is nil, stands for Cell in text.
	Text func(*T) any
	Show picture.Show
}

// Columns describe a table once for all formats.
type Columns[T any] []Column[T]

// Named returns the columns that files have, in the order of the names if there are any.
func (cs Columns[T]) Named(names ...string) Columns[T] {
	named := slices.DeleteFunc(slices.Clone(cs), func(c Column[T]) bool {
		return c.Name == "" || len(names) > 0 && !slices.Contains(names, c.Name)
	})
	slices.SortStableFunc(named, func(a, b Column[T]) int { return slices.Index(names, a.Name) - slices.Index(names, b.Name) })
	return named
}

// Header returns the columns' names.
func (cs Columns[T]) Header() []string {
	header := make([]string, len(cs))
	for i := range cs {
		header[i] = cs[i].Name
	}
	return header
}

// AppendCSV appends an item as a line of CSV. It is safe for concurrent use.
func (cs Columns[T]) AppendCSV(out []byte, item *T) []byte {
	var cells [32]any
	return appendCSVRow(out, cs.appendRow(cells[:0], item))
}

func (cs Columns[T]) appendRow(row []any, item *T) []any {
	for i := range cs {
		row = append(row, cs[i].Cell(item))
	}
	return row
}

// Table returns the items for CSV or a workbook.
func (cs Columns[T]) Table(name string, items []T) Table {
	named := cs.Named()
	var row []any
	return Table{name, named.Header(), RowsOf(items, func(item *T) []any {
		row = named.appendRow(row[:0], item)
		return row
	})}
}

// Print writes the items as text.
func (cs Columns[T]) Print(pg *Page, items []T) {
	var header []string
	rows := make([][]any, len(items))
	for _, c := range cs {
		if c.Title == "" {
			continue
		}
		header = append(header, c.Title)
		if c.Text == nil {
			c.Text = c.Cell
		}
		for i := range items {
			rows[i] = append(rows[i], c.Text(&items[i]))
		}
	}
	pg.Table(header, rows)
}

// Tab returns tab with the items as its rows.
func (cs Columns[T]) Tab(tab picture.Tab, items []T) picture.Tab {
	tab.Rows = len(items)
	for _, c := range cs {
		if c.Label != "" {
			tab.Columns = append(tab.Columns, picture.Column{Title: c.Label, Help: c.Help, Show: c.Show, Values: func() []any {
				values := make([]any, len(items))
				for i := range items {
					values[i] = pageCell(c.Cell(&items[i]))
				}
				return values
			}})
		}
	}
	return tab
}

func pageCell(cell any) any {
	switch v := cell.(type) {
	case []string:
		return len(v)
	case time.Duration:
		return float64(v) / float64(time.Millisecond)
	}
	if cell == "" || cell == plan.Status("") {
		return nil
	}
	return cell
}
