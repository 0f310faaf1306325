package network

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/routeproof/routeproof/internal/base/jsonout"
)

// Extra holds an order's own cells, such as its customer, in the order of their
// columns. No solver reads them; they come back with the result.
type Extra []Cell

// A Cell is text under the name of its column.
type Cell struct{ Name, Value string }

// MarshalJSON writes an object whose keys keep their order.
func (e Extra) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for i, cell := range e {
		if i > 0 {
			out = append(out, ',')
		}
		out = jsonout.String(append(jsonout.String(out, cell.Name), ':'), cell.Value)
	}
	return append(out, '}'), nil
}

// UnmarshalJSON reads an object. A value that is not a string becomes its JSON text, and null becomes empty.
func (e *Extra) UnmarshalJSON(data []byte) error {
	*e = nil
	decoder := json.NewDecoder(bytes.NewReader(data))
	switch first, err := decoder.Token(); {
	case err != nil || first == nil:
		return err
	case first != json.Delim('{'):
		return errors.New(`extra: give an object, such as {"customer": "Acme"}`)
	}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		var value json.RawMessage
		if err := decoder.Decode(&value); err != nil {
			return err
		}
		var cell Cell
		cell.Name, _ = key.(string)
		if string(value) != "null" {
			cell.Value = jsonText(value)
		}
		*e = append(*e, cell)
	}
	return nil
}
