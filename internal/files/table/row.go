package table

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/network"
)

// A Row gives the values of one row by the position of their column in the
// schema. An absent column is empty. A bad value is absent, and sets Err.
type Row struct {
	Cells []string // under Table.Header; there may be fewer
	Line  int
	Err   error // the first fault

	table *Table
}

// Row wraps the attribute values of one node or edge, for a table from Bind.
func (t *Table) Row(cells []string, line int) *Row { return &Row{Cells: cells, Line: line, table: t} }

// SameColumn reports whether one header gives both columns.
func (r *Row) SameColumn(a, b int) bool { return r.table.columns[a].at == r.table.columns[b].at }

// Origin returns the row's place.
func (r *Row) Origin() network.Origin { return network.Origin{File: r.table.Name, Line: r.Line} }

func (r *Row) at(position int) string {
	if position < 0 || position >= len(r.Cells) {
		return ""
	}
	return r.Cells[position]
}

func (r *Row) cell(column int) string { return r.at(r.table.columns[column].at) }

// Blank reports whether a cell is empty or its column absent. It is cheap enough to ask of every column.
func (r *Row) Blank(column int) bool { return r.cell(column) == "" }

// Has reports whether the row's table has a column.
func (r *Row) Has(column int) bool { return r.table.Has(column) }

// Fail records a fault in a column's cell, unless the row has one already.
func (r *Row) Fail(column int, err error) {
	if err != nil && r.Err == nil {
		header, _ := r.table.Source(column)
		r.Err = fmt.Errorf("%s: %w", header, err)
	}
}

// Text returns a cell as text.
func (r *Row) Text(column int) string { return r.text(column, r.cell(column)) }

func (r *Row) text(column int, cell string) string {
	if cell == "" || r.table.sheet == nil {
		return cell
	}
	if isSheetError(cell) {
		r.Fail(column, sheetError(cell))
	}
	return r.unwrap(cell)
}

// TextAt returns the text at a position of the header, whatever it holds.
func (r *Row) TextAt(position int) string {
	if r.table.sheet == nil {
		return r.at(position)
	}
	return r.unwrap(r.at(position))
}

func (r *Row) unwrap(cell string) string {
	// Exports write ="007" to keep a spreadsheet from dropping the zeros.
	if inner, ok := strings.CutPrefix(cell, `="`); ok && !r.table.sheet.workbook && strings.Count(inner, `"`) == 1 && strings.HasSuffix(inner, `"`) {
		return strings.TrimSuffix(inner, `"`)
	}
	return Unguard(cell)
}

// Texts yields the header and the text of each cell of a column that is Many, unless it is empty.
func (r *Row) Texts(column int) iter.Seq2[string, string] {
	return func(yield func(header, text string) bool) {
		b := &r.table.columns[column]
		for i := -1; i < len(b.more); i++ {
			at := b.at
			if i >= 0 {
				at = b.more[i]
			}
			if cell := r.at(at); cell != "" && !yield(r.table.Header[at], r.text(column, cell)) {
				return
			}
		}
	}
}

// List returns the names in a cell, or in all the cells of a column that is Many.
func (r *Row) List(column int) (names []string) {
	t := r.table
	b := &t.columns[column]
	if b.at < 0 {
		return nil
	}
	names = splitNames(r.Text(column))
	for _, at := range b.more {
		names = append(names, splitNames(r.text(column, r.at(at)))...)
	}
	if c := &t.schema.Columns[column]; c.Kind == Labels && !b.warned {
		// The lists of a network are judged together, once all are known.
		if at := slices.IndexFunc(names, LooksLikeList); at >= 0 && !c.Many {
			r.Warn(column, "%q is read as one name; if it is several, separate them with semicolons", words.Clip(names[at]))
		} else if len(names) == 1 && looksLikeNothing(names[0]) {
			r.Warn(column, "%q is read as a name, which all such rows share; if it means none, leave the cell empty", names[0])
		}
	}
	return names
}

// Warn gives a warning about a cell, unless its column has had one.
func (r *Row) Warn(column int, format string, args ...any) {
	t := r.table
	if b := &t.columns[column]; !b.warned {
		b.warned = true
		t.log.Warn(intake.AssumedMeaning, t.Name, r.Line, "%s: %s", t.Header[b.at], fmt.Sprintf(format, args...))
	}
}

