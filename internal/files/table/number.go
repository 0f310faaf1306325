package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/routeproof/routeproof/internal/files/intake"
)

// A number is a cell taken apart. Its digits may hold decimal and grouping marks.
type number struct{ sign, digits, exponent, unit string }

func isDigit(c byte) bool { return c-'0' <= 9 }

func splitNumber(cell string) (n number, ok bool) {
	end := 0
	for end < len(cell) && (isDigit(cell[end]) || cell[end] == '.') {
		end++
	}
	if end == len(cell) {
		return number{digits: cell}, true
	}
	cell = strings.TrimPrefix(strings.TrimSpace(strings.Map(plainRune, width.Fold.String(cell))), "'")
	start := strings.IndexAny(cell, "0123456789.,")
	if start < 0 {
		return n, false
	}
	if n.unit = strings.Trim(cell[:start], "+- "); n.unit != "" && !isCurrency(n.unit) {
		return n, false
	}
	n.sign = strings.Repeat("-", strings.Count(cell[:start], "-"))
	rest := strings.TrimLeft(cell[start:], "0123456789.,' ")
	n.digits = strings.TrimSpace(cell[start : len(cell)-len(rest)])
	if len(rest) > 1 && rest[0]|0x20 == 'e' && strings.ContainsAny(rest[1:2], "+-0123456789") {
		after := strings.TrimLeft(rest[2:], "0123456789")
		n.exponent, rest = rest[:len(rest)-len(after)], after
	}
	if rest = strings.TrimSpace(rest); rest == "" {
		return n, true
	}
	ok = n.unit == "" && !strings.ContainsAny(rest, "0123456789")
	n.unit = rest
	return n, ok
}

// plainRune turns a typographer's minus, spaces and apostrophe into a typist's.
func plainRune(r rune) rune {
	switch {
	case r == '−' || r == '–':
		return '-'
	case r == '’':
		return '\''
	case unicode.IsSpace(r):
		return ' '
	}
	return r
}

// withMark rewrites digits, given their decimal mark, with a point and no
// grouping. It fails if they are not grouped as thousands are.
func withMark(digits string, mark byte) (string, bool) {
	whole, fraction, marked := strings.Cut(digits, string(mark))
	const marks = ".,' "
	if strings.ContainsAny(fraction, marks) {
		return "", false
	}
	if at := strings.IndexAny(whole, marks); at >= 0 {
		groups := strings.Split(whole, whole[at:at+1])
		for i, group := range groups {
			lakh := whole[at] == ',' && len(group) == 2 && i < len(groups)-1 // 12,34,567 in India
			leading := i == 0 && len(group) >= 1 && len(group) <= 3 && group[0] != '0'
			if strings.ContainsAny(group, marks) || (i == 0 && !leading) || (i > 0 && len(group) != 3 && !lakh) {
				return "", false
			}
		}
		whole = strings.Join(groups, "")
	}
	if marked {
		whole += "." + fraction
	}
	return whole, true
}

// twoWays reports whether digits are like 1,234 or 1.234, where the mark may be either kind.
func twoWays(digits string) bool {
	at := len(digits) - len(".234")
	return at >= 1 && at <= 3 && digits[0] != '0' && (digits[at] == '.' || digits[at] == ',') &&
		!strings.ContainsAny(digits[:at], ".,' ") && !strings.ContainsAny(digits[at+1:], ".,' ")
}

func onlyPoint(digits string) bool {
	points := 0
	for i := range len(digits) {
		if digits[i] == '.' {
			points++
		} else if !isDigit(digits[i]) {
			return false
		}
	}
	return points <= 1
}

// plainDigits rewrites digits with a decimal point and no grouping.
func (t *Table) plainDigits(column int, digits string, line int) (string, bool) {
	plain := onlyPoint(digits)
	if plain && t.commaFree {
		return digits, true
	}
	if twoWays(digits) {
		return withMark(digits, t.decimalMark(column, digits, line))
	}
	if plain {
		return digits, true
	}
	if plain, ok := withMark(digits, '.'); ok {
		return plain, true
	}
	return withMark(digits, ',')
}

// A style is what some cells show of how they write numbers.
type style struct {
	point, comma string // a number that is valid with that decimal mark only
	whole        bool   // some number is below 1000 and has no mark
	padded       byte   // the mark of some number that reads two ways and ends in 0
}

