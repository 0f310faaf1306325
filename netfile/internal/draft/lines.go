package draft

import (
	"iter"
	"strings"
)

// Lines yields each line that is not blank, trimmed, under its number from 1.
func Lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			if line = strings.TrimSpace(line); line != "" && !yield(number, line) {
				return
			}
		}
	}
}

// FirstWords returns the words of the first line that is not blank and not a comment.
func FirstWords(text string, isComment func(line string) bool) []string {
	const enough = 200
	for _, line := range Lines(text) {
		if !isComment(line) {
			return strings.Fields(line[:min(len(line), enough)])
		}
	}
	return nil
}

// HashComment reports whether a line starts with #.
func HashComment(line string) bool { return line[0] == '#' }
