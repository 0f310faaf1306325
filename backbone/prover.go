package backbone

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/arborescence"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/unionfind"
	"github.com/routeproof/routeproof/plan"
)

const (
	ascentWork = 1e9
	// Where nodes have over twice firstNear links each, the first model holds only so
	// many of each node. It is widened if the others turn out to matter.
	firstNear = 64
	// The rest limits the prover's memory. Beyond wholeLinks, its model holds only the
	// cheapest links of each node: nearLinks shared among them, and leastNear each.
	wholeLinks    = 200_000
	nearLinks     = 200_000
	leastNear     = 8
	maxModelLinks = 500_000
	maxOpenBytes  = 200 << 20
)

// A prover raises the lower bound by branch and cut. It always works on the part
// of the designs whose bound is least.
type prover struct {
	p     *problem
	m     *model // nil if the network is too small or too large for one
	open  []*arborescence.Relaxation
	best  *design
	hint  *hint
	floor int64 // the bound of the narrower models before this one
	debt  int64 // work done beyond what was allowed
}

// A hint is a fractional design, rounded.
type hint struct {
	core  []bool
	links []int32 // a spanning tree
	tour  []int32 // for a ring; it may lack links
}

func newProver(ctx context.Context, p *problem) *prover {
	nearest := p.widestModel()
	if p.n <= 2 || min(len(p.links), nearest*p.n) > maxModelLinks || ctx.Err() != nil {
		return &prover{p: p}
	}
	if len(p.links) > firstNear*p.n {
		nearest = min(nearest, firstNear)
	}
	return newModel(p, int32(nearest)).prover(ctx)
}

// widestModel returns how many links of each node a model may hold.
func (p *problem) widestModel() int {
	if len(p.links) > wholeLinks {
		return max(nearLinks/p.n, leastNear)
	}
	return len(p.links)
}

// widen starts again on a model with more links, if there is room for one.
func (b *prover) widen(ctx context.Context) bool {
	nearest := int32(min(3*int(b.m.nearest), b.p.widestModel()))
	if nearest <= b.m.nearest {
		return false
	}
	b.floor = b.bound()
	wider := newModel(b.p, nearest).prover(ctx)
	b.m, b.open = wider.m, wider.open
	b.debt += 1000 * int64(wider.m.Graph.Arcs())
	return true
}

func (m *model) prover(ctx context.Context) *prover {
	return &prover{p: m.p, m: m, open: []*arborescence.Relaxation{arborescence.Relax(ctx, &m.Problem, ascentWork)}}
}

func byBound(a, b *arborescence.Relaxation) int { return cmp.Compare(a.Bound(), b.Bound()) }

func (b *prover) bound() int64 {
	switch {
	case b.m == nil:
		return 0
	case len(b.open) == 0:
		return b.p.costOf(b.best)
	}
	return min(max(slices.MinFunc(b.open, byBound).Bound(), b.floor), b.p.costOf(b.best))
}

// advance does about work steps, given the best design that is known.
func (b *prover) advance(ctx context.Context, known *design, work int64) {
	b.best, b.hint = b.p.better(known, b.best), nil
	for b.debt -= work; b.debt < 0 && ctx.Err() == nil; {
		upper := b.p.costOf(b.best)
		b.open = slices.DeleteFunc(b.open, func(r *arborescence.Relaxation) bool { return r.Bound() >= upper })
		if len(b.open) == 0 {
			return
		}
		r := slices.MinFunc(b.open, byBound)
		b.debt += r.Tighten(ctx, upper) + int64(30*len(b.open))
		b.round(r)
		if b.m.lacks(b.best) || (r.Stalled() && b.m.leansOnFarArcs(r)) {
			if widened := b.widen(ctx); widened {
				continue
			}
		}
		if r.Stalled() && len(b.open)*r.Size() < maxOpenBytes {
			if arc := b.branchingArc(r); arc != graph.None {
				b.open = append(b.open, r.Branch(arc))
			}
		}
	}
}

