package backbone

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/graph"
)

// firstTour returns a tour of three nodes or more, which may have faults. It goes
// round a cheap tree, or else through the whole network.
func (v *view) firstTour(ctx context.Context, roundTree bool) []int32 {
	if roundTree {
		if links := starTree(ctx, v.p); links != nil {
			if tour := v.bridged(v.roundCore(v.p.innerNodes(links))); len(tour) >= 3 {
				return tour
			}
		}
	}
	return v.depthFirstTour()
}

// roundCore orders a connected core so that each node is at most three links of
// its tree from the next: nodes at even depth come on the way down, the others on
// the way up (Sekanina, 1960).
func (v *view) roundCore(core []bool) (tour []int32) {
	arcs, _ := v.span(core)
	next := make([][]int32, v.p.n)
	for _, a := range arcs {
		tail, head := v.g.Tail[a], v.g.Head[a]
		next[tail], next[head] = append(next[tail], head), append(next[head], tail)
	}
	var visit func(u, parent int32, even bool)
	visit = func(u, parent int32, even bool) {
		if even {
			tour = append(tour, u)
		}
		for _, child := range next[u] {
			if child != parent {
				visit(child, u, !even)
			}
		}
		if !even {
			tour = append(tour, u)
		}
	}
	visit(int32(slices.Index(core, true)), graph.None, true)
	return tour
}

// bridged fills the gaps of a tour with short paths through nodes outside it, where there are any.
func (v *view) bridged(tour []int32) (filled []int32) {
	const reach = 200
	g, taken := v.g, make([]bool, v.p.n)
	for _, u := range tour {
		taken[u] = true
	}
	towards := slices.Repeat([]int32{graph.None}, v.p.n)
	var queue []int32
	for i, from := range tour {
		to := tour[(i+1)%len(tour)]
		queue = append(queue[:0], to)
		for k := 0; k < min(len(queue), reach) && towards[from] == graph.None; k++ {
			for _, u := range g.Head[g.First[queue[k]]:g.First[queue[k]+1]] {
				if towards[u] == graph.None && (!taken[u] || u == from) {
					towards[u], queue = queue[k], append(queue, u)
				}
			}
		}
		for u := from; u != graph.None && u != to; u = towards[u] {
			filled, taken[u] = append(filled, u), true
		}
		for _, u := range queue {
			towards[u] = graph.None
		}
	}
	return filled
}

// depthFirstTour returns the whole network in depth-first order, which leaves few gaps.
func (v *view) depthFirstTour() (tour []int32) {
	g, seen := v.g, make([]bool, v.p.n)
	for stack := []int32{0}; len(stack) > 0; {
		u := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[u] {
			continue
		}
		seen[u], tour = true, append(tour, u)
		for _, next := range slices.Backward(g.Head[g.First[u]:g.First[u+1]]) {
			if !seen[next] {
				stack = append(stack, next)
			}
		}
	}
	return tour
}
