package verify_test

import (
	"strings"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// The routers split traffic from a to c, since 0.1 + 0.2 ties with 0.3. The demand avoids that second way.
func tiedNetwork(t *testing.T) *network.Network {
	t.Helper()
	link := func(from, to string, igp float64, label uint32) network.Link {
		return network.Link{ID: from + to, From: from, To: to, Cost: 1, IGP: network.Some(igp), Label: label}
	}
	var nodes []network.Node
	for i, id := range []string{"a", "b", "c", "d"} {
		nodes = append(nodes, network.Node{ID: id, SID: network.Some(uint32(101 + i))})
	}
	net, err := network.New(nodes, []network.Link{link("a", "b", 0.1, 201), link("b", "c", 0.2, 0), link("a", "c", 0.3, 203), link("c", "d", 1, 204)})
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func TestSegmentsMustHoldEveryPacketToThePath(t *testing.T) {
	ab, cd := plan.Segment{Link: "ab", Label: 201}, plan.Segment{Link: "cd", Label: 204}
	b, c, d := plan.Segment{Node: "b", Label: 102}, plan.Segment{Node: "c", Label: 103}, plan.Segment{Node: "d", Label: 104}
	for _, test := range []struct {
		segments []plan.Segment
		most     int
		fault    string
	}{
		{[]plan.Segment{ab, d}, 2, ""},
		{[]plan.Segment{b, c, cd}, 3, ""},
		{nil, 2, ""},
		{nil, 1, "label count of 2"},
		{[]plan.Segment{b, c, cd}, 2, "label count of 3"},
		{[]plan.Segment{d}, 2, "not the one way"},
		{[]plan.Segment{c, cd}, 2, "not the one way"},
		{[]plan.Segment{b, b, d}, 3, "not the one way"},
		{[]plan.Segment{ab, c}, 2, `end at "c"`},
		{[]plan.Segment{ab, cd}, 2, "does not take link"},
		{[]plan.Segment{ab, d, cd}, 3, "does not take link"},
		{[]plan.Segment{ab, {Link: "bc"}, cd}, 3, "has no label"},
		{[]plan.Segment{ab, {Node: "d", Label: 103}}, 2, "the network has 104"},
		{[]plan.Segment{{}, d}, 2, "neither"},
	} {
		demand := network.Demand{From: "a", To: "d", Paths: 1, AvoidLinks: []string{"ac"}, MaxLabels: network.AtMost(2)}
		p, err := paths.Solve(t.Context(), tiedNetwork(t), []network.Demand{demand}, paths.Options{})
		if err != nil {
			t.Fatal(err)
		}
		p.Results[0].Paths[0].Segments, p.Results[0].Demand.MaxLabels = test.segments, network.AtMost(test.most)
		err = verify.Plan(p).Err()
		if (err == nil) != (test.fault == "") || err != nil && !strings.Contains(err.Error(), test.fault) {
			t.Errorf("%v within %d: got %v, want %q", test.segments, test.most, err, test.fault)
		}
	}
}

// At m, the way over a is cheaper and has as many segments as that over b, but only b's stretch goes on to t.
// A checker that compared only the counts would miss the way over b, and accept that nothing beats the dear link.
func TestAProofCannotHideAPathWhoseSegmentReachesFurther(t *testing.T) {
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
	demand := network.Demand{From: "s", To: "u", Paths: 1, Via: []string{"t"}, AvoidLinks: []string{"sb"}, MaxLabels: network.AtMost(3)}
	p, err := paths.Solve(t.Context(), net, []network.Demand{demand}, paths.Options{Prove: true})
	if err != nil || len(proofFaults(p)) > 0 {
		t.Fatal(err, proofFaults(p))
	}
	honest := savedForm(t, p)
	p.Results[0].Demand.AvoidLinks = nil
	if len(proofFaults(p)) == 0 {
		t.Error("the proof still holds")
	}
	agreeWithPython(t, []trial{{honest, true}, {savedForm(t, p), false}})
}
