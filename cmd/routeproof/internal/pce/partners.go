package pce

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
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
	plane   *routing.Plane
	measure network.Measure
	asked   network.Demand
	result  plan.Result
	next    int
}

// A heldPath is a path with the fingerprint of the network whose links it names.
type heldPath struct {
	*routing.Path
	network string
}

// partner returns a path that is disjoint from all that the session has between
// the same ends, and that leaves room for the rest of Config.Paths.
func (c *session) partner(ctx context.Context, p *problem) (verdict, *routing.Failure) {
	measure, _ := p.Measure()
	q := p.Queries[0]
	if wishful := q.Wishful(); wishful != q {
		half, cancel := routing.Half(ctx)
		defer cancel()
		if v, failure := c.nextOfFamily(half, wishful, measure); failure == nil {
			return v, nil
		}
	}
	return c.nextOfFamily(ctx, q, measure)
}

func (c *session) nextOfFamily(ctx context.Context, q *routing.Query, measure network.Measure) (verdict, *routing.Failure) {
	d := q.Demand
	ends := [2]string{d.From, d.To}
	var f family
	if known := c.partners[ends]; known != nil {
		f = *known
	}
	// Only the first path of a result visits the stops.
	if f.plane != q.Plane || f.measure != measure || f.next == len(f.result.Paths) || len(d.Via) > 0 || !reflect.DeepEqual(f.asked, d) {
		result, failure := c.solver.Route(ctx, q.Plane, measure, f.rest(q.Plane, d, &c.config))
		if failure != nil {
			if len(f.given) > 0 {
				failure.Cause = fmt.Sprintf("path %d between these ends must avoid those before it: %s", len(f.given)+1, failure.Cause)
			}
			return verdict{}, failure
		}
		f.plane, f.measure, f.asked, f.result, f.next = q.Plane, measure, d, *result, 0
	}
	// The slowest goes first. FRR asks for the path that it prefers last, and a
	// later request with a tighter bound needs the fast links to be free.
	index := len(f.result.Paths) - 1 - f.next
	if len(d.Via) > 0 {
		index = 0
	}
	path, failure := c.solver.Judge(q, measure, &f.result, index)
	if failure != nil {
		return verdict{}, failure
	}
	v := found(q, path)
	v.sent = func() {
		f.given, f.next = append(f.given, heldPath{path, q.Plane.Network().Hash()}), f.next+1
		if f.next == len(f.result.Paths) { // A spent set would keep an old network in memory.
			f = family{given: f.given}
		}
		c.partners[ends] = &f
	}
	return v, nil
}

// rest returns the demand for the paths that the family still lacks, or for one more.
func (f *family) rest(on *routing.Plane, d network.Demand, config *Config) network.Demand {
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
func (h heldPath) links(on *routing.Plane) (links []network.Link) {
	if h.network == on.Network().Hash() {
		return on.Hops(h.Path)
	}
	between := on.Between()
	for i := range h.Links {
		links = append(links, between(h.Nodes[i], h.Nodes[i+1])...)
	}
	return links
}
