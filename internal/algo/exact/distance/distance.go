// Package distance finds shortest distances on the whole graph. They come from
// a search within a ball or from a contraction hierarchy, whichever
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
	g         *graph.Graph
	Out, In   Adjacency
	symmetric bool // every arc has a twin of the same cost and delay
	// Each is made when it is first wanted.
	byCost, byDelay, byHops func() *hierarchy
}

// NewIndex returns the index of a graph.
func NewIndex(g *graph.Graph) *Index {
	identity, tails := make([]int32, g.Arcs()), make([]int32, g.Arcs())
	for i, a := range g.In {
		identity[i], tails[i] = int32(i), g.Tail[a]
	}
	symmetric := true
	for a, twin := range g.Twin {
		symmetric = symmetric && twin != graph.None && g.Cost[a] == g.Cost[twin] && g.Delay[a] == g.Delay[twin]
	}
	return &Index{
		g: g, Out: Adjacency{g.First, g.Head, identity}, In: Adjacency{g.FirstIn, tails, g.In}, symmetric: symmetric,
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
	p       *problem.Problem
	lens    Lens
	origin  origin
	table   table
	breadth int // of the recent outward balls, in nodes

	aside       Ball // see BesideCorridor
	asideOrigin origin
}

// An origin tells whether a ball from a source can serve another query.
type origin struct {
	root   int32
	metric *int64
	limit  int64
}

// New returns a workspace.
func New(p *problem.Problem, x *Index, stock *scratch.Stock) *Trees {
	t, n := &Trees{Index: x, p: p}, p.G.Nodes
	t.lens.Reserve(n, stock)
	if n <= SmallNodes {
		t.table = table{scratch.Room[int64](n * n)[:n*n], make([]*side, n)}
	}
	return t
}

// Forth returns the reach of a ball of distances from a node.
func (t *Trees) Forth(m Metric, filter *graph.Filter) Reach {
	return Reach{Adjacency: Adjacency{First: t.Out.First, To: t.Out.To}, Metric: m, Filter: filter}
}

// Back returns the reach of a ball of distances to a node. Where both directions
// of each link are alike it is Forth, whose arcs lie together in memory.
func (t *Trees) Back(m Metric, filter *graph.Filter) Reach {
	if t.symmetric && filter == nil && !t.p.Custom {
		return t.Forth(m, nil)
	}
	return Reach{Adjacency: t.In, Metric: m, Filter: filter}
}

// Between returns a kind's distances from its source and to its target, and the
// nodes where they add up to at most limit, in their order; nil if there are none.
func (t *Trees) Between(k *problem.Kind, metric []int64, limit int64) (behind, ahead []int64, nodes []int32) {
	if t.prefersLens(k) {
		t.origin = origin{root: k.From}
		t.lens.Start(t, k, Metric{Weight: metric}, nil)
		nodes = t.lens.Within(limit)
		t.breadth = (3*t.breadth + t.lens.Scanned()) / 4
	} else {
		nodes = t.insideOutward(k, metric, limit)
	}
	behind, ahead = t.lens.Behind(), t.lens.Ahead()
	if behind[k.To] > limit {
		return nil, nil, nil
	}
	if t.lens.outward.whole || len(nodes) > len(behind)/32 {
		nodes = scratch.Sized(nodes, len(behind)+1)
		n := 0
		for v, d := range behind {
			nodes[n] = int32(v)
			n += scratch.Bit(d+ahead[v] <= limit)
		}
		nodes, t.lens.nodes = nodes[:n], nodes
	} else {
		slices.Sort(nodes)
	}
	t.p.Work += 8 * int64(len(nodes))
	return behind, ahead, nodes
}

// prefersLens reports whether two small balls are likely to beat one from the source, which later queries could share.
// Without a bound on delay the answer is no, since StayedLocal must not depend on earlier queries.
func (t *Trees) prefersLens(k *problem.Kind) bool {
	return t.g.Nodes > SmallNodes && k.From != t.origin.root && t.p.LoosestDelay() < graph.Inf && (k.Filter != nil || t.suitable(t.g.Delay) == nil)
}

// insideOutward finds the distances from the source, and then those to the target. Unless a hierarchy gave them, it lists the nodes within the limit.
func (t *Trees) insideOutward(k *problem.Kind, metric []int64, limit int64) []int32 {
	l := &t.lens
	switch behind := t.FromSource(k, metric, limit, graph.None); {
	case behind[k.To] > limit:
	case l.outward.whole:
		h := t.hierarchyOf(metric)
		l.inward.fill(&t.table, h, h.to, k.To)
	default:
		back := t.Back(Metric{Weight: metric}, k.Filter)
		l.inward.Start(k.To, &back.Metric)
		l.inward.growInside(&back, &l.outward, limit)
		return l.meeting(limit)
	}
	return l.nodes
}

// FromSource returns a kind's distances from its source, final as far as stop or
// the limit. Queries from one source share the search.
func (t *Trees) FromSource(k *problem.Kind, metric []int64, limit int64, stop int32) []int64 {
	return t.growFrom(&t.lens.outward, &t.origin, &t.table, k, metric, limit, stop)
}

// BesideCorridor is FromSource as far as the kind's target. It leaves the distances of Between
// as they are, so that queries from one source share a search in each of two metrics.
func (t *Trees) BesideCorridor(k *problem.Kind, metric []int64) []int64 {
	if b := &t.aside; b.own == nil {
		b.own = scratch.Filled(b.own, t.g.Nodes, graph.Inf)
		b.Dist = b.own
	}
	return t.growFrom(&t.aside, &t.asideOrigin, &table{}, k, metric, graph.Inf-1, k.To)
}

// growFrom is FromSource in a ball whose last search had an origin.
func (t *Trees) growFrom(b *Ball, last *origin, rows *table, k *problem.Kind, metric []int64, limit int64, stop int32) []int64 {
	now := origin{root: k.From}
	reusable := k.Filter == nil && len(metric) > 0 && (!t.p.Custom || &metric[0] == &t.g.Delay[0])
	if reusable {
		now = origin{k.From, &metric[0], limit}
	}
	if b.whole {
		last.limit = limit
	}
	if !reusable || now != *last {
		*last = now
		if reusable && t.suitable(metric) != nil {
			h := t.suitable(metric)
			b.fill(rows, h, h.from, k.From)
		} else {
			b.Start(k.From, &Metric{Weight: metric})
		}
	}
	if !b.whole {
		forth := t.Forth(Metric{Weight: metric}, k.Filter)
		b.Grow(&forth, limit, stop)
	}
	if stop != graph.None {
		limit = b.Dist[stop]
	}
	t.breadth = (3*t.breadth + b.size(limit)) / 4
	return b.Dist
}

// suitable returns the hierarchy for one of the graph's own measures, if it has one and a pass over it is likely to beat a ball.
func (t *Trees) suitable(metric []int64) *hierarchy {
	if t.g.Nodes > t.p.Tuning.HugeNodes || t.breadth < t.g.Nodes/12 {
		return nil
	}
	return t.hierarchyOf(metric)
}

// StayedLocal reports whether its limit kept the last search from the source to a small part of the graph.
func (t *Trees) StayedLocal() bool {
	b := &t.lens.outward
	return len(b.frontier) > 0 && len(b.touched) <= t.g.Nodes/8
}
