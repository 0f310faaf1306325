package exact

import "github.com/routeproof/routeproof/internal/graph"

// An adjacency lists each node's neighbours on one side. Entry i, for
// first[v] ≤ i < first[v+1], leads from v to to[i] over arc[i].
type adjacency struct{ first, to, arc []int32 }

// A ball is a search by Dijkstra's method on the whole graph that costs only what it touches.
type ball struct {
	dist    []int64 // inf where not reached
	touched []int32
	heap    graph.Heap
	clipped bool // the limit kept the search from a node
}

func (b *ball) start(root int32) {
	for _, v := range b.touched {
		b.dist[v] = inf
	}
	b.dist[root], b.touched, b.clipped = 0, append(b.touched[:0], root), false
	b.heap.Reset()
	b.heap.Push(0, root)
}

// A reach says where a ball may go.
type reach struct {
	adjacency
	weight []int64 // by arc
	filter *graph.Filter
	limit  int64
	beyond []int64 // if not nil, a distance by node that also counts against the limit
}

// grow settles nodes until the distance of stop is final; with none, all within reach.
func (b *ball) grow(r *reach, stop int32) {
	dist, first, to, arc := b.dist, r.first, r.to, r.arc
	for b.heap.Len() > 0 && (stop == none || b.heap.Min() < dist[stop]) {
		du, u := b.heap.Pop()
		if du > dist[u] {
			continue
		}
		for i := first[u]; i < first[u+1]; i++ {
			v, d := to[i], du+r.weight[arc[i]]
			if d >= dist[v] || !r.filter.Allows(arc[i]) {
				continue
			}
			if d > r.limit || r.beyond != nil && d+r.beyond[v] > r.limit {
				b.clipped = true
				continue
			}
			if dist[v] == inf {
				b.touched = append(b.touched, v)
			}
			dist[v] = d
			b.heap.Push(d, v)
		}
	}
}

// A table keeps, for a small graph, the least delays between each node that was asked about and all others.
type table struct {
	rows  []int64
	known []bool
}

// row returns the least delays between root and each node, along the adjacency.
func (s *Solver) row(t *table, side *adjacency, root int32) []int64 {
	n := s.g.Nodes
	dist := t.rows[int(root)*n:][:n]
	if t.known[root] {
		return dist
	}
	t.known[root] = true
	// A queue in the order of arrival, with no branch that depends on a distance.
	var queue [2 * maxTableNodes]int32
	var queued [maxTableNodes]int8
	dist[root], queue[0] = 0, root
	delay := s.g.Delay
	for head, tail := uint(0), uint(1); head != tail; head++ {
		u := queue[head%uint(len(queue))]
		queued[uint(u)%maxTableNodes] = 0
		du, to := dist[u], side.to[side.first[u]:side.first[u+1]]
		arc := side.arc[side.first[u]:][:len(to)]
		for i, v := range to {
			d, old, in := du+delay[arc[i]], dist[v], &queued[uint(v)%maxTableNodes]
			better := int8((d - old) >> 63)
			dist[v], queue[tail%uint(len(queue))] = min(d, old), v
			tail += uint(better &^ *in & 1)
			*in |= better
		}
	}
	return dist
}

func newTable(nodes int) *table {
	return &table{rows: filled([]int64(nil), nodes*nodes, inf), known: make([]bool, nodes)}
}
