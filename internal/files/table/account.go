package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
)

// A Doubt picks out unused columns that may change the answer. They get a warning in place of a notice.
type Doubt struct {
	// Words are as in a Wording. A header with one of them, and none of Unless, raises the doubt.
	Words, Unless string
	// Why completes "the column is ignored, though ...".
	Why string
	// Meaning is the column that it may be, if any. Once the user has chosen that one, there is no doubt.
	Meaning string
	// IfAbsent raises the doubt only while the table lacks the column Meaning.
	IfAbsent bool
	// When, if set, is asked of the column's distinct values. An empty column raises no doubt.
	When func(values []string) bool
}

// account says what became of every header. Whatever no column of the schema took is
// named, whether or not anyone foresaw it: in a warning of its own if it may change
// the answer, and else in one notice for the table.
func (t *Table) account() {
	if t.log == nil {
		return
	}
	if len(t.schema.Named) > 0 {
		t.log.MarkNamed(t.schema.What)
	}
	var idle []string
	for at, header := range t.Header {
		use := t.useOf(at)
		if header != "" || use.Meaning != "" {
			t.log.Account(use)
		}
		if use.Meaning != "" || header == "" || t.told[at] || (t.schema.Spare != nil && t.schema.Spare(header)) {
			continue
		}
		if t.schema.naming(header, at) != nil || !t.warnOfUnused(at) {
			idle = append(idle, header)
		}
	}
	noun := "column"
	if t.sheet == nil {
		noun = "attribute"
	}
	t.log.Unused(t.Name, t.schema.What, noun, idle)
}

func (t *Table) useOf(at int) intake.Use {
	use := intake.Use{File: t.Name, Table: t.schema.What, Header: t.Header[at]}
	for i, b := range t.columns {
		switch c := &t.schema.Columns[i]; {
		case use.Meaning != "":
		case b.at == at || slices.Contains(b.more, at):
			use.Meaning, use.Unit, use.Halved = c.Name, b.unit, b.halved
		case b.at >= 0 && b.unitAt == at+1:
			use.Meaning = c.Name + " unit"
		}
	}
	return use
}

// subject starts a message about a header.
func (t *Table) subject(at int) string {
	if t.sheet == nil {
		return fmt.Sprintf("the %s' attribute %q", t.schema.What, words.Clip(t.Header[at]))
	}
	return fmt.Sprintf("the column %q", words.Clip(t.Header[at]))
}

// warnOfUnused reports whether an unused header is worth a warning, and gives it.
func (t *Table) warnOfUnused(at int) bool {
	header := t.Header[at]
	if len(header) > longestHeader {
		return false
	}
	warn := func(why, meaning string) bool {
		t.log.Warn(intake.UnusedColumn, t.Name, t.line, "%s is ignored%s%s", t.subject(at), why, t.remedy(at, meaning))
		return true
	}
	p := phraseOf(header)
	for _, doubt := range t.schema.Doubts {
		if !p.says(doubt.Words) || p.says(doubt.Unless) || t.isSettled(doubt) {
			continue
		}
		if values := t.distinct(at); len(values) > 0 && (doubt.When == nil || doubt.When(values)) {
			return warn(", though "+doubt.Why, doubt.Meaning)
		}
	}
	if len(t.schema.claims(t.schema.index(), header)) > 0 { // It is known, and has been passed over.
		return false
	}
	// Programs fill graphs with attributes of their own, so there only a misspelling is worth a word.
	meant := t.misspelt(header)
	if t.sheet != nil {
		meant = t.resembles(header)
	}
	switch {
	case meant != "":
		advice := ""
		if t.schema.Nameable {
			advice = " If so, give " + t.schema.flag(header, meant)
		}
		t.log.Warn(intake.UnusedColumn, t.Name, t.line, "%s is ignored; did you mean %q?%s", t.subject(at), meant, advice)
		return true
	case t.sheet != nil && p.says(ruleWords):
		return warn(", though it looks like a constraint", anyMeaning)
	}
	return false
}

