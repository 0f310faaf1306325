package verify_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// expansion builds one of two candidates for a protected demand, and leaves another demand beyond its budget.
func expansion(t *testing.T) *plan.Plan {
	t.Helper()
	net, err := network.New(nil, []network.Link{
		{ID: "old", From: "a", To: "b", Cost: 1, Capacity: network.Some(10.0)},
		{ID: "new", From: "a", To: "b", Cost: 1, Capacity: network.Some(10.0), BuildCost: network.Some(30.0)},
		{ID: "spare", From: "a", To: "b", Cost: 1, Capacity: network.Some(10.0), BuildCost: network.Some(40.0)},
	})
	if err != nil {
		t.Fatal(err)
	}
	over := func(link string) plan.Path {
		return plan.Path{Nodes: []string{"a", "b"}, Links: []string{link}, Cost: 1, Amount: network.Some(6.0)}
	}
	asking := func(id string, paths int, value float64) plan.Result {
		return plan.Result{ID: id, From: "a", To: "b", Demand: network.Demand{ID: id, From: "a", To: "b", Paths: paths, Bandwidth: 6, Value: network.Some(value)}}
	}
	pair, out := asking("pair", 2, 5), asking("out", 1, 2)
	pair.Status, pair.Cost, pair.Paths = plan.Feasible, 2, []plan.Path{over("old"), over("new")}
	out.Status, out.Reason = plan.Rejected, &plan.Reason{Code: plan.ReasonBudget, Message: "No money."}
	p := plan.New(plan.KindExpand, net, plan.Options{}, []plan.Result{pair, out})
	p.Options.Budget = network.Some(50.0)
	p.Summary.PlaceSummary = plan.PlaceSummary{Status: plan.Feasible, Objective: plan.ObjectiveUnserved, Value: network.Some(2.0), LowerBound: network.Some(1.0)}
	p.Summary.ExpandSummary = plan.ExpandSummary{Built: []string{"new"}, BuildCost: network.Some(30.0), Served: network.Some(5.0), Unserved: network.Some(2.0)}
	return p
}

func TestExpansionClaims(t *testing.T) {
	if err := verify.Plan(expansion(t)).Err(); err != nil {
		t.Fatal(err)
	}
	for want, change := range map[string]func(*plan.Plan){
		`uses link "spare", which is a candidate that the plan does not build`: func(p *plan.Plan) { p.Results[0].Paths[1].Links[0] = "spare" },
		`"new", which is a candidate that the plan does not build`:             func(p *plan.Plan) { p.Summary.Built = nil },

		"no path uses it":               func(p *plan.Plan) { p.Summary.Built = []string{"new", "spare"} },
		"is built twice":                func(p *plan.Plan) { p.Summary.Built = []string{"new", "new"} },
		"is not a candidate":            func(p *plan.Plan) { p.Summary.Built = []string{"new", "old"} },
		"build cost is given as 20":     func(p *plan.Plan) { p.Summary.BuildCost = network.Some(20.0) },
		"value served is given as 7":    func(p *plan.Plan) { p.Summary.Served = network.Some(7.0) },
		"not give the value unserved":   func(p *plan.Plan) { p.Summary.Unserved = network.Optional[float64]{} },
		"above the budget of 29":        func(p *plan.Plan) { p.Options.Budget = network.Some(29.0) },
		"1 demand without a budget":     func(p *plan.Plan) { p.Options.Budget = network.Optional[float64]{} },
		"should be unserved and 2":      func(p *plan.Plan) { p.Summary.Value = network.Some(1.0) },
		"is above the value":            func(p *plan.Plan) { p.Summary.LowerBound = network.Some(3.0) },
		"marked optimal, but its lower": func(p *plan.Plan) { p.Summary.Status = plan.Optimal },
		"not a status of an expansion":  func(p *plan.Plan) { p.Summary.Status = plan.Relaxed },
		`"old"`:                         func(p *plan.Plan) { p.Results[0].Demand.AvoidLinks = []string{"old"} },
		"above its capacity of 10": func(p *plan.Plan) {
			p.Results[1].Status, p.Results[1].Reason, p.Results[1].Cost, p.Results[1].Paths = plan.Feasible, nil, 1, p.Results[0].Paths[:1]
		},
	} {
		p := expansion(t)
		change(p)
		if faults := verify.Plan(p).Faults; !slices.ContainsFunc(faults, func(f verify.Fault) bool { return strings.Contains(f.Message, want) }) {
			t.Errorf("want %q, got %v", want, faults)
		}
	}
}
