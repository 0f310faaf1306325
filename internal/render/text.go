package render

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/fatih/color"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/plan"
)

// A Page is text for people. Whatever goes on it is made printable first. Its
// writer is buffered, and reports any error when it is flushed.
type Page struct {
	w      io.Writer
	colour bool
}

// NewPage returns a page that writes to w, with statuses in colour if asked.
func NewPage(w io.Writer, colour bool) *Page { return &Page{w, colour} }

// Linef writes one line.
func (pg *Page) Linef(format string, args ...any) {
	fmt.Fprintln(pg.w, words.Printable(fmt.Sprintf(format, args...)))
}

// Blank writes an empty line.
func (pg *Page) Blank() { fmt.Fprintln(pg.w) }

// textWidth is where running text wraps, so that it survives in an email.
const textWidth = 78

// Wrap writes lead and then text, broken at spaces and indented to clear the lead.
func (pg *Page) Wrap(lead, text string) { pg.WrapWords(lead, strings.Fields(words.Printable(text))) }

// WrapWords is wrap for words that may hold spaces and must stay whole.
func (pg *Page) WrapWords(lead string, parts []string) {
	line := words.Printable(lead)
	indent := words.DisplayWidth(line)
	for i, word := range parts {
		if word = words.Printable(word); i == 0 {
			line += word
		} else if words.DisplayWidth(line)+1+words.DisplayWidth(word) <= textWidth {
			line += " " + word
		} else {
			fmt.Fprintln(pg.w, line)
			line = strings.Repeat(" ", indent) + word
		}
	}
	fmt.Fprintln(pg.w, line)
}

// Table writes rows under a header, which may be nil. Cells are those of a
// Table, a words.Figure or a plan.Status. Columns of numbers align to the right, and
// a column whose cells are all empty is left out.
func (pg *Page) Table(header []string, rows [][]any) {
	var columns []column
	for _, row := range rows {
		for i, cell := range row {
			if i == len(columns) {
				columns = append(columns, column{})
			}
			columns[i].fit(cell)
		}
	}
	if header != nil && len(rows) > 0 {
		titles := make([]any, len(columns))
		for i := range min(len(header), len(columns)) {
			if columns[i].width > 0 {
				titles[i], columns[i].width = header[i], max(columns[i].width, words.DisplayWidth(header[i]))
			}
		}
		pg.row(columns, titles)
	}
	for _, row := range rows {
		pg.row(columns, row)
	}
}

type column struct {
	width int
	right bool
}

func (c *column) fit(cell any) {
	text, numeric := cellText(cell)
	c.width, c.right = max(c.width, words.DisplayWidth(text)), c.right || numeric
}

func (pg *Page) row(columns []column, row []any) {
	var line strings.Builder
	for i, cell := range row {
		if columns[i].width == 0 {
			continue
		}
		text, _ := cellText(cell)
		pad := strings.Repeat(" ", max(0, columns[i].width-words.DisplayWidth(text)))
		if status, ok := cell.(plan.Status); ok && pg.colour {
			text = color.New(statusColour(status)).Sprint(text)
		}
		if columns[i].right {
			text, pad = pad, text
		}
		line.WriteString(text + pad + "  ")
	}
	fmt.Fprintln(pg.w, strings.TrimRight(line.String(), " "))
}

func cellText(cell any) (text string, numeric bool) {
	switch v := cell.(type) {
	case nil:
		return "", false
	case string:
		return words.Printable(v), false
	case []string:
		return words.Printable(strings.Join(v, ", ")), false
	case words.Figure:
		return words.Printable(string(v)), true
	case int:
		return words.Number(float64(v)), true
	case float64:
		return words.Number(v), true
	case time.Duration:
		return words.Millis(v), true
	}
	return words.Printable(fmt.Sprint(cell)), false
}

func statusColour(s plan.Status) color.Attribute {
	switch {
	case s.Met():
		return color.FgGreen
	case s == plan.Relaxed || s == plan.Unknown:
		return color.FgYellow
	}
	return color.FgRed
}
