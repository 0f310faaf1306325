package backbone

import (
	"cmp"
	"container/heap"
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// stars builds a tree by merging, again and again, the star of least cost for
// each component joined.
//
// The tree costs at most 2 ln n times the optimum.
//
// It takes O(n m log n) time at worst, and close to O(m log n) in practice. The
// method is that of section 6.4, run until one component is left.
func stars(ctx context.Context, p *problem) outcome {
	q := newStarQueue(newForest(p))
	for q.f.parts > 1 {
		if ctx.Err() != nil {
			return outcome{}
		}
		q.mergeBest()
	}
	return outcome{design: p.rehung(q.f.links)}
}

// bestStar returns the ratio of the best star at v, and its legs in the memory of legs.
func (f *forest) bestStar(v int32, legs []leg) (ratio, []leg) {
	g := f.g
	legs = legs[:0]
	for a := g.First[v]; a < g.First[v+1]; a++ {
		if h := g.Head[a]; f.part[h] != f.part[v] {
			legs = f.offer(legs, f.part[h], leg{g.Cost[a] + f.port(h), a, graph.None})
		}
	}
	f.closeLegs(legs)
	if len(legs) == 0 {
		return ratio{}, legs
	}
	// The cheapest leg is always taken. Dropping the others that cost more than the
	// ratio, until none does, finds the best star without a sort.
	cheapest := slices.MinFunc(legs, func(a, b leg) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.first, b.first)) })
	for {
		star := ratio{f.due(v), int64(len(legs) + 1)}
		for _, l := range legs {
			star.cost += l.cost
		}
		most, all := star.cost/star.joined, len(legs)
		legs = slices.DeleteFunc(legs, func(l leg) bool { return l.cost > most && l != cheapest })
		if len(legs) == all {
			return star, legs
		}
	}
}

// A starQueue orders the centres by their stars. Merging only makes a star worse,
// unless it pays for the centre or a neighbour, so the other entries may go stale.
type starQueue struct {
	f       *forest
	centres []centre
	place   []int // by node: where it is in centres
	legs    []leg
}

type centre struct {
	ratio
	node int32
}

func newStarQueue(f *forest) *starQueue {
	q := &starQueue{f: f, centres: make([]centre, f.p.n), place: make([]int, f.p.n)}
	for v := range q.centres {
		q.centres[v].node, q.place[v] = int32(v), v
		q.centres[v].ratio, q.legs = f.bestStar(int32(v), q.legs)
	}
	heap.Init(q)
	return q
}

func (q *starQueue) Len() int { return len(q.centres) }

func (q *starQueue) Less(i, j int) bool {
	a, b := q.centres[i], q.centres[j]
	return cmp.Or(a.compare(b.ratio), cmp.Compare(b.joined, a.joined), cmp.Compare(a.node, b.node)) < 0
}

func (q *starQueue) Swap(i, j int) {
	q.centres[i], q.centres[j] = q.centres[j], q.centres[i]
	q.place[q.centres[i].node], q.place[q.centres[j].node] = i, j
}

// Push and Pop are never called: every node keeps its entry.
func (*starQueue) Push(any) {}
func (*starQueue) Pop() any { return nil }

func (q *starQueue) refresh(v int32) {
	q.centres[q.place[v]].ratio, q.legs = q.f.bestStar(v, q.legs)
	heap.Fix(q, q.place[v])
}

// mergeBest merges the best star and returns its ratio.
func (q *starQueue) mergeBest() ratio {
	f, v := q.f, int32(graph.None)
	for v != q.centres[0].node {
		v = q.centres[0].node
		q.refresh(v)
	}
	s := structure{ratio: q.centres[0].ratio, pay: []int32{v}}
	for _, l := range q.legs {
		f.end(&s, l.first)
	}
	s.pay = slices.DeleteFunc(s.pay, func(v int32) bool { return f.due(v) == 0 })
	f.merge(&s)
	for _, paid := range s.pay {
		q.refresh(paid)
		for _, u := range f.g.Head[f.g.First[paid]:f.g.First[paid+1]] {
			if f.part[u] != f.part[paid] {
				q.refresh(u)
			}
		}
	}
	return s.ratio
}
