// Package namelist reads lists of names that people wrote with separators of their own.
package namelist

import (
	"slices"
	"strings"
)

// Mend mends a list of names that was written with another separator: a route
// pasted as "A > B > C", commas in a cell, or a name that a flag cut at its
// comma. It changes only unknown items, and only into names that are all known.
func Mend(items []string, known func(name string) bool) []string {
	unknown := func(name string) bool { return !known(name) }
	if !slices.ContainsFunc(items, unknown) {
		return items
	}
	var mended []string
	for i := 0; i < len(items); i++ {
		if i+1 < len(items) && (unknown(items[i]) || unknown(items[i+1])) {
			if whole := items[i] + ", " + items[i+1]; known(whole) {
				mended = append(mended, whole)
				i++
				continue
			}
		}
		mended = append(mended, splitUnknown(items[i], unknown)...)
	}
	return mended
}

func splitUnknown(item string, unknown func(name string) bool) []string {
	if !unknown(item) {
		return []string{item}
	}
	// Blanks and hyphens are left out: "A-B" among nodes to avoid more likely means a link.
	for _, parts := range readings(item, strings.TrimSpace, ";", "->", ">", ",") {
		if !slices.ContainsFunc(parts, unknown) {
			return parts
		}
	}
	return []string{item}
}

// Route splits a path that was written as one item, such as "A > B > C", in the
// way for which known counts the most names. A deployed path may name what is
// gone, so not all need be known. If none is, it takes a way whose parts are all aliases.
func Route(item string, known func(names []string) int, isAlias func(name string) bool) []string {
	best := []string{item}
	if known(best) == 1 {
		return best
	}
	ways := readings(item, unquote, "->", "→", ">", ",", "|", " - ", " – ", " ", "-")
	for _, parts := range ways {
		if known(parts) > known(best) {
			best = parts
		}
	}
	if known(best) > 0 {
		return best
	}
	for _, parts := range ways {
		if len(parts) > 1 && !slices.ContainsFunc(parts, func(name string) bool { return !isAlias(name) }) {
			return parts
		}
	}
	return best
}

func unquote(part string) string { return strings.Trim(part, ` []'"`) }

// readings splits the item at each separator in turn, and keeps the parts that trim leaves something of.
func readings(item string, trim func(string) string, separators ...string) (ways [][]string) {
	for _, separator := range separators {
		var parts []string
		for part := range strings.SplitSeq(item, separator) {
			part = trim(part)
			if part != "" {
				parts = append(parts, part)
			}
		}
		if len(parts) > 0 {
			ways = append(ways, parts)
		}
	}
	return ways
}
