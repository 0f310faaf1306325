package place

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/routeproof/routeproof/place/internal/pack"
	"github.com/routeproof/routeproof/plan"
)

var (
	guide0       = pack.Env("G0", 0.1)
	fade         = pack.Env("FADE", 0.7)
	guidedRounds = int(pack.Env("GR", 10))
	stiff        = pack.Env("STIFF", 3)
	soft         = pack.Env("SOFT", 3)
	sweeps       = int(pack.Env("SWEEPS", 20))
	inner        = int(pack.Env("INNER", 2))
	widenRounds  = int(pack.Env("WIDEN", 30))
	menuLength   = int(pack.Env("MENU", 16))
	guide        = pack.Env("GUIDE", 1)
	hotLo        = pack.Env("HOTLO", -9)
	hotHi        = pack.Env("HOTHI", -2)
	penaltyK     = pack.Env("PEN", 1)
	coldK        = pack.Env("COLD", 20)
	perItem      = pack.Env("PER", 1000)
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
	for _, stage := range []func(context.Context, effort){s.solveRoughly, s.solveExactly, s.improve} {
		if !s.closed() && ctx.Err() == nil {
			stage(ctx, e)
			debugf("stage %v bound %v value %v\n", s.goal.objective, float(s.bound), float(s.value))
		}
	}
}

// solveRoughly gets good prices and a good placement quickly, at any size.
func (s *search) solveRoughly(ctx context.Context, e effort) {
	early, cancel := e.within(ctx, 0.55)
	defer cancel()
	b := newBalance(s)
	b.relax(early, 40)
	if !s.closed() {
		s.repair(ctx, b.rounded(ctx))
	}
}

// solveExactly raises the bound to that of the linear program, and rounds its solution.
func (s *search) solveExactly(ctx context.Context, e effort) {
	early, cancel := e.within(ctx, 0.5)
	defer cancel()
	m := newMaster(s)
	m.addMenu(s.newMenu(3))
	if !m.relax(early, min(max(e.work, 3e9), 3e9+int64(time.Until(e.deadline))/20)) || s.closed() {
		return
	}
	s.offer(m.rounded())
	for k := 0; k < min(widenRounds, 40_000/len(s.demands)) && !s.closed() && early.Err() == nil; k++ {
		s.widen(early)
	}
	if !s.closed() {
		m.addMenu(s.newMenu(6))
		m.dive(early, max(200e6, m.Work()/2))
		s.repair(ctx, m.rounded())
	}
}

// A trial is one run of the annealer.
type trial struct {
	*excerpt
	pack.Schedule
	heat float64
}

// trials is how many run side by side. It is fixed so that the number of threads cannot change an answer.
const trials = 4

// newTrial anneals some demands of a placement, starting at a temperature of 2^heat typical moves.
func (s *search) newTrial(m *menu, free []int32, start placement, moves int, heat float64) trial {
	unit := s.typicalWeight()
	hot := unit * s.meanSize * math.Exp2(heat)
	t := trial{s.newExcerpt(m, free, start), pack.Schedule{
		Moves: moves, Hot: hot, Cold: hot / coldK, Penalty: unit * penaltyK, Seed: s.random.Uint64(),
		Below: float(s.value), Enough: float(s.bound), Peak: s.goal.peak(),
	}, heat}
	if !t.Peak {
		var fixed float64
		if len(free) < len(s.demands) {
			fixed = float(s.value) - t.Cost(t.start)
		}
		t.Below, t.Enough = t.Below-fixed-0.5, t.Enough-fixed
	}
	return t
}

// anneal runs trials on all threads, keeps what they gain, and returns the work done.
func (s *search) anneal(ctx context.Context, batch []trial) (work int64) {
	found := make([]pack.Choice, len(batch))
	parallel(len(s.routers), len(batch), func(_, k int) { found[k] = batch[k].Anneal(ctx, batch[k].start, batch[k].Schedule) })
	for k, t := range batch {
		if found[k] != nil && s.offer(t.apply(s.best, found[k])) {
			debugf("round items %d rows %d moves %d heat %.1f value %v\n", len(t.Items), len(t.Rows), t.Moves, t.heat, float(s.value))
		}
		work += int64(t.Moves)*t.moveWork() + int64(20*(len(s.demands)+len(s.load)))
	}
	return work
}

// repair makes the most of a rounded placement, which may overload rows.
func (s *search) repair(ctx context.Context, start placement) {
	s.offer(start)
	if s.goal.objective == plan.ObjectiveRejected {
		s.offer(s.fill(ctx, s.demands, s.evict(start), s.goal.limit, s.newTariff(s.goal.cost, s.prices)))
	}
	if s.closed() {
		return
	}
	m, moves := s.newMenu(menuLength), 10_000+40*len(s.demands)
	s.anneal(ctx, []trial{s.newTrial(m, s.everyone(), start, moves, -12), s.newTrial(m, s.everyone(), start, moves, -8)})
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

// improve anneals sets of demands of all sizes at all temperatures. Now and then
// it looks for new routes, and tries to prove that the best cannot be beaten.
func (s *search) improve(ctx context.Context, e effort) {
	var m *menu
	var work, nextMenu, nextProof int64
	for round := 0; !s.closed() && ctx.Err() == nil && work < e.work; round++ {
		if work >= nextProof && s.provable() {
			s.exhaust(ctx, 10e6+work/2)
			debugf("exhaust %d\n", work/1e6)
			nextProof = 50e6 + 3*work
			continue
		}
		if work >= nextMenu {
			s.widen(ctx)
			m, nextMenu = s.newMenu(menuLength), work+int64(100_000*len(s.demands)+20_000*s.g.Arcs())
		}
		count := len(m.open)
		if round%4 != 0 && !s.goal.peak() {
			count = min(count, int(20*math.Pow(float64(count)/20, s.random.Float64())))
		}
		moves := min(1000+int(perItem)*count, 20_000+20*count+int(work/2000))
		batch := make([]trial, trials)
		for k := range batch {
			batch[k] = s.newTrial(m, s.neighbours(m, count), s.best, moves, hotLo+(hotHi-hotLo)*s.random.Float64())
		}
		work += s.anneal(ctx, batch)
	}
	debugf("work %d\n", work/1e6)
}
