package database

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/bgpls/linkstate"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/network"
)

// A router is all that the records say of one.
type router struct {
	linkstate.Node
	id       linkstate.Router
	prefixes []linkstate.Prefix
}

// An arc is one direction of a link.
type arc struct {
	*linkstate.Link
	from, to *router
	paired   bool
}

type survey struct {
	routers []*router
	byID    map[linkstate.Router]*router
	arcs    []*arc
	between map[[2]*router][]*arc
	// doubt says why the routers' shortest paths may not be those of the network.
	doubt   string
	reading network.Reading
}

// Network makes a network of records. Its Reading says what it leaves out.
func Network(name string, records []linkstate.Record) (*network.Network, error) {
	s := survey{byID: map[linkstate.Router]*router{}, between: map[[2]*router][]*arc{}}
	for _, r := range records {
		if r.Area != records[0].Area {
			s.doubt = "there are several IGP areas"
		}
		s.add(r)
	}
	s.name()
	links := s.links()
	if len(links) == 0 {
		return nil, errors.New("no link is announced in both directions")
	}
	b := network.Builder{Name: name, Reading: &s.reading}
	for _, node := range s.nodes() {
		if err := b.AddNode(node); err != nil {
			return nil, err
		}
	}
	for _, link := range links {
		if err := b.AddLink(link); err != nil {
			return nil, err
		}
	}
	return b.Build()
}

func (s *survey) warn(code intake.Code, message string) {
	if w := (network.Warning{Code: string(code), Level: network.LevelWarning, Message: message}); !slices.Contains(s.reading.Warnings, w) {
		s.reading.Warnings = append(s.reading.Warnings, w)
	}
}

func (s *survey) router(id linkstate.Router) *router {
	if s.byID[id] == nil {
		s.byID[id] = &router{id: id}
		s.routers = append(s.routers, s.byID[id])
	}
	return s.byID[id]
}

func (s *survey) add(r linkstate.Record) {
	if r.Router.Pseudo || r.Link != nil && r.Link.To.Pseudo {
		s.doubt = "there is a broadcast segment"
		s.warn(intake.UnusedInput, "the links of broadcast segments are left out; make them point-to-point")
		return
	}
	switch at := s.router(r.Router); {
	case r.Node != nil:
		at.Name, at.Address = cmp.Or(at.Name, r.Node.Name), cmp.Or(r.Node.Address, at.Address)
		if r.Node.SRGB != nil {
			at.SRGB = r.Node.SRGB
		}
		if r.Node.Overloaded {
			s.doubt = "a router is overloaded"
		}
	case r.Prefix != nil:
		at.prefixes = append(at.prefixes, *r.Prefix)
	default:
		a := &arc{Link: r.Link, from: at, to: s.router(r.Link.To)}
		ends := [2]*router{a.from, a.to}
		// Both levels of IS-IS may announce one link, which must not pass for two.
		if !slices.ContainsFunc(s.between[ends], func(other *arc) bool { return other.Local == a.Local }) {
			s.arcs, s.between[ends] = append(s.arcs, a), append(s.between[ends], a)
		}
		at.Address = cmp.Or(at.Address, a.Address)
	}
}

// name gives each router an address where one can be told, and a name of its own.
func (s *survey) name() {
	names, addresses := map[string]int{}, map[netip.Addr]int{}
	for _, r := range s.routers {
		asID, _ := netip.ParseAddr(r.id.ID) // OSPF's ids are addresses.
		if r.Address = cmp.Or(r.Address, asID); !r.Address.IsValid() && len(r.prefixes) == 1 {
			r.Address = r.prefixes[0].Address
		}
		r.Name = cmp.Or(r.Name, r.id.ID)
		names[r.Name]++
		addresses[r.Address]++
	}
	for _, r := range s.routers {
		if names[r.Name] > 1 {
			r.Name = fmt.Sprintf("%s#%d/%s", r.Name, r.id.AS, r.id.ID)
		}
		if r.Address.IsValid() && addresses[r.Address] > 1 {
			s.warn(intake.Repeated, fmt.Sprintf("several routers have the address %s, so no request can name them", r.Address))
			r.Address = netip.Addr{}
		}
	}
}

// links joins the directions that face each other. As in the IGP, one alone is not used.
func (s *survey) links() (links []network.Link) {
	for _, a := range s.arcs {
		if a.paired || a.from == a.to {
			continue
		}
		back := s.opposite(a)
		if back == nil {
			if len(s.between[[2]*router{a.to, a.from}]) > 0 { // The IGP asks only for some way back.
				s.doubt = "parallel links cannot all be matched with their way back"
			}
			continue
		}
		a.paired, back.paired = true, true
		links = append(links, s.join(a, back))
	}
	return links
}

