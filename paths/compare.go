package paths

import (
	"context"

	"github.com/routeproof/routeproof/internal/answer"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Compare answers the demands by every method, whatever options.Method is. It
// returns the plan of auto, with a row for each method in Summary.Comparison.
// If ctx ends, the plan holds the rows that are complete, and comes with ctx.Err().
func Compare(ctx context.Context, net *network.Network, demands []network.Demand, options Options) (*plan.Plan, error) {
	timings := options.Timings
	options.Method, options.Timings = "", true
	router := NewRouter(net, options)
	p, err := router.Solve(ctx, demands)
	if p == nil {
		return nil, err
	}
	if err == nil {
		options.Shard, options.Explain = plan.Shard{}, false
		p.Summary.Comparison, err = compareAll(ctx, router, options, p.Results)
	}
	if !timings {
		for i := range p.Results {
			p.Results[i].SolveSeconds = network.Optional[float64]{}
		}
	}
	return p, err
}

// compareAll puts to each method the demands as auto understood them, so that all are asked for as many paths.
func compareAll(ctx context.Context, router *Router, options Options, all []plan.Result) (rows []plan.Comparison, err error) {
	var best []plan.Result
	var demands []network.Demand
	for i := range all {
		if r := &all[i]; r.Status != plan.Invalid {
			best, demands = append(best, *r), append(demands, r.Demand)
		}
	}
	for i := range methods {
		results := best
		if options.Method = methods[i].Name; methods[i].solve != nil {
			p, err := router.With(options).Solve(ctx, demands)
			if err != nil {
				return rows, err
			}
			results = p.Results
		}
		rows = append(rows, answer.Compare(methods[i].Method, results, best))
	}
	return rows, nil
}
