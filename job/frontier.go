package job

import (
	"context"
	"fmt"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

func frontierSpec() *Spec {
	return &Spec{
		Kind:    Frontier,
		Summary: "Show what each millisecond costs a protected pair",
		Help: `List each bound on delay at which the least cost of a protected pair falls,
from the tightest bound that works to the cheapest paths there are. With
--max-delay, the list ends at that bound.`,
		Examples: `  routeproof frontier europe Paris Warsaw --disjoint node,srlg
  routeproof frontier europe Paris Warsaw -o frontier.html`,
		Synonyms: []string{"tradeoff"},
		Takes:    TakesNetwork | TakesPair,
		Options:  solverOptions(paths.Methods(), "method tradeoff epsilon threads seed", proveOption(), roundTripOption()),
		Honours:  paths.Methods()[0].Honours.Without(network.FieldsNamed("group")),
		step:     "Tracing the frontier", check: checkFrontier, solve: solveFrontier,
	}
}

func checkFrontier(r *Request) error {
	if method := r.Options.Method; method != "" && method != "auto" {
		return fmt.Errorf("a frontier is exact, so its only method is auto, not %s", method)
	}
	return r.Options.forPaths().Check()
}

func solveFrontier(ctx context.Context, t *task) (*plan.Plan, error) {
	demands, options := t.allDemands(), t.Options.forPaths()
	if len(demands) != 1 {
		return nil, fmt.Errorf("a frontier is of one demand, and the request has %d", len(demands))
	}
	results, err := t.Compiled.router().With(options).Frontier(ctx, demands[0])
	p := plan.New(plan.KindFrontier, t.Network, options.Record(), results)
	if options.Prove {
		siftProofs(p)
	}
	return p, err
}
