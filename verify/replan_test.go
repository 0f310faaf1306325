package verify_test

import (
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func threeLinks(t *testing.T, firstCapacity float64) *network.Network {
	return build(t, []network.Link{
		{ID: "x", From: "a", To: "b", Cost: 1, Capacity: network.Some(firstCapacity)},
		{ID: "y", From: "a", To: "b", Cost: 1, Capacity: network.Some(10.0)},
		{ID: "z", From: "a", To: "b", Cost: 1, Capacity: network.Some(10.0)},
	})
}

func over(link string) []plan.Path {
	return []plan.Path{{Nodes: []string{"a", "b"}, Links: []string{link}, Cost: 1}}
}

// stepsOf reads "+id" as a make, and "-id" as a break.
func stepsOf(words ...string) (steps []plan.Operation) {
	for _, word := range words {
		steps = append(steps, plan.Operation{ID: word[1:], Action: map[byte]plan.Action{'+': plan.Make, '-': plan.Break}[word[0]]})
	}
	return steps
}

// swap is a valid replan. Two services trade links, which takes a break. A third stays, and a fourth is new.
func swap(t *testing.T) *plan.Plan {
	result := func(id string, bandwidth float64, change plan.Change, was, now string) plan.Result {
		r := plan.Result{ID: id, From: "a", To: "b", Status: plan.Feasible, Cost: 1, Paths: over(now)}
		r.Demand, r.Change, r.Paths[0].Amount = network.Demand{ID: id, From: "a", To: "b", Paths: 1, Bandwidth: bandwidth}, change, network.Some(bandwidth)
		if was != "" {
			r.Deployed = &plan.Deployment{Bandwidth: bandwidth, Paths: over(was)}
		}
		return r
	}
	p := plan.New(plan.KindReplan, threeLinks(t, 10), plan.Options{}, []plan.Result{
		result("one", 6, plan.ChangeMoved, "x", "y"), result("two", 7, plan.ChangeMoved, "y", "x"),
		result("stays", 2, plan.ChangeKept, "z", "z"), result("new", 4, plan.ChangeNew, "", "y"),
	})
	p.Summary.PlaceSummary = plan.PlaceSummary{Status: plan.Feasible, Objective: plan.ObjectiveCost, Value: network.Some(19.0), Cost: network.Some(19.0)}
	p.Summary.ReplanSummary = plan.ReplanSummary{
		Moved: network.Some(2), MovedPaths: network.Some(2), MovedLowerBound: network.Some(1),
		Breaks: []string{"one"}, Steps: stepsOf("-one", "+two", "+one", "+new"),
	}
	return p
}

func TestStepsAreReplayed(t *testing.T) {
	steps := func(words ...string) func(*plan.Plan, *plan.Result) {
		return func(p *plan.Plan, _ *plan.Result) {
			p.Summary.Steps, p.Summary.Breaks = stepsOf(words...), nil
			for _, step := range p.Summary.Steps {
				if step.Action == plan.Break {
					p.Summary.Breaks = append(p.Summary.Breaks, step.ID)
				}
			}
		}
	}
	tryEach(t, swap, changes{
		"ok as it is":      steps("-one", "+two", "+one", "+new"),
		"ok the other way": steps("-two", "+one", "+new", "+two"),
		`step 1 overbooks link "x": it then carries 13 to "b", above its capacity of 10`: steps("+two", "+one", "+new"),
		`step 2 overbooks link "y": it then carries 11`:                                  steps("-one", "+new", "+two", "+one"),
		"two: its break is needless":                                                     steps("-one", "-two", "+two", "+one", "+new"),
		"stays: its break is needless":                                                   steps("-one", "-stays", "+two", "+one", "+stays", "+new"),
		"new: no step makes it":                                                          steps("-one", "+two", "+one"),
		"one: no step makes it":                                                          steps("-one", "+two", "+new"),
		"neither moves nor grows":                                                        steps("-one", "+two", "+one", "+new", "+stays"),
		"step 5 repeats":                                                                 steps("-one", "+two", "+one", "+new", "+two"),
		"which the plan does not serve":                                                  steps("-one", "+two", "+one", "+new", "+nobody"),
		"neither make nor break":                                                         steps("-one", "+two", "+one", "?new"),
		"the breaks that are listed":                                                     func(p *plan.Plan, _ *plan.Result) { p.Summary.Breaks = nil },
		"one: its break is needless":                                                     func(p *plan.Plan, _ *plan.Result) { p.Network = threeLinks(t, 13) },
		"stays: no step makes it":                                                        func(p *plan.Plan, _ *plan.Result) { p.Results[2].Deployed.Bandwidth = 1 },
		"ok since a service shrinks first":                                               func(p *plan.Plan, _ *plan.Result) { p.Results[2].Deployed.Bandwidth = 99 },
	})
}

func TestClaimsOfAReplan(t *testing.T) {
	tryEach(t, swap, changes{
		"services moved is given as 1, but is 2": func(p *plan.Plan, _ *plan.Result) { p.Summary.Moved = network.Some(1) },
		"paths moved is given as 3, but is 2":    func(p *plan.Plan, _ *plan.Result) { p.Summary.MovedPaths = network.Some(3) },
		"the fewest possible is given as 3":      func(p *plan.Plan, _ *plan.Result) { p.Summary.MovedLowerBound = network.Some(3) },
		"its lower bound 1 is not its 2 moves":   func(p *plan.Plan, _ *plan.Result) { p.Summary.Status = plan.Optimal },
		"moves 2 services where 1 may":           func(p *plan.Plan, _ *plan.Result) { p.Options.MaxMoves = network.Some(1) },
		"its lower bound allows 1 move": func(p *plan.Plan, _ *plan.Result) {
			p.Options.MaxMoves, p.Summary.Status = network.Some(1), plan.Infeasible
		},
		"listed as released, but is still ordered": func(p *plan.Plan, _ *plan.Result) { p.Summary.Released = []string{"one"} },
		`given as "kept", but is moved`:            func(_ *plan.Plan, r *plan.Result) { r.Change = plan.ChangeKept },
		"it is pinned, but has moved":              func(_ *plan.Plan, r *plan.Result) { r.Demand.Pinned = true },
		"listed as gone, but the network has it":   func(_ *plan.Plan, r *plan.Result) { r.Deployed.Gone = over("z") },
		"listed as surviving":                      func(_ *plan.Plan, r *plan.Result) { r.Deployed.Paths = over("w") },
		"another result has the same id":           func(_ *plan.Plan, r *plan.Result) { r.ID = "two" },
	})
	p := swap(t)
	p.Network = threeLinks(t, 6)
	expectWords(t, verify.Plan(p).Faults, `link "x" carries 7`)
}
