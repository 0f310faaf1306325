package table

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
)

// A Table is a sheet whose columns have been matched to a schema.
type Table struct {
	Name   string
	Header []string // every header, as written

	sheet          *Sheet             // nil for the attributes of a graph
	attributes     iter.Seq[[]string] // the rows of such a table
	written        []string           // the row of headers, as the sheet has it
	told           []bool             // by position: a message has said why it is unused
	values         [][]string         // by position: the first distinct ones; nil until they are needed
	roundTripTitle string
	schema         *Schema
	log            *intake.Log
	line           int // of the header
	separator      byte
	commaFree      bool // no cell can hold a comma, so every point is a decimal point
	columns        []binding
	style          *style // of all the columns together; nil until it is needed
	ambiguity      error  // a number that could not be settled, which ends the reading
	summed         bool
	own            *ownCells // nil until they are needed
	unheaded       []int     // the positions without a header where no value has been met
}

// Has reports whether the table has a column of the schema.
func (t *Table) Has(column int) bool { return t.columns[column].at >= 0 }

// Source returns a column's header, or "" if it is absent, and its unit: that of
// the header, or else the first that a cell has carried.
func (t *Table) Source(column int) (header, unit string) {
	b := &t.columns[column]
	if b.at < 0 {
		return "", ""
	}
	if b.unit == "" {
		return t.Header[b.at], b.cellUnit
	}
	return t.Header[b.at], b.unit
}

// body returns a cursor that has passed the header.
func (t *Table) body() cursor {
	rows := t.sheet.cursor(t.separator)
	for {
		if _, line, _ := rows.next(); line == t.line || line == 0 {
			return rows
		}
	}
}

// rawRows yields every row below the header, up to any fault.
func (t *Table) rawRows(yield func([]string) bool) {
	if t.sheet == nil {
		t.attributes(yield)
		return
	}
	rows := t.body()
	for {
		if cells, line, err := rows.next(); line == 0 || err != nil || !yield(cells) {
			return
		}
	}
}

// Each calls visit with every row of data, and puts the place before its error.
// It passes over empty rows, comments, a row of units, repeated headers, totals
// and footnotes. The Row lasts until visit returns.
func (t *Table) Each(visit func(*Row) error) error {
	rows, row := t.body(), Row{table: t}
	t.unheaded = t.headless()
	var struck []string
	defer func() { t.tellOfStruck(struck) }()
	for first, afterGap := true, false; ; {
		cells, line, err := rows.next()
		if err != nil || line == 0 {
			return intake.At(t.Name, line, err)
		}
		row.Cells, row.Line, row.Err = cells, line, nil
		if filled(cells) == 0 {
			afterGap = true
			continue
		}
		if (first && t.takeUnits(&row)) || t.isAside(&row, afterGap) {
			continue
		}
		first, afterGap = false, false
		if t.sheet.struck[line] {
			struck = append(struck, strconv.Itoa(line))
		}
		t.checkWidth(&row)
		if err = visit(&row); t.ambiguity != nil {
			err = t.ambiguity
		}
		if err != nil {
			return intake.At(t.Name, line, err)
		}
	}
}

func (t *Table) tellOfStruck(lines []string) {
	if len(lines) > 0 {
		t.log.Warn(intake.AssumedMeaning, t.Name, 0, "rows that are struck through are read too: %s; delete those that should not count", words.First(lines, 5))
	}
}

// checkWidth catches a separator inside a cell, which shifts the cells after it, and values under no header.
func (t *Table) checkWidth(row *Row) {
	if len(row.Cells) > len(t.Header) && filled(row.Cells[len(t.Header):]) > 0 {
		row.Err = fmt.Errorf("the row has %d cells but the header has %d; put quotes around any cell that holds %q",
			len(row.Cells), len(t.Header), string(t.separator))
		return
	}
	for i := 0; i < len(t.unheaded) && t.unheaded[i] < len(row.Cells); i++ {
		if at := t.unheaded[i]; row.Cells[at] != "" {
			t.tellOfHeadless(at)
			t.unheaded = slices.Delete(t.unheaded, i, i+1)
			i--
		}
	}
}

