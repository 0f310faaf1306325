package intake

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
)

// Unused names, in one notice, the columns, attributes or fields of a table that are not read.
func (l *Log) Unused(file, table, noun string, names []string) {
	if len(names) > 0 {
		l.Note(UnusedColumn, file, 0, "the %s' %s", table, unusedText(noun, names))
	}
}

func unusedText(noun string, names []string) string {
	const mostNamed = 60
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(words.Clip(name))
	}
	if len(names) == 1 {
		return fmt.Sprintf("%s %s is ignored", noun, quoted[0])
	}
	return fmt.Sprintf("%ss %s are ignored", noun, words.First(quoted, mostNamed))
}

// WithoutUsed returns a copy of a reader's warnings, in which the notices
// of Unused for a table no longer name the columns that a job has found a use for.
func WithoutUsed(warnings []network.Warning, table string, used func(column string) bool) (kept []network.Warning) {
	for _, w := range warnings {
		start, list, _ := strings.Cut(w.Message, "the "+table+"' ")
		if noun, names := parseUnused(list); w.Code == string(UnusedColumn) && names != nil {
			if names = slices.DeleteFunc(names, used); len(names) == 0 {
				continue
			}
			w.Message = start + "the " + table + "' " + unusedText(noun, names)
		}
		kept = append(kept, w)
	}
	return kept
}

// parseUnused undoes unusedText. There are no names in any other text, or in a list that was cut short.
func parseUnused(text string) (noun string, names []string) {
	noun, rest, _ := strings.Cut(text, " ")
	for {
		quoted, err := strconv.QuotedPrefix(rest)
		if err != nil {
			break
		}
		name, _ := strconv.Unquote(quoted) // It has just been found valid.
		names, rest = append(names, name), strings.TrimPrefix(rest[len(quoted):], ", ")
	}
	if noun = strings.TrimSuffix(noun, "s"); unusedText(noun, names) != text {
		return "", nil
	}
	return noun, names
}
