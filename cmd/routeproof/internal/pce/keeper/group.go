package keeper

import (
	"context"
	"fmt"
	"net/netip"
	"slices"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
	"github.com/routeproof/routeproof/network"
)

// A group is LSPs whose paths are to be disjoint. Any other LSP is alone in a group with the zero key.
type group struct {
	key groupKey
	rule
	members []*lsp

	// abandon is set during a search for it, and voids that.
	abandon           context.CancelFunc
	queued, postponed bool   // for Step, and for Ponder
	improve           bool   // the operator has asked for cheaper paths
	failure           string // why it is stopped
}

// A groupKey has one of an association, a name in the plan, and a router with an endpoint.
type groupKey struct {
	association pcep.GroupID
	planned     string
	router, to  netip.Addr
}

func (key groupKey) isAssociation() bool { return key.association.Source.IsValid() }

func (key groupKey) String() string {
	switch {
	case key.isAssociation():
		return fmt.Sprintf("%s/%d", key.association.Source, key.association.ID)
	case key.to.IsValid():
		return fmt.Sprintf("%s to %s", key.router, key.to)
	}
	return key.planned
}

// A rule is what a group asks of its members together.
type rule struct {
	disjoint network.Disjointness
	fallback bool
	flags    uint32          // of its association, on which all members must agree
	joint    *network.Demand // if its members are the paths of one demand
}

// placeFor returns the group in which an LSP with these terms belongs, or why it cannot be there.
func (k *Keeper) placeFor(l *lsp, a *pcep.Association) (key groupKey, r rule, err *pcep.Error) {
	switch {
	case l.wanted != nil:
		return groupKey{planned: l.wanted.group}, l.wanted.rule, nil
	case a != nil && a.Flags&pcep.Diverse != 0:
		key = groupKey{association: a.GroupID}
		r = rule{disjoint: routing.Disjointness(a.Flags), fallback: a.Flags&pcep.Strict == 0, flags: a.Flags & (pcep.Diverse | pcep.Strict)}
	case a == nil && k.config.Disjoint != 0 && l.to.IsValid() && !l.isLeftOver():
		key, r = groupKey{router: l.router.address, to: l.to}, rule{disjoint: k.config.Disjoint}
	}
	g := k.groups[key]
	if g == nil {
		return key, r, nil
	}
	others := slices.DeleteFunc(slices.Clone(g.members), func(m *lsp) bool { return m == l })
	switch {
	case len(others) == 0:
		return key, r, nil
	case len(others) >= maxMembers:
		err = pcep.TooManyMembers.Because("group %s has %d members, which is the limit", key, maxMembers)
	case g.flags != r.flags:
		err = pcep.UnlikeAssociation.Because("its flags are not those of group %s", key)
	case others[0].terms.Setup != l.terms.Setup:
		err = pcep.CannotJoin.Because("its path setup type is not that of group %s", key)
	default:
		return key, r, nil
	}
	return groupKey{}, rule{}, err
}

// join puts an LSP into a group, and reports whether that changes anything.
func (k *Keeper) join(l *lsp, key groupKey, r rule) (changed bool) {
	if g := l.group; g != nil && g.key == key {
		changed, g.rule = g.rule != r, r
		return changed
	}
	k.leave(l)
	g := k.groups[key]
	if g == nil {
		if g = (&group{key: key}); key != (groupKey{}) {
			k.groups[key] = g
		}
	}
	g.rule, g.members = r, append(g.members, l)
	l.group, l.joining, l.outsider = g, key.isAssociation(), false
	return true
}

func (k *Keeper) leave(l *lsp) {
	g := l.group
	if g == nil {
		return
	}
	g.members = slices.DeleteFunc(g.members, func(m *lsp) bool { return m == l })
	if l.group = nil; len(g.members) == 0 {
		delete(k.groups, g.key)
	}
	k.restart(g)
}

// clash says how paths break the rule, or returns nil. They are of LSPs like this one.
func (r rule) clash(like *lsp, paths []*routing.Path) error {
	if len(paths) < 2 {
		return nil
	}
	if err := like.query.Plane.Apart(r.disjoint, paths...); err != nil {
		return err
	}
	return routing.CheckJoint(r.joint, paths)
}

// present returns the paths that the members are on, without that of one member, which may be nil.
func (g *group) present(without *lsp) (paths []*routing.Path) {
	for _, m := range g.members {
		if m != without && m.path != nil && !m.outsider {
			paths = append(paths, m.path)
		}
	}
	return paths
}

// final returns the paths that the members will be on when all moves are made.
func (g *group) final() (paths []*routing.Path) {
	for _, m := range g.members {
		switch {
		case m.next != nil && len(m.next.Route) > 0:
			paths = append(paths, m.next)
		case m.next == nil && m.path != nil && !m.outsider:
			paths = append(paths, m.path)
		}
	}
	return paths
}

// meets says what a path for one member shares with the others' present ones, or returns nil.
func (g *group) meets(l *lsp, path *routing.Path) error {
	for _, other := range g.present(l) {
		if err := l.query.Plane.Apart(g.disjoint, path, other); err != nil {
			return err
		}
	}
	return nil
}

// achieved returns the flags of TLV 47 for one of a group's paths: those asked for that hold.
func achieved(asked uint32, on *routing.Plane, paths []*routing.Path) uint32 {
	flags := asked & pcep.ShortestFirst
	for _, kind := range []uint32{pcep.NodeDiverse, pcep.SRLGDiverse, pcep.LinkDiverse} {
		consolation := kind == pcep.LinkDiverse && flags&pcep.Diverse == 0 && asked&pcep.Diverse != 0
		if (asked&kind != 0 || consolation) && on.Apart(routing.Disjointness(kind), paths...) == nil {
			flags |= kind
		}
	}
	return flags
}
