package verify

import (
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// The demand fields that are checked, for each kind of plan. The verifier
// vouches for no answer to a demand with any other field that binds a route.
var (
	// Only a video plan makes claims about rate and deadline.
	inEveryKind = network.FieldsNamed("rate", "deadline", "paths", "disjoint", "minimize",
		"max_delay", "max_backup_delay", "max_total_delay", "max_skew", "max_hops", "max_loss",
		"bandwidth", "both_ways", "avoid_nodes", "avoid_links", "avoid_srlgs", "avoid_tags", "need_tags", "any_tags")
	ofServices = network.FieldsNamed("from_any", "to_any", "max_sums", "min_delay", "max_labels", "min_availability", "min_separation", "via", "keep", "shortest_first", "fallback", "group")

	pathsFields = inEveryKind.With(ofServices)
	placeFields = inEveryKind.With(ofServices)
	videoFields = inEveryKind
)

// checkFields reports a result that makes a claim about a demand with a field outside the checked ones.
func (c *Checker) checkFields(r *plan.Result, checked network.FieldSet) {
	if !r.Status.Answered() && r.Status != plan.Infeasible {
		return
	}
	if field := checked.Refuses(&r.Demand); field != "" {
		c.fault(r, Broken, "the demand has %s, which cannot be checked in this kind of plan", field)
	}
}
