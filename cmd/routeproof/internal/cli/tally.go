package cli

import (
	"errors"
	"fmt"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/plan"
)

// checkStrict reports, under --strict, that a plan leaves something unmet.
func (a *app) checkStrict(p *plan.Plan) error {
	if !a.options.Strict {
		return nil
	}
	summary := &p.Summary
	if len(p.Results) > 0 { // A saved summary may not have counted them.
		summary = &plan.New(p.Kind, nil, p.Options, p.Results).Summary
	}
	unmet := 0
	for status, results := range summary.Statuses {
		if status != "" && !status.Met() {
			unmet += results
		}
	}
	switch status := p.Summary.Status; {
	case unmet > 0:
		return faultf("--strict: %d of %s not met", unmet, words.Count(summary.Results, "result"))
	case status != "" && !status.Met():
		return faultf("--strict: the plan is %s", status)
	case p.Summary.Interrupted:
		return faultf("--strict: the plan is of a run that was interrupted")
	}
	return nil
}

// A tally counts the rows that were bad input.
type tally struct {
	results, invalid int
	firstInvalid     []error
}

const invalidRowsShown = 10

func (t *tally) add(results []plan.Result) {
	t.results += len(results)
	for i := range results {
		if r := &results[i]; r.Status == plan.Invalid && r.Reason != nil {
			t.addInvalid(r.Reason.Message)
		}
	}
}

func (t *tally) addInvalid(message string) {
	t.invalid++
	if t.invalid <= invalidRowsShown {
		t.firstInvalid = append(t.firstInvalid, errors.New("  "+message))
	}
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
