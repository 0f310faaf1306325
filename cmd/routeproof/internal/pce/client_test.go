package pce

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"net"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/VictoriaMetrics/metrics"

	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
)

// The tests' router builds and reads its bytes without package pcep, so that a
// mistake there cannot cancel out.

func words(values ...uint32) (out []byte) {
	for _, v := range values {
		out = binary.BigEndian.AppendUint32(out, v)
	}
	return out
}

func framed(first, second byte, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return append(binary.BigEndian.AppendUint16([]byte{first, second}, uint16(4+len(body))), body...)
}

func message(kind byte, objects ...[]byte) []byte { return framed(0x20, kind, objects...) }

// must returns a mandatory object of type 1.
func must(class byte, body ...[]byte) []byte { return framed(class, 0x12, body...) }

func optional(object []byte) []byte { return append([]byte{object[0], object[1] &^ 2}, object[2:]...) }

func unhex(text string) []byte {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return data
}

// addressOf gives each lower-case letter an IPv4 address, and each capital an IPv6 one.
func addressOf(node string) netip.Addr {
	if node[0] < 'a' {
		return netip.MustParseAddr(fmt.Sprintf("2001:db8::%x", node[0]))
	}
	return netip.AddrFrom4([4]byte{192, 0, 2, node[0]})
}

func explicit(id uint32) []byte { return must(2, words(0, id)) }
func segments(id uint32) []byte { return must(2, words(0, id, 28<<16|4, 1)) }

func ends(from, to string) []byte {
	o := must(4, addressOf(from).AsSlice(), addressOf(to).AsSlice())
	if addressOf(from).Is6() {
		o[1] = 0x22
	}
	return o
}

const (
	igp, te, hops, depth, delay, jitter, loss = 1, 2, 3, 11, 12, 13, 14
	byLink, byNode, byRisk                    = 1, 2, 4
)

func bound(kind uint32, value float32) []byte {
	return must(6, words(1<<8|kind, math.Float32bits(value)))
}
func least(kind uint32) []byte                { return must(6, words(kind, 0)) }
func mbits(rate float64) []byte               { return must(5, words(math.Float32bits(float32(rate*1e6/8)))) }
func colours(none, some, all uint32) []byte   { return must(9, words(none, some, all, 0)) }
func svec(flags uint32, ids ...uint32) []byte { return must(11, words(flags), words(ids...)) }
func include(hops ...[]byte) []byte           { return must(10, hops...) }
func exclude(hops ...[]byte) []byte           { return must(17, words(0), slices.Concat(hops...)) }
func riskHop(id uint32) []byte                { return slices.Concat([]byte{34, 8}, words(id), []byte{0, 2}) }
func wished(hop []byte) []byte                { return append([]byte{hop[0] | 0x80}, hop[1:]...) }

func nodeHop(node string) []byte {
	return slices.Concat([]byte{1, 8}, addressOf(node).AsSlice(), []byte{32, 1})
}

func cancellation(id uint32) []byte { return message(5, explicit(id), must(12, words(0x0101))) }

var keepalive = message(2)

// opening returns an Open with a dead timer of 120 s and a limit on labels; 0 is none.
func opening(labels uint32) []byte {
	if labels == 0 {
		labels = 1 << 8
	}
	return message(1, must(1, words(0x201e7800, 34<<16|16, 2, 1<<16, 26<<16|4, labels)))
}

// labelOf numbers a direction of the link with this index.
func labelOf(link int, back bool) uint32 {
	if back {
		return uint32(1001 + 2*link)
	}
	return uint32(1000 + 2*link)
}

// labelled names each link by its ends, unless it has a name, and gives it both labels.
func labelled(links ...network.Link) []network.Link {
	for i := range links {
		l := &links[i]
		if l.Label, l.LabelBack = labelOf(i, false), labelOf(i, true); l.ID == "" {
			l.ID = l.From + l.To
		}
	}
	return links
}

