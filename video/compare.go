package video

import (
	"context"

	"github.com/routeproof/routeproof/internal/answer"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Compare routes the sessions by every method, whatever options.Method is, each
// with the whole time limit. It returns the plan of auto, with a row for each
// method in Summary.Comparison. If ctx ends, the plan holds the rows that are
// complete, and comes with ctx.Err().
func Compare(ctx context.Context, net *network.Network, demands []network.Demand, options Options) (*plan.Plan, error) {
	timings := options.Timings
	options.Method, options.Timings = "", true
	p, err := Solve(ctx, net, demands, options)
	if p == nil {
		return nil, err
	}
	var best []plan.Result
	var valid []network.Demand
	for i := range p.Results {
		r := &p.Results[i]
		if r.Status != plan.Invalid {
			best, valid = append(best, *r), append(valid, r.Demand)
		}
		if !timings {
			r.SolveSeconds = network.Optional[float64]{}
		}
	}
	for i := 0; i < len(methods) && err == nil; i++ {
		other := &plan.Plan{Results: best}
		if options.Method = methods[i].Name; i > 0 {
			other, err = Solve(ctx, net, valid, options)
		}
		if err == nil {
			p.Summary.Comparison = append(p.Summary.Comparison, answer.Compare(methods[i].Method, other.Results, best))
		}
	}
	return p, err
}
