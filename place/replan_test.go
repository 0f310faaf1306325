package place_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/algo/mip"
	"github.com/routeproof/routeproof/internal/testkit/highstest"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// replan returns a plan that has passed the verifier.
func replan(t *testing.T, net *network.Network, deployed []plan.Result, orders []network.Demand, o place.ReplanOptions) *plan.Plan {
	t.Helper()
	p, err := place.Replan(t.Context(), net, deployed, orders, o)
	if err == nil {
		err = verify.Plan(p).Err()
	}
	if err != nil {
		t.Fatalf("%v\noptions %+v\n%.3000s", err, o, oracle.Describe(net, orders...))
	}
	return p
}

// movesOf gives every other seed a limit on moves.
func movesOf(seed uint64) place.ReplanOptions {
	if seed%2 == 0 {
		return place.ReplanOptions{Threads: 1}
	}
	return place.ReplanOptions{Threads: 1, MaxMoves: network.Some(int(seed / 2 % 4))}
}

func TestReplanAgainstBruteForce(t *testing.T) {
	var used network.FieldSet
	var cases, proven, moving int
	for seed := range casesFrom("REPLAN_CASES", 330) {
		c, o := tinyReplan(t, seed), movesOf(seed)
		if c.tooLarge() {
			continue
		}
		p, allowed := replan(t, c.g.Net, c.deployed, c.orders, o), o.MaxMoves.Or(-1)
		s, got, want := &p.Summary, levelsOf(p), c.best(allowed)
		if !slices.Equal(got.ranked(allowed), want.ranked(allowed)) {
			t.Fatalf("seed %d, %d moves allowed: the levels are %v, want %v\n%s", seed, allowed, got, want, oracle.Describe(c.g.Net, c.orders...))
		}
		if fewest := c.best(-1)[movedLevel]; float64(s.MovedLowerBound.Or(0)) > fewest {
			t.Fatalf("seed %d: the bound is %v moves, but %v will do", seed, s.MovedLowerBound, fewest)
		}
		for i, r := range p.Results {
			if r.Status.Answered() {
				used = used.With(place.Methods()[0].Honours.UsedBy(&c.orders[i]))
			}
		}
		if cases++; s.Status == plan.Optimal || s.Status == plan.Infeasible {
			proven++
		}
		moving += min(s.Moved.Or(0), 1)
	}
	if t.Logf("%d cases, %d proven, %d with moves", cases, proven, moving); proven < cases*99/100 || moving < cases/3 {
		t.Error("too few are proven, or move anything")
	}
	for field := range place.Methods()[0].Honours.Without(used).All() {
		t.Errorf("no case serves an order with %s", field.Name)
	}
}

func TestExportedReplanAgainstBruteForce(t *testing.T) {
	for seed := range casesFrom("MIP_CASES", 24) {
		c, o := tinyReplan(t, seed), movesOf(seed)
		if c.tooLarge() || slices.ContainsFunc(c.orders, func(d network.Demand) bool { return d.MaxLoss.IsSet() || d.MinAvailability.IsSet() }) {
			continue // A floating-point solver cannot tell a bound from the float64 just beside it.
		}
		p, want := replan(t, c.g.Net, c.deployed, c.orders, o), c.best(o.MaxMoves.Or(-1))
		for _, level := range mip.ReplanLevels(p) {
			var program bytes.Buffer
			if err := mip.WriteReplan(&program, c.g, p, level); err != nil {
				t.Fatal(err)
			}
			want := want[slices.Index([]string{"lost", "left_out", "moved", "moved_paths", "cost"}, level)]
			if got := highstest.Optimum(t, program.Bytes()); math.Abs(got-want) > 1e-4*(1+want) {
				t.Errorf("seed %d, %s: HiGHS gives %v, want %v\n%s", seed, level, got, want, oracle.Describe(c.g.Net, c.orders...))
			}
		}
	}
}

