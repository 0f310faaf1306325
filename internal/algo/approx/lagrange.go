package approx

import (
	"context"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// Lagrange finds p paths by min-cost flows on one weight, cost plus a price for
// delay. It ignores Bound, and B is Total.
//
// Their delays add up to at most (1+1/k)·B, and their costs to at most (1+k)·OPTF.
//
// It bisects the price with O(log(k·C)) flows, where C is the cost of the fastest
// paths. It is the thesis's Lag-2DP (section 4.1) and Lag-TDP (section 4.2).
func Lagrange(ctx context.Context, p *Problem) (Answer, error) {
	return (&solver{Problem: *p}).run(ctx, bisectPrice)
}

// bisectPrice keeps the price as the whole number λ, which is B times the thesis's α.
func bisectPrice(ctx context.Context, s *solver, fastest, cheapest flow) (flow, error) {
	k, budget := s.Tradeoff, s.Total
	switch {
	case budget == 0:
		s.lower = s.cost(fastest)
		return fastest, nil
	case s.nearBound(cheapest):
		return cheapest, nil
	case s.cost(fastest) > graph.Inf/k:
		return nil, ErrTradeoff
	}
	lo, hi, best := int64(0), k*s.cost(fastest), fastest
	for hi-lo > 1 {
		price := (lo + hi) / 2
		f, err := s.lightest(ctx, func(a int32) (wide, bool) {
			return mul(budget, s.Cost[a]).add(mul(price, s.G.Delay[a])), s.Cost[a] < graph.Inf
		})
		if err != nil {
			return nil, err
		}
		weight, allowed := mul(budget, s.cost(f)).add(mul(price, s.delay(f))), mul(price, budget)
		s.lower = max(s.lower, weight.ceilDiv(budget)-price)
		switch {
		case !allowed.add(allowed.div(k)).less(weight):
			hi, best = price, f
		case s.nearBound(f):
			return f, nil
		default: // Only a price below k·OPTF comes here.
			lo = price
		}
	}
	return best, nil
}
