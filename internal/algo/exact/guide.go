package exact

import "github.com/routeproof/routeproof/internal/algo/graph"

// A guide bounds the weight that a path still has to gain: with delay d so
// far, at least ahead[node] − λ·(maxDelay − d).
type guide struct {
	lambda int64
	ahead  []int64 // distances to t under weight + λ·delay
}

func (g *guide) bound(node int32, delay, maxDelay int64) int64 {
	return g.ahead[node] + g.lambda*(delay-maxDelay)
}

// A fan is a guide, with a flank on each side once its searches have proved
// long. The flanks cut off the paths that are much too fast or too slow to end
// near the bound, which the best λ alone rates as highly as the rest.
type fan struct {
	guide
	low, high guide
	wide      bool
}

func (f *fan) reset(lambda int64) { f.lambda, f.wide = lambda, false }

// aim builds a guide for a λ, and returns the mixed weights.
func (s *Solver) aim(g *guide, v *view, w []int64, lambda int64) []int64 {
	if lambda > 0 {
		s.w2 = mix(v, w, lambda, s.w2)
		w = s.w2
	}
	g.lambda, g.ahead = lambda, s.toTarget(v, w, g.ahead)
	return w
}

// spread builds the flanks of an errand's fan. If one gives the better bound, it reports true.
func (s *Solver) spread(e *errand) bool {
	f := e.fan
	f.wide = true
	s.aim(&f.low, e.v, e.w, f.lambda*7/10)
	s.aim(&f.high, e.v, e.w, min(s.maxLambda, f.lambda*10/7+1))
	centre := f.bound(e.v.s, 0, e.maxDelay)
	return max(f.low.bound(e.v.s, 0, e.maxDelay), f.high.bound(e.v.s, 0, e.maxDelay)) > centre
}

// probe aims the errand's guide and returns the line of its shortest path, which it keeps if it fits.
func (s *Solver) probe(e *errand, lambda int64) line {
	return s.follow(e, s.aim(&e.fan.guide, e.v, e.w, lambda))
}

func (s *Solver) follow(e *errand, mixed []int64) line {
	if e.fan.ahead[e.v.s] >= inf {
		return line{inf, inf}
	}
	arcs := s.descend(e.v, mixed, e.fan.ahead)
	l := line{graph.Sum(e.w, arcs), graph.Sum(e.v.delay, arcs)}
	if l.delay <= e.maxDelay && e.improves(l.weight) && !s.needsExtras(e) {
		s.labels.path = s.labels.path[:0]
		for _, a := range arcs {
			s.labels.path = append(s.labels.path, e.v.id[a])
		}
		e.accept(l.weight)
	}
	return l
}

// tune finds the λ that gives the best bound, by intersecting lines (LARAC).
// It starts from the line of the guide as it is aimed now.
func (s *Solver) tune(e *errand, now line) {
	lambda, slow, fast := e.fan.lambda, now, now
	// Bracket the best λ, near the old one at first.
	for step := 0; slow.delay <= e.maxDelay; step++ {
		if lambda <= 1 {
			return
		}
		fast, lambda = slow, lambda*2/3*int64(bit(step == 0))
		slow = s.probe(e, lambda)
	}
	for step := 0; fast.delay > e.maxDelay; step++ {
		if lambda == s.maxLambda {
			return
		}
		if slow, lambda = fast, min(s.maxLambda, lambda*3/2); step > 0 || lambda < 8 {
			lambda = s.maxLambda
		}
		fast = s.probe(e, lambda)
	}
	for range maxLagrangeSteps {
		lambda = s.crossing(slow, fast)
		top := slow.weight + lambda*slow.delay
		now = s.probe(e, lambda)
		switch bound := now.weight + lambda*now.delay; {
		case now.delay == slow.delay || now.delay == fast.delay || top-bound < (e.cutoff-bound+lambda*e.maxDelay)/16:
			return
		case now.delay > e.maxDelay:
			slow = now
		default:
			fast = now
		}
	}
}
