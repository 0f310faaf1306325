package cli

import (
	"context"
	"errors"
	"fmt"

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
	doc := planDocument(p)
	if err := a.save(doc, a.output.files, interrupted); err != nil {
		return err
	}
	if err := a.print(doc); err != nil || interrupted {
		return errors.Join(err, solveErr)
	}
	var t tally
	for i := range p.Results {
		t.add(&p.Results[i])
	}
	if status := p.Summary.Status; a.solver.strict && t.unmet == 0 && status != "" && !status.Met() {
		return faultf("--strict: the plan is %s", status)
	}
	return t.verdict(a.solver.strict)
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

func (t *tally) verdict(strict bool) error {
	switch {
	case t.invalid > invalidRowsShown:
		return fmt.Errorf("bad input in %d of %s; the first %d:\n%w", t.invalid, count(t.results, "demand"), invalidRowsShown, errors.Join(t.firstInvalid...))
	case t.invalid > 0:
		return fmt.Errorf("bad input in %d of %s:\n%w", t.invalid, count(t.results, "demand"), errors.Join(t.firstInvalid...))
	case strict && t.unmet > 0:
		return faultf("--strict: %d of %s not met", t.unmet, count(t.results, "result"))
	}
	return nil
}
