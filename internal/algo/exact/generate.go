package exact

import (
	"math"
	"slices"
)

const (
	smoothing   = 0.7 // the share of the best duals so far in the next ones (Wentges, 1997)
	earlyBranch = 0.1 // branch once the master is within this share of the gap
	listableGap = 100 // a gap under the bound divided by this is worth a shortlist
	repairEvery = 8   // rounds
	artificial  = 8   // the cost of leaving a slot empty, in upper bounds
)

// generate raises a branch's bound by column generation, and reports whether the branch stays open.
func (s *Solver) generate(b *branch) bool {
	b.room = s.roomAfter(b.paid)
	if s.adopt(b, s.evaluate(b, &b.duals)); b.lower > s.limit || s.stopped {
		return b.lower <= s.limit
	}
	s.openMaster(b)
	value, gap, probe := s.solveMaster(), s.limit-b.bound, &s.tree.probe
	for misses, round := 0, 1; !s.expired() && !s.exhausted(b, value); round++ {
		weight := max(0, 1-float64(misses+1)*(1-smoothing))
		s.blend(probe, &b.duals, weight)
		if bound := s.evaluate(b, probe); bound > b.bound {
			b.duals.copy(probe)
			s.adopt(b, bound)
		}
		if b.lower > s.limit {
			return false
		}
		if misses++; s.addColumns(b) {
			value, misses = s.solveMaster(), 0
		} else if weight == 0 {
			break
		}
		if p := b.classes[0].path; round%repairEvery == 0 && p != nil {
			s.repair(b, p)
		}
		if now := s.limit - b.bound; now < gap/2 && s.found {
			if gap = now; !s.fix(b) || gap < b.bound/listableGap && s.closeByList(b, s.limit, true, 3*s.x.listRoom) {
				return false
			}
		}
	}
	if s.stopped {
		return b.lower <= s.limit
	}
	if heaviest := s.roundMaster(); heaviest != nil && b.lower <= s.limit {
		s.repair(b, heaviest)
	}
	s.handDown(b, value)
	return !s.found || s.fix(b)
}

// adopt makes the last evaluation the branch's best.
func (s *Solver) adopt(b *branch, bound int64) {
	b.bound, b.lower = bound, max(b.lower, bound)
	for i := range b.classes {
		b.classes[i].lowest = b.classes[i].tried
	}
}

// exhausted reports whether prices are hopeless even after the master's own answer has been offered.
func (s *Solver) exhausted(b *branch, value float64) bool {
	if !s.hopeless(b, value) {
		return false
	}
	s.roundMaster()
	return s.hopeless(b, value)
}

// hopeless reports whether the master's value shows that prices cannot close the branch, and have little left to add.
func (s *Solver) hopeless(b *branch, value float64) bool {
	lower, limit, grain := float64(b.lower-s.slack), float64(s.limit-s.slack), float64(s.grain())
	if value -= float64(s.slack); value > limit+grain/1000 {
		return false
	}
	return s.found && value-lower < earlyBranch*(limit+grain-lower) || math.Ceil(value/grain-1e-3) <= math.Ceil(lower/grain)
}

// evaluate returns the bound that some duals give, and leaves each class its
// lightest path under them. Known paths speed it up: the inherited ones at first, and then the master's.
func (s *Solver) evaluate(b *branch, d *duals) int64 {
	s.install(d, b.deal)
	bound := -s.tolls.offset
	for i := range b.classes {
		c := &b.classes[i]
		count := int64(c.count)
		// A weight that closes the branch is as good as any higher one.
		c.path, c.tried = nil, max(0, s.limit-bound)/count+1
		if d == &b.duals {
			for _, p := range b.columns {
				if c.admits(p) {
					s.consider(c, p)
				}
			}
		} else {
			for j := range s.master.basis {
				if col := &s.master.basis[j]; col.path != nil && col.class == int32(i) {
					s.consider(c, col.path)
				}
			}
		}
		s.w = s.priced(c.view, s.w)
		weight, arcs := s.cheapest(&errand{
			v: c.view, w: s.w, fan: &s.tree.fans[i], maxDelay: c.view.maxDelay, cutoff: c.tried, tolled: true,
		})
		if c.tried = max(0, weight); arcs != nil {
			c.path = s.keep(c.kind, arcs)
		}
		if bound += count * c.tried; bound > s.limit {
			return inf
		}
	}
	return bound
}

func (s *Solver) consider(c *class, p *path) {
	if weight := s.tolls.of(p); weight < c.tried {
		c.path, c.tried = p, weight
	}
}

// fix removes from each class the arcs that no better answer uses, by the
// branch's duals. It reports whether every class still has a path.
func (s *Solver) fix(b *branch) bool {
	if b.lower > s.limit {
		return false
	}
	s.install(&b.duals, b.deal)
	for i := range b.classes {
		c, lambda := &b.classes[i], s.tree.fans[i].lambda
		s.w = s.priced(c.view, s.w)
		s.w = mix(c.view, s.w, lambda, s.w)
		if c.view = s.shrink(c.view, s.w, c.lowest+s.limit-b.bound+lambda*c.view.maxDelay); c.view == nil {
			return false
		}
	}
	return true
}

