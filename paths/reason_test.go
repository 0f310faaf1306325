package paths

import (
	"strings"
	"testing"

	"github.com/routeproof/routeproof/network"
)

func TestAReasonBlamesBandwidthOnlyWhereALinkLacksIt(t *testing.T) {
	wide, narrow := network.Link{From: "a", To: "b"}, network.Link{From: "a", To: "b", Capacity: network.Some(10.0)}
	net, err := network.New(nil, []network.Link{wide, wide, narrow})
	if err != nil {
		t.Fatal(err)
	}
	for bandwidth, blamed := range map[float64]bool{10: false, 11: true} {
		d := network.Demand{From: "a", To: "b", Bandwidth: bandwidth, MaxHops: network.AtMost(0)}
		r, err := NewRouter(net, Options{}).Route(t.Context(), d)
		if err != nil || r.Reason == nil || strings.Contains(r.Reason.Message, "bandwidth") != blamed || r.Demand.Bandwidth != bandwidth {
			t.Errorf("bandwidth %v: got %+v, %v", bandwidth, r.Reason, err)
		}
	}
}
