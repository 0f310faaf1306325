package verify_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func TestDeployedRebuildsPathsFromLinks(t *testing.T) {
	eachCase(func(seed uint64, net *network.Network, _ []network.Demand, a oracle.Answer) {
		if a.Status != plan.Optimal || a.Results[0].From == a.Results[0].To {
			return
		}
		want, bare := a.Results[0], a.Results[0]
		bare.Cost, bare.Paths = 0, nil
		for _, p := range want.Paths {
			bare.Paths = append(bare.Paths, plan.Path{Links: p.Links})
		}
		p, report := verify.Deployed(net, []plan.Result{bare})
		if got := p.Results[0]; report.Err() != nil || got.Cost != want.Cost || !reflect.DeepEqual(got.Paths, want.Paths) {
			t.Errorf("seed %d: got %v, %v; want %v", seed, got.Paths, report.Err(), want.Paths)
		}
	})
}

func TestDeployedSaysWhyAPathCannotBeFollowed(t *testing.T) {
	net := build(t, testLinks())
	for want, p := range map[string]plan.Path{
		"may use any of links at, at2":  path("s a t", "", 0, 0),
		"no link leads that way":        path("b s", "", 0, 0),
		`did you mean "far"`:            path("s fra", "", 0, 0),
		`breaks at "a"`:                 path("", "sa tu", 0, 0),
		"against the one-way link":      path("", "tb sb", 0, 0),
		"which is not in the network":   path("", "sa x", 0, 0),
		`over link "tu", which joins "`: path("s a", "tu", 0, 0),
	} {
		got, report := verify.Deployed(net, []plan.Result{{Paths: []plan.Path{p}}})
		if len(report.Faults) != 1 || !strings.Contains(report.Faults[0].Message, want) || got.Results[0].Status != plan.Invalid {
			t.Errorf("%v: got %v, want %q", p, report.Faults, want)
		}
	}
}

func TestDeployedReadsACircuitAsPeopleWriteIt(t *testing.T) {
	even := build(t, []network.Link{{ID: "sa", From: "s", To: "a"}, {ID: "ta", From: "t", To: "a"}})
	for _, p := range []plan.Path{path("t a s", "", 0, 0), path("S A T", "", 0, 0), path("", "ta sa", 0, 0)} {
		got, report := verify.Deployed(even, []plan.Result{{From: "S", To: "t", Paths: []plan.Path{p}}})
		if r := got.Results[0]; report.Err() != nil || r.Status != plan.Feasible || strings.Join(r.Paths[0].Links, " ") != "sa ta" {
			t.Errorf("%v: got %v, %v", p, r.Paths, report.Err())
		}
	}
	given := []plan.Result{{From: "s", To: "t", Paths: []plan.Path{path("t a s", "ta sa", 0, 0)}}}
	if verify.Deployed(even, given); given[0].Paths[0].Nodes[0] != "t" {
		t.Errorf("the caller's path became %v", given[0].Paths[0])
	}
	for _, p := range []plan.Path{path("", "ta sa", 0, 0), path("", "ta", 0, 0)} {
		if got, report := verify.Deployed(even, []plan.Result{{Paths: []plan.Path{p}}}); report.Err() != nil || got.Results[0].From != "t" {
			t.Errorf("without ends, %v starts at %q: %v", p.Links, got.Results[0].From, report.Err())
		}
	}
	// Where the directions differ, the way back is another path.
	got, report := verify.Deployed(build(t, testLinks()), []plan.Result{{From: "s", To: "a", Paths: []plan.Path{path("a s", "", 0, 0)}}})
	if reason := got.Results[0].Reason; report.Err() == nil || reason == nil || reason.Message != report.Faults[0].Message {
		t.Errorf("got %v and the reason %v", report.Faults, reason)
	}
	_, report = verify.Deployed(even, []plan.Result{{Demand: network.Demand{AvoidNodes: []string{"gone"}}, Paths: []plan.Path{path("s a", "", 0, 0)}}})
	expect(t, "a demand that names what is gone", report.Notes, verify.Broken)
}
