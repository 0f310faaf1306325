package expand

import (
	"cmp"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// routeRows finds the rows that each order needs for its own paths, whatever the others do.
type routeRows struct {
	*relaxation
	next int // the order to look at first

	// In split, node v is an arc from 2v to 2v+1, so that a flow can be kept from sharing it.
	// Its links are the graph's arcs, and then its nodes.
	split    *graph.Graph
	capacity []int64 // by arc of split
	flow     graph.Flow
	trial    []bool // by candidate
}

func newRouteRows(x *relaxation) *routeRows {
	g := x.g
	edges := make([]graph.Edge, 0, g.Arcs()+g.Nodes)
	for a := range g.Arcs() {
		edges = append(edges, graph.Edge{From: 2*g.Tail[a] + 1, To: 2 * g.Head[a], Directed: true})
	}
	for v := range int32(g.Nodes) {
		edges = append(edges, graph.Edge{From: 2 * v, To: 2*v + 1, Directed: true})
	}
	return &routeRows{relaxation: x, split: graph.Build(2*g.Nodes, edges), capacity: make([]int64, len(edges)), trial: make([]bool, len(x.price))}
}

// separate adds the rows that a method finds for the orders in turn, and returns their number.
func (s *routeRows) separate(find func(*order) *row) (added int) {
	enough := 40 + len(s.open)/20
	for range s.open {
		if added == enough || s.stopped() {
			break
		}
		s.next = (s.next + 1) % len(s.open)
		if o := s.open[s.next]; !s.isCovered(o) && s.take(find(o)) {
			added++
		}
	}
	return added
}

// isCovered reports whether the point builds as much of some known route as it serves of the order. It then breaks none of its rows.
func (s *routeRows) isCovered(o *order) bool {
	needed := s.presence(o) - leastBreach
	return needed <= 0 || nil != s.recall(o, func(r *route) bool {
		return !slices.ContainsFunc(r.needs, func(c int32) bool { return s.point[c] < needed })
	})
}

// flowCut finds a cut of the corridor that has too few links for the order's paths, and asks for the rest to be built.
func (s *routeRows) flowCut(o *order) *row {
	const whole = 1 << 20
	if len(o.rows) > 1 || o.demand().HasEndLists() {
		return nil
	}
	paths, kind := int64(o.demand().Paths), o.query.Kinds()[0]
	if o.mayShare != (sharing{}) {
		paths = 1
	}
	clear(s.capacity)
	for _, a := range o.corridor {
		s.capacity[s.split.Forward[a]] = whole
		if c := s.candidateOf[a]; c != graph.None { // The slight extra favours cuts of few links.
			s.capacity[s.split.Forward[a]] = 16 + int64(s.point[c]*whole)
		}
	}
	through := paths * whole
	if o.query.NodeDisjoint {
		through = whole
	}
	for _, a := range s.split.Forward[s.g.Arcs():] {
		s.capacity[a] = through
	}
	needed := int64((float64(paths)*s.presence(o) - leastBreach) * whole)
	s.work += int64(len(s.capacity)/2 + 4*len(o.corridor))
	if s.flow.Max(s.split, s.capacity, 2*kind.From+1, 2*kind.To, needed) >= needed {
		return nil
	}
	var cut []int32
	for _, a := range s.flow.Cut(s.split) {
		if arc := s.split.Link[a]; int(arc) < s.g.Arcs() && s.candidateOf[arc] != graph.None {
			cut = append(cut, s.candidateOf[arc])
		} else {
			paths -= s.capacity[a] / whole
		}
	}
	return s.buildSome(o, paths, cut)
}

// buildSome returns the row that builds so many of some candidates or leaves an order out, if the point breaks it.
func (s *routeRows) buildSome(o *order, count int64, candidates []int32) *row {
	r := &row{least: count}
	slices.Sort(candidates)
	for _, c := range slices.Compact(candidates) {
		r.add(c, 1)
	}
	if s.excuse(r, o, count); count <= 0 || r.breach(s.point) <= leastBreach {
		return nil
	}
	return r
}

// core finds candidates without all of which the order has no route, and asks for one to be built. It admits
// the others, the most built first and by halves, for as long as the engine proves that there is still no route.
func (s *routeRows) core(o *order) *row {
	var core []int32
	slack := s.presence(o) - leastBreach
	var admit func(some []int32)
	admit = func(some []int32) {
		if slack <= 0 || s.stopped() {
			slack = 0
			return
		}
		mark(s.trial, some, true)
		if s.routeWithin(o, s.trial).refuted() {
			return
		}
		mark(s.trial, some, false)
		if len(some) == 1 {
			core, slack = append(core, some[0]), slack-s.point[some[0]]
			return
		}
		admit(some[:len(some)/2])
		admit(some[len(some)/2:])
	}
	defer mark(s.trial, o.candidates, false)
	sorted := slices.Clone(o.candidates)
	slices.SortStableFunc(sorted, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.point[b], s.point[a]), cmp.Compare(s.price[a], s.price[b]))
	})
	s.work += 5 * int64(len(sorted))
	sure := 0 // One of these in the core would meet the row by itself.
	for sure < len(sorted) && s.point[sorted[sure]] >= slack {
		sure++
	}
	if mark(s.trial, sorted[:sure], true); sure == len(sorted) || !s.routeWithin(o, s.trial).refuted() {
		return nil
	}
	if admit(sorted[sure:]); slack <= 0 {
		return nil
	}
	return s.buildSome(o, 1, core)
}

func mark(set []bool, members []int32, in bool) {
	for _, member := range members {
		set[member] = in
	}
}
