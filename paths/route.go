package paths

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// route answers one demand. With an error, the result is invalid.
func (w worker) route(ctx context.Context, given *network.Demand, result *plan.Result) error {
	d, err := w.resolve(given)
	switch {
	case err != nil:
		*result = answer.Invalid(&d, err)
	case w.method.solve != nil:
		*result, err = w.routeByMethod(ctx, d)
	default:
		*result = answer.For(&d)
		w.routeExactly(ctx, result)
	}
	return err
}

func (r *Router) resolve(given *network.Demand) (network.Demand, error) {
	if r.err != nil {
		return *given, r.err
	}
	return r.g.Net.Resolve(*given)
}

func (w worker) routeByMethod(ctx context.Context, d network.Demand) (plan.Result, error) {
	limited, cancel := context.WithTimeout(ctx, w.filled.TimeLimit)
	defer cancel()
	start := time.Now()
	result, err := w.method.solve(limited, w.g, &d, &w.filled)
	if err != nil {
		if d.Origin != (network.Origin{}) {
			err = fmt.Errorf("%s: %w", d.Origin, err)
		}
		return answer.Invalid(&d, err), err
	}
	if w.options.Timings {
		result.SolveSeconds = network.Some(time.Since(start).Seconds())
	}
	if result.Status == plan.Infeasible {
		result.Reason = w.reason(ctx, []network.Demand{result.Demand}, &exact.Answer{Status: plan.Infeasible}, nil)
	}
	return result, nil
}

func fillPaths(d *network.Demand) {
	if d.Paths = cmp.Or(d.Paths, defaultPaths); d.Group != "" {
		d.Paths = 1
	}
}

// routeExactly answers the resolved demand of a result with the exact engine.
func (w worker) routeExactly(ctx context.Context, result *plan.Result) {
	d := &result.Demand
	fillPaths(d)
	start := time.Now()
	q := exact.NewQuery(w.g, d)
	a := w.solver.Solve(ctx, &q, exact.Limit{Deadline: start.Add(w.filled.TimeLimit)})
	if w.options.Timings {
		result.SolveSeconds = network.Some(time.Since(start).Seconds())
	}
	w.fill(result, &q, &a)
	if !a.Status.Met() {
		result.Reason = w.reason(ctx, []network.Demand{*d}, &a, result.Shared)
	}
	if w.options.Explain && len(d.Keep) > 0 {
		w.priceMove(ctx, result)
	}
}

// fill copies the solver's last answer into the result of one demand.
func (w worker) fill(result *plan.Result, q *exact.Query, a *exact.Answer) {
	d := &result.Demand
	result.Status, result.LowerBound = a.Status, answer.Measure(w.g, d.Minimize, a.Lower)
	if !a.Status.Answered() {
		return
	}
	if a.Status == plan.Relaxed {
		shared := w.solver.Shared()
		result.Shared = &shared
	}
	result.Cost, result.Paths = answer.Measure(w.g, d.Minimize, a.Value), answer.Paths(w.g, w.g.Node(d.From), a.Paths...)
	slices.SortStableFunc(result.Paths[len(result.Paths)-q.Interchangeable():], func(p, q plan.Path) int {
		return cmp.Or(cmp.Compare(p.Delay, q.Delay), cmp.Compare(p.Cost, q.Cost))
	})
}

// routeGroup answers the rows of one group. A bad row is invalid, and the others are solved without it.
func (w worker) routeGroup(ctx context.Context, given []network.Demand) []plan.Result {
	results := make([]plan.Result, len(given))
	var rows []network.Demand
	var good []*plan.Result
	for i := range given {
		d, err := w.resolve(&given[i])
		if err != nil || w.method.solve != nil {
			_ = w.route(ctx, &given[i], &results[i]) // the result holds the error
			continue
		}
		fillPaths(&d)
		results[i], rows, good = answer.For(&d), append(rows, d), append(good, &results[i])
	}
	if err := checkGroup(rows); err != nil {
		for i, result := range good {
			*result = answer.Invalid(&rows[i], err)
		}
	} else if len(rows) > 0 {
		w.solveGroup(ctx, rows, good)
	}
	return results
}

func checkGroup(rows []network.Demand) error {
	for i := range rows {
		var err error
		first, measure := cmp.Or(rows[0].Minimize, network.MinCost), cmp.Or(rows[i].Minimize, network.MinCost)
		switch {
		case i == network.MaxPaths:
			err = fmt.Errorf("group %q has more than %d rows; split it", rows[i].Group, network.MaxPaths)
		case measure != first:
			err = fmt.Errorf("the rows of group %q minimize both %s and %s; give them one measure", rows[i].Group, first, measure)
		default:
			continue
		}
		if origin := rows[i].Origin; origin != (network.Origin{}) {
			err = fmt.Errorf("%s: %w", origin, err)
		}
		return err
	}
	return nil
}

func (w worker) solveGroup(ctx context.Context, rows []network.Demand, results []*plan.Result) {
	start := time.Now()
	q := w.query(rows)
	a := w.solver.Solve(ctx, &q, exact.Limit{Deadline: start.Add(w.filled.TimeLimit)})
	seconds := time.Since(start).Seconds() / float64(len(rows))
	var shared *plan.Elements
	if a.Status == plan.Relaxed {
		all := w.solver.Shared()
		shared = &all
	}
	for i, result := range results {
		if result.Status, result.Shared = a.Status, shared; w.options.Timings {
			result.SolveSeconds = network.Some(seconds)
		}
		if a.Status.Answered() {
			// The bound is on the sum, so a row's own is what the whole gap leaves of its cost.
			own := graph.Sum(q.Weight, a.Paths[i])
			result.Cost = answer.Measure(w.g, rows[i].Minimize, own)
			result.LowerBound = answer.Measure(w.g, rows[i].Minimize, max(0, own-(a.Value-a.Lower)))
			result.Paths = answer.Paths(w.g, w.g.Node(rows[i].From), a.Paths[i])
		}
	}
	if !a.Status.Met() {
		reason := w.reason(ctx, rows, &a, shared)
		for _, result := range results {
			result.Reason = reason
		}
	}
}

func (r *Router) query(rows []network.Demand) exact.Query {
	pointers := make([]*network.Demand, len(rows))
	for i := range rows {
		pointers[i] = &rows[i]
	}
	return exact.NewQuery(r.g, pointers...)
}
