// Package labels solves the shortest path problem with resource constraints in
// a view: label setting with dominance, in A* order under Lagrangian potentials.
// It is the pricing problem of column generation, and the inner step of most stages.
package labels

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

const (
	labelBytes = 100 // about what one label takes, with its extras and its place in the queue
	longSearch = 4   // so many times the labels of a first try are a sign of ties
)

// Utmost is the Effort of a search that gives up only for lack of memory.
const Utmost = 1 << 30

// A Request asks for the lightest path within a view's limits.
type Request struct {
	View       *view.View
	Weight     []int64 // by arc
	Potentials *Potentials
	MaxDelay   int64
	// Only paths of a weight under Below count. Each path found lowers it to
	// that path's weight plus Margin, which is 0 to prove it the lightest.
	Below, Margin int64
	Costs         *dual.Costs // if not nil, the path also pays its prices that are paid once
	Avoid         *Held       // if not nil, the path keeps off these resources
	// Tolerance is how far under the lightest path's weight the bound may be, if that spares a long search.
	Tolerance int64
	// Effort, if not 0, is how many labels the search may set for each node. GaveUp reports that
	// they, or the memory, were too little. Without an Effort, a lack of memory stops the whole search.
	Effort int64
	GaveUp bool

	best, delay int64 // the weight and delay of the best path found
	found       bool
}

// Held says which resources other paths hold.
type Held struct {
	Holds  *scratch.Lists // by ID: an arc's resources
	Holder []int32        // by resource: 0 if it is free
}

func (h *Held) blocks(id int32) bool {
	for _, r := range h.Holds.At(id) {
		if h.Holder[r] != 0 {
			return true
		}
	}
	return false
}

func (r *Request) improves(weight int64) bool {
	return weight < r.Below && (!r.found || weight < r.best)
}

func (r *Request) accept(l view.Length) {
	r.best, r.delay, r.found, r.Below = l.Weight, l.Delay, true, min(r.Below, l.Weight+r.Margin)
}

// needsExtras reports whether more than weight and delay counts.
func (r *Request) needsExtras() bool { return r.View.Limited() || r.Costs != nil && r.Costs.AnyOnce() }

// A Search is the memory of one search at a time.
type Search struct {
	p     *problem.Problem
	views *view.Workspace

	labels  []label
	extras  []extra      // by label, where they are needed
	tallies []view.Tally // by label, in a limited view
	fronts  []Front      // by node
	lists   []int32      // by node: its last label, where labels have extras
	queue   scratch.Queue
	path    []int32
	steps   []step
	slow    slowSearch

	mixed, lightest, fastest []int64
}

type label struct {
	view.Length
	arc, prev int32
}

// New returns a Search.
func New(p *problem.Problem, views *view.Workspace, stock *scratch.Stock) *Search {
	z := &Search{p: p, views: views, labels: scratch.Room[label](2 * stock.Arcs), extras: scratch.Room[extra](stock.Arcs / 2)}
	z.tallies = append(scratch.Room[view.Tally](stock.Arcs/2), view.Tally{}) // the source's never changes
	stock.Int32(stock.Nodes, &z.lists, &z.path)
	stock.Int64(stock.Nodes, &z.lightest, &z.fastest)
	stock.Int64(stock.Arcs, &z.mixed)
	z.slow.lookout = z.Lookout()
	z.queue.Reserve(stock)
	z.start(stock.Nodes, false)
	return z
}

// Lightest returns a lower bound on the weight of a path, and the IDs of the best
// path that counts, or nil. Unless the search is stopped or gives up, the bound is that path's
// weight, or else Below. It computes the potentials, and retunes them if they work badly.
//
// With a Margin above 0, which asks for fronts, it ignores the view's MinDelay.
func (z *Search) Lightest(r *Request) (lower int64, path []int32) {
	below := r.Below
	lower, path = z.lightestWalk(r)
	if path == nil || r.delay >= r.View.MinDelay || r.Margin > 0 {
		return lower, path
	}
	r.Below, r.found = below, false
	return z.lightestSlow(r, lower)
}

// lightestWalk is Lightest without a least delay.
func (z *Search) lightestWalk(r *Request) (lower int64, path []int32) {
	lower, pot := r.Below, r.Potentials
	now := z.probe(r, pot.Lambda)
	bound, done, brief := int64(0), false, int64(3*r.View.N+z.p.Tuning.ListRoom/4)
	if !pot.flanked {
		bound, done = z.run(r, brief)
	}
	if !done && !z.p.Stopped && !pot.long {
		z.improve(r, now)
		bound, done = z.run(r, min(r.budget(), longSearch*int64(z.p.Tuning.DirectLabels)*brief))
		if !done {
			now = z.probe(r, pot.Lambda)
		}
	}
	if !done && !z.p.Stopped {
		bound, done = z.runLong(r, now)
	}
	if r.found {
		lower, path = r.best, z.path
	}
	if !done {
		lower = min(lower, bound)
	}
	return lower, path
}

