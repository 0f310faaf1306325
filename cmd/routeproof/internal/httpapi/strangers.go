package httpapi

import (
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/network"
)

// usualFor maps what other programs call a value to the key that a network has for it.
var usualFor = map[string]string{
	"source": "from", "target": "to", "weight": "cost", "metric": "cost", "price": "cost", "latency": "delay", "delay_ms": "delay",
	"delay_us": "delay", "length": "km", "distance": "km", "dist": "km", "bandwidth": "capacity", "duct": "srlg", "ducts": "srlg",
	"risk_group": "srlg", "risk_groups": "srlg", "longitude": "lon", "latitude": "lat",
}

// refuseStrangers looks in a request's network for an unknown key that stands
// where a known one is missing. A reply has no place for a warning, and with
// "srlgs" ignored, paths in one duct would pass for diverse.
func refuseStrangers(inline []byte) error {
	var keys struct{ Nodes, Links keySet }
	_ = json.Unmarshal(inline, &keys) // Reading the network reports what has the wrong shape.
	if err := keys.Links.refuseStrangers("links", reflect.TypeFor[linkShape]()); err != nil {
		return err
	}
	return keys.Nodes.refuseStrangers("nodes", reflect.TypeFor[network.Node]())
}

// A keySet holds the keys of all the objects in a list.
type keySet map[string]unread

type unread struct{}

// UnmarshalJSON implements json.Unmarshaler.
func (*unread) UnmarshalJSON([]byte) error { return nil }

// UnmarshalJSON implements json.Unmarshaler.
func (s *keySet) UnmarshalJSON(list []byte) error {
	var objects []json.RawMessage
	err := json.Unmarshal(list, &objects)
	keys := map[string]unread{}
	for _, object := range objects {
		if object[0] == '{' {
			_ = json.Unmarshal(object, &keys) // It is valid, and any value will do.
		}
	}
	*s = keySet{}
	for key := range keys {
		(*s)[strings.ToLower(key)] = unread{} // encoding/json ignores case too.
	}
	return err
}

func (s keySet) refuseStrangers(list string, shape reflect.Type) error {
	known := keysOf(shape, "")
	for _, key := range slices.Sorted(maps.Keys(s)) {
		if slices.Contains(known, key) {
			continue
		}
		for _, meant := range known {
			if _, given := s[meant]; !given && (usualFor[key] == meant || spell.Mistyped(key, meant)) {
				return fmt.Errorf("%s have no field %q; did you mean %q? Rename it, or leave it out", list, key, meant)
			}
		}
	}
	return nil
}