const ruleWords = "max min maximum minimum avoid exclude include need require limit bound protection sla rtt"

func (t *Table) isSettled(doubt Doubt) bool {
	i := slices.IndexFunc(t.schema.Columns, func(c Column) bool { return c.Name == doubt.Meaning })
	if i < 0 {
		return false
	}
	c := &t.schema.Columns[i]
	return c.Chosen != "" || c.Off || (t.Has(i) && (doubt.IfAbsent || t.columns[i].rank == namedRank))
}

// Values returns the first few distinct values of a column, or none if it is absent.
func (t *Table) Values(column int) []string {
	if !t.Has(column) {
		return nil
	}
	return t.distinct(t.columns[column].at)
}

// distinct returns the first few distinct values at a position. One pass serves all positions.
func (t *Table) distinct(at int) []string {
	const most = 24
	if t.values == nil {
		t.values = make([][]string, len(t.Header))
		for cells := range t.rawRows {
			for i, cell := range cells[:min(len(cells), len(t.values))] {
				if seen := t.values[i]; len(seen) < most && cell != "" && cell != t.Header[i] && !slices.Contains(seen, cell) {
					t.values[i] = append(seen, cell)
				}
			}
		}
	}
	return t.values[at]
}

// wanted reports whether a column is absent, though it would be read.
func (t *Table) wanted(column int) bool {
	c := &t.schema.Columns[column]
	return !t.Has(column) && !c.Off && c.Chosen == "" && len(c.Name) > 2 && !c.Unlisted
}

// misspelt returns the absent column of which header is a spelling with a slip.
func (t *Table) misspelt(header string) string {
	bare, _, _ := cutUnit(header)
	for i, c := range t.schema.Columns {
		if t.wanted(i) && c.Kind != Text && slices.ContainsFunc(strings.Split(c.Name+","+c.Also, ","), func(word string) bool {
			return spell.Mistyped(Key(header), Key(word)) || (bare != header && Key(bare) != Key(word) && spell.Mistyped(Key(bare), Key(word)))
		}) {
			return c.Name
		}
	}
	return ""
}

// resembles returns the absent column whose name is a slip away from header, or a word of it.
func (t *Table) resembles(header string) string {
	var absent []string
	for i, c := range t.schema.Columns {
		if t.wanted(i) {
			absent = append(absent, c.Name)
		}
	}
	name, _, _ := cutUnit(header)
	for _, text := range [...]string{header, name} {
		if meant := spell.Nearest(strings.ReplaceAll(trim(text), " ", "_"), slices.Values(absent)); meant != "" {
			return meant
		}
	}
	key := Key(header)
	for i, c := range t.schema.Columns {
		if c.Kind == Text || !t.wanted(i) {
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

// Unread returns the positions in Header of the named columns that no column of the schema took.
func (t *Table) Unread() (positions []int) {
	for at, header := range t.Header {
		if header != "" && t.useOf(at).Meaning == "" {
			positions = append(positions, at)
		}
	}
	return positions
}

// headless lists the positions that have no header and no use.
func (t *Table) headless() (positions []int) {
	for at, header := range t.Header {
		if header == "" && t.useOf(at).Meaning == "" {
			positions = append(positions, at)
		}
	}
	return positions
}

// tellOfHeadless names a column that has a value but no header. A first one is mostly a row's number.
func (t *Table) tellOfHeadless(at int) {
	const format = "column %d has values but no header, and is ignored%s"
	if at == 0 {
		t.log.Note(intake.UnusedColumn, t.Name, 0, format, 1, "")
		return
	}
	advice := ""
	if t.schema.Nameable {
		advice = "; give " + t.schema.flag("#"+strconv.Itoa(at+1), Ignore) + ", or its meaning in place of " + Ignore
	}
	t.log.Warn(intake.UnusedColumn, t.Name, 0, format, at+1, advice)
}
