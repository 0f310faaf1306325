package graph

import "slices"

// BellmanFord is From for weights that may be negative. If a cycle of negative
// weight can be reached from root, it returns the arcs of one in travel order,
// and the tree means nothing. With None as the root, every node is a root, so
// any negative cycle is found.
//
// It takes O(mn) time. The method is Bellman's (1958) and Ford's (1956).
func (t *Tree) BellmanFord(g *Graph, weight []int64, root int32) (negative []int32) {
	t.Dist, t.Via, t.inward = filled(t.Dist, g.Nodes, Inf), filled(t.Via, g.Nodes, None), false
	if root == None {
		clear(t.Dist)
	} else {
		t.Dist[root] = 0
	}
	for t.relaxAll(g, weight) {
		// Any cycle among the tree arcs is negative, and after n rounds there is one.
		negative = g.CycleAmong(t.Via)
		if negative != nil {
			break
		}
	}
	return negative
}

func (t *Tree) relaxAll(g *Graph, weight []int64) (changed bool) {
	for a, w := range weight {
		if d := t.Dist[g.Tail[a]]; d < Inf && w < Inf && d+w < t.Dist[g.Head[a]] {
			t.Dist[g.Head[a]], t.Via[g.Head[a]], changed = d+w, int32(a), true
		}
	}
	return changed
}

// CycleAmong returns the arcs of a cycle in travel order, or nil. It may use
// only via[v], an arc or None, to enter node v.
func (g *Graph) CycleAmong(via []int32) (arcs []int32) {
	reachedFrom := filled([]int32(nil), len(via), None)
	for start := range int32(len(via)) {
		v := start
		for ; via[v] != None && reachedFrom[v] == None; v = g.Tail[via[v]] {
			reachedFrom[v] = start
		}
		if reachedFrom[v] != start {
			continue
		}
		for u := v; u != v || arcs == nil; u = g.Tail[via[u]] {
			arcs = append(arcs, via[u])
		}
		slices.Reverse(arcs)
		break
	}
	return arcs
}

// filled returns n copies of value, in the memory of s if that is enough.
func filled[T any](s []T, n int, value T) []T {
	s = slices.Grow(s[:0], n)[:n]
	for i := range s {
		s[i] = value
	}
	return s
}
