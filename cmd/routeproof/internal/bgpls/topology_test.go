package bgpls

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/bgpls/database"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/bgpls/linkstate"
	"github.com/routeproof/routeproof/network"
)

// summary gives each node's sid, each link's labels, and the warnings.
func summary(net *network.Network) string {
	if net == nil {
		return "stale"
	}
	var words []string
	for _, n := range net.Nodes() {
		words = append(words, fmt.Sprint(n.ID, "=", n.SID.Or(0)))
	}
	for _, l := range net.Links() {
		words = append(words, fmt.Sprint(l.Label, "/", l.LabelBack))
	}
	for _, w := range net.Reading().Warnings {
		words = append(words, "("+w.Message+")")
	}
	return strings.Join(words, " ")
}

const (
	allSIDs, noSIDs    = "r1=16001 r2=16002 r3=16003 ", "r1=0 r2=0 r3=0 "
	allLinks, twoLinks = "5012/5021 5013/5031 5023/5032", "5013/5031 5023/5032"
)

// A table is a database with a clock.
type table struct {
	*database.Database
	t   *testing.T
	now time.Time
}

func newTable(t *testing.T, peers int) *table {
	d := &table{database.New(peers), t, time.Unix(1e9, 0)}
	for peer := range peers {
		d.Up(peer, d.now)
	}
	return d
}

func (d *table) hear(peer int, updates ...[]byte) {
	d.t.Helper()
	for _, m := range split(slices.Concat(updates...)) {
		u, err := linkstate.Decode(m)
		if err != nil {
			d.t.Fatal(err)
		}
		d.Apply(peer, u, d.now)
	}
}

// after returns the version that is due when so much time has passed, or nil.
func (d *table) after(wait time.Duration) *network.Network {
	d.t.Helper()
	d.now = d.now.Add(wait)
	records, due := d.Due(d.now)
	if !due {
		return nil
	}
	net, err := database.Network("live", records)
	if err != nil {
		d.t.Fatal(err)
	}
	return net
}

func (d *table) want(wait time.Duration, want string) {
	d.t.Helper()
	if net := d.after(wait); (net == nil) != (want == "") || net != nil && summary(net) != want {
		d.t.Errorf("after %v got %q, want %q", wait, summary(net), want)
	}
}

type topologyCase struct {
	name    string
	updates []byte // after the triangle of IS-IS
	want    string
}

func topologyCases() []topologyCase {
	p := igp(isis)
	first := p.arc(1, 2, 3)
	labelled := func(sids ...[]byte) []byte { return announce(first, metric(10), slices.Concat(sids...)) }
	only := func(cause string) string { return " (only link segments are used, since " + cause + ")" }
	return []topologyCase{
		{"as it is", nil, allSIDs + allLinks},
		{"one direction withdrawn", withdraw(first), allSIDs + twoLinks},
		{"a malformed attribute", announce(first, tlv(1092, []byte{1})), allSIDs + twoLinks},
		{"an unknown attribute", labelled(tlv(64000, u32(1)), adjacency(0x30, 77)), allSIDs + "77/5021 " + twoLinks},
		{"the unprotected label first", labelled(adjacency(0x30, 77), adjacency(0x70, 88)), allSIDs + "77/5021 " + twoLinks},
		{"the unprotected label last", labelled(adjacency(0x70, 88), adjacency(0x30, 77)), allSIDs + "77/5021 " + twoLinks},
		{"only a protected label", labelled(adjacency(0x70, 88)), allSIDs + "88/5021 " + twoLinks},
		{"the label of a set", labelled(adjacency(0x38, 77)), allSIDs + "0/5021 " + twoLinks},
		{"an index for a label", labelled(tlv(1099, u32(0), u32(77))), allSIDs + "0/5021 " + twoLinks},
		{"a parallel link", slices.Concat(announce(p.arc(1, 2, 9), metric(10), adjacency(0x30, 77)), announce(p.arc(2, 1, 9), metric(10))),
			allSIDs + "5012/5021 77/0 " + twoLinks},
		{"half a parallel link", announce(p.arc(1, 2, 9), metric(10)), noSIDs + allLinks + only("parallel links cannot all be matched with their way back")},
		{"a prefix from another level", p.prefix(1, 0xc0, 1), "r1=0 r2=16002 r3=16003 " + allLinks},
		{"an index beyond the block", p.prefix(1, 0x40, 8000), "r1=0 r2=16002 r3=16003 " + allLinks},
		{"one index for two", p.prefix(1, 0x40, 2), "r1=0 r2=0 r3=16003 " + allLinks},
		{"different blocks", p.node(2, 20000), noSIDs + allLinks + only("the routers' SRGBs differ")},
		{"an overloaded router", p.node(2, 16000, tlv(1024, []byte{0x80})), noSIDs + allLinks + only("a router is overloaded")},
		{"both levels", igp(1).link(1, 2), noSIDs + "0/0 " + twoLinks + only("there are several IGP areas")},
		{"a broadcast segment", p.link(1, pseudo), noSIDs + allLinks +
			" (the links of broadcast segments are left out; make them point-to-point)" + only("there is a broadcast segment")},
		{"attributes by application", labelled(tlv(1122, u32(0))), allSIDs + "0/5021 " + twoLinks +
			" (links' attributes for single applications (RFC 9294) are not read)"},
	}
}

