package routing

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A Path is a way through one topology, and the route that names it to a router.
type Path struct {
	plan.Path
	Route pcep.Route
	// Arcs are the directions of links on which it takes its bandwidth.
	Arcs []int32
	// Status is the solver's, if one found it.
	Status plan.Status

	steps []step
}

// path returns the path, as yet without a route, that takes these steps from the query's start.
func (q *Query) path(steps []step) *Path {
	hops := len(steps)
	names := make([]string, 2*hops+1)
	p := &Path{Path: plan.Path{Nodes: names[: hops+1 : hops+1], Links: names[hops+1:]}, Arcs: make([]int32, 0, hops), steps: steps}
	p.Nodes[0] = q.Demand.From
	var cost int64
	places := q.Plane.Network().CostDecimals()
	for i, s := range steps {
		l := q.Plane.link(s)
		p.Nodes[i+1], p.Links[i] = l.To, l.ID
		cost, p.Delay = cost+decimal.Units(l.Cost, places), p.Delay+l.Delay
		if p.Arcs = append(p.Arcs, q.Plane.carriers[s]...); q.Demand.BothWays {
			p.Arcs = append(p.Arcs, q.Plane.carriers[s^1]...)
		}
	}
	p.Cost, p.Delay = decimal.Value(cost, places), p.Delay+q.Plane.innerDelay(p)
	return p
}

// innerDelay returns the delay of the nodes that a path passes through.
func (p *Plane) innerDelay(path *Path) (sum time.Duration) {
	net := p.Network()
	for i := 1; net.HasNodeDelays() && i < len(path.Links); i++ {
		at, _ := net.NodeIndex(path.Nodes[i])
		sum += net.Node(at).Delay.Or(0)
	}
	return sum
}

// Name returns the path along links, with a route that holds every packet to it.
func (q *Query) Name(links []string) (*Path, error) {
	at, err := q.start()
	if err != nil {
		return nil, err
	}
	net, steps := q.Plane.Network(), make([]step, len(links))
	for i, id := range links {
		link, known := net.LinkIndex(id)
		if !known {
			return nil, fmt.Errorf("the network has no link %q that a route can name", id)
		}
		from, to := net.Ends(link)
		switch steps[i] = step(2 * link); at {
		case from:
			at = to
		case to:
			steps[i], at = steps[i]+1, from
		default:
			return nil, fmt.Errorf("link %q does not lead on from %q", id, net.NodeID(at))
		}
		if len(q.Plane.carriers[steps[i]]) == 0 {
			return nil, fmt.Errorf("link %q does not run to %q", id, net.NodeID(at))
		}
	}
	p := q.path(steps)
	return p, q.encode(p)
}

func (q *Query) start() (node int, err error) {
	if q.Plane == nil {
		return 0, errors.New(q.topology.Offers(q.Setup).Cause)
	}
	node, known := q.Plane.Network().NodeIndex(q.Demand.From)
	if !known {
		return 0, errors.New("its first node is not in the network")
	}
	return node, nil
}

// encode gives a path its route. A router without a limit gets adjacency labels, which no change of metric can move.
func (q *Query) encode(p *Path) error {
	p.Route = make(pcep.Route, len(p.steps))
	for i, s := range p.steps {
		if l := q.Plane.link(s); q.Setup == pcep.SegmentRouting {
			p.Route[i].Label = l.Label
		} else {
			p.Route[i].Node = q.topology.addresses[l.To]
		}
	}
	countsLabels := q.maxLabels.IsSet() || slices.ContainsFunc(q.goals, func(g Goal) bool { return g.measure == minLabels })
	if !q.Plane.segmented || !countsLabels && !slices.Contains(p.Route, pcep.Hop{}) {
		return nil
	}
	arcs := make([]int32, len(p.steps))
	for i, s := range p.steps {
		arcs[i] = q.Plane.carriers[s][0]
	}
	p.Segments, p.Route = q.topology.segments.Encode(arcs), nil
	for _, s := range p.Segments {
		p.Route = append(p.Route, pcep.Hop{Label: s.Label})
	}
	if len(p.Route) == 0 || slices.Contains(p.Route, pcep.Hop{}) {
		return errors.New("no labels hold every packet to the path")
	}
	return nil
}

