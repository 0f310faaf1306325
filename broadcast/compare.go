package broadcast

import (
	"context"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Compare runs every method. It returns the plan of auto, whose summary has a row
// for each. It ignores Options.Method.
func Compare(ctx context.Context, net *network.Network, options Options) (*plan.Plan, error) {
	options.Method = ""
	j, err := newJob(ctx, net, options)
	if err != nil {
		return nil, err
	}
	half, stop := j.until(ctx, 0.5)
	defer stop()
	// Auto comes last, and has the time that the others leave.
	others, _ := answer.Tabulate(Methods()[1:], func(i int, row *plan.Comparison) error {
		j.compare(half, &methods[i+1], row)
		return nil
	})
	var best plan.Result
	rows, err := answer.Tabulate(Methods()[:1], func(_ int, row *plan.Comparison) (err error) {
		best, err = j.answer(ctx, &methods[0])
		row.Status, row.Value = best.Status, best.Energy
		return err
	})
	if err != nil {
		return nil, err
	}
	rows = append(rows, others...)
	for i := range rows {
		judge(&rows[i], &best)
	}
	options = j.Options
	options.Method = "all"
	p := plan.New(plan.KindBroadcast, net, options.record(), []plan.Result{best})
	p.Summary.Comparison = rows
	return p, ctx.Err()
}

// compare runs a named method.
func (j *job) compare(ctx context.Context, m *method, row *plan.Comparison) {
	if j.field != nil && j.field.multicast { // The guarantees compare with the best way to reach all.
		row.Guarantee = "none"
	}
	if j.Objective == plan.ObjectiveLifetime {
		row.Skipped = "It ignores batteries."
		return
	}
	row.Status = plan.Unknown
	if j.field == nil {
		return
	}
	if p, _, err := m.solve(ctx, j.field, lossyLink{}); err == nil {
		row.Value = network.Some(j.field.energy(p))
	}
}

// judge gives a row its status and gap, in the light of auto's bound.
func judge(row *plan.Comparison, best *plan.Result) {
	value, answered := row.Value.Get()
	switch {
	case !answered:
	case best.Status == plan.Infeasible:
		row.Status = plan.Infeasible
	case value <= best.LowerBound:
		row.Status, row.Gap = plan.Optimal, network.Some(0.0)
	default:
		row.Status = plan.Feasible
		if best.LowerBound > 0 {
			row.Gap = network.Some(value/best.LowerBound - 1)
		}
	}
}
