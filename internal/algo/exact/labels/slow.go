package labels

import (
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// Where a path must take at least some delay, a faster label is no better than a slower
// one, and a loop would help. So unless the lightest walk is a path (window.go), the search lists
// loop-free paths depth first, under a ceiling that rises until it has one (Korf, 1985).

// A slowSearch is the memory of that search.
type slowSearch struct {
	// surplus bounds the weight to come of a path that is still too fast. Its λ is negative.
	surplus Potential
	longest []int64 // by node: the delay of its slowest arc
	visited []bool
	ceiling int64
	next    int64 // the least bound that the ceiling has cut off
	budget  int64
	lookout Lookout

	last   []int32 // by arc: the last label of a walk that ends with it
	before []int32 // by label: the one before it at its arc
}

// rest bounds the weight that a path still has to gain from a node that it has reached with some delay.
func (s *slowSearch) rest(r *Request, node int32, delay int64) int64 {
	pot := r.Potentials
	rest := max(0, pot.Bound(node, delay, r.MaxDelay), s.surplus.Bound(node, delay, r.View.MinDelay))
	if pot.flanked {
		rest = max(rest, pot.low.Bound(node, delay, r.MaxDelay), pot.high.Bound(node, delay, r.MaxDelay))
	}
	return rest
}

// lightestSlow is Lightest for paths of at least the view's MinDelay, given a lower bound and computed potentials.
func (z *Search) lightestSlow(r *Request, lower int64) (int64, []int32) {
	s, v := &z.slow, r.View
	spare := z.prepareSlow(r)
	lower = max(lower, s.surplus.Bound(v.S, 0, v.MinDelay))
	if lower < r.Below && !r.needsExtras() && r.Avoid == nil {
		lower = max(lower, z.lightestWalkInWindow(r))
	}
	for step := max(z.p.Grain(), lower/32); lower < r.Below && !r.found && s.budget >= 0; step += step / 2 {
		s.ceiling, s.next = min(lower+step, r.Below), graph.Inf
		z.labels, z.extras, z.steps = append(z.labels[:0], label{}), append(z.extras[:0], extra{}), z.steps[:0]
		s.lookout.Reset(v)
		z.listSlow(r, v.S, spare)
		if s.budget >= 0 {
			lower = min(s.next, r.Below)
		}
	}
	r.GaveUp = s.budget < 0
	switch {
	case !r.found:
		return min(lower, r.Below), nil
	case r.GaveUp:
		return min(lower, r.best), z.path
	}
	return r.best, z.path
}

// prepareSlow returns a bound on the delay of any loop-free path, which leaves each node once.
func (z *Search) prepareSlow(r *Request) (most int64) {
	const longestSearch = 1 << 16 // steps for each node, after which a bound will do
	s, v := &z.slow, r.View
	s.longest, s.visited = scratch.Zeroed(s.longest, v.N), scratch.Zeroed(s.visited, v.N)
	s.budget = min(r.budget(), longestSearch*int64(v.N))
	rate := z.p.MaxLambda // the least weight of a microsecond
	for a, delay := range v.Delay {
		if r.Weight[a] >= graph.Inf {
			continue
		}
		if r.Weight[a] < rate*delay {
			rate = r.Weight[a] / delay
		}
		most += max(0, delay-s.longest[v.Tail[a]])
		s.longest[v.Tail[a]] = max(s.longest[v.Tail[a]], delay)
	}
	z.mixed = scratch.Sized(z.mixed, v.Arcs())
	for a, weight := range r.Weight {
		if z.mixed[a] = weight; weight < graph.Inf {
			z.mixed[a] -= rate * v.Delay[a]
		}
	}
	s.surplus.Lambda, s.surplus.Ahead = -rate, z.views.ToTarget(v, z.mixed, s.surplus.Ahead)
	if most < v.MinDelay {
		s.surplus.Lambda, s.surplus.Ahead[v.S] = 0, graph.Inf
	}
	return most
}

// listSlow tries every way on from the last label, at node u. The nodes that it has not left can add so much delay.
func (z *Search) listSlow(r *Request, u int32, spare int64) {
	s, v, at := &z.slow, r.View, int32(len(z.labels)-1)
	z.p.Work += 4
	if s.budget--; z.p.Expired() {
		s.budget = -1
	}
	s.visited[u], spare = true, spare-s.longest[u]
	first := len(z.steps)
	if !s.lookout.Due() || s.leadsOn(r, u, z.labels[at].Length) {
		z.pushSlow(r, u, spare)
	}
	for len(z.steps) > first && s.budget >= 0 {
		next := z.steps[len(z.steps)-1]
		z.steps = z.steps[:len(z.steps)-1]
		price, fits := z.extendExtra(r, at, next.arc)
		next.Weight, next.risk = next.Weight+price, next.risk+price
		if fits && s.under(r, next.risk) {
			z.labels = append(z.labels, next.label)
			if head := v.Head[next.arc]; head != v.T {
				z.listSlow(r, head, spare)
			} else if r.improves(next.Weight) {
				r.accept(next.Length)
				z.trace(v, at+1)
			}
		}
		z.labels, z.extras = z.labels[:at+1], z.extras[:at+1]
	}
	s.visited[u], z.steps = false, z.steps[:first]
}

// leadsOn reports whether a path that has reached a node may still end under the ceiling, without a loop.
func (s *slowSearch) leadsOn(r *Request, u int32, so view.Length) bool {
	v, look, lambda, spare := r.View, &s.lookout, r.Potentials.Lambda, r.MaxDelay-so.Delay
	look.Close(v, func(a int32) bool { return s.visited[v.Head[a]] })
	if look.Ahead(v, u, v.Delay, 0) > spare || !s.under(r, so.Weight+look.Ahead(v, u, r.Weight, lambda)-lambda*spare) {
		return false
	}
	look.Reset(v)
	return true
}

// under reports whether a bound is under the ceiling.
func (s *slowSearch) under(r *Request, bound int64) bool {
	if bound >= s.ceiling {
		s.next = min(s.next, bound)
	}
	return bound < min(s.ceiling, r.Below)
}

// pushSlow stacks the arcs that can follow the last label, with the least bound on top.
func (z *Search) pushSlow(r *Request, u int32, spare int64) {
	s, v, at, first := &z.slow, r.View, int32(len(z.labels)-1), len(z.steps)
	from := z.labels[at]
	for a := v.First[u]; a < v.First[u+1]; a++ {
		head, next := v.Head[a], view.Length{Weight: from.Weight + r.Weight[a], Delay: from.Delay + v.Delay[a]}
		slowest := next.Delay + spare*int64(scratch.Bit(head != v.T))
		if s.visited[head] || next.Weight >= graph.Inf || next.Delay+v.ToGo[head] > r.MaxDelay || slowest < v.MinDelay {
			continue
		}
		bound := next.Weight + s.rest(r, head, next.Delay)
		if !s.under(r, bound) {
			continue
		}
		z.pushStep(first, step{label{next, a, at}, bound})
	}
}
