package network

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/internal/base/spell"
)

// MarshalJSON writes the id, the ends, each field that is set, and the extra cells.
func (d Demand) MarshalJSON() ([]byte, error) {
	out := append(make([]byte, 0, 64), '{')
	for _, member := range [...][2]string{{"id", d.ID}, {"from", d.From}, {"to", d.To}} {
		if member[1] != "" {
			out = jsonout.String(jsonout.Key(out, member[0]), member[1])
		}
	}
	out = d.appendMembers(out)
	if len(d.Extra) > 0 {
		extra, _ := d.Extra.MarshalJSON() // Text always encodes.
		out = append(jsonout.Key(out, "extra"), extra...)
	}
	return append(out, '}'), nil
}

// AppendFields appends a JSON object of the fields that are set, without the id and the ends.
func (d *Demand) AppendFields(out []byte) []byte {
	return append(d.appendMembers(append(out, '{')), '}')
}

func (d *Demand) appendMembers(out []byte) []byte {
	for i := range fields {
		f := &fields[i]
		if d.zeroed.IsEmpty() && isZero(f.at(d)) {
			continue
		}
		items := f.Get(d)
		if items == nil {
			continue
		}
		out = jsonout.Key(out, f.Name)
		switch f.Kind {
		case ListField:
			out = jsonout.Strings(out, items)
		case TextField:
			out = jsonout.String(out, items[0])
		default:
			out = append(out, items[0]...)
		}
	}
	return out
}

// UnmarshalJSON reads an object of demand fields. A value may be text with a
// unit, and a list may be text with semicolons. A bad value or an unknown key,
// which could be a misspelt constraint, becomes the demand's Fault.
func (d *Demand) UnmarshalJSON(data []byte) error {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(data, &members); err != nil {
		return fmt.Errorf("a demand must be a JSON object: %w", err)
	}
	*d = Demand{}
	for _, key := range slices.Sorted(maps.Keys(members)) {
		if value := members[key]; string(value) != "null" {
			if err := d.setMember(key, value); err != nil && d.Fault == nil {
				d.Fault = err
			}
		}
	}
	return nil
}

func (d *Demand) setMember(key string, value json.RawMessage) error {
	switch key {
	case "id":
		d.ID = jsonText(value)
		return nil
	case "from":
		d.From = jsonText(value)
		return nil
	case "to":
		d.To = jsonText(value)
		return nil
	case "extra":
		return d.Extra.UnmarshalJSON(value)
	}
	for i := range fields {
		if f := &fields[i]; f.Name == key {
			return f.Set(d, jsonItems(value, f)...)
		}
	}
	names := []string{"id", "from", "to"}
	for i := range fields {
		names = append(names, fields[i].Name)
	}
	return fmt.Errorf("a demand has no field %q%s", key, spell.Hint(key, slices.Values(names)))
}

func jsonItems(value json.RawMessage, f *Field) []string {
	var list []json.RawMessage
	var members Extra
	switch {
	case value[0] == '[' && json.Unmarshal(value, &list) == nil:
		items := make([]string, len(list))
		for i, item := range list {
			items[i] = jsonText(item)
		}
		return items
	case value[0] == '{' && f.Name == "max_sums" && json.Unmarshal(value, &members) == nil: // as in {"km": 1800}
		items := make([]string, len(members))
		for i, member := range members {
			items[i] = member.Name + "=" + member.Value
		}
		return items
	case f.Kind == ListField:
		items := strings.Split(jsonText(value), ";")
		for i := range items {
			items[i] = strings.TrimSpace(items[i])
		}
		return items
	}
	return []string{jsonText(value)}
}
