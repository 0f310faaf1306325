package lp

import "math"

// Bound returns a number that the cost of no solution is below, in exact
// arithmetic on the numbers as given; +Inf after [Infeasible]. It holds at any
// time, however Solve ended and whatever has changed since.
//
// It is the Lagrangian value of the duals, less all that rounding can have
// added (Neumaier and Shcherbina, Mathematical Programming 99, 2004).
func (p *Program) Bound() float64 {
	if p.proven {
		return math.Inf(1)
	}
	return p.lagrangian(1, dualOf, nil)
}

// BoundsAtEnds returns, for each variable, a Bound on the solutions that have it
// at its lower bound, and one on those that have it at its upper bound.
// Where one passes the cost of a known answer, a 0-1 variable can be fixed.
func (p *Program) BoundsAtEnds() [][2]float64 {
	ends := make([][2]float64, len(p.columns))
	bound := p.lagrangian(1, dualOf, ends)
	for j := range ends {
		ends[j] = [2]float64{bound + ends[j][0], bound + ends[j][1]}
	}
	return ends
}

func dualOf(row *variable) float64 { return row.reduced }

// usable returns a multiplier of a row, or 0 if the side that it would price is infinite.
func (v *variable) usable(multiplier float64) float64 {
	if multiplier > 0 && !math.IsInf(v.lower, 0) || multiplier < 0 && !math.IsInf(v.upper, 0) {
		return multiplier
	}
	return 0
}

// lagrangian bounds costs × the objective from below, by any multipliers of the
// rows. If rises is not nil, it gets what each end of each variable adds.
func (p *Program) lagrangian(costs float64, multiplier func(row *variable) float64, rises [][2]float64) float64 {
	var bound, magnitude float64
	for _, row := range p.live {
		if y := row.usable(multiplier(row)); y != 0 {
			least := min(y*row.lower, y*row.upper)
			bound += least
			magnitude += math.Abs(least)
		}
	}
	longest := 0
	for j, c := range p.columns {
		reduced := costs * c.cost
		size := math.Abs(reduced)
		for _, t := range c.terms {
			share := t.of.usable(multiplier(t.of)) * t.factor
			reduced -= share
			size += math.Abs(share)
		}
		least := min(reduced*c.lower, reduced*c.upper)
		bound += least
		magnitude += size * max(math.Abs(c.lower), math.Abs(c.upper))
		longest = max(longest, len(c.terms))
		if rises != nil {
			rises[j] = [2]float64{reduced*c.lower - least, reduced*c.upper - least}
		}
	}
	// A sum of k terms is off by at most k·2⁻⁵³ times the sum of their sizes.
	bound -= magnitude * float64(len(p.live)+len(p.columns)+longest+8) * 0x1p-51
	if !(bound < math.Inf(1)) {
		return math.Inf(-1)
	}
	return bound
}
