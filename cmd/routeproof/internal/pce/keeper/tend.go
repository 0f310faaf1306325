package keeper

import (
	"context"
	"slices"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
)

// tend takes a group one step on, and reports whether that took a search. limit is the time for each.
func (k *Keeper) tend(ctx context.Context, g *group, limit time.Duration) (searched bool) {
	if len(g.members) == 0 || g.failure != "" || g.abandon != nil || slices.ContainsFunc(g.members, (*lsp).underWay) {
		return false
	}
	if g.hasMoves() {
		k.advance(g, false)
		return false
	}
	for _, l := range g.members {
		l.stuck = ""
	}
	pushes := k.pushes
	if k.followPlan(g); !g.hasMoves() {
		s := k.situationOf(g, limit)
		if s == nil {
			g.settle()
			return false
		}
		if searched = true; !k.search(ctx, g, s) {
			return true
		}
		k.commit(g, s)
	}
	if k.config.DryRun {
		k.logMoves(g)
	}
	k.advance(g, k.pushes == pushes) // Another group may have taken the room during the search.
	return searched
}

// search decides a situation without the lock. It reports whether the decisions stand; if not, the group gets another turn.
func (k *Keeper) search(ctx context.Context, g *group, s *situation) bool {
	ctx, abandon := context.WithCancel(ctx)
	defer abandon()
	g.abandon = abandon
	k.searches++
	k.mu.Unlock()
	s.decide(ctx)
	k.mu.Lock()
	k.searches--
	g.abandon = nil
	switch {
	case ctx.Err() != nil || k.hold() != "":
		k.review(g)
		return false
	case s.limit < k.config.TimeLimit && s.needsTime():
		if !g.postponed {
			g.postponed, k.hard = true, append(k.hard, g)
		}
		return false
	}
	return true
}

func (g *group) hasMoves() bool {
	return slices.ContainsFunc(g.members, func(l *lsp) bool { return l.next != nil })
}

func (g *group) settle() {
	g.improve = false
	for _, l := range g.members {
		l.joining, l.shifted = false, false
	}
}

func (k *Keeper) dropMoves(g *group) {
	for _, l := range g.members {
		if l.next != nil {
			l.next = nil
			k.book(l)
		}
	}
}

// commit makes a situation's decisions the group's. RFC 8800, 5.6 says what a strict group without an answer gets.
func (k *Keeper) commit(g *group, s *situation) {
	strict := g.key.isAssociation() && !g.fallback
	for _, m := range slices.Backward(s.members) {
		l := m.lsp
		if l.next = m.next; m.failure != nil {
			l.stuck = m.failure.Cause
			k.config.Log.Warn("pcep lsp not repaired", "router", l.router.address, "name", l.name, "cause", l.stuck)
		}
		switch {
		case m.failure == nil || !m.failure.Proven || !strict || l.outsider:
		case l.joining && (m.broken || g.clash(l, g.present(nil)) != nil):
			l.outsider = true
			k.review(g) // The others may be repaired without it.
			if session := l.router.session; session != nil && l.id != 0 && !k.config.DryRun {
				session.send(pcep.CannotJoin.Because("").About(l.id))
			}
		case l.fault != nil && m.movable && len(l.route) > 0: // One that is only crowded keeps its path: nothing is pre-empted.
			l.next = &routing.Path{}
		}
		k.book(l)
	}
	g.settle()
}
