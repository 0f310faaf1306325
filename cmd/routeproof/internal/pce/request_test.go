package pce

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An exchange is a request on fan, and the messages that answer it.
type exchange struct {
	name string
	ask  []byte
	want []string
}

// exchanges also seed the fuzzer, and are what tshark decodes.
func exchanges() []exchange {
	st := ends("s", "t")
	one := func(name, want string, constraints ...[]byte) exchange {
		return exchange{name, message(3, explicit(1), st, slices.Concat(constraints...)), []string{"1: " + want}}
	}
	raw := func(name, want string, objects ...[]byte) exchange {
		return exchange{name, message(3, objects...), strings.Split(want, "; ")}
	}
	first, second, third := slices.Concat(explicit(1), st), slices.Concat(explicit(2), st), slices.Concat(explicit(3), st)
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	return []exchange{
		one("cheapest", "a t"),
		one("delay bound is inclusive", "b t m12=6000", bound(delay, 6000)),
		one("delay bound rounds down", "c t m12=2000", bound(delay, 5999.9)),
		one("first of two bounds", "b t m12=6000", bound(delay, 9000), bound(delay, 3000)),
		one("optional bound", "b t m12=6000", optional(bound(delay, 6000))),
		one("bound of 0", "no path", bound(delay, 0)),
		one("infinite bounds", "a t m12=10000 m3=2 m14=1.99 m2=2", bound(delay, inf), bound(hops, inf), bound(loss, inf), bound(te, inf)),
		one("hops", "t m3=1", bound(hops, 1.5)),
		one("loss at its bound", "a t m14=1.99", bound(loss, 1.99)),
		one("loss above it", "b t m14=0", bound(loss, 1.98)),
		one("least delay", "c t m12=2000", least(delay)),
		one("least hops", "t m3=1", least(hops)),
		one("mandatory objective wins", "t m12=4000 m3=1", optional(least(delay)), least(hops)),
		one("value of a second metric", "a t m2=2 m12=10000", least(te), must(6, words(2<<8|delay, 0))),
		one("cost bound met", "a t m1=2", bound(igp, 2)),
		one("cost bound too low", "no path", bound(te, 3.9), bound(delay, 6000)),
		one("cost bound beside another objective", "c t m12=2000 m2=6", least(delay), bound(te, 6)),
		one("cost bound that cannot be enforced", "error 4/4", least(delay), bound(te, 5)),
		one("bandwidth at capacity", "a t", mbits(100)),
		one("bandwidth with no exact float", "b t", mbits(800000)),
		one("too much bandwidth", "no path", mbits(800001)),
		one("bandwidth in use", "a t", framed(5, 0x22, words(math.Float32bits(1e12))), must(8, nodeHop("a"))),
		one("exclude any", "b t", colours(1, 0, 0)),
		one("include any", "b t", colours(0, 1<<31|2, 0)),
		one("include all", "c t", colours(0, 0, 1<<31|2)),
		one("visit", "c t", include(nodeHop("c"), nodeHop("t"))),
		one("strict stop", "t", include(nodeHop("t"))),
		one("loose stop", "a t", include(wished(nodeHop("t")))),
		one("strict stop after a loose one", "no path", include(wished(nodeHop("b")), nodeHop("c"))),
		one("first of two exclusions", "b t", exclude(nodeHop("a")), exclude(nodeHop("b"))),
		one("avoid a node", "b t", exclude(nodeHop("a"))),
		one("avoid a prefix", "t", exclude(unhex("0108 c0000260 1e01"))),
		one("avoid a risk group", "c t", exclude(riskHop(7))),
		one("wish granted", "c t", exclude(wished(riskHop(7)))),
		one("wish dropped", "b t", exclude(wished(nodeHop("t")), nodeHop("a"))),
		one("unknown wish", "a t", exclude(wished(nodeHop("q")))),
		one("least cost function", "a t", must(21, words(1<<16))),
		one("optional jitter", "a t", optional(bound(jitter, 1))),
		one("optional unknown object", "a t", optional(must(200))),

		one("jitter", "error 4/5", bound(jitter, 1)),
		one("unknown metric", "error 4/4", bound(200, 1)),
		one("least loss", "error 4/5", least(loss)),
		one("utilisation", "error 4/5", must(35, words(1, 0))),
		one("two objectives", "error 4/4", least(delay), least(hops)),
		one("least load", "error 4/4", must(21, words(2<<16))),
		one("local protection", "error 4/4", must(9, words(0, 0, 0, 1<<8))),
		one("visit an unknown address", "error 4/4", include(nodeHop("q"))),
		one("visit a prefix", "error 4/4", include(unhex("0108 c0000260 1e00"))),
		one("avoid an unknown address", "error 4/4", exclude(nodeHop("q"))),
		one("avoid an interface", "error 4/4", exclude(unhex("0108 c0000261 2000"))),
		one("avoid an unknown risk group", "error 4/4", exclude(riskHop(8))),
		one("load balancing", "error 4/1", must(14, words(2, 0))),
		one("unknown class", "error 3/1", must(200)),
		one("unknown type", "error 3/2", framed(6, 0x52, words(0, 0))),
		one("association, even if optional", "error 26/1", optional(must(40, words(0, 2<<16|1, 1)))),
		one("second ends", "error 4/4", st),
		one("bound that is no number", "error 10/11", optional(bound(delay, nan))),
		one("negative bandwidth", "error 10/11", mbits(-1)),
		one("short metric", "error 10/11", must(6, words(0))),
		one("hop of length 0", "error 10/11", include(words(1<<24))),
		one("prefix too long", "error 10/11", exclude(unhex("0108 c0000261 2101"))),

		raw("labels of each direction", "1: 1004 1007 m12=6000", segments(1), st, bound(delay, 6000)),
		raw("label limit", "1: 1012 m11=1", segments(1), st, bound(depth, 1)),
		raw("IPv6", "1: Z", explicit(1), ends("Y", "Z")),
		raw("both ways", "1: c t", must(2, words(0x10, 1)), st, mbits(101)),
		raw("objective named", "1: a t of=1", must(2, words(0x80, 1)), st),
		raw("two in a message", "1: a t; 2: a s", first, explicit(2), ends("t", "s")),
		raw("one bad of two", "1: error 6/3; 2: a t", explicit(1), second),
		raw("unknown source", "1: no path (from)", explicit(1), ends("q", "t")),
		raw("unknown destination", "1: no path (to)", explicit(1), ends("s", "q")),
		raw("both unknown", "1: no path (from, to)", explicit(1), ends("p", "q")),
		raw("same ends", "1: no path", explicit(1), ends("s", "s")),
		raw("no RP", "error 6/1", st),
		raw("empty", "error 6/1"),
		raw("short RP", "error 10/11", must(2, words(0)), st),
		raw("id 0", "0: error 8/0", explicit(0), st),
		raw("multipoint", "1: error 4/4", must(2, words(0x1000, 1)), st),
		raw("multipoint ends", "1: error 4/2", explicit(1), framed(4, 0x32, words(1, 2, 3))),
		raw("move without a route", "1: error 6/2", must(2, words(8, 1)), st, mbits(1)),
		raw("move with a route", "1: a t", must(2, words(8, 1)), st, mbits(1), must(8, nodeHop("a"))),
		raw("mandatory object before the requests", "1: error 4/1", must(34, words(9)), first),
		raw("error as FRR reads it", "error 4/5 1: error 4/5", must(2, words(0x80, 1, 28<<16|4, 1)), st, bound(jitter, 1)),

		raw("link diverse", "1: b t m12=6000; 2: a t", svec(byLink, 1, 2), first, bound(delay, 6000), second),
		raw("risk diverse", "1: 1008 1010 m12=2000; 2: 1000 1002", svec(byRisk, 1, 2), segments(1), st, bound(delay, 6000), segments(2), st),
		raw("node diverse with other ends", "1: c t; 2: a", svec(byNode, 1, 2), first, exclude(nodeHop("b")), explicit(2), ends("s", "a")),
		raw("no diverse set", "1: no path; 2: no path", svec(byLink, 1, 2), first, bound(delay, 2000), second, bound(delay, 2000)),
		raw("set without diversity", "1: a t; 2: a t", svec(0, 1, 2), first, second),
		raw("set of one", "1: a t", svec(byNode, 1, 1), first),
		raw("set's objective", "class 11 of=6 1: b t m12=6000; 2: a t", svec(byLink, 1, 2), must(21, words(6<<16)), least(7),
			must(2, words(0x80, 1)), st, bound(delay, 6000), second),
		raw("diverse pair within a plain set", "1: b t m12=6000; 2: a t; 3: a t", svec(0, 1, 2, 3), svec(byLink, 1, 2), first, bound(delay, 6000), second, third),
		raw("overlapping sets", "1: c t m12=2000; 2: b t m12=6000; 3: a t", svec(byLink, 1, 2), svec(byLink, 2, 3),
			first, bound(delay, 2000), second, bound(delay, 6000), third),
		raw("overlapping sets prove nothing", "1: error 4/4; 2: error 4/4; 3: error 4/4", svec(byLink, 1, 2), svec(byLink, 2, 3),
			first, bound(delay, 2000), second, third, bound(delay, 2000)),
		raw("set with a refused member", "1: error 7/0 -2; 2: error 4/5", svec(byLink, 1, 2), first, second, bound(jitter, 1)),
		raw("set with an unknown end", "1: no path; 2: no path (to)", svec(byLink, 1, 2), first, explicit(2), ends("s", "q")),
		raw("set with two objectives", "1: error 4/4; 2: error 4/4", svec(byLink, 1, 2), first, least(delay), second, least(te)),
		raw("set with two setups", "1: error 21/2; 2: error 21/2", svec(byLink, 1, 2), first, segments(2), st),
		raw("set with a bound", "1: error 4/5; 2: error 4/5", svec(byLink, 1, 2), bound(7, 1), first, second),
		raw("set with unknown flags", "1: error 4/4", svec(8, 1), first),
		raw("broken set", "1: error 10/11", must(11), first),
		raw("set too large", "1: error 4/4", svec(byLink, slices.Repeat([]uint32{1}, maxListed+1)...), first),
	}
}

