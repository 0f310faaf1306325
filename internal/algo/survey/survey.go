// Package survey finds the weak points of a network: what single failure splits
// it, and how many pairs of nodes can be protected at all. Only the counts of
// pairs heed a link's direction.
package survey

import (
	"slices"

	"github.com/routeproof/routeproof/internal/base/unionfind"
	"github.com/routeproof/routeproof/network"
)

// A Survey describes a network's connectivity. Its lists follow the network's order.
type Survey struct {
	// Parallel counts the links beyond the first between two nodes.
	OneWay, Parallel, SelfLoops int

	Components int
	Isolated   []string // nodes with no link to another
	Bridges    []string // links whose loss splits a component
	CutNodes   []string // nodes whose loss splits a component
	Groups     int      // risk groups
	CutGroups  []string // groups whose loss splits a component
	// Of all Pairs of nodes, so many have a path, two link-disjoint paths, and two node-disjoint paths.
	Pairs, Connected, LinkProtected, NodeProtected int64
	// With one-way links the pairs are ordered, and in a large network they are Sampled.
	Sampled bool
}

// Of surveys a network. It takes linear time, and a logarithmic factor more for the
// groups. One-way links add a search from each source.
func Of(net *network.Network) *Survey {
	s := &Survey{Pairs: pairs(net.NumNodes())}
	w := newWalk(net)
	for root := range net.NumNodes() {
		if w.order[root] == 0 {
			size := w.explore(int32(root))
			s.Components, s.Connected = s.Components+1, s.Connected+pairs(size)
			if size == 1 {
				s.Isolated = append(s.Isolated, net.NodeID(root))
			}
		}
	}
	s.NodeProtected = w.blockPairs
	for i, bridge := range w.isBridge {
		if bridge {
			s.Bridges = append(s.Bridges, net.LinkID(i))
		}
	}
	joined := w.withoutBridges()
	for i := range net.NumNodes() {
		if joined.Find(int32(i)) == int32(i) {
			s.LinkProtected += pairs(joined.Size(int32(i)))
		}
		if w.blocks[i] > 1 {
			s.CutNodes = append(s.CutNodes, net.NodeID(i))
		}
	}
	s.Groups, s.CutGroups = cutGroups(net, w.component, s.Components)
	s.Parallel, s.SelfLoops = w.countRepeats()
	for i := 0; i < net.NumLinks() && !net.Symmetric(); i++ {
		if net.Link(i).Directed {
			s.OneWay++
		}
	}
	if s.OneWay > 0 {
		s.countOneWay(net)
	}
	return s
}

// Rings numbers the nodes so that two have the same number if no single link parts them. It ignores directions.
func Rings(net *network.Network) []int32 {
	w := newWalk(net)
	for root := range int32(net.NumNodes()) {
		if w.order[root] == 0 {
			w.explore(root)
		}
	}
	joined, ring := w.withoutBridges(), make([]int32, net.NumNodes())
	for v := range ring {
		ring[v] = joined.Find(int32(v))
	}
	return ring
}

func pairs(n int) int64 { return int64(n) * int64(n-1) / 2 }

// An exit is a link as one of its ends sees it.
type exit struct{ link, to int32 }

// A walk is Hopcroft and Tarjan's depth-first search for blocks (CACM 16, 1973),
// with its own stack, since a path may be a million nodes long.
type walk struct {
	net        *network.Network
	first      []int32 // by node: where its links start in incident
	incident   []exit
	next       []int32 // by node: the first of its links not yet tried
	order, low []int32 // by node; order counts from 1
	via        []int32 // by node: the link from its parent
	component  []int32 // by node: its root
	blocks     []int32 // by node: how many blocks hold it
	isBridge   []bool
	pending    []int32 // nodes that are in no finished block
	clock      int32
	blockPairs int64
}

func newWalk(net *network.Network) *walk {
	n := net.NumNodes()
	byNode := func() []int32 { return make([]int32, n+1) }
	w := &walk{
		net: net, first: byNode(), next: byNode(), order: byNode(), low: byNode(), via: byNode(), component: byNode(), blocks: byNode(),
		incident: make([]exit, 2*net.NumLinks()), isBridge: make([]bool, net.NumLinks()),
	}
	for i := range net.NumLinks() {
		from, to := net.Ends(i)
		w.first[from+1]++
		w.first[to+1]++
	}
	for v := range n {
		w.first[v+1] += w.first[v]
	}
	copy(w.next, w.first)
	for i := range net.NumLinks() {
		from, to := net.Ends(i)
		for _, v := range [...]int{from, to} {
			w.incident[w.next[v]] = exit{int32(i), int32(from + to - v)}
			w.next[v]++
		}
	}
	copy(w.next, w.first)
	return w
}

// withoutBridges returns the components that are left of a network, once it has been walked, without its bridges.
func (w *walk) withoutBridges() unionfind.Sets {
	joined := unionfind.New(w.net.NumNodes())
	for i, bridge := range w.isBridge {
		if from, to := w.net.Ends(i); !bridge {
			joined.Union(int32(from), int32(to))
		}
	}
	return joined
}

func (w *walk) countRepeats() (parallel, selfLoops int) {
	seenFrom := slices.Repeat([]int32{-1}, w.net.NumNodes())
	for v := range int32(w.net.NumNodes()) {
		for _, e := range w.incident[w.first[v]:w.first[v+1]] {
			switch {
			case e.to == v:
				selfLoops++
			case e.to < v:
			case seenFrom[e.to] == v:
				parallel++
			default:
				seenFrom[e.to] = v
			}
		}
	}
	return parallel, selfLoops / 2 // A loop leaves its node twice.
}

func (w *walk) across(link, v int32) int32 {
	from, to := w.net.Ends(int(link))
	return int32(from+to) - v
}

// explore walks a component and returns its number of nodes.
func (w *walk) explore(root int32) int {
	start := w.clock
	enter := func(v, link int32) {
		w.clock++
		w.order[v], w.low[v], w.via[v], w.component[v], w.pending = w.clock, w.clock, link, root, append(w.pending, v)
	}
	enter(root, -1)
	for v := root; v != root || w.next[v] < w.first[v+1]; {
		if w.next[v] == w.first[v+1] {
			v = w.leave(v)
			continue
		}
		link, other := w.incident[w.next[v]].link, w.incident[w.next[v]].to
		w.next[v]++
		if w.order[other] == 0 {
			enter(other, link)
			v = other
		} else if link != w.via[v] {
			w.low[v] = min(w.low[v], w.order[other])
		}
	}
	w.pending = w.pending[:0]
	return int(w.clock - start)
}

// leave closes the block above v, if one ends there, and returns v's parent.
func (w *walk) leave(v int32) int32 {
	parent := w.across(w.via[v], v)
	w.low[parent] = min(w.low[parent], w.low[v])
	if w.low[v] < w.order[parent] {
		return parent
	}
	size := 1
	for top := int32(-1); top != v; size++ {
		top, w.pending = w.pending[len(w.pending)-1], w.pending[:len(w.pending)-1]
		w.blocks[top]++
	}
	w.blocks[parent]++
	if w.low[v] > w.order[parent] {
		w.isBridge[w.via[v]] = true
	} else {
		w.blockPairs += pairs(size)
	}
	return parent
}