func (s *survey) opposite(a *arc) *arc {
	forth, back := s.between[[2]*router{a.from, a.to}], s.between[[2]*router{a.to, a.from}]
	for _, b := range back {
		named := a.Remote != "" && a.Remote == b.Local || b.Remote != "" && b.Remote == a.Local
		only := len(forth) == 1 && len(back) == 1 && (a.Remote == "" || b.Local == "") && (b.Remote == "" || a.Local == "")
		if !b.paired && (named || only) {
			return b
		}
	}
	return nil
}

func (s *survey) join(a, back *arc) network.Link {
	const hidden = 1<<24 - 1 // IS-IS leaves a link with this metric out of its shortest paths.
	if a.IGP.Or(hidden) == hidden || back.IGP.Or(hidden) == hidden {
		s.doubt = "a link has no IGP metric, or the largest"
	}
	if a.ByApplication || back.ByApplication {
		s.warn(intake.UnusedInput, "links' attributes for single applications (RFC 9294) are not read")
	}
	l := network.Link{
		ID: a.from.Name + "-" + a.to.Name, From: a.from.Name, To: a.to.Name, Label: a.Label, LabelBack: back.Label,
		Cost: a.TE.Or(a.IGP.Or(1)), IGP: a.IGP, Loss: max(a.Loss, back.Loss),
		Delay: a.Delay.Or(back.Delay.Or(0)), DelayUnknown: !a.Delay.IsSet() && !back.Delay.IsSet(),
	}
	if a.Local != "" { // The id must not change when a parallel link comes or goes.
		l.ID += "@" + a.Local
	}
	if l.Capacity = a.Capacity; !l.Capacity.IsSet() {
		l.Capacity = back.Capacity
	}
	l.CostBack, l.IGPBack = unless(network.Some(back.TE.Or(back.IGP.Or(1))), l.Cost), unless(back.IGP, a.IGP.Or(-1))
	l.DelayBack, l.CapacityBack = unless(back.Delay, l.Delay), unless(back.Capacity, l.Capacity.Or(-1))
	for _, group := range slices.Concat(a.SRLGs, back.SRLGs) {
		l.SRLGs = append(l.SRLGs, strconv.FormatUint(uint64(group), 10))
	}
	for bit := range 32 {
		if (a.Groups|back.Groups)>>bit&1 != 0 {
			l.Tags = append(l.Tags, "admin-group-"+strconv.Itoa(bit))
		}
	}
	return l
}

// unless returns the value of the way back, if it differs from that of the way there.
func unless[T comparable](back network.Optional[T], there T) network.Optional[T] {
	if back.Or(there) == there {
		return network.Optional[T]{}
	}
	return back
}

// nodes gives each a sid, which is 0 where a node segment could not be trusted.
func (s *survey) nodes() (nodes []network.Node) {
	var srgb []linkstate.Range
	uses := map[uint32]int{}
	for _, r := range s.routers {
		if srgb == nil {
			srgb = r.SRGB
		} else if r.SRGB != nil && !slices.Equal(r.SRGB, srgb) {
			s.doubt = "the routers' SRGBs differ"
		}
		for _, p := range r.prefixes {
			uses[p.Index]++
		}
	}
	if s.doubt != "" && len(uses) > 0 {
		s.warn(intake.UnusedInput, "only link segments are used, since "+s.doubt)
	}
	for _, r := range s.routers {
		node := network.Node{ID: r.Name, SID: network.Some[uint32](0)}
		if r.Address.IsValid() {
			node.Address = r.Address.String()
		}
		for _, p := range r.prefixes { // An index that several announce leads to the nearest of them.
			if s.doubt == "" && uses[p.Index] == 1 && p.Address.Is4() == r.Address.Is4() && (node.SID.Or(0) == 0 || p.Address == r.Address) {
				node.SID = network.Some(labelOf(r.SRGB, p.Index))
			}
		}
		nodes = append(nodes, node)
	}
	return nodes
}

// labelOf returns 0 for an index beyond the ranges.
func labelOf(srgb []linkstate.Range, index uint32) uint32 {
	for _, r := range srgb {
		if index < r.Size && uint64(r.First)+uint64(index) < 1<<20 {
			return r.First + index
		}
		if index < r.Size {
			break
		}
		index -= r.Size
	}
	return 0
}