// openMaster sets up the master with the paths that a branch inherits. Its costs are in units of t.norm.
func (s *Solver) openMaster(b *branch) {
	m, t := &s.master, &s.tree
	m.reset(len(s.model.global))
	t.norm = float64(max(b.lower, s.grain()))
	for _, c := range b.classes {
		m.addFixed(float64(c.count), artificial*float64(s.limit+s.grain())/t.norm)
	}
	t.sideRows, t.paidPenalty, m.overuse = [numSides]int32{none, none, none, none}, 0, nil
	if s.maxTotal == s.delayBudget && s.maxTotal > 0 {
		t.sideRows[sideDelay] = m.addFixed(1+1e-9, 0)
	}
	if s.sharing.allowed {
		s.openSharing(b)
	}
	for i := range b.classes {
		c := &b.classes[i]
		for _, p := range b.columns {
			if p != c.path && c.admits(p) {
				m.columns = append(m.columns, s.column(i, p))
			}
		}
		if c.path != nil {
			m.columns = append(m.columns, s.column(i, c.path))
		}
	}
}

func (s *Solver) column(class int, p *path) column {
	return column{
		cost: float64(p.weight) / s.tree.norm, path: p, holds: p.holds, coef: 1, class: int32(class),
		side: s.tree.sideRows[sideDelay], sideCoef: float64(p.delay) / float64(max(1, s.delayBudget)),
	}
}

func (s *Solver) solveMaster() float64 {
	return float64(s.master.solve(&s.clock)*s.tree.norm) + s.tree.paidPenalty
}

// addColumns gives the master the paths of the last evaluation that improve it, and reports whether there were any.
func (s *Solver) addColumns(b *branch) bool {
	m := &s.master
	before := len(m.columns)
	for i := range b.classes {
		if p := b.classes[i].path; p != nil {
			if c := s.column(i, p); m.reducedCost(&c) < 4*m.threshold() && !slices.ContainsFunc(m.columns, func(old column) bool { return old.path == p && old.class == c.class }) {
				m.columns = append(m.columns, c)
			}
		}
	}
	return len(m.columns) > before
}

// blend sets into to weight·centre + (1 − weight)·(the master's duals).
func (s *Solver) blend(into, centre *duals, weight float64) {
	m, t := &s.master, &s.tree
	scaled := func(dual, most float64) int64 {
		if amount := -dual * t.norm; amount > 0 {
			return int64((1 - weight) * min(amount, most))
		}
		return 0
	}
	into.prices, t.part = into.prices[:0], zeroed(t.part, len(m.basis))
	for _, p := range centre.prices {
		if amount := int64(weight * float64(p.amount)); m.row[p.resource] != 0 {
			t.part[m.row[p.resource]] += amount
		} else if amount > s.grain()>>10 {
			into.prices = append(into.prices, price{p.resource, amount})
		}
	}
	for row := m.fixed; row < len(m.basis); row++ {
		if amount := t.part[row] + scaled(m.y[row], float64(s.maxPrices)); amount > 0 {
			into.prices = append(into.prices, price{m.resource[row], amount})
		}
	}
	for side, row := range t.sideRows {
		into.side[side] = int64(weight * float64(centre.side[side]))
		switch {
		case row == none:
		case side == sideDelay:
			into.side[side] += scaled(m.y[row]/float64(s.delayBudget), float64(s.maxLambda))
		default:
			into.side[side] += scaled(m.y[row], float64(s.maxPrices))
		}
	}
}

// inUse is the least value at which a column counts as part of the master's solution.
const inUse = 1e-5

// roundMaster offers the answers made of the paths that the master uses, and returns the one that it uses most.
func (s *Solver) roundMaster() (heaviest *path) {
	m, t := &s.master, &s.tree
	t.support = t.support[:0]
	most := 0.0
	for i := range m.basis {
		if p := m.basis[i].path; p != nil && m.x[i] > inUse {
			if t.support = append(t.support, p); m.x[i] > most {
				heaviest, most = p, m.x[i]
			}
		}
	}
	s.combine(nil, t.support)
	return heaviest
}

// handDown chooses the columns that the branch's children start with.
func (s *Solver) handDown(b *branch, value float64) {
	m := &s.master
	room := (float64(s.limit+s.grain()) - value) / s.tree.norm
	b.columns = nil
	s.seen.reset(s.pool.paths.used)
	for i := range m.columns {
		if c := &m.columns[i]; c.path != nil && m.reducedCost(c) < room+1e-6 && s.seen.add(c.path.number) {
			b.columns = append(b.columns, c.path)
		}
	}
}
