package pce

import (
	"bytes"
	"net"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/pcc"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
)

func (c *client) lastHeard() []byte { return c.traffic[len(c.traffic)-1].data }

// order reads the next message but for Keepalives.
func (c *client) order() pcc.Order {
	c.t.Helper()
	for {
		switch r := c.read().String(); {
		case r == "keepalive":
		case !c.traffic[len(c.traffic)-1].fromServer || r == "hung up":
			c.t.Fatalf("%s\n%s", r, c.logs())
		default:
			return pcc.Parse(c.lastHeard())
		}
	}
}

func TestWhatEachModeOffers(t *testing.T) {
	groups := words(35<<16|2, 2<<16)
	for name, test := range map[string]struct {
		config Config
		tlvs   []byte
	}{
		"stateless": {Config{}, nil},
		"passive":   {Config{Mode: Passive}, words(16<<16|4, 0)},
		"active":    {Config{Mode: Active}, slices.Concat(words(16<<16|4, 1), groups)},
		"dry run":   {Config{Mode: Active, DryRun: true}, slices.Concat(words(16<<16|4, 1), groups)},
		"a plan":    {Config{Mode: Active, Initiate: true}, slices.Concat(words(16<<16|4, 5), groups)},
	} {
		c := serve(t, fan(), test.config).dial()
		c.want("open")
		if tlvs := c.lastHeard()[12:]; !bytes.HasPrefix(tlvs, slices.Concat(test.tlvs, []byte{0, 34})) {
			t.Errorf("%s offers % x", name, tlvs)
		}
	}
}

func TestSecondSession(t *testing.T) {
	r := serve(t, fan(), Config{Mode: Passive})
	first, second := r.dial().shake(pcc.Open(0)), r.dial()
	second.send(pcc.Open(0))
	second.want("open", "error 9/1", "hung up")
	first.ask(explicit(1), ends("s", "t"))
	first.want("1: a t")
}

// A router that reports what it was last sent must get its bound back, and a value only if it asks.
func TestStatefulReplyHasNoUnaskedValue(t *testing.T) {
	c := serve(t, fan(), Config{Mode: Active}).dial().shake(pcc.Open(0))
	c.ask(explicit(1), ends("s", "t"), bound(delay, 7000), explicit(2), ends("s", "t"), must(6, words(2<<8|hops, 0)))
	c.want("1: b t", "2: t m3=1")
}

func TestFewestLabels(t *testing.T) {
	links := labelled( // The IGP's way is the longest, and takes one label.
		network.Link{From: "s", To: "a", Cost: 1, IGP: network.Some(9.0)}, network.Link{From: "a", To: "t", Cost: 1, IGP: network.Some(9.0)},
		network.Link{From: "s", To: "b", Cost: 2}, network.Link{From: "b", To: "c", Cost: 2}, network.Link{From: "c", To: "t", Cost: 2},
	)
	var nodes []network.Node
	for _, letter := range "sabct" {
		nodes = append(nodes, network.Node{ID: string(letter), SID: network.Some(16000 + uint32(letter))})
	}
	r := serve(t, links, Config{})
	r.load(links, nodes...)
	c, st := r.connect(), ends("s", "t")
	c.ask(segments(1), st, segments(2), st, least(depth), segments(3), st, bound(depth, 1), segments(4), st, least(hops), bound(depth, 2))
	c.want("1: 1000 1002", "2: 16116 m11=1", "3: 16116 m11=1", "4: 1000 1002 m3=2 m11=2")
	c = r.dial().shake(opening(1))
	c.ask(segments(1), st, segments(2), st, bound(hops, 2))
	c.want("1: 16116", "2: no path")
}

