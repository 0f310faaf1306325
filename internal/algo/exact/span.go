package exact

import "slices"

// Distances on the whole graph come from a ball or from a hierarchy, whichever
// suited the recent queries. What the later stages see is the same either way.

// span returns the distances from the source and to the target, and the nodes
// where they add up to at most limit; nil if there are none.
func (s *Solver) span(k *kind, metric []int64, limit int64) (way, ahead []int64, nodes []int32) {
	if way = s.growOutward(k, metric, limit, none); way[k.to] > limit {
		return nil, nil, nil
	}
	if s.outward.whole {
		h := s.x.hierarchyOf(metric)
		s.inward.fill(&s.table, h, h.to, k.to)
	} else {
		s.inward.start(k.to, stride(metric))
		s.inward.grow(&reach{s.x.in, metric, k.filter, limit, way}, none)
	}
	ahead, nodes = s.inward.dist, s.inward.touched
	switch {
	case s.outward.whole || len(nodes) > len(way)/32:
		nodes = sized(s.sieve.order, len(way)+1)
		n := 0
		for v, d := range way {
			nodes[n] = int32(v)
			n += bit(d+ahead[v] <= limit)
		}
		nodes, s.sieve.order = nodes[:n], nodes
	default:
		slices.Sort(nodes)
	}
	s.work += 8 * int64(len(nodes))
	return way, ahead, nodes
}

// An origin tells whether the outward ball can serve another query.
type origin struct {
	root   int32
	metric *int64
	limit  int64
}

// growOutward returns the distances from the source, final as far as stop or
// the limit. Queries from one source share the search.
func (s *Solver) growOutward(k *kind, metric []int64, limit int64, stop int32) []int64 {
	b, now := &s.outward, origin{}
	if k.filter == nil && len(metric) > 0 && (!s.custom || &metric[0] == &s.g.Delay[0]) {
		now = origin{k.from, &metric[0], limit}
	}
	if b.whole {
		s.origin.limit = limit
	}
	if now != s.origin || now.metric == nil {
		if s.origin = now; now.metric != nil && s.prefersHierarchy() && s.x.hierarchyOf(metric) != nil {
			h := s.x.hierarchyOf(metric)
			b.fill(&s.table, h, h.from, k.from)
		} else {
			b.start(k.from, stride(metric))
		}
	}
	if !b.whole {
		b.grow(&reach{s.x.out, metric, k.filter, limit, nil}, stop)
	}
	if stop != none {
		limit = b.dist[stop]
	}
	s.breadth = (3*s.breadth + b.size(limit)) / 4
	return b.dist
}

// prefersHierarchy reports whether a pass over the whole graph is likely to beat a ball.
func (s *Solver) prefersHierarchy() bool {
	return s.g.Nodes <= s.x.hugeNodes && s.breadth >= s.g.Nodes/12
}

// hierarchyOf returns the hierarchy for one of the graph's own measures, or nil.
func (x *Index) hierarchyOf(metric []int64) *hierarchy {
	switch &metric[0] {
	case &x.g.Cost[0]:
		return x.byCost()
	case &x.g.Delay[0]:
		return x.byDelay()
	}
	return x.byHops()
}
