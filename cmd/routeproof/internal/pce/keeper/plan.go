package keeper

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/plan"
)

// SetPlan puts a plan in force: it creates what is missing, and then removes what
// earlier plans made. With an error the plan before it stays.
func (k *Keeper) SetPlan(p *plan.Plan) error {
	k.mu.Lock()
	live := k.topology.Network()
	k.mu.Unlock()
	read, err := readPlan(p, live)
	if err != nil {
		return err
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	before := map[*lsp]*wanted{}
	for _, l := range k.inOrder() {
		if l.wanted != nil {
			before[l], l.wanted = l.wanted, nil
			k.join(l, groupKey{}, rule{})
		}
	}
	for _, w := range read.paths {
		r := k.routerAt(w.from)
		l := r.lsps[w.name]
		if l == nil {
			l = k.newLSP(r, w.name)
		}
		k.want(l, w, before[l])
	}
	for l := range before {
		if l.wanted == nil && l.id == 0 {
			k.discard(l)
		}
	}
	k.plan, k.sweepDue = read, true
	k.config.Log.Info("pcep plan loaded", "paths", len(read.paths), "unanswered", len(read.unanswered))
	return nil
}

// want makes an LSP a path of the plan. If that path is as before, one that was repaired stays where it is.
func (k *Keeper) want(l *lsp, w, before *wanted) {
	if l.id == 0 {
		l.to = w.to
		if l.terms.Setup = pcep.SegmentRouting; k.topology.Offers(pcep.SegmentRouting) != nil {
			l.terms.Setup = pcep.RSVP
		}
	}
	if s := l.router.session; s != nil {
		l.terms.MaxDepth = s.peer.MaxDepth
	}
	l.wanted, l.next, l.association = w, nil, nil
	l.assigned = l.assigned || before == nil || !slices.Equal(before.links, w.links)
	l.terms.Planned, l.terms.Objects = &w.demand, w.constraints()
	k.assess(l)
	k.join(l, groupKey{planned: w.group}, w.rule)
	k.restart(l.group)
}

// constraints returns those that a router can show and act on.
func (w *wanted) constraints() (objects []pcep.Object) {
	if w.demand.Bandwidth > 0 {
		objects = append(objects, pcep.BandwidthObject(float32(w.demand.Bandwidth*1e6/8)))
	}
	if bound, set := w.demand.MaxDelay.Get(); set {
		objects = append(objects, pcep.Metric{Type: pcep.MetricDelay, Bound: true, Value: float32(bound.Microseconds())}.Object())
	}
	return objects
}

// cannotCreate says why the session cannot be asked to make an LSP of the plan, or returns "".
func (s *Session) cannotCreate(l *lsp) string {
	switch {
	case !s.peer.Initiate || !s.peer.Updates:
		return "its router does not let a PCE create paths"
	case !slices.Contains(s.peer.Setups, l.terms.Setup) && (s.peer.Setups != nil || l.terms.Setup != pcep.RSVP):
		return "its router does not offer this kind of route"
	case l.to.Is6() && !s.config.InitiateIPv6:
		return "an IPv6 endpoint aborts FRR's pathd; for other routers add --pcep-initiate-ipv6"
	}
	return ""
}

// isMisplaced reports whether the LSP ends elsewhere than its namesake in the plan. It must go before that can be made.
func (l *lsp) isMisplaced() bool { return l.wanted != nil && l.id != 0 && l.to != l.wanted.to }

// followPlan gives members the paths that the plan assigns them, if these hold on the live network.
func (k *Keeper) followPlan(g *group) {
	for _, l := range g.members {
		if l.assigned && l.fault == nil && slices.Equal(l.path.Links, l.wanted.links) {
			l.assigned = false
		}
		if l.wanted == nil || !l.assigned || !k.movable(l) {
			continue
		}
		var err error
		if l.next, err = l.query.Name(l.wanted.links); err == nil {
			k.book(l)
			err = k.vetMove(l)
		}
		if err != nil {
			l.next, l.stuck = nil, "the plan's path does not hold: "+err.Error()
			k.book(l)
		}
	}
	if !g.hasMoves() || g.fallback {
		return
	}
	if err := g.clash(g.members[0], g.final()); err != nil {
		for _, l := range g.members {
			if l.next != nil {
				l.stuck = "the plan's path does not hold: " + err.Error()
			}
		}
		k.dropMoves(g)
	}
}

// sweep removes what earlier plans made, once the creations are over. One stays while a path that may replace it is missing.
func (k *Keeper) sweep() {
	all, missing, names := k.inOrder(), map[[2]netip.Addr]bool{}, map[string]bool{}
	for _, l := range all {
		if l.wanted == nil {
			continue
		}
		if l.assigned && (l.underWay() || l.next != nil) && !k.config.DryRun {
			return
		}
		if l.id == 0 {
			missing[[2]netip.Addr{l.wanted.from, l.wanted.to}], names[l.name] = true, true
		}
	}
	for _, l := range all {
		s := l.router.session
		if !l.isLeftOver() || l.underWay() || l.group.failure != "" || s == nil || !s.synced || !s.peer.Initiate || !l.delegated {
			continue
		}
		id := strings.TrimPrefix(l.name[:strings.LastIndex(l.name, "/")], namePrefix)
		switch {
		case k.plan.unanswered[id]:
			l.stuck = "the plan has no answer for its demand, so it stays"
		case missing[[2]netip.Addr{l.router.address, l.to}] || names[l.name]:
			l.stuck = "it is to be removed when the plan's paths are made"
		case k.config.DryRun:
			l.stuck = "it would be removed, but for the dry run"
		default:
			k.remove(l)
		}
	}
}
