package render

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/plan"
)

func writeCSV(w io.Writer, doc *Document) error {
	s := doc.Tables()[0]
	line := AppendCSVHeader(nil, s.Header)
	for row := range s.Rows {
		if _, err := w.Write(line); err != nil {
			return err
		}
		line = appendCSVRow(line[:0], row)
	}
	_, err := w.Write(line)
	return err
}

// AppendCSVHeader appends the first line of a file.
func AppendCSVHeader(out []byte, header []string) []byte {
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
		case plan.Status:
			out = appendCSVText(out, string(v))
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
