package failures_test

import (
	"log"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// twoRoutes has a direct link and a detour that share a duct.
func twoRoutes() *plan.Plan {
	net, err := network.New([]network.Node{{ID: "m", SRLGs: []string{"site"}}}, []network.Link{
		{ID: "direct", From: "s", To: "t", Delay: time.Millisecond, SRLGs: []string{"duct"}},
		{ID: "out", From: "s", To: "m", Delay: time.Millisecond, SRLGs: []string{"duct"}},
		{ID: "m", From: "m", To: "t", Delay: 2 * time.Millisecond},
	})
	if err != nil {
		log.Fatal(err)
	}
	return plan.New(plan.KindPaths, net, plan.Options{}, oracle.Solve(net, network.Demand{ID: "bank", From: "s", To: "t"}).Results)
}

func TestFind(t *testing.T) {
	net := twoRoutes().Network
	got, err := failures.Find(net, "duct", "S", "node:m", "link:m")
	if want := (plan.Elements{SRLGs: []string{"duct"}, Nodes: []string{"s", "m"}, Links: []string{"m"}}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	for name, want := range map[string]string{"m": "write link:m or node:m", "dcut": `did you mean "duct"`, "srlg:m": "no link, node or risk group"} {
		if _, err := failures.Find(net, name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

// lost reports from the names alone whether a failure takes a path, and whether it takes one of its ends.
func lost(net *network.Network, f failures.Failure, p plan.Path) (path, end bool) {
	inGroup := func(groups []string) bool { return len(f.SRLGs) > 0 && slices.Contains(groups, f.SRLGs[0]) }
	for at, id := range p.Nodes {
		if i, _ := net.NodeIndex(id); slices.Contains(f.Nodes, id) || inGroup(net.Node(i).SRLGs) {
			path, end = true, end || at == 0 || at == len(p.Links)
		}
	}
	for _, id := range p.Links {
		i, _ := net.LinkIndex(id)
		path = path || slices.Contains(f.Links, id) || inGroup(net.Link(i).SRLGs)
	}
	return path, end
}

func TestAgainstAPlainReplay(t *testing.T) {
	for seed := range uint64(500) {
		g := oracle.NewGenerator(seed)
		net := g.Network()
		a := oracle.Solve(net, g.Rows(net)...)
		report, err := failures.Replay(t.Context(), plan.New(plan.KindPaths, net, plan.Options{}, a.Results), failures.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var paths []plan.Path
		for _, r := range a.Results {
			paths = append(paths, r.Paths...)
		}
		for i, o := range report.Outcomes {
			first := slices.IndexFunc(paths, func(p plan.Path) bool { path, _ := lost(net, o.Failure, p); return !path })
			endsUp := slices.ContainsFunc(paths, func(p plan.Path) bool { _, end := lost(net, o.Failure, p); return !end })
			got := [3]bool{len(o.Down) == 1, len(o.EndDown) == 1, len(o.Switched) == 1}
			if want := [3]bool{first < 0 && endsUp, first < 0 && !endsUp && len(paths) > 0, first > 0}; got != want {
				t.Fatalf("seed %d, %s: down, end down, switched are %v, want %v", seed, o.Name, got, want)
			}
			if delay, ok := o.WorstDelay.Get(); ok != (first >= 0) || (ok && delay != paths[first].Delay) {
				t.Fatalf("seed %d, %s: worst delay %v", seed, o.Name, o.WorstDelay)
			}
			if i > 0 && len(o.Down) > len(report.Outcomes[i-1].Down) {
				t.Fatalf("seed %d: %s is out of order", seed, o.Name)
			}
		}
	}
}
