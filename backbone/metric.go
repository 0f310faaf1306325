package backbone

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
)

// checkMetric names a missing link or a triangle whose longest side is longer than
// the other two together. It takes O(n³) time, and gives up if ctx ends.
func (p *problem) checkMetric(ctx context.Context) error {
	g := p.cheapest.g
	for u := range int32(p.n) {
		for v := int32(0); int(degree(g, u)) < p.n-1; v++ {
			if v != u && p.cheapest.arc(u, v) == graph.None {
				return fmt.Errorf("needs a link between every two nodes, and %q and %q have none", p.name(u), p.name(v))
			}
		}
	}
	cost := p.costMatrix()
	for u := int32(0); int(u) < p.n && ctx.Err() == nil; u++ {
		for via, first := range cost[u] {
			direct, second := cost[u][:u], cost[via][:u]
			for v, c := range direct {
				if c > first+second[v] {
					text := func(units int64) string { return decimal.Format(p.value(units)) }
					return fmt.Errorf("needs the triangle inequality, and %q to %q costs %s but only %s + %s by way of %q",
						p.name(int32(v)), p.name(u), text(c), text(second[v]), text(first), p.name(int32(via)))
				}
			}
		}
	}
	return nil
}

// costMatrix is for a complete network.
func (p *problem) costMatrix() [][]int64 {
	g, cost := p.cheapest.g, make([][]int64, p.n)
	for u := range cost {
		cost[u] = make([]int64, p.n)
		for a := g.First[u]; a < g.First[u+1]; a++ {
			cost[u][g.Head[a]] = g.Cost[a]
		}
	}
	return cost
}

// metricTree chooses the inner nodes by facility location, joins them by a minimum
// spanning tree, and hangs each other node on the nearest.
//
// On a metric network the tree costs at most 3.11 times the optimum.
//
// It takes O(n³ log n) time at worst. The method is that of section 6.6.1. The
// guarantee comes from a second choice of sites, made with scaled prices.
func metricTree(ctx context.Context, p *problem) outcome {
	const scale = 7.35 // It evens out the factors on nodes and on links.
	plain, scaled := p.openSites(ctx, 1), p.openSites(ctx, scale)
	p.augmentSites(ctx, scaled)
	if ctx.Err() != nil {
		return outcome{}
	}
	best, other := p.rehung(p.cheapest.onCore(plain).links), p.rehung(p.cheapest.onCore(scaled).links)
	if other.cost < best.cost {
		best = other
	}
	return outcome{design: best}
}

// metricDualHomed chooses the core by facility location with two sites for each
// client, and joins it by a minimum spanning tree.
//
// On a metric network it costs at most 5.22 times the optimum.
//
// It takes O(n³ log n) time at worst. The method is version 1 of section 6.6.2.
func metricDualHomed(ctx context.Context, p *problem) outcome {
	core := p.openSites(ctx, 1)
	if core == nil {
		return outcome{}
	}
	return outcome{design: p.cheapest.onCore(core)}
}

// metricRing chooses the core by facility location, and joins it by a tour.
//
// On a metric network it costs at most 4.61 times the optimum.
//
// Its time is that of a weighted matching on the core. The method is version 2
// of section 6.6.2, with the cheapest nodes added to a core of fewer than three.
func metricRing(ctx context.Context, p *problem) outcome {
	core := p.openSites(ctx, 1)
	if core == nil {
		return outcome{}
	}
	outside := slices.DeleteFunc(upTo(p.n), func(v int32) bool { return core[v] })
	slices.SortStableFunc(outside, func(a, b int32) int { return cmp.Compare(p.price[a], p.price[b]) })
	for _, v := range outside[:max(0, len(outside)-(p.n-3))] {
		core[v] = true
	}
	tour := p.christofides(ctx, core)
	if tour == nil {
		return outcome{}
	}
	return outcome{design: p.cheapest.onTour(tour)}
}

// christofides returns a tour of the core within 1.5 times the shortest, or nil if
// ctx ends: a spanning tree and a cheapest matching of its odd nodes, walked
// once with repeated nodes skipped.
func (p *problem) christofides(ctx context.Context, core []bool) []int32 {
	g, cost := p.cheapest.g, p.costMatrix()
	arcs, _ := p.cheapest.span(core)
	var walk, pairs []graph.Edge
	isOdd := make([]bool, p.n)
	for _, a := range arcs {
		u, v := g.Tail[a], g.Head[a]
		walk, isOdd[u], isOdd[v] = append(walk, graph.Edge{From: u, To: v}), !isOdd[u], !isOdd[v]
	}
	// All weights are positive and all pairs are there, so the heaviest matching is perfect.
	odd := slices.DeleteFunc(upTo(p.n), func(v int32) bool { return !isOdd[v] })
	for i, u := range odd {
		for j, v := range odd[:i] {
			pairs = append(pairs, graph.Edge{From: int32(i), To: int32(j), Cost: p.ceiling - cost[u][v]})
		}
	}
	matched, err := graph.MaxWeightMatching(ctx, len(odd), pairs)
	if err != nil {
		return nil
	}
	for _, i := range matched {
		walk = append(walk, graph.Edge{From: odd[pairs[i].From], To: odd[pairs[i].To]})
	}
	return eulerOrder(graph.Build(p.n, walk), walk[0].From)
}

// eulerOrder returns the nodes in the order in which an Euler tour first meets
// them. The method is Hierholzer's (1873).
func eulerOrder(g *graph.Graph, start int32) (order []int32) {
	next, used, listed := slices.Clone(g.First), make([]bool, g.Links), make([]bool, g.Nodes)
	for stack := []int32{start}; len(stack) > 0; {
		v := stack[len(stack)-1]
		if a := next[v]; a < g.First[v+1] {
			next[v]++
			if !used[g.Link[a]] {
				used[g.Link[a]], stack = true, append(stack, g.Head[a])
			}
			continue
		}
		stack = stack[:len(stack)-1]
		if !listed[v] {
			listed[v], order = true, append(order, v)
		}
	}
	return order
}
