package survey_test

import (
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/routeproof/routeproof/internal/algo/survey"
	"github.com/routeproof/routeproof/network"
)

// reach returns which nodes reach which, without the links and nodes that fail.
func reach(net *network.Network, linkFails, nodeFails func(int) bool) [][]bool {
	r := make([][]bool, net.NumNodes())
	for i := range r {
		r[i] = make([]bool, len(r))
	}
	for i := range net.NumLinks() {
		if a, b := net.Ends(i); !linkFails(i) && !nodeFails(a) && !nodeFails(b) {
			r[a][b], r[b][a] = true, r[b][a] || !net.Link(i).Directed
		}
	}
	for k := range r {
		for i := range r {
			for j := range r {
				r[i][j] = r[i][j] || (r[i][k] && r[k][j])
			}
		}
	}
	return r
}

func none(int) bool { return false }

// parted returns the pairs of surviving nodes that a failure separates.
func parted(net *network.Network, linkFails, nodeFails func(int) bool) (pairs [][2]int) {
	before, after := reach(net, none, none), reach(net, linkFails, nodeFails)
	for i := range before {
		for j := range before {
			if (j < i || (j > i && !net.Symmetric())) && before[i][j] && !after[i][j] && !nodeFails(i) && !nodeFails(j) {
				pairs = append(pairs, [2]int{i, j})
			}
		}
	}
	return pairs
}

func drawNetwork(t *rapid.T) *network.Network {
	oneWay := rapid.Bool().Draw(t, "one-way")
	groups := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "b", "c", "d", "e"}), 0, 2)
	nodes := make([]network.Node, rapid.IntRange(1, 8).Draw(t, "nodes"))
	for i := range nodes {
		if nodes[i].ID = strconv.Itoa(i); rapid.IntRange(0, 3).Draw(t, "site") == 3 {
			nodes[i].SRLGs = groups.Draw(t, "groups")
		}
	}
	links := make([]network.Link, rapid.IntRange(0, 12).Draw(t, "links"))
	for i := range links {
		end := rapid.SampledFrom(nodes)
		links[i] = network.Link{From: end.Draw(t, "from").ID, To: end.Draw(t, "to").ID, SRLGs: groups.Draw(t, "groups")}
		links[i].Directed = oneWay && rapid.Bool().Draw(t, "directed")
	}
	net, err := network.New(nodes, links)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func TestCountsKindsOfLink(t *testing.T) {
	net, err := network.New(nil, []network.Link{
		{From: "A", To: "B"}, {From: "B", To: "A", Directed: true}, {From: "A", To: "B"}, {From: "B", To: "C"}, {From: "C", To: "C"}, {From: "C", To: "C"},
		{From: "A", To: "A"},
	})
	if err != nil {
		t.Fatal(err)
	}
	if s := survey.Of(net); s.OneWay != 1 || s.Parallel != 2 || s.SelfLoops != 3 {
		t.Errorf("got %+v", s)
	}
}

func TestAgreesWithTryingEachFailure(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		net := drawNetwork(t)
		var bridges, cutNodes, cutGroups []string
		lost := map[[2]int]bool{}
		fails := func(names *[]string, name string, pairs [][2]int) {
			for _, pair := range pairs {
				lost[pair] = true
			}
			if len(pairs) > 0 {
				*names = append(*names, name)
			}
		}
		connected := len(parted(net, func(int) bool { return true }, none))
		for link := range net.NumLinks() {
			fails(&bridges, net.LinkID(link), parted(net, func(i int) bool { return i == link }, none))
		}
		linkProtected := connected - len(lost)
		for node := range net.NumNodes() {
			fails(&cutNodes, net.NodeID(node), parted(net, none, func(i int) bool { return i == node }))
		}
		want := [...]int64{int64(connected), int64(linkProtected), int64(connected - len(lost))}
		for _, group := range []string{"a", "b", "c", "d", "e"} {
			fails(&cutGroups, group, parted(net,
				func(i int) bool { return slices.Contains(net.Link(i).SRLGs, group) }, func(i int) bool { return slices.Contains(net.Node(i).SRLGs, group) }))
		}
		s := survey.Of(net)
		slices.Sort(s.CutGroups)
		sameCuts := slices.Equal(s.Bridges, bridges) && slices.Equal(s.CutNodes, cutNodes) && slices.Equal(s.CutGroups, cutGroups)
		if (net.Symmetric() && !sameCuts) || want != [...]int64{s.Connected, s.LinkProtected, s.NodeProtected} {
			t.Fatalf("got %+v, want bridges %v, nodes %v, groups %v, pairs %v", s, bridges, cutNodes, cutGroups, want)
		}
	})
}
