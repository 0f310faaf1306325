// Package spell finds the name that a user probably meant.
package spell

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Fold returns name without its differences of letter case and Unicode form.
func Fold(name string) string {
	for i := range len(name) {
		if name[i] >= 0x80 {
			return norm.NFKC.String(cases.Fold().String(norm.NFKC.String(name)))
		}
	}
	return strings.ToLower(name)
}

// longest is the length beyond which a name was not typed by hand.
const longest = 200

func mostSlips(name []rune) int { return max(1, (len(name)+1)/3) }

// Nearest returns the first of the candidates closest to name, or "" if none
// is within a third of its length in typing slips.
func Nearest(name string, candidates iter.Seq[string]) string {
	want := []rune(Fold(name))
	if len(want) > longest {
		return ""
	}
	nearest, least := "", mostSlips(want)+1
	rows := make([]int, 3*(len(want)+1))
	for candidate := range candidates {
		have := []rune(Fold(candidate))
		if max(len(have)-len(want), len(want)-len(have)) >= least {
			continue
		}
		if d := slips(have, want, rows); d < least && d < max(len(have), len(want)) {
			nearest, least = candidate, d
		}
	}
	return nearest
}

// Hint returns `; did you mean "X"?` for the nearest candidate, or "".
func Hint(name string, candidates iter.Seq[string]) string { return hint(Nearest(name, candidates)) }

func hint(nearest string) string {
	if nearest != "" {
		return `; did you mean "` + nearest + `"?`
	}
	return ""
}

// Mistyped reports whether name is word with one typing slip after its first
// letter, or two if it is long. Unlike Nearest, it seldom takes another word for a slip.
func Mistyped(name, word string) bool {
	const shortest, long = 4, 8
	have, want := []rune(Fold(name)), []rune(Fold(word))
	if len(want) < shortest || len(have) == 0 || have[0] != want[0] {
		return false
	}
	allowed := 1
	if len(want) >= long {
		allowed = 2
	}
	return len(have) <= len(want)+allowed && slips(have, want, make([]int, 3*(len(want)+1))) <= allowed
}

// HintOrList is Hint for a few choices. If none is near, it lists them all.
func HintOrList(name string, choices []string) string {
	return cmp.Or(Hint(name, slices.Values(choices)), "; use one of "+strings.Join(choices, ", "))
}

// slips counts the insertions, deletions, replacements and swaps of neighbours
// that turn a into b. It works in rows, which holds 3*(len(b)+1) numbers.
func slips(a, b []rune, rows []int) int {
	width := len(b) + 1
	older, last, row := rows[:width], rows[width:2*width], rows[2*width:]
	for j := range last {
		last[j] = j
	}
	for i := 1; i <= len(a); i++ {
		fillRow(row, last, older, a[:i], b)
		older, last, row = last, row, older
	}
	return last[len(b)]
}

// fillRow counts the slips from a to each start of b, given those for a without its last one and two letters.
func fillRow(row, last, older []int, a, b []rune) {
	i := len(a)
	row[0] = i
	for j := 1; j <= len(b); j++ {
		replace := last[j-1]
		if a[i-1] != b[j-1] {
			replace++
		}
		row[j] = min(replace, last[j]+1, row[j-1]+1)
		if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
			row[j] = min(row[j], older[j-2]+1)
		}
	}
}
