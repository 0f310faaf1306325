package graph

import (
	"math/rand/v2"
	"testing"
)

// eachRandomGraph calls check on small graphs with one-way, two-way and parallel
// links, self loops and costs of 0.
func eachRandomGraph(t *testing.T, check func(g *Graph, rng *rand.Rand)) {
	t.Helper()
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 2))
		n := 2 + rng.Int32N(5)
		edges := make([]Edge, rng.IntN(11))
		for i := range edges {
			edges[i] = Edge{rng.Int32N(n), rng.Int32N(n), rng.Int64N(6), rng.Int64N(6), rng.IntN(2) == 0}
		}
		if check(Build(int(n), edges), rng); t.Failed() {
			t.Fatalf("seed %d: %d nodes, edges %v", seed, n, edges)
		}
	}
}

// randomValues returns n values from lo to hi, and now and then Inf.
func randomValues(rng *rand.Rand, n int, lo, hi int64) []int64 {
	values := make([]int64, n)
	for i := range values {
		if values[i] = lo + rng.Int64N(hi-lo+1); rng.IntN(12) == 0 {
			values[i] = Inf
		}
	}
	return values
}

// simplePaths lists the loop-free paths between two nodes over arcs of finite weight.
func simplePaths(g *Graph, weight []int64, from, to int32) (all [][]int32) {
	var extend func(v int32, seen uint, path []int32)
	extend = func(v int32, seen uint, path []int32) {
		if v == to {
			all = append(all, append([]int32{}, path...))
			return
		}
		for a := g.First[v]; a < g.First[v+1]; a++ {
			if w := g.Head[a]; seen>>w&1 == 0 && weight[a] < Inf {
				extend(w, seen|1<<w, append(path, a))
			}
		}
	}
	extend(from, 1<<from, nil)
	return all
}

func bruteDistance(g *Graph, weight []int64, from, to int32) int64 {
	best := int64(Inf)
	for _, path := range simplePaths(g, weight, from, to) {
		best = min(best, Sum(weight, path))
	}
	return best
}

func checkChain(t *testing.T, g *Graph, arcs []int32, from, to int32) {
	t.Helper()
	seen := map[int32]bool{}
	for _, a := range arcs {
		if g.Tail[a] != from || seen[from] {
			t.Errorf("arcs %v are not a loop-free chain", arcs)
		}
		seen[from], from = true, g.Head[a]
	}
	if from != to {
		t.Errorf("arcs %v end at %d, want %d", arcs, from, to)
	}
}
