package verify

import (
	"cmp"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A skeleton is a backbone read onto the network.
type skeleton struct {
	next [][]int32 // by node: the far end of each of its links
	paid []bool    // by node

	linkCost, nodeCost, delay int64
	delayUnknown              bool
}

func (c *Checker) backbonePlan(p *plan.Plan) {
	if len(p.Results) != 1 {
		c.fault(nil, Broken, "a backbone plan has one result, and this has %d", len(p.Results))
		return
	}
	r, shape := &p.Results[0], cmp.Or(p.Options.Shape, plan.ShapeTree)
	switch {
	case shape != plan.ShapeTree && shape != plan.ShapeDualHomed && shape != plan.ShapeRing:
		c.fault(nil, Broken, "%q is not a shape", shape)
	case r.Status.Answered():
		if s, ok := c.readSkeleton(r); ok {
			c.checkShape(r, s, shape)
			c.checkBackboneDelay(r, s, &p.Options)
			c.checkBackboneCost(r, s)
		}
		c.checkLowerBound(r)
	case r.Status != plan.Infeasible && r.Status != plan.Unknown:
		c.fault(r, Status, "%q is not a status of a backbone", r.Status)
	case len(r.Links)+len(r.Inner) > 0:
		c.fault(r, Status, "it is marked %s, but has links or inner nodes", r.Status)
	case r.Status == plan.Infeasible:
		c.checkBackboneReason(r, &p.Options, shape)
	}
}

func (c *Checker) readSkeleton(r *plan.Result) (s *skeleton, ok bool) {
	before := len(c.faults)
	s = &skeleton{next: make([][]int32, len(c.nodes)), paid: make([]bool, len(c.nodes))}
	bought := make([]bool, len(c.links))
	for _, id := range r.Links {
		i, known := c.net.LinkIndex(id)
		if !known {
			c.fault(r, Broken, "link %q is not in the network", id).Links = []string{id}
			continue
		}
		switch l := c.link(i); {
		case bought[i]:
			c.fault(r, Broken, "link %q is listed twice", id).Links = []string{id}
		case l.directed || l.ends[0] == l.ends[1]:
			c.fault(r, Broken, "link %q does not join two nodes both ways", id).Links = []string{id}
		default:
			bought[i], s.delayUnknown = true, s.delayUnknown || l.delayUnknown
			s.next[l.ends[0]], s.next[l.ends[1]] = append(s.next[l.ends[0]], l.ends[1]), append(s.next[l.ends[1]], l.ends[0])
			s.linkCost, s.delay = s.linkCost+max(l.cost[0], l.cost[1]), s.delay+max(l.delay[0], l.delay[1])
		}
	}
	for _, id := range r.Inner {
		switch v, known := c.net.NodeIndex(id); {
		case !known:
			c.fault(r, Broken, "inner node %q is not in the network", id).Nodes = []string{id}
		case s.paid[v]:
			c.fault(r, Broken, "inner node %q is listed twice", id).Nodes = []string{id}
		default:
			s.paid[v] = true
			s.nodeCost += decimal.Units(c.net.Node(v).Cost, c.net.CostDecimals())
		}
	}
	return s, len(c.faults) == before
}

// nodeFault records a fault whose message starts with the name of a node.
func (c *Checker) nodeFault(r *plan.Result, v int, format string, args ...any) {
	id := c.net.NodeID(v)
	c.fault(r, Broken, "%q "+format, append([]any{id}, args...)...).Nodes = []string{id}
}

func (c *Checker) checkShape(r *plan.Result, s *skeleton, shape string) {
	if shape == plan.ShapeTree {
		c.checkJoined(r, s, slices.Repeat([]bool{true}, len(s.paid)), 0)
		for v, paid := range s.paid {
			if links := len(s.next[v]); paid && links < 2 {
				c.nodeFault(r, v, "is listed as an inner node, but has %s", words.Count(links, "link"))
			} else if !paid && links >= 2 {
				c.nodeFault(r, v, "has %d links, but is not paid for as an inner node", links)
			}
		}
		return
	}
	homes, cycles, least := 2, 0, 1
	if shape == plan.ShapeRing {
		homes, cycles, least = 1, 1, 3
	}
	if len(r.Inner) < least {
		c.fault(r, Broken, "the core has %s, but needs %d or more", words.Count(len(r.Inner), "node"), least)
		return
	}
	c.checkJoined(r, s, s.paid, cycles)
	for v, paid := range s.paid {
		hubs := slices.DeleteFunc(slices.Clone(s.next[v]), func(u int32) bool { return !s.paid[u] })
		slices.Sort(hubs)
		switch reached := len(slices.Compact(hubs)); {
		case paid && shape == plan.ShapeRing && reached != 2:
			c.nodeFault(r, v, "has %s on the ring, not 2", words.Count(reached, "neighbour"))
		case !paid && (reached != homes || len(s.next[v]) != homes):
			c.nodeFault(r, v, "has %s and reaches %s; it needs exactly %d of each", words.Count(len(s.next[v]), "link"), words.Count(reached, "core node"), homes)
		}
	}
}

// checkJoined checks that the links among the members connect them with so many cycles.
func (c *Checker) checkJoined(r *plan.Result, s *skeleton, members []bool, cycles int) {
	groups, size, ends := newPartition(len(members)), 0, 0
	for v, member := range members {
		if !member {
			continue
		}
		size++
		for _, u := range s.next[v] {
			if members[u] {
				groups.join(int32(v), u)
				ends++
			}
		}
	}
	first := int32(slices.Index(members, true))
	for v, member := range members {
		if member && groups.find(int32(v)) != groups.find(first) {
			c.nodeFault(r, v, "is not joined to %q", c.net.NodeID(int(first)))
			return
		}
	}
	if want := size - 1 + cycles; ends/2 != want {
		c.fault(r, Broken, "%s join %s, where the shape has %d", words.Count(ends/2, "link"), words.Count(size, "node"), want)
	}
}

func (c *Checker) checkBackboneDelay(r *plan.Result, s *skeleton, options *plan.Options) {
	budget, bounded := options.MaxTotalDelay.Get()
	switch {
	case bounded && s.delayUnknown:
		c.fault(r, Bound, "a link has no delay, so max_total_delay cannot be checked")
	case bounded && s.delay > budget.Microseconds():
		c.exceeded(r, "max_total_delay", "the links' delays add up to", millis(s.delay), millis(budget.Microseconds()), " ms")
	case r.Status == plan.Relaxed:
		c.fault(r, Status, "it is marked relaxed, but breaks no constraint")
	}
	if stated, ok := r.TotalDelay.Get(); ok && stated != duration(s.delay) {
		c.fault(r, Figure, "the total delay is given as %s ms, but the links add up to %s ms",
			decimal.Format(millis(stated.Microseconds())), decimal.Format(millis(s.delay)))
	}
}

func (c *Checker) checkBackboneCost(r *plan.Result, s *skeleton) {
	check := func(name string, stated network.Optional[float64], units int64) {
		if value := c.value(network.MinCost, units); !sameNumber(stated.Or(value), value) {
			c.fault(r, Figure, "the %s is given as %s, but comes to %s", name, decimal.Format(stated.Or(0)), decimal.Format(value))
		}
	}
	check("cost", network.Some(r.Cost), s.linkCost+s.nodeCost)
	check("link cost", r.LinkCost, s.linkCost)
	check("node cost", r.NodeCost, s.nodeCost)
}

// checkBackboneReason checks the parts of a split network, and a budget that no
// tree fits. That there is no ring it takes on trust.
func (c *Checker) checkBackboneReason(r *plan.Result, options *plan.Options, shape string) {
	if r.Reason == nil {
		c.fault(r, Status, "it is marked infeasible without a reason")
		return
	}
	groups, parts, fastest := c.fastestForest()
	budget, bounded := options.MaxTotalDelay.Get()
	switch code := r.Reason.Code; {
	case code == plan.ReasonUnreachable:
		c.checkComponents(r, groups, parts)
	case code != plan.ReasonDelay && code != plan.ReasonLimits:
		c.fault(r, Status, "%q is not a reason for an infeasible backbone", code)
	case code == plan.ReasonDelay && !bounded:
		c.fault(r, Reason, "the reason is delay, but the plan has no max_total_delay")
	case shape == plan.ShapeRing || parts > 1:
	case !bounded || fastest <= budget.Microseconds():
		c.fault(r, Reason, "it is marked infeasible, but the fastest spanning tree is an answer")
	case r.Reason.LeastMaxTotalDelay.Or(duration(fastest)) != duration(fastest):
		c.fault(r, Reason, "the least max_total_delay that works is %s ms, not the one given", decimal.Format(millis(fastest)))
	}
}

// fastestForest returns the network's parts, how many there are, and the least delay that spans them.
func (c *Checker) fastestForest() (groups partition, parts int, delay int64) {
	var links []*linkView
	for i := range c.links {
		if l := c.link(i); !l.directed {
			links = append(links, l)
		}
	}
	slower := func(l *linkView) int64 { return max(l.delay[0], l.delay[1]) }
	slices.SortFunc(links, func(a, b *linkView) int { return cmp.Compare(slower(a), slower(b)) })
	groups, parts = newPartition(len(c.nodes)), len(c.nodes)
	for _, l := range links {
		if groups.join(l.ends[0], l.ends[1]) {
			parts, delay = parts-1, delay+slower(l)
		}
	}
	return groups, parts, delay
}

func (c *Checker) checkComponents(r *plan.Result, groups partition, parts int) {
	if parts == 1 {
		c.fault(r, Reason, "the network is said to be in parts, but it is connected")
		return
	}
	listed, right := map[int]bool{}, len(r.Reason.Components) == parts
	for _, component := range r.Reason.Components {
		right = right && len(component) > 0
		for _, id := range component {
			first, _ := c.net.NodeIndex(component[0])
			v, known := c.net.NodeIndex(id)
			right = right && known && !listed[v] && groups.find(int32(v)) == groups.find(int32(first))
			listed[v] = true
		}
	}
	if !right || len(listed) != len(c.nodes) {
		c.fault(r, Reason, "the components that it lists are not the network's %d parts", parts)
	}
}

// A partition groups nodes. Each points towards the one that names its group.
type partition []int32

func newPartition(nodes int) partition {
	p := make(partition, nodes)
	for v := range p {
		p[v] = int32(v)
	}
	return p
}

func (p partition) find(v int32) int32 {
	for p[v] != v {
		p[v] = p[p[v]]
		v = p[v]
	}
	return v
}

// join reports whether the two were in different groups.
func (p partition) join(u, v int32) bool {
	u, v = p.find(u), p.find(v)
	p[u] = v
	return u != v
}
