package table

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/routeproof/routeproof/internal/base/spell"
)

// A Wording stands for all the headers that some words can make, in any order, with
// or without spaces. Its sets hold words in lower case without accents, separated by
// spaces. A header must consist of such words and a unit: one strange word, as in
// "cost centre", and it is another column.
type Wording struct {
	// Needs has up to four sets, each of which must give a word. In a set, @ stands for a unit.
	Needs []string
	// May has the words that change nothing. # stands for a number.
	May string
}

// Words that every vocabulary shares.
const (
	// RoundTrip marks a delay that is there and back.
	RoundTrip = "rtt rtd rtl roundtrip rttime ping allerretour idayvuelta umlaufzeit"
	// Fillers change the meaning of no header.
	Fillers = "in of the en de du der value"
)

// A phrase is a header's letters and digits, and the places where its words start and end.
type phrase struct {
	key    string
	breaks []bool // by byte of key, and one for its end
}

func phraseOf(header string) phrase {
	key, breaks := make([]byte, 0, len(header)), make([]bool, 0, len(header)+1)
	last := ' '
	for _, r := range norm.NFD.String(header) {
		if r > unicode.MaxASCII && unicode.Is(unicode.Mn, r) {
			continue
		}
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			starts := !unicode.IsLetter(last) && !unicode.IsDigit(last)
			starts = starts || (unicode.IsLower(last) && unicode.IsUpper(r)) || unicode.IsDigit(last) != unicode.IsDigit(r)
			letter := spell.Fold(string(r))
			key = append(key, letter...)
			breaks = append(append(breaks, starts), make([]bool, len(letter)-1)...)
		}
		last = r
	}
	return phrase{string(key), append(breaks, true)}
}

// whole reports whether word stands at a place, from one break to another.
func (p phrase) whole(at int, word string) bool {
	return strings.HasPrefix(p.key[at:], word) && p.breaks[at] && p.breaks[at+len(word)]
}

// says reports whether the phrase has one of the words. A long one may be part of another.
func (p phrase) says(set string) bool {
	const distinctive = 7
	for word := range strings.FieldsSeq(set) {
		first := strings.Index(p.key, word)
		for at := first; at >= 0 && at < len(p.key); at++ {
			if len(word) >= distinctive || p.whole(at, word) {
				return true
			}
		}
	}
	return false
}

// Says reports whether text has one of a set of words, written as for a Wording.
func Says(text, set string) bool { return len(text) <= longestHeader && phraseOf(text).says(set) }

func isRoundTrip(text string) bool { return Says(text, RoundTrip+" twoway 2way") }

// ends yields the end of each word of a set that may stand at a place. A short word must stand alone.
func (p phrase) ends(at int, set string, visit func(end int)) {
	const joinable = 3
	for word := range strings.FieldsSeq(set) {
		switch {
		case word == "#" && isDigit(p.key[at]):
			visit(len(p.key) - len(strings.TrimLeft(p.key[at:], "0123456789")))
		case p.whole(at, word), len(word) >= joinable && strings.HasPrefix(p.key[at:], word):
			visit(at + len(word))
		}
	}
}

// makes reports whether the wording's words make up the phrase.
func (w Wording) makes(p phrase, hasUnit bool) bool {
	// Bit m of reached[i] says that the first i bytes can be made with words from the sets in mask m.
	reached, first := make([]uint16, len(p.key)+1), 0
	for i, set := range w.Needs {
		if hasUnit && strings.Contains(set, "@") {
			first |= 1 << i
		}
	}
	reached[0] = 1 << first
	for at := range len(p.key) {
		if reached[at] == 0 {
			continue
		}
		carry := func(end int) { reached[end] |= reached[at] }
		p.ends(at, w.May, carry)
		p.ends(at, Fillers, carry)
		for i, set := range w.Needs {
			p.ends(at, set, func(end int) {
				for mask := range 1 << len(w.Needs) {
					reached[end] |= reached[at] >> mask & 1 << (mask | 1<<i)
				}
			})
		}
	}
	return reached[len(p.key)]>>(1<<len(w.Needs)-1)&1 == 1
}

// withoutUnit takes a unit of the kind out of a header, wherever it stands as a word.
func withoutUnit(kind Kind, header string) (rest, unit string) {
	if kind < Number || (kind == Bandwidth && isBytes(header)) {
		return header, ""
	}
	for _, marks := range [...]string{"_-,;:()[]", "_-,;:()[]/."} {
		parts := strings.FieldsFunc(header, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(marks, r) })
		if at := slices.IndexFunc(parts, func(part string) bool { return isUnit(kind, part) }); at >= 0 {
			unit = parts[at]
			return strings.Join(slices.Delete(parts, at, at+1), " "), unit
		}
	}
	return header, ""
}

// worded returns the first of the column's wordings that makes the header, or -1, and the header's unit.
func (c *Column) worded(header string, whole phrase) (wording int, unit string) {
	if len(c.Wordings) == 0 {
		return -1, ""
	}
	find := func(p phrase, unit string) int {
		isLetter := len(unit) == 1 && unicode.IsLetter(rune(unit[0])) // Alone, "m" or "G" could be anything.
		return slices.IndexFunc(c.Wordings, func(w Wording) bool { return w.makes(p, unit != "" && !isLetter) })
	}
	if rest, unit := withoutUnit(c.Kind, header); unit != "" {
		return find(phraseOf(rest), unit), unit
	}
	if wording = find(whole, ""); wording >= 0 || c.Kind < Number || isBytes(header) {
		return wording, ""
	}
	// Some programs drop the mark before a unit, as in "delayms". A last s is a plural.
	const longestUnit = len("microseconds")
	for at := max(1, len(whole.key)-longestUnit); at < len(whole.key) && wording < 0; at++ {
		if unit = whole.key[at:]; unit != "s" && isUnit(c.Kind, unit) {
			wording = find(phrase{whole.key[:at], append(whole.breaks[:at:at], true)}, unit)
		}
	}
	return wording, unit
}

// wordedClaim returns the first column with a wording that makes the header.
func (s *Schema) wordedClaim(header string) (claim, bool) {
	if !strings.ContainsFunc(header, func(r rune) bool { return unicode.IsLetter(r) || unicode.Is(unicode.Sc, r) }) {
		return claim{}, false
	}
	whole := phraseOf(header)
	for i := range s.Columns {
		if c := &s.Columns[i]; c.Chosen == "" {
			if wording, unit := c.worded(header, whole); wording >= 0 {
				return claim{column: i, rank: wordedRank + wording, unit: unit}, true
			}
		}
	}
	return claim{}, false
}
