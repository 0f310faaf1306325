package expand

import (
	"math"
	"slices"
)

// A row says that Σ factor × variable ≥ least. Its variables are 0 or 1, and its numbers are whole and exact in a float64.
type row struct {
	variables []int32
	factors   []int64
	least     int64

	number int // in the linear program, or graph.None
	idle   int // solves since it last had a dual
}

func (r *row) add(variable int32, factor int64) {
	if factor != 0 {
		r.variables, r.factors = append(r.variables, variable), append(r.factors, factor)
	}
}

// leastBreach is the distance by which a point must break a row for that to count.
const leastBreach = 1e-3

// breach returns how far a point lies outside the row.
func (r *row) breach(point []float64) float64 {
	lack, norm := float64(r.least), 0.0
	for i, v := range r.variables {
		factor := float64(r.factors[i])
		lack, norm = lack-factor*point[v], norm+factor*factor
	}
	return lack / math.Sqrt(max(norm, 1))
}

// rounded returns the form of a row with factors above 0 that a point breaks most, or nil if it breaks none.
// It tries mixed-integer rounding by the factors of the fractional variables (Marchand and Wolsey, Operations Research 49, 2001).
func (r *row) rounded(point []float64) (best *row) {
	const mostDivisors = 5
	if r.least <= 0 {
		return nil
	}
	var divisors []int64
	for i, v := range r.variables {
		r.factors[i] = min(r.factors[i], r.least)
		if isFractional(point[v]) && len(divisors) < mostDivisors && !slices.Contains(divisors, r.factors[i]) {
			divisors = append(divisors, r.factors[i])
		}
	}
	most := leastBreach
	try := func(form *row) {
		if breach := form.breach(point); breach > most {
			best, most = form, breach
		}
	}
	try(r)
	for _, divisor := range divisors {
		try(r.roundedBy(divisor, func(int32) bool { return false }))
		try(r.roundedBy(divisor, func(v int32) bool { return point[v] > 0.7 }))
	}
	return best
}

// roundedBy rounds the row after it has put 1 − x in place of the variables that are flipped.
func (r *row) roundedBy(divisor int64, flipped func(variable int32) bool) *row {
	least := r.least
	for i, v := range r.variables {
		if flipped(v) {
			least -= r.factors[i]
		}
	}
	split := func(n int64) (quotient, rest int64) {
		rest = (n%divisor + divisor) % divisor
		return (n - rest) / divisor, rest
	}
	_, step := split(least)
	if step == 0 {
		return r
	}
	round := func(n int64) int64 {
		quotient, rest := split(n)
		return quotient*step + min(rest, step)
	}
	form := &row{least: round(least), variables: make([]int32, 0, len(r.variables)), factors: make([]int64, 0, len(r.variables))}
	for i, v := range r.variables {
		if flipped(v) {
			form.add(v, -round(-r.factors[i]))
			form.least -= round(-r.factors[i])
		} else {
			form.add(v, round(r.factors[i]))
		}
	}
	return form
}

const tolerance = 1e-6

func isFractional(x float64) bool { return x > tolerance && x < 1-tolerance }
