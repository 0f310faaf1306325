// Package network describes nodes, links and demands. A Network is validated
// once, when it is built, and is read-only and safe for concurrent use after.
//
// Numbers are exact. A float64 stands for the shortest decimal that names it,
// so 0.1 is one tenth, and delays count in whole microseconds.
package network

import (
	"iter"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/routeproof/routeproof/internal/base/globe"
)

// A Node is a site, a router or a radio.
type Node struct {
	ID string `json:"id"`
	// Lon and Lat are in degrees. Give both or neither.
	Lon Optional[float64] `json:"lon,omitzero"`
	Lat Optional[float64] `json:"lat,omitzero"`
	// X and Y place the node on a plane, in metres for broadcast. Give both or neither.
	X Optional[float64] `json:"x,omitzero"`
	Y Optional[float64] `json:"y,omitzero"`
	// Cost is the price of making the node an inner node of a backbone.
	Cost float64 `json:"cost,omitempty"`
	// SRLGs are the risk groups that take the node down. They are ignored at a demand's own ends.
	SRLGs []string `json:"srlg,omitempty"`
	// Address is the router's IP address, for PCEP.
	Address string `json:"address,omitempty"`
	// Battery is the energy that a radio node has left.
	Battery Optional[float64] `json:"battery,omitzero"`
	// Transit, if it is false, lets the node be an end of a path but never an inner node.
	Transit Optional[bool] `json:"transit,omitzero"`
	// Delay is added to each path of which this is an inner node. It is rounded to the nearest microsecond.
	Delay Optional[time.Duration] `json:"delay,omitzero"`
	// Columns has what else the source says of the node. A plan does not keep it.
	Columns Columns `json:"-"`
	// Availability is the share of the time that the node is up, in percent. It is ignored at a demand's own ends.
	Availability Optional[float64] `json:"availability,omitzero"`
	// SID is the label of the node's segment, the same on every router. 0 says that it has none.
	SID Optional[uint32] `json:"sid,omitzero"`
}

// A Link joins two nodes. It works both ways unless it is Directed, and its two
// directions fail together. Parallel links are distinct; a self loop is never used.
type Link struct {
	ID       string // "e1", "e2" and so on by position, if empty
	From, To string
	Cost     float64
	// Delay is rounded to the nearest microsecond.
	Delay time.Duration
	// DelayUnknown says that the source gave no delay. A network with such a
	// link refuses bounds on delay, since it cannot enforce them.
	DelayUnknown bool
	Km           float64           // 0 if unknown
	ZeroKm       bool              // Km is known to be 0
	Capacity     Optional[float64] // of each direction; unlimited if absent
	Loss         float64           // percent of packets lost
	SRLGs        []string          // shared-risk link groups
	Tags         []string
	Directed     bool
	// Availability is the share of the time that the link is up, in percent, its risk groups aside.
	Availability Optional[float64]
	// Geometry is the course of the cable, as points of longitude and latitude joined by the
	// shorter great-circle arcs; nil if unknown. In a Network it starts exactly at From and ends
	// at To: it is turned round or lengthened to do so, and places an end that has no coordinates.
	Geometry [][2]float64

	// BuildCost makes the link a candidate: in an expansion, it exists only if it is built at this price.
	BuildCost Optional[float64]

	// These replace Cost, Delay and Capacity on the way from To to From.
	CostBack     Optional[float64]
	DelayBack    Optional[time.Duration]
	CapacityBack Optional[float64]

	// Label and LabelBack are the adjacency labels of segment routing; 0 if none.
	Label, LabelBack uint32
	// IGP and IGPBack are the metrics by which routers forward; see Metrics.
	IGP, IGPBack Optional[float64]

	// Columns has what else the source says of the link. A plan keeps the numbers among it.
	Columns Columns
}

// Metrics returns the IGP metric of each direction. Where none is given it is that direction's cost.
func (l Link) Metrics() (there, back float64) {
	return l.IGP.Or(l.Cost), l.IGPBack.Or(l.IGP.Or(l.CostBack.Or(l.Cost)))
}

// Reversed returns the link as it is seen on the way from To to From.
func (l Link) Reversed() Link {
	if l.IGPBack.set {
		l.IGP, l.IGPBack = l.IGPBack, Some(l.IGP.Or(l.Cost))
	}
	l.From, l.To = l.To, l.From
	l.Label, l.LabelBack = l.LabelBack, l.Label
	l.Geometry = globe.Reversed(l.Geometry)
	if back, ok := l.CostBack.Get(); ok {
		l.Cost, l.CostBack = back, Some(l.Cost)
	}
	if back, ok := l.DelayBack.Get(); ok {
		l.Delay, l.DelayBack = back, Some(l.Delay)
	}
	if l.CapacityBack.set {
		l.Capacity, l.CapacityBack = l.CapacityBack, l.Capacity
	}
	return l
}

