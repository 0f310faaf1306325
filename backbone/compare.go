package backbone

import (
	"context"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Compare runs every method that fits, each with the whole time limit. It returns
// the plan of "auto" with a row for each method in Summary.Comparison, and
// ignores Options.Method.
func Compare(ctx context.Context, net *network.Network, options Options) (*plan.Plan, error) {
	options.Method = ""
	_, options, err := options.resolve()
	if err != nil {
		return nil, err
	}
	p, err := newProblem(net, options)
	if err != nil {
		return nil, err
	}
	var best *plan.Plan
	rows, _ := answer.Tabulate(Methods(), func(i int, row *plan.Comparison) error {
		m, start := &methods()[i], time.Now()
		if !m.builds(options.Shape) {
			row.Skipped = "builds the shape " + m.shape
			return nil
		}
		result, err := p.run(ctx, m, false)
		if err != nil {
			row.Skipped = err.Error()
			return nil
		}
		if best == nil {
			best = p.plan(result, time.Since(start))
		}
		score(row, &result, &best.Results[0], options.MaxTotalDelay)
		return nil
	})
	best.Summary.Comparison = rows
	return best, ctx.Err()
}

// score fills in how a method's result compares with that of auto.
func score(row *plan.Comparison, r, auto *plan.Result, budget network.Optional[time.Duration]) {
	if r.Status.Met() && auto.Status.Met() && r.Cost == auto.LowerBound {
		r.Status = plan.Optimal
	}
	row.Status = r.Status
	switch {
	case r.Status.Met():
		row.Met = 1
	case r.Status == plan.Relaxed:
		row.Relaxed = 1
	case auto.Status.Met():
		row.Missed = 1
	}
	if !r.Status.Answered() {
		return
	}
	row.Value = network.Some(r.Cost)
	if auto.LowerBound > 0 {
		row.Gap = network.Some((r.Cost - auto.LowerBound) / auto.LowerBound)
	} else if r.Cost == 0 {
		row.Gap = network.Some(0.0)
	}
	if bound := budget.Or(0); bound > 0 {
		row.WorstDelayRatio = network.Some(float64(r.TotalDelay.Or(0)) / float64(bound))
	}
}
