package pce

import (
	"testing"

	"github.com/routeproof/routeproof/network"
)

// answers asks for one path after another from s to t, with the same constraints.
func (c *client) answers(constraints []byte, want ...string) {
	c.t.Helper()
	for _, w := range want {
		c.ask(explicit(1), ends("s", "t"), constraints)
		c.want("1: " + w)
	}
}

// trap has a cheapest path, s a b t, that leaves no second.
func trap() []network.Link {
	return labelled(
		network.Link{From: "s", To: "a", Cost: 1, Delay: 2 * ms}, network.Link{From: "a", To: "b", Cost: 1}, network.Link{From: "b", To: "t", Cost: 1},
		network.Link{From: "s", To: "b", Cost: 5, Delay: ms}, network.Link{From: "a", To: "t", Cost: 5},
	)
}

func TestPartnersAreSolvedJointly(t *testing.T) {
	serve(t, trap(), Config{}).connect().answers(nil, "a b t", "a b t")

	r := serve(t, trap(), Config{Disjoint: network.NodeDisjoint})
	c := r.connect()
	c.answers(nil, "a t")
	r.connect().answers(nil, "a t") // Another router has a set of its own,
	c.ask(explicit(1), ends("t", "s"))
	c.want("1: a s") // and so have other ends.
	c.answers(nil, "b t", "no path")
	c.wantLog("path 3 between these ends must avoid those before it")
}

func TestPartners(t *testing.T) {
	connect := func(mode network.Disjointness, paths int) *client {
		return serve(t, fan(), Config{Disjoint: mode, Paths: paths}).connect()
	}
	connect(network.LinkDisjoint, 0).answers(nil, "a t", "b t", "c t", "t", "no path")
	connect(network.SRLGDisjoint, 0).answers(nil, "a t", "c t", "t", "no path")
	connect(network.LinkDisjoint, 4).answers(nil, "a t", "b t", "t", "c t")
	connect(network.LinkDisjoint, 5).answers(nil, "no path")
	connect(network.LinkDisjoint, 2).answers(include(nodeHop("c")), "c t", "no path")

	c := connect(network.LinkDisjoint, 2) // Each path meets its own request.
	c.answers(nil, "a t")
	c.answers(bound(delay, 1000), "no path")
	c.answers(bound(delay, 2000), "c t m12=2000")

	c = connect(network.LinkDisjoint, 2) // A router that asks for diversity gets what it asks.
	c.answers(nil, "a t")
	c.ask(svec(byLink, 1, 2), explicit(1), ends("s", "t"), explicit(2), ends("s", "t"), bound(delay, 2000))
	c.want("1: a t", "2: c t m12=2000")
}

func TestPartnersAcrossAReload(t *testing.T) {
	c := serve(t, fan(), Config{Disjoint: network.LinkDisjoint}).connect()
	c.answers(nil, "a t")
	links := fan()
	links[0].ID, links[1].ID, links[4].ID = "x", "y", "sa"
	c.load(append(links[:2:2], links[4:]...)) // The planned partner is gone, and the ids have moved.
	c.answers(nil, "c t")
}

func TestPartnersAvoidNodesAndTheirRisks(t *testing.T) {
	links := labelled(
		network.Link{From: "s", To: "a", Cost: 1, Delay: ms}, network.Link{From: "a", To: "t", Cost: 1},
		network.Link{From: "s", To: "b", Cost: 1}, network.Link{From: "b", To: "a", Cost: 1}, network.Link{From: "a", To: "c", Cost: 1}, network.Link{From: "c", To: "t", Cost: 1},
		network.Link{From: "s", To: "t", Cost: 9, SRLGs: []string{"site"}},
	)
	serve(t, links, Config{Disjoint: network.LinkDisjoint, Paths: 1}).connect().answers(nil, "a t", "b a c t")
	serve(t, links, Config{Disjoint: network.NodeDisjoint, Paths: 1}).connect().answers(nil, "a t", "t")

	c := serve(t, links, Config{Disjoint: network.SRLGDisjoint, Paths: 1}).connect()
	c.load(links, network.Node{ID: "a", SRLGs: []string{"site"}})
	c.answers(nil, "a t", "no path")
}
