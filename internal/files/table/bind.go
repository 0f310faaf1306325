package table

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
)

// A binding ties a column of the schema to the cells that hold it.
type binding struct {
	at     int   // in a row; -1 if the table lacks the column
	more   []int // the further positions of a column that is Many
	rank   int
	unit   string // of bare numbers
	unitAt int    // the position, from 1, of a column that gives each row's unit
	halved bool   // the delays are round trips

	cellUnit string // the first that a cell carried
	bare     bool   // a cell had a number with no unit
	warned   bool
	scale    scale
	style    *style // nil until a number could be read in two ways
}

// Bind matches the schema to the names of a graph's attributes, whose values rows yields.
// They come from programs, so numbers have decimal points and text is taken as it is.
func Bind(name string, attributes []string, rows iter.Seq[[]string], schema *Schema, log *intake.Log) (*Table, error) {
	t := &Table{Name: name, Header: attributes, attributes: rows, schema: schema, log: log}
	if err := schema.checkNamings(); err != nil {
		return t, err
	}
	return t, intake.At(name, 0, t.bind())
}

func (t *Table) bind() error {
	if err := t.checkNamed(); err != nil {
		return err
	}
	names := t.schema.index()
	rivals := make([][]binding, len(t.schema.Columns))
	for at, header := range t.Header {
		for _, c := range t.schema.claimsAt(names, header, at, true) {
			rivals[c.column] = append(rivals[c.column], binding{at: at, rank: c.rank, unit: c.unit})
		}
	}
	t.columns, t.told = slices.Repeat([]binding{{at: -1}}, len(rivals)), make([]bool, len(t.Header))
	for i := range rivals {
		if err := t.bindColumn(i, rivals[i]); err != nil {
			return err
		}
	}
	t.lendUnits()
	t.findUnitColumns()
	t.dropMisfits()
	t.tellOfRoundTrips()
	t.account()
	return nil
}

func (t *Table) bindColumn(i int, rivals []binding) error {
	column := &t.schema.Columns[i]
	rivals = slices.DeleteFunc(rivals, func(b binding) bool { return b.rank != namedRank && !t.shows(column, b.at) })
	b, err := t.choose(column, rivals)
	if err != nil || b.at < 0 {
		return err
	}
	header := t.Header[b.at]
	b.halved = column.Kind == Delay && t.isRoundTripAt(b.at)
	switch b.unit, err = headerUnit(column, header, b.unit); {
	case errors.Is(err, errOtherUnit):
		t.log.Warn(intake.AssumedUnit, t.Name, t.line, "%q names no known unit, so its bare numbers are taken as they are, and compare as Mbit/s; --capacity-unit sets one", header)
	case errors.Is(err, errOtherQuantity):
		t.ignore(b.at, ", since %s is a percentage of %s", column.Name, cmp.Or(column.ShareOf, "packets"))
		return nil
	case errors.Is(err, errOtherPeriod), err != nil && b.rank >= wordedRank:
		t.ignore(b.at, ", since %v", err)
		return nil
	case err != nil:
		return err
	}
	t.columns[i] = b
	return nil
}

// ignore warns that a header is left unused.
func (t *Table) ignore(at int, why string, args ...any) {
	t.told[at] = true
	t.log.Warn(intake.UnusedColumn, t.Name, t.line, "%s is ignored%s", t.subject(at), fmt.Sprintf(why, args...))
}

// shows reports whether the cells at a position bear out their header, or are all empty.
func (t *Table) shows(column *Column, at int) bool {
	if column.Shows == nil {
		return true
	}
	values := t.distinct(at)
	return len(values) == 0 || slices.ContainsFunc(values, column.Shows)
}

func (t *Table) isRoundTripAt(at int) bool {
	if n := t.schema.naming(t.Header[at], at); n != nil && (isRoundTrip(n.Meaning) || Says(n.Meaning, "oneway")) {
		return isRoundTrip(n.Meaning)
	}
	return isRoundTrip(t.Header[at]) && !Says(t.Header[at], "oneway half")
}

