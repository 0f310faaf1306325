package verify_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// placement is a valid plan on two links from a to b, the first of which is exactly full.
// It has a split demand, a protected two-way one, and one that is left out.
func placement(t *testing.T, firstCapacity float64) *plan.Plan {
	t.Helper()
	net, err := network.New(nil, []network.Link{
		{ID: "x", From: "a", To: "b", Cost: 1, Capacity: network.Some(firstCapacity)},
		{ID: "y", From: "a", To: "b", Cost: 2, Capacity: network.Some(1.0)},
	})
	if err != nil {
		t.Fatal(err)
	}
	result := func(d network.Demand, amounts ...float64) plan.Result {
		d.From, d.To = "a", "b"
		r := plan.Result{ID: d.ID, From: d.From, To: d.To, Demand: d, Status: plan.Feasible}
		for i, amount := range amounts {
			l := net.Link(i)
			r.Paths, r.Cost = append(r.Paths, plan.Path{Nodes: []string{"a", "b"}, Links: []string{l.ID}, Cost: l.Cost, Amount: network.Some(amount)}), r.Cost+l.Cost
		}
		if len(amounts) == 0 {
			r.Status, r.Reason = plan.Rejected, &plan.Reason{Code: plan.ReasonCapacity, Message: "No room."}
		}
		return r
	}
	options := plan.Options{}
	options.Split = 2
	p := plan.New(plan.KindPlace, net, options, []plan.Result{
		result(network.Demand{ID: "split", Paths: 1, Bandwidth: 0.5}, 0.1, 0.4),
		result(network.Demand{ID: "pair", Paths: 2, Bandwidth: 0.2, BothWays: true}, 0.2, 0.2),
		result(network.Demand{ID: "out", Paths: 1, Bandwidth: 2}),
	})
	p.Summary.PlaceSummary = plan.PlaceSummary{
		Status: plan.Feasible, Objective: plan.ObjectiveRejected, Value: network.Some(2.0), LowerBound: network.Some(1.0),
		Cost: network.Some(2.1), Offered: network.Some(2.7), Rejected: network.Some(2.0),
	}
	return p
}

func TestPlacementClaims(t *testing.T) {
	if err := verify.Plan(placement(t, 0.3)).Err(); err != nil {
		t.Fatal(err)
	}
	for want, change := range map[string]func(*plan.Plan){
		"its paths carry 0.4":           func(p *plan.Plan) { p.Results[0].Paths[1].Amount = network.Some(0.3) },
		"path 1 has no amount":          func(p *plan.Plan) { p.Results[0].Paths[0].Amount = network.Optional[float64]{} },
		"not the whole bandwidth":       func(p *plan.Plan) { p.Results[1].Paths[1].Amount = network.Some(0.1) },
		"but the plan allows 1":         func(p *plan.Plan) { p.Options.Split = 0 },
		`"y"`:                           func(p *plan.Plan) { p.Results[0].Demand.AvoidLinks = []string{"y"} },
		"is given as 2.1, but is 1.5":   func(p *plan.Plan) { p.Results[1].Demand.BothWays = false },
		"rejected is given as 1":        func(p *plan.Plan) { p.Summary.Rejected = network.Some(1.0) },
		"peak utilisation is given":     func(p *plan.Plan) { p.Summary.PeakUtilisation = network.Some(0.9) },
		"is given as 0.5, at a":         func(p *plan.Plan) { p.Summary.Loads = []plan.Load{{Link: "y", From: "a", To: "b", Load: 0.5}} },
		"which are not its ends":        func(p *plan.Plan) { p.Summary.Loads = []plan.Load{{Link: "y", From: "a", To: "a", Load: 0.6}} },
		"missing from the loads":        func(p *plan.Plan) { p.Summary.Loads = []plan.Load{{Link: "y", From: "a", To: "b", Load: 0.6}} },
		"is above the value":            func(p *plan.Plan) { p.Summary.LowerBound = network.Some(3.0) },
		"does not lead from":            func(p *plan.Plan) { p.Summary.Gap = network.Some(0.5) },
		"marked optimal, but its lower": func(p *plan.Plan) { p.Summary.Status = plan.Optimal },
		"no link is overloaded":         func(p *plan.Plan) { p.Summary.Status = plan.Relaxed },
		"but leaves out 1 demand":       func(p *plan.Plan) { p.Summary.Objective = plan.ObjectiveCost },
	} {
		p := placement(t, 0.3)
		change(p)
		if faults := verify.Plan(p).Faults; !slices.ContainsFunc(faults, func(f verify.Fault) bool { return strings.Contains(f.Message, want) }) {
			t.Errorf("want %q, got %v", want, faults)
		}
	}
}

func TestPlacementMustDeclareOverload(t *testing.T) {
	p := placement(t, 0.2)
	expect(t, "undeclared", verify.Plan(p).Faults, verify.Capacity)
	p.Summary.Status, p.Summary.PeakUtilisation = plan.Relaxed, network.Some(1.2)
	expect(t, "understated", verify.Plan(p).Faults[:1], verify.Capacity)
	p.Summary.PeakUtilisation = network.Some(1.5)
	expect(t, "declared", verify.Plan(p).Faults, "")
}
