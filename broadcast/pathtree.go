package broadcast

import "math"

// A pathTree is a tree of least-energy paths, the thesis's MEPT, as Dijkstra's
// method grows it. Among equal paths the lowest parent wins.
type pathTree struct {
	dist    []float64
	parent  []int32
	settled []bool
	order   []int32 // the settled nodes, by rising path cost
	touched []int32
	open    heap
}

func newPathTree(n int) *pathTree {
	return &pathTree{dist: filled(n, math.Inf(1)), parent: filled(n, int32(none)), settled: make([]bool, n)}
}

// start forgets the last tree and begins one at root, which is its own parent.
func (t *pathTree) start(root int32) {
	for _, v := range t.touched {
		t.dist[v], t.parent[v], t.settled[v] = math.Inf(1), none, false
	}
	t.order, t.touched, t.open = t.order[:0], t.touched[:0], t.open[:0]
	t.improve(root, root, 0)
}

// next settles the nearest open node. It returns none when there is no more.
func (t *pathTree) next() int32 {
	for len(t.open) > 0 {
		if _, u := t.open.pop(); !t.settled[u] {
			t.settled[u], t.order = true, append(t.order, u)
			return u
		}
	}
	return none
}

// relax offers v the path through the settled node u.
func (t *pathTree) relax(u, v int32, cost float64) {
	if d := t.dist[u] + cost; d <= t.dist[v] {
		t.improve(u, v, d)
	}
}

func (t *pathTree) improve(u, v int32, d float64) {
	switch {
	case t.settled[v]:
	case d < t.dist[v]:
		if t.parent[v] == none {
			t.touched = append(t.touched, v)
		}
		t.dist[v], t.parent[v] = d, u
		t.open.push(d, v)
	case u < t.parent[v]:
		t.parent[v] = u
	}
}

// pathTree returns the whole tree of the source.
func (f *field) pathTree() *pathTree {
	t := newPathTree(f.size())
	t.start(f.source)
	for u := t.next(); u != none; u = t.next() {
		for _, a := range f.out(u) {
			t.relax(u, a.to, a.cost)
		}
	}
	return t
}
