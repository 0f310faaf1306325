package cli

import (
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
)

// A sheet is a table for CSV or a workbook. A cell is nil (empty), a string, a
// []string, a bool, an int, a float64 or a time.Duration (milliseconds); any
// other value is text, as fmt prints it. A row is valid until the next.
type sheet struct {
	name   string
	header []string
	rows   iter.Seq[[]any]
}

// rowsOf makes a row of each item.
func rowsOf[T any](items []T, row func(*T) []any) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		for i := range items {
			if !yield(row(&items[i])) {
				return
			}
		}
	}
}

// cellOf returns the value as a cell, which is empty if it is absent.
func cellOf[T any](o network.Optional[T]) any {
	if value, ok := o.Get(); ok {
		return value
	}
	return nil
}

// countCell returns a count as a cell, which is empty for none.
func countCell(n int) any {
	if n == 0 {
		return nil
	}
	return n
}

func writeCSV(w io.Writer, doc *document) error {
	s := doc.sheets()[0]
	line := appendCSVHeader(nil, s.header)
	for row := range s.rows {
		if _, err := w.Write(line); err != nil {
			return err
		}
		line = appendCSVRow(line[:0], row)
	}
	_, err := w.Write(line)
	return err
}

func appendCSVHeader(out []byte, header []string) []byte {
	row := make([]any, len(header))
	for i, name := range header {
		row[i] = name
	}
	return appendCSVRow(out, row)
}

func appendCSVRow(out []byte, row []any) []byte {
	for i, cell := range row {
		if i > 0 {
			out = append(out, ',')
		}
		switch v := cell.(type) {
		case nil:
		case string:
			out = appendCSVText(out, v)
		case []string:
			out = appendCSVList(out, v)
		case int:
			out = strconv.AppendInt(out, int64(v), 10)
		case float64:
			out = jsonout.Number(out, v)
		case time.Duration:
			out = units.AppendMillis(out, v)
		default:
			out = appendCSVText(out, fmt.Sprint(v))
		}
	}
	return append(out, '\n')
}

// appendCSVList appends one cell of names. Plain names, the usual case, are copied straight in.
func appendCSVList(out []byte, names []string) []byte {
	start := len(out)
	for i, name := range names {
		if !plainName(name) {
			return appendCSVText(out[:start], table.JoinList(names))
		}
		if i > 0 {
			out = append(out, ';')
		}
		out = append(out, name...)
	}
	return out
}

// plainName reports whether a name surely needs no quote or guard, in a cell or in a list.
func plainName(name string) bool {
	for i := range len(name) {
		c := name[i]
		if ('a' <= c && c <= 'z') || ('A' <= c && c <= 'Z') || ('0' <= c && c <= '9') {
			continue
		}
		if i == 0 || i == len(name)-1 || c < ' ' || c == '"' || c == ',' || c == ';' {
			return false
		}
	}
	return name != ""
}

// appendCSVText appends one cell of text, which no spreadsheet will run as a formula.
func appendCSVText(out []byte, text string) []byte {
	text = table.Guard(text)
	for i := range len(text) {
		if c := text[i]; c == '"' || c == ',' || c < ' ' {
			return append(append(append(out, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
		}
	}
	return append(out, text...)
}
