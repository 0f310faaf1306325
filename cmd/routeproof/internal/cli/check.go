package cli

import (
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// checkPlan returns the first fault that the verifier finds in a plan.
func checkPlan(p *plan.Plan) error { return verify.Plan(p).Err() }
