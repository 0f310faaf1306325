package render

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/plan"
)

func writeXLSX(w io.Writer, doc *Document) error {
	sheets := doc.Tables()
	if len(doc.Warnings) > 0 {
		sheets = append(sheets, NewTable("warnings", []string{"level", "code", "message"}, RowsOf(doc.Warnings, func(w *plan.Warning) []any {
			return []any{w.Level, w.Code, w.String()}
		})))
	}
	var tables []*table.Output
	for _, s := range sheets {
		out := &table.Output{Title: s.Name, Header: s.Header, Numeric: make([]bool, len(s.Header))}
		// The writer looks at Numeric after it takes each row, so a column may mix numbers and text.
		out.Rows = func(yield func([]string) bool) {
			var cells []string
			for row := range s.Rows {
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
