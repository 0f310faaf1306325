package rows

import (
	"iter"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/netfile/internal/markup"
)

// FromSpaces yields the ways in which a text can be a table whose columns are set apart by spaces, the likeliest first.
func FromSpaces(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, split := range [...]func(string) []string{atGaps, markup.Words, atGutters(text)} {
			if table, ok := restate(text, split); ok && !yield(table) {
				return
			}
		}
	}
}

// isRow passes over blank lines, comments and rules.
func isRow(line string) bool { return strings.Trim(line, " \t\n-=+") != "" && line[0] != '#' }

// restate reports false unless every row has as many cells as the header.
func restate(text string, split func(line string) []string) (string, bool) {
	var out strings.Builder
	width := 0
	for line := range strings.Lines(text) {
		var cells []string
		if isRow(line) {
			cells = split(line)
			if len(cells) < 2 || width > 0 && len(cells) != width {
				return "", false
			}
			width = len(cells)
		}
		writeRow(&out, cells)
	}
	return out.String(), true
}

// atGaps splits at two or more spaces, so that a name may hold one.
func atGaps(line string) (cells []string) {
	for cell := range strings.SplitSeq(line, "  ") {
		if cell = strings.TrimSpace(cell); cell != "" {
			cells = append(cells, strings.Trim(cell, `"`))
		}
	}
	return cells
}

// atGutters splits where every row has two or more spaces, so that a cell may be empty.
func atGutters(text string) func(string) []string {
	const widest = 1000
	var used [widest + 2]bool
	for line := range strings.Lines(text) {
		if !isRow(line) {
			continue
		}
		chars := []rune(line)
		for i, char := range chars[:min(len(chars), widest)] {
			used[i+2] = used[i+2] || char > ' '
		}
	}
	var starts []int
	for i := range widest {
		if used[i+2] && !slices.Contains(used[i:i+2], true) {
			starts = append(starts, i)
		}
	}
	return func(line string) []string {
		chars, cells := []rune(line), make([]string, len(starts))
		for i, start := range slices.Backward(starts) {
			start = min(start, len(chars))
			cells[i], chars = strings.TrimSpace(string(chars[start:])), chars[:start]
		}
		return cells
	}
}
