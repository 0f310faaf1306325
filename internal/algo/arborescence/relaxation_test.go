package arborescence

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

func randomProblem(rng *rand.Rand, scale int64) *Problem {
	n := 3 + rng.IntN(4)
	edges := make([]graph.Edge, 6+rng.IntN(7))
	for i := range edges {
		edges[i] = graph.Edge{From: rng.Int32N(int32(n)), To: 1 + rng.Int32N(int32(n-1)), Cost: rng.Int64N(scale), Directed: true}
	}
	p := &Problem{Graph: graph.Build(n, edges)}
	for v := 1; v < n; v++ {
		if v == 1 || rng.IntN(2) == 0 {
			p.Terminals = append(p.Terminals, int32(v))
		}
	}
	return p
}

// cheapest tries every set of arcs that keep accepts.
func cheapest(p *Problem, keep func(arcs, reached uint) bool) int64 {
	g, best := p.Graph, int64(graph.Inf)
	for arcs := range uint(1) << g.Arcs() {
		reached, cost := uint(1)<<p.Root, int64(0)
		for pass := range g.Nodes {
			for rest := arcs; rest != 0; rest &= rest - 1 {
				a := bits.TrailingZeros(rest)
				reached |= (reached >> g.Tail[a] & 1) << g.Head[a]
				if pass == 0 {
					cost += g.Cost[a]
				}
			}
		}
		ok := keep(arcs, reached)
		for _, t := range p.Terminals {
			ok = ok && reached>>t&1 == 1
		}
		if ok {
			best = min(best, cost)
		}
	}
	return best
}

func tightened(t *testing.T, r *Relaxation, upper int64) int64 {
	for range 12 {
		r.Tighten(t.Context(), upper)
	}
	return min(r.Bound(), upper)
}

func TestBoundsAreValidAndNearlyAlwaysExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	missed := 0
	for i := range 400 {
		scale := []int64{3, 100, 1e13}[i%3]
		p := randomProblem(rng, scale)
		want := cheapest(p, func(_, _ uint) bool { return true })
		r := Relax(t.Context(), p, 1e6)
		if first := r.Bound(); first > want || (first == graph.Inf) != (want == graph.Inf) {
			t.Fatalf("case %d: ascent gives %d, the optimum is %d", i, first, want)
		}
		got := tightened(t, r, min(want+1+scale/10, graph.Inf))
		if got > want {
			t.Fatalf("case %d: the bound %d is above the optimum %d", i, got, want)
		}
		if got < want-scale/1000 {
			missed++
		}
	}
	if missed > 4 {
		t.Errorf("%d bounds are below the optimum", missed)
	}
}

func TestRowsAndBranchesKeepTheBoundValid(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	raised := 0
	for i := range 300 {
		p := randomProblem(rng, 100)
		g := p.Graph
		budget := Row{Least: -float64(40 + rng.IntN(120))}
		for a := range int32(g.Arcs()) {
			budget.Arcs, budget.Factors = append(budget.Arcs, a), append(budget.Factors, -float64(rng.IntN(60)))
		}
		p.Rows = []Row{budget}
		arc := rng.Int32N(int32(g.Arcs()))
		without := Relax(t.Context(), p, 1e6)
		first := without.Bound()
		for used, r := range []*Relaxation{without, without.Branch(arc)} {
			want := cheapest(p, func(arcs, reached uint) bool {
				sum := 0.0
				for a, factor := range budget.Factors {
					sum += factor * float64(arcs>>a&1)
				}
				return sum >= budget.Least && int(arcs>>arc&1) == used && int(reached>>g.Tail[arc]&1) >= used
			})
			got := tightened(t, r, 2000)
			if got > want {
				t.Fatalf("case %d, branch %d: the bound %d is above the optimum %d", i, used, got, want)
			}
			if got > first {
				raised++
			}
		}
	}
	if raised < 100 {
		t.Errorf("rows and branches raised only %d bounds", raised)
	}
}
