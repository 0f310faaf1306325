package keeper

import (
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
)

// An update is an order whose outcome is not yet known.
type update struct {
	session         *Session
	srp             uint32
	route, oldRoute pcep.Route
	arcs, oldArcs   []int32
	removal         bool
	// again says that an earlier update may still be on its way, so that only this one's id confirms it.
	again bool

	echoed  bool // a report has repeated its route
	overdue bool // none did in time, though the router may yet obey
	expired bool // its booking has ended
}

func (l *lsp) underWay() bool { return l.sent != nil && !l.sent.overdue }

func (k *Keeper) logMoves(g *group) {
	for _, l := range g.members {
		if l.next != nil {
			k.logOrder("pcep update withheld by the dry run", l)
		}
	}
}

func (k *Keeper) logOrder(event string, l *lsp) {
	k.config.Log.Info(event, "router", l.router.address, "name", l.name, "links", l.next.Links, "labels", l.next.Route.Labels())
}

// advance sends the group's next move, if one may go. fresh says that nothing has happened since they were decided.
func (k *Keeper) advance(g *group, fresh bool) {
	if k.config.DryRun || !g.hasMoves() {
		return
	}
	l, obstacle := k.nextMover(g)
	if l == nil {
		for _, m := range g.members {
			if m.next != nil {
				m.stuck = obstacle.Error()
			}
		}
		if k.dropMoves(g); !fresh {
			k.review(g)
		}
		return
	}
	if wait := l.lastSent.Add(l.pause).Sub(k.config.Now()); wait > 0 {
		k.after(wait, func() { k.review(g) })
		return
	}
	k.push(l)
}

// nextMover returns the member to move first: a broken one, then one whose new path
// is clear of the others' present ones, then one that is crowded or not clear of them now.
func (k *Keeper) nextMover(g *group) (first *lsp, obstacle error) {
	for _, l := range g.members {
		if l.sent == nil {
			continue
		}
		// Its overdue update could take effect at any time, so it must be settled before another moves.
		if l.next != nil && k.urgency(l) == 0 {
			k.dropMoves(g) // They are decided anew when it is.
		}
		if l.next == nil && l.fault == nil && k.movable(l) {
			l.next = l.path
		}
		if l.next == nil || k.vetMove(l) != nil {
			return nil, fmt.Errorf("%s has an update that was never confirmed", l.name)
		}
		return l, nil
	}
	best := 0
	for _, l := range g.members {
		if l.next == nil {
			continue
		}
		if err := k.vetMove(l); err != nil {
			obstacle = err
			continue
		}
		if rank := k.urgency(l); rank > best {
			first, best = l, rank
		} else if rank == 0 {
			obstacle = fmt.Errorf("group %s cannot move without two of its paths meeting for a while", g.key)
		}
	}
	return first, obstacle
}

// urgency is 0 for a move that must wait for another.
func (k *Keeper) urgency(l *lsp) int {
	g := l.group
	broken, crowded := l.outsider || l.fault != nil, k.crowded(l) != nil
	isClear := len(l.next.Route) == 0 || g.meets(l, l.next) == nil
	switch {
	case (broken || crowded) && isClear:
		return 4
	case broken:
		return 3
	case isClear:
		return 2
	case crowded || g.meets(l, l.path) != nil:
		return 1
	}
	return 0
}

// vetMove is the last check before an update: the verifier's, and of the room that is left now.
func (k *Keeper) vetMove(l *lsp) error {
	if len(l.next.Route) == 0 {
		return nil
	}
	if err := l.query.Check(l.next); err != nil {
		return err
	}
	return lacksRoom(k.held, l.holds, l.next.Arcs)
}

func (s *Session) order(l *lsp) pcep.Order {
	const reserved = 0xffffffff // as is 0
	s.srp = s.srp%(reserved-1) + 1
	return pcep.Order{SRP: s.srp, Setup: l.terms.Setup, LSP: l.id}
}