func TestRequests(t *testing.T) {
	for _, e := range exchanges() {
		t.Run(e.name, func(t *testing.T) {
			c := serve(t, fan(), Config{}).connect()
			c.send(e.ask)
			c.want(e.want...)
			c.ask(explicit(99), ends("a", "t")) // The session goes on, and nothing else was sent.
			c.want("99: t")
		})
	}
}

func TestIgnoredConstraintIsLogged(t *testing.T) {
	c := serve(t, fan(), Config{}).connect()
	c.ask(explicit(1), ends("s", "t"), optional(bound(jitter, 1)), bound(delay, 10500), bound(hops, 2), mbits(8))
	c.want("1: a t m12=10000 m3=2")
	c.wantLog("max_delay=10.5 max_hops=2 bandwidth=8")
	c.wantLog(`level=WARN msg="pcep request"`)
	c.wantLog("metric type 13 is not supported")
}

func TestLabelLimit(t *testing.T) {
	early := message(1, must(1, words(0x201e7800, 26<<16|4, 1)))
	for _, open := range [][]byte{opening(1), early} {
		c := serve(t, fan(), Config{}).dial().shake(open)
		c.ask(segments(1), ends("s", "t"), explicit(2), ends("s", "t"), segments(3), ends("s", "t"), bound(depth, 2))
		c.want("1: 1012", "2: a t", "3: error 10/9")
	}
}

