package pce

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// partners remembers, by their ends, the paths that a session has been given
// under Config.Disjoint. A request does not say which of a router's paths it is
// for, so all of them count as in use for as long as the session lasts.
type partners map[[2]string]*family

// A family is the paths between two nodes.
type family struct {
	given []heldPath

	// The last set that was solved, and how much of it is given.
	plane  *plane
	asked  network.Demand
	result plan.Result
	next   int
}

// A heldPath is a path with the fingerprint of the network whose links it names.
type heldPath struct {
	plan.Path
	network string
}

// partner returns a path that is disjoint from all that the session has between
// the same ends, and that leaves room for the rest of Config.Paths.
func (c *session) partner(ctx context.Context, q *query, d network.Demand) verdict {
	ends := [2]string{d.From, d.To}
	var f family
	if known := c.partners[ends]; known != nil {
		f = *known
	}
	// Only the first path of a result visits the stops.
	if f.plane != q.plane || f.next == len(f.result.Paths) || len(d.Via) > 0 || !reflect.DeepEqual(f.asked, d) {
		results, failure := c.route(ctx, q.plane, []network.Demand{f.rest(q.plane, d, &c.config)})
		if failure != nil {
			if len(f.given) > 0 {
				failure.cause = fmt.Sprintf("path %d between these ends must avoid those before it: %s", len(f.given)+1, failure.cause)
			}
			return *failure
		}
		f.plane, f.asked, f.result, f.next = q.plane, d, results[0], 0
	}
	// The slowest goes first. FRR asks for the path that it prefers last, and a
	// later request with a tighter bound needs the fast links to be free.
	index := len(f.result.Paths) - 1 - f.next
	if len(d.Via) > 0 {
		index = 0
	}
	v := q.judge(&f.result, index, len(f.result.Paths) == 1)
	if v.outcome == answered {
		v.sent = func() {
			f.given, f.next = append(f.given, heldPath{v.path, q.plane.Network().Hash()}), f.next+1
			if f.next == len(f.result.Paths) { // A spent set would keep an old network in memory.
				f = family{given: f.given}
			}
			c.partners[ends] = &f
		}
	}
	return v
}

// rest returns the demand for the paths that the family still lacks, or for one more.
func (f *family) rest(on *plane, d network.Demand, config *Config) network.Demand {
	d.Paths, d.Disjoint = max(1, config.Paths-len(f.given)), config.Disjoint
	d.AvoidLinks, d.AvoidNodes, d.AvoidSRLGs = slices.Clone(d.AvoidLinks), slices.Clone(d.AvoidNodes), slices.Clone(d.AvoidSRLGs)
	for _, held := range f.given {
		var risks []string
		for _, link := range held.links(on) {
			d.AvoidLinks, risks = append(d.AvoidLinks, link.ID), append(risks, link.SRLGs...)
		}
		for _, name := range held.Nodes[1 : len(held.Nodes)-1] {
			at, known := on.Network().NodeIndex(name)
			if !known {
				continue
			}
			if risks = append(risks, on.Network().Node(at).SRLGs...); d.Disjoint&network.NodeDisjoint != 0 {
				d.AvoidNodes = append(d.AvoidNodes, name)
			}
		}
		if d.Disjoint&network.SRLGDisjoint != 0 {
			d.AvoidSRLGs = append(d.AvoidSRLGs, risks...)
		}
	}
	return d
}

// links returns the links of a plane that the path may be on. Ids can shift
// when a file changes, so in another network that is every link between its nodes.
func (h heldPath) links(on *plane) (links []network.Link) {
	if h.network == on.Network().Hash() {
		return on.hops(h.Path)
	}
	between := linksByEnds(on.Network())
	for i := range h.Links {
		links = append(links, between[endsOf(h.Nodes[i], h.Nodes[i+1])]...)
	}
	return links
}
