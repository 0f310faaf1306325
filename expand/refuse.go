package expand

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// honours has the fields that an expansion acts on. Each is a rule on the paths alone, which
// more links can only make easier to meet; shortest_first is not, and has code of its own.
var honours = network.FieldsNamed("paths", "disjoint", "minimize", "value",
	"max_delay", "max_backup_delay", "max_total_delay", "max_skew", "max_hops", "max_loss", "max_sums", "min_delay",
	"from_any", "to_any", "min_separation", "end_radius", "any_tags",
	"bandwidth", "both_ways", "avoid_nodes", "avoid_links", "avoid_srlgs", "avoid_tags", "need_tags",
	"via", "keep", "shortest_first", "fallback", "group")

// Methods describes the one method.
func Methods() []plan.Method {
	return []plan.Method{{
		Name: "auto", Command: "expand", Honours: honours,
		Problem: "the links to build for any demands", Guarantee: "within capacities and the budget; a proven lower bound",
	}}
}

// refusal reports a field that cannot be honoured.
func refusal(d *network.Demand) error {
	switch field := honours.Refuses(d); {
	case answer.SessionFields.Has(field):
		return answer.SessionRefusal("expand", field)
	case field != "":
		return fmt.Errorf("expand cannot honour %s; leave it out, or use paths", field)
	case d.Bandwidth > 0 && d.ShortestFirst && len(d.Keep) == 0:
		return errors.New("expand does not take shortest_first with a bandwidth; find the primary with the paths command, and give it here as keep")
	case d.Bandwidth > 0 && d.Fallback && d.Paths > 1:
		return errors.New("expand does not take fallback with a bandwidth; ask for a weaker kind of disjointness, or for fewer paths")
	}
	return nil
}

// groupRefusal reports why the rows of a group cannot be routed together.
func groupRefusal(rows []*plan.Result) error {
	first := &rows[0].Demand
	if len(rows) > network.MaxPaths {
		return fmt.Errorf("group %q has more than %d rows; split it", first.Group, network.MaxPaths)
	}
	for _, row := range rows {
		switch d := &row.Demand; {
		case len(rows) > 1 && d.Bandwidth > 0:
			return errors.New("expand does not take a group with a bandwidth; find its paths with the paths command, and give them here as keep")
		case cmp.Or(d.Minimize, network.MinCost) != cmp.Or(first.Minimize, network.MinCost):
			return fmt.Errorf("the rows of group %q minimize different things; give them one measure", d.Group)
		}
	}
	return nil
}
