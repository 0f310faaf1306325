// Package gnpy reads the topologies and service requests of GNPy, the optical
// planning library, as JSON or as a workbook.
package gnpy

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
	"github.com/routeproof/routeproof/network"
)

// unwrap takes off the envelopes of GNPy's YANG form and of its API, and returns
// the members of the topology and of the services together.
func unwrap(top markup.Object) markup.Object {
	all := maps.Clone(top)
	for _, key := range [...]string{"gnpy-api:api", "gnpy-api:topology", "gnpy-api:service", "gnpy-network-topology:topology", "gnpy-path-computation:services"} {
		maps.Copy(all, all[key].Object())
	}
	return all
}

// Detect reports whether a document is a topology.
func Detect(top markup.Object) bool {
	top = unwrap(top)
	return top["elements"].IsList() && top["connections"].Exists()
}

type element struct {
	uid, kind string
	km        float64
	location  markup.Value
	line      int
	next      []*element
	roadm     *element // of a transceiver that is attached to one
	crossed   bool
}

// isNode reports whether links end at the element. In a line with no ROADM they end at a transceiver.
func (e *element) isNode() bool {
	return e.kind == "roadm" || (e.kind == "transceiver" && e.roadm == nil)
}

// Read adds a topology to the draft.
func Read(d *draft.Draft, top markup.Object) error {
	top = unwrap(top)
	d.Builder.Name = cmp.Or(top["network_name"].Text(), d.Builder.Name)
	elements, err := readElements(d, top)
	if err != nil {
		return err
	}
	if err := addNodes(d, elements); err != nil {
		return err
	}
	if top["path-request"].IsList() {
		d.Warnf(intake.UnusedInput, 0, "the file also holds requests; give it to --demands as well to route them")
	}
	var records []draft.Record
	for _, start := range elements {
		for _, first := range start.next {
			if !start.isNode() || first.roadm == start {
				continue
			}
			end, km, err := follow(first)
			if err != nil {
				return d.At(first.line, err)
			}
			if end == nil {
				d.Warnf(intake.UnusedInput, first.line, "the line from %q through %q reaches no ROADM, and is left out", start.uid, first.uid)
				continue
			}
			records = append(records, record(start.uid, end.uid, km, first.line))
		}
	}
	return addRecords(d, records, draft.PairNearest)
}

// record rounds a sum of lengths to the millimetre, which drops the noise of adding floats.
func record(from, to string, km float64, line int) draft.Record {
	return draft.Record{Arc: draft.Arc{From: from, To: to}, Line: line, Values: []string{decimal.Format(math.Round(km)), decimal.Format(math.Round(km*1e6) / 1e6)}}
}

func addRecords(d *draft.Draft, records []draft.Record, pairing draft.Pairing) error {
	fields := []draft.Field{{Name: "length, rounded", Role: draft.Cost, Unit: "km"}, {Name: "length", Role: draft.Length, Unit: "km"}}
	return d.AddRecords(fields, records, pairing)
}

func readElements(d *draft.Draft, top markup.Object) ([]*element, error) {
	var elements []*element
	byUID := map[string]*element{}
	for item := range top["elements"].Items() {
		e := &element{uid: item.Get("uid").Text(), kind: strings.ToLower(item.Get("type").Text()), location: item.Get("metadata", "location"), line: item.Line}
		if byUID[e.uid] != nil || e.uid == "" {
			return nil, d.Errorf(e.line, "the uid %q is empty or used twice; give each element its own", e.uid)
		}
		if strings.HasSuffix(e.kind, "fiber") {
			params := item.Get("params")
			var err error
			if e.km, err = table.ParseKm(params.Get("length").Text() + params.Get("length_units").Text()); err != nil {
				return nil, d.Errorf(e.line, "fibre %q: params.length: %w", e.uid, err)
			}
		}
		elements, byUID[e.uid] = append(elements, e), e
	}
	for item := range top["connections"].Items() {
		var ends [2]*element
		for i, key := range [...]string{"from_node", "to_node"} {
			if ends[i] = byUID[item.Get(key).Text()]; ends[i] == nil {
				return nil, d.Errorf(item.Line, "%s: no element has the uid %q; add it to the elements", key, words.Clip(item.Get(key).Text()))
			}
		}
		if !slices.Contains(ends[0].next[max(0, len(ends[0].next)-64):], ends[1]) { // A connection is sometimes listed twice.
			ends[0].next = append(ends[0].next, ends[1])
		}
		for i, e := range ends {
			if e.kind == "transceiver" && ends[1-i].kind == "roadm" {
				e.roadm = ends[1-i]
			}
		}
	}
	return elements, nil
}

// follow walks a chain of fibres and amplifiers to the node at its end, or to nil.
func follow(e *element) (end *element, km float64, err error) {
	for ; !e.isNode(); e = e.next[0] {
		switch {
		case e.roadm != nil:
			return e.roadm, km, nil
		case len(e.next) == 0:
			return nil, 0, nil
		case len(e.next) > 1 || e.crossed:
			return nil, 0, fmt.Errorf("lines branch, join or loop at %q; only a ROADM may have more than one way in or out", e.uid)
		}
		e.crossed, km = true, km+e.km
	}
	return e, km, nil
}

// addNodes also lets demands call a ROADM by its transceivers, or by its city if it is the only one there.
func addNodes(d *draft.Draft, elements []*element) error {
	inCity := map[string]int{}
	for _, e := range elements {
		if e.isNode() {
			inCity[e.location.Get("city").Text()]++
		}
	}
	for _, e := range elements {
		if e.roadm != nil {
			d.AddAlias(e.uid, e.roadm.uid)
		}
		if !e.isNode() {
			continue
		}
		if city := e.location.Get("city").Text(); city != "" && inCity[city] == 1 {
			d.AddAlias(city, e.uid)
		}
		if err := d.Node(placed(e.uid, e.location.Get("longitude").Text(), e.location.Get("latitude").Text())); err != nil {
			return d.At(e.line, err)
		}
	}
	return nil
}

// placed returns a node with whatever position is usable. Delays never depend on it.
func placed(id, longitude, latitude string) network.Node {
	node := network.Node{ID: id}
	lon, okLon := decimal.Parse(longitude, 0)
	if lat, okLat := decimal.Parse(latitude, 0); okLon && okLat && draft.OnEarth(lon, lat) && (lon != 0 || lat != 0) {
		node.Lon, node.Lat = network.Some(lon), network.Some(lat)
	}
	return node
}