func (t *Table) tellOfRoundTrips() {
	for i, b := range t.columns {
		switch name := t.schema.Columns[i].Name; {
		case b.halved:
			t.log.Note(intake.AssumedMeaning, t.Name, t.line, "%q is a round trip, so %s is half of it", t.Header[b.at], name)
		case b.at >= 0 && t.schema.Columns[i].Kind == Delay && t.roundTripTitle != "" && b.rank != namedRank && !Says(t.Header[b.at], "oneway"):
			t.log.Warn(intake.AssumedMeaning, t.Name, t.line, "%q is read as one way, though %q stands above it; give %s, or (one way)",
				t.Header[b.at], words.Clip(t.roundTripTitle), t.schema.flag(t.Header[b.at], name+" (round trip)"))
		}
	}
}

// lendUnits reads "delay_back" in the unit of "delay (us)".
func (t *Table) lendUnits() {
	for i, column := range t.schema.Columns {
		b := &t.columns[i]
		if column.UnitFrom == "" || b.at < 0 || b.unit != "" {
			continue
		}
		lender := t.columns[slices.IndexFunc(t.schema.Columns, func(c Column) bool { return c.Name == column.UnitFrom })]
		if b.unit = lender.unit; b.unit != "" {
			t.log.Warn(intake.AssumedUnit, t.Name, t.line, "%q has no unit, and takes that of %q", t.Header[b.at], t.Header[lender.at])
		}
	}
}

// findUnitColumns pairs "length" with "length_unit", or with a "Unit" that holds only its units.
func (t *Table) findUnitColumns() {
	for _, at := range t.Unread() {
		key := strings.TrimSuffix(Key(t.Header[at]), "s")
		owner, found := "", false
		for _, word := range [...]string{"unit", "uom", "unitofmeasure", "einheit", "unité", "unidad"} {
			if rest, ok := strings.CutSuffix(key, word); ok {
				owner, found = rest, true
			} else if rest, ok := strings.CutPrefix(key, word); ok {
				owner, found = strings.TrimPrefix(rest, "of"), true
			}
		}
		if !found || t.schema.naming(t.Header[at], at) != nil {
			continue
		}
		for i := range t.columns {
			b, column := &t.columns[i], &t.schema.Columns[i]
			if b.at < 0 || b.unit != "" || column.Kind < Delay || (owner != "" && owner != Key(t.Header[b.at]) && !column.Names(owner)) {
				continue
			}
			values := t.distinct(at)
			if len(values) > 0 && !slices.ContainsFunc(values, func(v string) bool { return !isUnit(column.Kind, v) }) {
				b.unitAt = at + 1
				break
			}
		}
	}
}

// dropMisfits tries the cells of each column that only a wording found. A header can mislead,
// so one whose cells do not fit stays unused, where a column's own name would stop the run.
func (t *Table) dropMisfits() {
	var tried []int
	for i, b := range t.columns {
		if c := &t.schema.Columns[i]; (b.rank >= wordedRank || c.Tentative && b.at >= 0 && b.rank != namedRank) && !c.Many && (c.Kind >= Count || c.Fits != nil) {
			tried = append(tried, i)
		}
	}
	for len(tried) > 0 {
		misfit, cell := t.firstMisfit(tried)
		if misfit < 0 {
			return
		}
		at, name := t.columns[misfit].at, t.schema.Columns[misfit].Name
		t.ignore(at, ", since %q in it cannot be read as %s%s", words.Clip(cell), name, t.remedy(at, name))
		t.columns[misfit] = binding{at: -1}
		tried = slices.DeleteFunc(tried, func(i int) bool { return i == misfit })
	}
}