func TestSetAcrossMessages(t *testing.T) {
	c := serve(t, fan(), Config{}).connect()
	c.ask(svec(byLink, 1, 2), explicit(1), ends("s", "t"))
	c.ask(explicit(1), ends("s", "t")) // sent again
	c.ask(svec(byLink, 3, 4), explicit(4), ends("s", "t"), bound(hops, 1))
	c.ask(explicit(5), ends("s", "t"))
	c.want("5: a t")
	c.ask(svec(byLink, 1, 2, 3, 4), explicit(2), ends("s", "t"), bound(delay, 6000), explicit(3), ends("s", "t"), bound(delay, 2000))
	c.want("1: a t", "2: b t m12=6000", "3: c t m12=2000", "4: t m3=1")
}

func TestWhatTheNetworkLacks(t *testing.T) {
	r := serve(t, []network.Link{
		{From: "s", To: "n", DelayUnknown: true}, {From: "n", To: "t"}, {From: "s", To: "t", Cost: 9, DelayUnknown: true},
	}, Config{})
	c := r.connect()
	if open := r.traffic[0].data; !bytes.HasSuffix(open, unhex("0022 0005 00000001 00000000")) {
		t.Errorf("a network without labels offers more than explicit routes: % x", open)
	}
	st := ends("s", "t")
	c.ask(explicit(2), st, bound(delay, 9), explicit(3), st, optional(bound(delay, 9)))
	c.want("2: error 4/5", "3: t")
	c.ask(segments(1), st)
	c.want("1: error 21/1", "close 1", "hung up")
}