// runLong is run for a search that has proved long, and so is worth the best λ and a dive.
func (z *Search) runLong(r *Request, now view.Length) (bound int64, done bool) {
	r.Potentials.long = true
	z.tune(r, now)
	z.flank(r)
	if r.Margin <= 0 {
		bound, done = z.settleTies(r)
		if done {
			return bound, bound >= r.Below
		}
	}
	bound, done = z.run(r, r.budget())
	r.GaveUp = !done
	return bound, done
}

// budget returns how many labels a request may set.
func (r *Request) budget() int64 {
	if r.Effort == 0 {
		return graph.Inf
	}
	return r.Effort * int64(r.View.N)
}

// Again returns the IDs of the lightest path under potentials that are already
// computed; nil if there is none or the search is stopped. It ignores the view's MinDelay.
func (z *Search) Again(r *Request) []int32 {
	_, done := z.run(r, graph.Inf)
	if !done || !r.found {
		return nil
	}
	return z.path
}

// run searches with the potentials as they are. If it gives up, after budget
// labels or at the time limit, it returns false and a bound on all paths not yet seen.
func (z *Search) run(r *Request, budget int64) (int64, bool) {
	p, v := z.p, r.View
	key, extras := r.Potentials.Bound(v.S, 0, r.MaxDelay), r.needsExtras()
	z.start(v.N, extras)
	if r.Potentials.Ahead[v.S] >= graph.Inf {
		return 0, true
	}
	z.queue.Reset(key, min(r.Below-key, max(key, -key)+1))
	best, done, maxLabels := int32(graph.None), true, int(p.Room()/labelBytes)
	for at := int32(0); key < r.Below; key, at = z.queue.Pop() {
		u := v.S
		if at > 0 {
			u = v.Head[z.labels[at].arc]
		}
		undominated := z.admit(u, z.labels[at].Length)
		if extras {
			undominated = z.admitExtra(r, u, at, undominated)
		}
		if undominated {
			p.Work += 3
			budget--
			if budget >= 0 && len(z.labels) > maxLabels {
				budget = -1
				if r.Effort == 0 {
					p.RunOutOfRoom()
				}
			}
			if budget < 0 || p.Expired() {
				done = false
				break
			}
			best = z.extend(r, u, at, extras, best)
		}
		if z.queue.Empty() {
			break
		}
	}
	if best != graph.None {
		z.trace(v, best)
	}
	return key, done
}

// extend queues the labels that follow label at, and returns the best label at the target.
func (z *Search) extend(r *Request, u, at int32, extras bool, best int32) int32 {
	v, pot := r.View, r.Potentials
	l, from := z.labels[at], int32(graph.None)
	if at > 0 {
		from = v.Tail[l.arc]
	}
	for a := v.First[u]; a < v.First[u+1]; a++ {
		head := v.Head[a]
		next := label{view.Length{Weight: l.Weight + r.Weight[a], Delay: l.Delay + v.Delay[a]}, a, at}
		over := next.Delay - r.MaxDelay
		rest := pot.Ahead[head] + pot.Lambda*over
		if pot.flanked {
			rest = max(rest, pot.low.Ahead[head]+pot.low.Lambda*over, pot.high.Ahead[head]+pot.high.Lambda*over)
		}
		if scratch.Bit(next.Weight+rest >= r.Below)|scratch.Bit(over+v.ToGo[head] > 0)|scratch.Bit(head == from) != 0 || r.Avoid != nil && r.Avoid.blocks(v.ID[a]) {
			continue
		}
		if extras {
			price, ok := z.extendExtra(r, at, a)
			if !ok {
				continue
			}
			next.Weight += price
		}
		z.labels = append(z.labels, next)
		if head != v.T {
			z.queue.Push(next.Weight+rest, int32(len(z.labels)-1))
		} else if r.improves(next.Weight) {
			best = int32(len(z.labels) - 1)
			r.accept(next.Length)
		}
	}
	return best
}

func (z *Search) start(nodes int, extras bool) {
	z.labels = append(z.labels[:0], label{arc: graph.None, prev: graph.None})
	if extras {
		z.extras, z.lists = append(z.extras[:0], extra{}), scratch.Filled(z.lists, nodes, graph.None)
	}
	if missing := nodes - len(z.fronts); missing > 0 {
		const room = 4
		for spare := make([]view.Length, room*missing); len(spare) > 0; spare = spare[room:] {
			z.fronts = append(z.fronts, spare[:0:room])
		}
	}
	for i := range z.fronts[:nodes] {
		z.fronts[i] = z.fronts[i][:0]
	}
}

func (z *Search) trace(v *view.View, at int32) {
	z.path = z.path[:0]
	for ; at != 0; at = z.labels[at].prev {
		z.path = append(z.path, v.ID[z.labels[at].arc])
	}
	slices.Reverse(z.path)
}
