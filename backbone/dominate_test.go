package backbone

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// equalHubs is connected, and has hubs of cost 3 and links of one cost.
func equalHubs(t *testing.T, rng *rand.Rand, n, extra int, linkCost float64) *network.Network {
	t.Helper()
	var links []network.Link
	for v := 1; v < n; v++ {
		links = append(links, link(v, rng.IntN(v), linkCost, 1))
	}
	for range extra {
		links = append(links, link(rng.IntN(n), rng.IntN(n), linkCost, 1))
	}
	return build(t, slices.Repeat([]float64{3}, n), links)
}

// dominated returns the best design that a domination finds from the whole network as the core.
func dominated(t *testing.T, p *problem, work int64) *design {
	t.Helper()
	d, core := newDomination(p.cheapest, rand.New(rand.NewPCG(1, 1))), p.everyNode()
	for range 3 {
		if smaller := d.advance(t.Context(), core, work/3); smaller != nil {
			core = smaller
		}
	}
	found := p.cheapest.onCore(core)
	if found == nil {
		t.Fatalf("%v is no core\n%s", core, dump(p.net, p.Options))
	}
	return found
}

func TestDominationFindsSmallOptima(t *testing.T) {
	rng := rand.New(rand.NewPCG(21, 21))
	for i := range 300 {
		n, options := 3+rng.IntN(5), Options{Shape: shapes[i%2]}
		net := equalHubs(t, rng, n, rng.IntN(9), float64(i%3))
		p := mustProblem(t, net, options)
		if !p.onlyHubsCount() {
			t.Fatalf("more than the hubs is said to count\n%s", dump(net, options))
		}
		if got, want := p.value(dominated(t, p, 2e5).cost), bruteForce(net, options); got != want {
			t.Fatalf("cost %v, want %v\n%s", got, want, dump(net, options))
		}
	}
}

func TestDominationBeatsAnnealingOnEqualHubs(t *testing.T) {
	const work = 4e7
	p := mustProblem(t, equalHubs(t, rand.New(rand.NewPCG(22, 22)), 500, 2000, 0), Options{Shape: plan.ShapeTree})
	s := newSearcher(t.Context(), p)
	s.anneal(t.Context(), nil, work)
	if got := dominated(t, p, work).cost; got >= s.best.cost {
		t.Errorf("cost %d, and %d by annealing", got, s.best.cost)
	}
}
