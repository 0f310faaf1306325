package verify_test

import (
	"math"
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

func TestPlacementDemandsAndSummary(t *testing.T) {
	// whole is the plan without the demand that is left out.
	whole := func(p *plan.Plan) {
		p.Results, p.Summary = p.Results[:2], plan.Summary{}
		p.Summary.PlaceSummary = plan.PlaceSummary{Status: plan.Optimal, Objective: plan.ObjectiveCost, Value: network.Some(2.1), LowerBound: network.Some(2.1), Gap: network.Some(0.0)}
	}
	loads := func(p *plan.Plan) *plan.Load {
		for _, l := range []struct {
			link, from, to        string
			load, capacity, share float64
		}{{"x", "a", "b", 0.3, 0.3, 1}, {"x", "b", "a", 0.2, 0.3, 2. / 3}, {"y", "a", "b", 0.6, 1, 0.6}, {"y", "b", "a", 0.2, 1, 0.2}} {
			p.Summary.Loads = append(p.Summary.Loads, plan.Load{Link: l.link, From: l.from, To: l.to, Load: l.load, Capacity: network.Some(l.capacity), Utilisation: network.Some(l.share)})
		}
		return &p.Summary.Loads[0]
	}
	// kept leaves the rejected demand on the link that it runs on already.
	kept := func(p *plan.Plan, link string, amount float64) {
		r := &p.Results[2]
		r.Demand.Keep, r.Paths = []string{link}, []plan.Path{{Nodes: []string{"a", "b"}, Links: []string{"y"}, Cost: 2, Amount: network.Some(amount)}}
	}
	tryEach(t, func(t *testing.T) *plan.Plan {
		p := placement(t, 0.3)
		p.Summary.Statuses = nil
		return p
	}, changes{
		"ok with a demand for nothing": func(p *plan.Plan, _ *plan.Result) {
			out := &p.Results[2]
			out.Demand.Bandwidth, out.Status, out.Cost = 0, plan.Feasible, 1
			out.Paths = []plan.Path{{Nodes: []string{"a", "b"}, Links: []string{"x"}, Cost: 1, Amount: network.Some(0.0)}}
			whole(p)
			p.Results = p.Results[:3]
		},
		"ok when a kept path stays": func(p *plan.Plan, _ *plan.Result) {
			kept(p, "y", 0.1)
			p.Results[2].Demand.Bandwidth = 0.1
			p.Summary.PlaceSummary = plan.PlaceSummary{Status: plan.Feasible, Objective: plan.ObjectiveRejected}
		},
		"bound 3 is above the value 2": func(p *plan.Plan, _ *plan.Result) {
			p.Network, p.Summary.Status, p.Summary.LowerBound = placement(t, 0.2).Network, plan.Relaxed, network.Some(3.0)
		},
		"path 2 takes 1 ms, above": func(p *plan.Plan, r *plan.Result) {
			p.Network = build(t, []network.Link{{ID: "x", From: "a", To: "b"}, {ID: "y", From: "a", To: "b", Delay: ms}})
			r.Demand.MaxDelay, r.Demand.MaxBackupDelay = network.AtMost(0*ms), network.AtMost(ms)
		},
		"ok when whole":            func(p *plan.Plan, _ *plan.Result) { whole(p) },
		"ok with its loads":        func(p *plan.Plan, _ *plan.Result) { loads(p) },
		"ok at the least rejected": func(p *plan.Plan, _ *plan.Result) { p.Summary.RejectedLowerBound = network.Some(2.0) },
		"ok when unknown":          func(p *plan.Plan, _ *plan.Result) { p.Summary.Status = plan.Unknown },
		"ok when infeasible": func(p *plan.Plan, _ *plan.Result) {
			whole(p)
			p.Results = placement(t, 0.3).Results
			p.Summary.Status = plan.Infeasible
		},
		"places every demand": func(p *plan.Plan, _ *plan.Result) { whole(p); p.Summary.Status = plan.Infeasible },
		"bound 3 is above": func(p *plan.Plan, _ *plan.Result) {
			whole(p)
			p.Summary.Status, p.Summary.LowerBound = plan.Feasible, network.Some(3.0)
		},
		"the lower bound -1":       func(p *plan.Plan, _ *plan.Result) { p.Summary.LowerBound = network.Some(-1.0) },
		"not a status of a place":  func(p *plan.Plan, _ *plan.Result) { p.Summary.Status = plan.Rejected },
		"not an objective":         func(p *plan.Plan, _ *plan.Result) { p.Summary.Objective = "best" },
		"the value is given":       func(p *plan.Plan, _ *plan.Result) { p.Summary.Value = network.Some(3.0) },
		"offered is given":         func(p *plan.Plan, _ *plan.Result) { p.Summary.Offered = network.Some(3.0) },
		"less bandwidth is reject": func(p *plan.Plan, _ *plan.Result) { p.Summary.RejectedLowerBound = network.Some(3.0) },
		`given for link "z"`:       func(p *plan.Plan, _ *plan.Result) { loads(p).Link = "z" },
		"is given as 0.2, at":      func(p *plan.Plan, _ *plan.Result) { loads(p).Load = 0.2 },
		"at a utilisation of 0.9":  func(p *plan.Plan, _ *plan.Result) { loads(p).Utilisation = network.Some(0.9) },
		"the capacity given":       func(p *plan.Plan, _ *plan.Result) { loads(p).Capacity = network.Some(9.0) },
		"above its capacity of 0 ": func(p *plan.Plan, _ *plan.Result) { p.Network = placement(t, 0).Network },
		"above its capacity of 0.2": func(p *plan.Plan, _ *plan.Result) {
			p.Network, p.Summary.PeakUtilisation = placement(t, 0.2).Network, network.Some(1.5)
		},
		"carries 2.6":              func(p *plan.Plan, _ *plan.Result) { kept(p, "y", 2) },
		"its paths carry 0.1":      func(p *plan.Plan, _ *plan.Result) { kept(p, "y", 0.1) },
		"rejected, but has paths":  func(p *plan.Plan, _ *plan.Result) { kept(p, "x", 2) },
		"pair: path 2 uses link":   func(p *plan.Plan, _ *plan.Result) { p.Results[1].Demand.AvoidLinks = []string{"y"} },
		"the demand asks for 3":    func(p *plan.Plan, _ *plan.Result) { p.Results[1].Demand.Paths = 3 },
		"invalid, but has paths":   func(_ *plan.Plan, r *plan.Result) { r.Status = plan.Invalid },
		"not a status of a demand": func(_ *plan.Plan, r *plan.Result) { r.Status = plan.Relaxed },
		"the bandwidth is -1":      func(_ *plan.Plan, r *plan.Result) { r.Demand.Bandwidth = -1 },
		"the bandwidth is +Inf":    func(_ *plan.Plan, r *plan.Result) { r.Demand.Bandwidth = math.Inf(1) },
		"path 1 has no amount": func(_ *plan.Plan, r *plan.Result) {
			r.Paths[0].Amount, r.Paths[1].Amount = network.Some(0.0), network.Some(0.5)
		},
		"path 2 has no amount": func(_ *plan.Plan, r *plan.Result) {
			r.Paths[0].Amount, r.Paths[1].Amount = network.Some(0.6), network.Some(-0.1)
		},
		"above the cost 3":      func(_ *plan.Plan, r *plan.Result) { r.LowerBound = 4 },
		"the paths add up to 3": func(_ *plan.Plan, r *plan.Result) { r.Cost = 4 },
		"has a path to keep":    func(_ *plan.Plan, r *plan.Result) { r.Demand.Keep = []string{"x"} },
		"shortest_first is set": func(_ *plan.Plan, r *plan.Result) { r.Demand.ShortestFirst = true },
		"above the max_hops":    func(_ *plan.Plan, r *plan.Result) { r.Demand.MaxHops = network.AtMost(0) },
	})
}
