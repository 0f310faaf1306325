package job

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/diff"
	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// Findings are the answer of Audit.
type Findings struct {
	// Plan is the one that was examined. Services are made into one.
	Plan *plan.Plan
	// Verdict is the answer of Verify, and Failures that of Failures.
	Verdict  *Verdict
	Failures *failures.Report
	// Diff is the answer of Diff, for which Plan is the later plan and Before the earlier.
	Diff   *diff.Report
	Before *plan.Plan
	// Corridors is the answer of Ducts, which examines a network and has no Plan.
	Corridors *Corridors
	// Warnings include those that were saved with the plan.
	Warnings []plan.Warning
}

// MarshalJSON writes the answer's own keys, and then its warnings.
func (f *Findings) MarshalJSON() ([]byte, error) {
	var answer any = f.Verdict
	if f.Failures != nil {
		answer = f.Failures
	}
	if f.Diff != nil {
		answer = f.Diff
	}
	if f.Corridors != nil {
		answer = f.Corridors
	}
	data, err := json.Marshal(answer)
	if err != nil || len(f.Warnings) == 0 {
		return data, err
	}
	warnings, err := json.Marshal(f.Warnings)
	return fmt.Appendf(data[:len(data)-1], `,"warnings":%s}`, warnings), err
}

// Audit examines a plan, or paths that another tool made. The faults that Verify finds
// are its answer. Failures replays a plan in spite of its faults, unless it does
// not hold together, which is an error of type *BrokenError.
func Audit(ctx context.Context, request Request) (*Findings, error) {
	t, err := begin(request)
	if err != nil {
		return nil, err
	}
	var s *subject
	switch {
	case !t.spec.IsAudit():
		err = fmt.Errorf("%s makes a plan and examines none; call Run", t.Kind)
	case t.spec.Takes&TakesPlan == 0:
		s = &subject{plan: &plan.Plan{}, net: t.Network}
	case (t.Plan == nil) == (t.Services == nil):
		err = errors.New("give either a plan, or services with their network")
	case t.spec.compare != nil:
		return t.spec.compare(t)
	case t.Plan != nil:
		s, err = t.checkPlan()
	default:
		s, err = t.checkServices()
	}
	if err != nil {
		return nil, err
	}
	found, err := t.spec.audit(ctx, t, s)
	if err != nil {
		return nil, err
	}
	found.Warnings = t.allWarnings(s.plan.Warnings)
	return found, nil
}

// A subject is a plan, the network that it was checked against, and what the check found.
type subject struct {
	plan   *plan.Plan
	net    *network.Network
	report verify.Report
	unread []verify.Fault // of the services that could not be read; they are among the faults
}

// checkPlan checks the plan against the request's network, or else against its own.
func (t *task) checkPlan() (*subject, error) {
	p := t.Plan
	switch {
	case t.listsDemands() || t.hasDefaults():
		return nil, errors.New("a plan holds its own demands; to check its paths against others, write them with 'routeproof show -o paths.csv' and verify that")
	case t.Network == nil && p.Network == nil && p.Kind != plan.KindSimulate:
		return nil, errors.New("the plan holds no network; give it with --network")
	case t.Network == nil:
		return &subject{plan: p, net: p.Network, report: verify.Plan(p)}, nil
	}
	for i := range p.Results { // A newer export may have lost a column.
		if p.Results[i].From != "" {
			t.warnOfIdleFields(&p.Results[i].Demand)
		}
	}
	relinked := relink(p.Network, t.Network)
	if relinked == nil {
		return &subject{plan: p, net: t.Network, report: verify.Against(p, t.Network)}, nil
	}
	const moved = "the links have no ids of their own and their rows have moved, so they are matched by their ends and go by the plan's ids"
	t.warnf(plan.LevelWarning, "relinked", moved)
	report := verify.Against(p, relinked)
	report.Notes = slices.Insert(report.Notes, 0, verify.Fault{Code: verify.Figure, Message: moved})
	return &subject{plan: p, net: relinked, report: report}, nil
}

// current returns a plan of protected paths with its figures on the network that it was checked against.
func (s *subject) current() (*plan.Plan, error) {
	if s.plan.Kind != plan.KindPaths {
		return nil, fmt.Errorf("this needs a plan of protected paths, not one of kind %s", s.plan.Kind)
	}
	if s.net == s.plan.Network {
		return s.plan, nil
	}
	p, _ := verify.Deployed(s.net, s.plan.Results)
	for i := range p.Results {
		if old := &s.plan.Results[i]; !old.Status.Answered() {
			p.Results[i] = *old
		}
	}
	return p, nil
}
