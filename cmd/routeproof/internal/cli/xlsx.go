package cli

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/table"
)

func writeXLSX(w io.Writer, doc *document) error {
	var tables []*table.Output
	for _, s := range doc.sheets() {
		out := &table.Output{Title: s.name, Header: s.header, Numeric: make([]bool, len(s.header))}
		// The writer looks at Numeric after it takes each row, so a column may mix numbers and text.
		out.Rows = func(yield func([]string) bool) {
			var cells []string
			for row := range s.rows {
				cells = slices.Grow(cells[:0], len(row))[:len(row)]
				for i, cell := range row {
					cells[i], out.Numeric[i] = workbookCell(cell)
				}
				if !yield(cells) {
					return
				}
			}
		}
		tables = append(tables, out)
	}
	return table.WriteWorkbook(w, tables...)
}

func workbookCell(cell any) (text string, numeric bool) {
	switch v := cell.(type) {
	case nil:
		return "", false
	case []string:
		return table.JoinList(v), false
	case int:
		return strconv.Itoa(v), true
	case float64:
		return decimal.Format(v), true
	case time.Duration:
		return units.Millis(v), true
	}
	return fmt.Sprint(cell), false
}
