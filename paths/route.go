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
	err := w.resolve(given, result)
	switch {
	case err != nil:
		return err
	case w.method.solve != nil:
		*result, err = w.routeByMethod(ctx, result.Demand)
	default:
		w.routeExactly(ctx, result)
	}
	if err == nil {
		err = w.checkSession(result)
	}
	w.prove(ctx, result)
	return err
}

// resolve starts the result of a demand. With an error, the result is invalid.
func (r *Router) resolve(given *network.Demand, result *plan.Result) error {
	if r.err != nil {
		return invalidate(result, given, r.err)
	}
	d, err := r.g.Net.Resolve(*given)
	if err == nil {
		err = answer.At(&d, r.g.CheckSums(&d))
	}
	if err == nil && d.MaxLabels.IsSet() {
		err = answer.CheckMetrics(r.index.Segments(), &d)
	}
	if err != nil {
		return invalidate(result, &d, err)
	}
	*result = answer.For(&d)
	if r.method.solve != nil { // A published method knows better what to advise.
		return nil
	}
	return invalidate(result, &d, r.method.refusal(&result.Demand))
}

// checkSession makes a result invalid if its paths cannot carry the demand's video session.
func (r *Router) checkSession(result *plan.Result) error {
	return invalidate(result, &result.Demand, answer.CheckSession("paths", r.g, result))
}

// invalidate makes the result invalid if there is an error, which it returns.
func invalidate(result *plan.Result, d *network.Demand, err error) error {
	if err != nil {
		*result = answer.Invalid(d, err)
	}
	return err
}

func (w worker) routeByMethod(ctx context.Context, d network.Demand) (plan.Result, error) {
	limited, cancel := context.WithTimeout(ctx, w.filled.TimeLimit)
	defer cancel()
	start := time.Now()
	result, err := w.method.solve(limited, w.g, &d, &w.filled)
	if err != nil {
		err = answer.At(&d, err)
		return answer.Invalid(&d, err), err
	}
	if w.options.Timings {
		result.SolveSeconds = network.Some(time.Since(start).Seconds())
	}
	w.measure(&result)
	answer.AddAvailability(w.g, &result)
	if result.Status == plan.Infeasible {
		result.Reason = w.reason(ctx, []network.Demand{result.Demand}, &exact.Answer{Status: plan.Infeasible}, nil)
	}
	return result, nil
}

func fillPaths(d *network.Demand) {
	d.Paths = cmp.Or(d.Paths, defaultPaths)
	if d.Group != "" {
		d.Paths = 1
	}
}

// routeExactly answers the resolved demand of a result with the exact engine.
func (w worker) routeExactly(ctx context.Context, result *plan.Result) {
	d := &result.Demand
	fillPaths(d)
	start := time.Now()
	q := exact.NewQuery(w.g, d)
	a := w.solver.Race(ctx, &q, exact.Limit{Deadline: start.Add(w.filled.TimeLimit)}, w.spare.lender())
	if w.options.Timings {
		result.SolveSeconds = network.Some(time.Since(start).Seconds())
	}
	w.fill(result, &q, &a)
	w.addAlternatives(ctx, &q, &a, result)
	if !a.Status.Met() || a.Cut {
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
	w.setPaths(result, q, a.Value, a.Paths)
	w.measure(result)
}

// setPaths gives the answered result of one demand its paths and figures.
func (w worker) setPaths(result *plan.Result, q *exact.Query, value int64, paths [][]int32) {
	d := &result.Demand
	result.Cost, result.Paths = answer.Measure(w.g, d.Minimize, value), answer.Paths(w.g, w.g.Node(d.From), paths...)
	w.encode(result, paths...)
	slices.SortStableFunc(result.Paths[len(result.Paths)-q.Interchangeable():], func(p, q plan.Path) int {
		return cmp.Or(cmp.Compare(p.Delay, q.Delay), cmp.Compare(p.Cost, q.Cost))
	})
	answer.AddAvailability(w.g, result)
}

// setRowPath is setPaths for a row of a group. It returns the path's weight.
func (w worker) setRowPath(result *plan.Result, q *exact.Query, path []int32) int64 {
	d, own := &result.Demand, graph.Sum(q.Weight, path)
	if d.Minimize == network.MinDelay {
		own = w.g.PathDelay(path)
	}
	result.Cost, result.Paths = answer.Measure(w.g, d.Minimize, own), answer.Paths(w.g, w.g.Node(d.From), path)
	w.encode(result, path)
	answer.AddAvailability(w.g, result)
	return own
}

// routeGroup answers the rows of one group. A bad row is invalid, and the others are solved without it.
func (w worker) routeGroup(ctx context.Context, given []network.Demand) []plan.Result {
	results := make([]plan.Result, len(given))
	var rows []network.Demand
	var good []*plan.Result
	for i := range given {
		result := &results[i]
		err := w.resolve(&given[i], result)
		if err != nil || w.method.solve != nil {
			_ = w.route(ctx, &given[i], result) // the result holds the error
			continue
		}
		fillPaths(&result.Demand)
		rows, good = append(rows, result.Demand), append(good, result)
	}
	err := checkGroup(rows)
	if err == nil && len(rows) > 0 {
		w.solveGroup(ctx, rows, good)
		for _, result := range good {
			err = cmp.Or(err, answer.CheckSession("paths", w.g, result))
		}
	}
	for i, result := range good {
		_ = invalidate(result, &rows[i], err) // the result holds the error
	}
	w.prove(ctx, good...)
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
		return answer.At(&rows[i], err)
	}
	return nil
}

func (w worker) solveGroup(ctx context.Context, rows []network.Demand, results []*plan.Result) {
	start := time.Now()
	q := w.query(rows)
	a := w.solver.Race(ctx, &q, exact.Limit{Deadline: start.Add(w.filled.TimeLimit)}, w.spare.lender())
	seconds := time.Since(start).Seconds() / float64(len(rows))
	var shared *plan.Elements
	if a.Status == plan.Relaxed {
		all := w.solver.Shared()
		shared = &all
	}
	for i, result := range results {
		result.Status, result.Shared = a.Status, shared
		if w.options.Timings {
			result.SolveSeconds = network.Some(seconds)
		}
		if a.Status.Answered() {
			// The bound is on the sum, so a row's own is what the whole gap leaves of its cost.
			own := w.setRowPath(result, &q, a.Paths[i])
			result.LowerBound = answer.Measure(w.g, rows[i].Minimize, max(0, own-(a.Value-a.Lower)))
		}
	}
	w.measure(results...)
	w.addAlternatives(ctx, &q, &a, results...)
	if !a.Status.Met() || a.Cut {
		reason := w.reason(ctx, rows, &a, shared)
		for _, result := range results {
			result.Reason = reason
		}
	}
}

func (r *Router) query(rows []network.Demand) exact.Query {
	return exact.NewQuery(r.g, pointersTo(rows)...)
}

func pointersTo(rows []network.Demand) []*network.Demand {
	pointers := make([]*network.Demand, len(rows))
	for i := range rows {
		pointers[i] = &rows[i]
	}
	return pointers
}
