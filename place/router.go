package place

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/place/internal/mend"
	"github.com/routeproof/routeproof/plan"
)

// A pricer finds cheapest routes for many demands at once.
type pricer struct {
	*problem
	// Trees grow into the demands' sinks, or out of their sources if there are fewer of those.
	outward bool
	haste   int64     // the engine's work for a search that needs no proof; 0 for the usual
	routers []*router // one for each thread
	fastest sync.Map  // root → the least delay between it and each node
	cached  atomic.Int64
}

// A router is the workspace of one goroutine.
type router struct {
	*pricer
	tree, delays graph.Tree
	grown        *pricing // the tree is for this pricing and the demands of this batch
	batch        batchKey
	delayRoot    int32
	engine       *exact.Solver
	labels       labelSearch

	// These are for a replan.
	weighed             *mend.Weights // what weights was made from
	weights, unweighted *pricing
}

// A batchKey is what plain demands must have in common to share a tree.
type batchKey struct {
	root     int32
	bothWays bool
}

// A pricedRoute is the outcome of one search.
type pricedRoute struct {
	route route // no paths if none was found
	least int64 // no route weighs less; graph.Inf if there is none
}

func (q *pricedRoute) found() bool { return q.route.paths != nil }

func newPricer(p *problem, threads int) *pricer {
	f := &pricer{problem: p, haste: hasteFor(p)}
	sources, sinks := map[int32]bool{}, map[int32]bool{}
	for _, d := range p.demands {
		sources[d.from], sinks[d.to] = true, true
	}
	f.outward = len(sources) < len(sinks)
	for range threads {
		f.routers = append(f.routers, &router{pricer: f, delayRoot: graph.None})
	}
	return f
}

// ends returns the root of a demand's tree and its other end.
func (f *pricer) ends(d *demand) (root, far int32) {
	if f.outward {
		return d.from, d.to
	}
	return d.to, d.from
}

func (f *pricer) key(d *demand) batchKey {
	root, _ := f.ends(d)
	return batchKey{root, d.BothWays}
}

// batches groups the numbers of the demands by the tree that they share.
func (f *pricer) batches(demands []*demand) [][]int {
	var batches [][]int
	known := map[batchKey]int{}
	for i, d := range demands {
		at, ok := known[f.key(d)]
		if !ok || !d.plain {
			at, batches = len(batches), append(batches, nil)
		}
		batches[at] = append(batches[at], i)
		if d.plain {
			known[f.key(d)] = at
		}
	}
	return batches
}

// each visits the demands of the batches on all threads, until ctx ends.
func (f *pricer) each(ctx context.Context, batches [][]int, visit func(r *router, i int)) {
	parallel.Each(len(f.routers), len(batches), func(thread, batch int) {
		for _, i := range batches[batch] {
			if ctx.Err() == nil {
				visit(f.routers[thread], i)
			}
		}
	})
}

// A request asks for a demand's lightest route that weighs less than below,
// over the arcs that have the room it needs.
type request struct {
	*demand
	pricing     *pricing
	room        []int64 // by row; nil if there is room everywhere
	need, below int64
	work        int64     // the path engine's limit; 0 for the usual one
	held        [][]int32 // by path: the one that it must be, or nil; only for a demand that is not plain
}

func (q *request) hasRoom(g *graph.Graph, a int32) bool {
	return q.room == nil || q.room[a] >= q.need && (!q.BothWays || g.Twin[a] != graph.None && q.room[g.Twin[a]] >= q.need)
}

func (q *request) allows(g *graph.Graph, a int32) bool { return q.hasRoom(g, a) && q.filter.Allows(a) }

func (r *router) cheapest(ctx context.Context, q *request) pricedRoute {
	if !q.plain {
		return r.askEngine(ctx, q)
	}
	root, far := r.ends(q.demand)
	r.growTree(q)
	if r.tree.Dist[far] >= q.below {
		return pricedRoute{least: r.tree.Dist[far]}
	}
	arcs := r.tree.Path(r.g, far, nil)
	if graph.Sum(r.g.Delay, arcs) <= q.maxDelay && !slices.ContainsFunc(arcs, func(a int32) bool { return !q.allows(r.g, a) }) {
		return pricedRoute{r.newRoute(q.demand, arcs), r.tree.Dist[far]}
	}
	arcs, least, done := r.searchLabels(q, root, far)
	switch {
	case !done:
		return r.askEngine(ctx, q)
	case arcs == nil:
		return pricedRoute{least: least}
	}
	return pricedRoute{r.newRoute(q.demand, arcs), least}
}

func (r *router) growTree(q *request) {
	if key := r.key(q.demand); r.grown != q.pricing || r.batch != key {
		r.grown, r.batch = q.pricing, key
		r.grow(&r.tree, q.pricing.of(q.demand), key.root)
	}
}

func (r *router) grow(tree *graph.Tree, weight []int64, root int32) {
	if r.outward {
		tree.From(r.g, weight, root, graph.None)
	} else {
		tree.Into(r.g, weight, root, graph.None)
	}
}

// leastDelays returns the least delay between a root and each node. The answer is valid until the next call.
func (r *router) leastDelays(root int32) []int64 {
	const mostCached = 1 << 24 // entries of 8 bytes
	if known, ok := r.fastest.Load(root); ok {
		delays, _ := known.([]int64)
		return delays
	}
	if r.delayRoot != root {
		r.delayRoot = root
		r.grow(&r.delays, r.g.Delay, root)
		if r.cached.Add(int64(r.g.Nodes)) < mostCached {
			r.fastest.Store(root, slices.Clone(r.delays.Dist))
		}
	}
	return r.delays.Dist
}

// askEngine hands a demand with all its constraints to the exact engine.
func (r *router) askEngine(ctx context.Context, q *request) pricedRoute {
	const usualWork = 2_000_000
	if r.engine == nil {
		r.engine = r.index().NewSolver()
	}
	query := exact.NewQuery(r.g, q.unsized())
	if q.held != nil {
		query = query.Holding(q.held)
	}
	query.Weight, query.Below = slices.Clone(q.pricing.of(q.demand)), q.below
	for a := range query.Weight {
		if !q.hasRoom(r.g, int32(a)) {
			query.Weight[a] = graph.Inf
		}
	}
	for _, a := range q.kept {
		query.Weight[a] = 0 // Its room is already reserved.
	}
	found := r.engine.Solve(ctx, &query, exact.Limit{Work: cmp.Or(q.work, usualWork)})
	switch {
	case found.Status == plan.Infeasible:
		return pricedRoute{least: q.below}
	case !found.Status.Met():
		return pricedRoute{least: min(max(found.Lower, 0), q.below)}
	}
	paths := make([][]int32, len(found.Paths))
	for i, arcs := range found.Paths {
		paths[i] = slices.Clone(arcs)
	}
	return pricedRoute{r.newRoute(q.demand, paths...), found.Lower}
}