// build makes a network whose nodes are letters. All but n have an address.
func build(t testing.TB, links []network.Link, described ...network.Node) *network.Network {
	t.Helper()
	var names []string
	for _, l := range links {
		names = append(names, l.From, l.To)
	}
	var nodes []network.Node
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		node := network.Node{ID: name}
		if at := slices.IndexFunc(described, func(n network.Node) bool { return n.ID == name }); at >= 0 {
			node = described[at]
		}
		if node.Address = addressOf(name).String(); name != "n" {
			nodes = append(nodes, node)
		}
	}
	net, err := network.New(nodes, links)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

const ms = time.Millisecond

// fan has four ways from s to t, and each constraint prefers another.
func fan() []network.Link {
	small, large := network.Some(100.0), network.Some(800000.0)
	zero, one, two := "admin-group-0", "admin-group-1", "admin-group-31"
	return labelled(
		network.Link{From: "s", To: "a", Cost: 1, Delay: 5 * ms, Capacity: small, Loss: 1, Tags: []string{zero}, SRLGs: []string{"7"}},
		network.Link{From: "a", To: "t", Cost: 1, Delay: 5 * ms, Loss: 1, Tags: []string{zero}},
		network.Link{From: "s", To: "b", Cost: 2, Delay: 3 * ms, Capacity: large, CapacityBack: small, Tags: []string{one}, SRLGs: []string{"7"}},
		network.Link{From: "t", To: "b", Cost: 2, Delay: 3 * ms, Tags: []string{one}},
		network.Link{From: "s", To: "c", Cost: 3, Delay: 1 * ms, Capacity: large, Tags: []string{one, two}},
		network.Link{From: "c", To: "t", Cost: 3, Delay: 1 * ms, Tags: []string{one, two}},
		network.Link{From: "s", To: "t", Cost: 10, Delay: 4 * ms, Capacity: small},
		network.Link{From: "Y", To: "Z", Cost: 1, Delay: 1 * ms},
	)
}

// A rig is a server with its log, and a network that can be replaced.
type rig struct {
	*Server
	t       testing.TB
	version atomic.Pointer[job.Compiled]
	address string
	stop    context.CancelFunc

	mu      sync.Mutex
	logged  bytes.Buffer
	traffic []packet
}

type packet struct {
	fromServer bool
	data       []byte
}

func (r *rig) Write(line []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.logged.Write(line)
}

func (r *rig) logs() string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.logged.String()
}

func (r *rig) wantLog(text string) {
	r.t.Helper()
	if !strings.Contains(r.logs(), text) {
		r.t.Errorf("the log lacks %q:\n%s", text, r.logs())
	}
}

func (r *rig) record(fromServer bool, data []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.traffic = append(r.traffic, packet{fromServer, data})
}

func (r *rig) load(links []network.Link, nodes ...network.Node) {
	r.version.Store(job.Compile(build(r.t, links, nodes...)))
}

func newRig(t testing.TB, links []network.Link, config Config) *rig {
	t.Helper()
	r := &rig{t: t}
	r.load(links)
	config.Source, config.Log, config.Metrics = r.version.Load, slog.New(slog.NewTextHandler(r, nil)), metrics.NewSet()
	var err error
	if r.Server, err = NewServer(config); err != nil {
		t.Fatal(err)
	}
	return r
}

// serve starts a server on loopback.
func serve(t testing.TB, links []network.Link, config Config) *rig {
	t.Helper()
	r := newRig(t, links, config)
	r.start(listen(t))
	return r
}

func listen(t testing.TB) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	return listener
}

func (r *rig) start(listener net.Listener) {
	var ctx context.Context
	ctx, r.stop = context.WithCancel(r.t.Context())
	r.address = listener.Addr().String()
	done := make(chan error)
	go func() { done <- r.Serve(ctx, listener) }()
	r.t.Cleanup(func() {
		if err := <-done; err != nil {
			r.t.Error(err)
		}
	})
}

