// Package bgpls follows a network's topology over BGP-LS. It dials its peers,
// announces nothing and listens on no port. Package linkstate reads the
// updates, and database decides what to publish and when.
package bgpls

import (
	"context"
	"log/slog"
	"net/netip"
	"sync"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/bgpls/database"
	"github.com/routeproof/routeproof/network"
)

// Port is BGP's TCP port.
const Port = 179

// Config holds the settings of Follow.
type Config struct {
	Peers []netip.AddrPort
	// AS is our own, and the peers may be in any. With 0, each session takes that of its peer.
	AS uint32
	// ID is our BGP identifier. The default is the IPv4 address from which a session starts.
	ID netip.Addr
	// Name is that of the networks.
	Name string
	Log  *slog.Logger
	// Publish is given each version, and nil when the last one goes stale. The calls come one at a time.
	Publish func(*network.Network)
}

// lookEvery is the time between two looks at the database.
const lookEvery = 50 * time.Millisecond

type follower struct {
	Config
	mu sync.Mutex
	db *database.Database
}

// Follow keeps a session with each peer until ctx ends.
func Follow(ctx context.Context, config Config) {
	f := &follower{Config: config, db: database.New(len(config.Peers))}
	var sessions sync.WaitGroup
	defer sessions.Wait()
	for peer := range config.Peers {
		sessions.Go(func() { f.keepDialling(ctx, peer) })
	}
	ticker := time.NewTicker(lookEvery)
	defer ticker.Stop()
	for fresh := false; ; {
		select {
		case <-ctx.Done():
			return
		case now := <-ticker.C:
			fresh = f.look(now, fresh)
		}
	}
}

// look publishes what is due. It is told, and returns, whether the last version is up to date.
func (f *follower) look(now time.Time, fresh bool) bool {
	f.mu.Lock()
	records, due := f.db.Due(now)
	live := f.db.Live()
	f.mu.Unlock()
	if due {
		net, err := database.Network(f.Name, records)
		if err == nil {
			f.Publish(net)
			return true
		}
		f.Log.Warn("bgp-ls has no network to publish", "cause", err)
	} else if live {
		return fresh
	}
	if fresh {
		f.Publish(nil)
	}
	return false
}

// change runs a change of the database.
func (f *follower) change(do func(now time.Time)) {
	f.mu.Lock()
	defer f.mu.Unlock()
	do(time.Now())
}
