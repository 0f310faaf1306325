package backbone

import (
	"context"
	"math"
	"time"

	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/plan"
)

const (
	// Work is counted in steps of about a nanosecond. Without a time limit, the
	// search and the prover each get fixedWork, and workPerNode more up to mostWork.
	fixedWork   = 1e9
	workPerNode = 200e3
	mostWork    = 1.5e9
	// quickNodes is the size up to which enumeration beats a first round of search, if it takes at most quickSteps.
	quickNodes = 10
	quickSteps = 2e7
	// The method crab runs at once up to quickCrab, in n²m, and later up to slowCrab.
	quickCrab = 2e7
	slowCrab  = 3e8
)

// auto finds a backbone of any shape, within the budget if there is one.
//
// Up to 16 nodes it tries every core. Beyond that, annealing and branch and cut run
// side by side, and after each round swap the best design and the fractional one.
// Rounds are measured in work, so the answer does not depend on the threads.
func auto(ctx context.Context, p *problem) outcome {
	if p.n <= quickNodes {
		if best, proven := p.enumerate(context.WithoutCancel(ctx), nil, quickSteps); proven {
			return outcome{best, p.costOf(best)}
		}
	}
	var s *searcher
	var b *prover
	parallel.Do(p.Threads, func() { s = newSearcher(ctx, p); s.offerMethods(ctx, false) }, func() { b = newProver(ctx, p) })
	out := outcome{s.best, max(p.simpleBound(), b.bound())}

	left := int64(min(fixedWork+workPerNode*float64(p.n), mostWork))
	work := min(int64(1e6+2000*len(p.links)), left/8)
	for round := 0; out.bound < p.costOf(out.design) && ctx.Err() == nil && (left > 0 || p.TimeLimit > 0); round++ {
		if round == 1 && p.n <= exactNodes {
			best, proven := p.enumerateInHalf(ctx, out.design)
			out.design = best
			if proven {
				return outcome{best, p.costOf(best)}
			}
		}
		if p.TimeLimit == 0 && left < 2*work {
			work = left
		}
		hint := b.hint
		parallel.Do(p.Threads, func() {
			s.advance(ctx, out.design, hint, work)
			if round == 3 {
				s.offerMethods(ctx, true)
			}
		}, func() { b.advance(ctx, out.design, work) })
		out = outcome{p.better(p.better(out.design, s.best), b.best), max(out.bound, b.bound())}
		left -= work
		work = min(work+work/2, int64(2e8+100e3*float64(p.n)))
	}
	return out
}

// enumerateInHalf leaves half the time for the search, since the fronts of a budget can grow without end.
func (p *problem) enumerateInHalf(ctx context.Context, known *design) (best *design, proven bool) {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	return p.enumerate(ctx, known, math.MaxInt64)
}

// offerMethods offers the designs of the thesis's methods: the quick ones, or the slow ones.
func (s *searcher) offerMethods(ctx context.Context, slow bool) {
	p := s.p
	offer := func(applies bool, solve func(context.Context, *problem) outcome) {
		if applies && ctx.Err() == nil {
			s.offer(solve(ctx, p).design)
		}
	}
	tree, n, m := p.Shape == plan.ShapeTree, float64(p.n), float64(len(p.links))
	crabSteps := n * n * m
	if slow {
		offer(tree && crabSteps > quickCrab && crabSteps < max(slowCrab, float64(p.TimeLimit)/16), crabs)
		return
	}
	offer(tree, stars)
	offer(tree && crabSteps <= quickCrab, crabs)
	offer(tree && p.budgeted(), lagrangianTree)
	offer(tree && p.complete(), metricTree)
	offer(p.Shape == plan.ShapeDualHomed && p.complete(), metricDualHomed)
	offer(p.Shape == plan.ShapeRing && p.complete(), metricRing)
}
