package exact

import "math/bits"

// A scale is the fixed-point form of one search. Weights are shifted left so
// that prices can be fractions of a unit, as far as 64 bits leave room.
type scale struct {
	shift int
	unit  int64 // every answer's value is a multiple of it
	most  int64 // no answer's value is above it
	// limit is the largest scaled value that would beat the best answer. A bound above it closes a search.
	limit int64
	// While sharing is counted, weights only break ties, and add at most slack to an answer's scaled value.
	slack int64

	delayBudget int64 // for all paths together
	maxLambda   int64 // the largest safe price of a microsecond
	maxPrices   int64 // the largest safe sum of prices
	tieBreak    int64 // 1 if that price of a microsecond never outweighs a unit of weight, else 0
}

// setScale chooses the scale for the corridors, of which there is one or else one for each kind, and applies it.
func (s *Solver) setScale(corridors []*view) {
	k := int64(len(s.slots))
	var weight, delay int64
	unit := s.x.unitOf(s.weight)
	for _, v := range corridors {
		var own int64
		for i, w := range v.weight {
			weight, own = weight+w, own+v.delay[i]
		}
		v.maxDelay, delay = min(v.maxDelay, own), max(delay, own)
	}
	if s.sharing.allowed && !s.apart {
		weight *= k
	}
	ties, precision := weight, 20
	if s.counting() {
		weight, unit, precision = int64(s.numResources()), 1, 32
	}
	budget := int64(0)
	for i := range s.kinds {
		budget += int64(s.kinds[i].count) * min(s.kinds[i].maxDelay, corridors[min(i, len(corridors)-1)].maxDelay)
	}
	budget = min(budget, s.maxTotal)
	shift := max(0, min(max(precision, bits.Len64(uint64(budget))), 52-bits.Len64(uint64(weight))-bits.Len64(uint64(k))))
	s.scale = scale{
		shift: shift, unit: unit, most: weight, delayBudget: budget,
		maxPrices: inf / 16 / k, maxLambda: inf / 32 / k / (delay + 1), tieBreak: int64(bit(budget>>shift == 0)),
	}
	if s.counting() {
		s.shrinkToTies(corridors, ties)
	} else {
		for _, v := range corridors {
			for i := range v.weight {
				v.weight[i] <<= shift & 63
			}
		}
	}
	s.setUpper(s.upper)
}

// shrinkToTies makes weights, of which an answer has at most so much, small beside one shared element.
// With no weights at all, the searches would wander, and find dear paths that meet all others.
func (s *Solver) shrinkToTies(corridors []*view, most int64) {
	s.slack, s.tieBreak = s.grain()>>5, 0
	by := bits.Len64(uint64(s.slack)) - 1 - bits.Len64(uint64(most))
	for _, v := range corridors {
		for i, w := range v.weight {
			v.weight[i] = w << max(by, 0) >> max(-by, 0)
		}
	}
}

func (s *Solver) setUpper(value int64) {
	s.upper = value
	if s.limit = -1; value > 0 {
		s.limit = min(value-1, s.most)/s.unit*s.unit<<s.shift + s.slack
	}
}

// grain is the least difference between the scaled values of two answers.
func (c *scale) grain() int64 { return c.unit << c.shift }

// unscaled turns a scaled lower bound into the one that the search has proved.
func (s *Solver) unscaled(lower int64) int64 {
	if lower > s.limit {
		return s.upper
	}
	return (max(lower-s.slack, 0) + s.grain() - 1) / s.grain() * s.unit
}

// unitOf returns a number that divides all of these weights.
func (x *Index) unitOf(weight []int64) int64 {
	switch {
	case len(weight) == 0:
	case &weight[0] == &x.g.Cost[0]:
		return x.costUnit
	case &weight[0] == &x.g.Delay[0]:
		return x.delayUnit
	}
	return 1
}

// gcd returns the greatest common divisor of some weights, or 1 if all are 0.
func gcd(weights []int64) (unit int64) {
	for _, w := range weights {
		for w != 0 {
			unit, w = w, unit%w
		}
		if unit == 1 {
			break
		}
	}
	return max(unit, 1)
}
