package graph

import "slices"

// A Tree holds shortest paths out of one node, or into one. Its memory is
// reused by the next search, so use one Tree per goroutine.
type Tree struct {
	Dist []int64 // by node; Inf if not reached
	Via  []int32 // by node: the tree arc that joins it to the root's side, or None

	inward bool
	heap   Heap
}

// From finds the shortest paths out of root. Weights are by arc and not
// negative; an arc of weight Inf or more is not used. If stop is a node and not
// None, the search ends once that node is settled, and only nodes no farther
// than it are final.
//
// It takes O(m log n) time. The method is Dijkstra's (1959).
func (t *Tree) From(g *Graph, weight []int64, root, stop int32) {
	t.start(g, root, false)
	for t.heap.Len() > 0 {
		d, v := t.heap.Pop()
		if v == stop {
			return
		}
		if d == t.Dist[v] {
			for a := g.First[v]; a < g.First[v+1]; a++ {
				t.relax(g.Head[a], a, d+weight[a])
			}
		}
	}
}

// Into is From with every arc reversed: it finds the shortest paths into root.
func (t *Tree) Into(g *Graph, weight []int64, root, stop int32) {
	t.start(g, root, true)
	for t.heap.Len() > 0 {
		d, v := t.heap.Pop()
		if v == stop {
			return
		}
		if d == t.Dist[v] {
			for _, a := range g.In[g.FirstIn[v]:g.FirstIn[v+1]] {
				t.relax(g.Tail[a], a, d+weight[a])
			}
		}
	}
}

func (t *Tree) start(g *Graph, root int32, inward bool) {
	t.Dist, t.Via = slices.Grow(t.Dist[:0], g.Nodes)[:g.Nodes], slices.Grow(t.Via[:0], g.Nodes)[:g.Nodes]
	for v := range t.Dist {
		t.Dist[v], t.Via[v] = Inf, None
	}
	t.inward, t.Dist[root] = inward, 0
	t.heap.Reset()
	t.heap.Push(0, root)
}

func (t *Tree) relax(v, via int32, d int64) {
	if d < t.Dist[v] {
		t.Dist[v], t.Via[v] = d, via
		t.heap.Push(d, v)
	}
}

// Path appends the arcs between the root and a reached node, in travel order.
func (t *Tree) Path(g *Graph, v int32, arcs []int32) []int32 {
	start, next := len(arcs), g.Tail
	if t.inward {
		next = g.Head
	}
	for a := t.Via[v]; a != None; a = t.Via[next[a]] {
		arcs = append(arcs, a)
	}
	if !t.inward {
		slices.Reverse(arcs[start:])
	}
	return arcs
}
