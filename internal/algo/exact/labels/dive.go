package labels

import (
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// Where links cost less exactly as they get slower, countless paths tie under
// the best λ, and the lightest is whichever uses up the delay bound: a subset sum.
// Label setting would visit every sum at every node. But such a path is easy to
// find depth first, and the potential alone proves it the lightest.

// A step is an arc that a dive has yet to try.
type step struct {
	label
	risk int64 // how near it leads to the fastest or the slowest of the tied paths
}

// dive looks for a path of a weight under below, with so many labels. It needs flanked potentials.
func (z *Search) dive(r *Request, below int64, budget int) {
	v := r.View
	z.start(v.N, false)
	z.admit(v.S, view.Length{})
	z.steps = z.steps[:0]
	z.pushSteps(r, v.S, 0, below)
	for len(z.steps) > 0 && len(z.labels) < budget {
		next := z.steps[len(z.steps)-1].label
		z.steps = z.steps[:len(z.steps)-1]
		head := v.Head[next.arc]
		undominated := z.admit(head, next.Length)
		if !undominated {
			continue
		}
		z.labels = append(z.labels, next)
		at := int32(len(z.labels) - 1)
		z.p.Work += 4
		if head != v.T {
			z.pushSteps(r, head, at, below)
		} else if next.Weight < below && r.improves(next.Weight) {
			r.accept(next.Length)
			z.trace(v, at)
			return
		}
	}
}

// pushSteps stacks the arcs that can follow label at, with the one that leaves the most choice on top.
func (z *Search) pushSteps(r *Request, u, at int32, below int64) {
	v, pot, from, first := r.View, r.Potentials, z.labels[at], len(z.steps)
	for a := v.First[u]; a < v.First[u+1]; a++ {
		head := v.Head[a]
		weight, delay := from.Weight+r.Weight[a], from.Delay+v.Delay[a]
		if weight >= graph.Inf || delay+v.ToGo[head] > r.MaxDelay {
			continue
		}
		risk := weight + max(pot.low.Bound(head, delay, r.MaxDelay), pot.high.Bound(head, delay, r.MaxDelay))
		if max(risk, weight+pot.Bound(head, delay, r.MaxDelay)) >= below {
			continue
		}
		z.pushStep(first, step{label{view.Length{Weight: weight, Delay: delay}, a, at}, risk})
	}
}

// pushStep keeps the steps from first on in order, with the least risk on top.
func (z *Search) pushStep(first int, next step) {
	z.steps = append(z.steps, next)
	for i := len(z.steps) - 1; i > first && z.steps[i].risk > z.steps[i-1].risk; i-- {
		z.steps[i], z.steps[i-1] = z.steps[i-1], z.steps[i]
	}
}

// settleTies tries to end a long search by a dive. It returns the potential's
// bound, and reports whether that is as near the best path known as the request asks.
func (z *Search) settleTies(r *Request) (bound int64, near bool) {
	v := r.View
	bound = r.Potentials.Bound(v.S, 0, r.MaxDelay)
	if r.Below > bound+r.Tolerance && !r.needsExtras() && r.Avoid == nil {
		z.dive(r, min(r.Below, bound+max(r.Tolerance, -r.Margin)+1), v.N+z.p.Tuning.ListRoom)
	}
	return bound, r.Below <= bound+r.Tolerance
}
