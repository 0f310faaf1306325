package gnpy

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/unionfind"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
	"github.com/routeproof/routeproof/network"
)

// DetectServices reports whether a document lists requests.
func DetectServices(top markup.Object) bool { return unwrap(top)["path-request"].IsList() }

// A finder returns the node that a request means by a name.
type finder func(name string) (node string, ok bool)

// findIn also tries the names that GNPy makes from a workbook's city: "trx Brest" and "roadm Brest".
func findIn(net *network.Network) finder {
	return func(name string) (string, bool) {
		city := strings.TrimPrefix(strings.TrimPrefix(name, "trx "), "roadm ")
		for _, candidate := range [...]string{name, city, "roadm " + city} {
			if _, ok := net.NodeIndex(candidate); ok {
				return candidate, true
			}
		}
		if i, err := net.FindNode(name); err == nil {
			return net.NodeID(i), true
		}
		return name, false
	}
}

// ReadServices adds requests for net to the draft.
func ReadServices(d *draft.Draft, top markup.Object, net *network.Network) error {
	top = unwrap(top)
	graph := topologyOf(net)
	find := graph.find
	for item := range top["path-request"].Items() {
		from, _ := find(item.Get("source").Text())
		to, _ := find(item.Get("destination").Text())
		bandwidth := cmp.Or(item.Get("path-constraints", "te-bandwidth", "path_bandwidth").Text(), "0")
		demand := d.PlainDemand(item.Get("request-id").Text(), from, to, bandwidth, "bit/s", item.Line)
		demand.BothWays = item.Get("bidirectional").IsTrue()
		graph.route(d, &demand, hopsOf(item))
		if err := d.Demand(demand); err != nil {
			return d.At(item.Line, err)
		}
	}
	var sets []disjointSet
	for item := range top["synchronization"].Items() {
		svec := item.Get("svec")
		set := disjointSet{kinds: disjointness(svec.Get("disjointness").Text()), relaxable: svec.Get("relaxable").IsTrue(), line: item.Line}
		for id := range svec.Get("request-id-number").Items() {
			set.requests = append(set.requests, id.Text())
		}
		sets = append(sets, set)
	}
	return group(d, sets)
}

// A hop is an element that a route must pass or avoid.
type hop struct {
	index          int
	name           string
	exclude, loose bool
}

func hopsOf(request markup.Value) []hop {
	var hops []hop
	for item := range request.Get("explicit-route-objects", "route-object-include-exclude").Items() {
		index, _ := strconv.Atoi(item.Get("index").Text())
		hops = append(hops, hop{
			index: index, name: item.Get("num-unnum-hop", "node-id").Text(),
			exclude: strings.Contains(item.Get("explicit-route-usage").Text(), "exclude"),
			loose:   strings.EqualFold(item.Get("num-unnum-hop", "hop-type").Text(), "loose"),
		})
	}
	slices.SortStableFunc(hops, func(a, b hop) int { return cmp.Compare(a.index, b.index) })
	return hops
}

func (h hop) apply(d *draft.Draft, demand *network.Demand, find finder) {
	switch node, ok := find(h.name); {
	case !ok && h.loose && !h.exclude:
		d.Warn(intake.UnusedInput, demand.Origin.File, demand.Origin.Line, "request %q: the loose hop %q is not a ROADM, and is ignored", demand.ID, h.name)
	case !ok:
		demand.Fault = fmt.Errorf("the hop %q is not a ROADM; name only ROADMs in a route", h.name)
	case h.exclude:
		demand.AvoidNodes = append(demand.AvoidNodes, node)
	case node != demand.From && node != demand.To:
		demand.Via = append(demand.Via, node)
	}
}

// A disjointSet lists requests that must keep apart.
type disjointSet struct {
	kinds     network.Disjointness
	relaxable bool
	requests  []string
	line      int
}

// group puts each set's demands in one group. A demand has only one, so sets that overlap are joined.
func group(d *draft.Draft, sets []disjointSet) error {
	position := map[string]int{}
	for i := range d.Demands {
		position[d.Demands[i].ID] = i
	}
	joined, firstSet := unionfind.New(len(sets)), map[string]int{}
	for i, set := range sets {
		for _, id := range set.requests {
			if _, ok := position[id]; !ok {
				return d.Errorf(set.line, "no request has the id %q, which must be disjoint from another; add it, or remove it here", id)
			}
			if first, ok := firstSet[id]; !ok {
				firstSet[id] = i
			} else if joined.Union(int32(first), int32(i)) && !sameRequests(sets[first], set) {
				d.Warnf(intake.AssumedMeaning, set.line, "request %q is in several disjoint sets, which are joined: all their requests keep apart, which is more than GNPy asks", id)
			}
		}
	}
	for i, set := range sets {
		whole := &sets[joined.Find(int32(i))]
		whole.kinds, whole.relaxable = whole.kinds|set.kinds, whole.relaxable && set.relaxable
	}
	for id, first := range firstSet {
		root := int(joined.Find(int32(first)))
		demand, whole := &d.Demands[position[id]], sets[root]
		demand.Group, demand.Fallback, demand.Disjoint = "sync-"+strconv.Itoa(root+1), whole.relaxable, cmp.Or(whole.kinds, network.LinkDisjoint)
	}
	return nil
}

func sameRequests(a, b disjointSet) bool {
	return len(a.requests) == len(b.requests) && slices.Equal(slices.Sorted(slices.Values(a.requests)), slices.Sorted(slices.Values(b.requests)))
}

func disjointness(kinds string) network.Disjointness {
	var all network.Disjointness
	if strings.Contains(kinds, "node") {
		all |= network.NodeDisjoint
	}
	if strings.Contains(kinds, "srlg") {
		all |= network.SRLGDisjoint
	}
	return all
}
