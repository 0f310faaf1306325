package distance

import (
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A ball is a search by Dijkstra's method on the whole graph that costs only what it touches.
type ball struct {
	dist    []int64 // inf where not reached
	own     []int64 // the ball's memory, where dist is not a row of a table
	touched []int32
	queue   scratch.Queue
	radius  int64 // the distances up to it are final
	clipped bool  // the limit kept the search from a node
	whole   bool  // a hierarchy gave every distance, and touched means nothing
}

func (b *ball) start(root int32, span int64) {
	if b.whole && &b.dist[0] == &b.own[0] {
		scratch.Filled(b.own, len(b.own), graph.Inf)
	}
	b.dist, b.whole = b.own, false
	for _, v := range b.touched {
		b.dist[v] = graph.Inf
	}
	b.dist[root], b.touched, b.clipped, b.radius = 0, append(b.touched[:0], root), false, -1
	b.queue.Reset(0, span)
	b.queue.Push(0, root)
}

// A table keeps the distances that hierarchies have given, on a graph that is small enough.
type table struct {
	dist  []int64
	sides []*side // by node: what gave its row
}

// SmallNodes is the size up to which all distances are kept in a table, of about 1 MB.
const SmallNodes = 360

func (b *ball) fill(t *table, h *hierarchy, arcs *side, root int32) {
	b.whole = true
	if t.sides == nil {
		h.distances(arcs, root, b.own)
		return
	}
	b.dist = t.dist[int(root)*len(b.own):][:len(b.own)]
	if t.sides[root] != arcs {
		h.distances(arcs, root, b.dist)
		t.sides[root] = arcs
	}
}

// size estimates how many nodes are within a radius that the ball has reached.
func (b *ball) size(radius int64) (nodes int) {
	if !b.whole {
		return len(b.touched)
	}
	step := len(b.dist)/16 + 1
	for v := 0; v < len(b.dist); v += step {
		nodes += step * scratch.Bit(b.dist[v] <= radius)
	}
	return nodes
}

// Stride returns, from a sample of the weights, a span that few of them pass.
func Stride(weight []int64) int64 {
	var most int64
	for i := 0; i < len(weight); i += len(weight)/16 + 1 {
		if weight[i] < graph.Inf {
			most = max(most, weight[i])
		}
	}
	return 2 * most
}

// A reach says where a ball may go.
type reach struct {
	Adjacency
	weight []int64 // by arc
	filter *graph.Filter
	limit  int64
	beyond []int64 // if not nil, a distance by node that also counts against the limit
}

// grow settles nodes until the distance of stop is final; with none, all within reach.
func (b *ball) grow(r *reach, stop int32) {
	dist, first, to, arc := b.dist, r.First, r.To, r.Arc
	for !b.queue.Empty() && (stop == graph.None || b.radius < dist[stop]) {
		du, u := b.queue.Pop()
		b.radius = du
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
			if dist[v] == graph.Inf {
				b.touched = append(b.touched, v)
			}
			dist[v] = d
			b.queue.Push(d, v)
		}
	}
}
