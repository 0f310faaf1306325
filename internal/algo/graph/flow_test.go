package graph

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// sent returns what each node sends in all, after checking the capacities.
func sent(t *testing.T, g *Graph, f *Flow, capacity []int64) []int64 {
	t.Helper()
	out := make([]int64, g.Nodes)
	for a, amount := range f.On {
		if amount < 0 || amount > capacity[a] {
			t.Errorf("arc %d carries %d of %d", a, amount, capacity[a])
		}
		out[g.Tail[a]] += amount
		out[g.Head[a]] -= amount
	}
	return out
}

// leaving returns the capacity of the arcs that leave a set of nodes.
func leaving(g *Graph, capacity []int64, set int) (total int64) {
	for a, c := range capacity {
		if set>>g.Tail[a]&1 == 1 && set>>g.Head[a]&1 == 0 {
			total = min(total+c, Inf)
		}
	}
	return total
}

func TestMaxFlowEqualsTheLeastCut(t *testing.T) {
	var f Flow
	eachRandomGraph(t, func(g *Graph, rng *rand.Rand) {
		capacity, limit := randomValues(rng, g.Arcs(), 0, 5), 1+rng.Int64N(15)
		want := limit
		for set := 1; set < 1<<g.Nodes; set += 4 { // Node 0 is in, node 1 is out.
			want = min(want, leaving(g, capacity, set))
		}
		got := f.Max(g, capacity, 0, 1, limit)
		supply := append([]int64{want, -want}, make([]int64, g.Nodes-2)...)
		if out := sent(t, g, &f, capacity); got != want || !slices.Equal(out, supply) {
			t.Errorf("sent %d as %v, want %d", got, out, want)
		}
		if got == limit {
			return
		}
		cut := f.Cut(g)
		if Sum(capacity, cut) != want {
			t.Errorf("cut %v does not hold %d", cut, want)
		}
		for _, a := range cut {
			capacity[a] = 0
		}
		if f.Max(g, capacity, 0, 1, Inf) != 0 {
			t.Errorf("cut %v does not part the ends", cut)
		}
	})
}

// shortfall is the most by which a set of nodes has more to send than can leave it.
func shortfall(g *Graph, capacity, supply []int64) (worst int64) {
	for set := range 1 << g.Nodes {
		short := -leaving(g, capacity, set)
		for v, s := range supply {
			short += s * int64(set>>v&1)
		}
		worst = max(worst, short)
	}
	return worst
}

func TestMinCostFlowHasADualProof(t *testing.T) {
	var f Flow
	eachRandomGraph(t, func(g *Graph, rng *rand.Rand) {
		capacity, supply := randomValues(rng, g.Arcs(), 0, 5), make([]int64, g.Nodes)
		for range 3 {
			amount := rng.Int64N(4)
			supply[rng.IntN(2)] += amount
			supply[rng.IntN(g.Nodes)] -= amount
		}
		unsent, err := f.MinCost(t.Context(), g, capacity, g.Cost, supply)
		if want := shortfall(g, capacity, supply); unsent != want || err != nil {
			t.Errorf("%d unsent, error %v; want %d", unsent, err, want)
		}
		if out := sent(t, g, &f, capacity); unsent == 0 && !slices.Equal(out, supply) {
			t.Errorf("nodes send %v, want %v", out, supply)
		}
		for a, amount := range f.On {
			reduced := g.Cost[a] + f.Potential[g.Tail[a]] - f.Potential[g.Head[a]]
			if reduced < 0 && amount < capacity[a] || reduced > 0 && amount > 0 {
				t.Errorf("arc %d carries %d of %d at reduced cost %d", a, amount, capacity[a], reduced)
			}
		}
	})
}

func TestMinCostFlowStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := Build(2, []Edge{{From: 0, To: 1}})
	if _, err := new(Flow).Suurballe(ctx, g, g.Cost, 0, 1, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("error is %v", err)
	}
}

func TestCancelCycles(t *testing.T) {
	var f Flow
	eachRandomGraph(t, func(g *Graph, rng *rand.Rand) {
		before := make([]int64, g.Arcs())
		for a := range before {
			before[a] = rng.Int64N(4)
		}
		f.On = slices.Clone(before)
		want := sent(t, g, &f, before)
		f.CancelCycles(g)
		weight := filled([]int64(nil), g.Arcs(), Inf)
		for a, amount := range f.On {
			if amount > 0 {
				weight[a] = -1
			}
		}
		if !slices.Equal(sent(t, g, &f, before), want) || hasNegativeCycle(g, weight, None) {
			t.Errorf("%v became %v", before, f.On)
		}
	})
}

func linkSet(g *Graph, arcs []int32) (set uint) {
	for _, a := range arcs {
		set |= 1 << g.Link[a]
	}
	return set
}

func bruteDisjoint(g *Graph, weight []int64, paths [][]int32, k int, used uint) int64 {
	if k == 0 {
		return 0
	}
	best := int64(Inf)
	for i, path := range paths {
		if set := linkSet(g, path); set&used == 0 {
			best = min(best, Sum(weight, path)+bruteDisjoint(g, weight, paths[i+1:], k-1, used|set))
		}
	}
	return best
}

func TestSuurballe(t *testing.T) {
	var f Flow
	eachRandomGraph(t, func(g *Graph, rng *rand.Rand) {
		weight, k := randomValues(rng, g.Arcs(), 0, 3), 1+rng.IntN(3)
		want := bruteDisjoint(g, weight, simplePaths(g, weight, 0, 1), k, 0)
		paths, err := f.Suurballe(t.Context(), g, weight, 0, 1, k)
		if err != nil || (paths == nil) != (want == Inf) {
			t.Errorf("paths %v, error %v; want weight %d", paths, err, want)
		}
		for _, path := range paths {
			checkChain(t, g, path, 0, 1)
		}
		if got := bruteDisjoint(g, weight, paths, k, 0); got != want {
			t.Errorf("paths %v weigh %d, want %d", paths, got, want)
		}
	})
}
