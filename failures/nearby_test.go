package failures

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func TestLookingNearbyAgreesWithWalkingAll(t *testing.T) {
	const hubs, nodes = 150, 300
	rng := rand.New(rand.NewPCG(1, 2))
	var links []network.Link
	result := plan.Result{Status: plan.Feasible}
	for v := range nodes {
		for homes := 1 + rng.IntN(4)/3; v > 0 && homes > 0; homes-- {
			id := "e" + strconv.Itoa(len(links))
			links = append(links, network.Link{ID: id, From: strconv.Itoa(v), To: strconv.Itoa(rng.IntN(min(v, hubs)))})
			result.Links = append(result.Links, id)
		}
		if v < hubs {
			result.Inner = append(result.Inner, strconv.Itoa(v))
		}
	}
	net, err := network.New(nil, links)
	if err != nil {
		t.Fatal(err)
	}
	b, err := newBackbone(&plan.Plan{Network: net, Results: []plan.Result{result}})
	if err != nil {
		t.Fatal(err)
	}
	o, near := newOutage(net), 0
	for range 2000 {
		var f Failure
		for range rng.IntN(3) {
			f.Nodes = append(f.Nodes, strconv.Itoa(rng.IntN(nodes)))
		}
		for range 1 + rng.IntN(3) {
			f.Links = append(f.Links, links[rng.IntN(len(links))].ID)
		}
		if err := o.set(&f); err != nil {
			t.Fatal(err)
		}
		got, ok := b.cutOffNearby(o)
		if !ok {
			continue
		}
		near++
		if want := b.cutOff(o); !slices.Equal(got, want) {
			t.Fatalf("%v: got %v, want %v", f.Elements, got, want)
		}
	}
	if near < 1000 {
		t.Errorf("only %d of 2000 failures were settled nearby", near)
	}
}
