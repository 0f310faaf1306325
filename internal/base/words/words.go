// Package words holds the small pieces of English that messages share: counts
// with their nouns, lists, and clipped text.
package words

import (
	"slices"
	"strconv"
	"strings"
)

// Count writes a number with a noun whose plural ends in s: "1 link", "3 links".
func Count(n int, noun string) string { return strconv.Itoa(n) + " " + Plural(n, noun) }

// Plural returns the form of the noun that goes with n.
func Plural(n int, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

// List joins items as "a, b and c", or with another conjunction.
func List(items []string, conjunction string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
	}
	return strings.Join(items, "")
}

// Few returns at most so many items for List. If there are more, the last
// counts those left out, as in "a, b and 7 more".
func Few(items []string, most int) []string {
	if len(items) <= most {
		return items
	}
	return append(slices.Clip(items[:most-1]), strconv.Itoa(len(items)-most+1)+" more")
}

// First joins the first few items with commas and counts the rest: "a, b, c", or "a, b, c and 1 more".
func First(items []string, shown int) string {
	if len(items) <= shown {
		return strings.Join(items, ", ")
	}
	return strings.Join(items[:shown], ", ") + " and " + strconv.Itoa(len(items)-shown) + " more"
}

// Clip shortens a user's text for a message.
func Clip(text string) string { return ClipTo(text, 60) }

// ClipTo keeps so many characters of the text, and marks a cut with an ellipsis.
func ClipTo(text string, most int) string {
	kept := 0
	for at := range text {
		if kept == most {
			return text[:at] + "…"
		}
		kept++
	}
	return text
}
