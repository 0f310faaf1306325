package model

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
)

// KindViews returns for each kind the arcs that its paths can use, or nil if a kind has no way through.
func (m *Model) KindViews() []*view.View {
	p := m.p
	for i := range p.Kinds {
		k, v := &p.Kinds[i], m.Whole
		switch {
		case k.Via != nil:
			v = m.byKind[i]
		case p.Apart:
			v = m.corridors[i]
		}
		if !k.Plain() || k.MaxDelay < v.MaxDelay {
			v = m.views.ReduceFor(k, v, &m.amounts, m.arcsOf(k))
		}
		if v == nil {
			return nil
		}
		m.byKind[i] = v
	}
	for i := range p.Kinds {
		if p.Kinds[i].Keep == nil || p.Sharing.Allowed {
			continue
		}
		allowed := m.arcsBeside(m.byKind[i])
		for j, v := range m.byKind {
			if j != i {
				m.byKind[j] = m.views.Reduce(v, allowed)
			}
			if m.byKind[j] == nil {
				return nil
			}
		}
	}
	return m.byKind
}

// arcsOf returns the arcs that keep and the ends in via leave a kind, or nil for all.
func (m *Model) arcsOf(k *problem.Kind) scratch.Bitset {
	allowed := m.arcsOn(k.Keep)
	if !k.Ends.Fixed() {
		return allowed
	}
	if allowed == nil {
		allowed = m.arcsWithout(&m.chains, func(int32) bool { return false })
	}
	for id := range int32(m.Arcs()) {
		if !k.Ends.Admits(m.Start[id], m.End[id]) {
			allowed.Remove(id)
		}
	}
	return allowed
}

// arcsOn returns the arcs that lie on a kept path of the graph, or nil if none is kept.
func (m *Model) arcsOn(keep []int32) scratch.Bitset {
	if keep == nil {
		return nil
	}
	m.seen.Reset(m.p.G.Arcs())
	for _, a := range keep {
		m.seen.Add(a)
	}
	return m.arcsWithout(&m.chains, func(a int32) bool { return !m.seen.Has(a) })
}

// arcsBeside returns the arcs that hold nothing that the view of a kept path holds.
func (m *Model) arcsBeside(kept *view.View) scratch.Bitset {
	m.seen.Reset(len(m.global))
	for _, id := range kept.ID {
		for _, r := range m.Holds.At(id) {
			m.seen.Add(r)
		}
	}
	return m.arcsWithout(&m.Holds, m.seen.Has)
}

// arcsWithout returns the arcs whose list has no banned item.
func (m *Model) arcsWithout(byArc *scratch.Lists, banned func(int32) bool) scratch.Bitset {
	m.allowed = scratch.Zeroed(m.allowed, m.Arcs()/64+1)
	for id := range int32(m.Arcs()) {
		if !slices.ContainsFunc(byArc.At(id), banned) {
			m.allowed.Add(id)
		}
	}
	return m.allowed
}