func TestIGPMetric(t *testing.T) {
	links := fan()
	links[0].IGP = network.Some(30.0)
	c := serve(t, links, Config{}).connect()
	for want, constraints := range map[string][][]byte{
		"1: b t m1=4": {least(igp)}, "1: a t m1=31": {bound(igp, 31)}, "1: c t m1=6 m12=2000": {bound(igp, 25), bound(delay, 2000)},
		"1: b t m1=4 m3=2": {bound(igp, 25), bound(hops, 2)}, "1: no path": {bound(igp, 3)}, "1: error 4/4": {least(te), bound(igp, 25)},
	} {
		c.ask(explicit(1), ends("s", "t"), slices.Concat(constraints...))
		c.want(want)
	}
}

func TestAddresses(t *testing.T) {
	for addresses, want := range map[[2]string]string{
		{"192.0.2.1/32", "::ffff:192.0.2.2"}: "",
		{"192.0.2.1", "router"}:              `the address "router" of node "b" is not an IP address`,
		{"192.0.2.1", "192.0.2.1/32"}:        `nodes "a" and "b" both have the address 192.0.2.1`,
		{"192.0.2.1", ""}:                    "add the column address",
	} {
		net, err := network.New([]network.Node{{ID: "a", Address: addresses[0]}, {ID: "b", Address: addresses[1]}}, []network.Link{{From: "a", To: "b"}})
		if err != nil {
			t.Fatal(err)
		}
		if _, err = routing.New(job.Compile(net)); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", addresses, err, want)
		}
	}
}

