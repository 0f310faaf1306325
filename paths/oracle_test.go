package paths

import (
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

var seeds = flag.Uint64("seeds", 600, "random networks for each comparison with brute force")

// eachCase calls check with a few random requests on each of many random networks.
func eachCase(t *testing.T, options Options, draw func(*oracle.Generator, *network.Network) []network.Demand, check func(*Router, *network.Network, []network.Demand) error) {
	t.Helper()
	for seed := range *seeds {
		g := oracle.NewGenerator(seed)
		g.Sites, g.Segments = seed%2 == 1, seed%3 == 0
		net := g.Network()
		router := NewRouter(net, options)
		for range 4 {
			rows := draw(g, net)
			if err := check(router, net, rows); err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, oracle.Describe(net, rows...))
			}
		}
	}
}

func one(draw func(*oracle.Generator, *network.Network) network.Demand) func(*oracle.Generator, *network.Network) []network.Demand {
	return func(g *oracle.Generator, net *network.Network) []network.Demand {
		return []network.Demand{draw(g, net)}
	}
}

func TestAgreesWithBruteForce(t *testing.T) {
	for name, draw := range map[string]func(*oracle.Generator, *network.Network) []network.Demand{
		"plain": one((*oracle.Generator).Plain), "fields": one((*oracle.Generator).Demand), "groups": (*oracle.Generator).Group,
	} {
		t.Run(name, func(t *testing.T) {
			eachCase(t, Options{Threads: 1}, draw, func(r *Router, net *network.Network, rows []network.Demand) error {
				p, err := r.Solve(t.Context(), rows)
				if err != nil {
					return err
				}
				want := oracle.Solve(net, rows...)
				if err := want.Compare(net, p.Results...); err != nil {
					return err
				}
				return verify.Plan(p).Err()
			})
		})
	}
}

func TestLeastMaxDelayAgreesWithBruteForce(t *testing.T) {
	explained := 0
	eachCase(t, Options{Threads: 1, Explain: true}, (*oracle.Generator).Rows, func(r *Router, net *network.Network, rows []network.Demand) error {
		p, err := r.Solve(t.Context(), rows)
		if err != nil || p.Results[0].Status != plan.Infeasible {
			return err
		}
		reason := p.Results[0].Reason
		want, exists := oracle.LeastMaxDelay(net, rows...)
		if got, ok := reason.LeastMaxDelay.Get(); ok != exists || got != want {
			return mismatch("least max_delay", reason, want)
		}
		if exists {
			explained++
		} else if reason.Code == plan.ReasonDelay || reason.Code == plan.ReasonLimits {
			if err := checkDrops(net, rows, reason); err != nil {
				return err
			}
		}
		return verify.Plan(p).Err()
	})
	if explained == 0 {
		t.Error("no case had a least max_delay")
	}
}

func checkDrops(net *network.Network, rows []network.Demand, reason *plan.Reason) error {
	for _, field := range network.Fields() {
		if !limitFields.Has(field.Name) && field.Name != "disjoint" {
			continue
		}
		loose := slices.Clone(rows)
		for i := range loose {
			field.Clear(&loose[i])
		}
		if works := oracle.Solve(net, loose...).Status.Answered(); works != slices.Contains(reason.Drop, field.Name) {
			return mismatch("dropping "+field.Name, reason, works)
		}
	}
	return nil
}

func TestFrontierAgreesWithBruteForce(t *testing.T) {
	eachCase(t, Options{}, one((*oracle.Generator).Demand), func(r *Router, net *network.Network, rows []network.Demand) error {
		got, err := r.Frontier(t.Context(), rows[0])
		if err != nil {
			return err
		}
		want := oracle.Frontier(net, rows[0])
		if len(want) == 0 && len(got) == 1 && got[0].Status == plan.Infeasible {
			return nil
		}
		if len(got) != len(want) {
			return mismatch("steps", len(got), len(want))
		}
		for i := range want {
			if bound := got[i].MaxDelay.Or(-1); bound != want[i].MaxDelay {
				return mismatch("max_delay", bound, want[i].MaxDelay)
			}
			if err := want[i].Compare(net, got[i]); err != nil {
				return err
			}
		}
		return verify.Plan(plan.New(plan.KindFrontier, net, plan.Options{}, got)).Err()
	})
}

func mismatch(what string, got, want any) error {
	return fmt.Errorf("%s: got %+v, want %+v", what, got, want)
}
