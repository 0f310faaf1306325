// Package table reads tables as people save them, from delimited text or from a
// workbook: any usual separator, title rows, header synonyms, units and local
// ways of writing numbers. Where a table could mean two things, it says so.
//
// A Sheet is raw cells. A Schema says which columns a reader wants, and
// Sheet.Table finds them.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/toxlsx"
)

// A Sheet is a text file or one sheet of a workbook.
type Sheet struct {
	Name  string // for messages: "links.csv" or "net.xlsx[Links]"
	Title string // the name of a workbook's tab

	text     string
	grid     [][]string
	workbook bool
	typed    map[[2]int]bool  // by line and position: a cell like 1.234 is text, not a stored number
	spans    map[int][][2]int // by line: the first and last position of each cell that is merged sideways
	struck   map[int]bool     // by line: the row is struck through
	lines    []int            // by row of grid, where that is not its number
}

// Open returns the sheets of a workbook, or the one sheet of a text file. A
// limit of 0 on the unpacked size is the default.
func Open(name string, data []byte, limit int64, log *intake.Log) ([]*Sheet, error) {
	if IsWorkbook(data) {
		sheets, err := openWorkbook(name, data, limit, log)
		return sheets, intake.At(name, 0, err)
	}
	text, err := intake.Text(name, data, log)
	if err != nil {
		return nil, intake.At(name, 0, err)
	}
	return []*Sheet{FromText(name, text)}, nil
}

// IsWorkbook reports whether data is a zip archive, as XLSX and ODS are, or an XLS file.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || toxlsx.IsXLS(data)
}

// FromText makes a sheet of text that has passed intake.Text.
func FromText(name, text string) *Sheet { return &Sheet{Name: name, text: text} }

// Grid returns the cells of a workbook's sheet, by row.
func (s *Sheet) Grid() [][]string { return s.grid }

// MostRows returns about how many rows of data the sheet can have, for making room.
func (s *Sheet) MostRows() int {
	const shortRow = len("a,b,1,1\n") // A file of empty lines gets no more room than one of such rows.
	return len(s.grid) + min(strings.Count(s.text, "\n"), len(s.text)/shortRow)
}

func (s *Sheet) cursor(separator byte) cursor {
	if s.workbook {
		return &gridCursor{rows: s.grid, lines: s.lines}
	}
	return &scanner{text: s.text, separator: separator}
}

// separators returns those worth trying, the likeliest first.
func (s *Sheet) separators() string {
	if s.workbook {
		return ","
	}
	first, _, _ := strings.Cut(s.text[:min(len(s.text), 16)], "\n")
	if first = strings.Trim(first, `" `); len(first) == len("sep=;") && strings.EqualFold(first[:4], "sep=") && first[4] < 0x80 {
		return first[4:]
	}
	return ",;\t|"
}

// A header is a row that may name a table's columns.
type header struct {
	cells     []string
	written   []string // the row itself, which differs if the row above adds to it
	line      int
	separator byte
	matched   int    // how many of the schema's columns it names
	missing   string // a required column that it lacks
	filled    int    // cells that are not empty
}

func (h header) beats(other header) bool {
	switch {
	case (h.missing == "") != (other.missing == ""):
		return h.missing == ""
	case h.matched != other.matched:
		return h.matched > other.matched
	}
	return h.line == other.line && h.filled > other.filled
}