func looksLikeNothing(name string) bool {
	return len(name) <= len("none") && slices.Contains([]string{"-", "--", "–", "—", "?", "none", "n/a", "na", "nan", "null", "nil"}, strings.ToLower(name))
}

// LooksLikeList reports whether a name may be several.
func LooksLikeList(name string) bool {
	return strings.ContainsAny(name, ",|") || (strings.Contains(name, " ") && strings.Trim(name, "0123456789 ") == "")
}

func isSheetError(cell string) bool {
	switch cell {
	case "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", uncomputed:
		return true
	}
	return false
}

func sheetError(cell string) error {
	if cell == uncomputed {
		return errors.New("the cell is a formula with no saved value; open the workbook in a spreadsheet and save it again")
	}
	return fmt.Errorf("the cell holds the spreadsheet error %s; mend its formula", cell)
}

// Value returns a number as package units reads it: with a decimal point, no
// grouping, and its own unit or else the column's. Other text comes back as it is.
func (r *Row) Value(column int) string {
	cell := r.cell(column)
	if cell == "" {
		return ""
	}
	t := r.table
	kind, b := t.schema.Columns[column].Kind, &t.columns[column]
	if t.commaFree && b.unit == "" && kind != Bandwidth && b.unitAt == 0 && !b.halved && onlyPoint(cell) {
		return cell
	}
	if kind == Delay {
		return r.delayValue(column, cell)
	}
	return r.value(column, cell)
}

// delayValue is Value for a delay, which is halved if its header or its cell calls it a round trip.
func (r *Row) delayValue(column int, cell string) string {
	t, halved := r.table, r.table.columns[column].halved
	const longestUnit = len(" msec")
	if at := strings.LastIndexAny(cell, "0123456789"); at >= 0 && len(cell)-at > longestUnit-1 && isRoundTrip(cell[at+1:]) {
		_, unit := withoutUnit(Delay, cell[at+1:])
		cell, halved = cell[:at+1]+unit, true
		t.log.Note(intake.AssumedMeaning, t.Name, 0, "the round trips in %q are halved", t.Header[t.columns[column].at])
	}
	text := r.value(column, cell)
	if !halved {
		return text
	}
	whole, err := units.ParseDelay(text)
	if err != nil {
		return text
	}
	return units.Millis(whole / 2)
}

// withoutSign drops what a limit's cell says again: "≤" or "max" for most, and "≥" or "min" for a bandwidth.
func withoutSign(kind Kind, cell string) string {
	signs := []string{"<=", "=<", "≤", "≦", "⩽", "<", "maximum", "max.", "max", "up to", "at most", "under", "below", "less than", "within"}
	if kind == Bandwidth {
		signs = []string{">=", "=>", "≥", "≧", "⩾", "minimum", "min.", "min", "at least"}
	}
	for _, sign := range signs {
		if len(cell) > len(sign) && strings.EqualFold(cell[:len(sign)], sign) {
			return trim(cell[len(sign):])
		}
		if end := len(cell) - len(sign); end > 0 && cell[end-1] == ' ' && strings.EqualFold(cell[end:], sign) {
			return trim(cell[:end])
		}
	}
	return cell
}

func (r *Row) value(column int, cell string) string {
	t := r.table
	kind, b := t.schema.Columns[column].Kind, &t.columns[column]
	if t.schema.Columns[column].Bound && !onlyPoint(cell) {
		cell = withoutSign(kind, Unguard(cell))
	}
	if kind == Degrees && strings.ContainsAny(strings.TrimRight(cell, "°NSEW "), "°º˚: ") { // It has minutes, whose marks group no thousands.
		return words.Clip(r.Text(column))
	}
	n, ok := splitNumber(cell)
	if ok {
		n.digits, ok = t.plainDigits(column, n.digits, r.Line)
	}
	if (!ok || n.unit != "") && !isUnit(kind, n.unit) && IsDate(cell) {
		r.Fail(column, fmt.Errorf("%q is a date; if a spreadsheet made it of a number, format the cell as a number and type it again", words.Clip(cell)))
	}
	if !ok {
		return words.Clip(r.Text(column))
	}
	if n.unit == "" && b.unitAt > 0 {
		n.unit = r.at(b.unitAt - 1)
	}
	if kind == Number && isCurrency(n.unit) {
		if b.cellUnit = cmp.Or(b.cellUnit, n.unit); !strings.EqualFold(b.cellUnit, n.unit) {
			r.Fail(column, fmt.Errorf("%q is in another currency than the %s above it; use one", cell, b.cellUnit))
		}
		n.unit = ""
	}
	if kind == Bandwidth {
		r.checkBandwidth(column, n.unit)
	}
	if n.unit == "" && kind >= Position {
		n.unit = b.unit
	}
	if kind == Percent && isUnit(kind, n.unit) {
		n.unit = ""
	}
	if kind == Delay && t.sheet != nil && t.sheet.workbook {
		return asDisplayed(n.sign+n.digits+n.exponent) + n.unit
	}
	if len(n.digits) == len(cell) && n.unit == "" {
		return n.digits
	}
	return n.sign + n.digits + n.exponent + n.unit
}

