package paths

import (
	"fmt"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// On the smallest networks, few paths have a stretch long enough for its start to matter.
func TestSegmentsAgreeWithBruteForceOnLongerPaths(t *testing.T) {
	binds := 0
	for seed := range *seeds / 3 {
		g := oracle.NewGenerator(seed)
		g.MaxNodes, g.MaxLinks, g.Segments = 12, 18, true
		net := g.Network()
		router := NewRouter(net, Options{Threads: 1, Prove: true})
		for i := range 4 {
			d := g.Plain(net)
			d.Paths = 1 + i%2
			p, err := router.Solve(t.Context(), []network.Demand{d})
			if err != nil {
				t.Fatal(err)
			}
			describe := func() string { return fmt.Sprint("seed ", seed, "\n", oracle.Describe(net, d)) }
			want, got := oracle.Solve(net, d), &p.Results[0]
			if err := want.Compare(net, *got); err != nil {
				t.Fatalf("%v\n%s", err, describe())
			}
			checkProofs(t, p, describe)
			for _, path := range got.Paths {
				if i < 2 && d.MaxLabels.IsSet() && len(path.Links) > 0 && !isShortestList(net, d, path) {
					t.Fatalf("%v is no shortest list\n%s", path.Segments, describe())
				}
			}
			free := d
			free.MaxLabels = network.Optional[int]{}
			if got.Status == plan.Optimal && oracle.Solve(net, free).Units < want.Units {
				binds++
			}
		}
	}
	if binds < 10 {
		t.Errorf("the bound made only %d answers dearer", binds)
	}
}

func isShortestList(net *network.Network, d network.Demand, path plan.Path) bool {
	shorter := network.Demand{From: d.From, To: d.To, Paths: 1, Keep: path.Links, MaxLabels: network.AtMost(len(path.Segments) - 1)}
	return len(path.Segments) > 0 && oracle.Solve(net, shorter).Status == plan.Infeasible
}

// At m, the way over a is cheaper and has as many segments as that over b, but only b's stretch goes on to t.
func TestACheaperPathDoesNotHideOneWhoseSegmentReachesFurther(t *testing.T) {
	link := func(from, to string, cost, igp float64) network.Link {
		return network.Link{ID: from + to, From: from, To: to, Cost: cost, IGP: network.Some(igp), Directed: true}
	}
	net, err := network.New(nil, []network.Link{
		link("s", "a", 1, 1), link("a", "m", 1, 2), link("s", "b", 2, 1), link("b", "m", 2, 2), link("m", "n", 1, 1), link("n", "t", 1, 1),
		link("a", "n", 50, 1), link("n", "u", 1, 1), link("t", "u", 1, 9),
	})
	if err != nil {
		t.Fatal(err)
	}
	got, err := NewRouter(net, Options{}).Route(t.Context(), network.Demand{From: "s", To: "u", Paths: 1, Via: []string{"t"}, MaxLabels: network.AtMost(3)})
	if err != nil || got.Cost != 7 || fmt.Sprint(got.Paths[0].Segments) != fmt.Sprint([]plan.Segment{{Link: "sb"}, {Node: "t"}, {Link: "tu"}}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestMetricsThatCannotBeAddedUpAreRefused(t *testing.T) {
	net, err := network.New(nil, []network.Link{{From: "s", To: "m", IGP: network.Some(1.0 / 3)}, {From: "m", To: "t", IGP: network.Some(4e9)}})
	if err != nil {
		t.Fatal(err)
	}
	got, err := NewRouter(net, Options{}).Route(t.Context(), network.Demand{From: "s", To: "t", Paths: 1, MaxLabels: network.AtMost(1)})
	if got.Status != plan.Invalid || err == nil || !strings.Contains(err.Error(), "igp") {
		t.Errorf("got %s, %v", got.Status, err)
	}
}
