package broadcast

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/plan"
)

// varied returns a field that is in turn a broadcast, a multicast, and each with
// some arcs ruled out by batteries.
func varied(t *testing.T, rng *rand.Rand, i, n int) *field {
	t.Helper()
	p := randomPlacement(rng, n, 7+10*rng.Float64())
	if i%2 == 1 {
		p.addTargets(rng)
	}
	if i%4 >= 2 {
		p.Objective = plan.ObjectiveLifetime
		for range n {
			p.battery = append(p.battery, 1+rng.Float64())
		}
	}
	return p.field(t)
}

// optimum is the exact search with no estimate of what is left, and so with no use of the bounds.
func optimum(t *testing.T, f *field) float64 {
	t.Helper()
	_, energy := exact(t.Context(), f, make([][]float64, f.size()), math.Inf(1), math.MaxInt)
	return energy
}

func TestBoundsStayBelowTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	var sum, sumOfBounds float64
	for i := range 160 {
		f := varied(t, rng, i, 6+rng.IntN(9))
		best, bounds := optimum(t, f), []float64{quickBound(t.Context(), f)}
		small, whole := shareInBalls(t.Context(), f, 1+rng.IntN(6)), newSharing(t.Context(), f)
		for range 40 {
			bounds = append(bounds, small.step(), small.settle(t.Context()), whole.step(), whole.settle(t.Context()))
		}
		_, stopped := exact(t.Context(), f, whole.distances(), math.Inf(1), 5)
		if bound := max(slices.Max(bounds), stopped); bound > best*(1+1e-13) {
			t.Fatalf("case %d: a bound of %v is above the optimum %v", i, bound, best)
		}
		if p, energy := exact(t.Context(), f, whole.distances(), math.Inf(1), math.MaxInt); energy != best || f.energy(p) != best {
			t.Fatalf("case %d: guided by the shares, the exact search finds %v, not %v", i, energy, best)
		}
		if best > 0 {
			sum, sumOfBounds = sum+1, sumOfBounds+slices.Max(bounds)/best
		}
	}
	if sumOfBounds < 0.95*sum {
		t.Errorf("the bounds average %.3f of the optimum", sumOfBounds/sum)
	}
}

func TestEveryWindowKeepsTheBroadcastWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for i := range 16 {
		f := varied(t, rng, i, 200+rng.IntN(300))
		s := newSearch(f, bip(f), 0)
		start := f.energy(s.power)
		for range 30 {
			before := f.energy(s.power)
			s.advance(t.Context(), 1)
			s.moves = min(s.moves, 300)
			parent, _ := f.flood(s.power)
			for v, needed := range f.needed {
				if needed && parent[v] == none || s.power[v] > f.usable[v] || s.power[v] > 0 && parent[v] == none {
					t.Fatalf("case %d: node %d is left out, or sends when it may not", i, v)
				}
			}
			if after := f.energy(s.power); after > before {
				t.Fatalf("case %d: the energy rose from %v to %v", i, before, after)
			}
		}
		if f.targets() > 100 && f.energy(s.power) > 0.99*start {
			t.Errorf("case %d: the search came only from %v to %v", i, start, f.energy(s.power))
		}
	}
}

func TestSearchAloneFindsSmallOptima(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for i := range 60 {
		f := varied(t, rng, i, 15)
		s := newSearch(f, bip(f), 0)
		s.advance(t.Context(), 5000)
		if got, want := f.energy(s.power), optimum(t, f); got != want {
			t.Errorf("case %d: energy %v, want %v", i, got, want)
		}
	}
}

// With one target the optimum is the cheapest path, whatever the size.
func TestAscentOnLongListsStaysBelowTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 14))
	var bounds, optima float64
	for range 30 {
		p := randomPlacement(rng, 200, 300)
		p.Alpha, p.Overhead, p.Targets = 2, 20_000, []string{"n1"}
		f := p.field(t)
		bound, best := ascend(t.Context(), f, f.fullSlack()), f.pathTree().dist[1]
		if bounds, optima = bounds+bound, optima+best; bound > best {
			t.Fatalf("the bound is %v and the optimum %v\n%v", bound, best, p)
		}
	}
	if bounds < 0.9*optima {
		t.Errorf("the bounds sum to %.3f of the optima", bounds/optima)
	}
}

func TestASlowProtocolIsRunLater(t *testing.T) {
	p := randomPlacement(rand.New(rand.NewPCG(15, 15)), 180, 2000)
	f := p.field(t)
	later := slowProtocol(t.Context(), f, &p.Options)
	if want := p.solve(t, "dnft").Cost; later == nil || f.energy(later) != want {
		t.Errorf("got the radii %v, want those of dnft, which cost %v", later, want)
	}
}
