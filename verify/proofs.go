package verify

import (
	"errors"
	"iter"

	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify/internal/proof"
)

// Proven counts the results of protected paths that claim to be optimal or infeasible, or
// that state a lower bound, by what backs the claim.
type Proven struct {
	// ByProof have a proof that holds, and ByCut only a named cut or the lack of any path.
	ByProof int `json:"by_proof"`
	ByCut   int `json:"by_cut"`
	// Not have neither, or have a fault.
	Not int `json:"not"`
}

// mostGivenUp is how many proofs of one plan may each use up the limit on work.
const mostGivenUp = 2

// proofState is what a Checker keeps for proofs.
type proofState struct {
	checker *proof.Checker
	skip    bool // the network is not the one that they are about
	givenUp int

	// groups has the rows of each group whose first row has a proof, and nil for the others.
	groups     map[string][]plan.Result
	groupOrder []string
}

func (c *Checker) proofChecker() *proof.Checker {
	if c.proofs.checker == nil {
		c.proofs.checker = proof.NewChecker(c.net, func(r *plan.Result, a int32) bool { return c.allows(r, step(a)) })
	}
	return c.proofs.checker
}

// CheckProof checks only the proof of a result, or of the rows of a group that are not
// invalid. It is for a caller that would rather drop a proof than have a fault.
func (c *Checker) CheckProof(rows []plan.Result) error { return c.proofChecker().Check(rows) }

// checkProof checks a result's proof, or keeps the row of a group for checkGroupProofs.
func (c *Checker) checkProof(r *plan.Result) {
	s, name := &c.proofs, r.Demand.Group
	if name == "" || r.Status == plan.Invalid {
		c.judge(r, func(k *proof.Checker) error { return k.Check([]plan.Result{*r}) })
		return
	}
	if s.groups == nil {
		s.groups = map[string][]plan.Result{}
	}
	rows, begun := s.groups[name]
	switch {
	case begun && r.Proof != nil:
		c.fault(r, Proof, "it has a proof, which belongs on the first row of its group")
	case r.Proof != nil:
		s.groupOrder = append(s.groupOrder, name)
	}
	if rows != nil || (!begun && r.Proof != nil) {
		rows = append(rows, *r)
	}
	s.groups[name] = rows
}

func (c *Checker) checkGroupProofs() {
	s := &c.proofs
	for _, name := range s.groupOrder {
		c.judge(&s.groups[name][0], func(k *proof.Checker) error { return k.Check(s.groups[name]) })
	}
	s.groups, s.groupOrder = nil, nil
}

// judge runs a check of r's proof, if it has one, and records the fault.
func (c *Checker) judge(r *plan.Result, check func(*proof.Checker) error) {
	s := &c.proofs
	if r.Proof == nil || s.skip {
		return
	}
	if s.givenUp == mostGivenUp {
		c.fault(r, Proof, "the proof was not checked, since %d before it passed the limit on work", mostGivenUp)
		return
	}
	err := check(c.proofChecker())
	if errors.Is(err, proof.ErrTooHard) {
		s.givenUp++
	}
	if err != nil {
		c.fault(r, Proof, "the proof does not hold: %v", err)
	}
}

func (c *Checker) checkStepProof(steps []plan.Result, i int) {
	var tighter *plan.Result
	if i > 0 {
		tighter = &steps[i-1]
	}
	c.judge(&steps[i], func(k *proof.Checker) error { return k.CheckStep(&steps[i], tighter) })
}

// refuseProofs reports the proofs in a kind of plan that has none.
func (c *Checker) refuseProofs(p *plan.Plan) {
	for i := range p.Results {
		if p.Results[i].Proof != nil && !hasProofs(p) {
			c.fault(&p.Results[i], Proof, "it has a proof, which means nothing in a plan of kind %s", p.Kind)
		}
	}
}

func hasProofs(p *plan.Plan) bool { return p.Kind == plan.KindPaths || p.Kind == plan.KindFrontier }

// lacking names, for each result that makes a claim, the proof that it lacks, or "".
func lacking(p *plan.Plan) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		ofGroup := map[string]*plan.Proof{}
		for i := range p.Results {
			r := &p.Results[i]
			given := r.Proof
			if name := r.Demand.Group; name != "" && r.Status != plan.Invalid {
				if _, begun := ofGroup[name]; !begun {
					ofGroup[name] = given
				}
				given = ofGroup[name]
			}
			if r.Provable() && !yield(i, lacks(p, i, given)) {
				return
			}
		}
	}
}

func lacks(p *plan.Plan, i int, given *plan.Proof) string {
	r := &p.Results[i]
	isStep := p.Kind == plan.KindFrontier && r.Status.Answered()
	switch {
	case given == nil || !hasProofs(p):
		return "proof"
	case r.Reason != nil && r.Reason.LeastMaxDelay.IsSet() && given.Witness == nil:
		return "proof of least_max_delay"
	case r.Ranked() && (given.Alternatives == nil || len(r.Alternatives) < p.Options.Alternatives && !given.NoMore):
		return "proof of its alternatives"
	case isStep && given.Below == nil && (i == 0 || p.Results[i-1].Status != plan.Unknown):
		return "proof for the bounds below it"
	case isStep && given.Above == nil && i == len(p.Results)-1:
		return "proof for the bounds above it"
	}
	return ""
}

// MissingProofs returns a fault for each result whose status or lower bound has no proof.
func MissingProofs(p *plan.Plan) (faults []Fault) {
	for i, what := range lacking(p) {
		if r := &p.Results[i]; what != "" {
			faults = append(faults, Fault{ID: r.ID, Code: Proof, Message: "it is marked " + string(r.Status) + ", but has no " + what})
		}
	}
	return faults
}

// countProven sorts the plan's claims by what backs them.
func (r *Report) countProven(p *plan.Plan) {
	if !hasProofs(p) {
		return
	}
	faulty, faultyGroups := map[string]bool{}, map[string]bool{}
	for _, f := range r.Faults {
		faulty[f.ID] = true
	}
	for i := range p.Results {
		if result := &p.Results[i]; faulty[result.ID] && result.Demand.Group != "" {
			faultyGroups[result.Demand.Group] = true
		}
	}
	for i, what := range lacking(p) {
		switch result := &p.Results[i]; {
		case faulty[result.ID] || faultyGroups[result.Demand.Group]:
			r.Proven.Not++
		case what == "":
			r.Proven.ByProof++
			r.byProof = append(r.byProof, i)
		case result.Status == plan.Infeasible && namesObstacle(result.Reason):
			r.Proven.ByCut++
		default:
			r.Proven.Not++
		}
	}
}

func namesObstacle(reason *plan.Reason) bool {
	return reason != nil && (reason.Code == plan.ReasonUnreachable || len(reason.Links)+len(reason.Nodes)+len(reason.SRLGs) > 0)
}

// MarkProven sets Proven on the results whose proofs held, so that reports mark them.
// The plan must be the one that was checked.
func (r Report) MarkProven(p *plan.Plan) {
	for _, i := range r.byProof {
		p.Results[i].Proven = true
	}
}
