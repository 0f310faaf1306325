package job

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// isPair reports whether the request itself names the ends of its one demand. Both may be lists among its defaults.
func (r *Request) isPair() bool {
	listed := len(r.Defaults.FromAny) > 0 && len(r.Defaults.ToAny) > 0 && (r.Kind == Paths || r.Kind == Frontier)
	return r.From != "" || r.To != "" || (listed && !r.listsDemands() && !r.AllPairs)
}

func (r *Request) listsDemands() bool { return r.Demands != nil || r.Rows != nil }

func (r *Request) hasDefaults() bool {
	return !reflect.ValueOf(&r.Defaults).Elem().IsZero()
}

// openDemands finds the demands, names them, fills in their defaults and warns of them.
// Rows are warned of when they are first read.
func (t *task) openDemands() error {
	t.takeRate(&t.Defaults)
	switch {
	case t.AllPairs:
		t.takeDeadline(&t.Defaults)
		t.examine(&t.Defaults)
		if t.Network.NumNodes() < 2 {
			return nil
		}
		// A bad default is one mistake, not one for each pair.
		_, err := t.Network.Resolve(network.Demand{From: t.Network.NodeID(0), To: t.Network.NodeID(1)}.WithDefaults(t.Defaults))
		return err
	case t.Rows != nil:
		t.demands = t.filledRows
		return nil
	case t.isPair():
		d := network.Demand{ID: "d1", From: t.From, To: t.To}
		asked := d.WithDefaults(t.Defaults)
		if _, err := t.Network.Resolve(asked); err != nil {
			from, to := asked.EndNames()
			return fmt.Errorf("%s to %s: %w", from, to, err)
		}
		t.list = []network.Demand{d}
	case t.Demands != nil:
		t.list = slices.Clone(t.Demands)
	case len(t.Network.Demands()) == 0:
		return ErrNoDemands
	default:
		t.list = slices.Clone(t.Network.Demands())
	}
	demandtable.Name(t.list)
	fill := t.hasDefaults()
	for i := range t.list {
		t.takeRate(&t.list[i])
		if fill {
			t.list[i] = t.list[i].WithDefaults(t.Defaults)
		}
		t.takeDeadline(&t.list[i])
		t.examine(&t.list[i])
	}
	t.warnOfLoneGroups()
	t.demands = slices.Values(t.list)
	return nil
}

func (t *task) filledRows(yield func(network.Demand) bool) {
	fill, first := t.hasDefaults(), !t.rowsRead
	t.rowsRead = true
	var d network.Demand // One for all, since its address is taken.
	for d = range t.Rows {
		t.takeRate(&d)
		if fill {
			d = d.WithDefaults(t.Defaults)
		}
		t.takeDeadline(&d)
		if first {
			t.examine(&d)
		}
		if !yield(d) {
			return
		}
	}
	t.warnOfLoneGroups()
}

// allDemands returns the demands for a solver that needs them at once.
func (t *task) allDemands() []network.Demand {
	if t.list == nil && t.demands != nil {
		t.list = slices.Collect(t.demands)
	}
	return t.list
}

// examine gathers what there is to say about a demand.
func (t *task) examine(d *network.Demand) {
	t.keepReading(d)
	for _, bound := range d.MaxSums {
		if t.summed == nil {
			t.summed = map[string]bool{}
		}
		t.summed[strings.ToLower(bound.Column)] = true
	}
	t.warnOfIdleFields(d)
	t.warnOfIntent(d)
	for field := range t.spec.Honours.Unused(d).With(t.spec.overruled.UsedBy(d)).All() {
		t.warnOnce(plan.LevelNotice, "unused_field", field.Name, func() string {
			return fmt.Sprintf("The field %s has no part in how '%s' chooses a route.", field.Name, t.Kind)
		})
	}
}

func (t *task) keepReading(d *network.Demand) {
	if d.Reading != nil && !slices.Contains(t.readings, d.Reading) {
		t.readings = append(t.readings, d.Reading)
	}
}

// An inventory is what a network offers for constraints to act on.
type inventory struct {
	tags         map[string]bool
	groups, loss bool
	straight     []string // the links without a geometry
	capacity     float64  // the largest
}

func inventoryOf(net *network.Network) inventory {
	has := inventory{tags: map[string]bool{}}
	for _, link := range net.Links() {
		has.groups, has.loss = has.groups || len(link.SRLGs) > 0, has.loss || link.Loss > 0
		if link.Geometry == nil {
			has.straight = append(has.straight, link.ID)
		}
		has.capacity = max(has.capacity, link.Capacity.Or(0))
		for _, tag := range slices.Concat(link.TagsFrom(link.From), link.TagsFrom(link.To)) {
			has.tags[tag] = true
		}
	}
	for _, node := range net.Nodes() {
		has.groups = has.groups || len(node.SRLGs) > 0
	}
	return has
}

// warnOfIdleFields names, once each, the constraints that find nothing in the network
// to act on. They are no error, since one policy may serve many networks, but
// a slip or a missing column would pass for a promise kept.
func (t *task) warnOfIdleFields(d *network.Demand) {
	has := t.Compiled.inventory
	if t.Network.NumLinks() == 0 {
		t.warnOnce(plan.LevelWarning, "no_links", "", func() string { return "the network has no links; give their table, or the folder that holds it" })
	}
	if d.Disjoint&network.SRLGDisjoint != 0 && !has().groups {
		t.warnOnce(plan.LevelWarning, "no_risk_groups", "", func() string {
			return "the network has no risk groups, so paths that are disjoint in srlg may still share a duct; list the groups in a column named srlg"
		})
	}
	if d.MinSeparation.Or(0) > 0 {
		t.warnOfStraightLinks()
	}
	if d.MinAvailability.IsSet() && !t.Network.HasAvailability() {
		t.warnOnce(plan.LevelWarning, "no_availability", "", func() string {
			return "nothing in the network has an availability, so every path meets min_availability; give it in a column named availability, or use --cut-rate"
		})
	}
	if percent := d.MinAvailability.Or(0); percent > 0 && percent < 1 {
		t.warnOnce(plan.LevelWarning, "implausible", "min_availability", func() string {
			return answer.At(d, fmt.Errorf("min_availability is read as %v %%, which nearly every path meets; write percent, such as 99.99", percent)).Error()
		})
	}
	if d.MaxLoss.IsSet() && !has().loss {
		t.warnOnce(plan.LevelWarning, "no_loss", "", func() string {
			return "no link has a loss, so every path meets max_loss; give it in a column named loss"
		})
	}
	for _, tag := range slices.Concat(d.AvoidTags, d.NeedTags, d.AnyTags) {
		if !has().tags[tag] {
			t.warnOnce(plan.LevelWarning, "unknown_tag", tag, func() string {
				return fmt.Sprintf("no link has the tag %q%s", tag, spell.Hint(tag, slices.Values(slices.Sorted(maps.Keys(has().tags)))))
			})
		}
	}
}

// warnOnce gives one warning for each code and value, and only for the first few values of a code.
func (t *task) warnOnce(level plan.Level, code, value string, message func() string) {
	const mostValues = 10
	if told := t.warned[code]; len(told) == mostValues || slices.Contains(told, value) {
		return
	}
	if t.warned == nil {
		t.warned = map[string][]string{}
	}
	t.warned[code] = append(t.warned[code], value)
	t.warnf(level, code, "%s", message())
}
