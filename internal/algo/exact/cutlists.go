package exact

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// cutBetweenLists is Cut for a demand with from_any or to_any. It names links and nodes, and no risk groups.
//
// In its flow, node v is entered at v and left at v+n, and two more nodes feed the sources and drain the targets.
func (s *Solver) cutBetweenLists(d *network.Demand) (cut plan.Elements, found bool) {
	p, g := s.p, s.p.G
	n, ends, filter, paths := int32(g.Nodes), g.Ends(d), g.Filter(d), int64(d.Paths)
	var edges []graph.Edge
	var resources []int32 // by edge; None where any number of paths may pass
	add := func(from, to, resource int32) {
		edges, resources = append(edges, graph.Edge{From: from, To: to, Directed: true}), append(resources, resource)
	}
	for a := range int32(g.Arcs()) {
		if filter.Allows(a) {
			add(g.Tail[a]+n, g.Head[a], g.Link[a])
		}
	}
	for v := range n {
		onlyEnd := (ends.IsSource(v) && len(ends.Sources) == 1) || (ends.IsTarget(v) && len(ends.Targets) == 1)
		if d.Disjoint&network.NodeDisjoint != 0 && !onlyEnd {
			add(v, v+n, p.NodeResource(v))
		} else {
			add(v, v+n, graph.None)
		}
	}
	source, sink := 2*n, 2*n+1
	for _, v := range ends.Sources {
		add(source, v, graph.None)
	}
	for _, v := range ends.Targets {
		add(v+n, sink, graph.None)
	}
	split := graph.Build(int(sink)+1, edges)
	capacity := slices.Repeat([]int64{1}, split.Arcs())
	for a, edge := range split.Link {
		if resources[edge] == graph.None {
			capacity[a] = paths
		}
	}
	var flow graph.Flow
	if flow.Max(split, capacity, source, sink, paths) == paths {
		return cut, false
	}
	var full []int32
	for _, a := range flow.Cut(split) {
		full = append(full, resources[split.Link[a]])
	}
	slices.Sort(full)
	return p.Elements(slices.Compact(full)), true
}
