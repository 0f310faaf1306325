package backbone

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// lagrangianTree returns a minimum spanning tree under one weight for cost and
// delay. The prices of nodes play no part in the choice, but are paid.
//
// With a tradeoff of k, its delay is at most 1 + 1/k times the budget, and its
// links cost at most 1 + k times those of the cheapest tree within the budget.
//
// It takes O(log kC) spanning trees, where C is the cost of the fastest. The
// method is Algorithm 4.2, in whole numbers.
func lagrangianTree(ctx context.Context, p *problem) outcome {
	if !p.budgeted() {
		return outcome{design: p.cheapest.onCore(p.everyNode())}
	}
	product := func(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
	one, budget, k := big.NewInt(1), big.NewInt(p.budget), big.NewInt(int64(cmp.Or(p.Tradeoff, defaultTradeoff)))
	allowance := product(new(big.Int).Add(k, one), budget)
	nearlyFits := func(d *design) bool { return product(k, big.NewInt(d.delay)).Cmp(allowance) <= 0 }
	cheapestNode := slices.Min(p.price)

	best := p.fastestTree()
	if p.budget == 0 {
		return outcome{best, p.linkCost(best) + cheapestNode}
	}
	cheapest := p.cheapest.onCore(p.everyNode())
	bound := p.linkCost(cheapest)
	if nearlyFits(cheapest) {
		return outcome{cheapest, bound + cheapestNode}
	}
	low, high := new(big.Int), product(k, big.NewInt(p.linkCost(best)))
	for new(big.Int).Sub(high, low).Cmp(one) > 0 && ctx.Err() == nil {
		lambda := new(big.Int).Add(low, high)
		d, weight := p.lightestTree(budget, lambda.Rsh(lambda, 1))
		// No tree within the budget has links cheaper than ⌈weight/budget⌉ − λ.
		least := new(big.Int).Add(weight, big.NewInt(p.budget-1))
		least.Quo(least, budget).Sub(least, lambda)
		if least.IsInt64() {
			bound = max(bound, least.Int64())
		}
		switch {
		case product(k, weight).Cmp(product(allowance, lambda)) <= 0:
			high, best = lambda, d
		case nearlyFits(d):
			return outcome{d, bound + cheapestNode}
		default:
			low = lambda
		}
	}
	return outcome{best, bound + cheapestNode}
}

// lightestTree returns the minimum spanning tree under the weights given to cost and to delay.
func (p *problem) lightestTree(perCost, perDelay *big.Int) (*design, *big.Int) {
	weights := make([]big.Int, len(p.links))
	var cost, delay big.Int
	for l, e := range p.links {
		weights[l].Add(cost.Mul(cost.SetInt64(e.Cost), perCost), delay.Mul(delay.SetInt64(e.Delay), perDelay))
	}
	order := upTo(len(p.links))
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(weights[a].Cmp(&weights[b]), cmp.Compare(a, b)) })
	tree, total := graph.KruskalInOrder(p.g, order), new(big.Int)
	for _, l := range tree {
		total.Add(total, &weights[l])
	}
	return p.priced(tree, nil), total
}

func (p *problem) linkCost(d *design) (cost int64) {
	for _, l := range d.links {
		cost += p.links[l].Cost
	}
	return cost
}
