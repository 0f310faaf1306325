package exact

import (
	"math/bits"
	"slices"
)

// sharing says what the paths may have in common. The zero value allows nothing.
type sharing struct {
	allowed bool
	budget  counts // inf where the class does not count yet
	counted int    // the class whose count is minimised, or none where weight is
}

// counts are numbers of the graph's groups, nodes and links, by class.
type counts [numShared]int64

// A deal is what a branch has decided about sharing.
type deal struct {
	paid   []int32 // these resources count as shared, so any number of paths may hold them
	barred []int32 // these have one holder at most
	// room is how much more a better answer may share. It is fixed while a
	// branch has a bound, since the same duals must give the same tolls again.
	room counts
}

// counting reports whether the search minimises sharing and not weight.
func (s *Solver) counting() bool { return s.sharing.allowed && s.sharing.counted != none }

// ignores reports whether a class may be shared at no cost for now.
func (h *sharing) ignores(class int) bool {
	return h.allowed && h.budget[class] == inf && h.counted != class
}

// penalty is what sharing one element of a class adds to the scaled objective.
func (s *Solver) penalty(class int) int64 {
	return int64(bit(s.sharing.counted == class)) << s.shift
}

func (m *model) count(resources []int32) (count counts) {
	for _, r := range resources {
		count[m.class[r]] += m.size[r]
	}
	return count
}

// roomAfter returns how much a better answer may share beyond some resources.
func (s *Solver) roomAfter(paid []int32) counts {
	room := s.sharing.budget
	if s.counting() {
		room[s.sharing.counted] = s.upper - 1
	}
	for class, count := range s.model.count(paid) {
		room[class] -= count
	}
	return room
}

// shareable reports whether a resource that a deal has not paid for can still be shared.
func (s *Solver) shareable(r int32, d *deal) bool {
	class := s.model.class[r]
	return class != classPrivate && s.model.size[r] <= d.room[class] && !slices.Contains(d.barred, r)
}

// overlaps reports whether a path has more in common with a set of resources than a deal has room for.
func (s *Solver) overlaps(p *path, held bitset, d deal) bool {
	for i, word := range p.set {
		for common := word & held[i]; common != 0; common &= common - 1 {
			r := int32(i<<6 + bits.TrailingZeros64(common))
			if slices.Contains(d.paid, r) {
				continue
			}
			if !s.shareable(r, &d) {
				return true
			}
			d.room[s.model.class[r]] -= s.model.size[r]
		}
	}
	return false
}

// priceSharing adds the budgets to the offset of the tolls, and returns what sharing one element of each class then costs.
func (s *Solver) priceSharing(d *duals, paid []int32) (cost counts) {
	count := s.model.count(paid)
	for class, budget := range s.sharing.budget {
		cost[class] = s.penalty(class)
		s.tolls.offset -= cost[class] * count[class]
		if budget < inf {
			multiplier := min(d.side[sideShared+class], s.maxPrices/(budget+1))
			s.tolls.offset += multiplier * (budget - count[class])
			cost[class] += multiplier
		}
	}
	return cost
}

// highestPrice returns the highest valid price of a resource: sharing it lets all other paths in for one cost.
func (s *Solver) highestPrice(r int32, d *deal, cost *counts) int64 {
	switch {
	case slices.Contains(d.paid, r):
		return 0
	case s.shareable(r, d):
		return cost[s.model.class[r]] * s.model.size[r] / int64(len(s.slots)-1)
	}
	return inf
}

// openSharing gives the master a row for each budget, and the columns that share a resource.
func (s *Solver) openSharing(b *branch) {
	m, t := &s.master, &s.tree
	count := s.model.count(b.paid)
	for class, budget := range s.sharing.budget {
		t.paidPenalty += float64(s.penalty(class) * count[class])
		if budget < inf {
			t.sideRows[sideShared+class] = m.addFixed(float64(budget-count[class])+1e-8, 0)
		}
	}
	for _, r := range b.paid {
		m.slack[r] = inf
	}
	t.singles = sized(t.singles, len(s.model.global))
	m.overuse = func(r int32) (column, bool) {
		if !s.shareable(r, &b.deal) {
			return column{}, false
		}
		class, size := int(s.model.class[r]), s.model.size[r]
		t.singles[r] = r
		return column{
			cost: float64(s.penalty(class)*size) / t.norm, holds: t.singles[r : r+1], coef: float64(1 - len(s.slots)),
			class: none, side: t.sideRows[sideShared+class], sideCoef: float64(size),
		}, true
	}
}

// splitSharing decides on the resource that the master's solution shares most,
// and reports whether there is one. Unlike splitResource, it keeps the slots interchangeable.
func (s *Solver) splitSharing(b *branch) bool {
	m, chosen, most := &s.master, int32(none), inUse
	for i := range m.basis {
		if c := &m.basis[i]; c.path == nil && len(c.holds) > 0 {
			if amount := m.x[i] * float64(s.model.size[c.holds[0]]); amount > most {
				chosen, most = c.holds[0], amount
			}
		}
	}
	if chosen == none {
		return false
	}
	barred := b.child()
	barred.barred = append(slices.Clone(b.barred), chosen)
	s.push(barred)
	s.pushPaid(b, chosen)
	return true
}

// pushPaid queues the child in which a resource is shared, if it can be.
func (s *Solver) pushPaid(b *branch, r int32) {
	if s.shareable(r, &b.deal) {
		c := b.child()
		c.paid = append(slices.Clone(b.paid), r)
		s.push(c)
	}
}
