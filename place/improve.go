package place

import (
	"context"
	"math"

	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/place/internal/pack"
	"github.com/routeproof/routeproof/plan"
)

// trials is how many run side by side. It is fixed so that the number of threads cannot change an answer.
const trials = 4

// improve anneals sets of demands of all sizes at all temperatures. Now and then
// it looks for new routes and cuts, and tries to prove that the best cannot be beaten.
func (s *search) improve(ctx context.Context, e effort) {
	var m *columnPool
	var work, nextPool, nextProof, cutting int64
	nextWhole := int64(100_000 * len(s.demands)) // A guided search mends single rows between its runs on all demands.
	for round := 0; !s.closed() && ctx.Err() == nil && work < e.work; round++ {
		if work >= nextProof && s.provable() {
			s.exhaust(ctx, 10e6+work/8)
			nextProof = 100e6 + 3*work
			continue
		}
		if cutting < work && s.worthCutting() {
			cutting += s.cutDeeper(ctx)
			continue
		}
		if work >= nextPool {
			s.widen(ctx)
			s.refill(ctx, s.best)
			m, nextPool = s.newPool(usualPoolSize, true), work+int64(200_000*len(s.demands)+20_000*s.g.Arcs())
		}
		count := len(m.open)
		switch {
		case s.guide != nil && work < nextWhole:
			count = min(count, 30<<s.random.IntN(4))
		case s.guide == nil && round%3 != 0 && !s.goal.peak(): // Only all demands together can lower every arc that is at the peak.
			count = min(count, int(20*math.Pow(float64(count)/20, s.random.Float64())))
		}
		// Runs lengthen as the search goes on, so that any time limit sees many of them finish.
		moves := min(1000+1500*count, 20_000+20*count+int(min(work, 1e12)/8000))
		var batch []trial
		for len(batch) < trials && ctx.Err() == nil {
			batch = append(batch, s.newTrial(m, s.neighbours(m, count), s.best, moves, -10+8*s.random.Float64()))
		}
		done := s.anneal(ctx, batch)
		work += done
		if count == len(m.open) {
			nextWhole = work + done/2
		}
	}
}

// A trial is one run of the annealer.
type trial struct {
	*subproblem
	pack.Schedule
}

// newTrial anneals some demands of a placement. Its first temperature is 2^heat
// times what a typical demand pays on a typical arc. Unless all demands are free,
// the placement must be the best.
func (s *search) newTrial(m *columnPool, free []int32, start placement, moves int, heat float64) trial {
	unit := s.typicalWeight()
	if s.goal.objective == plan.ObjectiveCost {
		unit = max(unit, float64(s.goal.cost[s.rejectRow()])/2)
	}
	hot := unit * s.meanSize * math.Exp2(heat)
	t := trial{s.newSubproblem(m, free, start), pack.Schedule{
		Moves: moves, Hot: hot, Cold: hot / 20, Penalty: unit / 2, Seed: s.random.Uint64(),
		Below: float(s.value), Enough: float(s.bound), Peak: s.goal.peak(),
	}}
	if t.Peak {
		return t
	}
	var fixed float64
	if len(free) < len(s.demands) {
		fixed = float(s.value) - t.Cost(t.start)
	}
	t.Below, t.Enough = t.Below-fixed-0.5, t.Enough-fixed
	if s.goal.objective == plan.ObjectiveRejected && s.bound.Sign() == 0 && s.random.IntN(2) == 0 {
		// All may fit, and leaving a small demand out is too easy a way to be rid of the last overload.
		t.scaleCosts(1e6)
	}
	return t
}

// anneal runs trials on all threads, keeps what they gain, and returns the work done.
func (s *search) anneal(ctx context.Context, batch []trial) (work int64) {
	found := make([]pack.Choice, len(batch))
	parallel.Each(len(s.routers), len(batch), func(_, k int) { found[k] = batch[k].Anneal(ctx, batch[k].start, batch[k].Schedule) })
	for k, t := range batch {
		if found[k] != nil {
			s.offer(t.apply(s.best, found[k]))
		}
		work += int64(t.Moves)*t.moveWork() + int64(50*(len(s.demands)+len(s.load)))
	}
	return work
}
