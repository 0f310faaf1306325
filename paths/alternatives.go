package paths

import (
	"context"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// maxAlternatives is the most that one demand may ask for.
const maxAlternatives = 1000

// addAlternatives gives the next best answers to a result, or to the rows of a group, if they are
// wanted. The search has a time limit of its own. a is the solver's last answer, and does not outlast it.
func (w worker) addAlternatives(ctx context.Context, q *exact.Query, a *exact.Answer, results ...*plan.Result) {
	if w.options.Alternatives == 0 || !a.Status.Answered() {
		return
	}
	var next []exact.Alternative
	start, cut := time.Now(), a.Cut
	if !cut {
		next, cut = w.solver.Alternatives(ctx, q, a, w.options.Alternatives, exact.Limit{Deadline: start.Add(w.filled.TimeLimit)})
	}
	seconds := time.Since(start).Seconds() / float64(len(results))
	for _, result := range results {
		result.Alternatives, result.AlternativesCut = make([]plan.Alternative, len(next)), cut
		if w.options.Timings {
			result.SolveSeconds = network.Some(result.SolveSeconds.Or(0) + seconds)
		}
	}
	others := make([]*plan.Result, len(results))
	for i := range next {
		for row, result := range results {
			other := answer.For(&result.Demand)
			other.Status, others[row] = plan.Feasible, &other
			if a.Status == plan.Relaxed {
				other.Status, other.Shared = plan.Relaxed, &next[i].Shared
			}
			if len(results) == 1 {
				w.setPaths(&other, q, next[i].Value, next[i].Paths)
			} else {
				w.setRowPath(&other, q, next[i].Paths[row])
			}
		}
		w.measure(others...)
		for row, result := range results {
			result.Alternatives[i] = alternativeOf(others[row])
		}
	}
}

func alternativeOf(r *plan.Result) plan.Alternative {
	return plan.Alternative{
		Status: r.Status, Cost: r.Cost, Paths: r.Paths,
		Availability: r.Availability, DowntimeMinutes: r.DowntimeMinutes, Shared: r.Shared, Separation: r.Separation,
	}
}
