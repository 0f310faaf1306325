package proven

import (
	"slices"

	"github.com/routeproof/routeproof/network"
)

// A row is a demand that is being drawn.
type row struct {
	network.Demand
	dice
	net     *network.Network
	fastest route
}

// A route is a path between a row's ends.
type route struct {
	length       int
	links, inner []string
}

// newRow draws ends from the first and the last third of the lattice.
func newRow(d dice, net *network.Network) *row {
	r := &row{dice: d, net: net}
	for third := net.NumNodes() / 3; len(r.fastest.links) == 0; {
		r.From, r.To, r.Paths = net.NodeID(d.IntN(third)), net.NodeID(net.NumNodes()-1-d.IntN(third)), 2
		if d.chance(50) {
			r.From, r.To = r.To, r.From
		}
		r.fastest = r.shortest(delayOf)
	}
	return r
}

func delayOf(l network.Link) int { return int(l.Delay.Microseconds()) }

// wander returns a path that is fast, but seldom the fastest.
func (r *row) wander() route {
	return r.shortest(func(l network.Link) int { return r.above(1+delayOf(l), 100, 400) })
}

// shortest is Bellman and Ford's method. It is written here so that no change
// to how a solver breaks ties can change a case.
func (r *row) shortest(length func(network.Link) int) route {
	type arc struct{ tail, head, link, length int }
	var arcs []arc
	for i := range r.net.NumLinks() {
		l := r.net.Link(i)
		from, to := r.node(l.From), r.node(l.To)
		arcs = append(arcs, arc{from, to, i, length(l)})
		if !l.Directed {
			arcs = append(arcs, arc{to, from, i, length(l.Reversed())})
		}
	}
	const far = 1 << 30
	from, to := r.node(r.From), r.node(r.To)
	distance, last := slices.Repeat([]int{far}, r.net.NumNodes()), make([]arc, r.net.NumNodes())
	distance[from] = 0
	for changed := true; changed; {
		changed = false
		for _, a := range arcs {
			if sum := distance[a.tail] + a.length; sum < distance[a.head] {
				distance[a.head], last[a.head], changed = sum, a, true
			}
		}
	}
	found := route{length: distance[to]}
	for at := to; at != from && found.length < far; at = last[at].tail {
		found.links = slices.Insert(found.links, 0, r.net.LinkID(last[at].link))
		if at != to {
			found.inner = slices.Insert(found.inner, 0, r.net.NodeID(at))
		}
	}
	return found
}

func (r *row) node(id string) int {
	i, _ := r.net.NodeIndex(id)
	return i
}