// push sends an LSP's next move.
func (k *Keeper) push(l *lsp) {
	s, next := l.router.session, l.next
	if l.isMisplaced() {
		k.remove(l)
		return
	}
	k.pushes++
	o := s.order(l)
	o.Route, o.Attributes = next.Route, l.query.Attributes(next)
	if a := l.association; a != nil {
		var flags uint32
		if len(next.Route) > 0 {
			flags = achieved(a.Flags, l.query.Plane, l.group.final())
		}
		o.Associations = []pcep.Object{a.Object(flags)}
	}
	if l.id == 0 {
		k.logOrder("pcep creation", l)
		s.send(o.Create(l.name, l.query.From, l.query.To, l.wanted.colour))
	} else {
		k.logOrder("pcep update", l)
		s.send(o.Update())
	}
	k.await(l, &update{srp: o.SRP, route: next.Route, arcs: next.Arcs})
}

func (k *Keeper) remove(l *lsp) {
	s := l.router.session
	o := s.order(l)
	k.config.Log.Info("pcep removal", "router", l.router.address, "name", l.name)
	s.send(o.Remove())
	k.await(l, &update{srp: o.SRP, removal: true})
}

// await notes that an order has gone out.
func (k *Keeper) await(l *lsp, u *update) {
	now := k.config.Now()
	if now.Sub(l.lastSent) > 2*lastPause {
		l.pause = 0
	}
	l.lastSent, l.pause = now, min(max(2*l.pause, firstPause), lastPause)
	u.session, u.again, u.oldRoute = l.router.session, l.sent != nil, l.route
	if l.path != nil {
		u.oldArcs = l.path.Arcs
	}
	l.sent, l.next = u, nil
	k.book(l)
	k.after(reportWait, func() {
		if l.sent == u && !u.echoed && !u.overdue {
			k.giveUp(l, "the router did not confirm an update in time")
		}
	})
}

// giveUp stops a group for an update that the router may still obey.
func (k *Keeper) giveUp(l *lsp, cause string) {
	u := l.sent
	u.overdue, u.echoed = true, false
	k.fail(l, cause)
	k.after(l.lastSent.Add(holdTime).Sub(k.config.Now()), func() {
		if u.expired = true; l.sent == u {
			k.book(l)
			k.recheckSoon()
		}
	})
}

func (k *Keeper) refused(l *lsp, codes []pcep.Code) {
	cause := fmt.Sprintf("the router refused it with the error %s", strings.Trim(fmt.Sprint(codes), "[]"))
	if l.sent.again {
		k.giveUp(l, cause)
		return
	}
	l.sent = nil
	k.fail(l, cause)
}

func (k *Keeper) fail(l *lsp, cause string) {
	k.config.Log.Error("pcep update failed", "router", l.router.address, "name", l.name, "cause", cause)
	l.group.failure, k.sweepDue = l.name+": "+cause, k.plan != nil
	k.reconsider(l.group)
	k.book(l)
}

// confirm follows an update through a report, and returns whether the report repeats it. Only the
// route tells, since FRR repeats old ids, and without MPLS never says that a path is up.
func (k *Keeper) confirm(l *lsp, r *pcep.Report) bool {
	u := l.sent
	if u == nil || u.removal || !slices.Equal(r.Route, u.route) || u.again && !u.echoed && r.SRP != u.srp {
		return false
	}
	if r.Up || len(u.route) == 0 {
		k.finish(l)
		return true
	}
	if !u.echoed {
		u.echoed = true
		k.after(upWait, func() {
			switch {
			case l.sent != u || !u.echoed:
			case slices.Equal(l.route, u.route):
				k.finish(l)
			default:
				k.giveUp(l, "the router left the path of an update")
			}
		})
	}
	return true
}

func (k *Keeper) finish(l *lsp) {
	if l.sent.overdue {
		l.group.failure = ""
	}
	l.outsider = l.outsider && len(l.route) == 0
	l.sent, l.assigned, k.sweepDue = nil, l.assigned && len(l.stuck) > 0, k.plan != nil
	k.book(l)
	k.review(l.group)
	k.recheckSoon()
}