// Trace returns the one path on which a route takes every packet, or says why there is none.
func (q *Query) Trace(route pcep.Route) (*Path, error) {
	start, err := q.start()
	if err != nil {
		return nil, err
	}
	if len(route) == 0 {
		return nil, errors.New("it has no path")
	}
	g, at := q.topology.g, int32(start)
	var arcs []int32
	for _, hop := range route {
		if arcs, err = q.follow(arcs, at, hop); err != nil {
			return nil, err
		}
		if len(arcs) > g.Nodes {
			return nil, errors.New("its route has a loop")
		}
		if len(arcs) > 0 {
			at = g.Head[arcs[len(arcs)-1]]
		}
	}
	if len(arcs) == 0 {
		return nil, errors.New("its route leads nowhere")
	}
	steps := make([]step, len(arcs))
	for i, a := range arcs {
		if slices.ContainsFunc(arcs[:i+1], func(earlier int32) bool { return g.Tail[earlier] == g.Head[a] }) {
			return nil, fmt.Errorf("its route visits %q twice", g.Net.NodeID(int(g.Head[a])))
		}
		if steps[i] = q.Plane.stepOf[a]; steps[i] == graph.None {
			return nil, fmt.Errorf("no route can name link %q", g.Net.LinkID(int(g.Link[a])))
		}
	}
	p := q.path(steps)
	p.Route = route
	return p, nil
}

// follow appends the arcs of one hop from a node.
func (q *Query) follow(arcs []int32, at int32, hop pcep.Hop) ([]int32, error) {
	t, g := q.topology, q.topology.g
	here := g.Net.NodeID(int(at))
	byLabel := q.Setup == pcep.SegmentRouting
	if byLabel && hop.Label == 0 || !byLabel && !hop.Node.IsValid() {
		return nil, errors.New("its route has a hop that is neither a label nor a strict address")
	}
	if node, isSID := t.sids[hop.Label]; isSID {
		arcs, forced := t.segments.Stretch(arcs, at, node)
		if !forced {
			return nil, fmt.Errorf("the label %d has no single way from %q to %q", hop.Label, here, g.Net.NodeID(int(node)))
		}
		return arcs, nil
	}
	next := t.Node(hop.Node)
	for a := g.First[at]; a < g.First[at+1]; a++ {
		if byLabel && t.segments.Label(a) == hop.Label || !byLabel && g.Net.NodeID(int(g.Head[a])) == next {
			return append(arcs, a), nil
		}
	}
	switch {
	case byLabel:
		return nil, fmt.Errorf("no link leaves %q with the label %d", here, hop.Label)
	case next == here:
		return arcs, nil
	}
	return nil, fmt.Errorf("no link leads from %q to %s", here, hop.Node)
}

// Hops returns the links of a path of this plane, each in the direction of travel.
func (p *Plane) Hops(path *Path) []network.Link {
	links := make([]network.Link, len(path.steps))
	for i, s := range path.steps {
		links[i] = p.link(s)
	}
	return links
}

// Value returns a path's value in a measure.
func (q *Query) Value(p *Path, kind pcep.MetricType) float64 {
	switch kind {
	case pcep.MetricTE:
		return p.Cost
	case pcep.MetricHops:
		return float64(len(p.Links))
	case pcep.MetricDepth:
		return float64(len(p.Route))
	case pcep.MetricDelay:
		return float64(p.Delay.Microseconds())
	}
	igp, delivered := 0.0, 1.0
	for _, hop := range q.Plane.Hops(p) {
		metric, _ := hop.Metrics()
		igp, delivered = igp+metric, delivered*(1-hop.Loss/100)
	}
	if kind == pcep.MetricIGP {
		return igp
	}
	return 100 * (1 - delivered)
}

// Values returns the path's value in each measure that the query names, or only in those that ask for it.
func (q *Query) Values(p *Path, onlyAsked bool) (objects []pcep.Object) {
	var told []pcep.MetricType
	for _, m := range q.metrics {
		if (m.Computed || !onlyAsked) && !slices.Contains(told, m.Type) {
			told = append(told, m.Type)
			objects = append(objects, pcep.Metric{Type: m.Type, Value: float32(q.Value(p, m.Type))}.Object())
		}
	}
	return objects
}

// Metrics returns the metrics for a router that reports what it was last sent: the values that it
// asked for, and then its own again. FRR keeps the last of each type, and so does not lose a bound.
func (q *Query) Metrics(p *Path) (objects []pcep.Object) {
	if len(p.Route) > 0 {
		objects = q.Values(p, true)
	}
	for _, m := range q.metrics {
		if m.Computed && (m.Bound || len(p.Route) == 0) {
			objects = append(objects, m.Object())
		}
	}
	return objects
}

// Attributes returns all constraints again, as an update must have them (RFC 8231, 6.2).
func (q *Query) Attributes(p *Path) (objects []pcep.Object) {
	for _, class := range []pcep.Class{pcep.ClassObjective, pcep.ClassLSPA, pcep.ClassBandwidth, pcep.ClassMetric, pcep.ClassIRO, pcep.ClassXRO} {
		if class == pcep.ClassMetric {
			objects = append(objects, q.Metrics(p)...)
		}
		for _, o := range q.Objects {
			if m, _ := o.Metric(); o.Class == class && (class != pcep.ClassMetric || !m.Computed) {
				objects = append(objects, o)
			}
		}
	}
	return objects
}
