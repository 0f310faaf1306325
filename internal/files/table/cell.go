package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Guard returns text as a CSV cell that no spreadsheet takes for a formula: with
// an apostrophe before a leading =, +, - or @. An apostrophe also shields a
// space at either end, which a reader would drop, and text such as #N/A, which
// it would refuse. Row.Text undoes all this.
func Guard(text string) string {
	before, after := needsGuard(text)
	if before {
		text = "'" + text
	}
	if after {
		text += "'"
	}
	return text
}

// Unguard is the inverse of Guard.
func Unguard(cell string) string {
	if cell == "" || (cell[0] != '\'' && cell[len(cell)-1] != '\'') {
		return cell
	}
	before, after := needsGuard(cell)
	if before {
		cell = strings.TrimPrefix(cell, "'")
	}
	if after {
		cell = strings.TrimSuffix(cell, "'")
	}
	return cell
}

// needsGuard looks past apostrophes, so that text which looks guarded is guarded again.
func needsGuard(text string) (before, after bool) {
	core := strings.Trim(text, "'")
	first, _ := utf8.DecodeRuneInString(core)
	last, _ := utf8.DecodeLastRuneInString(core)
	return isBlank(first) || strings.ContainsRune("=+-@＝＋－＠", first) || isSheetError(core), isBlank(last)
}

// isBlank includes the invisible characters that exports and web pages leave behind.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r == 0 || r == '\ufeff' || r == '\u200b'
}

func trim(cell string) string {
	if cell == "" || (cell[0]-'!' <= '~'-'!' && cell[len(cell)-1]-'!' <= '~'-'!') {
		return cell
	}
	return strings.TrimFunc(cell, isBlank)
}

// JoinList writes names as one cell, separated by semicolons. A name that
// SplitList would change goes in double quotes.
func JoinList(names []string) string {
	var cell strings.Builder
	for i, name := range names {
		if i > 0 {
			cell.WriteByte(';')
		}
		if strings.ContainsAny(name, ";\n") || strings.HasPrefix(name, `"`) || isBracketed(name) || trim(name) != name {
			name = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
		cell.WriteString(name)
	}
	return cell.String()
}

// SplitList reads the names in a cell, between semicolons or on separate lines.
func SplitList(cell string) []string {
	if cell = trim(cell); cell != "" && !strings.ContainsAny(cell, ";\n\"") {
		return []string{cell}
	}
	var names []string
	s := scanner{text: cell, separator: ';'}
	for s.text != "" {
		rest := s.text
		name, _, err := s.cell()
		if err != nil { // The quote is part of the name.
			s.text = rest
			name, _ = s.bare()
		}
		if name != "" {
			names = append(names, name)
		}
	}
	return names
}

func isBracketed(cell string) bool {
	return len(cell) >= 2 && slices.Contains([]string{"[]", "{}", "()"}, cell[:1]+cell[len(cell)-1:])
}

// splitNames is SplitList for a cell that may also hold a list as Python, JSON or PostgreSQL writes one.
func splitNames(cell string) []string {
	if cell == "" || cell == "set()" {
		return nil
	}
	if !isBracketed(cell) {
		return SplitList(cell)
	}
	inner := cell[1 : len(cell)-1]
	isQuoted := strings.ContainsAny(inner, `'"`)
	if !isQuoted && (strings.ContainsAny(inner, "[]{}()") || (cell[0] == '(' && inner != "" && !strings.Contains(inner, ","))) {
		return SplitList(cell) // The brackets are part of a name.
	}
	var names []string
	for inner = strings.TrimLeft(inner, ",; "); inner != ""; inner = strings.TrimLeft(inner, ",; ") {
		ends := ",;"
		if inner[0] == '\'' || inner[0] == '"' {
			ends, inner = inner[:1], inner[1:]
		}
		end := strings.IndexAny(inner+ends, ends)
		names, inner = append(names, trim(inner[:end])), inner[min(end+1, len(inner)):]
	}
	return names
}
