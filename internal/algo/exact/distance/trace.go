package distance

import (
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Tracer reads shortest paths off distances.
type Tracer struct {
	seen scratch.Marks
	path []int32
}

// Path returns the arcs of a shortest path, given the distances to its end. They must be exact
// as far as its start. It backs out of cycles of length zero, and lasts until the next call.
func (t *Tracer) Path(g *graph.Graph, m *Metric, filter *graph.Filter, ahead []int64, from, to int32) []int32 {
	path := t.path[:0]
	t.seen.Reset(g.Nodes)
	t.seen.Add(from)
	for u, a := from, g.First[from]; u != to; {
		switch {
		case a == g.First[u+1]:
			a, path = path[len(path)-1], path[:len(path)-1]
			u = g.Tail[a]
			a++
		case m.Of(a)+ahead[g.Head[a]] == ahead[u] && !t.seen.Has(g.Head[a]) && filter.Allows(a):
			t.seen.Add(g.Head[a])
			path, u = append(path, a), g.Head[a]
			a = g.First[u]
		default:
			a++
		}
	}
	t.path = path
	return path
}
