package video

import (
	"context"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Compare routes the sessions by every method, whatever options.Method is, each
// with the whole time limit. It returns the plan of auto, with a row for each
// method in Summary.Comparison. If ctx ends, the plan holds the rows that are
// complete, and comes with ctx.Err().
func Compare(ctx context.Context, net *network.Network, demands []network.Demand, options Options) (*plan.Plan, error) {
	return answer.Compare(Methods(), demands, options.Timings, func(method string, demands []network.Demand) (*plan.Plan, error) {
		o := options
		o.Method, o.Timings = method, true
		return Solve(ctx, net, demands, o)
	})
}
