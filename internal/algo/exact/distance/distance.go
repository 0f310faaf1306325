// Package distance finds shortest distances on the whole graph. They come from
// Dijkstra's method within a ball or from a contraction hierarchy, whichever
// suited the recent queries. What the caller sees is the same either way.
package distance

import (
	"slices"
	"sync"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// An Adjacency lists each node's neighbours on one side. Entry i, for
// First[v] ≤ i < First[v+1], leads from v to To[i] over Arc[i].
type Adjacency struct{ First, To, Arc []int32 }

// An Index holds what searches on one graph share. It is safe for concurrent use.
type Index struct {
	g       *graph.Graph
	Out, In Adjacency
	// Each is made when it is first wanted.
	byCost, byDelay, byHops func() *hierarchy
}

// NewIndex returns the index of a graph.
func NewIndex(g *graph.Graph) *Index {
	identity, tails := make([]int32, g.Arcs()), make([]int32, g.Arcs())
	for i, a := range g.In {
		identity[i], tails[i] = int32(i), g.Tail[a]
	}
	return &Index{
		g: g, Out: Adjacency{g.First, g.Head, identity}, In: Adjacency{g.FirstIn, tails, g.In},
		byCost:  sync.OnceValue(func() *hierarchy { return newHierarchy(g, g.Cost) }),
		byDelay: sync.OnceValue(func() *hierarchy { return newHierarchy(g, g.Delay) }),
		byHops:  sync.OnceValue(func() *hierarchy { return newHierarchy(g, g.Ones()) }),
	}
}

// hierarchyOf returns the hierarchy for one of the graph's own measures, or nil.
func (x *Index) hierarchyOf(metric []int64) *hierarchy {
	switch &metric[0] {
	case &x.g.Cost[0]:
		return x.byCost()
	case &x.g.Delay[0]:
		return x.byDelay()
	}
	return x.byHops()
}

// Trees holds the distances from one source and to one target.
type Trees struct {
	*Index
	p               *problem.Problem
	outward, inward ball
	origin          origin
	table           table
	breadth         int // of the recent outward balls, in nodes
	nodes           []int32
}

// An origin tells whether the outward ball can serve another query.
type origin struct {
	root   int32
	metric *int64
	limit  int64
}

// New returns a workspace.
func New(p *problem.Problem, x *Index, stock *scratch.Stock) *Trees {
	t, n := &Trees{Index: x, p: p}, p.G.Nodes
	for _, b := range []*ball{&t.outward, &t.inward} {
		b.own = scratch.Filled(b.own, n, graph.Inf)
		b.dist = b.own
		b.queue.Reserve(stock)
	}
	if n <= SmallNodes {
		t.table = table{scratch.Room[int64](n * n)[:n*n], make([]*side, n)}
	}
	stock.Int32(stock.Nodes, &t.outward.touched, &t.inward.touched, &t.nodes)
	return t
}

// Between returns a kind's distances from its source and to its target, and the
// nodes where they add up to at most limit; nil if there are none.
func (t *Trees) Between(k *problem.Kind, metric []int64, limit int64) (behind, ahead []int64, nodes []int32) {
	behind = t.FromSource(k, metric, limit, graph.None)
	if behind[k.To] > limit {
		return nil, nil, nil
	}
	if t.outward.whole {
		h := t.hierarchyOf(metric)
		t.inward.fill(&t.table, h, h.to, k.To)
	} else {
		t.inward.start(k.To, Stride(metric))
		t.inward.grow(&reach{t.In, metric, k.Filter, limit, behind}, graph.None)
	}
	ahead, nodes = t.inward.dist, t.inward.touched
	if t.outward.whole || len(nodes) > len(behind)/32 {
		nodes = scratch.Sized(t.nodes, len(behind)+1)
		n := 0
		for v, d := range behind {
			nodes[n] = int32(v)
			n += scratch.Bit(d+ahead[v] <= limit)
		}
		nodes, t.nodes = nodes[:n], nodes
	} else {
		slices.Sort(nodes)
	}
	t.p.Work += 8 * int64(len(nodes))
	return behind, ahead, nodes
}

// FromSource returns a kind's distances from its source, final as far as stop or
// the limit. Queries from one source share the search.
func (t *Trees) FromSource(k *problem.Kind, metric []int64, limit int64, stop int32) []int64 {
	b, now := &t.outward, origin{}
	reusable := k.Filter == nil && len(metric) > 0 && (!t.p.Custom || &metric[0] == &t.g.Delay[0])
	if reusable {
		now = origin{k.From, &metric[0], limit}
	}
	if b.whole {
		t.origin.limit = limit
	}
	if !reusable || now != t.origin {
		t.origin = now
		if reusable && t.prefersHierarchy() && t.hierarchyOf(metric) != nil {
			h := t.hierarchyOf(metric)
			b.fill(&t.table, h, h.from, k.From)
		} else {
			b.start(k.From, Stride(metric))
		}
	}
	if !b.whole {
		b.grow(&reach{t.Out, metric, k.Filter, limit, nil}, stop)
	}
	if stop != graph.None {
		limit = b.dist[stop]
	}
	t.breadth = (3*t.breadth + b.size(limit)) / 4
	return b.dist
}

// prefersHierarchy reports whether a pass over the whole graph is likely to beat a ball.
func (t *Trees) prefersHierarchy() bool {
	return t.g.Nodes <= t.p.Tuning.HugeNodes && t.breadth >= t.g.Nodes/12
}

// StayedLocal reports whether its limit kept the last search from the source to a small part of the graph.
func (t *Trees) StayedLocal() bool {
	return t.outward.clipped && len(t.outward.touched) <= t.g.Nodes/8
}
