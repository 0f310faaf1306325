package distance

import (
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A hierarchy gives all distances from or to a node in one pass over its arcs,
// several times faster than a ball.
//
// Its nodes are removed one by one, and shortcuts join the neighbours of each
// (Dibbelt, Strasser and Wagner, 2016). Some shortest path then only climbs to
// nodes that were removed later, and only descends after that (Delling et al., 2011).
type hierarchy struct {
	ranks    []rank // by node
	from, to *side
}

// A rank is the range of a node's climbs, and the first of their ends to be removed.
type rank struct{ first, end, parent int32 }

// A side holds the arcs for the distances from a node, or for those to it.
type side struct {
	climbs   []hop // in the order in which their starts were removed
	descents []hop // in the opposite order
}

type hop struct {
	from, to int32
	weight   int64
}

// distances sets dist to the distances from root or to it, by the side.
func (h *hierarchy) distances(arcs *side, root int32, dist []int64) {
	scratch.Filled(dist, len(h.ranks), graph.Inf)[root] = 0
	for v := root; v != graph.None; v = h.ranks[v].parent {
		relax(arcs.climbs[h.ranks[v].first:h.ranks[v].end], dist)
	}
	relax(arcs.descents, dist)
}

func relax(hops []hop, dist []int64) {
	for _, a := range hops {
		d := &dist[a.to]
		*d = min(*d, dist[a.from]+a.weight)
	}
}

// maxContraction bounds the steps that making a hierarchy may take for each arc of the graph.
const maxContraction = 200

// A hierarchy is given up if more than maxCore nodes are left, with more than maxCoreDegree neighbours on average.
const (
	maxCore       = 1500
	maxCoreDegree = 10
)

// A contraction is what is left of a graph while its hierarchy is made.
type contraction struct {
	ranks      []rank
	neighbours [][]neighbour // two nodes list each other even if no arc leads one way; a removed node's are its climbs
	climbs     int32
	symmetric  bool
	down       []int64 // by climb: the weight of the way back, unless the graph is symmetric
	spare      []neighbour
	place      []int32 // by node: where it was last seen in a list of neighbours
	order      []int32 // the nodes that have been removed
	steps      int
}

type neighbour struct {
	weight int64
	node   int32
}

// newHierarchy returns nil for a graph that would need too many shortcuts.
func newHierarchy(g *graph.Graph, weight []int64) *hierarchy {
	c := startContraction(g, weight)
	left := make([]int32, g.Nodes)
	for v := range left {
		left[v] = int32(v)
	}
	// Each round removes the nodes that have about the fewest neighbours.
	for most := 1; len(left) > 0; {
		kept, fewest := left[:0], g.Nodes
		for _, v := range left {
			if degree := len(c.neighbours[v]); degree > most {
				kept, fewest = append(kept, v), min(fewest, degree)
				continue
			}
			c.remove(v)
			if c.steps > maxContraction*g.Arcs() {
				return nil
			}
		}
		left, most = kept, max(2, fewest+fewest/8)
		if c.outgrown(left) {
			return nil
		}
	}
	return c.finish()
}

// outgrown reports whether the hierarchy is sure to have so many arcs that a ball would be about as fast.
func (c *contraction) outgrown(left []int32) bool {
	ends := 0
	for _, v := range left {
		ends += len(c.neighbours[v])
	}
	// Little is left of a graph that suits a hierarchy by the time that its nodes have many neighbours.
	return len(left) > maxCore && ends > maxCoreDegree*len(left)
}

func startContraction(g *graph.Graph, weight []int64) *contraction {
	room := g.Arcs() + g.Arcs()/2
	c := &contraction{
		ranks: make([]rank, g.Nodes), symmetric: true,
		neighbours: make([][]neighbour, g.Nodes), spare: make([]neighbour, room), place: make([]int32, g.Nodes), order: make([]int32, 0, g.Nodes),
	}
	for v := range int32(g.Nodes) {
		list := c.grown(nil, int(g.First[v+1]-g.First[v]))
		for a := g.First[v]; a < g.First[v+1]; a++ {
			list = c.lower(list, neighbour{weight[a], g.Head[a]})
			c.symmetric = c.symmetric && g.Twin[a] != graph.None && weight[g.Twin[a]] == weight[a]
		}
		for _, a := range g.In[g.FirstIn[v]:g.FirstIn[v+1]] {
			if g.Twin[a] == graph.None {
				list = c.lower(list, neighbour{graph.Inf, g.Tail[a]})
			}
		}
		c.neighbours[v] = list
	}
	return c
}

// grown returns a list with room for so many neighbours.
func (c *contraction) grown(list []neighbour, room int) []neighbour {
	if len(c.spare) < room {
		c.spare = make([]neighbour, max(room, len(c.place)))
	}
	list, c.spare = append(c.spare[:0:room], list...), c.spare[room:]
	return list
}

// lower adds a neighbour to the list that place describes, or lowers its weight.
func (c *contraction) lower(list []neighbour, n neighbour) []neighbour {
	if i := int(c.place[n.node]); i < len(list) && list[i].node == n.node {
		list[i].weight = min(list[i].weight, n.weight)
		return list
	}
	if len(list) == cap(list) {
		list = c.grown(list, 2*len(list)+1)
	}
	c.place[n.node] = int32(len(list))
	return append(list, n)
}

// remove moves a node's arcs to the hierarchy, and joins its neighbours by the ways through it.
func (c *contraction) remove(v int32) {
	own, place := c.neighbours[v], c.place
	c.order = append(c.order, v)
	c.ranks[v] = rank{c.climbs, c.climbs + int32(len(own)), graph.None}
	c.climbs = c.ranks[v].end
	for j, n := range own {
		list := c.neighbours[n.node]
		for i := range list {
			place[list[i].node] = int32(i)
		}
		at, last := place[v], list[len(list)-1]
		toV := list[at].weight
		list[at], place[last.node], list = last, at, list[:len(list)-1]
		list = c.join(list, own[:j], toV)
		list = c.join(list, own[j+1:], toV)
		c.neighbours[n.node], c.steps = list, c.steps+len(list)+len(own)
		if !c.symmetric {
			c.down = append(c.down, toV)
		}
	}
}

// join is lower for the neighbours of a node that is so far away.
func (c *contraction) join(list, others []neighbour, distance int64) []neighbour {
	place := c.place
	for _, n := range others {
		n.weight = min(graph.Inf, distance+n.weight)
		if i := uint(place[n.node]); i < uint(len(list)) && list[i].node == n.node {
			list[i].weight = min(list[i].weight, n.weight)
		} else {
			list = c.lower(list, n)
		}
	}
	return list
}

func (c *contraction) finish() *hierarchy {
	h := &hierarchy{ranks: c.ranks, from: &side{make([]hop, 0, c.climbs), make([]hop, c.climbs)}}
	h.to = h.from
	if !c.symmetric {
		h.to = &side{make([]hop, c.climbs), make([]hop, c.climbs)}
	}
	// Descents are sorted by their starts, so that one seldom waits for the one before.
	next := scratch.Zeroed(c.place, len(c.place))
	for _, v := range c.order {
		for _, n := range c.neighbours[v] {
			if r := &c.ranks[v]; r.parent == graph.None || c.ranks[n.node].first < c.ranks[r.parent].first {
				r.parent = n.node
			}
			next[n.node]++
			h.from.climbs = append(h.from.climbs, hop{v, n.node, n.weight})
		}
	}
	end := c.climbs
	for _, v := range c.order {
		end -= next[v]
		next[v] = end
	}
	for i, a := range h.from.climbs {
		at := next[a.to]
		next[a.to]++
		h.to.descents[at] = hop{a.to, a.from, a.weight}
		if !c.symmetric {
			h.from.descents[at], h.to.climbs[i] = hop{a.to, a.from, c.down[i]}, hop{a.from, a.to, c.down[i]}
		}
	}
	return h
}
