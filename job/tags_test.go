package job_test

import (
	"testing"

	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
)

func TestATagMayBeForOneDirection(t *testing.T) {
	net, err := network.New(nil, []network.Link{
		{From: "A", To: "B", Cost: 1, Tags: []string{network.TagFrom("red", "B")}}, {From: "A", To: "B", Cost: 2}, {From: "A", To: "B", Cost: 3, Tags: []string{"red"}},
	})
	if err != nil {
		t.Fatal(err)
	}
	red := []string{"red"}
	demands := []network.Demand{
		{From: "A", To: "B", AvoidTags: red}, {From: "B", To: "A", AvoidTags: red}, {From: "A", To: "B", AvoidTags: red, BothWays: true},
		{From: "A", To: "B", NeedTags: red}, {From: "B", To: "A", NeedTags: red}, {From: "B", To: "A", NeedTags: red, BothWays: true},
	}
	p, err := job.Run(t.Context(), job.Request{Kind: job.Paths, Network: net, Demands: demands, Defaults: network.Demand{Paths: 1}})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"e1", "e2", "e2", "e3", "e1", "e3"} {
		if got := p.Results[i].Paths[0].Links[0]; got != want {
			t.Errorf("demand %d takes %s, not %s", i+1, got, want)
		}
	}
}