// statefulMessages has a router at s meet every kind of order, and returns what the server sent it.
func statefulMessages(t *testing.T) (sent [][]byte) {
	r := newRig(t, fan(), Config{Mode: Active, Initiate: true, MaxLSPs: 3, Peers: []netip.Prefix{netip.PrefixFrom(addressOf("s"), 32)}})
	setPlan := func(d network.Demand) {
		p, err := job.Run(t.Context(), job.Request{Kind: job.Paths, Network: r.version.Load().Network(), Demands: []network.Demand{d}})
		if err == nil {
			err = r.Keeper().SetPlan(p)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	r.start(routerListener{listen(t)})
	c := r.dial().shake(pcc.Open(4))
	l := pcc.LSP{ID: 1, Name: "x", From: addressOf("s"), To: addressOf("t"), Delegated: true, Bandwidth: 8, MaxDelay: 7000, Group: 7, Flags: pcc.Link | pcc.Strict}
	c.send(slices.Concat(l.Report(), pcc.EndOfSync()))
	o := c.order()
	l.Labels, l.SRP = o.Labels, o.SRP
	c.send(l.Report())

	setPlan(network.Demand{ID: "gold", From: "s", To: "c", Paths: 1})
	o = c.order()
	o.ID, o.Delegated = 2, false
	c.send(o.Report())
	c.order() // It asks for the delegation.
	o.Delegated = true
	c.send(o.Report())
	setPlan(network.Demand{ID: "other", From: "a", To: "t", Paths: 1})
	c.order()

	l.ID, l.Name, l.Flags = 3, "y", pcc.Node
	c.send(l.Report())
	c.order()
	l.ID, l.Name = 4, "z"
	c.send(l.Report())
	c.order()
	c.want("close 1", "hung up")
	for _, p := range r.traffic {
		if p.fromServer && p.data[1] != pcc.KindKeepalive {
			sent = append(sent, p.data)
		}
	}
	return sent
}

// A routerListener makes its connections seem to come from the node s.
type routerListener struct{ net.Listener }

type routerConn struct{ *net.TCPConn }

func (l routerListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return routerConn{conn.(*net.TCPConn)}, nil
}

func (routerConn) RemoteAddr() net.Addr { return &net.TCPAddr{IP: addressOf("s").AsSlice()} }

func TestTsharkOnStatefulMessages(t *testing.T) {
	sent := statefulMessages(t)
	needTshark(t)
	const complaint, broken = "_ws.expert.message", "_ws.malformed"
	want := []string{
		"msg=1 stateful-pce-capability.lsp-update=True stateful-pce-capability.lsp-instantiation=True association.type=2",
		"msg=11 obj.srp.id-number=1 pst=1 obj.lsp.plsp-id=1 obj.lsp.flags.delegate=True obj.lsp.flags.administrative=True association.type=2 association.id=7 " +
			"subobj.sr.sid.label=1004,1007 bandwidth=1e+06 obj.metric.metric_value=7000 metric.flags.b=True",
		"msg=12 obj.srp.flags.remove=False obj.lsp.plsp-id=0 tlv.symbolic-path-name=routeproof/gold/1 " +
			"obj.end_point.destination_ipv4_address=192.0.2.99 subobj.sr.sid.label=1008 vendor-information.enterprise-number=9",
		"msg=12 obj.srp.flags.remove=False obj.lsp.plsp-id=2 obj.lsp.flags.delegate=True",
		"msg=12 obj.srp.flags.remove=True obj.lsp.plsp-id=2 obj.lsp.flags.delegate=True",
		"msg=6 error.type=26 error.value=6 obj.lsp.plsp-id=3",
		"msg=5 obj.notification.type=1,4 obj.notification.value=0x01", // The object's own type comes first.
		"msg=7",
	}
	fields := []string{complaint, broken}
	for pair := range strings.FieldsSeq(strings.Join(want, " ")) {
		if name, _, _ := strings.Cut(pair, "="); !slices.Contains(fields, "pcep."+name) {
			fields = append(fields, "pcep."+name)
		}
	}
	rows := dissect(t, sent, fields...)
	if len(rows) != len(want) {
		t.Fatalf("the server sent %v", rows)
	}
	older := strings.NewReplacer("True", "1", "False", "0", " ", ",") // as Wireshark before 4.2 writes flags
	for i, row := range rows {
		if row[complaint]+row[broken] != "" {
			t.Errorf("tshark finds fault with message %d: %v", i, row)
		}
		for pair := range strings.FieldsSeq(want[i]) {
			if name, value, _ := strings.Cut(pair, "="); older.Replace(row["pcep."+name]) != older.Replace(value) {
				t.Errorf("in message %d tshark reads %s as %q, want %q", i, name, row["pcep."+name], value)
			}
		}
	}
}
