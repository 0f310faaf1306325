package bgpls

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/routeproof/routeproof/network"
)

const patience = 2 * time.Minute

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func listen(t *testing.T) (net.Listener, netip.AddrPort) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	t.Cleanup(func() { listener.Close() })
	return listener, netip.MustParseAddrPort(listener.Addr().String())
}

// A watcher has the versions that Follow publishes.
type watcher struct {
	t        *testing.T
	versions chan string
	stop     context.CancelFunc
}

func follow(t *testing.T, peer netip.AddrPort, as uint32) *watcher {
	ctx, stop := context.WithCancel(t.Context())
	w := &watcher{t, make(chan string, 100), stop}
	var following sync.WaitGroup
	t.Cleanup(following.Wait)
	following.Go(func() {
		Follow(ctx, Config{
			Peers: []netip.AddrPort{peer}, AS: as, Name: "live", Log: slog.New(slog.NewTextHandler(t.Output(), nil)),
			Publish: func(net *network.Network) { w.versions <- summary(net) },
		})
	})
	return w
}

// await passes over other versions, since a busy machine can split a change in two.
func (w *watcher) await(want string) {
	w.t.Helper()
	for late := time.After(patience); ; {
		select {
		case got := <-w.versions:
			if got == want {
				return
			}
			w.t.Log("passed over", got)
		case <-late:
			w.t.Fatalf("waited in vain for %q", want)
		}
	}
}

func accept(t *testing.T, listener net.Listener, messages ...[]byte) net.Conn {
	conn, err := listener.Accept()
	check(t, err)
	t.Cleanup(func() { conn.Close() })
	check(t, conn.SetDeadline(time.Now().Add(patience)))
	_, err = conn.Write(slices.Concat(messages...))
	check(t, err)
	return conn
}

// heard reads to the end of a session, and puts all but its Keepalives into words.
func heard(conn net.Conn) string {
	data, _ := io.ReadAll(conn) // A reset ends it too.
	var words []string
	for _, m := range split(data) {
		switch m[18] {
		case 1:
			words = append(words, "open")
		case 2:
			words = append(words, "update")
		case 3:
			words = append(words, fmt.Sprint(m[19], "/", m[20]))
		}
	}
	return strings.Join(words, " ")
}

func TestFaultyPeers(t *testing.T) {
	t.Parallel()
	opened := slices.Concat(opening(90, family), keepalive)
	for name, test := range map[string]struct {
		send []byte
		want string
	}{
		"not BGP":             {[]byte("HTTP/1.1 400 Bad Request\r\n\r\n"), "open 1/1"},
		"no link state":       {opening(90, []byte{0, 1, 1}), "open 2/7"},
		"a short hold time":   {opening(2, family), "open 2/6"},
		"an update too early": {endOfRIB, "open 5/0"},
		"a broken update":     {slices.Concat(opened, message(2, u16(9), u16(0))), "open 3/1"},
		"silence":             {slices.Concat(opening(3, family), keepalive), "open 4/0"},
		"a notification":      {slices.Concat(opened, message(3, []byte{6, 2})), "open"},
	} {
		t.Run(name, func(t *testing.T) {
			listener, address := listen(t)
			follow(t, address, testAS)
			if got := heard(accept(t, listener, test.send)); got != test.want {
				t.Errorf("the peer heard %q, want %q", got, test.want)
			}
			accept(t, listener) // It tries again.
		})
	}
}

func TestLostSessionIsStale(t *testing.T) {
	t.Parallel()
	listener, address := listen(t)
	w := follow(t, address, testAS)
	table := slices.Concat(opening(0, family), keepalive, igp(isis).triangle())
	conn := accept(t, listener, table, endOfRIB)
	w.await(allSIDs + allLinks)
	conn.Close()
	w.await("stale")
	conn = accept(t, listener, table, withdraw(igp(isis).arc(1, 2, 3)), endOfRIB)
	w.await(allSIDs + twoLinks)
	if w.stop(); heard(conn) != "open 6/2" {
		t.Error("the peer should hear an Open, no update, and why the session ends")
	}
}

// gobgpConfig makes a route reflector on a port of loopback, which dials no one.
const gobgpConfig = `
[global.config]
as = %[1]d
router-id = "192.0.2.50"
local-address-list = ["127.0.0.1"]
port = %[2]d
`

const gobgpNeighbour = `
[[neighbors]]
config = {neighbor-address = %[2]q, peer-as = %[1]d}
transport.config = {passive-mode = true}
route-reflector.config = {route-reflector-client = true, route-reflector-cluster-id = "192.0.2.50"}
graceful-restart.config = {enabled = true}
[[neighbors.afi-safis]]
config = {afi-safi-name = "ls"}
mp-graceful-restart.config = {enabled = true}
`

// TestGoBGP has a real daemon reflect what the test announces as a router.
func TestGoBGP(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("gobgpd"); err != nil {
		t.Skip("gobgpd is not installed; Debian's package has that name")
	}
	listener, address := listen(t)
	listener.Close()
	dir, p := t.TempDir(), igp(isis)
	config := fmt.Sprintf(gobgpConfig, testAS, address.Port()) + fmt.Sprintf(gobgpNeighbour, testAS, "127.0.0.1") + fmt.Sprintf(gobgpNeighbour, testAS, "127.0.0.2")
	check(t, os.WriteFile(filepath.Join(dir, "gobgpd.toml"), []byte(config), 0o600))

	kill := startGoBGP(t, dir)
	router := connectRouter(t, address, p.triangle())
	w := follow(t, address, 0) // The daemon takes only its own AS.
	w.await(allSIDs + allLinks)
	_, err := router.Write(withdraw(p.arc(1, 2, 3)))
	check(t, err)
	w.await(allSIDs + twoLinks)

	kill()
	w.await("stale")
	startGoBGP(t, dir)
	connectRouter(t, address, p.triangle())
	w.await(allSIDs + allLinks)
}

func startGoBGP(t *testing.T, dir string) (kill func()) {
	ctx, cancel := context.WithCancel(t.Context())
	cmd := exec.CommandContext(ctx, "gobgpd", "-f", "gobgpd.toml", "--api-hosts", "127.0.0.1:0", "--pprof-disable")
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, t.Output(), t.Output()
	check(t, cmd.Start())
	kill = sync.OnceFunc(func() {
		cancel()
		_ = cmd.Wait() // It reports the signal.
	})
	t.Cleanup(kill)
	return kill
}

// connectRouter opens a session without a hold time from 127.0.0.2, once the daemon takes one, and sends a table.
func connectRouter(t *testing.T, to netip.AddrPort, table []byte) net.Conn {
	dialer := net.Dialer{LocalAddr: &net.TCPAddr{IP: net.IPv4(127, 0, 0, 2)}}
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(100 * time.Millisecond) {
		conn, err := dialer.Dial("tcp", to.String())
		if err != nil {
			continue
		}
		t.Cleanup(func() { conn.Close() })
		check(t, conn.SetReadDeadline(deadline))
		if _, err := conn.Read(make([]byte, 1)); err == nil { // Its Open has begun.
			_, err = conn.Write(slices.Concat(opening(0, family), keepalive, table, endOfRIB))
			check(t, err)
			return conn
		}
	}
	t.Fatal("the daemon takes no session")
	return nil
}