func TestReplanningAnUnchangedNetworkMovesNothing(t *testing.T) {
	for seed := range uint64(90) {
		c := tinyReplan(t, seed)
		first := replan(t, c.g.Net, c.deployed, c.orders, movesOf(seed))
		if seed%3 == 0 {
			first = solve(t, c.g.Net, c.orders, place.Options{Threads: 1})
		}
		var served []plan.Result
		var orders []network.Demand
		for _, r := range first.Results {
			if r.Status.Answered() {
				served, orders = append(served, r), append(orders, r.Demand)
			}
		}
		p := replan(t, c.g.Net, served, orders, place.ReplanOptions{Threads: 1})
		if s := p.Summary; s.Status != plan.Optimal || s.Moved.Or(1) != 0 || len(s.Steps) > 0 {
			t.Fatalf("seed %d: %s, with %v moves and the steps %v", seed, s.Status, s.Moved, s.Steps)
		}
		for i, r := range p.Results {
			if !reflect.DeepEqual(r.Paths, served[i].Paths) {
				t.Fatalf("seed %d: %s had the paths %v, and has %v", seed, r.ID, served[i].Paths, r.Paths)
			}
		}
	}
}

// Each field that binds a route is either honoured, and so tried against brute force, or named as the reason why its order is invalid.
func TestReplanNamesTheFieldsThatItRefuses(t *testing.T) {
	values := map[string]string{
		"from_any": "s", "to_any": "t", "any_tags": "lit", "max_sums": "cost=9", "min_delay": "1", "shortest_first": "true", "fallback": "true", "group": "g",
	}
	net := build(t, nil, []network.Link{{From: "s", To: "t", Tags: []string{"lit"}}, {From: "s", To: "t", Tags: []string{"lit"}}})
	for _, field := range network.Fields() {
		if field.Role == network.Advisory || field.Role == network.Session || place.Methods()[0].Honours.Has(field.Name) {
			continue
		}
		d := network.Demand{From: map[bool]string{true: "s"}[field.Name != "from_any"], To: map[bool]string{true: "t"}[field.Name != "to_any"], Paths: 2, Bandwidth: 1}
		if err := field.Set(&d, values[field.Name]); err != nil || !field.IsSet(&d) {
			t.Fatalf("%s needs a value here: %v", field.Name, err)
		}
		if field.Name == "group" {
			d.Paths = 1
		}
		r := replan(t, net, nil, []network.Demand{d, d}, place.ReplanOptions{}).Results[0]
		if r.Status != plan.Invalid || !strings.Contains(r.Reason.Message, field.Name) {
			t.Errorf("%s: the order is %s, with the reason %+v", field.Name, r.Status, r.Reason)
		}
	}
}

// squeezedRing returns services that were placed on a ring, and the ring with less capacity.
func squeezedRing(t *testing.T) (*network.Network, []plan.Result, []network.Demand) {
	net, orders := crowdedRing(t, 24, 1000)
	return withCapacities(t, net, func() network.Optional[float64] { return network.Some(75.0) }), solve(t, net, orders, place.Options{}).Results, orders
}

func TestThreadsDoNotChangeTheReplan(t *testing.T) {
	net, deployed, orders := squeezedRing(t)
	one, two := replan(t, net, deployed, orders, place.ReplanOptions{Threads: 1}), replan(t, net, deployed, orders, place.ReplanOptions{Threads: 2})
	if one.Summary.Moved.Or(0) == 0 || !reflect.DeepEqual(one.Results, two.Results) || !reflect.DeepEqual(one.Summary.Steps, two.Summary.Steps) {
		t.Errorf("the levels are %v and %v", levelsOf(one), levelsOf(two))
	}
}

func TestCancellingAReplanLeavesAValidPlan(t *testing.T) {
	net, deployed, orders := squeezedRing(t)
	for steps := range 5 {
		ctx, cancel := context.WithCancel(t.Context())
		step := func(place.ReplanProgress) {
			if steps--; steps < 0 {
				cancel()
			}
		}
		step(place.ReplanProgress{})
		p, err := place.Replan(ctx, net, deployed, orders, place.ReplanOptions{TimeLimit: time.Minute, Progress: step})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Fatalf("the error is %v", err)
		}
		if err := verify.Plan(p).Err(); err != nil {
			t.Error(err)
		}
	}
}
