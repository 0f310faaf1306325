package exact

import "github.com/routeproof/routeproof/internal/algo/graph"

// An adjacency lists each node's neighbours on one side. Entry i, for
// first[v] ≤ i < first[v+1], leads from v to to[i] over arc[i].
type adjacency struct{ first, to, arc []int32 }

// A ball is a search by Dijkstra's method on the whole graph that costs only what it touches.
type ball struct {
	dist    []int64 // inf where not reached
	own     []int64 // the ball's memory, where dist is not a row of a table
	touched []int32
	queue   queue
	radius  int64 // the distances up to it are final
	clipped bool  // the limit kept the search from a node
	whole   bool  // a hierarchy gave every distance, and touched means nothing
}

func (b *ball) start(root int32, span int64) {
	if b.whole && &b.dist[0] == &b.own[0] {
		filled(b.own, len(b.own), inf)
	}
	b.dist, b.whole = b.own, false
	for _, v := range b.touched {
		b.dist[v] = inf
	}
	b.dist[root], b.touched, b.clipped, b.radius = 0, append(b.touched[:0], root), false, -1
	b.queue.reset(0, span)
	b.queue.push(0, root)
}

// A table keeps the distances that hierarchies have given, on a graph that is small enough.
type table struct {
	dist  []int64
	sides []*side // by node: what gave its row
}

// maxTableNodes keeps a table near 1 MB.
const maxTableNodes = 360

func (b *ball) fill(t *table, h *hierarchy, arcs *side, root int32) {
	if b.whole = true; t.sides == nil {
		h.distances(arcs, root, b.own)
		return
	}
	if b.dist = t.dist[int(root)*len(b.own):][:len(b.own)]; t.sides[root] != arcs {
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
		nodes += step * bit(b.dist[v] <= radius)
	}
	return nodes
}

// stride returns, from a sample of the weights, a span that few of them pass.
func stride(weight []int64) int64 {
	var most int64
	for i := 0; i < len(weight); i += len(weight)/16 + 1 {
		if weight[i] < inf {
			most = max(most, weight[i])
		}
	}
	return 2 * most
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
	for !b.queue.empty() && (stop == none || b.radius < dist[stop]) {
		du, u := b.queue.pop()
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
			if dist[v] == inf {
				b.touched = append(b.touched, v)
			}
			dist[v] = d
			b.queue.push(d, v)
		}
	}
}
