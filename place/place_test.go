package place_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"strconv"
	"testing"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// crowdedRing returns demands that compete for a ring of eight nodes with chords.
func crowdedRing(t *testing.T, count int, capacity float64) (*network.Network, []network.Demand) {
	t.Helper()
	const nodes = 8
	random := rand.New(rand.NewPCG(1, 1))
	name := func(v int) string { return strconv.Itoa(v % nodes) }
	var links []network.Link
	for v := range nodes {
		for _, step := range []int{1, 3} {
			links = append(links, network.Link{From: name(v), To: name(v + step), Cost: float64(1 + random.IntN(9)), Capacity: network.Some(capacity)})
		}
	}
	demands := make([]network.Demand, count)
	for i := range demands {
		v := random.IntN(nodes)
		demands[i] = network.Demand{From: name(v), To: name(v + 1 + random.IntN(nodes-1)), Bandwidth: float64(10 + random.IntN(30)), Paths: 1 + i%2}
	}
	return build(t, nil, links), demands
}

func TestThreadsDoNotChangeThePlan(t *testing.T) {
	net, demands := crowdedRing(t, 10, 45)
	for _, objective := range []string{plan.ObjectiveCost, plan.ObjectiveUtilisation} {
		one := solve(t, net, demands, place.Options{Objective: objective, Threads: 1})
		if two := solve(t, net, demands, place.Options{Objective: objective, Threads: 2}); !reflect.DeepEqual(one.Results, two.Results) {
			t.Errorf("%s: the values are %v and %v", objective, one.Summary.Value, two.Summary.Value)
		}
	}
}

func TestCancellingAtAnyStepLeavesAValidPlan(t *testing.T) {
	net, demands := crowdedRing(t, 40, 120)
	for _, objective := range []string{plan.ObjectiveCost, plan.ObjectiveUtilisation, plan.ObjectiveRejected} {
		for steps := range 3 {
			ctx, cancel := context.WithCancel(t.Context())
			left := steps
			step := func(place.Progress) {
				if left--; left < 0 {
					cancel()
				}
			}
			step(place.Progress{})
			p, err := place.Solve(ctx, net, demands, place.Options{Objective: objective, TimeLimit: time.Minute, Progress: step})
			if cancel(); !errors.Is(err, context.Canceled) {
				t.Fatalf("%s after %d steps: the error is %v", objective, steps, err)
			}
			if err := verify.Plan(p).Err(); err != nil {
				t.Errorf("%s after %d steps: %v", objective, steps, err)
			}
		}
	}
}

func TestRowsThatCannotBePlacedAreInvalid(t *testing.T) {
	demands := sized(1, 1, 1, 1, 1, 1)
	demands[1].ShortestFirst, demands[2].Group, demands[3].Group, demands[4].To = true, "g", "g", "nowhere"
	demands[5].Paths, demands[5].Fallback = 2, true
	for i, r := range solve(t, parallelLinks(t, 5, 5), demands, place.Options{}).Results {
		if (r.Status == plan.Invalid) != (i > 0) {
			t.Errorf("row %d is %s", i, r.Status)
		}
	}
}

// Many demands that cannot all fit take a search of their own, which must not lose sight of the cost.
func TestManyDemandsThatDoNotFit(t *testing.T) {
	net, demands := crowdedRing(t, 1200, 130)
	for i := range demands {
		demands[i].Paths, demands[i].Bandwidth = 1, float64(1+i%4)
	}
	s := solve(t, net, demands, place.Options{}).Summary
	rejected, least := s.Rejected.Or(0), s.RejectedLowerBound.Or(0)
	if s.Status != plan.Infeasible || least == 0 || rejected > 1.03*least || s.Gap.Or(1) > 0.03 {
		t.Errorf("%s: %v left out against a bound of %v, and a gap of %v in cost", s.Status, rejected, least, s.Gap)
	}
}

func TestTheFastestPathComesFirstUnlessAFieldNamesThePrimary(t *testing.T) {
	var links []network.Link
	for i, millis := range []int{3, 1, 4, 2} {
		links = append(links, network.Link{From: "s", To: "t", Cost: float64(i), Delay: time.Duration(millis) * time.Millisecond, Capacity: network.Some(10.0)})
	}
	demands := []network.Demand{{From: "s", To: "t", Bandwidth: 1, Paths: 4}, {From: "s", To: "t", Bandwidth: 1, Paths: 4, Keep: []string{"e3"}}}
	p := solve(t, build(t, nil, links), demands, place.Options{})
	for i, want := range []string{"e2e4e1e3", "e3e2e4e1"} {
		got := ""
		for _, path := range p.Results[i].Paths {
			got += path.Links[0]
		}
		if got != want {
			t.Errorf("demand %d has the paths %s, want %s", i+1, got, want)
		}
	}
}
