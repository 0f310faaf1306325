package lp

import (
	"cmp"
	"math"
	"slices"
)

const (
	primalTolerance = 1e-8
	dualTolerance   = 1e-10 // in units of a large cost
	perturbation    = 1e-6  // of a cost
)

// pivoting is the scratch memory of a pivot.
type pivoting struct {
	rho        []float64 // by place in tight: how fast each row moves the variable that leaves
	push       []float64 // by place in tight
	entries    []entry
	candidates []candidate
}

// A candidate may enter the basis once the duals have moved by its ratio.
type candidate struct {
	*variable
	ratio float64
}

// Solve goes on from the last basis until it is optimal. It asks stop now and then, unless that is nil.
//
// The method is the dual simplex with steepest edges (Forrest and Goldfarb,
// 1992) and a ratio test that flips bounds (Fourer, 1994).
func (p *Program) Solve(stop func() bool) Status {
	if stop == nil {
		stop = func() bool { return false }
	}
	p.proven, p.costUnit = false, 0
	for _, c := range p.columns {
		p.costUnit = max(p.costUnit, math.Abs(c.cost))
	}
	if p.costUnit == 0 {
		p.costUnit = 1
	}
	// Slightly different costs break the ties on which the method would stall. The true ones then need few pivots.
	if status := p.iterate(perturbation, stop); status != Optimal {
		return status
	}
	return p.iterate(0, stop)
}

func (p *Program) iterate(perturb float64, stop func() bool) Status {
	p.refresh(perturb, stop)
	for step := range 1000 + 50*(len(p.columns)+len(p.live)) {
		if step%16 == 15 && stop() {
			break
		}
		if p.stale > 100+len(p.tight) {
			p.refresh(perturb, stop)
		}
		out, excess := p.chooseLeaving()
		if out == nil && (p.stale == 0 || perturb > 0) {
			return Optimal
		}
		if out == nil {
			p.refresh(perturb, stop)
			continue
		}
		p.computeAlphas(out)
		in, flips := p.chooseEntering(excess)
		switch {
		case in != nil:
			p.flip(flips)
			p.exchange(in, out, excess > 0)
		case p.refutes(out, excess):
			p.proven = true
			return Infeasible
		case p.stale > 0:
			p.refresh(perturb, stop)
		default:
			return Unfinished
		}
	}
	return Unfinished
}

// chooseLeaving returns the basic variable that is farthest outside its bounds
// for its weight, and by how much it is too large; negative if too small.
func (p *Program) chooseLeaving() (out *variable, excess float64) {
	best := 0.0
	for _, list := range [][]*variable{p.basic, p.live} {
		for _, v := range list {
			if !v.isBasic || v.lower <= v.value && v.value <= v.upper {
				continue
			}
			over := v.value - min(max(v.value, v.lower), v.upper)
			if math.Abs(over) > primalTolerance*(1+math.Abs(v.value)/64) && over*over > best*v.weight {
				out, excess, best = v, over, over*over/v.weight
			}
		}
	}
	p.work += int64(100 + 8*(len(p.columns)+len(p.live)))
	return out, excess
}

// computeRho sets rho to the row of the inverse for a basic variable, and returns its weight.
func (p *Program) computeRho(v *variable) (weight float64) {
	p.rho = zeroed(p.rho, len(p.tight))
	if v.isRow {
		weight = 1
		for _, t := range v.terms {
			if t.of.isBasic {
				addMultiple(p.rho, p.inverse[t.of.place], t.factor)
				p.work += int64(len(p.rho))
			}
		}
	} else {
		copy(p.rho, p.inverse[v.place])
	}
	for _, r := range p.rho {
		weight += r * r
	}
	return weight
}

// computeAlphas writes a basic variable as a sum of those that are not.
func (p *Program) computeAlphas(out *variable) {
	out.weight = p.computeRho(out)
	for _, c := range p.columns {
		c.alpha = 0
	}
	if out.isRow {
		for _, t := range out.terms {
			t.of.alpha += t.factor
		}
	}
	for place, row := range p.tight {
		row.alpha = p.rho[place]
		if math.Abs(row.alpha) > negligible {
			for _, t := range row.terms {
				t.of.alpha -= row.alpha * t.factor
			}
			p.work += int64(2 * len(row.terms))
		}
	}
}

// inward is the direction in which a variable can leave its bound.
func (v *variable) inward() float64 {
	if v.atUpper {
		return -1
	}
	return 1
}

// room is how far a variable can move from its bound.
func (v *variable) room() float64 {
	if v.atUpper {
		return v.value - v.lower
	}
	return v.upper - v.value
}

