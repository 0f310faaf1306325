package markup

import "strings"

// Words splits a line at spaces and tabs. A word in double quotes may hold them.
func Words(line string) (words []string) {
	for {
		line = strings.TrimLeft(line, " \t\n\u00a0")
		if line == "" {
			return words
		}
		word, rest, closed := strings.Cut(line[1:], `"`)
		if line[0] != '"' || !closed {
			end := strings.IndexAny(line, " \t\n")
			if end < 0 {
				end = len(line)
			}
			word, rest = line[:end], line[end:]
		}
		words, line = append(words, word), rest
	}
}
