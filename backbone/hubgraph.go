package backbone

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A nodeSet lists its members, and adds or removes one in constant time.
type nodeSet struct {
	list  []int32
	place []int32 // by node: in list, or graph.None
}

func newNodeSet(n int) nodeSet { return nodeSet{place: slices.Repeat([]int32{graph.None}, n)} }

func (s *nodeSet) put(v int32, member bool) {
	switch at := s.place[v]; {
	case member && at == graph.None:
		s.place[v], s.list = int32(len(s.list)), append(s.list, v)
	case !member && at != graph.None:
		last := s.list[len(s.list)-1]
		s.list[at], s.place[last] = last, at
		s.list, s.place[v] = s.list[:len(s.list)-1], graph.None
	}
}

// A hubGraph is a changing set of hubs. Each node lists its neighbours with the
// hubs first, so that a search among hubs never looks at another node.
type hubGraph struct {
	g         *graph.Graph
	isHub     []bool
	hubs      nodeSet
	hubDegree []int32 // by node: its neighbours that are hubs
	neighbour []int32 // g.Head, in that order
	twin      []int32 // g.Twin, in that order
	steps     int64

	order []int32 // by hub: when the depth-first search met it, or 0
	clock int32
	spare []int32
}

func newHubGraph(g *graph.Graph) *hubGraph {
	return &hubGraph{
		g: g, isHub: make([]bool, g.Nodes), hubs: newNodeSet(g.Nodes), hubDegree: make([]int32, g.Nodes),
		neighbour: slices.Clone(g.Head), twin: slices.Clone(g.Twin), order: make([]int32, g.Nodes),
	}
}

func (h *hubGraph) hubsAround(u int32) []int32 {
	return h.neighbour[h.g.First[u]:][:h.hubDegree[u]]
}

func (h *hubGraph) othersAround(u int32) []int32 {
	return h.neighbour[h.g.First[u]+h.hubDegree[u] : h.g.First[u+1]]
}

// flip makes v a hub, or no hub.
func (h *hubGraph) flip(v int32) {
	h.isHub[v] = !h.isHub[v]
	h.hubs.put(v, h.isHub[v])
	for a := h.g.First[v]; a < h.g.First[v+1]; a++ {
		u := h.neighbour[a]
		border := h.g.First[u] + h.hubDegree[u]
		if h.isHub[v] {
			h.hubDegree[u]++
		} else {
			h.hubDegree[u]--
			border--
		}
		h.exchange(h.twin[a], border)
	}
}

// exchange swaps two places in one node's list.
func (h *hubGraph) exchange(a, b int32) {
	h.neighbour[a], h.neighbour[b] = h.neighbour[b], h.neighbour[a]
	h.twin[a], h.twin[b] = h.twin[b], h.twin[a]
	h.twin[h.twin[a]], h.twin[h.twin[b]] = a, b
}

// spareHubs returns the hubs that are no cut nodes of the hubs, which must be
// connected. The list lasts until the next call.
//
// The method is Hopcroft and Tarjan's (Communications of the ACM 16, 1973).
func (h *hubGraph) spareHubs() []int32 {
	for _, v := range h.hubs.list {
		h.order[v] = 0
	}
	h.clock, h.spare = 0, h.spare[:0]
	h.visit(h.hubs.list[0])
	return h.spare
}

// visit returns the earliest hub that a link from v's subtree leads to.
func (h *hubGraph) visit(v int32) (low int32) {
	h.clock++
	own, pieces := h.clock, 0
	h.order[v], low = own, own
	if own > 1 {
		pieces++ // The part that holds the root.
	}
	around := h.hubsAround(v)
	for _, u := range around {
		reached := h.order[u]
		if reached == 0 {
			reached = h.visit(u)
			if reached >= own {
				pieces++
			}
		}
		low = min(low, reached)
	}
	if pieces <= 1 {
		h.spare = append(h.spare, v)
	}
	h.steps += int64(10 + 3*len(around))
	return low
}
