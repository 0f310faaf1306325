// Package jsonin reads names from JSON as other programs write them.
package jsonin

import (
	"bytes"
	"encoding/json"
	"strings"
	"unicode/utf8"
)

// A Name is text, or a number as it is written: many programs number their nodes.
type Name string

// UnmarshalJSON implements json.Unmarshaler.
func (n *Name) UnmarshalJSON(data []byte) error {
	switch first := data[0]; {
	case first == '-' || ('0' <= first && first <= '9'):
		*n = Name(data)
	case first == '"' && bytes.IndexByte(data, '\\') < 0 && utf8.Valid(data):
		*n = Name(data[1 : len(data)-1])
	default:
		return json.Unmarshal(data, (*string)(n))
	}
	return nil
}

// Names is a list of Name, or one Name in which semicolons separate the items, as in a table's cell.
type Names []string

// UnmarshalJSON implements json.Unmarshaler.
func (n *Names) UnmarshalJSON(data []byte) error {
	*n = nil
	if data[0] == '[' {
		var list []Name
		err := json.Unmarshal(data, &list)
		for _, name := range list {
			*n = append(*n, string(name))
		}
		return err
	}
	var cell Name
	err := cell.UnmarshalJSON(data)
	for item := range strings.SplitSeq(string(cell), ";") {
		if item = strings.TrimSpace(item); item != "" {
			*n = append(*n, item)
		}
	}
	return err
}