// A client is a router.
type client struct {
	*rig
	conn net.Conn
}

func (r *rig) attach(conn net.Conn) *client {
	r.t.Cleanup(func() { conn.Close() })
	return &client{r, conn}
}

func (r *rig) dial() *client {
	r.t.Helper()
	conn, err := net.Dial("tcp", r.address)
	if err != nil {
		r.t.Fatal(err)
	}
	return r.attach(conn)
}

// shake opens the session.
func (c *client) shake(open []byte) *client {
	c.t.Helper()
	c.want("open")
	c.send(open)
	c.want("keepalive")
	c.send(keepalive)
	return c
}

func (r *rig) connect() *client { return r.dial().shake(opening(0)) }

func (c *client) send(data []byte) {
	c.t.Helper()
	c.record(false, data)
	if _, err := c.conn.Write(data); err != nil {
		c.t.Error(err)
	}
}

func (c *client) ask(objects ...[]byte) {
	c.t.Helper()
	c.send(message(3, objects...))
}

// want reads as many messages as it is given, which may come in any order.
func (c *client) want(messages ...string) {
	c.t.Helper()
	var got []string
	for range messages {
		got = append(got, c.read().String())
	}
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(messages))) {
		c.t.Errorf("got %q, want %q\n%s", got, messages, c.logs())
	}
}

// A reply is a message from the server.
type reply struct {
	id     uint32
	words  []string
	labels []uint32
	nodes  string
}

func (r reply) String() string { return strings.Join(r.words, " ") }

func (c *client) read() reply {
	_ = c.conn.SetReadDeadline(time.Now().Add(3 * time.Minute))
	data := make([]byte, 4)
	_, err := io.ReadFull(c.conn, data)
	if err == nil {
		data = append(data, make([]byte, binary.BigEndian.Uint16(data[2:])-4)...)
		_, err = io.ReadFull(c.conn, data[4:])
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrClosedPipe) {
		return reply{words: []string{"hung up"}}
	} else if err != nil {
		return reply{words: []string{err.Error()}}
	}
	c.record(true, data)
	return parse(data)
}

// parse puts a message into words, such as "1: a t" or "2: error 4/5".
func parse(data []byte) (r reply) {
	say := func(format string, args ...any) { r.words = append(r.words, fmt.Sprintf(format, args...)) }
	if data[1] == 2 {
		say("keepalive")
	}
	for rest := data[4:]; len(rest) > 0; rest = rest[binary.BigEndian.Uint16(rest[2:]):] {
		body := rest[4:binary.BigEndian.Uint16(rest[2:])]
		at := func(i int) uint32 { return binary.BigEndian.Uint32(body[4*i:]) }
		switch rest[0] {
		case 1:
			say("open")
		case 2:
			r.id = at(1)
			say("%d:", r.id)
		case 3:
			if say("no path"); len(body) > 4 {
				say("%s", map[uint32]string{1: "(unavailable)", 2: "(to)", 4: "(from)", 6: "(from, to)"}[at(2)])
			}
		case 6:
			say("m%d=%v", body[3], math.Float32frombits(at(1)))
		case 7:
			r.readRoute(body)
		case 13:
			say("error %d/%d", body[2], body[3])
			for i := 2; 4*i < len(body); i += 2 {
				say("-%d", at(i))
			}
		case 15:
			say("close %d", body[3])
		case 21:
			say("of=%d", at(0)>>16)
		default:
			say("class %d", rest[0])
		}
	}
	return r
}

func (r *reply) readRoute(hops []byte) {
	for ; len(hops) > 0; hops = hops[hops[1]:] {
		if hops[0] == 36 {
			label := binary.BigEndian.Uint32(hops[4:]) >> 12
			r.labels, r.words = append(r.labels, label), append(r.words, fmt.Sprint(label))
		} else {
			node := string(rune(hops[hops[1]-3])) // the address's last byte
			r.nodes, r.words = r.nodes+node, append(r.words, node)
		}
	}
}