// firstMisfit returns the first of some columns to have a cell that cannot be read, or -1.
func (t *Table) firstMisfit(columns []int) (misfit int, cell string) {
	trial := *t
	trial.log, trial.columns, misfit = nil, slices.Clone(t.columns), -1
	try := func(row *Row) error {
		for _, i := range columns {
			if row.Err = nil; !row.fits(i) || trial.ambiguity != nil {
				misfit, cell = i, row.cell(i)
				return errMisfit
			}
		}
		return nil
	}
	if t.sheet != nil {
		_ = trial.Each(try) // Any other fault will be met again when the table is read.
		return misfit, cell
	}
	for cells := range t.attributes {
		if try(trial.Row(cells, 0)) != nil {
			break
		}
	}
	return misfit, cell
}

var errMisfit = errors.New("the cell does not fit its column")

// choose picks one of the headers that name a column.
func (t *Table) choose(column *Column, rivals []binding) (binding, error) {
	if len(rivals) == 0 && column.Chosen != "" {
		return binding{}, fmt.Errorf("%s: the %s have no field %q; they have %s", column.Flag, t.schema.What, column.Chosen, t.listHeader())
	}
	if len(rivals) < max(1, column.Repeat) || column.Off {
		for _, b := range rivals {
			t.told[b.at] = t.told[b.at] || column.Kind == Text // The reader has it from elsewhere.
		}
		return binding{at: -1}, nil
	}
	if column.Repeat > 0 {
		return rivals[column.Repeat-1], nil
	}
	if column.Many {
		for _, b := range rivals[1:] {
			rivals[0].more = append(rivals[0].more, b.at)
		}
		return rivals[0], nil
	}
	inexact := func(b binding) int {
		if b.rank != namedRank && (t.Header[b.at] == column.Chosen || (t.sheet == nil && t.Header[b.at] == column.Name)) {
			return -1
		}
		return b.rank
	}
	slices.SortStableFunc(rivals, func(a, b binding) int { return inexact(a) - inexact(b) })
	if len(rivals) == 1 {
		return rivals[0], nil
	}
	best, next := rivals[0], rivals[1]
	first, second := t.Header[best.at], t.Header[next.at]
	tied := inexact(best) == inexact(next)
	switch {
	case next.rank >= wordedRank:
		t.warnOfRunnersUp(column, rivals)
	case !tied && (best.rank == namedRank || (best.rank < elseRank && next.rank == elseRank)):
	case (tied && t.sheet != nil) || (!column.Ranked && (tied || best.rank > 0)):
		remedy := "rename one"
		if t.schema.Nameable && first != second {
			remedy += ", or choose with " + cmp.Or(column.Flag, t.schema.flag(first, column.Name))
		}
		return binding{}, fmt.Errorf("both %q and %q could be the column %q; %s", first, second, column.Name, remedy)
	case column.Kind == List || column.Kind == Labels:
		t.told[next.at] = true
		t.log.Warn(intake.UnusedColumn, t.Name, t.line, "%s comes from %q, and %q is ignored; to use both, put their names in one column, separated by semicolons", column.Name, first, second)
	case column.Bound:
		t.warnOfRunnersUp(column, rivals)
	case column.Kind >= Count:
		t.told[next.at] = true
		t.log.Note(intake.UnusedColumn, t.Name, t.line, "%s comes from %q, not from %q", column.Name, first, second)
	}
	return best, nil
}

// warnOfRunnersUp names the headers that lost to the first, unless that is plainly the one.
func (t *Table) warnOfRunnersUp(column *Column, rivals []binding) {
	best := rivals[0]
	for _, b := range rivals[1:] {
		isPlain := best.rank == namedRank || (best.rank == 0 && !column.Bound) || (column.Required && best.rank < b.rank)
		if !isPlain {
			t.ignore(b.at, ", and %s comes from %q%s", column.Name, t.Header[best.at], t.remedy(b.at, column.Name))
		}
	}
}

func (t *Table) listHeader() string {
	const most = 30
	var names []string
	for _, header := range t.Header {
		if header != "" && len(names) < most {
			names = append(names, fmt.Sprintf("%q", words.Clip(header)))
		}
	}
	return cmp.Or(strings.Join(names, ", "), "none")
}
