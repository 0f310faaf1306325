package edgelist

import (
	"encoding/json"
	"strconv"
	"strings"
)

// asJSON respells a Python literal. What it cannot is left for the JSON parser to refuse.
func asJSON(python string) string {
	var out strings.Builder
	var closers []string // of the open brackets
	for rest := python; rest != ""; {
		word := rest[:len(rest)-len(strings.TrimLeft(rest, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._+-"))]
		switch char := rest[0]; {
		case char == '\'' || char == '"':
			var text string
			text, rest = unquote(rest[1:], char)
			quoted, _ := json.Marshal(text) // Any string can be written.
			out.Write(quoted)
		case word != "" && strings.HasPrefix(rest[len(word):], "("): // NumPy wraps its numbers, as np.float64(1.5).
			closers, rest = append(closers, ""), rest[len(word)+1:]
		case word != "":
			out.WriteString(respell(word))
			rest = rest[len(word):]
		case char == '(':
			out.WriteByte('[')
			closers, rest = append(closers, "]"), rest[1:]
		case char == ')' && len(closers) > 0:
			out.WriteString(closers[len(closers)-1])
			closers, rest = closers[:len(closers)-1], rest[1:]
		default:
			out.WriteByte(char)
			rest = rest[1:]
		}
	}
	return out.String()
}

func respell(word string) string {
	switch word {
	case "True", "False":
		return strings.ToLower(word)
	case "None", "nan":
		return "null"
	case "inf":
		return `"inf"`
	}
	return word
}

// unquote reads a string up to its closing quote, and returns what follows that.
func unquote(literal string, quote byte) (text, rest string) {
	var chars []rune
	for literal != "" && literal[0] != quote {
		char, _, tail, err := strconv.UnquoteChar(literal, quote)
		if err != nil {
			char, tail = rune(literal[0]), literal[1:]
		}
		chars, literal = append(chars, char), tail
	}
	return string(chars), strings.TrimPrefix(literal, string(quote))
}
