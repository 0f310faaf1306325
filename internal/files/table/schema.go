package table

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/routeproof/routeproof/internal/base/spell"
)

// A Kind is the sort of value in a column.
type Kind uint8

// The kinds of column. From Count on, they hold numbers.
const (
	Text Kind = iota
	List
	Labels // a list of names that nothing else checks, such as tags
	Count
	Number // a cost or other plain amount, which may carry a currency
	Degrees
	Position
	Percent
	Delay
	Bandwidth
	Length
	Period // between failures, or of a repair
)

// A Column is a value that a reader wants.
type Column struct {
	Name     string
	Kind     Kind
	Required bool
	// Instead names a column that will do in place of this required one.
	Instead string
	// Also lists other headers for the column, separated by commas. Name beats them.
	Also string
	// Ranked takes the first of Also when several are there. Otherwise that is an error.
	Ranked bool
	// Else lists headers that count only when none of those above is there.
	Else string
	// Wordings make yet more headers, which count after those of Else, and only if all their cells can be read.
	Wordings []Wording
	// Fits, if set, tells the cells that can be read, for a column of text.
	Fits func(cell string) bool
	// Shows, if set, tells the cells that bear a header out. A header with none of them is another column.
	Shows func(cell string) bool
	// Tentative leaves the column unused, with a warning, unless each cell fits and no number is negative.
	// It is for a name that files have used freely.
	Tentative bool
	// Many reads all the headers that name the column, as one list.
	Many bool
	// Bound marks a limit, which may be written as "≤ 7".
	Bound bool
	// ShareOf says what a Percent counts, if not packets.
	ShareOf string
	// Unlisted keeps the column out of "did you mean".
	Unlisted bool
	// Akin lists words that may mean the column or something else. A header with one is ignored, with a warning.
	Akin string
	// UnitFrom names an earlier column, whose unit this one takes if its own header has none.
	UnitFrom string
	// Flag is the command-line flag that sets Chosen, for messages.
	Flag string
	// Chosen is the header that the user picked, in place of Name and Also.
	Chosen string
	// Unit is the unit of bare numbers, whatever the header says.
	Unit string
	// Repeat picks the first, second or later of several equal headers, counting from 1.
	Repeat int
	// Off leaves the column unread.
	Off bool
}

// A Schema lists the columns of a table. Rows are asked for them by position in the list.
type Schema struct {
	What    string // "links"
	Columns []Column
	// Decimal is the decimal mark, '.' or ',', or 0 to tell it from the table.
	Decimal byte
	// Spare, if set, tells the headers that are expected but of no use, and so get no warning.
	Spare func(header string) bool
	// Doubts say which unused columns get a warning.
	Doubts []Doubt
	// Named has what the user said of the table's headers. Nameable says that the user can, so that messages tell how.
	Named    []Naming
	Nameable bool

	names nameIndex // made on first use, after which the columns' names must not change
}

// Key reduces a header to its lower-case letters and digits.
func Key(header string) string {
	if isKey(header) { // as are most of the thousand spellings that each run indexes
		return header
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, spell.Fold(header))
}

func isKey(text string) bool {
	for _, c := range []byte(text) {
		if (c < 'a' || c > 'z') && (c < '0' || c > '9') {
			return false
		}
	}
	return true
}

// A claim says that a header names a column.
type claim struct {
	column int
	rank   int    // 0 for the column's own name, then by position in Also, then elseRank and wordedRank
	unit   string // what follows the name
}

const (
	namedRank  = -2
	elseRank   = 1000
	wordedRank = 2000 // and up, by wording
)

// Longer text is no header, and wordings are not tried on more cells of a row.
const longestHeader, mostWorded = 100, 256

type nameIndex map[string][]claim

func (s *Schema) index() nameIndex {
	if s.names != nil {
		return s.names
	}
	spellings := 0
	for _, c := range s.Columns {
		spellings += 1 + strings.Count(c.Also, ",") + strings.Count(c.Else, ",")
	}
	names := make(nameIndex, spellings)
	s.names = names
	for i, c := range s.Columns {
		add := func(spelling string, rank int) {
			key := Key(spelling)
			if key != "" && !slices.ContainsFunc(names[key], func(c claim) bool { return c.column == i }) {
				names[key] = append(names[key], claim{column: i, rank: rank})
			}
		}
		if c.Chosen != "" {
			add(c.Chosen, 0)
			continue
		}
		for rank, spelling := range strings.Split(c.Name+","+c.Also, ",") {
			add(spelling, rank)
		}
		for spelling := range strings.SplitSeq(c.Else, ",") {
			add(spelling, elseRank)
		}
	}
	return names
}

// claims returns the columns that a header names. There may be several when the user has chosen one.
func (s *Schema) claims(names nameIndex, header string) []claim {
	return s.claimsAt(names, header, -1, true)
}

