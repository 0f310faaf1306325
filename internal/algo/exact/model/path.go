package model

import (
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Path is a way through the model for one kind.
type Path struct {
	view.Length
	Kind   int32
	Arcs   []int32
	Holds  []int32        // a resource stands as often as the path pays its price
	Set    scratch.Bitset // of Holds
	Loop   int32          // a private resource that it holds twice, or none
	Number int32          // in the pool, if it is there
}

// ReservePaths gives an arena the memory of its first paths.
func ReservePaths(paths *scratch.Arena[Path], stock *scratch.Stock) {
	paths.Reserve(160, func(p *Path) {
		stock.Int32(scratch.Short, &p.Arcs, &p.Holds)
		p.Set = stock.Bitset(4)
	})
}

// Meets reports whether the path holds a resource of a set.
func (p *Path) Meets(set scratch.Bitset) bool {
	var common uint64
	for i, word := range p.Set {
		common |= word & set[i]
	}
	return common != 0
}

// Describe fills in a path from its arcs.
func (m *Model) Describe(p *Path, kind int32, arcs []int32) {
	p.Kind, p.Arcs, p.Holds, p.Loop = kind, append(p.Arcs[:0], arcs...), p.Holds[:0], graph.None
	p.Weight, p.Delay, p.Set = graph.Sum(m.weight, arcs), graph.Sum(m.delay, arcs), scratch.Zeroed(p.Set, m.Words())
	for _, a := range arcs {
		for _, r := range m.Holds.At(a) {
			if p.Set.Has(r) {
				if m.Once[r] {
					continue
				}
				if m.Class[r] == problem.ClassPrivate {
					p.Loop = r
				}
			}
			p.Set.Add(r)
			p.Holds = append(p.Holds, r)
		}
	}
	m.p.Work += int64(len(p.Holds)) / 2
}

// Expand appends the graph's arcs that arcs of the model stand for.
func (m *Model) Expand(into, arcs []int32) []int32 {
	for _, a := range arcs {
		into = append(into, m.chains.At(a)...)
	}
	return into
}

// Suits reports whether arcs of the model make a path of a kind without stops.
func (m *Model) Suits(k *problem.Kind, arcs []int32) bool {
	if k.Via != nil || graph.Sum(m.delay, arcs) > k.MaxDelay {
		return false
	}
	if k.Plain() {
		return true
	}
	m.held = m.Expand(m.held[:0], arcs)
	return m.p.PathFits(k, m.held)
}

// Offer is [problem.Problem.Offer] for paths of the model.
func (m *Model) Offer(paths []*Path) bool {
	m.trial = scratch.Paths(m.trial, len(paths))
	for i, p := range paths {
		m.trial[i] = m.Expand(m.trial[i][:0], p.Arcs)
	}
	return m.p.Offer(m.trial)
}
