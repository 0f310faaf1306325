package job

import (
	"errors"
	"fmt"

	"github.com/routeproof/routeproof/internal/algo/prove"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func proveOption() Option {
	return option("prove", parseBool, "give each result a proof that 'routeproof verify' checks", "")
}

// routerWith returns a router whose proofs are checked as they are made. One that
// is too hard to check is then dropped, and does not cost the result its answer.
func (c *Compiled) routerWith(options paths.Options) *paths.Router {
	return c.router().With(options).CheckingProofs(func(rows []plan.Result) error {
		checker := c.checker()
		defer c.checkers.Put(checker)
		return checker.CheckProof(rows)
	})
}

// withoutProof returns the result for a check that leaves out its proof.
func withoutProof(r *plan.Result) *plan.Result {
	if r.Proof == nil {
		return r
	}
	bare := *r
	bare.Proof = nil
	return &bare
}

// siftProofs does for a plan what routerWith does for a router.
func siftProofs(p *plan.Plan) {
	report, refused := verify.Plan(p), map[string]error{}
	report.MarkProven(p)
	for _, f := range report.Faults {
		if f.Code == verify.Proof {
			refused[f.ID] = errors.New("the checker refused it: " + f.Message)
		}
	}
	for i := range p.Results {
		if r := &p.Results[i]; refused[r.ID] != nil {
			r.Proof, r.Unproven = nil, refused[r.ID]
		}
	}
}

// noteUnproven adds a warning if the result lacks a proof that was asked for.
// If the prover has shown its claim to be false, that is an error.
func noteUnproven(p *plan.Plan, r *plan.Result) error {
	switch {
	case r.Unproven == nil:
	case errors.Is(r.Unproven, prove.ErrRefuted):
		return unverified(fmt.Errorf("%s is marked %s, but %w", r.ID, r.Status, r.Unproven))
	default:
		w := plan.Warning{Code: "unproven", Level: plan.LevelWarning, Message: "a proof is missing: " + r.Unproven.Error(), Count: 1}
		p.Warnings = plan.JoinWarnings(p.Warnings, []plan.Warning{w})
	}
	return nil
}

// A marker sets Proven on results from elsewhere. It runs before their check, since none is shown if that fails.
type marker map[string]*plan.Proof // by group

func (m marker) mark(r *plan.Result) {
	proof := r.Proof
	if name := r.Demand.Group; name != "" && r.Status != plan.Invalid {
		if proof != nil {
			m[name] = proof
		}
		proof = m[name]
	}
	r.Proven = proof != nil && (r.Reason == nil || !r.Reason.LeastMaxDelay.IsSet() || proof.Witness != nil)
}
