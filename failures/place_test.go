package failures_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func TestPlacementLosesTrafficAndFreesLinks(t *testing.T) {
	var links []network.Link
	for _, id := range []string{"ab", "ac", "cb"} {
		links = append(links, network.Link{ID: id, From: id[:1], To: id[1:], Capacity: network.Some(10.0)})
	}
	net, err := network.New(nil, links)
	if err != nil {
		t.Fatal(err)
	}
	direct := func(amount float64) plan.Path {
		return plan.Path{Nodes: []string{"a", "b"}, Links: []string{"ab"}, Amount: network.Some(amount)}
	}
	around := func(amount float64) plan.Path {
		return plan.Path{Nodes: []string{"a", "c", "b"}, Links: []string{"ac", "cb"}, Amount: network.Some(amount)}
	}
	result := func(d network.Demand, status plan.Status, paths ...plan.Path) plan.Result {
		d.From, d.To = "a", "b"
		return plan.Result{ID: d.ID, From: d.From, To: d.To, Demand: d, Status: status, Paths: paths}
	}
	p := plan.New(plan.KindPlace, net, plan.Options{}, []plan.Result{
		result(network.Demand{ID: "split", Paths: 1, Bandwidth: 0.3}, plan.Feasible, direct(0.1), around(0.2)),
		result(network.Demand{ID: "pair", Paths: 2, Bandwidth: 2, BothWays: true}, plan.Feasible, direct(2), around(2)),
		result(network.Demand{ID: "deployed", Paths: 2, Bandwidth: 4, Keep: []string{"ab"}}, plan.Rejected, direct(4)),
		result(network.Demand{ID: "out", Paths: 1, Bandwidth: 9}, plan.Rejected),
	})
	for down, want := range map[string]string{
		"ab":    "lost 4.1, down [deployed], degraded [split], peak 0.22, a>b 0, b>a 0",
		"cb":    "lost 0.2, down [], degraded [split], peak 0.61, a>c 0, c>a 0, c>b 0, b>c 0",
		"ab ac": "lost 6.3, down [split pair deployed], degraded [], peak 0, a>b 0, b>a 0, a>c 0, c>a 0, c>b 0, b>c 0",
	} {
		elements, err := failures.Find(net, strings.Fields(down)...)
		if err != nil {
			t.Fatal(err)
		}
		report, err := failures.Replay(t.Context(), p, failures.Options{Sets: []failures.Failure{{Elements: elements}}})
		if err != nil {
			t.Fatal(err)
		}
		o := report.Outcomes[0]
		got := fmt.Sprintf("lost %v, down %v, degraded %v, peak %.2g", o.Lost.Or(-1), o.Down, o.Degraded, o.PeakUtilisation.Or(-1))
		for _, l := range o.Loads {
			got += fmt.Sprintf(", %s>%s %v", l.From, l.To, l.Load)
		}
		if got != want {
			t.Errorf("without %s:\n got %s\nwant %s", down, got, want)
		}
	}
}
