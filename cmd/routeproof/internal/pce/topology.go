package pce

import (
	"errors"
	"fmt"
	"net/netip"
	"strings"
	"sync"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
)

// A topology is a network as routers speak of it.
type topology struct {
	nodes     map[netip.Addr]string
	addresses map[string]netip.Addr
	risks     map[string]bool
	planes    map[pcep.Setup]*plane
}

func newTopology(v *job.Compiled) (*topology, error) {
	net := v.Network()
	t := &topology{nodes: map[netip.Addr]string{}, addresses: map[string]netip.Addr{}, risks: riskGroups(net)}
	for _, node := range net.Nodes() {
		if node.Address == "" {
			continue
		}
		text, _, _ := strings.Cut(node.Address, "/") // as a loopback interface is often written
		addr, err := netip.ParseAddr(strings.TrimSpace(text))
		if err != nil {
			return nil, fmt.Errorf("the address %q of node %q is not an IP address; write one such as 192.0.2.1", node.Address, node.ID)
		}
		addr = addr.Unmap().WithZone("")
		if other, taken := t.nodes[addr]; taken {
			return nil, fmt.Errorf("nodes %q and %q both have the address %s; give each its own", other, node.ID, addr)
		}
		t.nodes[addr], t.addresses[node.ID] = node.ID, addr
	}
	if len(t.nodes) < 2 {
		return nil, errors.New("routers name nodes by address, and the network has fewer than two; add the column address to its nodes")
	}
	if err := checkLabels(net); err != nil {
		return nil, err
	}
	labelled, err := newPlane(v, labelledLinks(net))
	if err != nil {
		return nil, err
	}
	addressed, err := newPlane(v, addressedLinks(net, t.addresses))
	if err != nil {
		return nil, err
	}
	t.planes = map[pcep.Setup]*plane{pcep.RSVP: addressed}
	if labelled.Network().NumLinks() > 0 {
		t.planes[pcep.SegmentRouting] = labelled
	}
	return t, nil
}

// checkLabels refuses a label that would leave a router the choice between two links.
func checkLabels(net *network.Network) error {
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
func (t *topology) within(prefix netip.Prefix) (nodes []string) {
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

// setups lists the kinds of path that the network has the data for.
func (t *topology) setups() []pcep.Setup {
	if t.planes[pcep.SegmentRouting] == nil {
		return []pcep.Setup{pcep.RSVP}
	}
	return []pcep.Setup{pcep.RSVP, pcep.SegmentRouting}
}

// topologies follows the network in service. It is safe for concurrent use.
type topologies struct {
	config *Config

	mu    sync.Mutex
	tried *job.Compiled
	good  *topology
}

// current returns the topology of the newest network that has one.
func (ts *topologies) current() *topology {
	ts.mu.Lock()
	defer ts.mu.Unlock()
	if v := ts.config.Source(); v != ts.tried {
		if err := ts.load(v); err != nil {
			ts.config.Log.Error("pcep cannot use the new network; the old one stays in service", "error", err)
		}
	}
	return ts.good
}

func (ts *topologies) load(v *job.Compiled) error {
	ts.tried = v
	t, err := newTopology(v)
	if err != nil {
		return err
	}
	ts.good = t
	if p := t.planes[pcep.SegmentRouting]; p == nil {
		ts.config.Log.Warn("pcep offers no segment routing, since no link has a label")
	} else if p.altered > 0 {
		ts.config.Log.Warn("pcep segment routing leaves out link directions that have no label", "links", p.altered)
	}
	if p := t.planes[pcep.RSVP]; p.altered > 0 {
		ts.config.Log.Info("pcep explicit routes leave out nodes without an address, and take parallel links as one", "links", p.altered)
	}
	return nil
}
