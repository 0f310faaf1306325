package approx

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
)

// NodeDisjoint returns the method for paths that share no inner node. It runs m
// on a graph where each node is an entry and an exit, joined by one free arc.
func (m Method) NodeDisjoint() Method {
	return func(ctx context.Context, p *Problem) (Answer, error) {
		n := int32(p.G.Nodes)
		edges, origin := p.copyArcs(func(int32) int { return 1 })
		for i := range edges {
			edges[i].From += n
		}
		for v := range n {
			edges = append(edges, graph.Edge{From: v, To: v + n, Directed: true})
		}
		split := *p
		split.From += n
		return m.solveOn(ctx, &split, graph.Build(2*int(n), edges), origin)
	}
}

// Sharing returns the method for paths of which slots(a) may take arc a. It runs
// m on a graph with so many copies of each arc.
func (m Method) Sharing(slots func(a int32) int) Method {
	return func(ctx context.Context, p *Problem) (Answer, error) {
		edges, origin := p.copyArcs(slots)
		return m.solveOn(ctx, p, graph.Build(p.G.Nodes, edges), origin)
	}
}

// copyArcs returns one-way edges for the arcs that a path can use, and the arc that each stands for.
func (p *Problem) copyArcs(copies func(a int32) int) (edges []graph.Edge, origin []int32) {
	g := p.G
	for a := range int32(g.Arcs()) {
		if p.Cost[a] >= graph.Inf || g.Head[a] == p.From || g.Tail[a] == p.To {
			continue
		}
		for range copies(a) {
			edges = append(edges, graph.Edge{From: g.Tail[a], To: g.Head[a], Cost: p.Cost[a], Delay: g.Delay[a], Directed: true})
			origin = append(origin, a)
		}
	}
	return edges, origin
}

// solveOn solves p on a graph whose first links stand for the arcs in origin.
func (m Method) solveOn(ctx context.Context, p *Problem, g *graph.Graph, origin []int32) (Answer, error) {
	derived := *p
	derived.G, derived.Cost = g, g.Cost
	found, err := m(ctx, &derived)
	for i, path := range found.Paths {
		path = slices.DeleteFunc(path, func(a int32) bool { return int(g.Link[a]) >= len(origin) })
		for j, a := range path {
			path[j] = origin[g.Link[a]]
		}
		found.Paths[i] = path
	}
	return found, err
}

// StrikeOut sets to graph.Inf the cost of every arc that a path disjoint from
// this one may not use. The risk groups of the path's two ends do not count.
func StrikeOut(g *graph.Graph, cost []int64, path []int32, disjoint network.Disjointness) {
	for i, a := range path {
		cost[a] = graph.Inf
		if back := g.Twin[a]; back != graph.None {
			cost[back] = graph.Inf
		}
		if i > 0 && disjoint&network.NodeDisjoint != 0 {
			strikeNode(g, cost, g.Tail[a])
		}
	}
	if disjoint&network.SRLGDisjoint != 0 && len(path) > 0 {
		strikeGroups(g, cost, path)
	}
}

func strikeNode(g *graph.Graph, cost []int64, v int32) {
	for a := g.First[v]; a < g.First[v+1]; a++ {
		cost[a] = graph.Inf
	}
}

func strikeGroups(g *graph.Graph, cost []int64, path []int32) {
	from := g.Tail[path[0]]
	groupsOf := func(a int32) [2][]int32 {
		if g.Tail[a] == from {
			return [2][]int32{g.Groups.OfLink(g.Link[a])}
		}
		return [2][]int32{g.Groups.OfLink(g.Link[a]), g.Groups.OfNode(g.Tail[a])}
	}
	used := make([]bool, len(g.Groups.Names))
	for _, a := range path {
		for _, groups := range groupsOf(a) {
			for _, group := range groups {
				used[group] = true
			}
		}
	}
	for a := range int32(g.Arcs()) {
		for _, groups := range groupsOf(a) {
			if slices.ContainsFunc(groups, func(group int32) bool { return used[group] }) {
				cost[a] = graph.Inf
			}
		}
	}
}