// branchingArc returns the most doubtful of the choices that matter most. If none
// is in doubt it takes any arc in use, so that the search always gets on.
func (b *prover) branchingArc(r *arborescence.Relaxation) int32 {
	m := b.m
	for _, least := range []float64{0.1, 1e-3, -1} {
		for _, arcs := range [][]int32{m.pay, m.entrance, m.trunk, m.access} {
			best, most := int32(graph.None), 0.0
			for _, a := range arcs {
				if a == graph.None || !r.Free(a) || r.Value(a) == 0 {
					continue
				}
				doubt := min(r.Value(a), 1-r.Value(a))
				if weight := (doubt + 1e-6) * math.Sqrt(float64(m.Graph.Cost[a]+1)); doubt > least && weight > most {
					best, most = a, weight
				}
			}
			if best != graph.None {
				return best
			}
		}
	}
	return graph.None
}

// round turns a fractional design into a hint, and into a design if it is one.
func (b *prover) round(r *arborescence.Relaxation) {
	p, m := b.p, b.m
	h := &hint{core: make([]bool, p.n)}
	for v, a := range m.pay {
		h.core[v] = r.Value(a) > 0.5
	}
	values := m.linkValues(r, m.trunk, m.access, m.entrance)
	used, unused := make([]int32, 0, 2*p.n), make([]int32, 0, len(values))
	for l, x := range values {
		if x > 0.01 {
			used = append(used, int32(l))
		} else {
			unused = append(unused, int32(l))
		}
	}
	slices.SortFunc(used, func(a, b int32) int { return cmp.Or(cmp.Compare(values[b], values[a]), cmp.Compare(a, b)) })
	h.links = graph.KruskalInOrder(p.g, slices.Concat(used, unused))
	if p.Shape == plan.ShapeRing {
		h.tour = b.followRing(r, h.core)
	}
	b.hint = h
	b.debt += int64(40*len(values) + 200*p.n)

	whole := slices.DeleteFunc(used, func(l int32) bool { return values[l] < 0.5 })
	switch {
	case p.Shape == plan.ShapeTree:
		b.best = p.better(b.best, p.priced(h.links, nil))
	case p.hasShape(whole, h.core):
		d := p.priced(whole, h.core)
		d.tour = h.tour
		b.best = p.better(b.best, d)
	}
}

// followRing orders the core by walking the fullest trunk arcs.
func (b *prover) followRing(r *arborescence.Relaxation, core []bool) (tour []int32) {
	g, left := b.p.g, slices.Clone(core)
	for start := range left {
		for v := int32(start); v != graph.None && left[v]; {
			tour, left[v] = append(tour, v), false
			next, most := int32(graph.None), -1.0
			for a := g.First[v]; a < g.First[v+1]; a++ {
				if arc := b.m.trunk[a]; arc != graph.None && left[g.Head[a]] && r.Value(arc) > most {
					next, most = g.Head[a], r.Value(arc)
				}
			}
			v = next
		}
	}
	return tour
}

// hasShape reports whether links and core make a dual-homed backbone or a ring, as asked.
func (p *problem) hasShape(links []int32, core []bool) bool {
	// count is of the links into the core, and joins of those that join two parts of it.
	count, sets, pairs := make([]int, p.n), unionfind.New(p.n), map[[2]int32]bool{}
	size, trunks, joins := 0, 0, 0
	for _, l := range links {
		u, v := p.links[l].From, p.links[l].To
		if pairs[[2]int32{u, v}] || (!core[u] && !core[v]) {
			return false
		}
		pairs[[2]int32{u, v}] = true
		if core[u] {
			count[v]++
		}
		if core[v] {
			count[u]++
		}
		if core[u] && core[v] {
			trunks++
			if sets.Union(u, v) {
				joins++
			}
		}
	}
	ring := p.Shape == plan.ShapeRing
	for v, in := range core {
		if in {
			size++
		}
		if (!in && count[v] != p.homes) || (in && ring && count[v] != 2) {
			return false
		}
	}
	return joins == size-1 && (ring || trunks == joins)
}
