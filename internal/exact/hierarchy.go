package exact

import "github.com/routeproof/routeproof/internal/graph"

// A hierarchy gives all distances from or to a node in one pass over its arcs,
// about ten times faster than Dijkstra's method.
//
// Its nodes are removed one by one, and shortcuts join the neighbours of each
// (Dibbelt, Strasser and Wagner, 2016). Some shortest path then only climbs to
// nodes that were removed later, and only descends after that (Delling et al., 2011).
type hierarchy struct {
	// By arc, in the order in which low was removed.
	low, high []int32
	up, down  []int64

	rungs []rung // by node
}

// A rung is a node's arcs, and the first of their high ends to be removed.
type rung struct{ first, end, parent int32 }

// distances sets dist to the distances from root, or to it if inward.
func (h *hierarchy) distances(root int32, inward bool, dist []int64) {
	climb, descend := h.up, h.down
	if inward {
		climb, descend = descend, climb
	}
	dist = filled(dist, len(h.rungs), inf)
	dist[root] = 0
	for v := root; v != none; {
		r, base := h.rungs[v], dist[v]
		weights := climb[r.first:r.end]
		for i, high := range h.high[r.first:r.end] {
			dist[high] = min(dist[high], base+weights[i])
		}
		v = r.parent
	}
	sweepDown(h.low, h.high, descend, dist)
}

// maxContraction bounds the steps that making a hierarchy may take for each arc of the graph.
const maxContraction = 200

// A contraction is what is left of a graph while its hierarchy is made.
type contraction struct {
	*hierarchy
	neighbours [][]neighbour // two nodes list each other even if no arc leads one way
	spare      []neighbour
	place      []int32 // by node: where it was last seen in a list of neighbours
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
			} else if c.remove(v); c.steps > maxContraction*g.Arcs() {
				return nil
			}
		}
		left, most = kept, max(2, fewest+fewest/8)
	}
	c.findParents()
	return c.hierarchy
}

func startContraction(g *graph.Graph, weight []int64) *contraction {
	room := g.Arcs() + g.Arcs()/4
	c := &contraction{
		hierarchy: &hierarchy{
			low: make([]int32, 0, room), high: make([]int32, 0, room),
			up: make([]int64, 0, room), down: make([]int64, 0, room), rungs: make([]rung, g.Nodes),
		},
		neighbours: make([][]neighbour, g.Nodes), spare: make([]neighbour, room), place: make([]int32, g.Nodes),
	}
	for v := range int32(g.Nodes) {
		list := c.grown(nil, int(g.First[v+1]-g.First[v]))
		for a := g.First[v]; a < g.First[v+1]; a++ {
			list = c.lower(list, neighbour{weight[a], g.Head[a]})
		}
		for _, a := range g.In[g.FirstIn[v]:g.FirstIn[v+1]] {
			if g.Twin[a] == none {
				list = c.lower(list, neighbour{inf, g.Tail[a]})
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
	c.rungs[v] = rung{int32(len(c.low)), int32(len(c.low) + len(own)), none}
	for _, n := range own {
		list := c.neighbours[n.node]
		for i := range list {
			place[list[i].node] = int32(i)
		}
		at, last := place[v], list[len(list)-1]
		toV := list[at].weight
		list[at], place[last.node], list = last, at, list[:len(list)-1]
		for _, other := range own {
			if other.node != n.node {
				list = c.lower(list, neighbour{min(inf, toV+other.weight), other.node})
			}
		}
		c.neighbours[n.node], c.steps = list, c.steps+len(list)+len(own)
		c.low, c.high, c.up, c.down = append(c.low, v), append(c.high, n.node), append(c.up, n.weight), append(c.down, toV)
	}
}

func (h *hierarchy) findParents() {
	for i, low := range h.low {
		r, high := &h.rungs[low], h.high[i]
		if r.parent == none || h.rungs[high].first < h.rungs[r.parent].first {
			r.parent = high
		}
	}
}
