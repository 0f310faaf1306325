package keeper

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
	"github.com/routeproof/routeproof/internal/testkit/pcc"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
)

// In these tests a node is a letter, a link is named by its ends, and a path is written as its nodes: "sat".

func addressOf(node byte) netip.Addr { return netip.AddrFrom4([4]byte{192, 0, 2, node}) }
func labelOf(from, to byte) uint32   { return uint32(from)<<8 | uint32(to) }
func sidOf(node byte) uint32         { return 1<<16 | uint32(node) }

// labelsOf reads a path. A capital stands for the segment of that node.
func labelsOf(path string) (labels []uint32) {
	for i, nodes := 1, strings.ToLower(path); i < len(path); i++ {
		if path[i] != nodes[i] {
			labels = append(labels, sidOf(nodes[i]))
		} else {
			labels = append(labels, labelOf(nodes[i-1], nodes[i]))
		}
	}
	return labels
}

func pathOf(from netip.Addr, labels []uint32) string {
	if len(labels) == 0 {
		return "nothing"
	}
	path := string(from.As4()[3])
	for _, label := range labels {
		if node := string(byte(label)); label == sidOf(byte(label)) {
			path += strings.ToUpper(node)
		} else {
			path += node
		}
	}
	return path
}

// linksOf reads links such as "sa1 at2", with their costs. Each takes 1 ms, and carries 100 Mbit/s.
func linksOf(text string) (links []network.Link) {
	for word := range strings.FieldsSeq(text) {
		a, b := word[0], word[1]
		links = append(links, network.Link{
			ID: word[:2], From: string(a), To: string(b), Cost: float64(word[2] - '0'), Delay: time.Millisecond,
			Capacity: network.Some(100.0), Label: labelOf(a, b), LabelBack: labelOf(b, a),
		})
	}
	return links
}

const (
	// fan has four ways from s to t.
	fan = "sa1 at1 sb2 bt2 sc3 ct3 sd4 dt4"
	// In trap, the cheapest path from s to t leaves no second.
	trap = "sa1 ab1 bt1 sc2 cb2 ad2 dt3"
)

// A world is a keeper with a clock and routers.
type world struct {
	*Keeper
	t      *testing.T
	now    time.Time
	logged bytes.Buffer
	sids   bool
	nodes  []network.Node // those that have more than an address and a sid
	links  []network.Link
	orders []order
}

type order struct {
	pcc.Order
	to *fakeRouter
}

func newWorld(t *testing.T, links string, change ...func(*world, *Config)) *world {
	t.Helper()
	w := &world{t: t, now: time.Unix(1e9, 0), links: linksOf(links)}
	log := slog.New(slog.NewTextHandler(&w.logged, nil))
	config := Config{
		Active: true, MaxLSPs: 100, Paths: 2, TimeLimit: time.Minute,
		Solver: routing.Solver{Run: job.Run, Log: log}, Log: log, Now: func() time.Time { return w.now },
	}
	for _, apply := range change {
		apply(w, &config)
	}
	w.Keeper = New(config, w.build())
	t.Cleanup(func() {
		if strings.Contains(w.logged.String(), "this is a bug") {
			t.Error(&w.logged)
		}
	})
	return w
}

func withSIDs(w *world, _ *Config) { w.sids = true }

func (w *world) network() *network.Network {
	w.t.Helper()
	var nodes []network.Node
	for letter := byte('a'); letter <= 'z'; letter++ {
		node := network.Node{ID: string(letter)}
		if at := slices.IndexFunc(w.nodes, func(n network.Node) bool { return n.ID == node.ID }); at >= 0 {
			node = w.nodes[at]
		}
		if node.Address = addressOf(letter).String(); w.sids {
			node.SID = network.Some(sidOf(letter))
		}
		nodes = append(nodes, node)
	}
	net, err := network.New(nodes, w.links)
	if err != nil {
		w.t.Fatal(err)
	}
	return net
}

func (w *world) build() *routing.Topology {
	w.t.Helper()
	t, err := routing.New(job.Compile(w.network()))
	if err != nil {
		w.t.Fatal(err)
	}
	return t
}

func (w *world) link(id string) *network.Link {
	return &w.links[slices.IndexFunc(w.links, func(l network.Link) bool { return l.ID == id })]
}

func (w *world) publish() { w.SetTopology(w.build(), false) }

func (w *world) cut(ids ...string) {
	w.links = slices.DeleteFunc(w.links, func(l network.Link) bool { return slices.Contains(ids, l.ID) })
	w.publish()
}

func (w *world) add(links string) {
	w.links = append(w.links, linksOf(links)...)
	w.publish()
}

// restart puts a new keeper in the place of the old.
func (w *world) restart() { w.Keeper = New(w.config, w.build()) }

func (w *world) reoptimize() {
	if _, err := w.Reoptimize(); err != nil {
		w.t.Fatal(err)
	}
}

const tick = 100 * time.Millisecond

func (w *world) work() {
	for more := true; more; {
		more = w.Step(w.t.Context()) || w.Ponder(w.t.Context())
	}
}

// after lets time pass, in which exactly these orders must come, at its very end.
func (w *world) after(wait time.Duration, want ...string) []order {
	w.t.Helper()
	end := w.now.Add(wait)
	for w.work(); len(w.orders) == 0 && w.now.Before(end); w.work() {
		w.now = w.now.Add(tick)
	}
	orders := w.orders
	var got []string
	for _, o := range orders {
		got = append(got, o.String())
	}
	if w.orders = nil; !slices.Equal(got, want) || w.now.Before(end) {
		w.t.Fatalf("with %v to go, got %q, want %q\n%+v\n%s", end.Sub(w.now), got, want, w.List(), &w.logged)
	}
	return orders
}

