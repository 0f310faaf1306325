package model

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// maxDetourCells bounds the memory of the detours at 32 MB.
const maxDetourCells = 4 << 20

// detours caches the results of DelayOver.
type detours struct {
	byResource [][]int64
	cells      []int64
	dist       []int64
}

// DelayOver bounds, for each arc, the delay that a path still needs after the arc if it is to meet
// a resource again. It returns nil if there is no room to say.
func (m *Model) DelayOver(r int32) []int64 {
	d := &m.detours
	if len(d.byResource) == 0 {
		d.byResource, d.cells = scratch.Zeroed(d.byResource, m.Resources()), d.cells[:0]
	}
	start, end := len(d.cells), len(d.cells)+m.Arcs()
	if d.byResource[r] != nil || end > maxDetourCells {
		return d.byResource[r]
	}
	d.cells = slices.Grow(d.cells, m.Arcs())[:end]
	byArc := d.cells[start:]
	clear(byArc) // the copies of arcs for a path with stops keep this 0
	for _, v := range m.corridors {
		dist := m.overResource(v, r)
		for a, id := range v.ID {
			byArc[id] = dist[v.Head[a]]
		}
	}
	d.byResource[r] = byArc
	return byArc
}

// overResource returns each node's least delay to the target over an arc that holds r.
func (m *Model) overResource(v *view.View, r int32) []int64 {
	dist := scratch.Filled(m.detours.dist, v.N, graph.Inf)
	for a, id := range v.ID {
		if slices.Contains(m.Holds.At(id), r) {
			dist[v.Tail[a]] = min(dist[v.Tail[a]], v.Delay[a]+v.ToGo[v.Head[a]])
		}
	}
	m.views.Spread(v, v.Delay, dist)
	m.detours.dist = dist
	m.p.Work += int64(v.Arcs())
	return dist
}
