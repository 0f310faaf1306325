package place

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/routeproof/routeproof/plan"
)

// runAuto lowers the objective, and then the cost as far as that allows. Least
// rejected bandwidth comes before least cost.
func (r *run) runAuto(ctx context.Context) {
	if r.objective() == plan.ObjectiveUtilisation {
		r.lowerPeak(ctx)
		return
	}
	goal := r.rejectedGoal()
	r.admit(ctx, goal.limit)
	fewest := r.newSearch(goal, r.greedy(ctx))
	var sketched *guide
	if r.haste > 0 && r.objective() == plan.ObjectiveCost && !fewest.closed() {
		sketched = r.sketch(ctx, fewest)
	}
	fewest = r.leaveOutLeast(ctx, fewest)
	r.rejectedBound.Add(fewest.bound, whole(r.excluded))

	late, cancel := context.WithDeadline(ctx, r.deadline.Add(time.Second/10))
	defer cancel()
	cheapest := r.newSearch(r.costGoal(whole(1), fewest.load[r.rejectRow()]), fewest.best)
	if r.objective() == plan.ObjectiveRejected {
		r.tidy(ctx, cheapest)
		r.bound = r.rejectedBound
	} else {
		cheapest.inherit(late, cmp.Or(fewest.guide, sketched))
		cheapest.run(ctx, r.effort(1))
		r.bound.Add(cheapest.bound, r.reservedCost())
	}
	r.adopt(r.fill(late, r.active, cheapest.best, goal.limit, r.costs(), 0))
}

// leaveOutLeast lowers the rejected bandwidth. It keeps time for the cost if that is the objective.
func (r *run) leaveOutLeast(ctx context.Context, s *search) *search {
	s.mindsCost = r.objective() == plan.ObjectiveCost && len(r.active) > manyDemands
	first := func() { s.run(ctx, effort{r.effort(0.6).deadline, r.usualWork() / 20}) }
	first()
	if s.overfull() {
		s = r.leaveOutCheaply(ctx, s)
		if s.closed() || s.bound.Sign() > 0 {
			return s
		}
		s.guide = nil // All may fit after all, and that comes before any cost.
		first()
	}
	if !s.closed() && s.bound.Sign() == 0 {
		r.fitAll(ctx, s)
	}
	switch {
	case r.objective() == plan.ObjectiveRejected:
		s.resume(ctx, r.effort(0.85))
	case float(s.value) > 1.02*float(s.bound):
		s.resume(ctx, r.effort(0.6))
	default:
		s.resume(ctx, r.effort(0.4))
	}
	return s
}

// fitAll looks for a placement of every demand by lowering the peak to 1, or for proof that there is none.
// Where all would fit if it could be split, rejection puts no price on any arc, but the peak shows which are scarce.
func (r *run) fitAll(ctx context.Context, fewest *search) {
	start := slices.Clone(fewest.best)
	for i, d := range r.active {
		if len(d.routes) == 1 {
			return
		}
		if start[i][0].route == leftOut {
			start[i] = []piece{{leftOut + 1, d.size}}
		}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	full := whole(1)
	lowest := newSearch(r.pricer, r.peakGoal(), r.active, start, r.Seed)
	lowest.bound = full // Not proven, but any peak up to it will do.
	lowest.improved = func(s *search) {
		if s.bound.Cmp(full) > 0 {
			fewest.prove(whole(slices.MinFunc(r.active, func(a, b *demand) int { return cmp.Compare(a.size, b.size) }).size))
			cancel()
		}
	}
	lowest.run(ctx, r.effort(0.6))
	fewest.offer(lowest.best)
}

// greedy places the demands one by one, and leaves out those that no longer fit.
func (r *run) greedy(ctx context.Context) placement {
	ctx, cancel := r.effort(0.5).within(ctx, 1)
	defer cancel()
	start := make(placement, len(r.active))
	for i, d := range r.active {
		start[i] = []piece{{leftOut, d.size}}
	}
	return r.fill(ctx, r.active, start, r.limits(whole(1), unlimited), r.costs(), r.haste)
}

// tidy lowers the cost of a placement that was made for another objective, with little effort.
func (r *run) tidy(ctx context.Context, s *search) {
	s.improved = func(*search) {}
	s.run(ctx, effort{r.deadline, r.usualWork() / 10})
}

func (r *run) adopt(chosen placement) {
	for i, d := range r.active {
		if chosen[i][0].route != leftOut {
			r.pieces[d] = chosen[i]
		}
	}
}

// effort gives a search a share of the time that is left.
func (r *run) effort(share float64) effort {
	e := effort{time.Now().Add(time.Duration(share * float64(time.Until(r.deadline)))), math.MaxInt64}
	if r.TimeLimit == 0 {
		e.work = r.usualWork()
	}
	return e
}

// usualWork is the effort of a search when no time limit is given.
func (r *run) usualWork() int64 {
	count := int64(min(len(r.active), 45))
	return count * count * 1e6
}

func (r *run) reservedCost() *big.Rat {
	var sum total
	for a, amount := range r.reserved {
		sum.add(amount, r.weight[a])
	}
	return sum.value()
}

// costAlone bounds the cost as if no demand were in another's way, and the dearest traffic were what is left out.
func (r *run) costAlone(rejected int64) *big.Rat {
	var sum total
	spare := rejected
	for _, d := range slices.SortedFunc(slices.Values(r.active), func(a, b *demand) int { return cmp.Compare(b.least, a.least) }) {
		var out int64
		if d.size <= rejected {
			out = min(d.size, spare)
		}
		sum.add(d.size-out, d.least)
		spare -= out
	}
	return sum.value()
}

func (r *run) newSearch(o *goal, start placement) *search {
	s := newSearch(r.pricer, o, r.active, start, r.Seed)
	if o.objective == plan.ObjectiveCost {
		s.bound = r.costAlone(o.limit[r.rejectRow()])
	}
	if r.Progress != nil {
		offset := map[string]*big.Rat{plan.ObjectiveCost: r.reservedCost(), plan.ObjectiveRejected: whole(r.excluded), plan.ObjectiveUtilisation: whole(0)}[o.objective]
		show := func(units *big.Rat) float64 { return r.inUserUnits(o.objective, new(big.Rat).Add(units, offset)) }
		s.improved = func(s *search) { r.Progress(Progress{o.objective, show(s.value), show(s.bound)}) }
	}
	return s
}

func (p *problem) inUserUnits(objective string, units *big.Rat) float64 {
	switch objective {
	case plan.ObjectiveCost:
		return float(p.cost(units))
	case plan.ObjectiveRejected:
		return float(p.bandwidth(units))
	}
	return float(units)
}
