package catalog

import (
	"testing"

	"github.com/VictoriaMetrics/metrics"

	"github.com/routeproof/routeproof/network"
)

func TestLiveNetwork(t *testing.T) {
	c, err := open()
	check(t, err)
	publish, err := c.AddLive("live", metrics.NewSet())
	check(t, err)
	if _, err := c.AddLive("live", metrics.NewSet()); err == nil {
		t.Error("two networks have one name")
	}
	version := func(links ...network.Link) *network.Network {
		net, err := network.New(nil, links)
		check(t, err)
		return net
	}
	ab, bc := network.Link{From: "a", To: "b"}, network.Link{From: "b", To: "c"}
	w := watched{c, t}
	publish(version(ab))
	first := c.entries[0].Current()
	publish(nil)
	w.expectAfter(0, 1, true)
	publish(version(ab))
	if w.expectAfter(0, 1, false); c.entries[0].Current() != first {
		t.Error("a source that comes back unchanged makes a new version")
	}
	publish(version(ab, bc))
	w.expectAfter(0, 2, false)
}
