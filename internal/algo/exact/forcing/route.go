package forcing

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A slot is the state of one path.
type slot struct {
	view    *view.View
	kind    int32
	banned  []bool  // by resource
	bans    []int32 // by the model's arc: how many of its resources are banned
	path    model.Path
	changed bool // it has bans whose consequences are not yet drawn
}

// pathStands reports whether the slot has a path that no ban touches.
func (s *slot) pathStands() bool {
	return len(s.path.Arcs) > 0 && !slices.ContainsFunc(s.path.Arcs, func(a int32) bool { return s.bans[a] > 0 })
}

// A router is the memory of a search for one path.
type router struct {
	dist       []int64
	last, arcs []int32
	seen       scratch.Marks
	heap       graph.Heap
}

// route finds a slot's fastest path by A*, or its lightest if delay does not count. It reports whether there is one within the bound.
func (z *Search) route(s *slot, into *model.Path) bool {
	v := s.view
	length, limit := v.Delay, v.MaxDelay
	if !z.p.Timed {
		length, limit = v.Weight, graph.Inf-1
	}
	z.dist, z.last = scratch.Sized(z.dist, v.N), scratch.Sized(z.last, v.N)
	z.seen.Reset(v.N)
	z.heap.Reset()
	z.seen.Add(v.S)
	z.dist[v.S] = 0
	z.heap.Push(v.ToGo[v.S], v.S)
	for z.heap.Len() > 0 {
		key, u := z.heap.Pop()
		if key > z.dist[u]+v.ToGo[u] {
			continue
		}
		if u == v.T {
			z.model.Describe(into, s.kind, z.trace(v))
			return true
		}
		z.p.Work += 3
		for a := v.First[u]; a < v.First[u+1]; a++ {
			head, d := v.Head[a], z.dist[u]+length[a]
			if s.bans[v.ID[a]] > 0 || d+v.ToGo[head] > limit || z.seen.Has(head) && d >= z.dist[head] {
				continue
			}
			z.seen.Add(head)
			z.dist[head], z.last[head] = d, a
			z.heap.Push(d+v.ToGo[head], head)
		}
	}
	return false
}

// trace returns the IDs of the path that the last search found.
func (z *Search) trace(v *view.View) []int32 {
	z.arcs = z.arcs[:0]
	for u := v.T; u != v.S; u = v.Tail[z.last[u]] {
		z.arcs = append(z.arcs, v.ID[z.last[u]])
	}
	slices.Reverse(z.arcs)
	return z.arcs
}
