package place

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// What the methods honour. A field that auto does not honour makes its demand
// invalid, and one that only auto honours makes the other methods unfit.
var (
	everyMethod = network.FieldsNamed("bandwidth", "minimize")
	autoHonours = everyMethod.With(network.FieldsNamed("paths", "disjoint",
		"max_delay", "max_backup_delay", "max_total_delay", "max_skew", "max_hops", "max_labels", "max_loss", "max_sums", "min_delay", "min_availability",
		"from_any", "to_any", "any_tags",
		"both_ways", "avoid_nodes", "avoid_links", "avoid_srlgs", "avoid_tags", "need_tags", "min_separation", "end_radius", "via", "keep"))
)

// Fields that need no work in some cases.
var (
	freeForOnePath   = network.FieldsNamed("paths", "disjoint", "max_backup_delay", "min_separation", "fallback")
	freeIfUnsplit    = network.FieldsNamed("max_skew")
	freeIfKept       = network.FieldsNamed("shortest_first")
	freeInGroupOfOne = network.FieldsNamed("group")
)

// holdAnyway returns the fields that have nothing to act on, and so are no constraint.
func holdAnyway(d *network.Demand, groupSize int) (free network.FieldSet) {
	if d.Paths == 1 {
		free = freeForOnePath
	}
	if len(d.Keep) > 0 {
		free = free.With(freeIfKept)
	}
	if groupSize == 1 {
		free = free.With(freeInGroupOfOne)
	}
	return free
}

// refusal reports a field that no placement can honour.
func refusal(d *network.Demand, groupSize int) error {
	switch field := methods[0].Honours.With(answer.SessionFields).With(holdAnyway(d, groupSize)).Refuses(d); {
	case field == "group":
		return errors.New("place does not route groups; find their paths with the paths command, and give them here as keep")
	case field == "shortest_first":
		return errors.New("place does not take shortest_first; find the primary with the paths command, and give it here as keep")
	case field == "fallback":
		return errors.New("place does not take fallback; ask for a weaker kind of disjointness, or for fewer paths")
	case field != "":
		return fmt.Errorf("place cannot honour %s; leave it out, or use paths", field)
	case d.Bandwidth > decimal.MaxUnits:
		return errors.New("the bandwidth is above 1e15; give bandwidths and capacities in a larger unit")
	}
	return nil
}

// refusal reports a field that auto honours and this method does not.
func (m *method) refusal(d *network.Demand, split int) error {
	taken := m.Honours.With(answer.SessionFields).With(holdAnyway(d, 1))
	if split <= 1 {
		taken = taken.With(freeIfUnsplit)
	}
	field := taken.Refuses(d)
	if field == "" {
		return nil
	}
	if field == "paths" {
		field = "paths above 1"
	}
	return fmt.Errorf("needs demands without %s, which %s has", field, d.ID)
}

// refuseSessions returns nil if every demand's paths can carry its video session.
// Otherwise it returns the demands with all sessions at fault, since the paths
// of any of them could change when the rest are placed again.
func (p *problem) refuseSessions(demands []network.Demand, placed *plan.Plan) []network.Demand {
	unfit := func(r plan.Result) bool { return answer.CheckSession("place", p.g, &r) != nil }
	if !slices.ContainsFunc(placed.Results, unfit) {
		return nil
	}
	demands = slices.Clone(demands)
	for i := range demands {
		for field := range answer.SessionFields.UsedBy(&demands[i]).All() {
			demands[i].Fault = cmp.Or(demands[i].Fault, answer.SessionRefusal("place", field.Name))
		}
	}
	return demands
}
