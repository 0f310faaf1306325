package paths

import (
	"fmt"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
)

// What the methods honour. Any other field makes a demand invalid.
var (
	everyMethod = network.FieldsNamed("paths", "disjoint", "minimize", "max_delay",
		"bandwidth", "both_ways", "avoid_nodes", "avoid_links", "avoid_srlgs", "avoid_tags", "need_tags", "any_tags")
	withTotal   = everyMethod.With(network.FieldsNamed("max_total_delay"))
	exactEngine = withTotal.With(network.FieldsNamed("max_backup_delay", "max_skew", "max_hops", "max_loss", "max_sums", "min_delay", "from_any", "to_any",
		"max_labels", "min_availability", "min_separation", "end_radius", "via", "keep", "shortest_first", "fallback", "group"))
)

// Fields that need no work of a method when there is only one path.
var freeForOnePath = network.FieldsNamed("max_backup_delay", "max_total_delay", "max_skew", "min_separation", "fallback")

// refusal returns an error if the demand has a field that the exact engine does not honour.
func (m *method) refusal(d *network.Demand) error {
	if field := m.Honours.With(answer.SessionFields).Refuses(d); field != "" {
		return answer.At(d, fmt.Errorf("paths cannot honour %s; leave it out", field))
	}
	return nil
}

// refusal returns an error if the demand has a constraint that the method cannot honour.
func (m *published) refusal(g *graph.Graph, d *network.Demand) error {
	refuse := func(field, remedy string) error {
		return fmt.Errorf("method %s cannot honour %s; %s", m.name, field, remedy)
	}
	taken := m.honours.With(answer.SessionFields).With(m.holdAnyway(g, d))
	// The remedy must name a method that takes the whole demand, so the rarest field comes first.
	unknown, onlyExact, field := taken.With(exactEngine).Refuses(d), taken.With(withTotal).Refuses(d), taken.Refuses(d)
	switch {
	case unknown != "":
		return refuse(unknown, "leave it out")
	case onlyExact != "":
		return refuse(onlyExact, "use auto")
	case d.Paths > 1 && d.Disjoint&network.SRLGDisjoint != 0 && len(g.Groups.Names) > 0 && m.runFor == nil:
		return refuse("disjoint srlg", "use auto or two-step")
	case field != "":
		return refuse(field, "use auto or lag-tdp")
	case m.paths != 0 && d.Paths != m.paths:
		return fmt.Errorf("method %s needs paths to be %d, and it is %d; use auto or %s", m.name, m.paths, d.Paths, m.otherCounts)
	}
	return nil
}

// holdAnyway returns the fields that have nothing to act on, and so are no constraint.
func (m *published) holdAnyway(g *graph.Graph, d *network.Demand) (free network.FieldSet) {
	if d.Paths == 1 {
		free = freeForOnePath
	}
	if d.Paths == 1 && m.runFor != nil { // Its first path is a best one.
		free = free.With(network.FieldsNamed("shortest_first"))
	}
	if d.MaxBackupDelay == d.MaxDelay {
		free = free.With(network.FieldsNamed("max_backup_delay"))
	}
	if d.MinSeparation.Or(0) == 0 {
		free = free.With(network.FieldsNamed("min_separation"))
	}
	if g.Uptime == nil {
		free = free.With(network.FieldsNamed("min_availability"))
	}
	if g.Loss == nil {
		free = free.With(network.FieldsNamed("max_loss"))
	}
	return free
}
