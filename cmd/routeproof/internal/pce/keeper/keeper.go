// Package keeper holds the decisions of a stateful PCE: it keeps the routers'
// paths (LSPs), books their bandwidth, and repairs those that break.
//
// It has no socket, goroutine or clock of its own. Sessions hand it messages, and
// Step and Ponder drive it. The routers and the plan are its whole record.
package keeper

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"maps"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
	"github.com/routeproof/routeproof/network"
)

// Config holds the settings of a Keeper.
type Config struct {
	// Active lets it update delegated LSPs. With DryRun it works each update out, and sends none.
	Active, DryRun bool
	// Disjoint, unless it is 0, makes a group of a router's LSPs to one endpoint that
	// have no association. The first request leaves room for so many Paths.
	Disjoint network.Disjointness
	Paths    int
	// MaxLSPs is the most that one router may have.
	MaxLSPs int
	// InitiateIPv6 allows creating paths to an IPv6 endpoint, which aborts FRR's pathd.
	InitiateIPv6 bool
	// TimeLimit is the time for one search.
	TimeLimit time.Duration

	Solver routing.Solver
	Log    *slog.Logger
	Now    func() time.Time
	// Decided, if it is not nil, is told the time from when a change of topology was due until all its repairs were worked out.
	Decided func(time.Duration)
}

const (
	quietWait   = time.Second     // after the last change of topology
	longestWait = 3 * time.Second // after the first
	firstPause  = 2 * time.Second // between one LSP's updates, doubling
	lastPause   = time.Minute
	reportWait  = 10 * time.Second       // for the report that repeats an update
	upWait      = 5 * time.Second        // for that path to come up
	holdTime    = 30 * time.Second       // that a reply or an update books without a report
	staleTime   = 2 * time.Minute        // that a lost session's LSPs stay
	recheckWait = 5 * time.Second        // after bookings change
	quickTime   = 200 * time.Millisecond // for a search while other groups wait

	maxMembers = 64
)

// A Keeper is safe for concurrent use.
type Keeper struct {
	config Config

	mu       sync.Mutex
	topology *routing.Topology
	stale    bool // the topology is out of date
	frozen   bool // it lost over half its links at once
	// A change of topology that is not yet acted on began at unsettled, and is acted on at settles.
	unsettled, settles time.Time
	deciding           bool // the repairs for the last change are not all worked out

	routers map[netip.Addr]*router
	lsps    map[*lsp]struct{}
	groups  map[groupKey]*group // those that have a name
	serial  int
	// held has every path that an LSP is on or may be moving to. meant has only where each will end up.
	held, meant *routing.Load

	plan *Plan

	queue      []*group // to be looked at
	hard       []*group // to be searched for with the whole time limit
	searches   int      // under way
	pushes     int      // so far
	timers     timers
	recheckDue bool
	sweepDue   bool
}

// New returns a keeper without routers.
func New(config Config, t *routing.Topology) *Keeper {
	return &Keeper{
		config: config, topology: t, held: t.NewLoad(), meant: t.NewLoad(),
		routers: map[netip.Addr]*router{}, lsps: map[*lsp]struct{}{}, groups: map[groupKey]*group{},
	}
}

// SetTopology checks every LSP against a topology, if it is new. Repairs follow when the changes have settled.
func (k *Keeper) SetTopology(t *routing.Topology, stale bool) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.stale = stale; t == k.topology {
		return
	}
	if lost, had := lostLinks(k.topology.Network(), t.Network()); 2*lost > had && k.config.Active {
		k.frozen = true
		k.config.Log.Error("pcep pushes nothing until POST /v1/lsps/reoptimize, since over half the links vanished at once", "lost", lost, "links", had)
	}
	now := k.config.Now()
	if k.unsettled.IsZero() {
		k.unsettled = now
	}
	k.settles, k.deciding = now.Add(min(quietWait, longestWait-now.Sub(k.unsettled))), true

	k.topology, k.held, k.meant = t, t.NewLoad(), t.NewLoad()
	all := k.inOrder()
	for _, l := range all {
		before := l.path
		l.next, l.holds, l.means = nil, booking{}, booking{}
		k.assess(l)
		l.shifted = l.shifted || before != nil && l.path != nil && !slices.Equal(before.Nodes, l.path.Nodes)
	}
	for _, l := range all {
		k.restart(l.group)
	}
}

