package expand

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// grainOf returns the units of bandwidth that count as one in a row, so that its numbers stay exact.
// Sizes that fit a capacity still do when all are rounded down to grains.
func (p *problem) grainOf() (grain, total int64) {
	for _, o := range p.sized {
		total += o.size
	}
	grain = 1 + total>>24
	return grain, total / grain
}

// nodeSets finds rows which say that the capacity that leaves a set of nodes covers the bandwidth that must leave it.
type nodeSets struct {
	*relaxation
	// The links of crossings are the arcs, which bring capacity, and then the orders' traffic.
	crossings *graph.Graph
	amount    []int64   // by link of crossings, in grains
	owner     []*order  // by link of crossings; nil for an arc
	spare     []float64 // by link of crossings: what it adds to a cut's slack at the point
	widest    float64   // the largest capacity of a candidate

	inside            []bool
	members, frontier []int32
	gain              []float64 // by node: what its joining adds to the slack
}

func newNodeSets(x *relaxation) *nodeSets {
	s := &nodeSets{relaxation: x, inside: make([]bool, x.g.Nodes), gain: make([]float64, x.g.Nodes)}
	var edges []graph.Edge
	add := func(from, to int32, amount int64, o *order) {
		edges, s.amount, s.owner = append(edges, graph.Edge{From: from, To: to, Directed: true}), append(s.amount, amount), append(s.owner, o)
	}
	grain, total := x.grainOf()
	for a, room := range x.room {
		add(x.g.Tail[a], x.g.Head[a], min(room/grain, total), nil)
		if x.candidateOf[a] != graph.None {
			s.widest = max(s.widest, float64(s.amount[a]))
		}
	}
	for _, o := range x.sized {
		if o.demand().HasEndLists() { // No one node need send or take its traffic.
			continue
		}
		kind, paths := o.query.Kinds()[0], int64(o.demand().Paths)
		if o.deployed != nil {
			paths--
		}
		if add(kind.From, kind.To, o.size/grain*paths, o); o.bothWays {
			add(kind.To, kind.From, o.size/grain*paths, o)
		}
	}
	s.crossings, s.spare = graph.Build(x.g.Nodes, edges), make([]float64, len(edges))
	return s
}

// separate grows so many sets from random nodes, and returns the number of rows that they give.
func (s *nodeSets) separate(sets int) (added int) {
	for i, amount := range s.amount {
		switch s.spare[i] = float64(amount); {
		case s.owner[i] != nil:
			s.spare[i] *= -s.presence(s.owner[i])
		case s.candidateOf[i] != graph.None:
			s.spare[i] *= s.point[s.candidateOf[i]]
		}
	}
	for i := 0; i < sets && !s.stopped(); i++ {
		if s.take(s.grow(s.random.Int32N(int32(s.g.Nodes)), i%2 == 0)) {
			added++
		}
	}
	return added
}

// touching visits the links of crossings that leave a node or that enter it, with their other ends.
func (s *nodeSets) touching(v int32, outward bool, visit func(link, other int32)) {
	g := s.crossings
	if outward {
		for a := g.First[v]; a < g.First[v+1]; a++ {
			visit(g.Link[a], g.Head[a])
		}
	} else {
		for _, a := range g.In[g.FirstIn[v]:g.FirstIn[v+1]] {
			visit(g.Link[a], g.Tail[a])
		}
	}
	s.work += int64(g.First[v+1]-g.First[v]) / 2
}

// grow adds neighbours to a set, mostly those that leave it least slack, and returns the most broken row on the way, or nil.
func (s *nodeSets) grow(seed int32, outward bool) (best *row) {
	const largest = 60
	clear(s.inside)
	clear(s.gain)
	s.members, s.frontier = s.members[:0], append(s.frontier[:0], seed)
	slack, most, noise := 0.0, 0.0, s.widest*s.random.Float64()
	s.touching(seed, outward, func(link, _ int32) { s.gain[seed] += s.spare[link] })
	for len(s.frontier) > 0 && len(s.members) < min(largest, (s.g.Nodes+1)/2+s.g.Nodes/8) {
		pick, least := 0, math.Inf(1)
		for i, v := range s.frontier {
			if gain := s.gain[v] + noise*s.random.Float64(); gain < least {
				pick, least = i, gain
			}
		}
		s.work += int64(len(s.frontier))
		slack += s.gain[s.frontier[pick]]
		s.join(pick, outward)
		if slack >= s.widest { // Rounding takes away less than one link's worth.
			continue
		}
		if r := s.rowOfSet(outward).rounded(s.point); r != nil && r.breach(s.point) > most {
			best, most = r, r.breach(s.point)
		}
	}
	return best
}

// join moves a node from the frontier into the set.
func (s *nodeSets) join(pick int, outward bool) {
	v := s.frontier[pick]
	s.inside[v], s.members, s.frontier = true, append(s.members, v), slices.Delete(s.frontier, pick, pick+1)
	meet := func(link, other int32) {
		s.gain[other] -= s.spare[link]
		if s.owner[link] == nil && !s.inside[other] && !slices.Contains(s.frontier, other) {
			s.frontier = append(s.frontier, other)
			s.touching(other, outward, func(link, _ int32) { s.gain[other] += s.spare[link] })
		}
	}
	s.touching(v, true, meet)
	s.touching(v, false, meet)
}

func (s *nodeSets) rowOfSet(outward bool) *row {
	var cut []int32
	r := &row{}
	for _, v := range s.members {
		s.touching(v, outward, func(link, other int32) {
			if !s.inside[other] {
				cut = append(cut, link)
			}
		})
	}
	slices.Sort(cut)
	for _, link := range cut {
		switch amount, o := s.amount[link], s.owner[link]; {
		case o != nil:
			r.least += amount
			s.excuse(r, o, amount)
		case s.candidateOf[link] == graph.None:
			r.least -= amount
		default:
			r.add(s.candidateOf[link], amount)
		}
	}
	s.work += 50 + 5*int64(len(cut))
	return r
}
