package graph

import (
	"slices"

	"github.com/routeproof/routeproof/network"
)

// Ends are the nodes at which the paths of a demand may start and end. Each list is sorted.
type Ends struct{ Sources, Targets []int32 }

// Ends returns those of a resolved demand.
func (g *Graph) Ends(d *network.Demand) Ends {
	return Ends{indexes(d.Sources(), g.Net.NodeIndex), indexes(d.Targets(), g.Net.NodeIndex)}
}

// IsSource reports whether a path may start at a node.
func (e *Ends) IsSource(v int32) bool { return has(e.Sources, v) }

// IsTarget reports whether a path may end at a node.
func (e *Ends) IsTarget(v int32) bool { return has(e.Targets, v) }

// PlainEnds reports whether a resolved demand has one node at each end, and its paths' delays are plain sums of Delay.
func (g *Graph) PlainEnds(d *network.Demand) bool {
	return !d.HasEndLists() && (g.NodeDelay == nil || g.NodeDelay[g.Node(d.To)] == 0)
}

// ChainOf is Chain for a path from any source of a resolved demand.
func (g *Graph) ChainOf(d *network.Demand, ids []string) []int32 {
	if len(d.FromAny) == 0 || len(ids) == 0 {
		return g.Chain(g.Node(d.From), ids)
	}
	first, _ := g.Net.LinkIndex(ids[0])
	from, to := g.Net.Ends(first)
	backwards := !slices.Contains(d.FromAny, g.Net.NodeID(from))
	if len(ids) > 1 {
		second, _ := g.Net.LinkIndex(ids[1])
		a, b := g.Net.Ends(second)
		backwards = from == a || from == b
	}
	if backwards {
		from = to
	}
	return g.Chain(int32(from), ids)
}

// addNodes reads what nodes do to the paths through them.
func (g *Graph) addNodes() {
	if !g.Net.AllTransit() {
		g.endOnly = make([]bool, g.Nodes)
		for v, node := range g.Net.Nodes() {
			g.endOnly[v] = !node.Transit.Or(true)
		}
	}
	if !g.Net.HasNodeDelays() {
		return
	}
	g.NodeDelay = make([]int64, g.Nodes)
	for v, node := range g.Net.Nodes() {
		g.NodeDelay[v] = node.Delay.Or(0).Microseconds()
	}
	for a, head := range g.Head {
		g.Delay[a] += g.NodeDelay[head]
	}
}

// EndDelay returns what the sum of Delay over a path has too much: the delay of its last node.
func (g *Graph) EndDelay(path []int32) int64 {
	if g.NodeDelay == nil || len(path) == 0 {
		return 0
	}
	return g.NodeDelay[g.Head[path[len(path)-1]]]
}

// PathDelay returns the delay of a path's links and inner nodes.
func (g *Graph) PathDelay(path []int32) int64 { return Sum(g.Delay, path) - g.EndDelay(path) }

// Toward returns a graph in which the sum of Delay is the delay of each path
// of a resolved demand. It takes time in proportion to the arcs, unless g is such a graph already.
func (g *Graph) Toward(d *network.Demand) *Graph {
	if g.NodeDelay == nil {
		return g
	}
	targets := g.Ends(d).Targets
	if !slices.ContainsFunc(targets, func(v int32) bool { return g.NodeDelay[v] > 0 }) {
		return g
	}
	own := *g
	own.Delay, own.NodeDelay, own.derived = slices.Clone(g.Delay), slices.Clone(g.NodeDelay), &derived{}
	for _, v := range targets {
		for _, a := range g.In[g.FirstIn[v]:g.FirstIn[v+1]] {
			own.Delay[a] -= g.NodeDelay[v]
		}
		own.NodeDelay[v] = 0
	}
	return &own
}
