package table

import (
	"cmp"
	"errors"
	"fmt"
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

// Fail records a fault in a column's cell, unless the row has one already.
func (r *Row) Fail(column int, err error) {
	if err != nil && r.Err == nil {
		header, _ := r.table.Source(column)
		r.Err = fmt.Errorf("%s: %w", header, err)
	}
}

// Text returns a cell as text.
func (r *Row) Text(column int) string {
	cell := r.cell(column)
	if cell == "" || r.table.sheet == nil {
		return cell
	}
	if isSheetError(cell) {
		r.Fail(column, sheetError(cell))
	}
	// Exports write ="007" to keep a spreadsheet from dropping the zeros.
	if inner, ok := strings.CutPrefix(cell, `="`); ok && !r.table.sheet.workbook && strings.Count(inner, `"`) == 1 && strings.HasSuffix(inner, `"`) {
		return strings.TrimSuffix(inner, `"`)
	}
	return Unguard(cell)
}

// List returns the names in a cell.
func (r *Row) List(column int) []string {
	cell := r.Text(column)
	if cell == "" {
		return nil
	}
	names, t := SplitList(cell), r.table
	if b := &t.columns[column]; t.schema.Columns[column].Kind == Labels && !b.warned {
		if at := slices.IndexFunc(names, looksLikeList); at >= 0 {
			b.warned = true
			t.log.Warn(intake.AssumedMeaning, t.Name, r.Line, "%s: %q is read as one name; if it is several, separate them with semicolons", t.Header[b.at], words.Clip(names[at]))
		} else if len(names) == 1 && looksLikeNothing(names[0]) {
			b.warned = true
			t.log.Warn(intake.AssumedMeaning, t.Name, r.Line, "%s: %q is read as a name, which all such rows share; if it means none, leave the cell empty", t.Header[b.at], names[0])
		}
	}
	return names
}

func looksLikeNothing(name string) bool {
	return len(name) <= len("none") && slices.Contains([]string{"-", "--", "–", "—", "?", "none", "n/a", "na", "nan", "null", "nil"}, strings.ToLower(name))
}

func looksLikeList(name string) bool {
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
	if t.commaFree && b.unit == "" && kind != Bandwidth && onlyPoint(cell) {
		return cell
	}
	n, ok := splitNumber(cell)
	if ok {
		n.digits, ok = t.plainDigits(column, n.digits, r.Line)
	}
	if !ok {
		return words.Clip(r.Text(column))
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
	case Position:
		return Parse(r, column, parseMetres)
	case Degrees:
		return Parse(r, column, parseDegrees)
	case Text, List, Labels, Count, Number, Delay:
	}
	return Parse(r, column, units.ParseNumber)
}
