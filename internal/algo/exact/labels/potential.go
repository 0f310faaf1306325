package labels

import (
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Potential bounds the weight that a path still has to gain: with delay d so
// far, at least Ahead[node] − λ·(maxDelay − d).
type Potential struct {
	Lambda int64
	Ahead  []int64 // distances to the target under weight + λ·delay
}

// Bound returns the least weight to come for a path that has reached a node with this delay.
func (p *Potential) Bound(node int32, delay, maxDelay int64) int64 {
	return p.Ahead[node] + p.Lambda*(delay-maxDelay)
}

// Potentials are a Potential, flanked by one on each side once its searches have
// proved long. The flanks cut off the paths that are much too fast or too slow to
// end near the bound, which the best λ alone rates as highly as the rest.
type Potentials struct {
	Potential
	low, high Potential
	flanked   bool
	long      bool // even with flanks, so λ is tuned to the last digit
}

// Reserve gives new potentials their memory.
func (p *Potentials) Reserve(stock *scratch.Stock) {
	stock.Int64(stock.Nodes, &p.Ahead, &p.low.Ahead, &p.high.Ahead)
}

// Reset chooses the λ of the next search, and drops the flanks.
func (p *Potentials) Reset(lambda int64) { p.Lambda, p.flanked, p.long = lambda, false, false }

// Compute sets a potential for a λ, and returns the mixed weights.
func (z *Search) Compute(p *Potential, v *view.View, w []int64, lambda int64) []int64 {
	if lambda > 0 {
		z.mixed = v.Mix(w, lambda, z.mixed)
		w = z.mixed
	}
	p.Lambda, p.Ahead = lambda, z.views.ToTarget(v, w, p.Ahead)
	return w
}

// improve flanks a request's potential, and tunes its λ unless old flanks show that it is still the best.
func (z *Search) improve(r *Request, now view.Length) {
	pot, s := r.Potentials, r.View.S
	if pot.flanked {
		z.flank(r)
		if max(pot.low.Bound(s, 0, r.MaxDelay), pot.high.Bound(s, 0, r.MaxDelay)) <= pot.Bound(s, 0, r.MaxDelay) {
			return
		}
	}
	z.tune(r, now)
	z.flank(r)
}

func (z *Search) flank(r *Request) {
	pot := r.Potentials
	pot.flanked = true
	z.Compute(&pot.low, r.View, r.Weight, pot.Lambda*7/10)
	z.Compute(&pot.high, r.View, r.Weight, min(z.p.MaxLambda, pot.Lambda*10/7+1))
}

// probe computes the request's potential for a λ and returns the length of its shortest path, which it keeps if it fits.
func (z *Search) probe(r *Request, lambda int64) view.Length {
	v, pot := r.View, &r.Potentials.Potential
	mixed := z.Compute(pot, v, r.Weight, lambda)
	if pot.Ahead[v.S] >= graph.Inf {
		return view.Length{Weight: graph.Inf, Delay: graph.Inf}
	}
	arcs := z.views.ShortestPath(v, mixed, pot.Ahead)
	l := view.Length{Weight: graph.Sum(r.Weight, arcs), Delay: graph.Sum(v.Delay, arcs)}
	if l.Delay <= r.MaxDelay && r.improves(l.Weight) && !r.needsExtras() {
		z.path = append(z.path[:0], arcs...)
		v.ToIDs(z.path)
		r.accept(l)
	}
	return l
}

// tune finds the λ that gives the best bound, by intersecting lines (LARAC).
// It starts from the line of the potential as it is now.
func (z *Search) tune(r *Request, now view.Length) {
	lambda, slow, fast := r.Potentials.Lambda, now, now
	// Bracket the best λ, near the old one at first.
	for step := 0; slow.Delay <= r.MaxDelay; step++ {
		if lambda <= 1 {
			return
		}
		fast, lambda = slow, lambda*2/3*int64(scratch.Bit(step == 0))
		slow = z.probe(r, lambda)
	}
	for step := 0; fast.Delay > r.MaxDelay; step++ {
		if lambda == z.p.MaxLambda {
			return
		}
		slow, lambda = fast, min(z.p.MaxLambda, lambda*3/2)
		if step > 0 || lambda < 8 {
			lambda = z.p.MaxLambda
		}
		fast = z.probe(r, lambda)
	}
	for range view.MaxCrossings << scratch.Bit(r.Potentials.long) {
		lambda = view.Crossing(slow, fast, z.p.MaxLambda)
		top := slow.Weight + lambda*slow.Delay
		now = z.probe(r, lambda)
		switch bound := now.Weight + lambda*now.Delay; {
		case now.Delay == slow.Delay || now.Delay == fast.Delay || !r.Potentials.long && top-bound < (r.Below-bound+lambda*r.MaxDelay)/16:
			return
		case now.Delay > r.MaxDelay:
			slow = now
		default:
			fast = now
		}
	}
}
