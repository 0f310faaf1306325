package exact

// Graphs up to this size keep the delays between their nodes in a table.
const (
	maxTableNodes = 512
	maxTableArcs  = 8192
)

// A table keeps the least delays between each node that was asked about and all others.
type table struct {
	side  *adjacency
	rows  []int64
	known []bool
}

func newTable(side *adjacency, nodes int) *table {
	return &table{side, filled([]int64(nil), nodes*nodes, inf), make([]bool, nodes)}
}

// spanByTable is spanByBalls for delays in a small graph. The result is the same whichever rows are known.
func (s *Solver) spanByTable(k *kind, limit int64) (way, ahead []int64, nodes []int32) {
	if s.delaysIn.known[k.to] && !s.delaysOut.known[k.from] {
		if ahead = s.row(s.delaysIn, k.to); ahead[k.from] > limit {
			return nil, nil, nil
		}
		way = s.rowWithin(s.delaysOut, k.from, ahead, limit)
	} else {
		if way = s.row(s.delaysOut, k.from); way[k.to] > limit {
			return nil, nil, nil
		}
		ahead = s.rowWithin(s.delaysIn, k.to, way, limit)
	}
	nodes = sized(s.sieve.order, len(way)+1)
	n := 0
	for v, d := range way {
		nodes[n] = int32(v)
		n += bit(d+ahead[v] <= limit)
	}
	s.sieve.order = nodes
	return way, ahead, nodes[:n]
}

// row returns the least delays between root and each node.
func (s *Solver) row(t *table, root int32) []int64 {
	dist := t.rows[int(root)*len(t.known):][:len(t.known)]
	if !t.known[root] {
		t.known[root] = true
		spreadDelays(t.side, s.g.Delay, root, dist)
	}
	return dist
}

// rowWithin is row, but may give too high a delay where that and beyond add up to more than limit.
func (s *Solver) rowWithin(t *table, root int32, beyond []int64, limit int64) []int64 {
	if t.known[root] || len(beyond) < s.x.largeNodes {
		return s.row(t, root)
	}
	// Starting each node just above its limit keeps the search from all others.
	s.partRow = sized(s.partRow, len(beyond))
	dist := s.partRow
	for v, d := range beyond {
		dist[v] = limit - d + 1
	}
	spreadDelays(t.side, s.g.Delay, root, dist)
	for v, d := range beyond {
		dist[v] = max(dist[v], (limit-d-dist[v])>>63&inf)
	}
	return dist
}

// spreadDelays lowers dist to the least delays from root. Its queue is in the
// order of arrival, and no branch depends on a distance.
func spreadDelays(side *adjacency, delay []int64, root int32, dist []int64) {
	var queue [2 * maxTableNodes]int16
	var queued [maxTableNodes]int8
	dist[root], queue[0] = 0, int16(root)
	first, to, arc := side.first, side.to, side.arc
	for head, tail := uint(0), uint(1); head != tail; head++ {
		u := queue[head%uint(len(queue))]
		queued[uint(u)%maxTableNodes] = 0
		du, ends := dist[u], to[first[u]:first[u+1]]
		arcs := arc[first[u]:][:len(ends)]
		for i, v := range ends {
			d, old, in := du+delay[arcs[i]], dist[v], &queued[uint(v)%maxTableNodes]
			better := int8((d - old) >> 63)
			dist[v], queue[tail%uint(len(queue))] = min(d, old), int16(v)
			tail += uint(better &^ *in & 1)
			*in |= better
		}
	}
}
