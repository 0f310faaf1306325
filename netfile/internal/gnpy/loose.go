package gnpy

import (
	"slices"
	"sync"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/network"
)

// A topology is what requests are read against.
type topology struct {
	find       finder
	neighbours func() map[string][]string // whatever the links' directions
}

func newTopology(find finder, links int, ends func(link int) (from, to string)) topology {
	return topology{find, sync.OnceValue(func() map[string][]string {
		neighbours := map[string][]string{}
		for i := range links {
			from, to := ends(i)
			neighbours[from], neighbours[to] = append(neighbours[from], to), append(neighbours[to], from)
		}
		return neighbours
	})}
}

func topologyOf(net *network.Network) topology {
	return newTopology(findIn(net), net.NumLinks(), func(link int) (string, string) {
		from, to := net.Ends(link)
		return net.NodeID(from), net.NodeID(to)
	})
}

// route gives a demand its hops. As in GNPy, a loose one that no path can visit is dropped.
func (t topology) route(d *draft.Draft, demand *network.Demand, hops []hop) {
	var loose []bool // by stop
	for _, h := range hops {
		h.apply(d, demand, t.find)
		if len(demand.Via) > len(loose) {
			loose = append(loose, h.loose)
		}
	}
	stops := demand.Via
	demand.Via = nil
	for i, stop := range stops {
		if loose[i] && !t.canVisit(demand, stop, stops[i+1:], loose[i+1:]) {
			d.Note(intake.UnusedInput, demand.Origin.File, demand.Origin.Line, "request %q: no path can visit the loose hop %q, so it is dropped", demand.ID, stop)
		} else {
			demand.Via = append(demand.Via, stop)
		}
	}
}

// canVisit reports whether a stop lies on a path without loops from the stop before it to the next strict one, that keeps off the others.
func (t topology) canVisit(demand *network.Demand, stop string, later []string, loose []bool) bool {
	before, after := append([]string{demand.From}, demand.Via...), []string(nil)
	for i, name := range later {
		if !loose[i] {
			after = append(after, name)
		}
	}
	after = append(after, demand.To)
	s := blockSearch{neighbours: t.neighbours(), order: map[string]int{}, barred: slices.Concat(before[:len(before)-1], after[1:], demand.AvoidNodes)}
	from, to := before[len(before)-1], after[0]
	if stop == from || stop == to || from == to {
		return true
	}
	// With a link added between the two, the stop must be in that link's block.
	s.order[from] = 1
	s.visit(to)
	return slices.Contains(s.block, stop)
}

// A blockSearch is Hopcroft and Tarjan's search for the nodes that no one node cuts off from its start.
type blockSearch struct {
	neighbours map[string][]string
	barred     []string
	order      map[string]int
	block      []string
}

// visit returns the earliest node that the search below a node has a link to.
func (s *blockSearch) visit(node string) (earliest int) {
	own := len(s.order) + 1
	s.order[node], earliest = own, own
	s.block = append(s.block, node)
	for _, next := range s.neighbours[node] {
		reach, seen := s.order[next]
		if slices.Contains(s.barred, next) {
			continue
		}
		if !seen {
			size := len(s.block)
			reach = s.visit(next)
			if reach >= own {
				s.block = s.block[:size]
			}
		}
		earliest = min(earliest, reach)
	}
	return earliest
}
