// Package answer turns what solvers find on the compiled graph into plan values.
package answer

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// For returns a result for the demand that has no status yet.
func For(d *network.Demand) plan.Result {
	return plan.Result{ID: d.ID, From: d.From, To: d.To, Demand: *d}
}

// Invalid returns the result for a demand that is bad.
func Invalid(d *network.Demand, err error) plan.Result {
	r := For(d)
	r.Status, r.Reason = plan.Invalid, &plan.Reason{Code: plan.ReasonInput, Message: err.Error()}
	return r
}

// Paths names the nodes and links of paths, in two allocations. An empty one has the node from.
func Paths(g *graph.Graph, from int32, arcs ...[]int32) []plan.Path {
	size := 0
	for _, path := range arcs {
		size += 2*len(path) + 1
	}
	paths, names := make([]plan.Path, len(arcs)), make([]string, size)
	for i, path := range arcs {
		hops := len(path)
		nodes, links := names[:hops+1:hops+1], names[hops+1:2*hops+1:2*hops+1]
		names = names[2*hops+1:]
		nodes[0] = g.Net.NodeID(int(from))
		if hops > 0 {
			nodes[0] = g.Net.NodeID(int(g.Tail[path[0]]))
		}
		cost, delay := int64(0), -g.EndDelay(path)
		for j, a := range path {
			nodes[j+1], links[j] = g.Net.NodeID(int(g.Head[a])), g.Net.LinkID(int(g.Link[a]))
			cost, delay = cost+g.Cost[a], delay+g.Delay[a]
		}
		paths[i] = plan.Path{Nodes: nodes, Links: links, Cost: g.CostValue(cost), Delay: graph.Duration(delay)}
		paths[i].Km = length(g, path)
		if !g.Net.HasDelays() && slices.ContainsFunc(path, func(a int32) bool { return g.Net.Link(int(g.Link[a])).DelayUnknown }) {
			paths[i].Delay, paths[i].DelayUnknown = 0, true
		}
	}
	return paths
}

// length returns a path's km to the millimetre, or 0 unless every link has a length.
func length(g *graph.Graph, path []int32) (km float64) {
	for _, a := range path {
		if g.Km == nil || g.Km[g.Link[a]] == 0 {
			return 0
		}
		km += g.Km[g.Link[a]]
	}
	return math.Round(km*1e6) / 1e6
}

// Measure turns a sum of a demand's measure from the graph's units into the plan's.
func Measure(g *graph.Graph, measure network.Measure, units int64) float64 {
	switch measure {
	case network.MinDelay:
		return float64(units) / 1000
	case network.MinHops:
		return float64(units)
	default:
		return g.CostValue(units)
	}
}
