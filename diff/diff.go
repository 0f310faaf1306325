// Package diff says what has changed between two plans.
package diff

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A Report lists every service of either plan: those of the later one in its order, and then those that it lacks.
type Report struct {
	Changes []Change `json:"changes"`
	// Built has the links that only the later plan builds, and Unbuilt those that only the earlier one does.
	Built   []string `json:"built,omitempty"`
	Unbuilt []string `json:"unbuilt,omitempty"`
	Totals  Totals   `json:"totals"`
}

// A Change is what becomes of one service. One that neither plan serves is kept.
type Change struct {
	ID     string      `json:"id"`
	Change plan.Change `json:"change"`
	// Before and After are nil where a plan lacks the service.
	Before *State `json:"before,omitempty"`
	After  *State `json:"after,omitempty"`
}

// A State is a service in one plan.
type State struct {
	Status    plan.Status `json:"status,omitempty"`
	Bandwidth float64     `json:"bandwidth,omitempty"`
	Paths     []plan.Path `json:"paths"`
	// Cost is that of the paths' links together, and Delay that of the slowest path.
	// They are absent without paths, or if the figures of one are not known.
	Cost  network.Optional[float64]       `json:"cost,omitzero"`
	Delay network.Optional[time.Duration] `json:"delay,omitzero"`
}

// Totals count the changes. Resized counts the kept services that have another bandwidth.
type Totals struct {
	Kept     int `json:"kept"`
	Resized  int `json:"resized"`
	Moved    int `json:"moved"`
	New      int `json:"new"`
	Lost     int `json:"lost"`
	Released int `json:"released"`
	// These add up the costs that are known.
	CostBefore float64 `json:"cost_before"`
	CostAfter  float64 `json:"cost_after"`
}

// Differences counts the services and links that differ.
func (r *Report) Differences() int {
	return len(r.Changes) - r.Totals.Kept + r.Totals.Resized + len(r.Built) + len(r.Unbuilt)
}

// Resized reports whether a service that is kept has another bandwidth.
func (c *Change) Resized() bool {
	return c.Change == plan.ChangeKept && c.Before.Bandwidth > 0 && c.After.Bandwidth > 0 && c.Before.Bandwidth != c.After.Bandwidth
}

// Plans compares the services of two plans, by id. A service is kept if it has the same paths, in any order.
// Paths are the same if they have the same nodes and links. One that lists only its nodes or only its links has no known figures.
func Plans(before, after *plan.Plan) (*Report, error) {
	for _, p := range [...]*plan.Plan{before, after} {
		if slices.Contains([]plan.Kind{plan.KindFrontier, plan.KindBackbone, plan.KindBroadcast, plan.KindSimulate}, p.Kind) {
			return nil, fmt.Errorf("diff compares the services of two plans, and a plan of kind %s has none", p.Kind)
		}
	}
	report := &Report{Changes: []Change{}, Built: beyond(after.Summary.Built, before.Summary.Built), Unbuilt: beyond(before.Summary.Built, after.Summary.Built)}
	earlier, matched := map[string][]int{}, make([]bool, len(before.Results))
	for i := range before.Results {
		earlier[before.Results[i].ID] = append(earlier[before.Results[i].ID], i)
	}
	for i := range after.Results {
		r := &after.Results[i]
		c := Change{ID: r.ID, After: stateOf(r)}
		if rows := earlier[r.ID]; len(rows) > 0 { // Rows that share an id are matched in their order.
			c.Before, matched[rows[0]], earlier[r.ID] = stateOf(&before.Results[rows[0]]), true, rows[1:]
		}
		report.add(c)
	}
	for i := range before.Results {
		if r := &before.Results[i]; !matched[i] {
			report.add(Change{ID: r.ID, Before: stateOf(r)})
		}
	}
	return report, nil
}

func beyond(ids, others []string) []string {
	return slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return slices.Contains(others, id) })
}

// sum adds two costs without the noise that floats leave in the last digits.
func sum(a, b float64) float64 {
	const digits = 14
	if a+b == 0 {
		return 0
	}
	scale := math.Pow10(max(digits-1-int(math.Floor(math.Log10(a+b))), 0))
	return math.Round((a+b)*scale) / scale
}

func stateOf(r *plan.Result) *State {
	s := &State{Status: r.Status, Bandwidth: r.Demand.Bandwidth, Paths: append([]plan.Path{}, r.Paths...)}
	if len(r.Paths) == 0 || slices.ContainsFunc(r.Paths, func(p plan.Path) bool { return len(p.Nodes) != len(p.Links)+1 }) {
		return s
	}
	for _, path := range r.Paths {
		s.Cost, s.Delay = network.Some(sum(s.Cost.Or(0), path.Cost)), network.Some(max(s.Delay.Or(0), path.Delay))
	}
	if slices.ContainsFunc(r.Paths, func(p plan.Path) bool { return p.DelayUnknown }) {
		s.Delay = network.Optional[time.Duration]{}
	}
	return s
}

func (r *Report) add(c Change) {
	t := &r.Totals
	c.Change = classify(c.Before, c.After)
	*map[plan.Change]*int{plan.ChangeKept: &t.Kept, plan.ChangeMoved: &t.Moved, plan.ChangeNew: &t.New, plan.ChangeLost: &t.Lost, plan.ChangeReleased: &t.Released}[c.Change]++
	if c.Resized() {
		t.Resized++
	}
	if c.Before != nil {
		t.CostBefore = sum(t.CostBefore, c.Before.Cost.Or(0))
	}
	if c.After != nil {
		t.CostAfter = sum(t.CostAfter, c.After.Cost.Or(0))
	}
	r.Changes = append(r.Changes, c)
}

func classify(before, after *State) plan.Change {
	switch {
	case after == nil:
		return plan.ChangeReleased
	case before == nil:
		return plan.ChangeNew
	case samePaths(before.Paths, after.Paths) && (after.Status.Answered() || !before.Status.Answered()):
		return plan.ChangeKept
	case len(before.Paths) == 0:
		return plan.ChangeNew
	case !after.Status.Answered():
		return plan.ChangeLost
	}
	return plan.ChangeMoved
}

func samePaths(before, after []plan.Path) bool {
	lacks := func(paths []plan.Path) func(plan.Path) bool {
		return func(a plan.Path) bool {
			return !slices.ContainsFunc(paths, func(b plan.Path) bool { return slices.Equal(a.Links, b.Links) && slices.Equal(a.Nodes, b.Nodes) })
		}
	}
	return len(before) == len(after) && !slices.ContainsFunc(before, lacks(after)) && !slices.ContainsFunc(after, lacks(before))
}
