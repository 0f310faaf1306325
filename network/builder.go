package network

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
)

// New builds a network. Nodes that only links name need not be listed. If no link has
// a Delay, each gets that of its Km of fibre; a Builder takes links as they are.
func New(nodes []Node, links []Link, demands ...Demand) (*Network, error) {
	var b Builder
	timed := slices.ContainsFunc(links, func(l Link) bool { return l.Delay != 0 || l.DelayBack.set })
	for _, node := range nodes {
		if err := b.AddNode(node); err != nil {
			return nil, err
		}
	}
	for _, link := range links {
		if !timed && !link.DelayUnknown {
			link.Delay = FibreDelay(link.Km)
		}
		if err := b.AddLink(link); err != nil {
			return nil, err
		}
	}
	b.SetDemands(slices.Clone(demands))
	return b.Build()
}

// A Builder makes a Network piece by piece, and reports a fault at the piece
// that causes it. The zero Builder is ready to use.
type Builder struct {
	Name string // the name of the network
	// Reading goes with the network. A reader may add to it until it hands the network on.
	Reading *Reading

	net        *Network
	listed     []bool // by node: AddNode has seen it
	unnamed    []int32
	totalCost  float64
	totalDelay time.Duration
	places     int
}

const maxLabel = 1<<20 - 1

// leastDecimals is the precision that costs keep however large their sum is.
const leastDecimals = 2

func (b *Builder) start() *Network {
	if b.net == nil {
		b.net = &Network{}
	}
	return b.net
}

// Grow makes room for so many links, before the first is added. It only saves time and memory.
func (b *Builder) Grow(links int) {
	if n := b.start(); len(n.links) == 0 && links > 0 {
		n.links = make([]packedLink, 0, links)
		n.linkIndex.reserve(links)
	}
}

// node returns the number of the node with this id, adding it if it is new.
func (b *Builder) node(id string) int32 {
	n := b.net
	i, ok := n.nodeNumber(id)
	if !ok {
		i, id = int32(len(n.nodeIDs)), strings.Clone(id)
		n.nodeIndex.add(id, i)
		n.nodeIDs, n.nodeRest, b.listed = append(n.nodeIDs, id), append(n.nodeRest, nil), append(b.listed, false)
	}
	return i
}

// AddNode adds a node, or describes one that a link has already named.
func (b *Builder) AddNode(node Node) error {
	n := b.start()
	if node.ID == "" {
		return errors.New("a node has no id; give every node one")
	}
	if i, ok := n.nodeNumber(node.ID); ok && b.listed[i] {
		return fmt.Errorf("node %q is listed twice; give each node its own id", node.ID)
	}
	err := node.check()
	if err == nil {
		err = errors.Join(b.addCost(node.Cost, node.Cost), b.addNodeDelay(&node.Delay.value))
	}
	if err != nil {
		return fmt.Errorf("node %q: %w", node.ID, err)
	}
	i := b.node(node.ID)
	b.listed[i] = true
	n.nodeDelays, n.closedNodes = n.nodeDelays || node.Delay.value > 0, n.closedNodes || !node.Transit.Or(true)
	n.hasAvailability = n.hasAvailability || node.Availability.set
	if node.Lon.set || node.X.set || node.Cost != 0 || len(node.SRLGs) > 0 || node.Address != "" || node.SID.set || node.Battery.set ||
		node.Transit.set || node.Delay.set || !node.Columns.IsZero() || node.Availability.set {
		rest := node
		rest.ID, rest.SRLGs = n.nodeIDs[i], distinct(node.SRLGs)
		n.nodeRest[i] = &rest
	}
	return nil
}

// addNodeDelay checks a node's delay, rounds it and counts it towards the total.
func (b *Builder) addNodeDelay(delay *time.Duration) error {
	switch {
	case *delay < 0:
		return errors.New("delay is negative; write 0 or more")
	case *delay > units.MaxDelay-b.totalDelay:
		return errDelayOverflow()
	}
	*delay = delay.Round(time.Microsecond)
	b.totalDelay += *delay
	return nil
}

func errDelayOverflow() error {
	return fmt.Errorf("the delays would add up to more than %s ms and overflow; check their unit", units.Millis(units.MaxDelay))
}

// checkPassages counts a node's delay once for each of its links, as the solvers do.
func (b *Builder) checkPassages() error {
	n := b.net
	for i := 0; n.nodeDelays && i < len(n.links); i++ {
		for _, end := range [...]int32{n.links[i].from, n.links[i].to} {
			if b.totalDelay += n.Node(int(end)).Delay.value; b.totalDelay > units.MaxDelay {
				return errDelayOverflow()
			}
		}
	}
	return nil
}

