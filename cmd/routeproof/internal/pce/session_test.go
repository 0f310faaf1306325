package pce

import (
	"context"
	"net"
	"net/netip"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// timed runs a test on a session over a pipe, where time passes only when all wait.
func timed(t *testing.T, test func(*testing.T, *client)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, fan(), Config{})
		var ctx context.Context
		ctx, r.stop = context.WithCancel(t.Context())
		near, far := net.Pipe()
		done := make(chan struct{})
		go func() {
			r.newSession(far).run(ctx)
			close(done)
		}()
		test(t, r.attach(near))
		near.Close()
		<-done
	})
}

// after wants the messages exactly so long from now.
func (c *client) after(wait time.Duration, messages ...string) {
	c.t.Helper()
	start := time.Now()
	if c.want(messages...); time.Since(start) != wait {
		c.t.Errorf("%q came after %v, want %v", messages, time.Since(start), wait)
	}
}

// occupy makes every request wait, as a hard one would, until release is called.
func (r *rig) occupy() (release func()) {
	for range cap(r.solving) {
		r.solving <- struct{}{}
	}
	return func() { <-r.solving }
}

func TestBadOpenings(t *testing.T) {
	open := func(tlvs ...uint32) []byte { return message(1, must(1, words(0x201e7800), words(tlvs...))) }
	for name, test := range map[string]struct {
		send []byte
		want []string
	}{
		"not PCEP":            {[]byte("GET / HTTP/1.1\r\n\r\n"), []string{"error 1/1"}},
		"no Open":             {keepalive, []string{"error 1/1"}},
		"version 2":           {message(1, must(1, words(0x401e7800))), []string{"error 1/1"}},
		"TLV too long":        {open(16<<16|8, 0), []string{"error 1/1"}},
		"setups cut short":    {open(34<<16|4, 9), []string{"error 10/11"}},
		"no setups":           {open(34<<16|4, 0), []string{"error 10/11"}},
		"setups padded":       {open(34<<16|8, 1, 0), []string{"error 10/11"}},
		"no setup in common":  {open(34<<16|5, 1, 3<<24), []string{"error 21/2"}},
		"no label limit":      {open(34<<16|5, 1, 1<<24), []string{"error 10/12"}},
		"label limit of 0":    {open(34<<16|16, 1, 1<<24, 26<<16|4, 0), []string{"error 10/21"}},
		"request too early":   {slices.Concat(open(), message(3, explicit(1), ends("s", "t"))), []string{"keepalive", "error 1/1"}},
		"our Open is refused": {slices.Concat(open(), message(6, must(13, words(0x0104)))), []string{"keepalive", "error 1/6"}},
	} {
		t.Run(name, func(t *testing.T) {
			c := serve(t, fan(), Config{}).dial()
			c.send(test.send)
			c.want(append(test.want, "open", "hung up")...)
		})
	}
}

func TestOpeningTimers(t *testing.T) {
	timed(t, func(_ *testing.T, c *client) {
		c.after(time.Minute, "open", "error 1/2")
	})
	timed(t, func(_ *testing.T, c *client) {
		c.want("open")
		c.send(opening(0))
		c.after(time.Minute, "keepalive", "error 1/7")
	})
}

func TestKeepalivesAndDeadTimer(t *testing.T) {
	timed(t, func(_ *testing.T, c *client) {
		c.shake(message(1, must(1, words(0x200a2800)))) // 10 s and 40 s
		c.after(30*time.Second, "keepalive")
		c.send(keepalive)
		c.after(30*time.Second, "keepalive")
		c.after(10*time.Second, "close 2")
		c.want("hung up")
	})
	timed(t, func(_ *testing.T, c *client) {
		c.shake(message(1, must(1, words(0x20002800)))) // It promises no Keepalives.
		c.after(10*time.Minute, slices.Repeat([]string{"keepalive"}, 20)...)
	})
}

func TestMalformedMessageEndsTheSession(t *testing.T) {
	r := serve(t, fan(), Config{})
	for _, data := range []string{"4002 0004", "2002 0000", "2002 0006 0000", "2003 0008 0210 0000", "2003 0008 0210 0008", "2003 000c 0210 0005 00000000"} {
		c := r.connect()
		c.send(slices.Concat(unhex(data), make([]byte, 20000)))
		c.want("close 3", "hung up")
	}
}

func TestOtherMessages(t *testing.T) {
	timed(t, func(_ *testing.T, c *client) {
		c.shake(message(1, must(1, words(0x20000000))))
		c.send(message(6, must(13, words(0x0800))))
		for i := range 8 {
			if i == 4 {
				c.want("keepalive", "keepalive") // A minute forgives four.
			}
			c.send(message(77))
			c.want("error 2/0")
		}
		c.send(message(77))
		c.want("error 2/0", "close 5", "hung up")
		c.wantLog("codes=[8/0]")
	})
	c := serve(t, fan(), Config{}).connect()
	c.send(message(10, must(32, words(0))))
	c.want("error 19/5", "close 1", "hung up")
	c = c.connect()
	c.send(message(7, must(15, words(1))))
	c.want("hung up")
}