// asDisplayed keeps the 15 digits that a spreadsheet shows, so that a computed
// bound of 0.7999999999999999 is not rounded down to 799 µs.
func asDisplayed(number string) string {
	if v, ok := decimal.Parse(number, 0); ok && len(number) > 16 {
		return strconv.FormatFloat(v, 'g', 15, 64)
	}
	return number
}

func (r *Row) checkBandwidth(column int, unit string) {
	t := r.table
	b := &t.columns[column]
	if isBytes(unit) {
		r.Fail(column, fmt.Errorf("%q is in bytes, but bandwidths are in bits; write it with a unit such as Mbit/s", r.cell(column)))
	}
	b.cellUnit, b.bare = cmp.Or(b.cellUnit, unit), b.bare || (unit == "" && r.cell(column) != "0")
	if b.unit == "" && b.cellUnit != "" && b.bare && !b.warned {
		b.warned = true
		t.log.Warn(intake.AssumedUnit, t.Name, r.Line, "some cells of %q have a unit and some have none; those without are read as Mbit/s", t.Header[b.at])
	}
}

// Parse reads a cell's Value with parse.
func Parse[T any](r *Row, column int, parse func(string) (T, error)) network.Optional[T] {
	text := r.Value(column)
	if text == "" {
		return network.Optional[T]{}
	}
	v, err := parse(text)
	if err != nil {
		r.Fail(column, err)
		return network.Optional[T]{}
	}
	return network.Some(v)
}

// Delay reads a delay.
func (r *Row) Delay(column int) network.Optional[time.Duration] {
	return Parse(r, column, units.ParseDelay)
}

// Unlimited reports whether a cell says in words that there is no limit.
func (r *Row) Unlimited(column int) bool {
	cell := strings.TrimPrefix(r.cell(column), "+")
	return cell != "" && !isDigit(cell[0]) && slices.Contains([]string{"unlimited", "inf", "infinity", "∞"}, strings.ToLower(cell))
}

// Number reads a column of the kinds that are plain numbers: lengths in km,
// positions in metres and bandwidths with a unit in Mbit/s.
func (r *Row) Number(column int) network.Optional[float64] {
	if r.cell(column) == "" {
		return network.Optional[float64]{}
	}
	switch r.table.schema.Columns[column].Kind {
	case Bandwidth:
		if r.Unlimited(column) {
			return network.Optional[float64]{}
		}
		return Parse(r, column, units.ParseBandwidth)
	case Percent:
		return Parse(r, column, units.ParsePercent)
	case Length:
		return Parse(r, column, ParseKm)
	case Period:
		return Parse(r, column, units.ParseHours)
	case Position:
		return Parse(r, column, ParseMetres)
	case Degrees:
		return Parse(r, column, parseDegrees)
	case Text, List, Labels, Count, Number, Delay:
	}
	return Parse(r, column, units.ParseNumber)
}

// fits reports whether a cell can be read as its column.
func (r *Row) fits(column int) bool {
	c := &r.table.schema.Columns[column]
	switch {
	case r.Blank(column), c.Bound && r.Unlimited(column):
	case c.Fits != nil:
		return c.Fits(r.Text(column))
	case c.Kind == Delay:
		r.Delay(column)
	case c.Kind == Count:
		Parse(r, column, units.ParseCount)
	case c.Tentative && r.Number(column).Or(0) < 0:
		return false
	default:
		r.Number(column)
	}
	return r.Err == nil
}
