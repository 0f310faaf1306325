// Package audit puts the verifier, the router and the replay of failures
// together in the way that the commands and the HTTP API both need.
package audit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// An Audit is a plan, the network that it was checked against, and what the check found.
type Audit struct {
	Plan   *plan.Plan
	Net    *network.Network
	Report verify.Report
}

// Relinked is the first note of an Audit whose links do not go by the ids in their file.
const Relinked = "the links have no ids of their own and their rows have moved, so they are matched by their ends and go by the plan's ids"

// Of checks a plan against net, or against its own network if net is nil.
func Of(p *plan.Plan, net *network.Network) *Audit {
	if net == nil {
		return &Audit{p, p.Network, verify.Plan(p)}
	}
	relinked := relink(p.Network, net)
	if relinked == nil {
		return &Audit{p, net, verify.Against(p, net)}
	}
	report := verify.Against(p, relinked)
	report.Notes = slices.Insert(report.Notes, 0, verify.Fault{Code: verify.Figure, Message: Relinked})
	return &Audit{p, relinked, report}
}

// A Verdict is the answer of verify.
type Verdict struct {
	OK bool `json:"ok"`
	verify.Report
	Scope   string   `json:"scope"`
	Savings []Saving `json:"savings,omitempty"`
}

// Verdict returns what the check found, without the savings.
func (a *Audit) Verdict() *Verdict {
	const scope = "This check does not prove again that an answer is optimal, or that a demand is infeasible other than by a named cut."
	return &Verdict{OK: len(a.Report.Faults) == 0, Report: a.Report, Scope: scope}
}

// current returns a plan of protected paths with its figures on the network that it was checked against.
func (a *Audit) current() (*plan.Plan, error) {
	if a.Plan.Kind != plan.KindPaths {
		return nil, fmt.Errorf("this needs a plan of protected paths, not one of kind %s", a.Plan.Kind)
	}
	if a.Net == a.Plan.Network {
		return a.Plan, nil
	}
	p, _ := verify.Deployed(a.Net, a.Plan.Results)
	for i := range p.Results {
		if old := &a.Plan.Results[i]; !old.Status.Answered() {
			p.Results[i] = *old
		}
	}
	return p, nil
}

// Replayable returns the plan on the network that it was checked against, or
// else a fault by which it does not hold together. Other faults are worth replaying.
func (a *Audit) Replayable() (*plan.Plan, *verify.Fault) {
	faults := a.Report.Faults
	if at := slices.IndexFunc(faults, func(f verify.Fault) bool { return f.Code == verify.Broken || f.Code == verify.Figure }); at >= 0 {
		return nil, &faults[at]
	}
	if p, err := a.current(); err == nil {
		return p, nil
	}
	p := *a.Plan
	p.Network = a.Net
	return &p, nil
}

// FailEach makes every element of the sorts that the words name fail in turn.
func FailEach(options *failures.Options, words ...string) error {
	sorts := map[string]*bool{"link": &options.Links, "node": &options.Nodes, "srlg": &options.SRLGs}
	for _, word := range words {
		chosen := sorts[strings.TrimSuffix(strings.ToLower(strings.TrimSpace(word)), "s")]
		if chosen == nil {
			return fmt.Errorf("%q cannot fail; use link, node or srlg", word)
		}
		*chosen = true
	}
	return nil
}
