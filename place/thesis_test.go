package place_test

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
)

// mostLoad returns a method's guarantee for an arc of capacity u, worked out from the input alone.
func mostLoad(method string, k int, net *network.Network, demands []network.Demand) func(u float64) float64 {
	small, large, narrow := math.Inf(1), 0.0, math.Inf(1)
	for _, d := range demands {
		small, large = min(small, d.Bandwidth), max(large, d.Bandwidth)
	}
	for _, l := range net.Links() {
		for _, u := range []float64{l.Capacity.Or(0), l.CapacityBack.Or(0)} {
			if u > 0 {
				narrow = min(narrow, u)
			}
		}
	}
	z, q := 1/(1+math.Sqrt(large/narrow)), bits.Len(uint(k))-1
	stretch := 1 / (1 - math.Exp2(-float64(k-1<<q+1+q)))
	if k == 3 {
		q, stretch = 2, 4.0/3
	}
	return map[string]func(float64) float64{
		"min-cost-ufp":     func(u float64) float64 { return 5.8285 * u },
		"min-cap-ufp":      func(u float64) float64 { return u/z + large/(1-z) },
		"skutella":         func(u float64) float64 { return 2*u + large },
		"min-2demands-ufp": func(u float64) float64 { return u + small },
		"power-alg":        func(u float64) float64 { return small*math.Ceil(u/small) + large - small },
		"k-split-1":        func(u float64) float64 { return (u + large/2) / (1 - math.Exp2(-float64(k))) },
		"k-split-2":        func(u float64) float64 { return stretch * (u + large/math.Exp2(float64(q))) },
		"choose-ufp":       func(u float64) float64 { return u * min(5.8285, 2+large/narrow, 1/(z*z)) },
	}[method]
}

// checkGuarantee checks the loads, and that the cost is at most the plan's own lower bound.
func checkGuarantee(t *testing.T, p *plan.Plan, demands []network.Demand) {
	t.Helper()
	s, most := &p.Summary, mostLoad(p.Options.Method, max(p.Options.Split, 1), p.Network, demands)
	for _, l := range s.Loads {
		if u, ok := l.Capacity.Get(); ok && l.Load > most(u)*(1+1e-9) {
			t.Fatalf("%s: %+v is above the guarantee of %v\n%.3000s", p.Options.Method, l, most(u), oracle.Describe(p.Network, demands...))
		}
	}
	if s.Value.Or(0) > s.LowerBound.Or(0)*(1+1e-6) || s.PeakUtilisation.Or(0) > s.GuaranteedUtilisation.Or(0)*(1+1e-9) {
		t.Fatalf("%s: the guarantee is broken: %+v\n%.3000s", p.Options.Method, s.PlaceSummary, oracle.Describe(p.Network, demands...))
	}
}

func singleSourceCase(t *testing.T, method string, seed uint64) (*network.Network, []network.Demand) {
	g, random := oracle.NewGenerator(seed), rand.New(rand.NewPCG(seed, 2))
	g.MaxNodes, g.MaxLinks = 5, 10
	count, widest := 2+random.IntN(3), 16
	if seed%2 == 0 {
		count, widest = 5+random.IntN(20), 70
	}
	net := withCapacities(t, g.Network(), func() network.Optional[float64] { return network.Some(float64(2+random.IntN(2*widest)) / 2) })
	demands := make([]network.Demand, count)
	for i := range demands {
		size := 1 + random.IntN(9)
		switch method {
		case "min-2demands-ufp":
			size = 3 << random.IntN(2)
		case "power-alg":
			size = 3 << random.IntN(3)
		}
		demands[i] = network.Demand{From: net.NodeID(0), To: net.NodeID(1 + random.IntN(net.NumNodes()-1)), Bandwidth: float64(size)}
	}
	return net, demands
}

func TestThesisGuarantees(t *testing.T) {
	for _, m := range place.Methods()[1:] {
		t.Run(m.Name, func(t *testing.T) {
			var answered, overloaded int
			for seed := range uint64(seeds / 2) {
				net, demands := singleSourceCase(t, m.Name, seed)
				p := solve(t, net, demands, place.Options{Method: m.Name, Split: 2 + int(seed%8), Threads: 1})
				if s := &p.Summary; len(demands) <= 4 {
					if optimum := newBrute(net, demands, 1, false).least(0).cost; s.LowerBound.Or(math.Inf(1)) > optimum+1e-9 {
						t.Fatalf("seed %d: %s with bound %v, but the optimum is %v", seed, s.Status, s.LowerBound, optimum)
					}
				}
				if p.Summary.Status == plan.Infeasible {
					continue
				}
				checkGuarantee(t, p, demands)
				if answered++; p.Summary.Status == plan.Relaxed {
					overloaded++
				}
			}
			if answered < seeds/8 || overloaded < answered/20 {
				t.Errorf("the cases are too easy or too hard: %d answered, %d overloaded", answered, overloaded)
			}
		})
	}
}

