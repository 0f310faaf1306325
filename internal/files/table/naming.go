package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/words"
)

// Ignore is the meaning of a column that the user wants left unread.
const Ignore = "ignore"

// A Naming is the user's word on what a column means.
type Naming struct {
	Table string // "links", "nodes", "demands" or "paths"; empty if the user did not say
	// Header is as in the file, or a position such as "#7".
	Header string
	// Meaning is the header as it might have been written, such as "delay (us)", or Ignore.
	Meaning string
}

// ParseNamings reads lines such as "links:Tariff=cost".
func ParseNamings(text string) ([]Naming, error) {
	var all []Naming
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		at := strings.LastIndexByte(line, '=')
		n := Naming{Header: trim(line[:max(at, 0)]), Meaning: trim(line[at+1:])}
		if what, header, ok := strings.Cut(n.Header, ":"); ok && slices.Contains([]string{"link", "node", "demand", "path"}, strings.TrimSuffix(Key(what), "s")) {
			n.Table, n.Header = strings.TrimSuffix(Key(what), "s")+"s", trim(header)
		}
		if n.Header == "" || n.Meaning == "" {
			return nil, fmt.Errorf("--column: %q is not TABLE:HEADER=MEANING; write for example 'links:Tariff=cost'", words.Clip(line))
		}
		all = append(all, n)
	}
	return all, nil
}

// String returns the line that ParseNamings reads.
func (n Naming) String() string { return n.Table + ":" + n.Header + "=" + n.Meaning }

// naming returns what the user said of a header, which stands at a position from 0, or else at -1.
func (s *Schema) naming(header string, at int) *Naming {
	for i := len(s.Named) - 1; i >= 0; i-- { // The last word counts.
		n := &s.Named[i]
		if n.Header == "#"+strconv.Itoa(at+1) || n.Header == header || (Key(header) != "" && Key(n.Header) == Key(header)) {
			return n
		}
	}
	return nil
}

// namedClaims returns the column that the user gave a header. Its unit is the meaning's, else the header's own.
func (s *Schema) namedClaims(names nameIndex, n *Naming, header string) []claim {
	found := s.ownClaims(names, n.Meaning)
	for i := range found {
		c := &found[i]
		if c.rank = namedRank; c.unit != "" {
			continue
		}
		kind := s.Columns[c.column].Kind
		if _, remark, bracketed := cutUnit(header); bracketed && (kind == Number || isBytes(remark)) {
			c.unit = remark
		} else if _, c.unit = withoutUnit(kind, header); isScaled(remark, strings.ToLower(c.unit)) {
			c.unit = remark
		}
	}
	return found
}

// checkNamings refuses a meaning that the schema lacks.
func (s *Schema) checkNamings() error {
	for _, n := range s.Named {
		if !strings.EqualFold(n.Meaning, Ignore) && len(s.ownClaims(s.index(), n.Meaning)) == 0 {
			return fmt.Errorf("--column: %s have no column %q%s", s.What, words.Clip(n.Meaning), spell.HintOrList(n.Meaning, append(s.Meanings(), Ignore)))
		}
	}
	return nil
}

// Meanings lists the names of the columns that are read.
func (s *Schema) Meanings() (names []string) {
	for _, c := range s.Columns {
		if !c.Off {
			names = append(names, c.Name)
		}
	}
	return names
}

// checkNamed refuses a naming of a header that the table lacks.
func (t *Table) checkNamed() error {
	for _, n := range t.schema.Named {
		one, found := Schema{Named: []Naming{n}}, false
		for at, header := range t.Header {
			found = found || one.naming(header, at) != nil
		}
		if !found {
			return fmt.Errorf("--column: the %s have no field %q; they have %s", t.schema.What, words.Clip(n.Header), t.listHeader())
		}
	}
	return nil
}

// flag returns what to type to give a header a meaning.
func (s *Schema) flag(header, meaning string) string {
	n := Naming{Table: s.What, Header: strings.Join(strings.Fields(words.ClipTo(header, longestHeader)), " "), Meaning: meaning}
	return "--column '" + strings.ReplaceAll(n.String(), "'", `'\''`) + "'"
}

// remedy ends a message with what to type to settle the meaning of the column at a position.
func (t *Table) remedy(at int, meaning string) string {
	if !t.schema.Nameable {
		return ""
	}
	header := t.Header[at]
	if header == "" || slices.Index(t.Header, header) != at {
		header = "#" + strconv.Itoa(at+1)
	}
	switch meaning {
	case "":
		return fmt.Sprintf("; to accept that, give %s", t.schema.flag(header, Ignore))
	case anyMeaning:
		return fmt.Sprintf("; give %s, or the column's meaning in place of %s", t.schema.flag(header, Ignore), Ignore)
	}
	return fmt.Sprintf("; give %s, or =%s", t.schema.flag(header, meaning), Ignore)
}

const anyMeaning = "*"

// howToName ends the refusal of a table that lacks a column.
func (s *Schema) howToName(missing string) string {
	if !s.Nameable || missing == "" {
		return ""
	}
	return "; " + s.flag("HEADER", missing) + " names another header for it"
}
