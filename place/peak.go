package place

import (
	"context"
	"math"
	"slices"
)

// lowerPeak lowers the peak utilisation, then the total overload, and then the cost.
func (r *run) lowerPeak(ctx context.Context) {
	goal := r.peakGoal()
	r.admit(ctx, goal.limit)
	r.active = slices.DeleteFunc(r.active, func(d *demand) bool { return len(d.routes) == 1 })
	start := make(placement, len(r.active))
	for i, d := range r.active {
		start[i] = []piece{{leftOut + 1, d.size}}
	}
	full, lowest := whole(1), r.newSearch(goal, start)
	lowest.run(ctx, effort{r.effort(0.9).deadline, r.usualWork() / 20})
	if lowest.value.Cmp(full) > 0 && lowest.bound.Cmp(full) <= 0 {
		r.fitByRejection(ctx, lowest)
	}
	share := 0.9
	if lowest.value.Cmp(full) > 0 {
		share = 0.6
	}
	lowest.resume(ctx, r.effort(share))
	r.bound = lowest.bound

	chosen, peak := lowest.best, lowest.value
	if peak.Cmp(full) > 0 && len(r.active) > 0 {
		chosen = r.newRelief(lowest).run(ctx, r.effort(0.85))
		peak = r.peak(r.loads(r.active, chosen))
	}
	within := r.costGoal(peak, 0)
	if peak.Cmp(full) > 0 { // No arc's overload may grow.
		capacity := r.limits(full, 0)
		for row, load := range r.loads(r.active, chosen) {
			within.limit[row] = max(load, capacity[row])
		}
	}
	cheapest := r.newSearch(within, chosen)
	r.tidy(ctx, cheapest)
	r.adopt(cheapest.best)
}

// fitByRejection looks for a peak of at most 1 as the objective rejected does. That search
// sees each overloaded arc, where the peak shows only the worst, and so it packs more tightly.
func (r *run) fitByRejection(ctx context.Context, lowest *search) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	fewest := newSearch(r.pricer, r.rejectedGoal(), r.active, r.greedy(ctx), r.Seed)
	fewest.improved = func(s *search) {
		if s.bound.Sign() > 0 {
			cancel()
		}
	}
	fewest.run(ctx, r.effort(0.8))
	lowest.offer(r.forceIn(fewest.best))
}

// forceIn gives each demand that a placement leaves out the known route that it overloads least.
func (r *run) forceIn(chosen placement) placement {
	chosen, room := slices.Clone(chosen), roomBeside(r.active, chosen, r.limits(whole(1), 0))
	for _, i := range largestFirst(r.active) {
		d, least := r.active[i], math.Inf(1)
		if chosen[i][0].route != leftOut {
			continue
		}
		for k := leftOut + 1; k < len(d.routes); k++ {
			var overload float64
			for _, row := range d.routes[k].rows {
				overload += float64(min(max(d.size-room[row], 0), d.size))
			}
			if overload < least {
				chosen[i], least = []piece{{int32(k), d.size}}, overload
			}
		}
		d.addLoad(room, chosen[i], -1)
	}
	return chosen
}
