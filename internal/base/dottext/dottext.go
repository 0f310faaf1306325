// Package dottext quotes text for Graphviz.
package dottext

import (
	"strings"
	"unicode"
)

// Quote returns a DOT string that Graphviz shows as the text, on one line. It
// keeps Graphviz from reading an escape or an entity in the text.
func Quote(text string) string {
	var out strings.Builder
	out.WriteByte('"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out.WriteString(`\` + string(r))
		case r == '&':
			out.WriteString("&amp;")
		case unicode.IsControl(r):
			out.WriteByte(' ')
		default:
			out.WriteRune(r)
		}
	}
	return out.String() + `"`
}
