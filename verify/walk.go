package verify

import (
	"cmp"
	"fmt"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A route is a path that has been walked on the network.
type route struct {
	index             int // in the result's paths
	nodes             []int32
	steps             []step
	cost, delay, hops int64 // in cost units, microseconds and links
	delayUnknown      bool
	// choseStart and choseEnd say that an end is one of several, which no other path may then have.
	choseStart, choseEnd bool
}

func (p *route) measure(m network.Measure) int64 {
	switch m {
	case network.MinDelay:
		return p.delay
	case network.MinHops:
		return p.hops
	default:
		return p.cost
	}
}

func (p *route) endsAt(node int32) bool { return node == p.nodes[0] || node == p.nodes[len(p.nodes)-1] }

// mayShare reports whether a node is an end that the route has no choice of.
func (p *route) mayShare(node int32) bool {
	return (node == p.nodes[0] && !p.choseStart) || (node == p.nodes[len(p.nodes)-1] && !p.choseEnd)
}

// walkAll walks the paths of a result and checks the cost and delay that each
// states. It returns those that are loop-free chains between the result's ends,
// and whether all are. They are valid until its next call.
func (c *Checker) walkAll(r *plan.Result) (routes []route, ok bool) {
	for len(c.routes) < len(r.Paths) {
		c.routes = append(c.routes, route{})
	}
	whole := 0
	for i := range r.Paths {
		p := &c.routes[whole]
		if problem, links := c.walk(r, i, p); problem != "" {
			c.fault(r, Broken, "path %d %s", i+1, cmp.Or(c.unreadable[&r.Paths[i]], problem)).Links = links
			continue
		}
		whole++
		stated := &r.Paths[i]
		if cost := c.value(network.MinCost, p.cost); !sameNumber(stated.Cost, cost) {
			c.fault(r, Figure, "the cost of path %d is given as %s, but is %s", i+1, decimal.Format(stated.Cost), decimal.Format(cost))
		}
		unknown := stated.DelayUnknown && p.delayUnknown
		if delay := duration(p.delay); stated.Delay != delay && !unknown {
			c.fault(r, Figure, "the delay of path %d is given as %s ms, but is %s ms", i+1, units.Millis(stated.Delay), units.Millis(delay))
		}
		c.checkLengths(r, p)
	}
	if whole == len(r.Paths) {
		c.checkAvailabilities(r, c.routes[:whole])
	}
	return c.routes[:whole], whole == len(r.Paths)
}

// walk fills p from a path of r, or says what is wrong with the path and at which link.
func (v *view) walk(r *plan.Result, index int, p *route) (problem string, links []string) {
	path := &r.Paths[index]
	problem = checkEnds(r, path)
	if problem != "" {
		return problem, nil
	}
	start, known := v.net.NodeIndex(path.Nodes[0])
	if !known {
		return fmt.Sprintf("starts at %q, which is not in the network", path.Nodes[0]), nil
	}
	at, stamp := int32(start), v.nextStamp()
	*p = route{index: index, nodes: append(p.nodes[:0], at), steps: p.steps[:0], hops: int64(len(path.Links))}
	p.choseStart, p.choseEnd = len(r.Demand.FromAny) > 1, len(r.Demand.ToAny) > 1
	v.nodes[at].mark = stamp
	for i, id := range path.Links {
		number, known := v.net.LinkIndex(id)
		if !known {
			return fmt.Sprintf("uses link %q, which is not in the network", id), []string{id}
		}
		l, direction := v.link(number), 0
		if l.ends[0] != at {
			direction = 1
		}
		next := l.ends[1-direction]
		switch {
		case l.ends[direction] != at || v.net.NodeID(int(next)) != path.Nodes[i+1]:
			return fmt.Sprintf("goes from %q to %q over link %q, which joins %q and %q",
				path.Nodes[i], path.Nodes[i+1], id, v.net.NodeID(int(l.ends[0])), v.net.NodeID(int(l.ends[1]))), []string{id}
		case direction == 1 && l.directed:
			return fmt.Sprintf("runs against the one-way link %q", id), []string{id}
		case v.nodes[next].mark == stamp:
			return fmt.Sprintf("visits %q twice", path.Nodes[i+1]), nil
		}
		at, v.nodes[next].mark = next, stamp
		p.nodes, p.steps = append(p.nodes, next), append(p.steps, step(2*number+direction))
		p.cost, p.delay, p.delayUnknown = p.cost+l.cost[direction], p.delay+l.delay[direction], p.delayUnknown || l.delayUnknown
	}
	p.delay += v.innerDelay(p.steps)
	return "", nil
}

func checkEnds(r *plan.Result, path *plan.Path) (problem string) {
	switch {
	case len(path.Nodes) != len(path.Links)+1:
		return fmt.Sprintf("has %s and %s, which make no chain", words.Count(len(path.Nodes), "node"), words.Count(len(path.Links), "link"))
	case !isSource(r, path.Nodes[0]):
		from, _ := r.EndNames()
		return fmt.Sprintf("starts at %q, not at %q", path.Nodes[0], from)
	case !isTarget(r, path.Nodes[len(path.Links)]):
		_, to := r.EndNames()
		return fmt.Sprintf("ends at %q, not at %q", path.Nodes[len(path.Links)], to)
	}
	return ""
}
