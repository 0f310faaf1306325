package paths

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Frontier returns one result for each bound on delay at which the demand's
// least cost falls, tightest first, up to the demand's own MaxDelay if it has
// one. A demand without any answer gives one result that says why.
//
// The time limit is for the whole curve, which is drawn from the loosest bound
// down. If time runs out, the first result is unknown and marks the rest.
func (r *Router) Frontier(ctx context.Context, given network.Demand) ([]plan.Result, error) {
	var asked plan.Result
	err := r.resolve(&given, &asked)
	d := asked.Demand
	switch {
	case err != nil:
	case r.method.solve != nil:
		err = fmt.Errorf("a frontier is exact, and method %s is not; use auto", r.method.Name)
	case r.options.Alternatives > 0:
		err = errors.New("a frontier has no alternatives; leave that option out")
	case !r.g.Net.HasDelays():
		err = errors.New("a frontier needs every link's delay; give each link a delay or km")
	}
	if err != nil {
		return []plan.Result{answer.Invalid(&d, err)}, err
	}
	d.Group = ""
	fillPaths(&d)
	w := r.worker()
	defer w.release()
	steps := w.inquire([]network.Demand{d}).descend(ctx)
	if len(steps) == 0 {
		result := answer.For(&d)
		w.routeExactly(ctx, &result)
		w.prove(ctx, &result)
		return []plan.Result{result}, ctx.Err()
	}
	slices.Reverse(steps)
	curve := steps[:1]
	for _, step := range steps[1:] {
		if last := &curve[len(curve)-1]; !last.Status.Answered() || compareSteps(&step, last) < 0 {
			curve = append(curve, step)
		} else if r.options.Timings {
			last.SolveSeconds = network.Some(last.SolveSeconds.Or(0) + step.SolveSeconds.Or(0))
		}
	}
	for i := range curve {
		if err := answer.CheckSession("frontier", r.g, &curve[i]); err != nil {
			return []plan.Result{answer.Invalid(&d, err)}, err
		}
		curve[i].ID = cmp.Or(d.ID, "step") + "-" + strconv.Itoa(i+1)
		curve[i].Demand.ID = curve[i].ID
	}
	w.proveCurve(ctx, &d, curve)
	return curve, ctx.Err()
}

// A descent gathers the steps of a frontier, from the loosest bound down.
type descent struct {
	*inquiry
	steps  []plan.Result
	bound  int64     // on delay, for the next step
	proven bool      // the solver's last search proved an answer
	value  int64     // of that answer
	since  time.Time // what has passed since is not yet counted in a step
}

// descend takes what one search can find. For the rest, it solves the demand again with a bound just under each answer's delay.
func (q *inquiry) descend(ctx context.Context) []plan.Result {
	d := descent{inquiry: q, bound: graph.Micros(q.rows[0].MaxDelay), since: time.Now()}
	query, complete := q.query(q.rows), false
	if !q.expired(ctx) {
		complete = q.solver.Frontier(ctx, &query, q.limit, func(a *exact.Answer) { d.add(&query, a) })
	}
	for cut := false; !complete && d.bound >= 0; {
		rows := q.changed(within(d.bound))
		if cut || q.expired(ctx) {
			step := answer.For(&rows[0])
			step.Status, step.MaxDelay, step.Reason = plan.Unknown, rows[0].MaxDelay, timeReason(ctx)
			step.Reason.Message = "The curve is not known at this bound and below. " + step.Reason.Message
			return append(d.steps, step)
		}
		query = q.query(rows)
		switch a := d.solve(ctx, &query); {
		case a.Status.Answered():
			d.add(&query, &a)
		case a.Cut:
			cut = true
		default:
			var next int64
			next, cut = q.nextBest(ctx, d.bound)
			if !cut {
				d.bound = next
			}
		}
	}
	d.countTime()
	return d.steps
}

// solve builds on the search before, if that proved the last step.
func (d *descent) solve(ctx context.Context, query *exact.Query) (a exact.Answer) {
	if d.proven {
		a = d.solver.Tighten(ctx, query, d.limit, d.value)
	} else {
		a = d.solver.Solve(ctx, query, d.limit)
	}
	d.proven, d.value = a.Status == plan.Optimal, a.Value
	return a
}

func (q *inquiry) expired(ctx context.Context) bool {
	return ctx.Err() != nil || time.Now().After(q.limit.Deadline)
}

// add makes a step of the solver's last answer, and lowers the bound under it.
func (d *descent) add(query *exact.Query, a *exact.Answer) {
	if len(d.steps) == cap(d.steps) { // Results are large, so they should seldom be copied.
		d.steps = slices.Grow(d.steps, len(d.steps)+16)
	}
	d.steps = append(d.steps, answer.For(&d.rows[0]))
	step := &d.steps[len(d.steps)-1]
	d.fill(step, query, a)
	d.bound = d.needs(a) - 1
	within(d.bound + 1)(&step.Demand)
	step.MaxDelay = step.Demand.MaxDelay
	if step.Shared != nil {
		step.Reason = &plan.Reason{Code: plan.ReasonShared, Message: "The paths share " + nameElements(step.Shared, "and") + "."}
	}
	d.countTime()
}

// countTime adds the time that has passed to the last step.
func (d *descent) countTime() {
	if d.options.Timings && len(d.steps) > 0 {
		last, now := &d.steps[len(d.steps)-1], time.Now()
		last.SolveSeconds, d.since = network.Some(last.SolveSeconds.Or(0)+now.Sub(d.since).Seconds()), now
	}
}

// compareSteps orders answers by what they share, and then by cost.
func compareSteps(a, b *plan.Result) int {
	x, y := cmp.Or(a.Shared, &plan.Elements{}), cmp.Or(b.Shared, &plan.Elements{})
	return cmp.Or(len(x.SRLGs)-len(y.SRLGs), len(x.Nodes)-len(y.Nodes), len(x.Links)-len(y.Links), cmp.Compare(a.Cost, b.Cost))
}
