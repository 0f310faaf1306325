package verify

import (
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// sources returns the nodes at which a path of r may start.
func sources(r *plan.Result) []string {
	if len(r.Demand.FromAny) > 0 {
		return r.Demand.FromAny
	}
	return []string{r.From}
}

// targets returns the nodes at which a path of r may end.
func targets(r *plan.Result) []string {
	if len(r.Demand.ToAny) > 0 {
		return r.Demand.ToAny
	}
	return []string{r.To}
}

func isSource(r *plan.Result, id string) bool { return slices.Contains(sources(r), id) }
func isTarget(r *plan.Result, id string) bool { return slices.Contains(targets(r), id) }
func isEnd(r *plan.Result, id string) bool    { return isSource(r, id) || isTarget(r, id) }

// alwaysEndsAt reports whether a node is an end of every path of r, so that they may share it.
func alwaysEndsAt(r *plan.Result, id string) bool {
	return (isSource(r, id) && len(sources(r)) == 1) || (isTarget(r, id) && len(targets(r)) == 1)
}

// staysPut reports whether both ends of r are one node.
func staysPut(r *plan.Result) bool { return r.From == r.To && !r.Demand.HasEndLists() }

// mayPass reports whether a path of r may leave one node and enter another.
func (v *view) mayPass(r *plan.Result, tail, head int32) bool {
	from, to := v.net.Node(int(tail)), v.net.Node(int(head))
	if r.Demand.HasEndLists() && (isTarget(r, from.ID) || isSource(r, to.ID)) {
		return false
	}
	return (from.Transit.Or(true) || isSource(r, from.ID)) && (to.Transit.Or(true) || isTarget(r, to.ID))
}

// checkInnerNodes checks that a route passes through no listed end, and through no node that is not for transit.
func (c *Checker) checkInnerNodes(r *plan.Result, p *route) {
	if c.net.AllTransit() && !r.Demand.HasEndLists() {
		return
	}
	for i := 1; i < len(p.steps); i++ {
		node := c.net.Node(int(p.nodes[i]))
		var why string
		switch {
		case slices.Contains(r.Demand.FromAny, node.ID):
			why = "which is in from_any"
		case slices.Contains(r.Demand.ToAny, node.ID):
			why = "which is in to_any"
		case !node.Transit.Or(true):
			why = "whose transit is false"
		default:
			continue
		}
		c.fault(r, Excluded, "path %d passes through %q, %s", p.index+1, node.ID, why).Nodes = []string{node.ID}
	}
}

// nodeDelay returns what a node adds to a path through it, in microseconds.
func (v *view) nodeDelay(node int32) int64 {
	if !v.net.HasNodeDelays() {
		return 0
	}
	return v.net.Node(int(node)).Delay.Or(0).Microseconds()
}

// innerDelay returns the delay of the nodes between some steps.
func (v *view) innerDelay(steps []step) (sum int64) {
	for i := 1; i < len(steps) && v.net.HasNodeDelays(); i++ {
		sum += v.nodeDelay(v.head(steps[i-1]))
	}
	return sum
}

// numbers returns those of the nodes that the network has.
func (v *view) numbers(ids []string) (nodes []int32) {
	for _, id := range ids {
		if node, known := v.net.NodeIndex(id); known {
			nodes = append(nodes, int32(node))
		}
	}
	return nodes
}