// findHeader takes the row near the top that names the most columns. Its error
// is a fault in the text that hid the rows below it.
func (s *Sheet) findHeader(schema *Schema) (header, error) {
	const searched, plenty = 50, 3
	var best header
	var fault error
	names := schema.index()
	for _, separator := range []byte(s.separators()) {
		rows := s.cursor(separator)
		var above header
		for seen, widest := 0, 0; seen < searched; {
			cells, line, err := rows.next()
			if err != nil && fault == nil {
				fault = intake.At(s.Name, line, err)
			}
			if err != nil || line == 0 {
				break
			}
			h := header{cells: slices.Clone(cells), line: line, separator: separator, filled: filled(cells)}
			if h.filled == 0 {
				continue
			}
			seen++
			// Below a row that will do, wordings would only find headers in the data, as in "Site A, Site B, Active".
			worded := best.missing != "" || best.matched < 2
			if h.matched, h.missing = schema.match(names, cells, worded); h.matched < plenty && looksLikeData(cells, widest >= h.filled) {
				h.matched, h.missing = schema.match(names, nil, false)
			}
			h.written = h.cells
			upper := above
			if above = h; canStack(upper, h) {
				both := h
				both.cells = schema.stack(names, s.spread(upper.cells, upper.line), cells)
				if both.matched, both.missing = schema.match(names, both.cells, true); both.missing == "" && !h.beats(both) && !slices.Equal(both.cells, cells) {
					h = both
				}
			}
			if widest = max(widest, h.filled); best.line == 0 || h.beats(best) {
				best = h
			}
			if h.missing == "" && h.matched >= plenty {
				return best, nil
			}
		}
	}
	return best, fault
}

// looksLikeData keeps a link such as "A,B,10" from passing as a header that
// names its ends, which would drop it and every row above it.
func looksLikeData(cells []string, belowRow bool) bool {
	hasNumber := slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && onlyPoint(cell) })
	has := func(letter string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return strings.EqualFold(cell, letter) })
	}
	return has("a") || has("b") || has("z") || (belowRow && hasNumber) || ((belowRow || hasNumber) && (has("u") || has("v")))
}

func filled(cells []string) (n int) {
	for _, cell := range cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// Has reports whether the sheet has a header with the schema's required columns.
func (s *Sheet) Has(schema *Schema) bool {
	h, _ := s.findHeader(schema)
	return h.line > 0 && h.missing == ""
}

// ErrNoHeader is in the error for a sheet that names none of a schema's columns.
var ErrNoHeader = errors.New("no header row")

// Table finds the schema's columns in the sheet.
func (s *Sheet) Table(schema *Schema, log *intake.Log) (*Table, error) {
	if err := schema.checkNamings(); err != nil {
		return nil, err
	}
	h, fault := s.findHeader(schema)
	switch found := words.Clip(strings.Join(h.cells, ", ")); {
	case h.matched == 0 && fault != nil:
		return nil, fault
	case h.matched == 0:
		return nil, intake.At(s.Name, h.line, fmt.Errorf("%w: a table of %s starts with column names, among them %s, but this starts with %q%s",
			ErrNoHeader, schema.What, schema.required(), found, schema.howToName(h.missing)))
	case h.missing != "":
		return nil, intake.At(s.Name, h.line, fmt.Errorf("the column %q is missing; a table of %s needs %s, and this header has %q%s",
			h.missing, schema.What, schema.required(), found, schema.howToName(h.missing)))
	}
	t := &Table{Name: s.Name, Header: s.spreadLists(schema, h.cells, h.line), written: h.written, sheet: s, schema: schema, log: log, line: h.line, separator: h.separator}
	for _, cells := range s.grid[min(h.line, len(s.grid)):] { // A workbook's row ends at its last value.
		t.Header = append(t.Header, make([]string, max(0, len(cells)-len(t.Header)))...)
	}
	t.commaFree = !s.workbook && h.separator == ',' && schema.Decimal != ',' && !strings.Contains(s.text, `"`)
	t.roundTripTitle = s.roundTripTitle(h)
	if err := t.bind(); err != nil {
		return nil, intake.At(s.Name, h.line, err)
	}
	return t, nil
}

// roundTripTitle returns a cell above the header that speaks of round trips, unless the header does too.
func (s *Sheet) roundTripTitle(h header) string {
	rows := s.cursor(h.separator)
	for cells, line, _ := rows.next(); line != 0 && line < h.line; cells, line, _ = rows.next() {
		if at := slices.IndexFunc(cells, isRoundTrip); at >= 0 && !slices.ContainsFunc(h.cells, isRoundTrip) {
			return cells[at]
		}
	}
	return ""
}
