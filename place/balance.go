package place

import (
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// A balance solves the same program as the master roughly, but in time that
// grows only linearly with its size. It is the method of multipliers (Hestenes,
// 1969): a row's price rises with its overload, and demands shift traffic to
// their cheapest routes in turn, as in traffic assignment.
type balance struct {
	s       *search
	shares  [][]share // by demand
	rows    []balanceRow
	weights []float64 // by row: its cost and price
	mark    []int8    // by row: scratch for shift
	peak    float64   // the utilisation aimed at, if that is the goal
}

// A balanceRow has the price max(0, multiplier), where multiplier = base + penalty × (load − limit).
type balanceRow struct{ cost, multiplier, penalty, base, load, limit float64 }

func newBalance(s *search) *balance {
	b := &balance{
		s: s, shares: make([][]share, len(s.demands)), peak: float(s.value),
		rows: make([]balanceRow, len(s.load)), weights: make([]float64, len(s.load)), mark: make([]int8, len(s.load)),
	}
	for i, d := range s.demands {
		for _, part := range s.best[i] {
			b.shares[i] = append(b.shares[i], share{part.route, float64(part.amount)})
		}
		if s.goal.limit[s.rejectRow()] >= d.size {
			b.add(i, leftOut)
		}
	}
	for row, load := range s.load {
		b.rows[row] = balanceRow{cost: float64(s.goal.cost[row]), load: float64(load), limit: float64(s.goal.limit[row])}
	}
	b.guide(0)
	b.reprice()
	return b
}

func (b *balance) add(i int, route int32) {
	if !slices.ContainsFunc(b.shares[i], func(part share) bool { return part.route == route }) {
		b.shares[i] = append(b.shares[i], share{route, 0})
	}
}

// relax alternates shifting traffic with pricing, which raises the search's
// bound, until the two nearly agree.
func (b *balance) relax(ctx context.Context) {
	const rounds, mostSweeps = 40, 20
	s := b.s
	for round := 0; round < rounds && !s.closed() && ctx.Err() == nil; round++ {
		guided := b.guide(round)
		for i, route := range b.price(ctx, guided) {
			b.shares[i] = slices.DeleteFunc(b.shares[i], func(part share) bool { return part.amount == 0 && part.route != leftOut })
			if route != leftOut {
				b.add(i, route)
			}
		}
		b.settle(ctx, min(2+2*round, mostSweeps))
		value, overload := b.state()
		if overload < 1e-3 && value-s.relaxed <= 3e-4*value || value == 0 && overload < 1e-2 {
			return
		}
		s.seemsOverfull = value > 0 && round >= 3
		if s.overfull() {
			return
		}
	}
}

// settle shifts traffic among the known routes, and moves the prices, so many times.
func (b *balance) settle(ctx context.Context, times int) {
	for k := 0; k < times && ctx.Err() == nil; k++ {
		for range 2 {
			for i, shares := range b.shares {
				if len(shares) > 1 {
					b.level(b.s.demands[i], shares)
				}
			}
		}
		b.reprice()
	}
}

// state returns the goal's value, and the overload of the priced rows as a share of their load.
func (b *balance) state() (value, overload float64) {
	var excess, load float64
	for i, row := range b.rows {
		value += row.load * float64(b.s.goal.cost[i])
		if row.base > 0 {
			excess, load = excess+max(row.load-row.limit, 0), load+row.load
		}
	}
	if b.s.goal.peak() {
		value = b.peak
	}
	return value, excess / max(load, 1)
}

// guide gives the arcs a cost that fades with the rounds if the goal has none, and
// reports whether any is left. Without it, routes would wander and waste room.
func (b *balance) guide(round int) bool {
	const guidedRounds = 10
	s := b.s
	if s.goal.objective == plan.ObjectiveCost {
		return false
	}
	strength := 0.1 * math.Pow(0.7, float64(round)) / s.usualCost()
	if round >= guidedRounds {
		strength = 0
	}
	for a, weight := range s.weight {
		b.rows[a].cost = strength * float64(weight)
		b.weights[a] = b.rows[a].cost + max(b.rows[a].multiplier, 0)
	}
	return strength > 0
}

func (b *balance) prices() []float64 {
	prices := make([]float64, len(b.rows))
	for i, row := range b.rows {
		prices[i] = row.base
	}
	return prices
}

// price returns each demand's cheapest route. Only prices without guidance give a bound.
func (b *balance) price(ctx context.Context, guided bool) []int32 {
	s, prices := b.s, b.prices()
	if !guided {
		return s.price(ctx, prices)
	}
	for a := range s.weight {
		prices[a] += b.rows[a].cost
	}
	cheapest, _ := s.explore(ctx, s.newPricing(s.goal.cost, prices), s.haste)
	return cheapest
}

// reprice makes the current prices the base of the next.
func (b *balance) reprice() {
	s := b.s
	if s.goal.peak() {
		b.aim()
	}
	var sum, count float64
	for i := range b.rows {
		row := &b.rows[i]
		row.base = min(max(row.multiplier, 0), 1e30)
		if weight := row.base + row.cost; weight > 0 {
			sum, count = sum+weight, count+1
		}
	}
	typical := 1.0
	if count > 0 {
		typical = sum / count
	}
	for i := range b.rows {
		if row := &b.rows[i]; row.limit < unlimited/2 {
			// An overload of a third doubles the price, or on a narrow row that of a few demands.
			row.penalty = 3 * (typical + row.base) / (math.Abs(row.limit) + 3*s.meanSize)
			row.multiplier = row.base + row.penalty*(row.load-row.limit)
		}
		b.weights[i] = b.rows[i].cost + max(b.rows[i].multiplier, 0)
	}
}

// aim sets the peak, and with it the limits, so that all capacity together is worth a fixed amount at the prices.
func (b *balance) aim() {
	s := b.s
	multiplier := func(i int, peak float64) float64 {
		row := &b.rows[i]
		return row.base + row.penalty*(row.load+float64(s.reserved[i])-peak*s.capacities[i])
	}
	low, high := 0.0, 2*float(s.value)
	for range 40 {
		peak, worth := (low+high)/2, 0.0
		for i, capacity := range s.capacities {
			if capacity > 0 {
				worth += max(multiplier(i, peak), 0) * capacity
			}
		}
		if worth*float(s.value) > s.meanSize*float64(len(s.demands)) {
			low = peak
		} else {
			high = peak
		}
	}
	if low > 0 {
		b.peak = low
	}
	for i, capacity := range s.capacities {
		if capacity > 0 {
			b.rows[i].multiplier, b.rows[i].limit = multiplier(i, b.peak), b.peak*capacity-float64(s.reserved[i])
		}
	}
}

// level moves traffic from the dearest route in use to the cheapest, by Newton's step.
func (b *balance) level(d *demand, shares []share) {
	var cheapest, dearest *share
	least, most := math.Inf(1), math.Inf(-1)
	for k := range shares {
		weight := sumOver(b.weights, d.routes[shares[k].route].rows)
		if weight < least {
			cheapest, least = &shares[k], weight
		}
		if weight > most && shares[k].amount > 0 {
			dearest, most = &shares[k], weight
		}
	}
	if most <= least {
		return
	}
	from, to := d.routes[dearest.route].rows, d.routes[cheapest.route].rows
	amount := min(dearest.amount, (most-least)/b.curvature(from, to, dearest.amount))
	dearest.amount, cheapest.amount = dearest.amount-amount, cheapest.amount+amount
	b.load(from, -amount)
	b.load(to, amount)
}

// curvature bounds how fast the gap between two routes' prices closes as up to an amount moves between them.
func (b *balance) curvature(from, to []int32, amount float64) float64 {
	var sum float64
	for _, row := range from {
		b.mark[row] = 1
	}
	for _, row := range to {
		if r := &b.rows[row]; b.mark[row] == 0 && r.multiplier+r.penalty*amount > 0 {
			sum += r.penalty
		}
		b.mark[row] = 0
	}
	for _, row := range from {
		if r := &b.rows[row]; b.mark[row] == 1 && r.multiplier > 0 {
			sum += r.penalty
		}
		b.mark[row] = 0
	}
	return sum
}

func (b *balance) load(rows []int32, amount float64) {
	for _, row := range rows {
		r := &b.rows[row]
		r.load += amount
		r.multiplier += r.penalty * amount
		b.weights[row] = r.cost + max(r.multiplier, 0)
	}
}

// rounded settles the demands in batches, largest first, and lets the rest adapt after each.
// The placement may overload some rows.
func (b *balance) rounded(ctx context.Context) placement {
	const batches = 20
	demands := b.s.demands
	chosen := make(placement, len(demands))
	for n, i := range largestFirst(demands) {
		d := demands[i]
		for _, part := range b.shares[i] {
			b.load(d.routes[part.route].rows, -part.amount)
		}
		shares := sortShares(b.shares[i])
		if d.pieces == 1 {
			shares = b.bestWhole(d, shares)
		}
		chosen[i], b.shares[i] = d.round(shares), nil
		for _, part := range chosen[i] {
			b.load(d.routes[part.route].rows, float64(part.amount))
		}
		if (n+1)%(len(demands)/batches+1) == 0 {
			b.settle(ctx, 3)
		}
	}
	return chosen
}

// bestWhole returns the one share whose route is cheapest for all of a demand that loads nothing yet.
func (b *balance) bestWhole(d *demand, shares []share) []share {
	best, least := 0, math.Inf(1)
	for k, part := range shares {
		var weight float64
		for _, row := range d.routes[part.route].rows {
			weight += b.rows[row].cost + max(b.rows[row].multiplier+b.rows[row].penalty*float64(d.size)/2, 0)
		}
		if weight < least {
			best, least = k, weight
		}
	}
	return shares[best : best+1]
}