func (s *style) observe(digits string) {
	switch {
	case twoWays(digits):
		if strings.HasSuffix(digits, "0") {
			s.padded = digits[len(digits)-len(".234")]
		}
	case !strings.ContainsAny(digits, ".,"):
		s.whole = s.whole || (len(digits) <= 3 && digits != "0")
	case onlyPoint(digits):
		s.point = digits
	default:
		if _, ok := withMark(digits, '.'); ok {
			s.point = digits
		} else if _, ok := withMark(digits, ','); ok {
			s.comma = digits
		}
	}
}

// mark returns the decimal mark that the cells agree on, and one that shows it.
func (s *style) mark() (mark byte, witness string) {
	switch {
	case s.point != "" && s.comma == "":
		return '.', s.point
	case s.comma != "" && s.point == "":
		return ',', s.comma
	}
	return 0, ""
}

// survey reads the table once for the style of each column and of the whole.
func (t *Table) survey() {
	t.style = &style{}
	for i := range t.columns {
		t.columns[i].style = &style{}
	}
	rows := t.body()
	for cells, line, err := rows.next(); line != 0 && err == nil; cells, line, err = rows.next() {
		for i, b := range t.columns {
			if b.at < 0 || b.at >= len(cells) || cells[b.at] == "" || t.schema.Columns[i].Kind < Count {
				continue
			}
			n, ok := splitNumber(cells[b.at])
			if !ok || (n.unit != "" && t.schema.Columns[i].Kind == Count) { // A label such as 2.5G is a caption.
				continue
			}
			// A workbook stores a point in every number, wherever it was saved.
			if !t.sheet.workbook || !strings.Contains(n.digits, ".") || !onlyPoint(n.digits) {
				b.style.observe(n.digits)
				t.style.observe(n.digits)
			}
		}
	}
}

// groupsThousands reports whether some column shows that mark is no decimal mark:
// whoever pads 1.2 to 1.200 also pads 950.
func (t *Table) groupsThousands(mark byte) bool {
	return slices.ContainsFunc(t.columns, func(b binding) bool { return b.style.whole && b.style.padded == mark })
}

// decimalMark settles digits that read two ways, from the user's choice, the
// rest of the column, the rest of the table, or what the column can hold.
func (t *Table) decimalMark(column int, digits string, line int) byte {
	own := digits[len(digits)-len(".234")]
	switch {
	case t.sheet == nil, t.sheet.workbook && own == '.' && !t.sheet.typed[[2]int{line, t.columns[column].at}]:
		return '.'
	case t.schema.Decimal != 0:
		return t.schema.Decimal
	case t.style == nil:
		t.survey()
	}
	b, kind := &t.columns[column], t.schema.Columns[column].Kind
	if kind == Degrees || kind == Percent { // These never reach a thousand.
		return own
	}
	mark, witness := b.style.mark()
	if mark == 0 {
		mark, witness = t.style.mark()
	}
	if mark == own {
		return own
	}
	reason := "the table's smaller numbers have no decimals"
	if mark == 0 {
		switch {
		case own == '.' && t.separator != ';' && b.style.comma == "",
			kind == Delay && (b.unit == "" || b.unit == "ms") && t.style.point == "" && (own == '.' || t.separator == ';'):
			return own
		case t.style.point == "" && t.groupsThousands(own):
			mark, witness = '.'+','-own, ""
		default:
			thousands, _ := withMark(digits, '.'+','-own)
			fraction, _ := withMark(digits, own)
			t.ambiguity = fmt.Errorf("%s: %q is ambiguous: it may be %s or %s, and the other numbers do not settle it; give --decimal point or --decimal comma",
				t.Header[b.at], digits, thousands, fraction)
			return own
		}
	}
	if !b.warned {
		if b.warned = true; witness != "" {
			reason = fmt.Sprintf("the table also has %q", witness)
		}
		thousands, _ := withMark(digits, mark)
		t.log.Warn(intake.AssumedMeaning, t.Name, line, "%s: %q is read as %s, since %s; --decimal overrides this", t.Header[b.at], digits, thousands, reason)
	}
	return mark
}
