package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/fatih/color"
	"github.com/rivo/uniseg"
	"golang.org/x/term"

	"github.com/routeproof/routeproof/plan"
)

// A page is text for people. Whatever goes on it is made printable first. Its
// writer is buffered, and reports any error when it is flushed.
type page struct {
	w      io.Writer
	colour bool
}

// newPage returns a page that writes to w, which leads to destination.
func newPage(w, destination io.Writer) *page {
	return &page{w: w, colour: !color.NoColor && isTerminal(destination)}
}

// isTerminal reports whether w is a terminal that understands escape codes.
func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}

// linef writes one line.
func (pg *page) linef(format string, args ...any) {
	fmt.Fprintln(pg.w, printable(fmt.Sprintf(format, args...)))
}

// blank writes an empty line.
func (pg *page) blank() { fmt.Fprintln(pg.w) }

// textWidth is where running text wraps, so that it survives in an email.
const textWidth = 78

// wrap writes lead and then text, broken at spaces and indented to clear the lead.
func (pg *page) wrap(lead, text string) { pg.wrapWords(lead, strings.Fields(printable(text))) }

// wrapWords is wrap for words that may hold spaces and must stay whole.
func (pg *page) wrapWords(lead string, words []string) {
	line := printable(lead)
	indent := displayWidth(line)
	for i, word := range words {
		if word = printable(word); i == 0 {
			line += word
		} else if displayWidth(line)+1+displayWidth(word) <= textWidth {
			line += " " + word
		} else {
			fmt.Fprintln(pg.w, line)
			line = strings.Repeat(" ", indent) + word
		}
	}
	fmt.Fprintln(pg.w, line)
}

// A figure is a number that is already text, such as "12 %". A table aligns it to the right.
type figure string

// table writes rows under a header, which may be nil. Cells are those of a
// sheet, a figure or a plan.Status. Columns of numbers align to the right, and
// a column whose cells are all empty is left out.
func (pg *page) table(header []string, rows [][]any) {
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
				titles[i], columns[i].width = header[i], max(columns[i].width, displayWidth(header[i]))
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
	c.width, c.right = max(c.width, displayWidth(text)), c.right || numeric
}

func (pg *page) row(columns []column, row []any) {
	var line strings.Builder
	for i, cell := range row {
		if columns[i].width == 0 {
			continue
		}
		text, _ := cellText(cell)
		pad := strings.Repeat(" ", max(0, columns[i].width-displayWidth(text)))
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
		return printable(v), false
	case []string:
		return printable(strings.Join(v, ", ")), false
	case figure:
		return printable(string(v)), true
	case int:
		return number(float64(v)), true
	case float64:
		return number(v), true
	case time.Duration:
		return millis(v), true
	}
	return printable(fmt.Sprint(cell)), false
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

// displayWidth returns how many columns of a terminal the text takes.
func displayWidth(text string) int {
	for i := range len(text) {
		if text[i] > '~' {
			return uniseg.StringWidth(text)
		}
	}
	return len(text)
}
