package wire

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
)

// A vocabulary has the keys of links or of nodes, and what tables may call each.
type vocabulary struct {
	keys   []string
	schema *table.Schema
}

func newVocabulary(what string, columns []table.Column, keys int) vocabulary {
	v := vocabulary{schema: &table.Schema{What: what, Columns: columns}}
	for _, column := range columns[:keys] {
		v.keys = append(v.keys, column.Name)
	}
	v.schema.Meaning("") // This builds its index, after which requests may share it.
	return v
}

var (
	linkKeys = sync.OnceValue(func() vocabulary { return newVocabulary("links", nettable.LinkColumns(), nettable.LinkIGPBack+1) })
	nodeKeys = sync.OnceValue(func() vocabulary { return newVocabulary("nodes", nettable.NodeColumns(), nettable.NodeSID+1) })
)

// reviewKeys speaks up for the keys of a request's network that are not read.
func (r *Request) reviewKeys(inline []byte) error {
	var given struct{ Nodes, Links keySet }
	_ = json.Unmarshal(inline, &given) // Reading the network reports what has the wrong shape.
	if err := r.review(given.Links, linkKeys()); err != nil {
		return err
	}
	return r.review(given.Nodes, nodeKeys())
}

// review refuses an unknown key that stands where a known one is missing, if no answer
// could be trusted without it: with "srlgs" ignored, paths in one duct would pass
// for diverse. Other such keys get a warning, and the rest a notice.
func (r *Request) review(given keySet, v vocabulary) error {
	const mostNamed = 20
	vital := []string{"from", "to", "cost", "delay", "km", "capacity", "srlg", "lon", "lat"}
	var unused []string
	for _, key := range slices.Sorted(maps.Keys(given)) {
		if slices.Contains(v.keys, key) {
			continue
		}
		meant := v.schema.Meaning(key)
		slip := slices.IndexFunc(v.keys, func(known string) bool { return !given.has(known) && spell.Mistyped(key, known) })
		if slip >= 0 {
			meant = v.keys[slip]
		}
		switch {
		case meant == "" || given.has(meant) || meant == "direction": // A "type" is seldom one.
			unused = append(unused, fmt.Sprintf("%q", words.Clip(key)))
		case meant == "status":
			r.warnf(network.LevelWarning, string(intake.UnusedColumn), "the links' key %q is ignored, and every link is used; leave out those that are down", key)
		case slip >= 0 || slices.Contains(vital, meant):
			return fmt.Errorf("%s have no field %q; did you mean %q? Rename it, or leave it out", v.schema.What, key, meant)
		case len(r.Warnings) < mostNamed:
			if meant == "bidirectional" {
				meant = "directed"
			}
			r.warnf(network.LevelWarning, string(intake.UnusedColumn), "the %s' key %q is ignored; did you mean %q?", v.schema.What, key, meant)
		}
	}
	if len(unused) > 0 {
		r.warnf(network.LevelNotice, string(intake.UnusedColumn), "these keys of the %s are ignored: %s", v.schema.What, words.First(unused, mostNamed))
	}
	return nil
}

// A keySet holds the keys of all the objects in a list.
type keySet map[string]unread

func (s keySet) has(key string) bool {
	_, ok := s[key]
	return ok
}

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
