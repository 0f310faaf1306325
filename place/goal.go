package place

import (
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// A goal is one thing to minimise. Cost and rejected bandwidth are both a sum of
// load × cost over the rows; the peak utilisation is a case of its own.
type goal struct {
	objective string
	cost      []int64 // by row
	limit     []int64 // by row: the room that the deployed paths leave
}

func (o *goal) peak() bool { return o.objective == plan.ObjectiveUtilisation }

// step returns the largest number that divides every cost, and so every value.
func (o *goal) step() int64 {
	var step int64
	for _, cost := range o.cost {
		step = gcd(step, cost)
	}
	return step
}

// limits returns the room in each row when the arcs may be filled to a share of their capacity.
func (p *problem) limits(share *big.Rat, rejected int64) []int64 {
	limit := make([]int64, p.g.Arcs()+1)
	known := map[*big.Rat]int64{}
	for a, capacity := range p.capacity {
		most, ok := known[capacity]
		if !ok {
			most = unlimited
			if capacity != nil {
				if n := floor(new(big.Rat).Mul(capacity, share)); n.IsInt64() {
					most = min(n.Int64(), unlimited)
				}
			}
			known[capacity] = most
		}
		limit[a] = most
		if most < unlimited {
			limit[a] -= p.reserved[a]
		}
	}
	limit[p.rejectRow()] = rejected
	return limit
}

// costGoal asks for the least cost when at most so much is left out.
func (p *problem) costGoal(share *big.Rat, rejected int64) *goal {
	return &goal{plan.ObjectiveCost, append(slices.Clip(p.weight), 0), p.limits(share, rejected)}
}

func (p *problem) rejectedGoal() *goal {
	return &goal{plan.ObjectiveRejected, append(make([]int64, p.g.Arcs()), 1), p.limits(whole(1), unlimited)}
}

// peakGoal sets no limit, except on arcs that have no capacity at all.
func (p *problem) peakGoal() *goal {
	o := &goal{plan.ObjectiveUtilisation, make([]int64, p.g.Arcs()+1), make([]int64, p.g.Arcs()+1)}
	for a, capacity := range p.capacity {
		if capacity == nil || capacity.Sign() > 0 {
			o.limit[a] = unlimited
		}
	}
	return o
}

// A piece is the part of a demand that takes one of its routes.
type piece struct {
	route  int32
	amount int64
}

// A placement holds the pieces of each demand under search. Change it by
// replacing a demand's slice, so that clones stay as they are.
type placement [][]piece

// loads returns the load of each row, without that of the deployed paths.
func (p *problem) loads(demands []*demand, chosen placement) []int64 {
	load := make([]int64, p.g.Arcs()+1)
	for i, d := range demands {
		d.addLoad(load, chosen[i], 1)
	}
	return load
}

func (d *demand) addLoad(byRow []int64, pieces []piece, sign int64) {
	for _, part := range pieces {
		addLoad(byRow, d.routes[part.route].rows, sign*part.amount)
	}
}

// value returns the objective at these loads, or nil if they pass a limit.
func (p *problem) value(o *goal, load []int64) *big.Rat {
	var sum total
	for row, amount := range load {
		if amount > o.limit[row] {
			return nil
		}
		sum.add(amount, o.cost[row])
	}
	if o.peak() {
		return p.peak(load)
	}
	return sum.value()
}

// peak returns the largest utilisation at these loads and the deployed ones.
func (p *problem) peak(load []int64) *big.Rat {
	heaviest := map[*big.Rat]int64{}
	for a, capacity := range p.capacity {
		if capacity != nil && capacity.Sign() > 0 {
			heaviest[capacity] = max(heaviest[capacity], load[a]+p.reserved[a])
		}
	}
	peak := whole(0)
	for capacity, amount := range heaviest {
		peak = larger(peak, new(big.Rat).Quo(whole(amount), capacity))
	}
	return peak
}
