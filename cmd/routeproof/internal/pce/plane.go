package pce

import (
	"math"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A plane is the part of a network that one kind of route can name. It has all the nodes.
type plane struct {
	*job.Compiled
	groups  [][]uint32 // by link: the administrative groups of each link that it stands for
	risks   map[string]bool
	altered int      // links of the network that it lacks or has changed
	warned  sync.Map // the codes of the warnings that the log has had
}

// A span is a link of a plane.
type span struct {
	network.Link
	groups  []uint32
	altered bool
}

func newPlane(whole *job.Compiled, spans []span) (*plane, error) {
	p := &plane{Compiled: whole, altered: whole.Network().NumLinks()}
	links := make([]network.Link, len(spans))
	for i, s := range spans {
		if links[i], p.groups = s.Link, append(p.groups, s.groups); !s.altered {
			p.altered--
		}
	}
	if p.altered > 0 {
		nodes := make([]network.Node, whole.Network().NumNodes())
		for i := range nodes {
			nodes[i] = whole.Network().Node(i)
		}
		net, err := network.New(nodes, links)
		if err != nil {
			return nil, err
		}
		p.Compiled = job.Compile(net)
	}
	p.risks = riskGroups(p.Network())
	return p, nil
}

// adminGroups returns the mask of a link's tags admin-group-0 to admin-group-31, in either direction.
func adminGroups(l network.Link) (mask uint32) {
	for _, tag := range slices.Concat(l.TagsFrom(l.From), l.TagsFrom(l.To)) {
		if number, ok := strings.CutPrefix(tag, "admin-group-"); ok {
			if bit, err := strconv.ParseUint(number, 10, 5); err == nil {
				mask |= 1 << bit
			}
		}
	}
	return mask
}

// oneWay returns the direction of a link from From to To as a link of its own.
func oneWay(l network.Link) network.Link {
	var none network.Link
	l.Directed, l.LabelBack = true, 0
	l.CostBack, l.DelayBack, l.CapacityBack = none.CostBack, none.DelayBack, none.CapacityBack
	return l
}

// labelledLinks returns the directions that have an adjacency label.
func labelledLinks(net *network.Network) (spans []span) {
	for _, l := range net.Links() {
		s := span{Link: l, groups: []uint32{adminGroups(l)}}
		switch forth, back := l.Label != 0, l.LabelBack != 0 && !l.Directed; {
		case !forth && !back:
			continue
		case !forth:
			s.Link, s.altered = oneWay(l.Reversed()), true
		case !back && !l.Directed:
			s.Link, s.altered = oneWay(l), true
		}
		spans = append(spans, s)
	}
	return spans
}

// addressedLinks returns the links between nodes that have an address. A hop that
// names only the next node leaves the choice among parallel links to the
// router, so those become one link that is no better than any of them.
func addressedLinks(net *network.Network, addresses map[string]netip.Addr) (spans []span) {
	between := linksByEnds(net)
	for _, l := range net.Links() {
		if !addresses[l.From].IsValid() || !addresses[l.To].IsValid() {
			continue
		}
		all := between[endsOf(l.From, l.To)]
		var forth, back []network.Link
		for _, other := range all {
			if other.From == l.From {
				forth = append(forth, other)
			} else {
				back = append(back, other)
			}
			if !other.Directed && other.From == l.From {
				back = append(back, other.Reversed())
			} else if !other.Directed {
				forth = append(forth, other.Reversed())
			}
		}
		if len(forth) <= 1 && len(back) <= 1 {
			spans = append(spans, span{Link: l, groups: []uint32{adminGroups(l)}})
		} else if l.ID == all[0].ID {
			spans = append(spans, bundle(all, forth, back))
		}
	}
	return spans
}

func endsOf(a, b string) [2]string { return [2]string{min(a, b), max(a, b)} }

func linksByEnds(net *network.Network) map[[2]string][]network.Link {
	between := map[[2]string][]network.Link{}
	for _, l := range net.Links() {
		ends := endsOf(l.From, l.To)
		between[ends] = append(between[ends], l)
	}
	return between
}

// bundle joins all links between two nodes, given also by direction, under the id of the first.
func bundle(all, forth, back []network.Link) span {
	s := span{Link: worst(forth), altered: true}
	if len(back) > 0 {
		w := worst(back)
		s.Directed, s.CostBack, s.DelayBack = false, network.Some(w.Cost), network.Some(w.Delay)
		if s.Capacity.IsSet() || w.Capacity.IsSet() { // An unset way back would follow the way forth.
			s.CapacityBack = network.Some(w.Capacity.Or(unlimited))
		}
	}
	for _, l := range all {
		s.Loss, s.DelayUnknown = max(s.Loss, l.Loss), s.DelayUnknown || l.DelayUnknown
		s.SRLGs, s.groups = append(s.SRLGs, l.SRLGs...), append(s.groups, adminGroups(l))
	}
	s.SRLGs = slices.Compact(slices.Sorted(slices.Values(s.SRLGs)))
	return s
}

// unlimited is more Mbit/s than a request can name.
const unlimited = math.MaxFloat32

// worst returns a one-way link with the worst cost, delay and capacity of links that run the same way.
func worst(links []network.Link) network.Link {
	w := network.Link{ID: links[0].ID, From: links[0].From, To: links[0].To, Directed: true}
	for _, l := range links {
		w.Cost, w.Delay = max(w.Cost, l.Cost), max(w.Delay, l.Delay)
		if capacity, limited := l.Capacity.Get(); limited {
			w.Capacity = network.Some(min(capacity, w.Capacity.Or(capacity)))
		}
	}
	return w
}

// hops returns the links of a verified path, each in the direction of travel.
func (p *plane) hops(path plan.Path) []network.Link {
	links := make([]network.Link, len(path.Links))
	for i, id := range path.Links {
		at, _ := p.Network().LinkIndex(id)
		if links[i] = p.Network().Link(at); links[i].From != path.Nodes[i] {
			links[i] = links[i].Reversed()
		}
	}
	return links
}