// chooseEntering returns the variable that takes up an excess, or nil if none
// can, and those that go to their other bound first.
func (p *Program) chooseEntering(excess float64) (in *variable, flips []candidate) {
	p.candidates = p.candidates[:0]
	needed := -math.Copysign(1, excess)
	for _, list := range [][]*variable{p.columns, p.tight} {
		for _, v := range list {
			if speed := v.alpha * v.inward() * needed; speed > leastPivot/100 && !v.isBasic && v.room() > 0 {
				p.candidates = append(p.candidates, candidate{v, max(v.reduced*v.inward(), 0) / speed})
			}
		}
	}
	slices.SortFunc(p.candidates, func(a, b candidate) int { return cmp.Compare(a.ratio, b.ratio) })
	p.work += int64(40 * len(p.candidates))

	left, first := math.Abs(excess), 0
	for ; first < len(p.candidates); first++ {
		c := p.candidates[first]
		left -= math.Abs(c.alpha) * c.room()
		if left <= primalTolerance {
			break
		}
	}
	// Among near ties, the largest pivot keeps the inverse accurate (Harris, 1973).
	longest := math.Inf(1)
	for _, c := range p.candidates[first:] {
		if c.ratio > longest {
			break
		}
		longest = min(longest, c.ratio+dualTolerance*p.costUnit/math.Abs(c.alpha))
		if in == nil || math.Abs(c.alpha) > math.Abs(in.alpha) {
			in = c.variable
		}
	}
	return in, p.candidates[:first]
}

// refutes reports whether the rows that make up a variable prove that it cannot be brought within its bounds.
func (p *Program) refutes(out *variable, excess float64) bool {
	sign := math.Copysign(1, excess)
	ray := func(row *variable) float64 {
		switch {
		case row == out:
			return -sign
		case row.isBasic:
			return 0
		}
		return sign * row.alpha
	}
	return p.lagrangian(0, ray, nil) > 0
}

// flip moves variables to their other bound.
func (p *Program) flip(flips []candidate) {
	if len(flips) == 0 {
		return
	}
	p.clearRates()
	for _, c := range flips {
		change := c.inward() * c.room()
		c.value, c.atUpper = c.value+change, !c.atUpper
		p.nudge(c.variable, change)
	}
	p.computeRates()
	p.advance(1)
}

func (p *Program) clearRates() {
	p.push = zeroed(p.push, len(p.tight))
	for _, row := range p.live {
		row.rate = 0
	}
}

// nudge notes a change of a variable that is not basic, for computeRates.
func (p *Program) nudge(v *variable, change float64) {
	if v.isRow {
		p.push[v.place] += change
		return
	}
	for _, t := range v.terms {
		if t.of.isBasic {
			t.of.rate += change * t.factor
		} else {
			p.push[t.of.place] -= change * t.factor
		}
	}
}

// computeRates sets the rate of each basic variable to its answer to the nudges.
func (p *Program) computeRates() {
	p.entries = p.entries[:0]
	for place, push := range p.push {
		if math.Abs(push) > negligible {
			p.entries = append(p.entries, entry{int32(place), push})
		}
	}
	for place, c := range p.basic {
		c.rate = dot(p.inverse[place], p.entries)
		if math.Abs(c.rate) > negligible {
			for _, t := range c.terms {
				t.of.rate += c.rate * t.factor
			}
			p.work += int64(2 * len(c.terms))
		}
	}
	p.work += int64(len(p.basic) * len(p.entries))
}

// eachBasic yields the basic columns and rows.
func (p *Program) eachBasic(yield func(*variable) bool) {
	for _, list := range [][]*variable{p.basic, p.live} {
		for _, v := range list {
			if v.isBasic && !yield(v) {
				return
			}
		}
	}
}

func (p *Program) advance(step float64) {
	for v := range p.eachBasic {
		v.value += step * v.rate
	}
}

// exchange brings one variable into the basis, and puts another on a bound.
func (p *Program) exchange(in, out *variable, toUpper bool) {
	p.clearRates()
	copy(p.push, p.rho)
	p.computeRates()
	for v := range p.eachBasic {
		v.overlap = v.rate
	}
	p.clearRates()
	p.nudge(in, 1)
	p.computeRates()

	pivot, target := in.alpha, out.lower
	if toUpper {
		target = out.upper
	}
	step := (target - out.value) / pivot
	p.advance(step)
	in.value, out.value, out.atUpper = in.value+step, target, toUpper

	for v := range p.eachBasic {
		if share := v.rate / pivot; v != out && share != 0 {
			v.weight = max(v.weight-2*share*v.overlap+share*share*out.weight, 1e-4)
		}
	}
	in.weight = max(out.weight/(pivot*pivot), 1e-4)

	dualStep := max(in.reduced*in.inward(), 0) * in.inward() / pivot
	for _, list := range [][]*variable{p.columns, p.tight} {
		for _, v := range list {
			if !v.isBasic {
				v.reduced -= dualStep * v.alpha
			}
		}
	}
	in.reduced, out.reduced = 0, dualStep

	p.stale++
	if math.Abs(out.rate-pivot) > 1e-6*math.Abs(pivot) { // The row and the column disagree, so the inverse has drifted.
		p.stale = math.MaxInt32
	}
	p.updateKernel(in, out)
}
