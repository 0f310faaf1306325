package paths

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strconv"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/algo/numbering"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// gridOf returns a square grid in which cheap links are slow. Its nodes are numbered row by row.
func gridOf(t *testing.T, side int) *network.Network {
	t.Helper()
	rng := rand.New(rand.NewPCG(7, 7))
	var links []network.Link
	join := func(a, b int) {
		cost := 1 + rng.IntN(100)
		delay := time.Duration(10*(110-cost)+rng.IntN(100)) * time.Microsecond
		links = append(links, network.Link{From: strconv.Itoa(a), To: strconv.Itoa(b), Cost: float64(cost), Delay: delay})
	}
	for v := range side * side {
		if v%side > 0 {
			join(v-1, v)
		}
		if v >= side {
			join(v-side, v)
		}
	}
	net, err := network.New(nil, links)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func allPairs(t *testing.T, r *Router) (results []plan.Result) {
	t.Helper()
	err := r.AllPairs(t.Context(), network.Demand{MaxDelay: network.AtMost(5 * time.Millisecond)}, func(result *plan.Result) error {
		results = append(results, *result)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func TestResultsDoNotDependOnThreadsOrShards(t *testing.T) {
	r := NewRouter(gridOf(t, 7), Options{Threads: 1})
	want := allPairs(t, r)
	if pairs := 49 * 48 / 2; len(want) != pairs {
		t.Fatalf("%d results for %d pairs", len(want), pairs)
	}
	if got := allPairs(t, r.With(Options{Threads: 5})); !reflect.DeepEqual(got, want) {
		t.Error("five threads give other results than one")
	}
	var joined []plan.Result
	for i := range 3 {
		joined = append(joined, allPairs(t, r.With(Options{Shard: plan.Shard{Index: i, Count: 3}}))...)
	}
	if !reflect.DeepEqual(joined, want) {
		t.Error("three shards give other results than one run")
	}
}

func TestARunStopsWhenAsked(t *testing.T) {
	net, refused := gridOf(t, 12), errors.New("the disk is full")
	for _, threads := range []int{1, 2} {
		t.Run(fmt.Sprint(threads, " threads"), func(t *testing.T) {
			r, seen := NewRouter(net, Options{Threads: threads}), 0
			err := r.AllPairs(t.Context(), network.Demand{}, func(*plan.Result) error {
				seen++
				return refused
			})
			if !errors.Is(err, refused) || seen != 1 {
				t.Errorf("after %d results, an error from emit gives %v", seen, err)
			}
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			seen = 0
			err = r.AllPairs(ctx, network.Demand{}, func(*plan.Result) error {
				seen++
				cancel()
				return nil
			})
			if !errors.Is(err, context.Canceled) || seen == numbering.NumPairs(net) {
				t.Errorf("after %d of %d results, cancelling gives %v", seen, numbering.NumPairs(net), err)
			}
		})
	}
}

func TestAStoppedDemandKeepsAValidBound(t *testing.T) {
	net := gridOf(t, 24)
	d := network.Demand{From: "25", To: "550", Paths: 3, MaxDelay: network.AtMost(22 * time.Millisecond)}
	r := NewRouter(net, Options{})
	best, err := r.Route(t.Context(), d)
	if err != nil || best.Status != plan.Optimal {
		t.Fatalf("got %s, %v", best.Status, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	cancelled, err := r.Route(ctx, d)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gives the error %v", err)
	}
	late, err := r.With(Options{TimeLimit: time.Nanosecond}).Route(t.Context(), d)
	if err != nil {
		t.Errorf("the time limit gives the error %v", err)
	}
	for _, got := range []plan.Result{cancelled, late} {
		if got.Status != plan.Feasible && got.Status != plan.Unknown || got.LowerBound <= 0 || got.LowerBound > best.Cost {
			t.Errorf("got %s with the bound %v, where the optimum is %v", got.Status, got.LowerBound, best.Cost)
		}
		if err := verify.Plan(plan.New(plan.KindPaths, net, plan.Options{}, []plan.Result{got})).Err(); err != nil {
			t.Error(err)
		}
	}
}

func TestAFirstFlowAllocatesOnlyItsAnswer(t *testing.T) {
	r := NewRouter(gridOf(t, 12), Options{})
	for _, bound := range []network.Optional[time.Duration]{{}, network.AtMost(time.Second)} {
		d := network.Demand{From: "13", To: "130", MaxDelay: bound}
		allocations := testing.AllocsPerRun(20, func() {
			if result, err := r.Route(t.Context(), d); err != nil || result.Status != plan.Optimal {
				t.Fatalf("got %s, %v", result.Status, err)
			}
		})
		if allocations > 2 { // the list of paths, and the names in them
			t.Errorf("max_delay %v: %v allocations", bound.Or(0), allocations)
		}
	}
}
