// Package verify checks plans. It shares no code with the solvers: it walks
// each answer over the network and recomputes everything in exact arithmetic.
//
// It confirms that answers meet their demands, that stated figures are right
// and that named cuts block. That an answer is the cheapest, or that a demand
// without a cut has none, it confirms where the result has a proof.
package verify

import (
	"fmt"
	"maps"
	"slices"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A Code classifies a Fault.
type Code string

// The codes. The last four concern what a plan says, and the others what it does.
const (
	Broken   Code = "broken"   // a path or a structure is missing, or does not hold together
	Shared   Code = "shared"   // paths have something in common that the demand forbids
	Bound    Code = "bound"    // a bound on delay, skew, hops or loss is passed
	WayBack  Code = "way_back" // a path that runs both ways passes its bound on the return; older plans may
	Capacity Code = "capacity" // a link is too small
	Excluded Code = "excluded" // a path uses something that the demand rules out
	Primary  Code = "primary"  // the primary does not follow via, keep or shortest_first
	Steps    Code = "steps"    // a step of a replan is missing, repeated or needless
	Figure   Code = "figure"   // a stated cost, delay, count or lower bound is wrong
	Status   Code = "status"   // the status does not fit the rest of the result
	Reason   Code = "reason"   // the stated obstacle does not block
	Proof    Code = "proof"    // a proof is false, malformed, too hard to check, or required and missing
)

// claim reports whether the code concerns a statement, which holds only for the
// network that the plan was made on.
func (c Code) claim() bool { return c == Figure || c == Status || c == Reason || c == Proof }

// A Fault is one thing wrong with a plan.
type Fault struct {
	// ID is that of the result at fault. It is empty for the plan as a whole.
	ID      string `json:"id,omitempty"`
	Code    Code   `json:"code"`
	Message string `json:"message"`
	// Elements are the parts of the network concerned.
	plan.Elements
}

// String returns the id and the message.
func (f Fault) String() string {
	if f.ID == "" {
		return f.Message
	}
	return f.ID + ": " + f.Message
}

// A Report is the outcome of a check.
type Report struct {
	// Results is the number of results checked.
	Results int     `json:"results"`
	Faults  []Fault `json:"faults"`
	// Notes are not faults: figures that a change of network has made stale, and
	// checks that could not be finished.
	Notes []Fault `json:"notes,omitempty"`
	// Proven is about the plan's own network.
	Proven Proven `json:"proven,omitzero"`

	byProof []int // the numbers of the results
}

// Err returns nil if there is no fault, and otherwise an error that gives the first.
func (r Report) Err() error {
	switch len(r.Faults) {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("the plan has a fault: %s", r.Faults[0])
	}
	return fmt.Errorf("the plan has %d faults, the first being: %s", len(r.Faults), r.Faults[0])
}

// checkFor returns the check of a kind of plan, or nil if there is none.
func checkFor(kind plan.Kind) func(*Checker, *plan.Plan) {
	return map[plan.Kind]func(*Checker, *plan.Plan){
		plan.KindBroadcast: (*Checker).broadcastPlan,
		plan.KindSimulate:  (*Checker).simulatePlan,

		plan.KindPaths: (*Checker).pathsPlan,

		plan.KindFrontier: (*Checker).frontierPlan,

		plan.KindPlace: (*Checker).placePlan,

		plan.KindReplan: (*Checker).replanPlan,

		plan.KindExpand: (*Checker).expandPlan,

		plan.KindVideo: (*Checker).videoPlan,

		plan.KindBackbone: (*Checker).backbonePlan,
	}[kind]
}

// Plan checks a plan against its own network.
func Plan(p *plan.Plan) Report { return run(p, p.Network, true) }

// Against checks a plan against a network that may have changed since it was
// made. Its answers must meet their demands on that network. Its figures and
// reasons must be right for its own, and those that no longer hold become notes.
// For a plan without a network, they must be right for the one given.
func Against(p *plan.Plan, net *network.Network) Report {
	if p.Network == nil || net == nil || p.Network == net {
		return run(p, net, true)
	}
	then, now := Plan(p), run(p, net, false)
	report := Report{Results: now.Results, Faults: []Fault{}, Notes: now.Notes, Proven: then.Proven, byProof: then.byProof}
	wrong := map[[2]string]bool{}
	for _, f := range then.Faults {
		if f.Code.claim() {
			report.Faults, wrong[[2]string{f.ID, f.Message}] = append(report.Faults, f), true
		}
	}
	for _, f := range now.Faults {
		if !f.Code.claim() {
			report.Faults = append(report.Faults, f)
		} else if !wrong[[2]string{f.ID, f.Message}] {
			report.Notes = append(report.Notes, f)
		}
	}
	return report
}

// run checks a plan on a network, and its proofs if they are about that network.
func run(p *plan.Plan, net *network.Network, proofs bool) Report {
	c := &Checker{}
	if net != nil {
		c = NewChecker(net)
	}
	c.proofs.skip = !proofs
	switch check := checkFor(p.Kind); {
	case check == nil:
		c.fault(nil, Broken, "a plan of kind %q cannot be checked", p.Kind)
	case net == nil && p.Kind != plan.KindSimulate:
		c.fault(nil, Broken, "the plan holds no network; give the one that it was made on")
	default:
		check(c, p)
		c.checkCounts(p)
		c.refuseProofs(p)
	}
	report := c.report(len(p.Results))
	if net != nil {
		report.countProven(p)
	}
	return report
}

func (c *Checker) report(results int) Report {
	return Report{Results: results, Faults: append([]Fault{}, c.faults...), Notes: c.notes}
}

// checkCounts compares the summary, if there is one, with the results.
func (c *Checker) checkCounts(p *plan.Plan) {
	if p.Summary.Results != 0 && p.Summary.Results != len(p.Results) {
		c.fault(nil, Figure, "the summary counts %d results, but the plan has %d", p.Summary.Results, len(p.Results))
		return
	}
	counts := map[plan.Status]int{}
	for i := range p.Results {
		counts[p.Results[i].Status]++
	}
	for _, status := range slices.Sorted(maps.Keys(p.Summary.Statuses)) {
		if stated := p.Summary.Statuses[status]; stated != counts[status] {
			c.fault(nil, Figure, "the summary counts %d as %s, but the plan has %d", stated, status, counts[status])
		}
	}
}

func (c *Checker) pathsPlan(p *plan.Plan) {
	for i := range p.Results {
		c.checkResult(&p.Results[i])
		c.checkProof(&p.Results[i])
	}
	c.checkGroups()
	c.checkGroupProofs()
}

// frontierPlan also checks that each step of the curve is slower and cheaper than the last.
func (c *Checker) frontierPlan(p *plan.Plan) {
	var last *plan.Result
	for i := range p.Results {
		r := &p.Results[i]
		c.checkResult(r)
		c.checkGroups() // The steps are alternatives, so they need not be disjoint.
		c.checkStepProof(p.Results, i)
		if r.Status != plan.Optimal {
			continue
		}
		if !r.MaxDelay.IsSet() {
			c.fault(r, Figure, "the step of the frontier has no max_delay")
		} else if last != nil && (r.MaxDelay.Or(0) <= last.MaxDelay.Or(0) || r.Cost >= last.Cost) {
			c.fault(r, Figure, "the step of the frontier is not both slower and cheaper than the one before")
		}
		last = r
	}
}
