package paths

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// explain adds the nearest request that succeeds to a reason.
func (q *inquiry) explain(ctx context.Context, reason *plan.Reason) {
	defer q.explainAvailability(ctx, reason) // It may take all the time that is left.
	switch least, status := q.leastDelay(ctx); status {
	case plan.Optimal:
		reason.LeastMaxDelay = network.Some(least)
		reason.Message += fmt.Sprintf(" The least max_delay that works is %s.", millis(least))
		return
	case plan.Feasible:
		reason.Message += fmt.Sprintf(" A max_delay of %s works; time ran out before it was proven the least.", millis(least))
		return
	default:
	}
	set, sure := setFields(q.rows, limitFields), true
	if q.disjointness() > network.LinkDisjoint {
		set = append(set, "disjoint")
	}
	for _, field := range network.Fields() {
		if !slices.Contains(set, field.Name) {
			continue
		}
		status := q.try(ctx, field.Clear).Status
		sure = sure && status != plan.Unknown
		if status.Answered() {
			reason.Drop = append(reason.Drop, field.Name)
		}
	}
	switch {
	case len(reason.Drop) > 0:
		reason.Message += " It works without " + words.List(reason.Drop, "or") + "."
	case sure && len(set) > 1:
		reason.Message += " Dropping just one constraint is not enough."
	}
}

// within returns the change that sets max_delay to so many microseconds, or to none for graph.Inf.
func within(bound int64) func(*network.Demand) {
	return func(d *network.Demand) {
		d.MaxDelay = (network.Optional[time.Duration]{})
		if bound < graph.Inf {
			d.MaxDelay = network.AtMost(graph.Duration(bound))
		}
	}
}

// needs returns the least max_delay that admits an answer.
func (q *inquiry) needs(a *exact.Answer) (bound int64) {
	for i, path := range a.Paths {
		if i == 0 || len(q.rows) > 1 || !q.rows[0].MaxBackupDelay.IsSet() {
			bound = max(bound, q.g.BoundedDelay(&q.rows[min(i, len(q.rows)-1)], path))
		}
	}
	return bound
}

// leastDelay returns the least max_delay with which the rows have an answer.
// The status is Optimal, Infeasible if there is none, or after the time limit Feasible or Unknown.
func (q *inquiry) leastDelay(ctx context.Context) (time.Duration, plan.Status) {
	steady := !q.any(mustBeBest) // a looser bound never loses an answer
	if !q.g.Net.HasDelays() || steady && !q.any(func(d *network.Demand) bool { return d.MaxDelay.IsSet() }) {
		return 0, plan.Infeasible
	}
	fails, works := int64(-1), int64(graph.Inf)
	if steady {
		fails = graph.Inf
		for i := range q.rows {
			fails = min(fails, graph.Micros(q.rows[i].MaxDelay))
		}
	}
	cut := false
	for step, bound := 0, int64(graph.Inf); bound > fails && !cut; step++ {
		switch a := q.try(ctx, within(bound)); {
		case a.Status.Answered():
			works = q.needs(&a)
			bound = works - 1
		case a.Status == plan.Unknown:
			cut = true
		case steady:
			fails, bound = bound, works-1
		default:
			bound, cut = q.nextBest(ctx, bound)
		}
		// Going to just under each answer often ends at once, and halving ends it for sure.
		if steady && step%2 == 1 && works < graph.Inf {
			bound = fails + (works-fails)/2
		}
	}
	switch found := works < graph.Inf; {
	case found && !cut:
		return graph.Duration(works), plan.Optimal
	case found:
		return graph.Duration(works), plan.Feasible
	case cut:
		return 0, plan.Unknown
	}
	return 0, plan.Infeasible
}

// nextBest returns the next bound worth trying below one that fails, or -1.
// A tighter bound can only help by ruling out a best path that a row must take.
func (q *inquiry) nextBest(ctx context.Context, bound int64) (next int64, cut bool) {
	next = -1
	for _, d := range q.changed(within(bound)) {
		if !mustBeBest(&d) {
			continue
		}
		if d.Paths > 1 {
			d.Paths, d.MaxTotalDelay, d.MinAvailability = 1, network.Optional[time.Duration]{}, network.Optional[float64]{}
		}
		query := exact.NewQuery(q.g, &d)
		a := q.solver.Solve(ctx, &query, q.limit)
		if a.Status != plan.Optimal {
			return -1, a.Cut
		}
		next = max(next, q.g.BoundedDelay(&d, a.Paths[0])-1)
	}
	return next, false
}

// priceMove adds to the result of a demand with a kept primary what moving it would gain.
func (w worker) priceMove(ctx context.Context, result *plan.Result) {
	free := answer.For(&result.Demand)
	free.Demand.Keep = nil
	q := exact.NewQuery(w.g, &free.Demand)
	a := w.solver.Solve(ctx, &q, exact.Limit{Deadline: time.Now().Add(w.filled.TimeLimit)})
	w.fill(&free, &q, &a)
	if !free.Status.Answered() {
		return
	}
	result.Moved = &plan.Alternative{Status: free.Status, Cost: free.Cost, Paths: free.Paths, Availability: free.Availability, DowntimeMinutes: free.DowntimeMinutes}
	if result.Status.Answered() {
		places := max(decimal.Places(result.Cost), decimal.Places(free.Cost))
		result.Moved.Saving = network.Some(decimal.Value(decimal.Units(result.Cost, places)-decimal.Units(free.Cost, places), places))
	}
}
