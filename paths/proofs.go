package paths

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/prove"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// CheckingProofs returns a router that hands each proof of Route, RouteEach, AllPairs and Solve
// to check, with its result or the rows of its group. It keeps the proof, and marks them as
// Proven, only if check returns nil. check is called on all cores at once.
func (r *Router) CheckingProofs(check func(rows []plan.Result) error) *Router {
	checking := *r
	checking.checkProof = &check
	return &checking
}

// prove gives a proof to a result, or to the rows of a group, if one is wanted. It has a time limit of its own.
func (w worker) prove(ctx context.Context, results ...*plan.Result) {
	if !w.options.Prove || len(results) == 0 || !results[0].Provable() {
		return
	}
	rows := make([]network.Demand, len(results))
	for i, r := range results {
		rows[i] = r.Demand
	}
	q, first := w.inquire(rows), results[0]
	err := q.proveClaim(ctx, results...)
	if err == nil && first.Reason != nil && first.Reason.LeastMaxDelay.IsSet() {
		err = q.proveLeast(ctx, first.Proof, first.Reason.LeastMaxDelay.Or(0).Microseconds())
	}
	if err == nil && first.Ranked() {
		err = q.proveAlternatives(ctx, len(first.Alternatives) < w.options.Alternatives, results...)
	}
	checked := w.checkProof != nil && *w.checkProof != nil && first.Proof != nil
	if checked {
		copies := make([]plan.Result, len(results))
		for i, r := range results {
			copies[i] = *r
		}
		if fault := (*w.checkProof)(copies); fault != nil {
			first.Proof, err = nil, fmt.Errorf("the checker refused it: %w", fault)
		}
	}
	for _, r := range results {
		r.Proven, r.Unproven = checked && err == nil, err
	}
}

// proveClaim puts the proof of the results' own claim on the first.
func (q *inquiry) proveClaim(ctx context.Context, results ...*plan.Result) error {
	steps, err := q.provers().Steps(ctx, q.limit.Deadline, q.rows, q.provers().ClaimOf(results...))
	if err == nil {
		results[0].Proof = &plan.Proof{Steps: steps}
	}
	return excuse(err, results...)
}

// proveAlternatives adds the steps that show that the list skips no answer.
func (q *inquiry) proveAlternatives(ctx context.Context, noMore bool, results ...*plan.Result) error {
	steps, err := q.provers().Steps(ctx, q.limit.Deadline, q.rows, q.provers().ListOf(noMore, results...))
	if err != nil {
		return fmt.Errorf("for the alternatives, %w", err)
	}
	results[0].Proof.Alternatives, results[0].Proof.NoMore = steps, noMore
	return nil
}

// excuse takes it for a lack of time that a relaxed answer is not the best, if its search did not end.
func excuse(err error, results ...*plan.Result) error {
	var cost, lower float64
	for _, r := range results {
		cost, lower = cost+r.Cost, lower+r.LowerBound
	}
	if errors.Is(err, prove.ErrRefuted) && results[0].Status == plan.Relaxed && (lower < cost || lower == 0) {
		return prove.ErrLimit
	}
	return err
}

// stepsWithin proves a claim about the rows with another max_delay.
func (q *inquiry) stepsWithin(ctx context.Context, bound int64, claim prove.Claim) ([]plan.Step, error) {
	if bound < 0 {
		return []plan.Step{}, nil
	}
	return q.provers().Steps(ctx, q.limit.Deadline, q.changed(within(bound)), claim)
}

// proveLeast adds paths that work at a max_delay, and the steps that show that none do just below it.
func (q *inquiry) proveLeast(ctx context.Context, proof *plan.Proof, least int64) error {
	below, err := q.stepsWithin(ctx, least-1, prove.NoAnswer)
	if err != nil {
		return fmt.Errorf("for least_max_delay, %w", err)
	}
	a := q.try(ctx, within(least))
	if !a.Status.Answered() {
		return fmt.Errorf("for least_max_delay, %w", prove.ErrLimit)
	}
	proof.Below = below
	for _, path := range answer.Paths(q.g, 0, a.Paths...) {
		proof.Witness = append(proof.Witness, path.Links)
	}
	return nil
}

// proveCurve proves each step of a demand's frontier, within one time limit.
func (w worker) proveCurve(ctx context.Context, d *network.Demand, curve []plan.Result) {
	if !w.options.Prove {
		return
	}
	q := w.inquire([]network.Demand{*d})
	for i := range curve {
		if curve[i].Provable() {
			q.rows[0] = curve[i].Demand
			curve[i].Unproven = q.proveStep(ctx, curve, i, d.MaxDelay)
		}
	}
}

func (q *inquiry) proveStep(ctx context.Context, curve []plan.Result, i int, loosest network.Optional[time.Duration]) error {
	step := &curve[i]
	err := q.proveClaim(ctx, step)
	if err != nil {
		return err
	}
	below := step.MaxDelay.Or(0).Microseconds() - 1
	switch {
	case i == 0:
		step.Proof.Below, err = q.stepsWithin(ctx, below, prove.NoAnswer)
	case curve[i-1].Provable():
		step.Proof.Below, err = q.stepsWithin(ctx, below, q.provers().ClaimOf(&curve[i-1]))
		err = excuse(err, &curve[i-1])
	}
	if err != nil || i < len(curve)-1 {
		return err
	}
	step.Proof.Above, err = q.stepsWithin(ctx, graph.Micros(loosest), q.provers().ClaimOf(step))
	if err == nil && loosest.IsSet() {
		step.Proof.Until = new(graph.Micros(loosest))
	}
	return excuse(err, step)
}
