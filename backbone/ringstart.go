package backbone

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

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
		stack = stack[:len(stack)-1]
		if seen[u] {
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
