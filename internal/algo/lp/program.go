package lp

import (
	"math"
	"slices"
)

// A Program is a linear program with its current basis:
//
//	minimise   Σ cost(j)·x(j)
//	subject to least(i) ≤ Σ a(i,j)·x(j) ≤ most(i) for each row i,
//	           lower(j) ≤ x(j) ≤ upper(j) for each variable j.
//
// The zero value is an empty program. Variables and rows count from 0 and keep
// their numbers. Anything may be added or changed between calls of Solve.
//
// A variable's bounds must be finite, since that makes any basis a start for
// the dual simplex. Rows and costs are scaled inside; variables are not, so
// their ranges should be near 1. A pivot takes O(k² + the entries) time for k
// tight rows, which suits k up to about a thousand.
type Program struct {
	columns []*variable
	rows    []*variable // nil once dropped
	live    []*variable // the rows that are not dropped

	// The kernel: as many basic columns as tight rows.
	basic, tight []*variable
	inverse      [][]float64 // by place in basic, then by place in tight

	costUnit float64 // the size of a large cost
	stale    int     // pivots since the values were computed afresh
	proven   bool    // that there is no solution
	work     int64
	pivoting
}

// A variable is a column or the sum of a row. Unless it is basic, it lies on a bound.
type variable struct {
	terms        []term // a column's rows, or a row's columns
	lower, upper float64
	cost         float64
	scale        float64 // of a row: the power of two by which it was multiplied

	value   float64
	reduced float64 // the rise of the objective for each unit; for a row, its dual
	weight  float64 // if basic: the squared length of its row of the whole inverse
	alpha   float64 // in a pivot, if not basic: how fast it moves the one that leaves
	rate    float64 // in a pivot, if basic: how fast the one that enters moves it
	overlap float64 // in a pivot, if basic: the product of its row of the inverse with that of the one that leaves

	place                   int // in the kernel, or none
	isRow, isBasic, atUpper bool
}

type term struct {
	of     *variable
	factor float64
}

// A Status says how a Solve ended.
type Status int

// The ways in which a Solve ends. Bound holds after each.
const (
	Optimal    Status = iota // within tolerances of about 1e-8
	Infeasible               // with proof
	Unfinished               // it was stopped, or rounding defeated it
)

// AddVariable adds a variable that is in no row yet, and returns its number.
func (p *Program) AddVariable(cost, lower, upper float64) int {
	p.columns = append(p.columns, &variable{cost: cost, place: none})
	p.SetBounds(len(p.columns)-1, lower, upper)
	return len(p.columns) - 1
}

// AddColumn adds a variable with factors in rows that exist, and returns its number. Nil factors are all 1.
func (p *Program) AddColumn(cost, lower, upper float64, rows []int32, factors []float64) int {
	j := p.AddVariable(cost, lower, upper)
	for k, i := range rows {
		if row := p.rows[i]; row != nil {
			join(row, p.columns[j], factorAt(factors, k))
		}
	}
	return j
}

// AddRow adds the row least ≤ Σ factor·variable ≤ most, and returns its number.
// Either side may be infinite, and nil factors are all 1. The slices are not kept.
func (p *Program) AddRow(least, most float64, variables []int32, factors []float64) int {
	largest := 0.0
	for k := range variables {
		largest = max(largest, math.Abs(factorAt(factors, k)))
	}
	row := &variable{scale: 1, place: none, isRow: true, isBasic: true, terms: make([]term, 0, len(variables))}
	if largest > 0 {
		row.scale = math.Ldexp(1, -math.Ilogb(largest))
	}
	for k, j := range variables {
		join(row, p.columns[j], factorAt(factors, k))
	}
	p.rows, p.live = append(p.rows, row), append(p.live, row)
	p.SetRowBounds(len(p.rows)-1, least, most)
	return len(p.rows) - 1
}

func factorAt(factors []float64, k int) float64 {
	if factors == nil {
		return 1
	}
	return factors[k]
}

func join(row, column *variable, factor float64) {
	row.terms = append(row.terms, term{column, factor * row.scale})
	column.terms = append(column.terms, term{row, factor * row.scale})
}

// DropRows asks about each row that is not tight, and removes those for which drop returns true.
func (p *Program) DropRows(drop func(row int) bool) {
	dropped := map[*variable]bool{}
	for i, row := range p.rows {
		if row != nil && row.isBasic && drop(i) {
			dropped[row], p.rows[i] = true, nil
		}
	}
	if len(dropped) == 0 {
		return
	}
	p.live = slices.DeleteFunc(p.live, func(row *variable) bool { return dropped[row] })
	for _, column := range p.columns {
		column.terms = slices.DeleteFunc(column.terms, func(t term) bool { return dropped[t.of] })
	}
	p.proven = false
}

// SetBounds changes the bounds of a variable. They must be finite, and in order.
func (p *Program) SetBounds(variable int, lower, upper float64) {
	if !(lower <= upper) || math.IsInf(upper-lower, 0) {
		panic("lp: a variable needs finite bounds, the lower first")
	}
	p.columns[variable].lower, p.columns[variable].upper, p.proven = lower, upper, false
}

// Bounds returns the bounds of a variable.
func (p *Program) Bounds(variable int) (lower, upper float64) {
	return p.columns[variable].lower, p.columns[variable].upper
}

// SetRowBounds changes the sides of a row that has not been dropped. They must be in order.
func (p *Program) SetRowBounds(row int, least, most float64) {
	if !(least <= most) {
		panic("lp: a row needs the lower side first")
	}
	r := p.rows[row]
	r.lower, r.upper, p.proven = least*r.scale, most*r.scale, false
}

// SetCost changes the cost of a variable.
func (p *Program) SetCost(variable int, cost float64) { p.columns[variable].cost = cost }

// Value returns a variable's value after Solve.
func (p *Program) Value(variable int) float64 {
	c := p.columns[variable]
	return min(max(c.value, c.lower), c.upper)
}

// Objective returns the cost of the values. It proves nothing; Bound does.
func (p *Program) Objective() (total float64) {
	for _, c := range p.columns {
		total += c.cost * c.value
	}
	return total
}

// Dual returns by how much the objective rises with a row's side: at least 0
// for its lower side, at most 0 for its upper, and 0 if it is slack or dropped.
func (p *Program) Dual(row int) float64 {
	r := p.rows[row]
	if r == nil {
		return 0
	}
	return r.usable(r.reduced) * r.scale
}

// Work counts the arithmetic done so far, in steps of roughly a nanosecond.
func (p *Program) Work() int64 { return p.work }
