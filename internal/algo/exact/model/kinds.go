package model

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// layers makes the view of a path with stops: a copy of the corridor for each
// leg, joined at the stops. A walk in it may pass a node on two legs, so each
// copy also holds its node as a private resource.
func (m *Model) layers(v *view.View, stops []int32) *view.View {
	legs, private := len(stops)+1, int32(m.p.NumResources())
	out := m.views.New(legs*v.N, legs*v.Arcs(), v.MaxDelay)
	out.S, out.T = v.S, int32(len(stops)*v.N)+v.T
	count := 0
	for leg := range legs {
		base := int32(leg * v.N)
		for node := range int32(v.N) {
			out.First[base+node] = int32(count)
			for a := v.First[node]; a < v.First[node+1]; a++ {
				id, head := v.ID[a], base+v.Head[a]
				if stop := slices.Index(stops, m.End[id]); stop == leg {
					head += int32(v.N)
				} else if stop >= 0 {
					continue
				}
				out.Tail[count], out.Head[count], out.ID[count] = base+node, head, int32(m.Arcs())
				out.Weight[count], out.Delay[count] = v.Weight[a], v.Delay[a]
				count++
				m.chains.Items = append(m.chains.Items, m.chains.At(id)...)
				m.Holds.Items = append(m.Holds.Items, m.Holds.At(id)...)
				m.Holds.Items = append(m.Holds.Items, m.resource(private+m.End[id]))
				m.finishArc(m.Start[id], m.End[id], m.Guard[id], int32(leg), view.Length{Weight: v.Weight[a], Delay: v.Delay[a]})
			}
		}
	}
	out.Seal(count)
	m.p.Work += 4 * int64(count)
	for _, r := range m.global {
		if r >= private {
			m.local[r] = graph.None // the next row gets its own
		}
	}
	return out
}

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
			v = m.views.ReduceFor(k, v, &m.amounts, m.arcsOn(k.Keep))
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
