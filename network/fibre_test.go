package network_test

import (
	"testing"
	"time"

	"github.com/routeproof/routeproof/network"
)

func TestLinksWithOnlyLengthsGetTheDelayOfFibre(t *testing.T) {
	for stated, want := range map[time.Duration]time.Duration{0: 4 * time.Millisecond, time.Second: 0} {
		net, err := network.New(nil, []network.Link{{From: "a", To: "b", Km: 800}, {From: "b", To: "c", Delay: stated}})
		if err != nil {
			t.Fatal(err)
		}
		if got := net.Link(0).Delay; got != want {
			t.Errorf("beside a link of %v, 800 km take %v, want %v", stated, got, want)
		}
	}
}
