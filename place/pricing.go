package place

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A pricing is a goal's costs plus a price on each row, on a grid of whole
// numbers, so that routes can be compared and bounds proven without rounding.
type pricing struct {
	scale float64 // a power of two: steps of the grid in a unit of cost
	price []int64 // by row
	// weight is, by row, cost plus price, shifted left by spare bits. Those count
	// hops where costs are all 0, so that free routes are at least short.
	weight    []int64
	roundTrip []int64 // by arc: its weight and its twin's
	spare     int
}

// newPricing puts prices, which may be nil, on the finest grid that the path engine takes.
func (p *problem) newPricing(cost []int64, prices []float64) *pricing {
	return p.newPricingBeside(cost, prices, 0)
}

// newPricingBeside leaves room on the grid for further prices that add up to headroom.
func (p *problem) newPricingBeside(cost []int64, prices []float64, headroom float64) *pricing {
	t := &pricing{price: make([]int64, len(cost)), weight: make([]int64, len(cost)), roundTrip: make([]int64, p.g.Arcs())}
	var costs, sum float64
	for _, c := range cost[:p.rejectRow()] {
		costs += float64(c)
	}
	for _, price := range prices {
		sum += price
	}
	var hop int64
	if costs == 0 {
		t.spare, hop = bits.Len(uint(len(cost))), 1
	}
	sum += headroom + costs + float64(cost[p.rejectRow()])
	_, exponent := math.Frexp(exact.MaxWeightSum / 2.1 / max(sum, 1e-9))
	t.scale = math.Ldexp(1, exponent-1-t.spare)
	for row := range cost {
		if prices != nil {
			t.price[row] = int64(math.Round(prices[row] * t.scale))
		}
		t.weight[row] = (int64(float64(cost[row])*t.scale)+t.price[row])<<t.spare + hop
	}
	t.addTwins(p.g)
	return t
}

// costs returns the pricing of the arcs' costs alone, in their own units.
func (p *problem) costs() *pricing {
	t := &pricing{scale: 1, weight: append(slices.Clip(p.weight), 0), roundTrip: make([]int64, p.g.Arcs())}
	t.addTwins(p.g)
	return t
}

func (t *pricing) addTwins(g *graph.Graph) {
	for a, twin := range g.Twin {
		t.roundTrip[a] = graph.Inf
		if twin != graph.None {
			t.roundTrip[a] = t.weight[a] + t.weight[twin]
		}
	}
}

// of returns the weight of each arc for a demand.
func (t *pricing) of(d *demand) []int64 {
	if d.BothWays {
		return t.roundTrip
	}
	return t.weight[:len(t.roundTrip)]
}

// bound returns what the pricing proves of a goal's value, before any rounding
// up. No route of demand i may weigh less than least[i].
//
// Each unit of a demand pays at least its least weight, and the prices in that
// payment come to no more than price × limit over the rows. This holds for any
// prices, so no error in finding them can make the bound wrong.
func (p *problem) bound(o *goal, t *pricing, demands []*demand, least []int64) *big.Rat {
	var paid total
	for i, d := range demands {
		weight := least[i]
		if o.limit[p.rejectRow()] >= d.size {
			weight = min(weight, t.weight[p.rejectRow()])
		}
		paid.add(d.size, weight>>t.spare)
	}
	if !o.peak() {
		for row, price := range t.price {
			paid.add(-price, o.limit[row])
		}
	} else {
		for a, amount := range p.reserved {
			paid.add(t.price[a], amount)
		}
	}
	rate := p.exchangeRate(o, t)
	if rate.Sign() == 0 {
		return rate
	}
	return rate.Quo(paid.value(), rate)
}

// exchangeRate returns what one unit of a goal's value is worth on the pricing's grid.
func (p *problem) exchangeRate(o *goal, t *pricing) *big.Rat {
	if !o.peak() {
		return new(big.Rat).SetFloat64(t.scale)
	}
	worth := whole(0)
	for a, capacity := range p.capacity {
		if t.price[a] > 0 {
			worth.Add(worth, new(big.Rat).Mul(capacity, whole(t.price[a])))
		}
	}
	return worth
}

// roundUp raises a bound to the next value that whole loads can give.
func (p *problem) roundUp(o *goal, bound *big.Rat) *big.Rat {
	if !o.peak() {
		step := o.step()
		steps := ceil(new(big.Rat).Quo(bound, whole(max(step, 1))))
		return new(big.Rat).SetInt(steps.Mul(steps, big.NewInt(step)))
	}
	next, seen := bound, map[*big.Rat]bool{}
	for _, capacity := range p.capacity {
		if capacity != nil && capacity.Sign() > 0 && !seen[capacity] {
			share := new(big.Rat).SetInt(ceil(new(big.Rat).Mul(bound, capacity)))
			share.Quo(share, capacity)
			if len(seen) == 0 || share.Cmp(next) < 0 {
				next = share
			}
			seen[capacity] = true
		}
	}
	return next
}