func TestAmbiguousLabel(t *testing.T) {
	links := fan()
	links[1].Label = links[0].Label // Labels are local to a router.
	if _, err := routing.New(job.Compile(build(t, links))); err != nil {
		t.Error(err)
	}
	links[1].Label = links[0].LabelBack
	const want = `links "sa" and "at" both leave node "a" with the label 1001`
	if _, err := routing.New(job.Compile(build(t, links))); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestBoundsOfTheWayBack(t *testing.T) {
	c := serve(t, []network.Link{
		{From: "s", To: "a", Cost: 0.1, Delay: ms, DelayBack: network.Some(3 * ms)},
		{From: "t", To: "a", Cost: 0.2, CostBack: network.Some(0.1), Delay: ms},
	}, Config{}).connect()
	for _, test := range []struct {
		bound []byte
		want  string
	}{
		{bound(delay, 4000), "1: a t m12=2000"}, {bound(delay, 3999), "1: no path"}, {bound(delay, 1999), "1: no path"},
		{bound(te, 0.3), "1: a t m2=0.2"}, {bound(te, 0.29), "1: error 4/4"},
	} {
		c.ask(must(2, words(0x10, 1)), ends("s", "t"), test.bound)
		c.want(test.want)
	}
}

func TestReload(t *testing.T) {
	c := serve(t, fan(), Config{}).connect()
	c.load(fan()[2:])
	c.ask(explicit(1), ends("s", "t"))
	c.want("1: b t")
	c.load([]network.Link{{From: "s", To: "n"}})
	c.ask(explicit(2), ends("s", "t"))
	c.want("2: b t")
	c.wantLog("the old one stays in service")
}

func TestAFailedJobLeavesTheSessionOpen(t *testing.T) {
	var calls atomic.Int32
	c := serve(t, fan(), Config{run: func(context.Context, job.Request) (*plan.Plan, error) {
		if calls.Add(1) > 1 {
			panic("a bug")
		}
		return nil, &job.UnverifiedError{Fault: errors.New("the path is too slow")}
	}}).connect()
	c.ask(segments(1), ends("s", "t"))
	c.want("1: no path (unavailable)")
	c.wantLog("withholds an answer")
	c.ask(segments(2), ends("s", "t"))
	c.want("2: no path (unavailable)")
}

func TestAJobsWarningIsLoggedOnce(t *testing.T) {
	c := serve(t, []network.Link{{From: "s", To: "t", Label: 16}}, Config{Disjoint: network.SRLGDisjoint, Paths: 1}).connect()
	c.ask(segments(1), ends("s", "t"))
	c.want("1: 16")
	c.ask(segments(2), ends("s", "t"))
	c.want("2: no path")
	if n := strings.Count(c.logs(), "no risk groups"); n != 1 {
		t.Errorf("the log has the warning %d times:\n%s", n, c.logs())
	}
}

func TestPathTooLongForAMessage(t *testing.T) {
	links := []network.Link{{From: "s", To: "x0"}, {From: "x9000", To: "t"}}
	for i := range 9000 {
		links = append(links, network.Link{From: fmt.Sprint("x", i), To: fmt.Sprint("x", i+1)})
	}
	net, err := network.New([]network.Node{{ID: "s", Address: "192.0.2.115"}, {ID: "t", Address: "192.0.2.116"}}, labelled(links...))
	if err != nil {
		t.Fatal(err)
	}
	c := serve(t, fan(), Config{}).connect()
	c.version.Store(job.Compile(net))
	c.ask(segments(1), ends("s", "t"))
	c.want("1: no path (unavailable)")
	c.wantLog("too long for a message")
}

// TestManyRouters sends more than the queues hold, while the network is reloaded.
func TestManyRouters(t *testing.T) {
	const routers, pairs = 8, 2 * queueLength
	r := serve(t, fan(), Config{})
	var running sync.WaitGroup
	for range routers {
		c := r.connect()
		var want []string
		for id := uint32(1); id < 2*pairs; id += 2 {
			want = append(want, fmt.Sprintf("%d: a t", id), fmt.Sprintf("%d: b t m12=6000", id+1))
		}
		running.Go(func() { c.want(want...) })
		running.Go(func() {
			for id := uint32(1); id < 2*pairs; id += 2 {
				c.ask(svec(byNode, id, id+1), explicit(id), ends("s", "t"), explicit(id+1), ends("s", "t"), bound(delay, 6000))
				if id%128 == 1 {
					r.load(fan())
				}
			}
		})
	}
	running.Wait()
	var text strings.Builder
	r.config.Metrics.WritePrometheus(&text)
	for _, line := range []string{fmt.Sprint(`routeproof_pcep_requests_total{outcome="path"} `, 2*pairs*routers), fmt.Sprint("routeproof_pcep_sessions ", routers)} {
		if !strings.Contains(text.String(), line+"\n") {
			t.Errorf("the metrics lack %q:\n%s", line, &text)
		}
	}
}