// lostLinks compares links by their ends, since ids can shift when a file changes.
func lostLinks(before, after *network.Network) (lost, had int) {
	ends := func(l network.Link) [2]string { return [2]string{min(l.From, l.To), max(l.From, l.To)} }
	left := map[[2]string]int{}
	for _, l := range after.Links() {
		left[ends(l)]++
	}
	for _, l := range before.Links() {
		if left[ends(l)]--; left[ends(l)] < 0 {
			lost++
		}
	}
	return lost, before.NumLinks()
}

// inOrder returns all LSPs, oldest first, so that the same events give the same decisions.
func (k *Keeper) inOrder() []*lsp {
	return slices.SortedFunc(maps.Keys(k.lsps), func(a, b *lsp) int { return cmp.Compare(a.serial, b.serial) })
}

// ErrPassive refuses what needs updates.
var ErrPassive = errors.New("this PCE moves no paths; start it with --pcep-mode active")

// Reoptimize asks for every delegated LSP to move if that is cheaper, tries failed groups
// again, and ends the hold after a great loss of links. It returns how many LSPs may move.
func (k *Keeper) Reoptimize() (count int, err error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if !k.config.Active {
		return 0, ErrPassive
	}
	k.frozen = false
	for _, l := range k.inOrder() {
		l.group.improve = true
		if k.restart(l.group); k.movable(l) {
			count++
		}
	}
	return count, nil
}

// hold says why nothing is pushed, or returns "".
func (k *Keeper) hold() string {
	switch {
	case k.stale:
		return "nothing is moved while the topology is stale"
	case k.frozen:
		return "over half the links vanished at once, so nothing is moved until reoptimize"
	}
	return ""
}

// Step does what is due, but searches for one group at most, and briefly. It reports
// whether more may be due. Several calls may search at once.
func (k *Keeper) Step(ctx context.Context) (more bool) {
	k.mu.Lock()
	defer k.mu.Unlock()
	now := k.config.Now()
	k.timers.ring(now)
	if !now.Before(k.settles) {
		k.unsettled = time.Time{}
	}
	if !k.mayAct() {
		return false
	}
	for len(k.queue) > 0 {
		g := k.queue[0]
		k.queue[0], k.queue, g.queued = nil, k.queue[1:], false
		if searched := k.tend(ctx, g, min(quickTime, k.config.TimeLimit)); searched {
			return true
		}
	}
	if k.deciding && len(k.hard) == 0 && k.searches == 0 && k.config.Decided != nil {
		k.deciding = false
		k.config.Decided(k.config.Now().Sub(k.settles))
	}
	if k.sweepDue {
		k.sweepDue = false
		k.sweep()
	}
	return false
}

// Ponder searches for one group for which Step had too little time, and reports whether there was
// one. On a goroutine of its own, it keeps a hard group from holding up the repair of the others.
func (k *Keeper) Ponder(ctx context.Context) (more bool) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if len(k.hard) == 0 || !k.mayAct() {
		return false
	}
	g := k.hard[0]
	k.hard[0], k.hard, g.postponed = nil, k.hard[1:], false
	k.tend(ctx, g, k.config.TimeLimit)
	return true
}

func (k *Keeper) mayAct() bool { return k.unsettled.IsZero() && k.hold() == "" }

func (k *Keeper) after(wait time.Duration, do func()) { k.timers.set(k.config.Now().Add(wait), do) }

// review puts a group in the queue.
func (k *Keeper) review(g *group) {
	if k.config.Active && !g.queued {
		g.queued, k.queue = true, append(k.queue, g)
	}
}

// reconsider drops a group's decisions that are not yet sent, since what they rest on has changed.
func (k *Keeper) reconsider(g *group) {
	k.dropMoves(g)
	if g.abandon != nil {
		g.abandon()
	}
	k.review(g)
}

// restart is reconsider for a group that may have been stopped by a failure.
func (k *Keeper) restart(g *group) {
	g.failure, k.sweepDue = "", k.plan != nil
	k.reconsider(g)
}

// recheckSoon looks again at the LSPs that a change of bookings can have crowded, or freed.
func (k *Keeper) recheckSoon() {
	if k.recheckDue || !k.config.Active {
		return
	}
	k.recheckDue = true
	k.after(recheckWait, func() {
		k.recheckDue = false
		for _, l := range k.inOrder() {
			if l.query.Demand.Bandwidth > 0 && (l.stuck != "" || k.crowded(l) != nil) {
				k.review(l.group)
			}
		}
	})
}
