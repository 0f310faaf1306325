package paths

import (
	"context"

	"github.com/routeproof/routeproof/internal/algo/answer"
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
	return answer.Compare(Methods(), demands, timings, func(method string, demands []network.Demand) (*plan.Plan, error) {
		o := options
		o.Method = method
		if method != "" { // It gets only this shard's demands, and its reasons are not shown.
			o.Shard, o.Explain, o.Prove = plan.Shard{}, false, false
		}
		return router.With(o).Solve(ctx, demands)
	})
}