func TestThesisOnReferenceCases(t *testing.T) {
	for name, lp := range map[string][2]float64{ // LP 5.1 and LP 5.2
		"ss-arbitrary": {16648, 16755}, "ss-balanced": {94319, 94319}, "ss-powers": {54350, 54350},
		"ss-small-demands": {147460, 147460}, "ss-two-sizes": {39035, 39035},
	} {
		net := referenceCase(t, name)
		for _, m := range place.Methods()[1:] {
			if m.Name == "min-2demands-ufp" && name != "ss-two-sizes" || m.Name == "power-alg" && name != "ss-two-sizes" && name != "ss-powers" {
				continue
			}
			for k := 2; k <= 4; k++ {
				p := solve(t, net, net.Demands(), place.Options{Method: m.Name, Split: k})
				checkGuarantee(t, p, net.Demands())
				want := lp[0]
				if m.Name == "min-cost-ufp" || p.Summary.ChosenMethod == "min-cost-ufp" {
					want = lp[1]
				}
				if got := p.Summary.LowerBound.Or(0); math.Abs(got-want) > 1e-3 {
					t.Errorf("%s on %s: the bound is %v, want %v", m.Name, name, got, want)
				}
			}
		}
	}
}

func referenceCase(t testing.TB, name string) *network.Network {
	t.Helper()
	folder := "../../shared/cases/flows/" + name
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the reference cases are not at", folder)
	}
	net, err := netfile.Read(folder)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// parallelLinks returns links from s to t with these capacities, at costs of 1, 2 and so on.
func parallelLinks(t testing.TB, capacities ...float64) *network.Network {
	links := make([]network.Link, len(capacities))
	for i, capacity := range capacities {
		links[i] = network.Link{From: "s", To: "t", Cost: float64(i + 1), Capacity: network.Some(capacity)}
	}
	return build(t, nil, links)
}

func sized(bandwidths ...float64) []network.Demand {
	demands := make([]network.Demand, len(bandwidths))
	for i, bandwidth := range bandwidths {
		demands[i] = network.Demand{From: "s", To: "t", Bandwidth: bandwidth}
	}
	return demands
}

// Without a joint capacity row, all six demands would take the cheap link.
func TestMinCostUFPSharesCapacity(t *testing.T) {
	s := solve(t, parallelLinks(t, 1, 6), sized(1, 1, 1, 1, 1, 1), place.Options{Method: "min-cost-ufp"}).Summary
	if s.PeakUtilisation.Or(0) != 1 || s.Value.Or(0) != 11 {
		t.Errorf("got %+v", s.PlaceSummary)
	}
}

// Without trimming, the steps of Algorithm 5.1 pay 105 here, above the optimum of 104.
func TestMinCostUFPTrims(t *testing.T) {
	var links []network.Link
	for _, line := range []string{"s a 10 9", "s b 11 9", "s c 12 9", "s e 9 9", "s h 0 7", "h g 0 4", "h a 0 9", "h e 0 9", "g b 0 9", "g c 0 9"} {
		l, capacity := network.Link{Directed: true}, 0.0
		if _, err := fmt.Sscan(line, &l.From, &l.To, &l.Cost, &capacity); err != nil {
			t.Fatal(err)
		}
		l.Capacity = network.Some(capacity)
		links = append(links, l)
	}
	demands := sized(6, 4, 2, 5)
	for i := range demands {
		demands[i].To = "abce"[i : i+1]
	}
	s := solve(t, build(t, nil, links), demands, place.Options{Method: "min-cost-ufp"}).Summary
	if math.Abs(s.LowerBound.Or(0)-97) > 1e-6 || s.Value.Or(0) > 97 {
		t.Errorf("got cost %v and bound %v, want at most 97 and 97", s.Value, s.LowerBound)
	}
}

func TestChoiceOfMethod(t *testing.T) {
	for want, demands := range map[string][]network.Demand{
		"min-cap-ufp": sized(2, 0.7), "skutella": sized(3, 38), "min-cost-ufp": sized(3, 39), "power-alg": sized(1, 32), "min-2demands-ufp": sized(3, 6),
	} {
		if got := solve(t, parallelLinks(t, 10, 100), demands, place.Options{Method: "choose-ufp"}).Summary.ChosenMethod; got != want {
			t.Errorf("chose %s, want %s", got, want)
		}
	}
}

func TestPreconditionsAreNamed(t *testing.T) {
	bounded, twoSources := sized(1), sized(1, 1)
	bounded[0].MaxHops, twoSources[1].From, twoSources[1].To = network.AtMost(3), "t", "s"
	for _, c := range []struct {
		options place.Options
		demands []network.Demand
		want    string
	}{
		{place.Options{Method: "skutella"}, twoSources, "needs one source"},
		{place.Options{Method: "min-cap-ufp"}, bounded, "without max_hops, which d1 has"},
		{place.Options{Method: "power-alg"}, sized(2, 6), "a power of two times the smallest, but the smallest is 2 and d2 has 6"},
		{place.Options{Method: "min-2demands-ufp"}, sized(2, 8), "the smallest or twice that"},
		{place.Options{Method: "k-split-1"}, sized(1), "a split of 2 or more"},
		{place.Options{Method: "min-cost-ufp", Objective: "rejected"}, sized(1), "not the objective rejected"},
	} {
		if _, err := place.Solve(t.Context(), parallelLinks(t, 9), c.demands, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.options.Method, err, c.want)
		}
	}
}

func TestThesisMethodsNameTheCut(t *testing.T) {
	for _, m := range place.Methods()[1:] {
		s := solve(t, parallelLinks(t, 4, 4), sized(4, 4, 2), place.Options{Method: m.Name, Split: 2}).Summary
		if s.Status != plan.Infeasible || s.Value.IsSet() || strings.Join(s.Bottlenecks, " ") != "e1 e2" {
			t.Errorf("%s: got %+v", m.Name, s.PlaceSummary)
		}
	}
}