// claimsAt is claims for the header at a position, with or without the wordings.
func (s *Schema) claimsAt(names nameIndex, header string, at int, worded bool) []claim {
	if n := s.naming(header, at); n != nil {
		return s.namedClaims(names, n, header)
	}
	if !worded || at >= mostWorded {
		return s.spelledClaims(names, header)
	}
	return s.ownClaims(names, header)
}

// ownClaims returns the columns that a header names by a spelling, or else by a wording.
func (s *Schema) ownClaims(names nameIndex, header string) []claim {
	found := s.spelledClaims(names, header)
	name, remark, bracketed := cutUnit(header)
	spelled := s.anyUnchosen(found)
	if len(header) > longestHeader || (spelled && !bracketed) {
		return found
	}
	c, worded := s.wordedClaim(header)
	switch last := len(found) - 1; {
	case worded && spelled && found[last].column != c.column: // as in "Latency (Z-A)"
		c.rank = elseRank
		found[last] = c
	case worded && spelled && s.Columns[c.column].Kind != Number: // The remark has no strange word.
		found[last].unit = c.unit
	case worded && !spelled:
		found = append(found, c)
	case !spelled && bracketed:
		if c, worded = s.wordedClaim(name); worded && s.Columns[c.column].Kind >= Number {
			c.unit = cmp.Or(c.unit, remark)
			found = append(found, c)
		}
	}
	return found
}

func (s *Schema) spelledClaims(names nameIndex, header string) []claim {
	if header == "" || len(header) > longestHeader {
		return nil
	}
	var found []claim
	name, unit, bracketed := cutUnit(header)
	for _, c := range names[Key(header)] {
		if column := s.Columns[c.column]; column.Chosen != "" && (bracketed || isUnit(column.Kind, unit)) {
			c.unit = unit
		} else if bracketed && Key(name) == Key(header) { // as in "Cost (€)"
			c.unit = unit
		}
		found = append(found, c)
	}
	if Key(name) == Key(header) || s.anyUnchosen(found) {
		return found
	}
	for _, c := range names[Key(name)] {
		if c.unit = unit; bracketed || isUnit(s.Columns[c.column].Kind, unit) {
			found = append(found, c)
		}
	}
	return found
}

func (s *Schema) anyUnchosen(claims []claim) bool {
	for _, c := range claims {
		if s.Columns[c.column].Chosen == "" {
			return true
		}
	}
	return false
}

// cutUnit splits "Delay (ms)", "Delay [ms]", "delay_ms", "delayMs", "Delay in ms" or "Delay/ms".
func cutUnit(header string) (name, unit string, bracketed bool) {
	if at := strings.IndexAny(header, "([（"); at > 0 {
		return header[:at], strings.Trim(header[at:], "()[]（） *:"), true
	}
	at := strings.LastIndexAny(strings.TrimSuffix(strings.TrimSuffix(header, "/s"), "/S"), " _-/,.\n")
	if at > 0 {
		name, unit = header[:at], header[at+1:]
	} else if at = strings.LastIndexAny(header, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"); at > 0 && unicode.IsLower(rune(header[at-1])) {
		name, unit = header[:at], header[at:]
	} else {
		return header, "", false
	}
	if end := len(name) - len(" in"); end > 0 && strings.EqualFold(name[end+1:], "in") && (name[end] == ' ' || name[end] == '_') {
		name = name[:end]
	}
	return name, unit, false
}

// match counts the columns that a row names, and returns a required one that it lacks.
func (s *Schema) match(names nameIndex, cells []string, worded bool) (matched int, missing string) {
	named := make([]bool, len(s.Columns))
	for at, cell := range cells {
		for _, c := range s.claimsAt(names, cell, at, worded) {
			named[c.column] = true
		}
	}
	for i, c := range s.Columns {
		if named[i] {
			matched++
		} else if c.Required && missing == "" && !named[s.standIn(i)] {
			missing = c.Name
		}
	}
	return matched, missing
}

// standIn returns the column that will do in place of another, or that one if there is none.
func (s *Schema) standIn(column int) int {
	if name := s.Columns[column].Instead; name != "" {
		return slices.IndexFunc(s.Columns, func(c Column) bool { return c.Name == name })
	}
	return column
}

// Names reports whether header is one of the column's spellings.
func (c Column) Names(header string) bool {
	s := Schema{Columns: []Column{c}}
	return len(s.claims(s.index(), header)) > 0
}

// Meaning returns the name of the column that a header would give, or "".
func (s *Schema) Meaning(header string) string {
	for _, c := range s.spelledClaims(s.index(), header) {
		if c.rank != elseRank {
			return s.Columns[c.column].Name
		}
	}
	return ""
}

func (s *Schema) required() string {
	var names []string
	for _, c := range s.Columns {
		if c.Required {
			names = append(names, `"`+c.Name+`"`)
		}
	}
	return strings.Join(names, " and ")
}
