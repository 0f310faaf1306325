package place

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// minCostUFP finds one path for each demand of one source, whatever the capacities.
//
// No load is above (3+2√2) times its capacity, and the cost is at most that of
// LP 5.2, so at most the optimum.
//
// It solves one linear program, and one min-cost flow for each group of sizes. It
// is Algorithm 5.1, with a joint capacity row in the program, z = 2−√2 and trimming.
func minCostUFP(ctx context.Context, r *run) error {
	pathFlows, err := r.spreadWithBans(ctx)
	if err != nil {
		return err
	}
	return r.roundGroups(ctx, pathFlows, 2-math.Sqrt2)
}

// minCapUFP finds one path for each demand of one source, and suits demands far below the capacities.
//
// With ρ the largest demand over the smallest capacity, no load is above
// (1+√ρ)² times its capacity. The cost is at most that of LP 5.1.
//
// It solves one min-cost flow, and one more for each group of sizes. It is Algorithm 5.2, with trimming.
func minCapUFP(ctx context.Context, r *run) error {
	f, err := r.fractionalFlow(ctx)
	if err != nil {
		return err
	}
	pathFlows := make([][]pathFlow, len(r.active))
	for i, d := range r.active {
		pathFlows[i] = f.trim(d.to, whole(d.size))
	}
	return r.roundGroups(ctx, pathFlows, 1/(1+math.Sqrt(r.shape().imbalance())))
}

// roundGroups turns the path flows of each demand into one path. Demands within a
// factor z of each other are rounded together, as if all were the smallest of them.
func (r *run) roundGroups(ctx context.Context, pathFlows [][]pathFlow, z float64) error {
	for order := largestFirst(r.active); len(order) > 0; {
		top, count := r.active[order[0]].size, 1
		for count < len(order) && (r.active[order[count]].size == top || float64(r.active[order[count]].size) > z*float64(top)) {
			count++
		}
		f, members := r.newFlow(), make([]*demand, count)
		for k, i := range order[:count] {
			members[k] = r.active[i]
			for _, s := range pathFlows[i] {
				f.add(s.arcs, s.amount)
			}
		}
		f.sort()
		smallest := members[count-1].size
		for _, d := range members {
			f.trim(d.to, whole(d.size-smallest))
		}
		if err := r.routeAlike(ctx, members, f.units(whole(smallest))); err != nil {
			return err
		}
		order = order[count:]
	}
	return nil
}

// routeAlike places demands as if each were one unit, within capacities in those units.
func (r *run) routeAlike(ctx context.Context, demands []*demand, capacity []int64) error {
	deliveries := make([]delivery, len(demands))
	for i, d := range demands {
		deliveries[i] = delivery{d.to, 1}
	}
	f, err := r.cheapestFlow(ctx, capacity, deliveries)
	if err != nil {
		return err
	}
	for _, d := range demands {
		r.takeWhole(f, d)
	}
	return nil
}

// takeWhole places all of a demand on one unit path, which it takes from a flow.
func (r *run) takeWhole(f *graph.Flow, d *demand) {
	arcs, _ := f.TakePath(r.g, d.from, d.to, 1)
	r.pieces[d] = []piece{{d.learn(r.newRoute(d, arcs)), d.size}}
}

// spreadWithBans solves LP 5.2: demands may be split at will, but only over arcs that could carry them whole.
func (r *run) spreadWithBans(ctx context.Context) ([][]pathFlow, error) {
	start := r.greedy(ctx)
	fewest := newSearch(r.pricer, r.rejectedGoal(), r.active, start, 0)
	newMaster(fewest).relax(ctx, math.MaxInt64)
	if fewest.bound.Sign() > 0 {
		full := &overflow{}
		for a, price := range fewest.prices[:r.g.Arcs()] {
			if price > 0 {
				full.arcs = append(full.arcs, int32(a))
			}
		}
		return nil, full
	}
	// All fits, so a high enough fine for leaving a demand out drives that option from the program.
	o := r.costGoal(whole(1), unlimited)
	for fine := 1 + slices.Max(r.weight)*4; fine < graph.Inf/32; fine *= 32 {
		o.cost[r.rejectRow()] = fine
		s := newSearch(r.pricer, o, r.active, start, 0)
		m := newMaster(s)
		if !m.relax(ctx, math.MaxInt64) {
			break
		}
		if pathFlows, ok := m.pathFlows(); ok {
			r.bound = s.bound
			return pathFlows, nil
		}
	}
	return nil, context.DeadlineExceeded
}

// pathFlows returns the program's solution in exact amounts that add up to each demand, unless it leaves something out.
func (m *master) pathFlows() ([][]pathFlow, bool) {
	pathFlows := make([][]pathFlow, len(m.s.demands))
	for i, d := range m.s.demands {
		rest := whole(d.size)
		for k, part := range m.shares(i) {
			if part.route == leftOut {
				return nil, false
			}
			amount := rest
			if k > 0 {
				amount = new(big.Rat).SetFloat64(part.amount)
				rest.Sub(rest, amount)
			}
			pathFlows[i] = append(pathFlows[i], pathFlow{d.routes[part.route].paths[0], amount})
		}
		if len(pathFlows[i]) == 0 || rest.Sign() <= 0 {
			return nil, false
		}
	}
	return pathFlows, true
}

// twoDemandsUFP finds one path for each demand of one source, when each is p or 2p.
//
// No load is more than p above its capacity, and the cost is at most the optimum.
//
// It solves two min-cost flows. It is Algorithm 5.3, with capacities first rounded down to multiples of p.
func twoDemandsUFP(ctx context.Context, r *run) error {
	small := r.shape().smallest
	f, err := r.firstFlow(ctx, small)
	if err != nil {
		return err
	}
	var large []*demand
	for _, d := range r.active {
		if d.size == small {
			r.takeWhole(f, d)
		} else {
			large = append(large, d)
		}
	}
	for a, units := range f.On {
		f.On[a] = (units + 1) / 2
	}
	return r.routeAlike(ctx, large, f.On)
}