func (w *world) quiet() {
	w.t.Helper()
	w.after(time.Minute)
}

// state wants an LSP in a state, with a reason that holds some text.
func (w *world) state(name string, state State, reason string) LSP {
	w.t.Helper()
	for _, l := range w.List() {
		if l.Name == name && l.State == state && strings.Contains(l.Reason, reason) {
			return l
		}
	}
	w.t.Fatalf("%q is not %s for %q: %+v", name, state, reason, w.List())
	return LSP{}
}

func (o order) String() string {
	name := o.Name
	if l := o.to.lsps[o.ID]; l != nil {
		name = l.Name
	}
	switch path := pathOf(addressOf(o.to.node), o.Labels); {
	case o.Code != "":
		return strings.TrimSpace(name + " " + o.Code)
	case o.Removed:
		return "remove " + name
	case o.Kind == pcc.KindInitiate && o.ID != 0:
		return "adopt " + name
	case o.Kind == pcc.KindInitiate:
		return fmt.Sprintf("create %s %s", name, path)
	default:
		return name + " " + path
	}
}

// carryOut changes the router as the order says, and returns its report.
func (o order) carryOut() []byte {
	l := o.to.lsps[o.ID]
	if l == nil {
		l = o.to.own(pcc.LSP{Name: o.Name, From: o.From, To: o.To, Delegated: true, Bandwidth: o.Bandwidth, MaxDelay: o.MaxDelay})
	}
	if l.Labels, l.SRP, l.Removed = o.Labels, o.SRP, o.Removed; l.Removed {
		delete(o.to.lsps, l.ID)
	}
	return l.Report()
}

func obey(orders []order) {
	for _, o := range orders {
		o.to.tell(o.carryOut())
	}
}

type fakeRouter struct {
	*world
	node    byte
	depth   uint32
	session *Session
	lsps    map[uint32]*pcc.LSP
	lastID  uint32
	fatal   string
}

func (w *world) decode(data []byte) pcep.Message {
	w.t.Helper()
	m, err := pcep.Read(bytes.NewReader(data))
	if err != nil {
		w.t.Fatal(err)
	}
	return m
}

func (w *world) router(node byte, lsps ...pcc.LSP) *fakeRouter {
	r := &fakeRouter{world: w, node: node, lsps: map[uint32]*pcc.LSP{}}
	for _, l := range lsps {
		r.own(l)
	}
	return r
}

func (r *fakeRouter) own(l pcc.LSP) *pcc.LSP {
	r.lastID++
	l.ID, r.lsps[r.lastID] = r.lastID, &l
	return &l
}

func (r *fakeRouter) receive(m pcep.Message) {
	r.orders = append(r.orders, order{pcc.Parse(m.Append(nil)), r})
}

// open starts a session and reports every LSP, but does not end the sync.
func (r *fakeRouter) open() *fakeRouter {
	r.t.Helper()
	peer, err := r.decode(pcc.Open(r.depth)).Open()
	if err == nil {
		r.session, err = r.Open(addressOf(r.node), peer, r.receive)
	}
	if err != nil {
		r.t.Fatal(err)
	}
	for id := range r.lastID + 1 {
		if l := r.lsps[id]; l != nil {
			syncing := *l
			syncing.Syncing = true
			r.tell(syncing.Report())
		}
	}
	return r
}

func (r *fakeRouter) sync() *fakeRouter {
	r.t.Helper()
	r.open().tell(pcc.EndOfSync())
	return r
}

func (r *fakeRouter) tell(data []byte) {
	m := r.decode(data)
	if m.Type == pcep.MsgError {
		r.session.Error(m)
		return
	}
	response := r.session.Report(m)
	for _, reply := range response.Messages {
		r.receive(reply)
	}
	r.fatal = response.Fatal
}

func (r *fakeRouter) report(l pcc.LSP) { r.tell(r.own(l).Report()) }

// ask returns the path for a request, or "no path".
func (r *fakeRouter) ask(l pcc.LSP) string {
	r.t.Helper()
	_, requests, _ := r.decode(l.Request(1)).Requests()
	q, err := r.topology.Query(routing.Terms{Setup: pcep.SegmentRouting, MaxDepth: uint8(r.depth), Objects: requests[0].Objects})
	if err != nil {
		r.t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(r.t.Context(), time.Minute)
	defer cancel()
	replies, failure := r.session.Answer(ctx, Request{Problem: routing.Problem{Queries: []*routing.Query{q}}, LSPs: []uint32{l.ID}})
	if failure != nil {
		return "no path"
	}
	return pathOf(l.From, replies[0].Path.Route.Labels())
}

// on returns a delegated LSP. Its path may be "s-t" for none.
func on(name, path string) pcc.LSP {
	l := pcc.LSP{Name: name, From: addressOf(path[0]), To: addressOf(strings.ToLower(path)[len(path)-1]), Delegated: true}
	if path[1] != '-' {
		l.Labels = labelsOf(path)
	}
	return l
}

func grouped(l pcc.LSP, flags uint32) pcc.LSP {
	l.Group, l.Flags = 7, flags
	return l
}

func strict(l pcc.LSP) pcc.LSP { return grouped(l, pcc.Link|pcc.Strict) }

func carrying(bandwidth float64, l pcc.LSP) pcc.LSP {
	l.Bandwidth = bandwidth
	return l
}

func fixed(l pcc.LSP) pcc.LSP {
	l.Delegated = false
	return l
}