func TestTopologies(t *testing.T) {
	for _, test := range topologyCases() {
		t.Run(test.name, func(t *testing.T) {
			d := newTable(t, 1)
			d.hear(0, igp(isis).triangle(), test.updates, endOfRIB)
			d.want(0, test.want)
		})
	}
	d := newTable(t, 1)
	d.hear(0, igp(ospf).triangle(), endOfRIB)
	d.want(0, allSIDs+allLinks)
}

func TestLinkAttributes(t *testing.T) {
	d, p := newTable(t, 1), igp(isis)
	d.hear(0, p.triangle(),
		announce(p.arc(1, 2, 3), tlv(1088, u32(1<<31|1)), bandwidth(1089, 1e11), bandwidth(1090, 5e10), tlv(1092, u32(7)), metric(10),
			tlv(1096, u32(4), u32(5)), tlv(1114, u32(1<<31|1500)), tlv(1117, u32(100_000))),
		announce(p.arc(2, 1, 3), bandwidth(1089, 1.25e9), metric(30), tlv(1096, u32(5), u32(6)), tlv(1114, u32(2500))), endOfRIB)
	net := d.after(0)
	l := net.Link(0)
	got := fmt.Sprintln(l.ID, net.Node(0).Address, l.Cost, l.CostBack.Or(0), l.IGP.Or(0), l.IGPBack.Or(0), l.Delay, l.DelayBack.Or(0),
		l.Capacity.Or(0), l.CapacityBack.Or(0), l.Loss, l.SRLGs, l.Tags)
	if want := "r1-r2@10.0.3.1 192.0.2.1 7 30 10 30 1.5ms 2.5ms 400000 10000 0.3 [4 5 6] [admin-group-0 admin-group-31]\n"; got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}

func TestWhenVersionsAreDue(t *testing.T) {
	const ms = time.Millisecond
	d, p := newTable(t, 1), igp(isis)
	d.hear(0, p.triangle())
	d.want(2000*ms, "")
	d.hear(0, endOfRIB)
	d.want(0, allSIDs+allLinks)
	d.want(time.Hour, "")

	d.hear(0, withdraw(p.arc(1, 2, 3)))
	d.want(999*ms, "")
	d.want(ms, allSIDs+twoLinks)

	for range 9 { // A flapping link holds up the version for 5 s.
		d.hear(0, p.link(1, 2))
		d.want(500*ms, "")
	}
	d.hear(0, p.link(1, 2))
	d.want(500*ms, allSIDs+allLinks)

	d = newTable(t, 1) // A peer need not send End-of-RIB.
	d.hear(0, p.triangle())
	d.want(4999*ms, "")
	d.want(ms, allSIDs+allLinks)
}

func TestTwoPeers(t *testing.T) {
	d, p := newTable(t, 2), igp(isis)
	d.hear(0, p.triangle(), endOfRIB)
	d.hear(1, p.triangle(), withdraw(p.arc(1, 2, 3)), endOfRIB)
	d.want(0, allSIDs+allLinks)
	d.Down(0, d.now)
	d.want(time.Second, allSIDs+twoLinks)
	d.Down(1, d.now)
	d.Up(0, d.now)
	d.hear(0, p.link(1, 2)) // Part of a table is no network.
	if d.want(2*time.Second, ""); d.Live() {
		t.Error("the database is live without a whole table")
	}
}

// FuzzUpdates adds any messages to a sound table. No record that is accepted may spoil the whole network.
func FuzzUpdates(f *testing.F) {
	for _, test := range topologyCases() {
		f.Add(test.updates)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		d := newTable(t, 1)
		d.hear(0, igp(isis).triangle())
		for _, m := range split(data) {
			u, err := linkstate.Decode(m)
			if err != nil {
				return
			}
			if d.Apply(0, u, d.now); u.Fault != nil && len(u.Announced) > 0 {
				t.Fatalf("a malformed update announces %v", u.Announced)
			}
		}
		d.hear(0, endOfRIB)
		records, _ := d.Due(d.now)
		if _, err := database.Network("live", records); err != nil && !strings.Contains(err.Error(), "no link is announced") {
			t.Fatalf("one record spoils the network: %v", err)
		}
	})
}
