package place

import (
	"context"
	"slices"
	"time"

	"github.com/routeproof/routeproof/plan"
)

// An effort says how long a search goes on if it does not prove its answer.
type effort struct {
	deadline time.Time
	// work counts steps of very roughly a nanosecond. Unlike the deadline, it ends every run at the same point.
	work int64
}

// within returns a context that ends after a share of the time that is left.
func (e effort) within(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(e.deadline))))
}

// run bounds the goal, and improves the placement as far as the effort allows.
func (s *search) run(ctx context.Context, e effort) {
	ctx, cancel := e.within(ctx, 1)
	defer cancel()
	for _, stage := range []func(context.Context, effort){s.straighten, s.solveRoughly, s.straighten, s.solveExactly, s.improve} {
		if !s.closed() && !s.overfull() && ctx.Err() == nil {
			stage(ctx, e)
		}
	}
}

// resume goes on improving after run.
func (s *search) resume(ctx context.Context, e effort) {
	ctx, cancel := e.within(ctx, 1)
	defer cancel()
	s.improve(ctx, e)
}

// straighten takes the detours out of a placement that was made for another goal.
// Prices, once there are any, keep scarce room for the demands that gain most by it.
func (s *search) straighten(ctx context.Context, e effort) {
	if s.goal.objective != plan.ObjectiveCost || s.haste > 0 && s.nearBound() {
		return
	}
	ctx, cancel := e.within(ctx, 0.3)
	defer cancel()
	chosen := s.best
	if s.relaxed > 0 {
		chosen = s.reroute(ctx, s.demands, chosen, s.goal.limit, s.newPricing(s.goal.cost, s.prices))
	}
	s.offer(s.reroute(ctx, s.demands, chosen, s.goal.limit, s.costs()))
}

// nearBound reports whether prices and a placement, perhaps inherited, are past what rough methods can give.
func (s *search) nearBound() bool { return float(s.value) < 1.03*s.relaxed }

// solveRoughly gets good prices and a good placement quickly, at any size.
func (s *search) solveRoughly(ctx context.Context, e effort) {
	if s.nearBound() {
		return
	}
	ctx, cancel := e.within(ctx, 1)
	defer cancel()
	early, cancel := e.within(ctx, 0.55)
	defer cancel()
	b := newBalance(s)
	if s.haste > 0 && !s.goal.peak() {
		b.sketch(early)
	}
	b.relax(early)
	if !s.closed() && !s.overfull() {
		s.repair(ctx, b.rounded(ctx))
	}
}

// solveExactly raises the bound to that of the linear program, and rounds its solution.
func (s *search) solveExactly(ctx context.Context, e effort) {
	early, cancel := e.within(ctx, 0.5)
	defer cancel()
	m, solved := s.solveProgram(early, e)
	if !solved || s.closed() || s.overfull() {
		return
	}
	s.offer(m.rounded())
	for k := 0; k < min(30, 40_000/len(s.demands)) && !s.closed() && early.Err() == nil; k++ {
		s.widen(early)
	}
	if !s.closed() {
		m.addPool(s.newPool(6, false))
		m.dive(early, max(200e6, m.Work()/2))
		s.repair(ctx, m.rounded())
	}
}

// solveProgram raises the bound to that of the linear program, and reports whether it got there.
func (s *search) solveProgram(ctx context.Context, e effort) (*master, bool) {
	m := newMaster(s)
	m.addPool(s.newPool(3, false))
	return m, m.relax(ctx, max(e.work, 3e9))
}

// repair makes the most of a rounded placement, which may overload rows.
func (s *search) repair(ctx context.Context, start placement) {
	s.offer(start)
	s.refill(ctx, start)
	s.annealFrom(ctx, start)
}

// annealFrom anneals all demands of a placement, which may overload rows.
func (s *search) annealFrom(ctx context.Context, start placement) {
	if s.closed() || ctx.Err() != nil {
		return
	}
	m, moves := s.newPool(usualPoolSize, true), 10_000+40*len(s.demands)
	s.anneal(ctx, []trial{s.newTrial(m, s.everyone(), start, moves, -12), s.newTrial(m, s.everyone(), start, moves, -8)})
}

// refill lowers the rejected bandwidth, if the goal counts it, with routes that no pool has:
// it takes overloads and detours out of a placement, and puts demands in the room that this frees.
func (s *search) refill(ctx context.Context, start placement) {
	if s.goal.cost[s.rejectRow()] > 0 {
		t := s.newPricing(s.steering())
		s.offer(s.fill(ctx, s.demands, s.reroute(ctx, s.demands, s.evict(start), s.goal.limit, t), s.goal.limit, t, s.haste))
	}
}

// evict leaves demands out, smallest first, until no row is overloaded.
func (s *search) evict(chosen placement) placement {
	chosen, load := slices.Clone(chosen), s.loads(s.demands, chosen)
	for _, i := range slices.Backward(largestFirst(s.demands)) {
		d := s.demands[i]
		if slices.ContainsFunc(chosen[i], func(part piece) bool {
			return slices.ContainsFunc(d.routes[part.route].rows, func(row int32) bool { return load[row] > s.goal.limit[row] })
		}) {
			d.addLoad(load, chosen[i], -1)
			chosen[i] = []piece{{leftOut, d.size}}
		}
	}
	return chosen
}
