package approx

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// bruteFlow returns OPTF for two paths, as the cheapest set of arcs that sends two units within the total delay.
func bruteFlow(p *Problem) int64 {
	g, best := p.G, int64(graph.Inf)
	sent := make([]int, g.Nodes)
	sent[p.From], sent[p.To] = -2, 2
	var choose func(a int, cost, delay int64)
	choose = func(a int, cost, delay int64) {
		switch {
		case cost >= best || delay > p.Total:
		case a < g.Arcs():
			choose(a+1, cost, delay)
			sent[g.Tail[a]]++
			sent[g.Head[a]]--
			choose(a+1, cost+p.Cost[a], delay+g.Delay[a])
			sent[g.Tail[a]]--
			sent[g.Head[a]]++
		case !slices.ContainsFunc(sent, func(s int) bool { return s != 0 }):
			best = cost
		}
	}
	choose(0, 0, 0)
	return best
}

// dearAndFast makes a problem whose fast arcs cost far more than its slow ones, with a tight bound.
func dearAndFast(t *testing.T, rng *rand.Rand) *Problem {
	t.Helper()
	n, unit := 2+rng.Int32N(3), []int64{1, 1e10}[rng.IntN(2)]
	edges := make([]graph.Edge, 10)
	for i := range edges {
		from, speed := int32(i)%(n-1), rng.IntN(10)
		edges[i] = graph.Edge{
			From: from, To: min(from+1+rng.Int32N(4)/3, n-1), Directed: true,
			Cost: rng.Int64N(unit << (speed + 1)), Delay: int64(9-speed)*3*unit + rng.Int64N(3*unit),
		}
	}
	g := graph.Build(int(n), edges)
	p := &Problem{G: g, Cost: g.Cost, To: n - 1, Paths: 2, Tradeoff: 3 + rng.Int64N(60), Epsilon: 0.5}
	s := solver{Problem: *p}
	fastest, err := s.fastest(t.Context(), graph.Inf-1)
	if err != nil {
		t.Fatal(err)
	}
	p.Bound = 1 + int64(float64(s.delay(fastest))/2*(1+rng.Float64()/2))
	p.Total = 2 * p.Bound
	return p
}

// The cost bounds are loose enough to hide a fault, so this checks what they rest on.
func TestEachFinalCycleKeepsTheInvariant(t *testing.T) {
	cycles := 0
	for seed := range uint64(4000) {
		p := dearAndFast(t, rand.New(rand.NewPCG(seed, 4)))
		check := func(c *canceller, w cycle, guess, excess int64) {
			cycles++
			q, optf := c.precision, bruteFlow(&c.Problem)
			if w.delay >= 0 || (wide{}).less(mul(guess, w.delay).add(mul(excess, w.cost))) || q*w.cost > (q+1)*guess || q*guess > (q+1)*optf {
				t.Errorf("seed %d: cycle %+v with guess %d, excess %d, q %d, OPTF %d", seed, w, guess, excess, q, optf)
			}
		}
		for _, c := range []canceller{{precision: 1}, {precision: 1, scale: true}, {precision: ceilLog2(p.Tradeoff), scale: true}} {
			found, err := (&solver{Problem: *p, onCycle: check}).run(t.Context(), c.search)
			if delay := graph.Sum(p.G.Delay, slices.Concat(found.Paths...)); err != nil || p.Tradeoff*delay > (p.Tradeoff+1)*p.Total {
				t.Fatalf("seed %d: total delay %d for a bound of %d, error %v", seed, delay, p.Total, err)
			}
		}
	}
	if cycles < 300 {
		t.Errorf("only %d cycles were checked", cycles)
	}
}

func TestBoundedSearchSucceedsFromTheOptimumUp(t *testing.T) {
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 5))
		s := solver{Problem: *dearAndFast(t, rng)}
		f, err := s.cheapest(t.Context())
		if err != nil || s.delay(f) <= s.Total {
			continue
		}
		search := boundedSearch{residual: s.residual(f, delayRefunded), precision: 1 + rng.Int64N(4), excess: s.delay(f) - s.Total}
		if w, err := search.find(t.Context(), bruteFlow(&s.Problem)); w.arcs == nil {
			t.Fatalf("seed %d: no cycle, error %v", seed, err)
		}
	}
}

// Here every cycle that helps has exactly the ratio that the thesis asks it to beat.
func TestBoundedSearchAcceptsAnEqualRatio(t *testing.T) {
	slow, fast := graph.Edge{To: 1, Cost: 1, Delay: 2, Directed: true}, graph.Edge{To: 1, Cost: 4, Delay: 1, Directed: true}
	g := graph.Build(2, []graph.Edge{slow, slow, fast, fast})
	s := solver{Problem: Problem{G: g, Cost: g.Cost, To: 1, Paths: 2}}
	search := boundedSearch{residual: s.residual(flow{0, 1}, delayRefunded), precision: 1, excess: 2}
	if w, err := search.find(t.Context(), 8); w.cost != 4 || w.delay != -1 {
		t.Errorf("cycle %+v, error %v", w, err)
	}
}

func TestSplitBalancesAtSharedNodes(t *testing.T) {
	var edges []graph.Edge
	for i, gap := range []int64{3, 5, 2} {
		from := int32(i)
		edges = append(edges, graph.Edge{From: from, To: from + 1, Delay: 1}, graph.Edge{From: from, To: from + 1, Delay: 1 + gap})
	}
	g := graph.Build(4, edges)
	found, err := Cheapest(t.Context(), &Problem{G: g, Cost: g.Cost, To: 3, Paths: 2})
	if err != nil || graph.Sum(g.Delay, found.Paths[0]) != 8 || graph.Sum(g.Delay, found.Paths[1]) != 8 {
		t.Errorf("paths %v, error %v; want both of delay 8", found.Paths, err)
	}
}
