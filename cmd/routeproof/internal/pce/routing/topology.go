// Package routing puts what routers say into a network's terms and back. It
// finds verified paths for their constraints, and follows the routes that they report.
package routing

import (
	"errors"
	"fmt"
	"log/slog"
	"net/netip"
	"strings"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/segment"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
)

// A Topology is a network as routers speak of it. It is safe for concurrent use.
type Topology struct {
	g        *graph.Graph // of the whole network
	segments *segment.Table
	sids     map[uint32]int32 // the node of each node label

	nodes     map[netip.Addr]string
	addresses map[string]netip.Addr
	risks     map[string]bool
	planes    map[pcep.Setup]*Plane
}

// New returns the topology of a network, or says why no router could use it.
func New(v *job.Compiled) (*Topology, error) {
	net := v.Network()
	t := &Topology{nodes: map[netip.Addr]string{}, addresses: map[string]netip.Addr{}, risks: riskGroups(net)}
	for _, node := range net.Nodes() {
		if node.Address == "" {
			continue
		}
		addr, err := AddressOf(node)
		if err != nil {
			return nil, err
		}
		if other, taken := t.nodes[addr]; taken {
			return nil, fmt.Errorf("nodes %q and %q both have the address %s; give each its own", other, node.ID, addr)
		}
		t.nodes[addr], t.addresses[node.ID] = node.ID, addr
	}
	if len(t.nodes) < 2 {
		return nil, errors.New("routers name nodes by address, and the network has fewer than two; add the column address to its nodes")
	}
	if err := t.indexSIDs(net); err != nil {
		return nil, err
	}
	if err := t.checkLabels(net); err != nil {
		return nil, err
	}
	return t, t.makePlanes(v)
}

// AddressOf reads a node's address.
func AddressOf(node network.Node) (netip.Addr, error) {
	text, _, _ := strings.Cut(node.Address, "/") // as a loopback interface is often written
	addr, err := netip.ParseAddr(strings.TrimSpace(text))
	if err != nil {
		return addr, fmt.Errorf("the address %q of node %q is not an IP address; write one such as 192.0.2.1", node.Address, node.ID)
	}
	return addr.Unmap().WithZone(""), nil
}

func (t *Topology) indexSIDs(net *network.Network) error {
	t.sids = map[uint32]int32{}
	for i, node := range net.Nodes() {
		sid := node.SID.Or(0)
		if sid == 0 {
			continue
		}
		if other, taken := t.sids[sid]; taken {
			return fmt.Errorf("nodes %q and %q both have the sid %d; give each its own", net.NodeID(int(other)), node.ID, sid)
		}
		t.sids[sid] = int32(i)
	}
	return nil
}

func (t *Topology) makePlanes(v *job.Compiled) error {
	net := v.Network()
	spans := labelledLinks(net)
	usable := len(spans)+len(t.sids) > 0
	if len(t.sids) > 0 {
		spans = allLinks(net, len(spans) > 0)
	}
	labelled, err := newPlane(v, spans)
	if err != nil {
		return err
	}
	addressed, err := newPlane(v, addressedLinks(net, t.addresses))
	if err != nil {
		return err
	}
	t.g = graph.Compile(net)
	t.planes = map[pcep.Setup]*Plane{pcep.RSVP: addressed}
	addressed.findCarriers(t.g, true)
	if usable {
		t.planes[pcep.SegmentRouting], t.segments = labelled, segment.NewTable(t.g)
		labelled.segmented = len(t.sids) > 0
		labelled.findCarriers(t.g, false)
	}
	return nil
}

// checkLabels refuses a label that would leave a router a choice.
func (t *Topology) checkLabels(net *network.Network) error {
	type exit struct {
		node  string
		label uint32
	}
	taken := map[exit]string{}
	for _, l := range net.Links() {
		exits := []exit{{l.From, l.Label}, {l.To, l.LabelBack}}
		if l.Directed {
			exits = exits[:1]
		}
		for _, e := range exits {
			if other, used := taken[e]; used && e.label != 0 && other != l.ID {
				return fmt.Errorf("links %q and %q both leave node %q with the label %d; give each its own adjacency label", other, l.ID, e.node, e.label)
			}
			if node, used := t.sids[e.label]; used {
				return fmt.Errorf("the label %d of link %q is also the sid of node %q; give each its own", e.label, l.ID, net.NodeID(int(node)))
			}
			taken[e] = l.ID
		}
	}
	return nil
}

func riskGroups(net *network.Network) map[string]bool {
	risks := map[string]bool{}
	note := func(names []string) {
		for _, name := range names {
			risks[name] = true
		}
	}
	for _, link := range net.Links() {
		note(link.SRLGs)
	}
	for _, node := range net.Nodes() {
		note(node.SRLGs)
	}
	return risks
}

// within returns the nodes whose address lies in a prefix.
func (t *Topology) within(prefix netip.Prefix) (nodes []string) {
	if node, known := t.nodes[prefix.Addr()]; known && prefix.IsSingleIP() {
		return []string{node}
	}
	for addr, node := range t.nodes {
		if prefix.Contains(addr) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// Network returns the whole network.
func (t *Topology) Network() *network.Network { return t.g.Net }

// Node returns the name of the node with an address, or "".
func (t *Topology) Node(addr netip.Addr) string { return t.nodes[addr.Unmap()] }

// Name returns the name of the node with an address, or else the address, or "" if that is not valid.
func (t *Topology) Name(addr netip.Addr) string {
	if node := t.Node(addr); node != "" || !addr.IsValid() {
		return node
	}
	return addr.String()
}

// Setups lists the kinds of path that the network has the data for.
func (t *Topology) Setups() []pcep.Setup {
	if t.planes[pcep.SegmentRouting] == nil {
		return []pcep.Setup{pcep.RSVP}
	}
	return []pcep.Setup{pcep.RSVP, pcep.SegmentRouting}
}

// LogGaps says what routes cannot use.
func (t *Topology) LogGaps(log *slog.Logger) {
	if p := t.planes[pcep.SegmentRouting]; p == nil {
		log.Warn("pcep offers no segment routing, since no link has a label and no node a sid")
	} else if p.altered > 0 {
		log.Warn("pcep segment routing leaves out link directions that have no label", "links", p.altered)
	}
	if p := t.planes[pcep.RSVP]; p.altered > 0 {
		log.Info("pcep explicit routes leave out nodes without an address, and take parallel links as one", "links", p.altered)
	}
}
