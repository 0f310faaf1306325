package place

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A search lowers one goal from a placement that keeps to its limits.
type search struct {
	*pricer
	goal     *goal
	demands  []*demand
	batches  [][]int
	random   *rand.Rand
	improved func(*search) // called when the value or the bound has moved

	capacities []float64 // by row, in units; 0 if unlimited
	meanSize   float64

	best  placement
	load  []int64 // of best, by row
	value *big.Rat

	bound *big.Rat // proven
	// prices gave the best bound, which was relaxed before rounding.
	prices  []float64
	relaxed float64
	cutter  *cutter // nil until cuts are tried

	// These are for the least rejected bandwidth when the cost comes next.
	mindsCost, seemsOverfull bool
	guide                    *guide
}

func newSearch(f *pricer, o *goal, demands []*demand, start placement, seed uint64) *search {
	s := &search{
		pricer: f, goal: o, demands: demands, batches: f.batches(demands), random: rand.New(rand.NewPCG(seed, 1)), improved: func(*search) {},
		capacities: make([]float64, len(o.limit)), best: start, load: f.loads(demands, start), bound: whole(0), prices: make([]float64, len(o.limit)),
	}
	s.value = f.value(o, s.load)
	for a, capacity := range f.g.Capacity {
		if !math.IsInf(capacity, 1) {
			s.capacities[a] = capacity / f.amount(1)
		}
	}
	for _, d := range demands {
		s.meanSize += float64(d.size) / float64(len(demands))
	}
	if o.peak() {
		s.bound = f.peak(make([]int64, len(o.limit)))
	}
	return s
}

// closed reports whether the best placement is proven optimal.
func (s *search) closed() bool { return s.value.Cmp(s.bound) <= 0 }

// loadsOf returns the load of each row, quickly if the placement is much like the best.
func (s *search) loadsOf(chosen placement) []int64 {
	load := slices.Clone(s.load)
	for i, d := range s.demands {
		if !slices.Equal(chosen[i], s.best[i]) {
			d.addLoad(load, s.best[i], -1)
			d.addLoad(load, chosen[i], 1)
		}
	}
	return load
}

// offer keeps a placement if it is within the limits and better than the best.
func (s *search) offer(chosen placement) bool {
	load := s.loadsOf(chosen)
	value := s.problem.value(s.goal, load)
	if value == nil || value.Cmp(s.value) >= 0 {
		return false
	}
	s.best, s.load, s.value = chosen, load, value
	s.improved(s)
	return true
}

func (s *search) prove(bound *big.Rat) {
	if bound.Cmp(s.bound) > 0 {
		s.bound = bound
		s.improved(s)
	}
}

// price finds each demand's cheapest route at these prices, and with them a bound.
func (s *search) price(ctx context.Context, prices []float64) []int32 {
	t := s.newPricing(s.goal.cost, prices)
	cheapest, least := s.explore(ctx, t, 0)
	bound := s.problem.bound(s.goal, t, s.demands, least)
	if relaxed := float(bound); relaxed >= s.relaxed && ctx.Err() == nil {
		s.prices, s.relaxed = prices, relaxed
	}
	s.prove(s.roundUp(s.goal, bound))
	return cheapest
}

// explore returns the number of each demand's lightest route under a pricing, and
// a weight that none of its routes is under. They are leftOut and 0 if ctx ends first.
// The path engine has so much work for each, or the usual if that is 0.
func (s *search) explore(ctx context.Context, t *pricing, work int64) (cheapest []int32, least []int64) {
	cheapest, least = make([]int32, len(s.demands)), make([]int64, len(s.demands))
	s.each(ctx, s.batches, func(r *router, i int) {
		cheapest[i], least[i] = r.lightest(ctx, s.demands[i], t, s.goal.limit, work)
	})
	return cheapest, least
}

// lightest returns the number of a demand's lightest route within the limits, and a weight that no such route is under.
func (r *router) lightest(ctx context.Context, d *demand, t *pricing, limit []int64, work int64) (route int32, least int64) {
	q := request{demand: d, pricing: t, room: limit, need: d.need(), below: graph.Inf, work: work}
	for k := 1; k < len(d.routes); k++ {
		if weight := graph.Sum(t.weight, d.routes[k].rows); weight < q.below && d.routes[k].fits(q.room, q.need) {
			route, q.below = int32(k), weight
		}
	}
	found := r.cheapest(ctx, &q)
	if found.found() {
		route = d.learn(found.route)
	}
	return route, min(found.least, q.below)
}

// widen looks for routes that are nearly as good as the cheapest, by pricing with noise.
func (s *search) widen(ctx context.Context) {
	const mostRoutes = 2_000_000
	known := 0
	for _, d := range s.demands {
		known += len(d.routes)
	}
	if known > min(mostRoutes, 300*len(s.demands)) {
		return
	}
	unit, prices := s.typicalWeight(), make([]float64, len(s.prices))
	strength := math.Exp2(1.5 - 4.5*s.random.Float64())
	for a := range s.g.Arcs() {
		weight := float64(s.goal.cost[a]) + s.prices[a]
		prices[a] = s.prices[a] * (1 + min(strength, 1)*(2*s.random.Float64()-1))
		if s.nearlyFull(a) {
			prices[a] += strength * (weight + unit) * math.Pow(s.random.ExpFloat64(), 2) / 2
		} else {
			prices[a] += strength * (weight + unit) * s.random.Float64() / 4
		}
	}
	s.explore(ctx, s.newPricing(s.goal.cost, prices), s.haste)
}

func (s *search) nearlyFull(a int) bool {
	room := float64(s.goal.limit[a] - s.load[a])
	if s.goal.peak() && s.capacities[a] > 0 {
		room = s.relaxed*s.capacities[a] - float64(s.load[a]+s.reserved[a])
	}
	return s.prices[a] > 0 || room < 2*s.meanSize
}

// typicalWeight returns the mean cost and price of the arcs that have any.
func (s *search) typicalWeight() float64 {
	var sum, count float64
	for a := range s.g.Arcs() {
		if weight := float64(s.goal.cost[a]) + s.prices[a]; weight > 0 {
			sum, count = sum+weight, count+1
		}
	}
	if count == 0 {
		return 1
	}
	return sum / count
}

// slack returns the most that a better placement can pay, over all its demands, above their cheapest priced routes.
func (s *search) slack() float64 {
	gap := float(s.value) - s.relaxed
	if !s.goal.peak() {
		return gap
	}
	var worth float64
	for a, capacity := range s.capacities {
		worth += s.prices[a] * capacity
	}
	return gap * worth
}
