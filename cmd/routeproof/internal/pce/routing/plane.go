package routing

import (
	"math"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
)

// A Plane is the part of a network that one kind of route can name. It has all the nodes.
type Plane struct {
	*job.Compiled
	groups  [][]uint32 // by link: the administrative groups of each link that it stands for
	risks   map[string]bool
	bundles []string // the ids of the links that stand for several
	altered int      // links of the network that it lacks or has changed
	// segmented says that routes have node labels too. The plane then has every link, since the IGP sees them all.
	segmented bool
	// carriers lists, by step, the arcs of the whole network that its traffic may take.
	carriers [][]int32
	stepOf   []step // by arc of the whole network, or None

	checkers sync.Pool
	unfit    sync.Map                      // by pcep.Attributes: the ids of the links that they rule out
	masks    atomic.Int32                  // entries in unfit
	byIGP    func() (*job.Compiled, error) // with the IGP's metrics as costs
	warned   sync.Map                      // the codes of the warnings that the log has had
}

// A span is a link of a plane.
type span struct {
	network.Link
	groups            []uint32
	altered, isBundle bool
}

func newPlane(whole *job.Compiled, spans []span) (*Plane, error) {
	p := &Plane{Compiled: whole, altered: whole.Network().NumLinks()}
	links := make([]network.Link, len(spans))
	for i, s := range spans {
		if links[i], p.groups = s.Link, append(p.groups, s.groups); !s.altered {
			p.altered--
		}
		if s.isBundle {
			p.bundles = append(p.bundles, s.ID)
		}
	}
	if p.altered > 0 || len(links) > whole.Network().NumLinks() {
		var err error
		if p.Compiled, err = relinked(whole.Network(), links); err != nil {
			return nil, err
		}
	}
	p.altered, p.risks = max(0, p.altered), riskGroups(p.Network())
	p.byIGP = sync.OnceValues(func() (*job.Compiled, error) { return p.variant(true, nil) })
	return p, nil
}

// relinked compiles a network's nodes with other links.
func relinked(net *network.Network, links []network.Link) (*job.Compiled, error) {
	var b network.Builder
	for _, node := range net.Nodes() {
		if err := b.AddNode(node); err != nil {
			return nil, err
		}
	}
	for _, link := range links {
		if err := b.AddLink(link); err != nil {
			return nil, err
		}
	}
	if err := b.AddRiskGroups(net.RiskGroups()...); err != nil {
		return nil, err
	}
	net, err := b.Build()
	if err != nil {
		return nil, err
	}
	return job.Compile(net), nil
}

// A step is a link of a plane in one direction: twice its number, plus 1 from To to From.
type step int32

func (p *Plane) link(s step) network.Link {
	l := p.Network().Link(int(s >> 1))
	if s&1 == 1 {
		return l.Reversed()
	}
	return l
}

// findCarriers fills in carriers and stepOf. A hop that names only the next node may take any link to it.
func (p *Plane) findCarriers(whole *graph.Graph, anyParallel bool) {
	net := p.Network()
	p.carriers, p.stepOf = make([][]int32, 2*net.NumLinks()), slices.Repeat([]step{graph.None}, whole.Arcs())
	for i := range net.NumLinks() {
		own, known := whole.Net.LinkIndex(net.LinkID(i))
		from, to := net.Ends(i)
		for back, ends := range [2][2]int{{from, to}, {to, from}} {
			if back == 1 && net.Link(i).Directed {
				break
			}
			for a := whole.First[ends[0]]; known && a < whole.First[ends[0]+1]; a++ {
				if int(whole.Head[a]) == ends[1] && (anyParallel || int(whole.Link[a]) == own) {
					p.carriers[2*i+back], p.stepOf[a] = append(p.carriers[2*i+back], a), step(2*i+back)
				}
			}
		}
	}
}

