package expand_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/expand"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func build(t *testing.T, nodes []network.Node, links []network.Link) *network.Network {
	t.Helper()
	net, err := network.New(nodes, links)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// solve returns a plan that has passed the verifier.
func solve(t *testing.T, net *network.Network, demands []network.Demand, options expand.Options) *plan.Plan {
	t.Helper()
	p, err := expand.Solve(t.Context(), net, demands, options)
	if err == nil {
		err = verify.Plan(p).Err()
	}
	if err != nil {
		t.Fatalf("%+v: %v\n%s", options, err, oracle.Describe(net, demands...))
	}
	return p
}

// crowdedRing returns a ring whose chords and second links can be built, and more demands than it carries.
func crowdedRing(t *testing.T, seed uint64, nodes, count int) (*network.Network, []network.Demand) {
	t.Helper()
	random, name := rand.New(rand.NewPCG(seed, 1)), func(v int) string { return fmt.Sprint("n", v%nodes) }
	var links []network.Link
	for v := range nodes {
		links = append(links, network.Link{From: name(v), To: name(v + 1), Cost: 1, Delay: time.Millisecond, Capacity: network.Some(100.0)})
		for step := 1; step <= 3; step++ {
			links = append(links, network.Link{
				From: name(v), To: name(v + step), Cost: 1, Delay: time.Millisecond, Capacity: network.Some(100.0), BuildCost: network.Some(float64(10*step + random.IntN(30))),
			})
		}
	}
	demands := make([]network.Demand, count)
	for i := range demands {
		v := random.IntN(nodes)
		demands[i] = network.Demand{
			From: name(v), To: name(v + 1 + random.IntN(nodes-1)), Bandwidth: float64(20 + random.IntN(50)), Paths: 1 + i%2,
			BothWays: i%5 == 0, MaxHops: network.AtMost(nodes / 2), Value: network.Some(float64(1 + random.IntN(9))),
		}
	}
	return build(t, nil, links), demands
}

func TestThreadsDoNotChangeThePlan(t *testing.T) {
	net, demands := crowdedRing(t, 1, 7, 10)
	for _, budget := range []network.Optional[float64]{{}, network.Some(60.0)} {
		one, two := solve(t, net, demands, expand.Options{Budget: budget, Threads: 1}), solve(t, net, demands, expand.Options{Budget: budget, Threads: 2})
		if !reflect.DeepEqual(one.Results, two.Results) || !reflect.DeepEqual(one.Summary, two.Summary) {
			t.Errorf("with a budget of %v, one thread builds %v and two %v", budget, one.Summary.Built, two.Summary.Built)
		}
	}
}

func TestCancellingAtAnyStepLeavesAValidPlanAndATrueBound(t *testing.T) {
	net, demands := crowdedRing(t, 0, 7, 12)
	for _, budget := range []network.Optional[float64]{{}, network.Some(80.0)} {
		best := solve(t, net, demands, expand.Options{Budget: budget}).Summary.Value.Or(0)
		for steps := range 5 {
			ctx, cancel := context.WithCancel(t.Context())
			left := steps
			step := func(p expand.Progress) {
				if p.LowerBound > best {
					t.Errorf("the bound has reached %v, but a plan has %v", p.LowerBound, best)
				}
				if left--; left < 0 {
					cancel()
				}
			}
			step(expand.Progress{})
			p, err := expand.Solve(ctx, net, demands, expand.Options{Budget: budget, TimeLimit: time.Minute, Progress: step})
			if cancel(); !errors.Is(err, context.Canceled) || verify.Plan(p).Err() != nil || p.Summary.LowerBound.Or(0) > best {
				t.Errorf("after %d steps: %v, %v, a bound of %v on %v", steps, err, verify.Plan(p).Err(), p.Summary.LowerBound, best)
			}
		}
	}
}

func TestRefusalsNameTheField(t *testing.T) {
	net, _ := crowdedRing(t, 1, 5, 0)
	for want, d := range map[string]network.Demand{
		"max_labels":                      {MaxLabels: network.AtMost(3)},
		"min_availability":                {MinAvailability: network.Some(99.0)},
		"shortest_first with a bandwidth": {ShortestFirst: true, Bandwidth: 1},
		"fallback with a bandwidth":       {Fallback: true, Bandwidth: 1},
		"a group with a bandwidth":        {Group: "g", Bandwidth: 1},
	} {
		d.From, d.To = "n0", "n2"
		p := solve(t, net, []network.Demand{d, d, {From: "n0", To: "n1"}}, expand.Options{})
		if r := p.Results[0]; r.Status != plan.Invalid || !strings.Contains(r.Reason.Message, want) || !p.Results[2].Status.Answered() {
			t.Errorf("%s: got %s, %+v", want, r.Status, r.Reason)
		}
	}
}

func TestBadInput(t *testing.T) {
	net, demands := crowdedRing(t, 1, 5, 1)
	for _, budget := range []float64{-1, math.NaN(), math.Inf(1)} {
		if _, err := expand.Solve(t.Context(), net, demands, expand.Options{Budget: network.Some(budget)}); err == nil || !strings.Contains(err.Error(), "budget") {
			t.Errorf("a budget of %v: %v", budget, err)
		}
	}
	if _, err := expand.Solve(t.Context(), nil, demands, expand.Options{}); err == nil {
		t.Error("it solves without a network")
	}
}

func TestPricesAddUpExactly(t *testing.T) {
	net := build(t, nil, []network.Link{{From: "a", To: "b", BuildCost: network.Some(0.1)}, {From: "a", To: "b", BuildCost: network.Some(0.2)}})
	for budget, want := range map[float64]float64{0.3: 0.3, 0.29999: 0, 1e300: 0.3} {
		if s := solve(t, net, []network.Demand{{From: "a", To: "b"}}, expand.Options{Budget: network.Some(budget)}).Summary; s.BuildCost.Or(-1) != want {
			t.Errorf("with %v it spends %v, want %v", budget, s.BuildCost, want)
		}
	}
}

func TestADemandOfNoValueIsServedWithoutABudget(t *testing.T) {
	net := build(t, nil, []network.Link{{ID: "old", From: "a", To: "b"}, {ID: "new", From: "a", To: "b", BuildCost: network.Some(5.0)}, {From: "b", To: "c", BuildCost: network.Some(0.0)}})
	demands := []network.Demand{{From: "a", To: "b", Value: network.Some(0.0)}}
	if s := solve(t, net, demands, expand.Options{}).Summary; !slices.Equal(s.Built, []string{"new"}) || s.Status != plan.Optimal {
		t.Errorf("it builds %v, and is %s", s.Built, s.Status)
	}
	if s := solve(t, net, demands, expand.Options{Budget: network.Some(9.0)}).Summary; len(s.Built) > 0 {
		t.Errorf("with a budget it builds %v", s.Built)
	}
}
