package expand

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// typicalWeight is what a candidate of the usual price weighs in a search for a route.
const typicalWeight = 10_000

// A builder makes solutions by serving orders one at a time, and keeps the best. Use one per goroutine.
type builder struct {
	*router
	*layout
	best   solution
	random *rand.Rand

	usualPrice, usualValue, usualSize float64
	// asking is, by candidate, what it weighs while it is not built. It may be barred.
	asking []int64
}

func (p *problem) newBuilder(ctx context.Context, seed, stream uint64) *builder {
	b := &builder{router: p.newRouter(ctx), layout: p.newLayout(), random: rand.New(rand.NewPCG(seed, stream)), asking: make([]int64, len(p.price))}
	var values, sizes []int64
	for _, o := range p.open {
		b.remember(o, o.first)
		values, sizes = append(values, o.value), append(sizes, o.size)
	}
	b.best, b.usualPrice, b.usualValue, b.usualSize = b.snapshot(), usual(p.price), usual(values), usual(sizes)
	return b
}

// usual returns the median of the amounts above 0, or 1 if there are none.
func usual(amounts []int64) float64 {
	sorted := slices.DeleteFunc(slices.Sorted(slices.Values(amounts)), func(amount int64) bool { return amount == 0 })
	if len(sorted) == 0 {
		return 1
	}
	return float64(sorted[len(sorted)/2])
}

// quote sets what each candidate weighs, as a share of its price.
func (b *builder) quote(share func(candidate int) float64) {
	most := exact.MaxWeightSum / 2 / float64(b.g.Arcs())
	for c, price := range b.price {
		b.asking[c] = 1 + int64(min(share(c)*float64(price)/b.usualPrice*typicalWeight, most))
	}
	b.work += int64(len(b.price))
}

// serve gives a route to an order that has none, if one fits and the budget allows.
// It prefers links that are built, and among them those with room to spare.
func (b *builder) serve(o *order) bool {
	if b.serveFree(o) {
		return true
	}
	var found finding
	if !b.stopped() {
		found = b.lightest(o, hastyWork, func(a int32) int64 { return b.weigh(o, a) })
	}
	r := b.remember(o, found.route)
	if r == nil && !found.refuted() {
		r = b.recall(o, func(r *route) bool { return b.hasRoom(o, r) })
	}
	if r == nil || !b.affords(r) {
		return false
	}
	b.assign(o, r)
	return true
}

// serveFree is serve with a known route that needs nothing more built.
func (b *builder) serveFree(o *order) bool {
	const fromMemory = 0.8 // The other times, a search finds a competing order new routes.
	var best *route
	if !o.competes {
		best = b.recall(o, func(r *route) bool { return r.within(b.built) })
	} else if b.random.Float64() < fromMemory {
		best = b.lightestKnown(o, func(r *route) bool { return r.within(b.built) && b.hasRoom(o, r) }, func(a int32) int64 { return b.strain(o, a) })
	}
	if best != nil {
		b.assign(o, best)
	}
	return best != nil
}

// lightestKnown returns the known route that passes a test and whose loaded arcs weigh least, or nil.
func (b *builder) lightestKnown(o *order, fits func(*route) bool, weigh func(arc int32) int64) (best *route) {
	least := int64(graph.Inf)
	for _, r := range b.known[o.number] {
		b.work += 3
		if !fits(r) {
			continue
		}
		var weight int64
		for i := 0; i < len(r.loads) && weight < least; i++ {
			weight += weigh(r.loads[i])
		}
		if b.work += int64(len(r.loads)); weight < least {
			best, least = r, weight
		}
	}
	return b.remember(o, best)
}

func (b *builder) weigh(o *order, a int32) int64 {
	weight := int64(1)
	if o.competes {
		if !b.fits(o, a, b.load) {
			return barred
		}
		weight = b.strain(o, a)
	}
	if c := b.candidateOf[a]; c != graph.None && !b.built[c] {
		if b.cost+b.price[c] > b.budget {
			return barred
		}
		weight += b.asking[c]
	}
	return min(weight, barred)
}

// strain is what it weighs to load an arc that has room: more for a large order, and more the fuller the arc gets.
func (b *builder) strain(o *order, a int32) int64 {
	const whenEmpty, moreWhenFull = 0.1, 0.3
	room := float64(b.room[a])
	full := float64(b.load[a]+o.size) / room
	return 1 + int64(typicalWeight*float64(o.size)/room*(whenEmpty+moreWhenFull*full*full))
}

// construct serves the orders afresh, those of least rank first.
func (b *builder) construct(rank func(*order) float64) {
	b.clear()
	for _, o := range b.ranked(slices.Clone(b.open), rank) {
		b.serve(o)
	}
	b.offer()
}

// ranked sorts orders by a rank, which may be random.
func (b *builder) ranked(orders []*order, rank func(*order) float64) []*order {
	type entry struct {
		*order
		rank float64
	}
	entries := make([]entry, len(orders))
	for i, o := range orders {
		entries[i] = entry{o, rank(o)}
	}
	slices.SortStableFunc(entries, func(x, y entry) int { return cmp.Compare(x.rank, y.rank) })
	for i := range entries {
		orders[i] = entries[i].order
	}
	b.work += 10 * int64(len(orders))
	return orders
}

// urgency is a random rank that favours the orders that are hard to fit, or under a budget those of most value.
func (b *builder) urgency(o *order) float64 {
	weight := 1 + float64(o.size)*float64(len(o.first.paths))/b.usualSize
	if b.hasBudget {
		weight = float64(o.value)
	}
	return -weight * b.random.Float64()
}

// offer keeps the layout if it is the best so far. An order with shortest_first is first
// routed again on what is built, and is left out if that fails.
func (b *builder) offer() {
	if !b.beats(b.best.score) {
		return
	}
	var exists func(int32) bool
	for _, o := range b.open {
		if !o.strict || b.routes[o.number] == nil {
			continue
		}
		if exists == nil { // A primary stays the best when other links go, so one look at what is built serves all.
			exists = b.exists(slices.Clone(b.built))
		}
		b.assign(o, b.cheapest(o, thoroughWork, exists).route)
	}
	if b.work += int64(len(b.orders)); b.beats(b.best.score) {
		b.best = b.snapshot()
	}
}