// A Network is a set of nodes and links, numbered from 0 in the order given,
// with the demands that came with them. Slices that it hands out are shared and
// must not be changed.
type Network struct {
	name      string
	nodeIDs   []string
	nodeRest  []*Node // nil for a node that has only an id
	links     []packedLink
	geometry  [][][2]float64 // by link, as far as the last that has one
	demands   []Demand
	reading   *Reading
	nodeIndex index
	aliases   map[string]string // other names of nodes
	linkIndex index

	linkColumns             []Columns // by link, up to the last that has any
	nodeDelays, closedNodes bool

	riskGroups        []RiskGroup
	groupAvailability map[string]float64
	hasAvailability   bool

	candidates  int
	withPlanned *Network // nil unless links are withheld

	costDecimals int
	roundedCosts int
	noDelay      int // links whose delay is unknown
	asymmetric   bool

	foldOnce   sync.Once
	folded     map[string]int32 // -1 where several nodes fold to one name
	groupOnce  sync.Once
	groups     map[string]struct{}
	placeOnce  sync.Once
	unplaced   string // a link's end that has no coordinates
	hints      hints
	hashOnce   sync.Once
	hash       string
	numberOnce sync.Once
	numbers    []string // the columns that Link.Number knows
}

// A packedLink keeps the fields that most links have, so that a million fit in
// little memory.
type packedLink struct {
	id                     string
	from, to               int32
	cost, km               float64
	capacity               float64 // negative if unlimited
	delay                  time.Duration
	rest                   *linkRest // nil if all its fields are zero
	directed, delayUnknown bool
	zeroKm                 bool
}

type linkRest struct {
	loss                   float64
	srlgs, tags            []string
	costBack, capacityBack Optional[float64]
	delayBack              Optional[time.Duration]
	label, labelBack       uint32
	buildCost              Optional[float64]
	availability           Optional[float64]
	igp, igpBack           Optional[float64]
}

// Name returns the network's name, which may be empty.
func (n *Network) Name() string { return n.name }

// NumNodes returns the number of nodes.
func (n *Network) NumNodes() int { return len(n.nodeIDs) }

// NumLinks returns the number of links.
func (n *Network) NumLinks() int { return len(n.links) }

// Node returns node number i.
func (n *Network) Node(i int) Node {
	if rest := n.nodeRest[i]; rest != nil {
		return *rest
	}
	return Node{ID: n.nodeIDs[i]}
}

// Link returns link number i.
func (n *Network) Link(i int) Link {
	p := &n.links[i]
	l := Link{
		ID: p.id, From: n.nodeIDs[p.from], To: n.nodeIDs[p.to], Cost: p.cost, Km: p.km,
		Delay: p.delay, DelayUnknown: p.delayUnknown, Directed: p.directed, ZeroKm: p.zeroKm, Geometry: n.Geometry(i),
	}
	if i < len(n.linkColumns) {
		l.Columns = n.linkColumns[i]
	}
	if p.capacity >= 0 {
		l.Capacity = Some(p.capacity)
	}
	if r := p.rest; r != nil {
		l.Loss, l.SRLGs, l.Tags = r.loss, r.srlgs, r.tags
		l.CostBack, l.DelayBack, l.CapacityBack = r.costBack, r.delayBack, r.capacityBack
		l.Label, l.LabelBack = r.label, r.labelBack
		l.Availability, l.BuildCost = r.availability, r.buildCost
		l.IGP, l.IGPBack = r.igp, r.igpBack
	}
	return l
}

// Nodes yields each node with its number.
func (n *Network) Nodes() iter.Seq2[int, Node] { return numbered(n.NumNodes(), n.Node) }

// Links yields each link with its number.
func (n *Network) Links() iter.Seq2[int, Link] { return numbered(n.NumLinks(), n.Link) }

func numbered[T any](count int, at func(int) T) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for i := range count {
			if !yield(i, at(i)) {
				return
			}
		}
	}
}

// NodeID returns the id of node number i.
func (n *Network) NodeID(i int) string { return n.nodeIDs[i] }

// LinkID returns the id of link number i.
func (n *Network) LinkID(i int) string { return n.links[i].id }

// Ends returns the numbers of the From and To nodes of link number i.
func (n *Network) Ends(i int) (from, to int) { return int(n.links[i].from), int(n.links[i].to) }

// NodeIndex returns the number of the node with exactly this id.
func (n *Network) NodeIndex(id string) (int, bool) {
	i, ok := n.nodeNumber(id)
	return int(i), ok
}

// LinkIndex returns the number of the link with exactly this id.
func (n *Network) LinkIndex(id string) (int, bool) {
	i, ok := n.linkNumber(id)
	return int(i), ok
}

// Demands returns the demands that came with the network, as they were given.
func (n *Network) Demands() []Demand { return slices.Clip(n.demands) }

// HasDelays reports whether every link's delay is known.
func (n *Network) HasDelays() bool { return n.noDelay == 0 }

// HasNodeDelays reports whether some node delays the paths through it.
func (n *Network) HasNodeDelays() bool { return n.nodeDelays }

// AllTransit reports whether paths may pass through every node.
func (n *Network) AllTransit() bool { return !n.closedNodes }

// Symmetric reports whether every link works both ways with one cost, delay and capacity.
func (n *Network) Symmetric() bool { return !n.asymmetric }

// CostDecimals returns the number of decimal places at which every cost of a
// link or a node is a whole number. All costs together stay below 10^15 such units.
func (n *Network) CostDecimals() int { return n.costDecimals }

// RoundedCosts returns how many costs had more places than CostDecimals and
// were rounded to it.
func (n *Network) RoundedCosts() int { return n.roundedCosts }

// FibreDelay returns the time that light takes through km kilometres of fibre.
func FibreDelay(km float64) time.Duration {
	const microsPerKm, longest = 5, 1e15
	return time.Duration(math.Round(min(km*microsPerKm, longest))) * time.Microsecond
}