func TestMissingMember(t *testing.T) {
	timed(t, func(_ *testing.T, c *client) {
		c.shake(opening(0))
		c.ask(svec(byLink, 1, 2, 3, 4), explicit(2), ends("s", "t"), explicit(4), ends("s", "t"))
		c.send(cancellation(4))
		c.after(gatherWait, "2: error 7/0 -1 -3 -4")
		c.ask(svec(byLink, 8))
		c.after(gatherWait, "error 7/0 -8")
		c.ask(explicit(1), ends("s", "t"))
		c.after(0, "1: a t")
	})
}

func TestTimeoutIsNoProof(t *testing.T) {
	timed(t, func(_ *testing.T, c *client) {
		c.shake(opening(0)).occupy()
		c.ask(explicit(1), ends("s", "t"))
		c.ask(explicit(2), ends("s", "q")) // It does not wait for the first.
		c.after(0, "2: no path (to)")
		c.after(10*time.Second, "1: no path (unavailable)")
	})
	c := serve(t, fan(), Config{TimeLimit: time.Nanosecond}).connect()
	c.ask(svec(byLink, 1, 2), explicit(1), ends("s", "t"), explicit(2), ends("s", "t"))
	c.want("1: no path (unavailable)", "2: no path (unavailable)")
}

func TestWithdrawnRequestFreesItsWorker(t *testing.T) {
	timed(t, func(_ *testing.T, c *client) {
		c.shake(opening(0)).occupy()
		for id := range uint32(sessionWorkers) {
			c.ask(explicit(id+1), ends("s", "t"))
			c.send(cancellation(id + 1))
		}
		c.ask(explicit(9), ends("s", "q"))
		c.after(0, "9: no path (to)")
		c.after(keepaliveEvery, "keepalive")
	})
}

func TestLeavingCancelsWork(t *testing.T) {
	timed(t, func(_ *testing.T, c *client) {
		c.shake(opening(0)).occupy()
		c.ask(svec(byLink, 1, 2), explicit(1), ends("s", "t"), explicit(2), ends("s", "t"))
		c.conn.Close()
		synctest.Wait()
		c.wantLog("the peer hung up") // which comes after the workers have ended
	})
}

func TestPeerThatStopsReading(t *testing.T) {
	timed(t, func(_ *testing.T, c *client) {
		c.shake(opening(0))
		c.ask(explicit(1), ends("s", "t"))
		time.Sleep(writeWait + time.Second)
		c.wantLog("stopped reading")
		c.want("hung up")
	})
}

func TestDrain(t *testing.T) {
	timed(t, func(_ *testing.T, c *client) {
		release := c.shake(opening(0)).occupy()
		c.ask(explicit(1), ends("s", "t"), svec(byLink, 2, 3), explicit(2), ends("s", "t"))
		synctest.Wait()
		c.stop()
		c.after(0, "2: no path (unavailable)")
		time.AfterFunc(time.Second, release)
		c.after(time.Second, "1: a t")
		c.after(0, "close 1")
	})
	timed(t, func(_ *testing.T, c *client) {
		c.shake(opening(0)).occupy()
		c.ask(explicit(1), ends("s", "t"))
		synctest.Wait()
		c.stop()
		c.after(drainWait, "1: no path (unavailable)", "close 1")
	})
	r := serve(t, fan(), Config{})
	open, opening := r.connect(), r.dial()
	opening.want("open")
	r.stop()
	open.want("close 1", "hung up")
	opening.want("close 1", "hung up")
}

// A disguise makes connections on loopback seem to come from another address.
type disguise struct {
	net.Listener
	as string
}

type disguised struct {
	net.Conn
	as string
}

func (d disguise) Accept() (net.Conn, error) {
	conn, err := d.Listener.Accept()
	return disguised{conn, d.as}, err
}

func (d disguised) RemoteAddr() net.Addr {
	return net.TCPAddrFromAddrPort(netip.MustParseAddrPort(d.as))
}

func TestOnlyListedPeers(t *testing.T) {
	peers := []netip.Prefix{netip.MustParsePrefix("192.0.2.0/25"), netip.MustParsePrefix("fe80::/64")}
	for peer, want := range map[string]string{
		"192.0.2.127:1": "open", "[::ffff:192.0.2.1]:1": "open", "[fe80::1%eth0]:1": "open", "127.0.0.9:1": "open", "[::1]:1": "open",
		"192.0.2.128:1": "hung up", "[2001:db8::1]:1": "hung up",
	} {
		r := newRig(t, fan(), Config{Peers: peers})
		r.start(disguise{listen(t), peer})
		r.dial().want(want)
	}
}

func TestTooManySessions(t *testing.T) {
	r := serve(t, fan(), Config{})
	r.sessions.Store(maxSessions - 1)
	r.connect()
	r.dial().want("hung up")
	r.wantLog("too many sessions")
}
