// Package jsonout appends JSON to a buffer without reflection, for the few
// types that are written by the million.
package jsonout

import (
	"encoding/json"
	"strconv"
)

// Key appends a member's name and colon to an open object, after a comma if
// the object has a member already. The name must need no escapes.
func Key(out []byte, name string) []byte {
	if out[len(out)-1] != '{' {
		out = append(out, ',')
	}
	return append(append(append(out, '"'), name...), '"', ':')
}

// TextKey is Key for a name that a user chose.
func TextKey(out []byte, name string) []byte {
	if out[len(out)-1] != '{' {
		out = append(out, ',')
	}
	return append(String(out, name), ':')
}

// String appends text as encoding/json would.
func String(out []byte, text string) []byte {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '"' || c == '\\' || c == '<' || c == '>' || c == '&' {
			quoted, _ := json.Marshal(text) // A string always encodes.
			return append(out, quoted...)
		}
	}
	return append(append(append(out, '"'), text...), '"')
}

// Strings appends a list, which is [] if it is nil.
func Strings(out []byte, list []string) []byte {
	out = append(out, '[')
	for i, text := range list {
		if i > 0 {
			out = append(out, ',')
		}
		out = String(out, text)
	}
	return append(out, ']')
}

// Number appends a finite number without an exponent.
func Number(out []byte, v float64) []byte {
	if whole := int64(v); float64(whole) == v {
		return strconv.AppendInt(out, whole, 10)
	}
	return strconv.AppendFloat(out, v, 'f', -1, 64)
}
