package place

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/place/internal/pack"
)

// A relief lowers the total overload, the capacity that would have to be bought, and keeps the peak.
type relief struct {
	*search           // its limits are those of the peak, and its best is the placement
	overload *big.Rat // of the best
	least    *big.Rat // no overload is lower
}

func (r *run) newRelief(lowest *search) *relief {
	within := r.costGoal(lowest.value, 0)
	clear(within.cost)
	f := &relief{search: newSearch(r.pricer, within, r.active, lowest.best, r.Seed), least: whole(0)}
	f.overload = f.overloadAt(f.load)
	var narrowest *big.Rat
	for _, capacity := range r.capacity {
		if capacity != nil && capacity.Sign() > 0 && (narrowest == nil || capacity.Cmp(narrowest) < 0) {
			narrowest = capacity
		}
	}
	f.least.Mul(narrowest, f.least.Sub(lowest.bound, whole(1))) // Some arc is at the peak.
	return f
}

func (f *relief) overloadAt(load []int64) *big.Rat {
	sum := whole(0)
	for a, capacity := range f.capacity {
		if amount := whole(load[a] + f.reserved[a]); capacity != nil && amount.Cmp(capacity) > 0 {
			sum.Add(sum, amount.Sub(amount, capacity))
		}
	}
	return sum
}

// run anneals all demands again and again, over routes that go round the full arcs.
func (f *relief) run(ctx context.Context, e effort) placement {
	ctx, cancel := e.within(ctx, 1)
	defer cancel()
	for work := int64(0); work < e.work/2 && f.overload.Cmp(f.least) > 0 && ctx.Err() == nil; {
		f.respond(ctx)
		sub := f.newTask(f.detours(ctx))
		moves := min(1000+1500*len(f.demands), 20_000+20*len(f.demands)+int(min(work, 1e12)/4000))
		schedules, found := make([]pack.Schedule, trials), make([]pack.Choice, trials)
		for k := range schedules {
			hot := f.meanSize * math.Exp2(-10+8*f.random.Float64())
			schedules[k] = pack.Schedule{Moves: moves, Hot: hot, Cold: hot / 20, Penalty: 2, Below: float(f.overload), Enough: max(float(f.least), 0), Seed: f.random.Uint64()}
		}
		parallel.Each(len(f.routers), trials, func(_, k int) { found[k] = sub.Anneal(ctx, sub.start, schedules[k]) })
		for _, choice := range found {
			if choice != nil {
				f.keepIfLess(sub.apply(f.best, choice))
			}
		}
		work += trials * int64(moves) * sub.moveWork()
	}
	return f.best
}

func (f *relief) keepIfLess(chosen placement) {
	load := f.loadsOf(chosen)
	if overload := f.overloadAt(load); overload.Cmp(f.overload) < 0 && f.problem.value(f.goal, load) != nil {
		f.best, f.load, f.overload = chosen, load, overload
	}
}

// respond moves some whole demands on overloaded arcs, in turn, to the route that adds the least overload.
func (f *relief) respond(ctx context.Context) {
	const mostDemands = 200
	chosen, load, tried := slices.Clone(f.best), slices.Clone(f.load), 0
	excess := func(a int32) float64 { return float64(load[a]+f.reserved[a]) - f.capacities[a] }
	overloaded := func(a int32) bool { return f.capacities[a] > 0 && excess(a) > 0 }
	prices, room := make([]float64, len(load)), make([]int64, len(load))
	for _, i := range f.random.Perm(len(f.demands)) {
		d := f.demands[i]
		rows := d.routes[chosen[i][0].route].rows
		if len(chosen[i]) > 1 || tried == mostDemands || ctx.Err() != nil || !slices.ContainsFunc(rows, overloaded) {
			continue
		}
		tried++
		d.addLoad(load, chosen[i], -1)
		for a := range int32(f.g.Arcs()) {
			room[a] = f.goal.limit[a] - load[a]
			if f.capacities[a] > 0 {
				prices[a] = min(max(excess(a)+float64(d.size), 0), float64(d.size))
			}
		}
		t := f.newPricing(f.goal.cost, prices)
		if found := f.routers[0].cheapest(ctx, &request{demand: d, pricing: t, room: room, need: d.size, below: graph.Sum(t.weight, rows), work: f.haste}); found.found() {
			chosen[i] = []piece{{d.learn(found.route), d.size}}
		}
		d.addLoad(load, chosen[i], 1)
	}
	f.keepIfLess(chosen)
}

// detours prices the arcs by how full they are, with noise, and returns the best routes at those prices.
func (f *relief) detours(ctx context.Context) *columnPool {
	prices := make([]float64, len(f.load))
	for a, capacity := range f.capacities[:f.g.Arcs()] {
		prices[a] = 0.02 * (1 + f.random.Float64())
		if room := capacity - float64(f.load[a]+f.reserved[a]); capacity > 0 {
			prices[a] += (0.2 + f.random.ExpFloat64()) * min(max(1-room/f.meanSize, 0), 1)
			if room < 0 {
				prices[a]++
			}
		}
	}
	f.explore(ctx, f.newPricing(f.goal.cost, prices), f.haste)
	m := &columnPool{routes: make([][]int32, len(f.demands))}
	for i := range m.routes {
		m.routes[i] = f.shortlist(i, prices, math.Inf(1), func(rank int) bool {
			return rank < usualPoolSize || f.random.IntN(rank) < usualPoolSize/2
		})
	}
	return m
}

// newTask frees all demands. Beside its row for the peak, each arc gets a soft one for its capacity.
func (f *relief) newTask(m *columnPool) *subproblem {
	e := f.newSubproblem(m, f.everyone(), f.best)
	first := int32(len(e.Rows))
	for a := range f.g.Arcs() {
		e.Rows = append(e.Rows, pack.Row{Room: f.capacities[a] - float64(f.reserved[a]), Soft: true})
	}
	for i, item := range e.Items {
		for k, route := range e.routes[i] {
			rows := slices.Clip(item.Options[k].Rows)
			for _, a := range f.demands[i].routes[route].rows {
				if f.capacities[a] > 0 {
					rows = append(rows, first+a)
				}
			}
			item.Options[k].Rows = rows
		}
	}
	return e
}
