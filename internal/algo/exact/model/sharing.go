package model

import (
	"math/bits"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
)

// A Rebate is taken off the reduced cost of some arcs, of which every answer of a branch uses at least one.
type Rebate struct {
	Arcs   []int32
	Amount int64
}

// Decisions are what a branch has decided, besides which arcs each path may use.
type Decisions struct {
	Rebates []Rebate // together they leave no arc's weight negative

	// The rest is about sharing, where a fallback allows it.
	Paid   []int32 // these resources count as shared, so any number of paths may hold them
	Barred []int32 // these have one holder at most
	// Room is how much more a better answer may share. It is fixed while a
	// branch has a bound, since the same duals must give the same prices again.
	Room problem.Counts
}

// Count returns how many of the graph's elements some resources stand for.
func (m *Model) Count(resources []int32) (count problem.Counts) {
	for _, r := range resources {
		count[m.Class[r]] += m.Size[r]
	}
	return count
}

// RoomAfter returns how much a better answer may share beyond some resources.
func (m *Model) RoomAfter(paid []int32) problem.Counts {
	room := m.p.Sharing.Budget
	if m.p.Counting() {
		room[m.p.Sharing.Counted] = m.p.Upper - 1
	}
	for class, count := range m.Count(paid) {
		room[class] -= count
	}
	return room
}

// Shareable reports whether a resource that is not paid for can still be shared.
func (m *Model) Shareable(r int32, d *Decisions) bool {
	class := m.Class[r]
	return class != problem.ClassPrivate && m.Size[r] <= d.Room[class] && !slices.Contains(d.Barred, r)
}

// Overlaps reports whether a path has more in common with a set of resources than the decisions leave room for.
func (m *Model) Overlaps(p *Path, held scratch.Bitset, d Decisions) bool {
	for i, word := range p.Set {
		for common := word & held[i]; common != 0; common &= common - 1 {
			r := int32(i<<6 + bits.TrailingZeros64(common))
			if slices.Contains(d.Paid, r) {
				continue
			}
			if !m.Shareable(r, &d) {
				return true
			}
			d.Room[m.Class[r]] -= m.Size[r]
		}
	}
	return false
}
