package place

import (
	"context"
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/place/internal/pack"
)

// provable reports whether exhaust can take the search on.
func (s *search) provable() bool {
	const mostDemands = 1000
	return len(s.demands) <= mostDemands && float(s.value) < 1e14 &&
		!slices.ContainsFunc(s.demands, func(d *demand) bool { return !d.plain || d.pieces > 1 })
}

// exhaust lists every route that can be part of a better placement, and searches
// all choices among them. If both are done within so much work, the search is closed.
func (s *search) exhaust(ctx context.Context, work int64) {
	m, ok := s.completePool(ctx, work/100)
	for ok && !s.closed() {
		e := s.newSubproblem(m, s.everyone(), s.best)
		below, step := float(s.value), float64(max(s.goal.step(), 1))
		if s.goal.peak() {
			below, step = 1, 1
			s.askForLowerPeak(e)
		}
		var found pack.Choice
		found, ok = e.Branch(ctx, below, step, work)
		lowered := found != nil && s.offer(e.apply(s.best, found))
		if ok && (found == nil || lowered && !s.goal.peak()) {
			s.prove(s.value)
		}
		ok = ok && lowered
	}
}

// askForLowerPeak makes a subproblem ask for any choice at all with a peak under the best.
func (s *search) askForLowerPeak(e *subproblem) {
	for k, a := range e.rows {
		most := ceil(new(big.Rat).Mul(s.value, s.capacity[a]))
		e.Rows[k].Room = float(new(big.Rat).SetInt(most)) - 1 - e.Rows[k].Used
	}
	e.scaleCosts(0)
}

// completePool lists the routes whose priced weight, above their demand's least,
// is within the gap between the value and the bound. No better placement has another.
func (s *search) completePool(ctx context.Context, steps int64) (*columnPool, bool) {
	t := s.newPricing(s.goal.cost, s.prices)
	_, least := s.explore(ctx, t, 0)
	slack := new(big.Rat).Sub(s.value, s.problem.bound(s.goal, t, s.demands, least))
	slack.Mul(slack, s.exchangeRate(s.goal, t))
	m, w := &columnPool{routes: make([][]int32, len(s.demands))}, walk{router: s.routers[0], steps: steps, visited: make([]bool, s.g.Nodes)}
	for _, i := range slices.Concat(s.batches...) {
		d := s.demands[i]
		w.request = request{demand: d, pricing: t, room: s.goal.limit, need: d.size, below: graph.Inf}
		if extra := floor(new(big.Rat).Quo(slack, whole(d.size))); extra.IsInt64() && extra.Int64() < graph.Inf>>(t.spare+1) && least[i] < graph.Inf {
			w.below = (least[i]>>t.spare + extra.Int64() + 1) << t.spare
		}
		complete := w.listAll()
		if !complete || ctx.Err() != nil {
			return nil, false
		}
		for _, arcs := range w.found {
			m.routes[i] = append(m.routes[i], d.learn(s.newRoute(d, arcs)))
		}
		if s.goal.limit[s.rejectRow()] >= d.size {
			m.routes[i] = append(m.routes[i], leftOut)
		}
	}
	return m, true
}

// A walk lists all paths of a plain demand that meet a request.
type walk struct {
	router *router
	request
	steps   int64 // that it may still take
	root    int32
	fastest []int64
	visited []bool
	arcs    []int32
	found   [][]int32
}

// listAll fills found, and reports whether the list is complete.
func (w *walk) listAll() bool {
	root, far := w.router.ends(w.demand)
	w.router.growTree(&w.request)
	w.root, w.fastest, w.found = root, w.router.leastDelays(root), nil
	return w.extend(far, 0, 0)
}

func (w *walk) extend(v int32, weight, delay int64) bool {
	const mostPaths = 500
	r := w.router
	w.steps--
	if w.steps < 0 || len(w.found) > mostPaths {
		return false
	}
	if v == w.root {
		path := slices.Clone(w.arcs)
		if r.outward {
			slices.Reverse(path)
		}
		w.found, w.steps = append(w.found, path), w.steps-50
		return true
	}
	w.visited[v] = true
	defer func() { w.visited[v] = false }()
	for k, end := r.around(v); k < end; k++ {
		a, next := r.towardRoot(k)
		heavier, later := weight+w.pricing.of(w.demand)[a], delay+r.g.Delay[a]
		if w.visited[next] || heavier+r.tree.Dist[next] >= w.below || later+w.fastest[next] > w.maxDelay || !w.allows(r.g, a) {
			continue
		}
		w.arcs = append(w.arcs, a)
		complete := w.extend(next, heavier, later)
		w.arcs = w.arcs[:len(w.arcs)-1]
		if !complete {
			return false
		}
	}
	return true
}
