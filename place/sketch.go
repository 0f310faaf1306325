package place

import (
	"cmp"
	"context"
	"slices"
)

// A protected demand takes a search of the path engine whenever the prices change. Where many do on a
// large network, prices are sketched first: a few demands a round, by searches that stop before their proof.
const (
	sketchRounds = 10
	sketchShare  = 5 // a round prices one demand in so many
)

// hasteFor returns the engine's work for a search that needs no proof, or 0 if proofs are cheap enough for all.
func hasteFor(p *problem) int64 {
	const leastArcSearches, workPerArc = 200_000, 10
	searches := 0
	for _, d := range p.demands {
		if !d.plain {
			searches++
		}
	}
	if searches*p.g.Arcs() < leastArcSearches {
		return 0
	}
	return int64(5000 + workPerArc*p.g.Arcs())
}

// sketch lowers the cost with a fine for what is left out, which mostly places all, and cheaply. It returns the prices.
func (r *run) sketch(ctx context.Context, fewest *search) *guide {
	blend := r.newBlend(fewest)
	// The bound takes a search for each demand, as the admission did.
	early, cancel := context.WithDeadline(ctx, r.deadline.Add(-r.admission*9/8))
	defer cancel()
	b := newBalance(blend)
	b.sketch(early)
	blend.prices = b.prices()
	late, cancel := r.effort(0.6).within(ctx, 1)
	defer cancel()
	rounded := b.rounded(late)
	blend.offer(r.fill(late, r.active, blend.evict(rounded), blend.goal.limit, r.newPricing(blend.steering()), r.haste))
	fewest.offer(blend.best)
	for k := 0; k < 4 && !fewest.closed(); k++ { // A search that is blind to cost would place the last few by wide detours.
		blend.annealFrom(late, rounded)
		fewest.offer(blend.best)
	}
	return blend.asGuide()
}

// sketch moves the prices most of the way, and proves nothing.
func (b *balance) sketch(ctx context.Context) {
	s := b.s
	hope := make([]float64, len(s.demands)) // what a demand might have gained, summed over the rounds since its last search
	for round := 0; round < sketchRounds && ctx.Err() == nil; round++ {
		b.guide(round)
		b.settle(ctx, 4)
		prices := b.prices()
		for a := range s.weight {
			prices[a] += b.rows[a].cost - float64(s.goal.cost[a])
		}
		t := s.newPricing(s.goal.cost, prices)
		for i, d := range s.demands {
			hope[i] += b.surcharge(i, d)
		}
		order := s.everyone()
		slices.SortStableFunc(order, func(i, j int32) int { return cmp.Compare(hope[j], hope[i]) })
		for _, i := range order[:len(order)/sketchShare] {
			hope[i] = -1
		}
		var batches [][]int
		for _, batch := range s.batches {
			if s.demands[batch[0]].plain || hope[batch[0]] < 0 {
				batches = append(batches, batch)
			}
		}
		s.each(ctx, batches, func(r *router, i int) {
			if route, _ := r.lightest(ctx, s.demands[i], t, s.goal.limit, s.haste); route != leftOut {
				b.add(i, route)
			}
			hope[i] = 0
		})
	}
	b.settle(ctx, 20)
}

// surcharge returns how much more demand i pays at the prices than it would alone.
func (b *balance) surcharge(i int, d *demand) float64 {
	var paid, alone float64
	for _, part := range b.shares[i] {
		paid += part.amount * sumOver(b.weights, d.routes[part.route].rows)
	}
	if len(d.routes) > 1 {
		for _, row := range d.routes[leftOut+1].rows {
			alone += float64(d.size) * b.rows[row].cost
		}
	}
	return max(paid-alone, 0)
}
