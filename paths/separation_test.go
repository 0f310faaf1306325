package paths

import (
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func TestSeparationAgreesWithBruteForceAndIsProven(t *testing.T) {
	dearer, impossible := 0, 0
	for seed := range *seeds / 4 {
		g := oracle.NewGenerator(seed)
		g.Maps = true
		net := g.Network()
		router := NewRouter(net, Options{Prove: true, Threads: 1})
		for _, rows := range [][]network.Demand{{g.Plain(net)}, {g.Plain(net)}, {g.Demand(net)}, g.Group(net)} {
			if rows[0].MinSeparation.Or(0) == 0 {
				rows[0].MinSeparation = network.Some(60.0)
			}
			p, err := router.Solve(t.Context(), rows)
			want := oracle.Solve(net, rows...)
			if err == nil {
				err = want.Compare(net, p.Results...)
			}
			if err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, oracle.Describe(net, rows...))
			}
			checkProofs(t, p, func() string { return oracle.Describe(net, rows...) })
			for i := range rows {
				rows[i].MinSeparation = network.Optional[float64]{}
			}
			if without := oracle.Solve(net, rows...); without.Status.Answered() && !want.Status.Answered() {
				impossible++
			} else if want.Cost > without.Cost {
				dearer++
			}
		}
	}
	if t.Logf("the separation made %d answers dearer, and %d impossible", dearer, impossible); min(dearer, impossible) < 10 {
		t.Error("it binds too seldom")
	}
}

func TestTheVerifierMeasuresForItself(t *testing.T) {
	net, err := netfile.Read("../examples/fibre")
	if err != nil {
		t.Fatal(err)
	}
	for want, falsify := range map[string]func(*plan.Result){
		"under the min_separation of 8 m": func(r *plan.Result) { r.Demand.MinSeparation = network.Some(8.0) },
		"the separation is given as":      func(r *plan.Result) { r.Separation.Metres += 0.02 },
		"do not come closest at":          func(r *plan.Result) { r.Separation.Lat += 0.001 },
		"do not come closest on links":    func(r *plan.Result) { r.Separation.Links = [2]string{"Main Road#1", "Railway"} },
	} {
		p, err := Solve(t.Context(), net, []network.Demand{{From: "Exchange", To: "Data Centre"}}, Options{})
		if err == nil {
			err = verify.Plan(p).Err()
		}
		if err != nil {
			t.Fatal(err)
		}
		falsify(&p.Results[0])
		if faults := verify.Plan(p).Faults; !slices.ContainsFunc(faults, func(f verify.Fault) bool { return strings.Contains(f.Message, want) }) {
			t.Errorf("want %q, got %v", want, faults)
		}
	}
}