// lacksRequired reports whether a row has no value in some required column.
func (t *Table) lacksRequired(row *Row) bool {
	for i := range t.columns {
		if t.schema.Columns[i].Required && row.cell(i) == "" && row.cell(t.schema.standIn(i)) == "" {
			return true
		}
	}
	return false
}

// takeUnits adopts a row that has units or dashes under the headers, and no numbers.
func (t *Table) takeUnits(row *Row) bool {
	found := map[int]string{}
	isRule := !slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.Trim(cell, "-:[]() ") != "" })
	for i, c := range t.schema.Columns {
		unit := strings.Trim(row.cell(i), "-:()[] ")
		switch {
		case unit == "":
		case isUnit(c.Kind, unit) && !isBytes(unit):
			found[i] = unit
		case c.Required && unit == row.cell(i), c.Kind >= Delay, strings.ContainsAny(unit, "0123456789"):
			return false
		}
	}
	for i, unit := range found {
		if t.columns[i].unit == "" {
			t.columns[i].unit = unit
		}
	}
	return len(found) > 0 || (isRule && filled(row.Cells) > 1)
}

// isAside reports whether a row is a comment, a repeated header, a total, or a sentence set apart by an empty row.
func (t *Table) isAside(row *Row, afterGap bool) bool {
	first := row.Cells[slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })]
	switch {
	case len(t.Header) > 1 && slices.Equal(row.Cells, t.written):
		t.log.Note(intake.UnusedInput, t.Name, row.Line, "the header is repeated, and is skipped")
	case first[0] == '#' && row.Cells[0] == first && filled(row.Cells) == 1 && t.lacksRequired(row):
	case isTotal(first) && (t.lacksRequired(row) || t.addsUp(row)):
		t.log.Note(intake.UnusedInput, t.Name, row.Line, "the row %q is skipped", first)
	case afterGap && strings.Count(first, " ") >= 2 && filled(row.Cells) == 1 && t.lacksRequired(row):
		t.log.Warn(intake.UnusedInput, t.Name, row.Line, "%q is taken for a remark, and is skipped", words.Clip(first))
	default:
		return false
	}
	return true
}

func isTotal(cell string) bool {
	cell = strings.TrimSuffix(cell, ":")
	for _, word := range [...]string{"total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "totale", "totaal"} {
		if len(cell) == len(word) && strings.EqualFold(cell, word) {
			return true
		}
	}
	return false
}

// addsUp reports whether the row is the table's last, with a number that is the sum of several above it.
func (t *Table) addsUp(total *Row) bool {
	if t.summed {
		return false // One pass is enough, however many rows have such a name.
	}
	t.summed = true
	sums, terms := make([]float64, len(total.Cells)), make([]int, len(total.Cells))
	value := func(cell string) float64 {
		v, _ := decimal.Parse(strings.Replace(cell, ",", ".", 1), 0)
		return v
	}
	rows := t.body()
	for cells, line, err := rows.next(); line != 0 && err == nil; cells, line, err = rows.next() {
		if line > total.Line && filled(cells) > 0 {
			return false
		}
		for at, cell := range cells[:min(len(cells), len(sums))] {
			if v := value(cell); v != 0 && line < total.Line {
				sums[at], terms[at] = sums[at]+v, terms[at]+1
			}
		}
	}
	matches := 0
	for at, cell := range total.Cells {
		switch {
		case cell == "" || isTotal(cell):
		case terms[at] > 1 && sums[at] != 0 && math.Abs(sums[at]-value(cell)) <= math.Abs(sums[at])*1e-6:
			matches++
		default:
			return false
		}
	}
	return matches > 0
}
