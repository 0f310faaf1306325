package broadcast

import (
	"context"
	"math/bits"
)

const (
	// maxExact is the most nodes for which exact can be tried.
	maxExact = 64
	// alwaysExact is the most nodes for which it has room for every covered set.
	alwaysExact = 20
)

// A stage is a set of covered nodes with the cheapest known way to cover it.
type stage struct {
	covered uint64
	spent   float64
	before  int32 // the stage from which one transmission leads here
	sender  uint8
	count   uint8
	closed  bool
}

// An exactSearch is A* over covered sets, where a step lets one covered node send.
type exactSearch struct {
	*field
	// ahead gives, by node, each terminal's distance from it. For a covered set, the
	// terminals' least distances sum to no more than is left to spend.
	ahead  [][]float64
	upper  float64
	stages []stage
	index  map[uint64]int32
	open   heap
	near   []float64
	nearer []float64
}

// exact looks for a broadcast that costs less than upper. It returns the cheapest,
// or nil, and a lower bound. The bound is the optimum unless the search ran out of
// time or of room, which is counted in stages.
func exact(ctx context.Context, f *field, ahead [][]float64, upper float64, room int) (p power, bound float64) {
	terminals := len(ahead[f.source])
	e := &exactSearch{
		field: f, ahead: ahead, upper: upper, stages: []stage{{covered: 1 << f.source, before: none}},
		index: map[uint64]int32{}, open: heap{{0, 0}}, near: make([]float64, terminals), nearer: make([]float64, terminals),
	}
	var needed uint64
	for v, need := range f.needed {
		if need {
			needed |= 1 << v
		}
	}
	for turn := 1; len(e.open) > 0; turn++ {
		least, i := e.open.pop()
		switch s := &e.stages[i]; {
		case s.closed:
		case needed&^s.covered == 0:
			return e.powerOf(i), s.spent
		case len(e.stages) > room || turn%64 == 0 && ctx.Err() != nil:
			return nil, least
		default:
			s.closed = true
			e.expand(i)
		}
	}
	return nil, upper
}

func (e *exactSearch) expand(i int32) {
	from := e.stages[i]
	copy(e.near, e.ahead[e.source])
	for rest := from.covered; rest != 0; rest &= rest - 1 {
		lower(e.near, e.ahead[bits.TrailingZeros64(rest)])
	}
	for rest := from.covered; rest != 0; rest &= rest - 1 {
		u := int32(bits.TrailingZeros64(rest))
		list, covered, offered, left := e.out(u), from.covered, from.covered, 0.0
		copy(e.nearer, e.near)
		for place, a := range list {
			spent := from.spent + a.cost
			if spent >= e.upper {
				break
			}
			if covered&(1<<a.to) == 0 {
				covered, left = covered|1<<a.to, lower(e.nearer, e.ahead[a.to])
			}
			if covered != offered && (place+1 == len(list) || list[place+1].dist2 > a.dist2) {
				offered = covered
				e.offer(stage{covered: covered, spent: spent, before: i, sender: uint8(u), count: uint8(place + 1)}, left)
			}
		}
	}
}

// lower lowers each of least to the matching one of other, and returns their sum.
func lower(least, other []float64) (sum float64) {
	for i, d := range other[:len(least)] {
		least[i] = min(least[i], d)
		sum += least[i]
	}
	return sum
}

func (e *exactSearch) offer(s stage, left float64) {
	least := s.spent + left*(1-roundingSlack)
	if least >= e.upper {
		return
	}
	i, known := e.index[s.covered]
	switch {
	case !known:
		i = int32(len(e.stages))
		e.index[s.covered], e.stages = i, append(e.stages, s)
	case s.spent < e.stages[i].spent:
		e.stages[i] = s
	default:
		return
	}
	e.open.push(least, i)
}

func (e *exactSearch) powerOf(i int32) power {
	p := make(power, e.size())
	for s := e.stages[i]; s.before != none; s = e.stages[s.before] {
		p[s.sender] = max(p[s.sender], int32(s.count))
	}
	return p
}
