package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
)

// A binding ties a column of the schema to the cells that hold it.
type binding struct {
	at   int // in a row; -1 if the table lacks the column
	rank int
	unit string // of bare numbers

	cellUnit string // the first that a cell carried
	bare     bool   // a cell had a number with no unit
	warned   bool
	style    *style // nil until a number could be read in two ways
}

// Bind matches the schema to the names of a graph's attributes. Their values
// come from programs, so numbers have decimal points and text is taken as it is.
func Bind(name string, attributes []string, schema *Schema, log *intake.Log) (*Table, error) {
	t := &Table{Name: name, Header: attributes, schema: schema, log: log}
	if err := t.bind(); err != nil {
		return t, intake.At(name, 0, err)
	}
	t.warnOfSlips()
	return t, nil
}

// warnOfSlips is warnOfStrangers for a graph. Programs fill graphs with
// attributes of their own, so only a misspelling is worth a word.
func (t *Table) warnOfSlips() {
	names := t.schema.index()
	for _, header := range t.Header {
		if len(t.schema.claims(names, header)) > 0 {
			continue
		}
		bare, _, _ := cutUnit(header)
		for i, c := range t.schema.Columns {
			if t.Has(i) || c.Off || c.Chosen != "" || c.Kind == Text {
				continue
			}
			if slices.ContainsFunc(strings.Split(c.Name+","+c.Also, ","), func(word string) bool {
				return spell.Mistyped(Key(header), Key(word)) || (bare != header && Key(bare) != Key(word) && spell.Mistyped(Key(bare), Key(word)))
			}) {
				t.log.Warn(intake.UnusedColumn, t.Name, 0, "the %s' attribute %q is ignored; did you mean %q?", t.schema.What, words.Clip(header), c.Name)
				break
			}
		}
	}
}

func (t *Table) bind() error {
	names := t.schema.index()
	rivals := make([][]binding, len(t.schema.Columns))
	for at, header := range t.Header {
		for _, c := range t.schema.claims(names, header) {
			rivals[c.column] = append(rivals[c.column], binding{at: at, rank: c.rank, unit: c.unit})
		}
	}
	t.columns = make([]binding, len(rivals))
	for i, column := range t.schema.Columns {
		b, err := t.choose(column, rivals[i])
		if err == nil && b.at >= 0 {
			b.unit, err = headerUnit(column, t.Header[b.at], b.unit)
		}
		if errors.Is(err, errOtherUnit) {
			t.log.Warn(intake.AssumedUnit, t.Name, t.line, "%q names no known unit, so its bare numbers are taken as they are, and compare as Mbit/s; --capacity-unit sets one", t.Header[b.at])
			err = nil
		}
		if errors.Is(err, errOtherQuantity) {
			t.log.Warn(intake.UnusedColumn, t.Name, t.line, "the column %q is ignored, since %s is a percentage of packets", t.Header[b.at], column.Name)
			b, err = binding{at: -1}, nil
		}
		if err != nil {
			return err
		}
		t.columns[i] = b
	}
	t.lendUnits()
	return nil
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

// choose picks one of the headers that name a column.
func (t *Table) choose(column Column, rivals []binding) (binding, error) {
	if len(rivals) == 0 && column.Chosen != "" {
		return binding{}, fmt.Errorf("%s: the %s have no field %q; they have %s", column.Flag, t.schema.What, column.Chosen, t.listHeader())
	}
	if len(rivals) < max(1, column.Repeat) || column.Off {
		return binding{at: -1}, nil
	}
	if column.Repeat > 0 {
		return rivals[column.Repeat-1], nil
	}
	inexact := func(b binding) int {
		if t.Header[b.at] == column.Chosen || (t.sheet == nil && t.Header[b.at] == column.Name) {
			return 0
		}
		return 1 + b.rank
	}
	slices.SortStableFunc(rivals, func(a, b binding) int { return inexact(a) - inexact(b) })
	if len(rivals) == 1 || (rivals[0].rank < elseRank && rivals[1].rank == elseRank) {
		return rivals[0], nil
	}
	first, second := t.Header[rivals[0].at], t.Header[rivals[1].at]
	tied := inexact(rivals[0]) == inexact(rivals[1])
	if (tied && t.sheet != nil) || (!column.Ranked && (tied || rivals[0].rank > 0)) {
		remedy := "rename one"
		if column.Flag != "" && first != second {
			remedy += ", or choose with " + column.Flag
		}
		return binding{}, fmt.Errorf("both %q and %q could be the column %q; %s", first, second, column.Name, remedy)
	}
	if column.Kind == List || column.Kind == Labels {
		t.log.Warn(intake.UnusedColumn, t.Name, t.line, "%s comes from %q, and %q is ignored; to use both, put their names in one column, separated by semicolons", column.Name, first, second)
	} else if column.Kind >= Count {
		t.log.Note(intake.UnusedColumn, t.Name, t.line, "%s comes from %q, not from %q", column.Name, first, second)
	}
	return rivals[0], nil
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

// warnOfStrangers speaks up for each unknown header that may have been meant as a known one.
func (t *Table) warnOfStrangers() {
	names := t.schema.index()
	var absent []string
	for i, c := range t.schema.Columns {
		if t.columns[i].at < 0 && c.Chosen == "" && !c.Off && len(c.Name) > 2 {
			absent = append(absent, c.Name)
		}
	}
	for _, header := range t.Header {
		if header == "" || len(t.schema.claims(names, header)) > 0 || (t.schema.Spare != nil && t.schema.Spare(header)) {
			continue
		}
		if meant := t.resembles(header, absent); meant != "" {
			t.log.Warn(intake.UnusedColumn, t.Name, t.line, "the column %q is ignored; did you mean %q?", words.Clip(header), meant)
		} else if soundsLikeRule(header) {
			t.log.Warn(intake.UnusedColumn, t.Name, t.line, "the column %q is ignored, though it looks like a constraint; see docs/inputs.md for those that exist", words.Clip(header))
		} else {
			t.log.Note(intake.UnusedColumn, t.Name, t.line, "the column %q is ignored", words.Clip(header))
		}
	}
}

// resembles returns the absent column whose name is a slip away from header, or a word of it.
func (t *Table) resembles(header string, absent []string) string {
	name, _, _ := cutUnit(header)
	for _, text := range [...]string{header, name} {
		if meant := spell.Nearest(strings.ReplaceAll(trim(text), " ", "_"), slices.Values(absent)); meant != "" {
			return meant
		}
	}
	key := Key(header)
	for _, c := range t.schema.Columns {
		if c.Kind == Text || !slices.Contains(absent, c.Name) {
			continue
		}
		if slices.ContainsFunc(wordsOf(header), func(word string) bool { return strings.Contains(","+c.Akin+",", ","+word+",") }) {
			return c.Name
		}
		for spelling := range strings.SplitSeq(c.Name+","+c.Also, ",") {
			const distinctive = 6 // Shorter words turn up inside others, and are a slip from many.
			word := Key(spelling)
			if slices.Contains(wordsOf(header), word) ||
				(len(word) >= distinctive && (strings.Contains(key, word) || spell.Nearest(Key(name), slices.Values([]string{word})) != "")) {
				return c.Name
			}
		}
	}
	return ""
}

func soundsLikeRule(header string) bool {
	return slices.ContainsFunc(wordsOf(header), func(word string) bool {
		return slices.Contains([]string{
			"max", "min", "maximum", "minimum", "avoid", "exclude", "include", "need", "require", "limit", "bound", "protection", "sla", "rtt",
		}, word)
	})
}
