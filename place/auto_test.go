package place_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// solve returns a plan that has passed the verifier.
func solve(t testing.TB, net *network.Network, demands []network.Demand, o place.Options) *plan.Plan {
	t.Helper()
	p, err := place.Solve(t.Context(), net, demands, o)
	if err == nil {
		err = verify.Plan(p).Err()
	}
	if err != nil {
		t.Fatalf("%v\noptions %+v\n%.3000s", err, o, oracle.Describe(net, demands...))
	}
	return p
}

func build(t testing.TB, nodes []network.Node, links []network.Link) *network.Network {
	t.Helper()
	net, err := network.New(nodes, links)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// withCapacities returns a copy of a network with capacities from a function.
func withCapacities(t testing.TB, net *network.Network, capacity func() network.Optional[float64]) *network.Network {
	t.Helper()
	var nodes []network.Node
	var links []network.Link
	for _, node := range net.Nodes() {
		nodes = append(nodes, node)
	}
	for _, link := range net.Links() {
		if link.Capacity = capacity(); link.CapacityBack.IsSet() {
			link.CapacityBack = capacity()
		}
		links = append(links, link)
	}
	return build(t, nodes, links)
}

func hasSites(seed uint64) bool { return seed%4 == 3 }

// tinyCase returns a few demands, some with odd fields, on a network that is tight for them.
func tinyCase(t *testing.T, seed uint64) (*network.Network, []network.Demand) {
	g, random := oracle.NewGenerator(seed), rand.New(rand.NewPCG(seed, 1))
	g.MaxNodes, g.MaxLinks, g.Segments, g.Sites = 5, 8, seed%7 == 0, hasSites(seed)
	net := withCapacities(t, g.Network(), func() network.Optional[float64] {
		if random.IntN(8) == 0 {
			return network.Optional[float64]{}
		}
		return network.Some(float64(random.IntN(20)) / 2)
	})
	measure, odd := []network.Measure{"", "", network.MinDelay, network.MinHops}[random.IntN(4)], random.IntN(2) == 0
	if measure == network.MinDelay && net.HasNodeDelays() {
		measure = ""
	}
	demands := make([]network.Demand, 2+random.IntN(4))
	for i := range demands {
		d := g.Plain(net)
		if d.Paths = 1; odd && random.IntN(2) == 0 {
			d = g.Demand(net)
			d.Paths = 1 + random.IntN(2)
		}
		d.ID, d.Minimize, d.Bandwidth, d.Fallback, d.ShortestFirst = "", measure, float64(1+random.IntN(5)), false, false
		d.BothWays = d.BothWays || random.IntN(6) == 0
		demands[i] = d
	}
	return net, demands
}

func TestAutoAgainstBruteForce(t *testing.T) {
	const noise = 1e-9
	var cases, best, provable, proven int
	for seed := range uint64(seeds) {
		net, demands := tinyCase(t, seed)
		o := place.Options{Objective: []string{"cost", "utilisation", "rejected"}[seed%3], Split: 1 + int(seed/3%3/2), Threads: 1}
		b := newBrute(net, demands, o.Split, o.Objective == "utilisation")
		if b.size() > 20_000 {
			continue
		}
		s := solve(t, net, demands, o).Summary
		least := b.least(s.Rejected.Or(0))
		optimum := map[string]float64{"cost": least.cost, "utilisation": least.peak, "rejected": least.rejected}[o.Objective]
		value, bound := s.Value.Or(0), s.LowerBound.Or(math.Inf(1))
		if math.IsInf(optimum, 1) || bound > optimum+noise || value < optimum-noise || s.RejectedLowerBound.Or(0) > least.rejected {
			t.Fatalf("seed %d, %+v: value %v and bounds %v, %v, but the best are %+v\n%s",
				seed, o, value, bound, s.RejectedLowerBound.Or(0), least, oracle.Describe(net, demands...))
		}
		if s.Status == plan.Infeasible && least.rejected == 0 {
			t.Fatalf("seed %d: said to be infeasible, but all fits", seed)
		}
		if cases++; value < optimum+noise && s.Rejected.Or(0) == least.rejected && overload(&s) <= least.overload {
			best++
		} else {
			t.Logf("seed %d, %+v: value %v, rejected %v, but the best are %+v", seed, o, value, s.Rejected.Or(0), least)
		}
		if hasSites(seed) { // Their demands need the path engine, and so get no branch and bound.
			continue
		}
		if provable++; bound == value {
			proven++
		}
	}
	if t.Logf("%d cases, %d at the optimum, %d of %d proven", cases, best, proven, provable); best < cases*99/100 || proven < provable*9/10 {
		t.Error("too few answers are optimal")
	}
}

func overload(s *plan.Summary) (total float64) {
	for _, l := range s.Loads {
		total += max(l.Load-l.Capacity.Or(math.Inf(1)), 0)
	}
	return total
}

// seeds is how many random cases a property is tried on.
const seeds = 400