// variant compiles the plane with the IGP's metrics as costs, or with other capacities, or both.
func (p *Plane) variant(byIGP bool, capacity func(step) float64) (*job.Compiled, error) {
	links := make([]network.Link, p.Network().NumLinks())
	for i, l := range p.Network().Links() {
		if there, back := l.Metrics(); byIGP {
			l.Cost, l.CostBack = there, network.Some(back)
		}
		if capacity != nil {
			l.Capacity, l.CapacityBack = network.Some(capacity(step(2*i))), network.Some(capacity(step(2*i+1)))
		}
		links[i] = l
	}
	return relinked(p.Network(), links)
}

// allLinks returns the links for routes that have node labels. In a network without
// any adjacency label the solver would take all as present, so a loop then gets one.
func allLinks(net *network.Network, anyLabel bool) (spans []span) {
	for _, l := range net.Links() {
		spans = append(spans, span{Link: l, groups: adminGroups(l)})
	}
	if !anyLabel {
		spans = append(spans, span{Link: network.Link{From: net.NodeID(0), To: net.NodeID(0), Label: 16}})
	}
	return spans
}

// adminGroups returns the mask of each direction. A link is used only if both suit, since a demand can avoid only whole links.
func adminGroups(l network.Link) []uint32 {
	if l.Directed {
		return []uint32{maskOf(l.TagsFrom(l.From))}
	}
	return []uint32{maskOf(l.TagsFrom(l.From)), maskOf(l.TagsFrom(l.To))}
}

// maskOf reads the tags admin-group-0 to admin-group-31.
func maskOf(tags []string) (mask uint32) {
	for _, tag := range tags {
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
	l.IGPBack = none.IGPBack
	return l
}

// labelledLinks returns the directions that have an adjacency label.
func labelledLinks(net *network.Network) (spans []span) {
	for _, l := range net.Links() {
		s := span{Link: l, groups: adminGroups(l)}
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
			spans = append(spans, span{Link: l, groups: adminGroups(l)})
		} else if l.ID == all[0].ID {
			spans = append(spans, bundle(all, forth, back))
		}
	}
	return spans
}

func endsOf(a, b string) [2]string { return [2]string{min(a, b), max(a, b)} }

// Between returns a function that lists the plane's links between two nodes, either way.
func (p *Plane) Between() func(a, b string) []network.Link {
	links := linksByEnds(p.Network())
	return func(a, b string) []network.Link { return links[endsOf(a, b)] }
}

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
	s := span{Link: worst(forth), altered: true, isBundle: true}
	if len(back) > 0 {
		w := worst(back)
		s.Directed, s.CostBack, s.DelayBack = false, network.Some(w.Cost), network.Some(w.Delay)
		s.IGPBack = w.IGP
		if s.Capacity.IsSet() || w.Capacity.IsSet() { // An unset way back would follow the way forth.
			s.CapacityBack = network.Some(w.Capacity.Or(unlimited))
		}
	}
	for _, l := range all {
		s.Loss, s.DelayUnknown = max(s.Loss, l.Loss), s.DelayUnknown || l.DelayUnknown
		s.SRLGs, s.groups = append(s.SRLGs, l.SRLGs...), append(s.groups, adminGroups(l)...)
	}
	s.SRLGs = slices.Compact(slices.Sorted(slices.Values(s.SRLGs)))
	return s
}

// unlimited is more Mbit/s than a request can name.
const unlimited float64 = math.MaxFloat32

// worst returns a one-way link with the worst cost, metric, delay and capacity of links that run the same way.
func worst(links []network.Link) network.Link {
	w := network.Link{ID: links[0].ID, From: links[0].From, To: links[0].To, Directed: true}
	for _, l := range links {
		w.Cost, w.Delay = max(w.Cost, l.Cost), max(w.Delay, l.Delay)
		metric, _ := l.Metrics()
		w.IGP = network.Some(max(w.IGP.Or(0), metric))
		if capacity, limited := l.Capacity.Get(); limited {
			w.Capacity = network.Some(min(capacity, w.Capacity.Or(capacity)))
		}
	}
	return w
}
