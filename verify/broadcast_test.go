package verify_test

import (
	"math"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// radios returns a, b and c in a row. Only b has a battery.
func radios(t *testing.T, cx float64) *network.Network {
	t.Helper()
	at := network.Some[float64]
	net, err := network.New([]network.Node{
		{ID: "a", X: at(0), Y: at(0)}, {ID: "b", X: at(3), Y: at(4), Battery: at(370)}, {ID: "c", X: at(cx), Y: at(4)},
	}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func soundBroadcast(t *testing.T) *plan.Plan {
	t.Helper()
	r := plan.Result{Status: plan.Optimal, Cost: 63, LowerBound: 63}
	r.Transmissions = []plan.Transmission{{Node: "a", Radius: 5, Energy: 26, Feeds: []string{"b"}}, {Node: "b", Radius: 6}}
	r.Lifetime, r.FirstEmpty = network.Some(10.0), "b"
	options := plan.Options{BroadcastOptions: plan.BroadcastOptions{Source: "a", Range: network.Some(7.0), Alpha: 2, Overhead: 1}}
	return plan.New(plan.KindBroadcast, radios(t, 9), options, []plan.Result{r})
}

func TestBroadcastFaults(t *testing.T) {
	if err := verify.Plan(soundBroadcast(t)).Err(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*plan.Plan, *plan.Result){
		"does not reach c":            func(_ *plan.Plan, r *plan.Result) { r.Transmissions[1].Radius = 6 - 1e-11 },
		"does not reach b and 1 more": func(_ *plan.Plan, r *plan.Result) { r.Transmissions = r.Transmissions[1:] },
		"does not reach a and 1 more": func(p *plan.Plan, _ *plan.Result) { p.Options.Source = "c" },
		"past the range":              func(p *plan.Plan, _ *plan.Result) { p.Options.Range = network.Some(5.9) },
		"sends twice":                 func(_ *plan.Plan, r *plan.Result) { r.Transmissions[1].Node = "a" },
		"radius of b is NaN":          func(_ *plan.Plan, r *plan.Result) { r.Transmissions[1].Radius = math.NaN() },
		`the sender "z"`:              func(_ *plan.Plan, r *plan.Result) { r.Transmissions[1].Node = "z" },
		`the source "z"`:              func(p *plan.Plan, _ *plan.Result) { p.Options.Source = "z" },
		`the target "z"`:              func(p *plan.Plan, _ *plan.Result) { p.Options.Targets = []string{"z"} },
		"said to feed c":              func(_ *plan.Plan, r *plan.Result) { r.Transmissions[0].Feeds[0] = "c" },
		"cost is given as 62":         func(_ *plan.Plan, r *plan.Result) { r.Cost, r.LowerBound = 62, 62 },
		"energy is given as 1":        func(_ *plan.Plan, r *plan.Result) { r.Energy = network.Some(1.0) },
		"energy of a is given as 25":  func(_ *plan.Plan, r *plan.Result) { r.Transmissions[0].Energy = 25 },
		"marked optimal, but":         func(_ *plan.Plan, r *plan.Result) { r.LowerBound = 60 },
		"bound on the energy":         func(_ *plan.Plan, r *plan.Result) { r.EnergyLowerBound = network.Some(64.0) },
		"lifetime is given as 11":     func(_ *plan.Plan, r *plan.Result) { r.Lifetime = network.Some(11.0) },
		"not the first":               func(_ *plan.Plan, r *plan.Result) { r.FirstEmpty = "a" },
		"lists 0 nodes":               func(_ *plan.Plan, r *plan.Result) { r.Status = plan.Infeasible },
		"but it is not one":           func(_ *plan.Plan, r *plan.Result) { r.Status, r.Unreached = plan.Infeasible, []string{"c"} },
		"has one result":              func(p *plan.Plan, _ *plan.Result) { p.Results = nil },
		"all have x and y":            func(p *plan.Plan, _ *plan.Result) { p.Network, _ = network.New([]network.Node{{ID: "a"}}, nil) },
	} {
		p := soundBroadcast(t)
		spoil(p, &p.Results[0])
		var said strings.Builder
		for _, fault := range verify.Plan(p).Faults {
			said.WriteString(fault.Message + "\n")
		}
		if !strings.Contains(said.String(), want) {
			t.Errorf("want a fault with %q, got:\n%s", want, &said)
		}
	}
}

func TestBroadcastAfterANodeHasMoved(t *testing.T) {
	p := soundBroadcast(t)
	if err := verify.Against(p, radios(t, 8)).Err(); err != nil {
		t.Errorf("c came closer: %v", err)
	}
	if faults := verify.Against(p, radios(t, 9.1)).Faults; len(faults) != 1 || faults[0].Nodes[0] != "c" {
		t.Errorf("c went out of reach, and the faults are %v", faults)
	}
	p.Options.Targets = []string{"b"}
	if err := verify.Against(p, radios(t, 99)).Err(); err != nil {
		t.Errorf("c is no target: %v", err)
	}
}

func TestExperimentWithAMeanOutsideItsInterval(t *testing.T) {
	var r plan.Result
	r.EERLow, r.EER, r.EERHigh = network.Some(10.0), network.Some(12.0), network.Some(11.0)
	if verify.Plan(&plan.Plan{Kind: plan.KindSimulate, Results: []plan.Result{r}}).Err() == nil {
		t.Error("no fault was found")
	}
}

func TestBroadcastEdges(t *testing.T) {
	// short leaves c out of range.
	short := func(p *plan.Plan, r *plan.Result, unreached ...string) {
		p.Options.Range = network.Some(5.0)
		*r = plan.Result{Status: plan.Infeasible, Details: r.Details}
		r.Transmissions, r.Unreached, r.Lifetime, r.FirstEmpty = r.Transmissions[:1], unreached, network.Optional[float64]{}, ""
	}
	tryEach(t, func(t *testing.T) *plan.Plan {
		p := soundBroadcast(t)
		p.Summary.Statuses = nil
		return p
	}, changes{
		"ok with c out of range":   func(p *plan.Plan, r *plan.Result) { short(p, r, "c") },
		"ok when unknown":          func(_ *plan.Plan, r *plan.Result) { *r = plan.Result{Status: plan.Unknown} },
		"ok with no battery named": func(_ *plan.Plan, r *plan.Result) { r.FirstEmpty = "" },
		"c is listed as a target":  func(p *plan.Plan, r *plan.Result) { short(p, r, "c"); p.Options.Targets = []string{"b"} },
		"z is listed as a target":  func(p *plan.Plan, r *plan.Result) { short(p, r, "c", "z") },
		"it is marked unknown":     func(p *plan.Plan, r *plan.Result) { short(p, r, "c"); r.Status = plan.Unknown },
		"does not reach b":         func(_ *plan.Plan, r *plan.Result) { r.Transmissions = nil },
		"radius of b is +Inf":      func(_ *plan.Plan, r *plan.Result) { r.Transmissions[1].Radius = math.Inf(1) },
		"said to feed z":           func(_ *plan.Plan, r *plan.Result) { r.Transmissions[0].Feeds[0] = "z" },
		"the energy is -1":         func(_ *plan.Plan, r *plan.Result) { r.EnergyLowerBound = network.Some(-1.0) },
		"does not reach c":         func(p *plan.Plan, _ *plan.Result) { p.Network, p.Options.Targets = radios(t, 99), []string{"c"} },
	})
}

func TestExperimentShares(t *testing.T) {
	tryEach(t, func(*testing.T) *plan.Plan {
		var r plan.Result
		r.EER, r.Delivery = network.Some(12.0), &plan.Delivery{Reached: 100}
		return &plan.Plan{Kind: plan.KindSimulate, Results: []plan.Result{r}}
	}, changes{
		"ok as it is":       func(*plan.Plan, *plan.Result) {},
		"the share reached": func(_ *plan.Plan, r *plan.Result) { r.Delivery.Reached = 101 },
	})
}
