package place

import (
	"context"
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A toll is the price of a cut, for each unit of its row's limit.
type toll struct {
	*rowCut
	row   int32
	price float64
}

// rate returns as how many units the toll's cut counts each unit of demand i.
func (s *search) rate(t *toll, i int) float64 {
	return t.share(i) * float64(s.goal.limit[t.row]) / float64(s.demands[i].size)
}

// priceWithTolls returns each demand's cheapest route when the cuts have prices too, and the bound that this proves.
//
// A toll charges each demand its own amount on one row, so a route is still a lightest
// path. The charges are rounded down, so in any placement they come to no more than price × limit.
func (s *search) priceWithTolls(ctx context.Context, prices []float64, tolls []toll) ([]int32, *big.Rat) {
	var headroom float64
	for k := range tolls {
		var highest float64
		for i := range s.demands {
			highest = max(highest, s.rate(&tolls[k], i))
		}
		headroom += tolls[k].price * max(highest, 1)
	}
	common := s.newPricingBeside(s.goal.cost, prices, headroom)
	var refund total
	onGrid := make([]int64, len(tolls))
	for k, t := range tolls {
		onGrid[k] = int64(t.price * common.scale)
		refund.add(onGrid[k], s.goal.limit[t.row])
	}
	cheapest, least := make([]int32, len(s.demands)), make([]int64, len(s.demands))
	s.each(ctx, s.batches, func(r *router, i int) {
		const roundDown = 1 - 0x1p-48 // more than the error of a rate
		own := &pricing{weight: slices.Clone(common.weight), roundTrip: make([]int64, s.g.Arcs())}
		for k := range tolls {
			own.weight[tolls[k].row] += int64(float64(onGrid[k])*s.rate(&tolls[k], i)*roundDown) << common.spare
		}
		own.addTwins(s.g)
		cheapest[i], least[i] = r.lightest(ctx, s.demands[i], own, s.goal.limit, 0)
		if s.goal.limit[s.rejectRow()] >= s.demands[i].size {
			least[i] = min(least[i], graph.Sum(own.weight, s.demands[i].routes[leftOut].rows))
		}
	})
	common.weight[s.rejectRow()] = graph.Inf // Leaving a demand out is in least already, with its tolls.
	bound := s.problem.bound(s.goal, common, s.demands, least)
	return cheapest, bound.Sub(bound, new(big.Rat).Quo(refund.value(), s.exchangeRate(s.goal, common)))
}
