package job

import (
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func TestUnreachedDemandsKeepTheirPlaces(t *testing.T) {
	net, err := netfile.Read("../examples/europe")
	if err != nil {
		t.Fatal(err)
	}
	list := []network.Demand{
		{ID: "a", From: "Paris", To: "Rome", Group: "g"}, {ID: "b", From: "Paris", To: "Oslo"},
		{ID: "c", From: "Paris", To: "Riga"}, {ID: "d", From: "Paris", To: "Milan", Group: "g"},
	}
	all, err := Run(t.Context(), Request{Kind: Paths, Network: net, Demands: list})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, r := range withUnreached(net, list, []plan.Result{all.Results[0], all.Results[2]}) {
		got = append(got, r.ID+" "+string(r.Status))
	}
	if want := "a unknown, b unknown, c optimal, d unknown"; strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}
