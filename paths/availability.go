package paths

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func needsAvailability(d *network.Demand) bool { return d.MinAvailability.IsSet() }

// explainAvailability adds to a reason the highest min_availability that works, if any does.
// In a group, that is for all the rows that have one at once.
func (q *inquiry) explainAvailability(ctx context.Context, reason *plan.Reason) {
	if !q.any(needsAvailability) || q.g.Uptime == nil {
		return
	}
	works, status := q.bestAvailability(ctx)
	switch status {
	case plan.Optimal:
		reason.BestAvailability = network.Some(works)
		reason.Message += fmt.Sprintf(" The best availability that can be had is %s.", words.Availability(works))
	case plan.Feasible:
		reason.Message += fmt.Sprintf(" An availability of %s can be had; time ran out before it was proven the best.", words.Availability(works))
	default:
	}
}

// bestAvailability asks for more than each answer has, until there is none.
// The status is Optimal, Infeasible if the rows have no answer at any, or after the time limit Feasible or Unknown.
func (q *inquiry) bestAvailability(ctx context.Context) (works float64, status plan.Status) {
	risks := q.risks()
	status = plan.Infeasible
	for least := 0.0; ; least = math.Nextafter(works, 100) {
		rows := q.changed(func(d *network.Demand) {
			if needsAvailability(d) {
				d.MinAvailability = network.Some(least)
			}
		})
		query := q.query(rows)
		// The answer of least risk is seldom far from the best, and a search for it is easy.
		if query.Any = query.Fallback || q.any(mustBeBest); !q.any(mustBeBest) {
			query.Weight = risks
		}
		a := q.solver.Solve(ctx, &query, q.limit)
		switch {
		case a.Status.Answered():
			works, status = q.availabilityOf(&a), plan.Optimal
		case a.Cut && status == plan.Optimal:
			return works, plan.Feasible
		case a.Cut:
			return 0, plan.Unknown
		}
		if !a.Status.Answered() || works == 100 {
			return works, status
		}
	}
}

// risks returns weights that rise with the risk of each arc and its head.
func (q *inquiry) risks() []int64 {
	g, risks := q.g, make([]float64, q.g.Arcs())
	for a := range risks {
		risks[a] = g.Uptime.Spread(g.Uptime.OfLink(g.Link[a])) + g.Uptime.Spread(g.Uptime.OfNode(g.Head[a]))
	}
	const steps = 1 << 16
	weights, most := make([]int64, len(risks)), slices.Max(append(risks, math.SmallestNonzeroFloat64))
	for a, risk := range risks {
		weights[a] = 1 + int64(risk/most*steps)
	}
	return weights
}

// availabilityOf returns the highest min_availability that an answer meets.
func (q *inquiry) availabilityOf(a *exact.Answer) float64 {
	meter, least := q.g.Uptime.Meter(), 100.0
	defer meter.Release()
	for i := range q.rows {
		paths := a.Paths
		if len(q.rows) > 1 {
			paths = paths[i : i+1]
		}
		if needsAvailability(&q.rows[i]) {
			q.g.Meter(meter, paths...)
			figure, _ := meter.Figure()
			least = min(least, figure.Percent)
		}
	}
	return least
}
