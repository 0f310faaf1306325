package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/plan"
)

// deliver ends every solving command. It takes what the solver returned,
// verifies the plan, writes and prints it, and returns the command's error. A
// run that was interrupted still delivers its best answer.
func (a *app) deliver(p *plan.Plan, solveErr error) error {
	interrupted := errors.Is(solveErr, context.Canceled)
	if p == nil || (solveErr != nil && !interrupted) {
		return solveErr
	}
	if err := checkPlan(p); err != nil {
		return ownFault(err)
	}
	p.Summary.Interrupted = interrupted
	if len(p.Summary.Comparison) > 0 && (a.output.format == "csv" || a.output.format == "jsonl") {
		a.notef("The comparison of methods is left out of %s; it is in text, json and xlsx.", a.output.format)
	}
	doc := view.Plan(p)
	if err := a.save(doc, a.output.files, interrupted); err != nil {
		return err
	}
	if err := a.print(doc); err != nil || interrupted {
		return errors.Join(err, solveErr)
	}
	if err := tallyOf(p).badRows(); err != nil {
		return err
	}
	return a.checkStrict(p)
}

// checkStrict reports, under --strict, that a plan leaves something unmet.
func (a *app) checkStrict(p *plan.Plan) error {
	if !a.solver.strict {
		return nil
	}
	if err := tallyOf(p).shortfall(); err != nil {
		return err
	}
	if status := p.Summary.Status; status != "" && !status.Met() {
		return faultf("--strict: the plan is %s", status)
	}
	if p.Summary.Interrupted {
		return faultf("--strict: the plan is of a run that was interrupted")
	}
	return nil
}

// ownFault reports that the verifier rejected a solver's answer.
func ownFault(err error) error {
	return faultf("an answer failed verification and is withheld: %w\nThis is a bug in routeproof; please report it with the input and the command", err)
}

// A tally counts the results that decide the exit code.
type tally struct {
	results, unmet, invalid int
	firstInvalid            []error
}

const invalidRowsShown = 10

func (t *tally) add(r *plan.Result) {
	t.results++
	if r.Status != "" && !r.Status.Met() {
		t.unmet++
	}
	if r.Status == plan.Invalid {
		if t.invalid++; t.invalid <= invalidRowsShown && r.Reason != nil {
			t.firstInvalid = append(t.firstInvalid, errors.New("  "+r.Reason.Message))
		}
	}
}

func tallyOf(p *plan.Plan) *tally {
	t := new(tally)
	for i := range p.Results {
		t.add(&p.Results[i])
	}
	return t
}

func (t *tally) badRows() error {
	switch {
	case t.invalid > invalidRowsShown:
		return fmt.Errorf("bad input in %d of %s; the first %d:\n%w", t.invalid, words.Count(t.results, "demand"), invalidRowsShown, errors.Join(t.firstInvalid...))
	case t.invalid > 0:
		return fmt.Errorf("bad input in %d of %s:\n%w", t.invalid, words.Count(t.results, "demand"), errors.Join(t.firstInvalid...))
	}
	return nil
}

func (t *tally) shortfall() error {
	if t.unmet > 0 {
		return faultf("--strict: %d of %s not met", t.unmet, words.Count(t.results, "result"))
	}
	return nil
}
