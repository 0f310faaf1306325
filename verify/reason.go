package verify

import (
	"slices"

	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// checkReason checks why r is infeasible. The rows are those of its group, or r alone.
func (c *Checker) checkReason(r *plan.Result, rows []*plan.Result) {
	for _, row := range rows {
		for _, id := range slices.Concat(sources(row), targets(row)) {
			if _, known := c.net.NodeIndex(id); !known {
				c.fault(r, Reason, "its end %q is not in the network", id)
				return
			}
		}
	}
	switch reason := r.Reason; reason.Code {
	case plan.ReasonUnreachable:
		if !c.anyStranded(rows) {
			from, to := r.EndNames()
			c.fault(r, Reason, "%q is said to be unreachable from %q, but a path joins them", to, from)
		}
	case plan.ReasonCut:
		c.checkCut(r, rows)
	case plan.ReasonDelay, plan.ReasonLimits:
		if len(reason.Links)+len(reason.Nodes)+len(reason.SRLGs) > 0 { // a cut in what the exclusions leave
			c.checkCut(r, rows)
		}
		least, stated := reason.LeastMaxDelay.Get()
		if bound, bounded := r.Demand.MaxDelay.Get(); stated && bounded && least == bound && len(rows) == 1 {
			c.fault(r, Reason, "the least max_delay that works is given as %s ms, which is the demand's own", units.Millis(least))
		}
	default:
		c.fault(r, Status, "%q is not a reason for infeasible", reason.Code)
	}
}

func (c *Checker) anyStranded(rows []*plan.Result) bool {
	return slices.ContainsFunc(rows, func(r *plan.Result) bool { return !c.joined(r, &plan.Elements{}) })
}

// checkCut checks a proof by counting: more paths must cross the named elements
// than there are elements, and no two may share one.
func (c *Checker) checkCut(r *plan.Result, rows []*plan.Result) {
	cut := &r.Reason.Elements
	if len(cut.Links)+len(cut.Nodes)+len(cut.SRLGs) == 0 {
		c.fault(r, Reason, "the reason is a cut, but it names nothing")
		return
	}
	crossing, room := 0, c.room(cut, rows)
	for _, row := range rows {
		if !c.joined(row, cut) {
			crossing += wanted(&row.Demand)
		} else if c.keptElements(row, cut) > 0 {
			crossing++
		}
		room -= max(c.keptElements(row, cut)-1, 0) // A kept primary takes all that it touches.
	}
	switch {
	case crossing > room:
	case crossing == 0:
		c.fault(r, Reason, "the cut does not block: a path avoids %s", describe(cut)).Elements = *cut
	case !c.anyStranded(rows):
		c.fault(r, Reason, "the cut does not block: %s can pass %s", words.Count(crossing, "path"), describe(cut)).Elements = *cut
	}
}

// room returns how many disjoint paths the elements can carry at most.
func (c *Checker) room(cut *plan.Elements, rows []*plan.Result) int {
	const unlimited = network.MaxPaths * network.MaxPaths
	mode, fallback := groupMode(rows)
	if fallback || (len(cut.Nodes) > 0 && mode&network.NodeDisjoint == 0) || (len(cut.SRLGs) > 0 && mode&network.SRLGDisjoint == 0) {
		return unlimited
	}
	room := len(cut.Links) + len(cut.Nodes) + len(cut.SRLGs)
	for _, id := range cut.Nodes { // All paths that end at a node may share it.
		ending := 0
		for _, r := range rows {
			if alwaysEndsAt(r, id) {
				ending += wanted(&r.Demand)
			}
		}
		room += max(ending-1, 0)
	}
	return room
}

// keptElements counts the elements of the cut on a row's kept primary.
func (c *Checker) keptElements(r *plan.Result, cut *plan.Elements) int {
	if len(r.Demand.Keep) == 0 {
		return 0
	}
	var kept plan.Elements
	for _, id := range r.Demand.Keep {
		number, known := c.net.LinkIndex(id)
		if !known {
			continue
		}
		kept.Links, kept.SRLGs = append(kept.Links, id), append(kept.SRLGs, c.net.Link(number).SRLGs...)
		for _, end := range c.link(number).ends {
			if node := c.net.Node(int(end)); !isEnd(r, node.ID) {
				kept.Nodes, kept.SRLGs = append(kept.Nodes, node.ID), append(kept.SRLGs, node.SRLGs...)
			}
		}
	}
	return len(slices.DeleteFunc(listElements(cut), func(e element) bool { return !slices.Contains(*e.list(&kept), e.name) }))
}

// joined reports whether a path that the demand allows avoids the elements. It
// searches from both ends in turn, so it costs about as much as the smaller side.
func (v *view) joined(r *plan.Result, cut *plan.Elements) bool {
	stamps := [2]uint64{v.nextStamp(), v.nextStamp()}
	for side, ids := range [2][]string{sources(r), targets(r)} {
		v.queue[side] = v.queue[side][:0]
		for _, id := range ids {
			if node, _ := v.net.NodeIndex(id); !slices.Contains(cut.Nodes, id) {
				v.queue[side], v.nodes[node].mark = append(v.queue[side], int32(node)), stamps[side]
			}
		}
		if len(v.queue[side]) == 0 {
			return false
		}
	}
	for turn := 0; !staysPut(r); turn++ {
		side := turn & 1
		if turn/2 == len(v.queue[side]) {
			return false
		}
		for _, out := range v.leaving(v.queue[side][turn/2]) {
			next := v.head(out)
			if v.nodes[next].mark == stamps[side] || !v.allows(r, out^step(side)) || v.inCut(r, out, cut) {
				continue
			}
			if v.nodes[next].mark == stamps[1-side] {
				return true
			}
			v.queue[side], v.nodes[next].mark = append(v.queue[side], next), stamps[side]
		}
	}
	return true
}

// inCut reports whether a step, or the node that it reaches, belongs to the cut.
func (v *view) inCut(r *plan.Result, s step, cut *plan.Elements) bool {
	node := v.net.NodeID(int(v.head(s)))
	if slices.Contains(cut.Links, v.net.LinkID(s.link())) || slices.Contains(cut.Nodes, node) {
		return true
	}
	if len(cut.SRLGs) == 0 {
		return false
	}
	named := func(risk int32) bool { return slices.Contains(cut.SRLGs, v.riskNames[risk]) }
	return slices.ContainsFunc(v.linkRisks(s.link()), named) ||
		(!isEnd(r, node) && slices.ContainsFunc(v.nodeRisks(v.head(s)), named))
}
