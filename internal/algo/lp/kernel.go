package lp

import (
	"math"
	"slices"
)

// updateKernel changes the inverse for an exchange, from the rates and rho.
func (p *Program) updateKernel(in, out *variable) {
	pivot := in.alpha
	if out.isRow {
		out.place, p.tight, p.rho = len(p.tight), append(p.tight, out), append(p.rho, -1)
		for place, row := range p.inverse {
			p.inverse[place] = append(row, 0)
		}
	}
	for place, c := range p.basic {
		if math.Abs(c.rate) > negligible {
			addMultiple(p.inverse[place], p.rho, -c.rate/pivot)
			p.work += int64(len(p.rho))
		}
	}
	if !in.isRow {
		size := len(p.basic)
		in.place, p.basic = size, append(p.basic, in)
		p.inverse = slices.Grow(p.inverse, 1)[:size+1] // A row that was left behind is used again.
		p.inverse[size] = zeroed(p.inverse[size], len(p.rho))
		addMultiple(p.inverse[size], p.rho, -1/pivot)
	}
	if !out.isRow {
		last := len(p.basic) - 1
		p.inverse[out.place], p.inverse[last] = p.inverse[last], p.inverse[out.place]
		p.inverse, p.basic = p.inverse[:last], without(p.basic, out)
	}
	if in.isRow {
		last := len(p.tight) - 1
		for place, row := range p.inverse {
			row[in.place] = row[last]
			p.inverse[place] = row[:last]
		}
		p.tight = without(p.tight, in)
	}
	in.isBasic, out.isBasic = true, false
}

// without takes a variable out of its side of the kernel, and gives its place to the last.
func without(list []*variable, v *variable) []*variable {
	last := list[len(list)-1]
	list[v.place], last.place = last, v.place
	v.place = none
	return list[:len(list)-1]
}

// refresh computes the duals and the values from the program as it stands. That
// takes in the caller's changes, and clears the rounding errors of the pivots.
func (p *Program) refresh(perturb float64, stop func() bool) {
	const drift = 1e-9
	p.stale = 0
	if max(p.computeDuals(perturb), p.computeValues()) > drift {
		if !p.invert(stop) {
			p.restart()
		}
		p.computeDuals(perturb)
		p.computeValues()
	}
	for _, row := range p.live {
		if row.weight == 0 && row.isBasic {
			row.weight = p.computeRho(row)
		}
	}
}

// computeDuals sets the reduced costs, and returns the largest error left in that of a basic column.
func (p *Program) computeDuals(perturb float64) (worst float64) {
	p.rho = zeroed(p.rho, len(p.tight))
	for j, c := range p.columns {
		_, spread := math.Modf(float64(j+1) * math.Phi)
		c.reduced = c.cost + perturb*(1+spread)*(math.Abs(c.cost)+p.costUnit/100)
		if c.isBasic {
			addMultiple(p.rho, p.inverse[c.place], c.reduced)
		}
	}
	for place, row := range p.tight {
		row.reduced = p.rho[place]
		for _, t := range row.terms {
			t.of.reduced -= row.reduced * t.factor
		}
		p.work += int64(len(p.rho) + 2*len(row.terms))
	}
	for _, c := range p.basic {
		worst, c.reduced = max(worst, math.Abs(c.reduced)/p.costUnit), 0
	}
	return worst
}

// computeValues puts each variable that is not basic on the bound that its reduced
// cost asks for, and solves for the others. It returns the largest error left in a tight row.
func (p *Program) computeValues() (worst float64) {
	p.clearRates()
	for _, list := range [][]*variable{p.columns, p.tight} {
		for _, v := range list {
			if !v.isBasic {
				v.settle(dualTolerance * p.costUnit)
				if v.value != 0 {
					p.nudge(v, v.value)
				}
			}
		}
	}
	p.computeRates()
	for v := range p.eachBasic {
		v.value = v.rate
	}
	for _, row := range p.tight {
		sum := 0.0
		for _, t := range row.terms {
			sum += t.factor * t.of.value
		}
		worst = max(worst, math.Abs(sum-row.value)/(1+math.Abs(sum)))
	}
	p.work += int64(100 + 16*(len(p.columns)+len(p.live)))
	return worst
}

// settle puts a variable on the bound that its reduced cost asks for. For the
// infinite side of a row it takes a value that no solution reaches, which a later pivot undoes.
func (v *variable) settle(tolerance float64) {
	if math.Abs(v.reduced) > 4*tolerance {
		v.atUpper = v.reduced < 0
	}
	v.value = v.lower
	if v.atUpper {
		v.value = v.upper
	}
	if !math.IsInf(v.value, 0) {
		return
	}
	beyond := 1.0
	for _, t := range v.terms {
		beyond += math.Abs(t.factor) * max(math.Abs(t.of.lower), math.Abs(t.of.upper))
	}
	v.value = min(max(math.Copysign(beyond, v.value), v.lower), v.upper)
}

// invert computes the inverse afresh, and reports whether the kernel has one.
func (p *Program) invert(stop func() bool) bool {
	kernel := newInverter(len(p.tight))
	for place, row := range p.tight {
		for _, t := range row.terms {
			if t.of.isBasic {
				kernel.rows[place][t.of.place] += t.factor
			}
		}
	}
	ok := kernel.invert(p.inverse, stop)
	p.work += kernel.work
	return ok
}

// restart goes back to the basis of no tight rows, which is always sound.
func (p *Program) restart() {
	for _, c := range p.basic {
		c.isBasic, c.place = false, none
	}
	for _, row := range p.live {
		row.isBasic, row.place, row.reduced, row.weight = true, none, 0, 1
	}
	p.basic, p.tight, p.inverse = p.basic[:0], p.tight[:0], p.inverse[:0]
}
