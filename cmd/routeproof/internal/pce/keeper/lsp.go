package keeper

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
)

// An lsp is a path that a router has reported, that the plan wants, or that a reply has promised.
type lsp struct {
	serial int
	router *router
	name   string // empty for a promise
	group  *group

	// What the router last said. The id is 0 until it has.
	id          uint32
	instance    uint16
	to          netip.Addr
	delegated   bool
	terms       routing.Terms
	route       pcep.Route
	association *pcep.Association

	// wanted is its entry in the plan. While assigned, it is still to take the plan's own path.
	wanted   *wanted
	assigned bool
	// joining lasts until its group has been found to have room for it, or it has been told
	// that it has none. It is then an outsider, whose present path the others need not avoid.
	joining, outsider bool
	unjoined          string // why its association was refused

	// On the present topology. The path is nil if the route names none.
	query       *routing.Query
	path        *routing.Path
	fault       error
	shifted     bool        // a change of topology has taken its route elsewhere since its group was last sound
	unsupported *pcep.Error // a constraint that cannot be enforced

	stuck    string        // why it is not repaired
	next     *routing.Path // decided and not yet sent; one without a route takes its path away
	sent     *update       // sent and not yet seen through
	lastSent time.Time
	pause    time.Duration

	holds, means booking // in the keeper's two loads
}

type booking struct {
	arcs      []int32
	bandwidth float64
}

func (k *Keeper) newLSP(r *router, name string) *lsp {
	k.serial++
	l := &lsp{serial: k.serial, router: r, name: name}
	if k.lsps[l] = struct{}{}; name != "" {
		r.lsps[name] = l
	}
	return l
}

// discard forgets an LSP altogether.
func (k *Keeper) discard(l *lsp) {
	l.path, l.next, l.sent = nil, nil, nil
	k.book(l)
	k.leave(l)
	delete(k.lsps, l)
	delete(l.router.lsps, l.name)
	k.recheckSoon()
	k.dropIfIdle(l.router)
}

// vanish notes that its router does not have an LSP. One that the plan wants is to be made anew.
func (k *Keeper) vanish(l *lsp) {
	if s := l.router.session; s != nil && s.byID[l.id] == l {
		delete(s.byID, l.id)
	}
	if l.wanted == nil {
		k.discard(l)
		return
	}
	l.id, l.delegated, l.route, l.sent, l.to, l.assigned = 0, false, nil, nil, l.wanted.to, true
	k.assess(l)
	k.restart(l.group)
}

// assess works out an LSP's path and faults on the present topology, and books it.
func (k *Keeper) assess(l *lsp) {
	l.query, l.unsupported = k.topology.Query(l.terms)
	if l.path, l.fault = l.query.Trace(l.route); l.fault == nil {
		l.fault = l.query.Check(l.path)
	}
	if u := l.sent; u != nil {
		u.arcs, u.oldArcs = arcsOf(l.query, u.route), arcsOf(l.query, u.oldRoute)
	}
	l.stuck = ""
	k.book(l)
}

func arcsOf(q *routing.Query, route pcep.Route) []int32 {
	p, err := q.Trace(route)
	if err != nil {
		return nil
	}
	return p.Arcs
}

// book brings an LSP's bookings up to date. A moving one holds both paths, and a common link once.
func (k *Keeper) book(l *lsp) {
	k.held.Remove(l.holds.arcs, l.holds.bandwidth)
	k.meant.Remove(l.means.arcs, l.means.bandwidth)
	l.holds, l.means = booking{}, booking{}
	bandwidth := l.query.Demand.Bandwidth
	if bandwidth == 0 {
		return
	}
	var held, meant []int32
	if l.path != nil {
		held, meant = l.path.Arcs, l.path.Arcs
	}
	if u := l.sent; u != nil && !u.expired {
		if held = union(held, union(u.arcs, u.oldArcs)); !u.overdue {
			meant = u.arcs
		}
	}
	if l.next != nil && !k.config.DryRun {
		held, meant = union(held, l.next.Arcs), l.next.Arcs
	}
	if l.isPromise() { // Its report may be in already, with other labels, and then would crowd itself.
		meant = nil
	}
	l.holds, l.means = booking{held, bandwidth}, booking{meant, bandwidth}
	k.held.Add(held, bandwidth)
	k.meant.Add(meant, bandwidth)
}

func union(a, b []int32) []int32 {
	all := slices.Concat(a, b)
	slices.Sort(all)
	return slices.Compact(all)
}

// crowded returns an error if an LSP's path lacks room beside those that will stay there.
func (k *Keeper) crowded(l *lsp) error {
	if l.path == nil {
		return nil
	}
	return lacksRoom(k.meant, l.means, l.path.Arcs)
}

// lacksRoom returns an error unless a booking could move to these arcs.
func lacksRoom(load *routing.Load, own booking, arcs []int32) error {
	load.Remove(own.arcs, own.bandwidth)
	defer load.Add(own.arcs, own.bandwidth)
	if link := load.Short(arcs, own.bandwidth); link != "" {
		return fmt.Errorf("link %q lacks room for its bandwidth", link)
	}
	return nil
}

// broken says what is wrong with an LSP by itself, or returns nil.
func (k *Keeper) broken(l *lsp) error {
	if l.fault != nil {
		return l.fault
	}
	return k.crowded(l)
}

func (l *lsp) isPromise() bool { return l.name == "" }

// isLeftOver reports whether a plan made the LSP, and the plan in force lacks it. FRR
// marks its own dynamic paths as created by a PCE too, so only the name tells.
func (l *lsp) isLeftOver() bool { return l.wanted == nil && strings.HasPrefix(l.name, namePrefix) }

// immovable says why no update may be sent for an LSP, or returns "".
func (k *Keeper) immovable(l *lsp) string {
	s := l.router.session
	switch {
	case l.isPromise():
		return "it is not yet reported"
	case s == nil || !s.synced:
		return "its router has no session"
	case l.id == 0:
		return cmp.Or(s.cannotCreate(l), unusable(l))
	case !l.delegated:
		return "it is not delegated"
	case l.isLeftOver():
		return "no plan in force says what it must meet"
	}
	return unusable(l)
}

func unusable(l *lsp) string {
	switch {
	case l.unjoined != "":
		return l.unjoined
	case l.unsupported != nil:
		return l.unsupported.Cause
	case l.query.Demand.From == "" || l.query.Demand.To == "":
		return "an end of it is not in the network"
	case l.query.Demand.From == l.query.Demand.To:
		return "both its ends are one node"
	}
	return ""
}

func (k *Keeper) movable(l *lsp) bool { return k.immovable(l) == "" }