// AddAlias lets demands call a node by another name, such as its key in the
// source file. A node's own id beats any alias. Aliases are not saved with the network.
func (b *Builder) AddAlias(alias, id string) {
	n := b.start()
	if n.aliases == nil {
		n.aliases = map[string]string{}
	}
	n.aliases[strings.Clone(alias)] = strings.Clone(id)
}

func (node *Node) check() error {
	lon, lat := node.Lon.value, node.Lat.value
	switch {
	case node.Lon.set != node.Lat.set:
		return errors.New("it has only one of lon and lat; give both or neither")
	case node.SID.value > maxLabel:
		return fmt.Errorf("sid is above %d, the largest label that MPLS has", maxLabel)
	case node.X.set != node.Y.set:
		return errors.New("it has only one of x and y; give both or neither")
	case !(math.Abs(lon) <= 360 && math.Abs(lat) <= 90):
		return fmt.Errorf("lon %v, lat %v is not on Earth; give degrees, or use x and y for a plane", lon, lat)
	case !(math.Abs(node.X.value) <= decimal.MaxUnits && math.Abs(node.Y.value) <= decimal.MaxUnits):
		return errors.New("x and y must be numbers between -1e15 and 1e15")
	}
	return errors.Join(amount("cost", node.Cost), amount("battery", node.Battery.value), percentage("availability", node.Availability.value))
}

// AddLink adds a link, and any node that it is the first to name.
func (b *Builder) AddLink(link Link) error {
	n := b.start()
	if err := b.admit(&link); err != nil {
		if link.ID == "" {
			return fmt.Errorf("link from %q to %q: %w", link.From, link.To, err)
		}
		return fmt.Errorf("link %q: %w", link.ID, err)
	}
	p := packedLink{
		id: strings.Clone(link.ID), from: b.node(link.From), to: b.node(link.To), cost: link.Cost, km: link.Km,
		capacity: link.Capacity.Or(-1), delay: link.Delay, directed: link.Directed, delayUnknown: link.DelayUnknown,
		zeroKm: link.ZeroKm && link.Km == 0,
	}
	if link.Loss != 0 || len(link.SRLGs)+len(link.Tags) > 0 || link.Label|link.LabelBack != 0 || link.BuildCost.set ||
		link.CostBack.set || link.DelayBack.set || link.CapacityBack.set || link.IGP.set || link.IGPBack.set || link.Availability.set {
		p.rest = &linkRest{
			loss: link.Loss, srlgs: distinct(link.SRLGs), tags: distinct(link.Tags), buildCost: link.BuildCost,
			costBack: link.CostBack, delayBack: link.DelayBack, capacityBack: link.CapacityBack,
			label: link.Label, labelBack: link.LabelBack, igp: link.IGP, igpBack: link.IGPBack, availability: link.Availability,
		}
	}
	if p.id == "" {
		b.unnamed = append(b.unnamed, int32(len(n.links)))
	} else {
		n.linkIndex.add(p.id, int32(len(n.links)))
	}
	n.hasAvailability = n.hasAvailability || link.Availability.set
	if link.DelayUnknown {
		n.noDelay++
	}
	if link.BuildCost.set {
		n.candidates++
	}
	n.asymmetric = n.asymmetric || link.Directed || link.CostBack.Or(link.Cost) != link.Cost ||
		link.DelayBack.Or(link.Delay) != link.Delay || link.CapacityBack.Or(p.capacity) != p.capacity
	if len(n.links) == cap(n.links) { // Doubling copies a large table less often than append does.
		n.links = slices.Grow(n.links, len(n.links)+8)
	}
	n.setGeometry(link.Geometry)
	n.keepColumns(link.Columns)
	n.links = append(n.links, p)
	return nil
}

