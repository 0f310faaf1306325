package paths_test

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

func TestCompare(t *testing.T) {
	net := readCase(t, "testdata", "thesis", "example-3.6")
	loose := network.Demand{From: "s", To: "t", MaxDelay: network.AtMost(26 * time.Millisecond)}
	demands := append(net.Demands(), loose, network.Demand{From: "t", To: "s"}, network.Demand{From: "s", To: "nowhere"})
	p, err := paths.Compare(t.Context(), net, demands, paths.Options{Method: "all", Tradeoff: 7})
	if err != nil {
		t.Fatal(err)
	}
	if r := p.Results[0]; r.Cost != 101 || r.SolveSeconds.IsSet() || len(p.Results) != len(demands) || len(p.Summary.Comparison) != len(paths.Methods()) {
		t.Errorf("the plan is not auto's with a row for each method: %+v", p)
	}
	want := map[string]string{ // met, relaxed, missed; total cost; mean and worst cost ratio; worst delay ratio
		"auto":     "2 0 0; 168; 1.000 1.000; 1.000",
		"2qosdp":   "2 0 0; 168; 1.000 1.000; 1.000",
		"2dp-1":    "1 1 0; 134; 0.832 1.000; 1.300",
		"two-step": "0 0 2; 0; 0.000 0.000; 0.000",
	}
	for _, row := range p.Summary.Comparison {
		got := fmt.Sprintf("%d %d %d; %v; %.3f %.3f; %.3f", row.Met, row.Relaxed, row.Missed, row.Value.Or(0),
			row.MeanCostRatio.Or(0), row.WorstCostRatio.Or(0), row.WorstDelayRatio.Or(0))
		if expected, ok := want[row.Method]; ok && got != expected {
			t.Errorf("%s: %s, want %s", row.Method, got, expected)
		}
		if (row.Skipped != "") != (row.Method == "rsp") {
			t.Errorf("%s: skipped is %q", row.Method, row.Skipped)
		}
	}
}

func TestCompareTellsRefusedFromMissed(t *testing.T) {
	net := readCase(t, "testdata", "thesis", "example-3.6")
	plain := net.Demands()[0]
	limited := plain
	limited.MaxHops = network.AtMost(99)
	p, err := paths.Compare(t.Context(), net, []network.Demand{plain, limited}, paths.Options{Tradeoff: 7})
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]string{ // met, missed, refused, and whether there is a total
		"auto": "2 0 0 true", "2qosdp": "1 0 1 false", "two-step": "0 1 1 false",
	}
	for _, row := range p.Summary.Comparison {
		if got := fmt.Sprint(row.Met, row.Missed, row.Refused, row.Value.IsSet()); want[row.Method] != "" && got != want[row.Method] {
			t.Errorf("%s: %s, want %s", row.Method, got, want[row.Method])
		}
	}
}

func TestCompareOfOneShard(t *testing.T) {
	net := readCase(t, "testdata", "thesis", "example-3.6")
	d := net.Demands()[0]
	p, err := paths.Compare(t.Context(), net, []network.Demand{d, d, d, d}, paths.Options{Shard: plan.Shard{Index: 1, Count: 2}})
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range p.Summary.Comparison {
		if counted := row.Met + row.Relaxed + row.Missed; row.Skipped == "" && counted != 2 {
			t.Errorf("%s counts %d demands, want 2", row.Method, counted)
		}
	}
}

func TestCompareStops(t *testing.T) {
	net := readCase(t, "testdata", "thesis", "example-3.6")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if p, err := paths.Compare(ctx, net, net.Demands(), paths.Options{}); p == nil || !errors.Is(err, context.Canceled) {
		t.Errorf("plan %v, error %v", p, err)
	}
}

func BenchmarkPublishedMethods(b *testing.B) {
	net := readCase(b, "..", "examples", "europe")
	d := network.Demand{From: "Paris", To: "Warsaw", MaxDelay: network.AtMost(10 * time.Millisecond)}
	for _, m := range publishedMethods() {
		b.Run(m.Name, func(b *testing.B) {
			router := paths.NewRouter(net, paths.Options{Method: m.Name, Tradeoff: 100})
			for b.Loop() {
				if _, err := router.Route(b.Context(), d); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
