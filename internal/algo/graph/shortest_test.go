package graph

import (
	"math/rand/v2"
	"testing"
)

func checkShortest(t *testing.T, g *Graph, weight []int64, from, to int32, dist int64, path func() []int32) {
	t.Helper()
	if want := bruteDistance(g, weight, from, to); dist != want {
		t.Errorf("distance from %d to %d is %d, want %d", from, to, dist, want)
	} else if dist < Inf {
		arcs := path()
		if checkChain(t, g, arcs, from, to); Sum(weight, arcs) != dist {
			t.Errorf("path %v does not weigh %d", arcs, dist)
		}
	}
}

func TestDijkstra(t *testing.T) {
	var tree Tree
	eachRandomGraph(t, func(g *Graph, rng *rand.Rand) {
		weight := randomValues(rng, g.Arcs(), 0, 5)
		for v := range int32(g.Nodes) {
			path := func() []int32 { return tree.Path(g, v, nil) }
			for _, stop := range []int32{None, v} {
				tree.From(g, weight, 0, stop)
				checkShortest(t, g, weight, 0, v, tree.Dist[v], path)
				tree.Into(g, weight, 0, stop)
				checkShortest(t, g, weight, v, 0, tree.Dist[v], path)
			}
		}
	})
}

// hasNegativeCycle reports whether root, or with None any node, reaches a negative cycle.
func hasNegativeCycle(g *Graph, weight []int64, root int32) bool {
	for a, w := range weight {
		back := bruteDistance(g, weight, g.Head[a], g.Tail[a])
		if w < Inf && back < Inf && w+back < 0 && (root == None || bruteDistance(g, weight, root, g.Tail[a]) < Inf) {
			return true
		}
	}
	return false
}

func TestBellmanFord(t *testing.T) {
	var tree Tree
	eachRandomGraph(t, func(g *Graph, rng *rand.Rand) {
		weight := randomValues(rng, g.Arcs(), -2, 6)
		for _, root := range []int32{None, 0} {
			cycle := tree.BellmanFord(g, weight, root)
			if want := hasNegativeCycle(g, weight, root); (cycle != nil) != want {
				t.Errorf("from %d: cycle %v, but there is one: %v", root, cycle, want)
			}
			if cycle != nil {
				if checkChain(t, g, cycle, g.Tail[cycle[0]], g.Tail[cycle[0]]); Sum(weight, cycle) >= 0 {
					t.Errorf("cycle %v is not negative", cycle)
				}
			} else if root == 0 {
				for v := range int32(g.Nodes) {
					checkShortest(t, g, weight, 0, v, tree.Dist[v], func() []int32 { return tree.Path(g, v, nil) })
				}
			}
		}
	})
}

func TestFloydWarshall(t *testing.T) {
	eachRandomGraph(t, func(g *Graph, rng *rand.Rand) {
		weight := randomValues(rng, g.Arcs(), -1, 3)
		all, ok := FloydWarshall(g, weight)
		if ok == hasNegativeCycle(g, weight, None) {
			t.Errorf("ok is %v", ok)
		}
		for u, row := range all.Dist {
			for v, dist := range row {
				checkShortest(t, g, weight, int32(u), int32(v), dist, func() []int32 { return all.Path(g, int32(u), int32(v), nil) })
			}
		}
	})
}
