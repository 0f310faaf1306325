package exact

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// grid returns a square grid from "0" to the last node, whose links a function fills in.
func grid(t *testing.T, side int, fill func(*network.Link)) (*network.Network, network.Demand) {
	t.Helper()
	var links []network.Link
	for v := range side * side {
		for _, to := range []int{v + 1, v + side} {
			if to < side*side && (to == v+side || to%side > 0) {
				links = append(links, network.Link{From: fmt.Sprint(v), To: fmt.Sprint(to)})
				fill(&links[len(links)-1])
			}
		}
	}
	net, err := network.New(nil, links)
	if err != nil {
		t.Fatal(err)
	}
	return net, network.Demand{From: "0", To: fmt.Sprint(side*side - 1), Paths: 2}
}

func solveWithin(t *testing.T, net *network.Network, tuning problem.Tuning, work int64, rows ...network.Demand) Answer {
	t.Helper()
	s := solverFor(net, tuning)
	q := queryFor(t, s.p.G, rows)
	return s.Solve(t.Context(), &q, Limit{Work: work})
}

// A link costs 101 less its delay in tenths of a millisecond, so no path costs less than 101 for each hop less its bound.
func TestTiedPathsAreNotAllVisited(t *testing.T) {
	const side, tenth = 40, 100 * time.Microsecond
	rng := rand.New(rand.NewPCG(1, 1))
	net, d := grid(t, side, func(l *network.Link) {
		cost := 1 + rng.IntN(100)
		l.Cost, l.Delay = float64(cost), time.Duration(101-cost)*tenth
	})
	for _, tenths := range []int64{3001, 3900, 4777} {
		d.MaxDelay = network.AtMost(time.Duration(tenths)*tenth + 70*time.Microsecond)
		got := solveWithin(t, net, problem.DefaultTuning, 1e6, d)
		if want := 2 * (101*2*(side-1) - tenths); got.Status != plan.Optimal || got.Value != want {
			t.Errorf("within %d: got %s at %d over %d, want %d", tenths, got.Status, got.Value, got.Lower, want)
		}
	}
}

// On a grid small enough for brute force, groups that lie anywhere make paths pay once for what they meet twice.
func TestScatteredGroupsAgreeWithBruteForce(t *testing.T) {
	seen := map[plan.Status]int{}
	for seed := range *seeds / 3 {
		rng := rand.New(rand.NewPCG(seed, 2))
		net, d := grid(t, 4, func(l *network.Link) {
			l.Cost, l.Delay = float64(1+rng.IntN(30)), time.Duration(1+rng.IntN(5))*time.Millisecond
			l.SRLGs = slices.Compact([]string{fmt.Sprint(rng.IntN(22)), fmt.Sprint(rng.IntN(22))}[:1+rng.IntN(2)])
		})
		d.From, d.To = "5", "15"
		d.Disjoint, d.Fallback, d.MaxDelay = network.SRLGDisjoint, seed%3 == 0, network.AtMost(time.Duration(14+rng.IntN(12))*time.Millisecond)
		want := oracle.Solve(net, d)
		seen[want.Status]++
		for name, tuning := range tunings {
			if got := solveWithin(t, net, tuning, 0, d); got.Status != want.Status || got.Value != want.Units {
				t.Fatalf("seed %d, %s: got %+v, want %s at %d", seed, name, got, want.Status, want.Units)
			}
		}
	}
	if min(seen[plan.Optimal], seen[plan.Infeasible], seen[plan.Relaxed]) < 10 {
		t.Errorf("the cases are too much alike: %v", seen)
	}
}

func TestScatteredGroupsAreRefutedQuickly(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	net, d := grid(t, 16, func(l *network.Link) {
		l.Cost, l.Delay = float64(1+rng.IntN(100)), time.Duration(1+rng.IntN(100))*time.Millisecond
		for range 12 {
			l.SRLGs = append(l.SRLGs, fmt.Sprint(rng.IntN(400)))
		}
	})
	d.From, d.To, d.Disjoint, d.MaxDelay = "17", "238", network.SRLGDisjoint, network.AtMost(1100*time.Millisecond)
	if got := solveWithin(t, net, problem.DefaultTuning, 3e6, d); got.Status != plan.Infeasible {
		t.Errorf("got %s, want a proof that there is no pair", got.Status)
	}
}

func TestAnOpenFallbackBoundsWhatIsShared(t *testing.T) {
	above := 0
	for _, c := range provenCases(t) {
		if c.Want.Status != plan.Relaxed {
			continue
		}
		s := solverFor(c.Net, tunings["no shortlists"])
		q := queryFor(t, s.p.G, c.Rows)
		for work := int64(2000); work < 100_000; work *= 2 {
			got := s.Solve(t.Context(), &q, Limit{Work: work})
			bound := got.MustShare
			if bound.Open && bound.Least > int64(c.Want.Sharing[bound.Class]) {
				t.Fatalf("got %+v, but %v is enough\n%v", bound, c.Want.Sharing, &c)
			}
			if bound.Open && bound.Least > 0 {
				above++
			}
		}
	}
	if above == 0 {
		t.Error("no bound was above 0")
	}
}

// Between inner nodes of a grid there are three disjoint paths, and the cheapest differ widely in delay.
func TestSkewOfThreePathsAgreesWithBruteForce(t *testing.T) {
	seen := map[plan.Status]int{}
	for seed := range *seeds / 10 {
		rng := rand.New(rand.NewPCG(seed, 4))
		net, d := grid(t, 4, func(l *network.Link) {
			l.Cost, l.Delay = float64(rng.IntN(30)), time.Duration(rng.IntN(9))*time.Millisecond
		})
		d.From, d.To, d.Paths, d.MaxSkew = "5", "11", 3, network.AtMost(time.Duration(rng.IntN(7))*time.Millisecond)
		if seed%2 == 0 {
			d.Disjoint = network.NodeDisjoint
		}
		want := oracle.Solve(net, d)
		seen[want.Status]++
		for name, tuning := range tunings {
			if got := solveWithin(t, net, tuning, 0, d); got.Status != want.Status || got.Value != want.Units {
				t.Fatalf("seed %d, %s: got %+v, want %s at %d", seed, name, got, want.Status, want.Units)
			}
		}
	}
	if min(seen[plan.Optimal], seen[plan.Infeasible]) < 5 {
		t.Errorf("the cases are too much alike: %v", seen)
	}
}

func TestSkewOfThreePathsIsProvenQuickly(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 5))
	net, d := grid(t, 24, func(l *network.Link) {
		l.Cost, l.Delay = float64(25+rng.IntN(125)), time.Duration(150+rng.IntN(200))*time.Microsecond
	})
	d.From, d.To, d.Paths, d.Disjoint, d.MaxSkew = "266", "309", 3, network.NodeDisjoint, network.AtMost(200*time.Microsecond)
	if got := solveWithin(t, net, problem.DefaultTuning, 4e6, d); got.Status != plan.Optimal {
		t.Errorf("got %s at %d over %d, want a proof", got.Status, got.Value, got.Lower)
	}
}
