package broadcast

import (
	"context"
	"time"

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
	rows := make([]plan.Comparison, len(methods))
	half, stop := j.until(ctx, 0.5)
	defer stop()
	for i, m := range named() {
		rows[i+1] = j.compare(half, &m)
	}
	start := time.Now()
	best, err := j.answer(ctx, &methods[0])
	if err != nil {
		return nil, err
	}
	rows[0] = plan.Comparison{Method: methods[0].Name, Guarantee: methods[0].Guarantee, Status: best.Status, Value: best.Energy}
	rows[0].Seconds = time.Since(start).Seconds()
	for i := range rows {
		judge(&rows[i], &best)
	}
	options = j.Options
	options.Method = "all"
	p := plan.New(plan.KindBroadcast, net, options.record(), []plan.Result{best})
	p.Summary.Comparison = rows
	return p, ctx.Err()
}

// compare times a named method.
func (j *job) compare(ctx context.Context, m *method) plan.Comparison {
	row := plan.Comparison{Method: m.Name, Guarantee: m.Guarantee, Status: plan.Unknown}
	if j.field != nil && j.field.multicast { // The guarantees compare with the best way to reach all.
		row.Guarantee = "none"
	}
	if j.Objective == plan.ObjectiveLifetime {
		row.Status, row.Skipped = "", "It ignores batteries."
	} else if start := time.Now(); j.field != nil {
		if p, _, err := m.solve(ctx, j.field, lossyLink{}); err == nil {
			row.Value = network.Some(j.field.energy(p))
		}
		row.Seconds = time.Since(start).Seconds()
	}
	return row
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
		if row.Status = plan.Feasible; best.LowerBound > 0 {
			row.Gap = network.Some(value/best.LowerBound - 1)
		}
	}
}