// admit checks a link, rounds its delays and counts it towards the totals.
func (b *Builder) admit(l *Link) error {
	if _, taken := b.net.linkNumber(l.ID); taken {
		return errors.New("the id is used twice; give each link its own id, or none")
	}
	switch {
	case l.From == "" || l.To == "":
		return errors.New("it needs both ends; fill in from and to")
	case l.Delay < 0 || l.DelayBack.value < 0:
		return errors.New("delay is negative; write 0 or more")
	case l.Loss > 100:
		return fmt.Errorf("loss is %v; write a percentage from 0 to 100", l.Loss)
	case max(l.Label, l.LabelBack) > maxLabel:
		return fmt.Errorf("a label is above %d, the largest that MPLS has; if it is a caption, give its column another name", maxLabel)
	case max(l.Delay, l.DelayBack.value) > units.MaxDelay-b.totalDelay:
		return errDelayOverflow()
	}
	if err := errors.Join(amount("cost", l.Cost), amount("cost_back", l.CostBack.value), amount("km", l.Km), amount("loss", l.Loss), amount("build_cost", l.BuildCost.value),
		amount("capacity", l.Capacity.value), amount("capacity_back", l.CapacityBack.value),
		amount("igp", l.IGP.value), amount("igp_back", l.IGPBack.value), percentage("availability", l.Availability.value)); err != nil {
		return err
	}
	if err := checkGeometry(l.Geometry); err != nil {
		return err
	}
	if l.DelayUnknown {
		l.Delay, l.DelayBack = 0, Optional[time.Duration]{}
	}
	l.Delay, l.DelayBack.value = l.Delay.Round(time.Microsecond), l.DelayBack.value.Round(time.Microsecond)
	if err := b.addCost(l.Cost, l.CostBack.value); err != nil {
		return err
	}
	b.totalDelay += max(l.Delay, l.DelayBack.value)
	return nil
}

// addCost counts the dearer of two directions towards the total of all costs.
func (b *Builder) addCost(there, back float64) error {
	total, places := b.totalCost+max(there, back), max(b.places, decimal.Places(there), decimal.Places(back))
	if kept := min(places, leastDecimals); total*math.Pow10(kept) > decimal.MaxUnits {
		return fmt.Errorf("the costs would add up to more than 1e%d and overflow; give them in a larger unit", 15-kept)
	}
	b.totalCost, b.places = total, places
	return nil
}

// distinct copies names without blanks and repeats.
func distinct(names []string) []string {
	const few = 16
	var kept []string
	var seen map[string]bool
	if len(names) > few {
		seen = make(map[string]bool, len(names))
	}
	for _, name := range names {
		if name == "" || seen[name] || (seen == nil && slices.Contains(kept, name)) {
			continue
		}
		if seen != nil {
			seen[name] = true
		}
		kept = append(kept, strings.Clone(name))
	}
	return slices.Clip(kept)
}

func amount(field string, v float64) error {
	if v >= 0 && v <= math.MaxFloat64 {
		return nil
	}
	return fmt.Errorf("%s is %v; write a finite number, 0 or more", field, v)
}

// SetDemands gives the network its demands, and takes the slice over. One without an id gets
// "d1", "d2" and so on by position. A bad demand does not spoil the network: Resolve reports it.
func (b *Builder) SetDemands(demands []Demand) {
	for i := range demands {
		if demands[i].ID == "" {
			demands[i].ID = "d" + strconv.Itoa(i+1)
		}
	}
	b.start().demands = demands
}

// Build returns the network and leaves the Builder empty.
func (b *Builder) Build() (*Network, error) {
	n := b.start()
	if len(n.nodeIDs) == 0 {
		return nil, errors.New("the network has no nodes and no links")
	}
	if err := b.checkPassages(); err != nil {
		return nil, err
	}
	n.name = b.Name
	n.fitGeometry()
	b.nameLinks()
	b.roundCosts()
	n.reading = b.Reading
	*b = Builder{}
	return n, nil
}

// nameLinks runs last, so that a made-up id never takes one that a later link gives.
func (b *Builder) nameLinks() {
	n := b.net
	n.linkIndex.reserve(len(n.links))
	for _, i := range b.unnamed {
		id := "e" + strconv.Itoa(int(i)+1)
		for _, taken := n.linkNumber(id); taken; _, taken = n.linkNumber(id) {
			id += "_"
		}
		n.links[i].id = id
		n.linkIndex.add(id, i)
	}
}

// roundCosts picks the finest unit in which the sum of all costs is still exact.
func (b *Builder) roundCosts() {
	n := b.net
	n.costDecimals = b.places
	for b.totalCost*math.Pow10(n.costDecimals) > decimal.MaxUnits {
		n.costDecimals--
	}
	round := func(cost *float64) {
		exact := decimal.Value(decimal.Units(*cost, n.costDecimals), n.costDecimals)
		if math.Abs(exact-*cost) > *cost*1e-15 {
			n.roundedCosts++
		}
		*cost = exact
	}
	for i := range n.links {
		round(&n.links[i].cost)
		if rest := n.links[i].rest; rest != nil {
			round(&rest.costBack.value)
		}
	}
	for _, node := range n.nodeRest {
		if node != nil {
			round(&node.Cost)
		}
	}
}
