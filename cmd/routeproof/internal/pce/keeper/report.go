package keeper

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
)

// apply takes a report of a synced session.
func (s *Session) apply(r *pcep.Report, out *Response) {
	l := s.byID[r.ID]
	if r.Removed {
		// When an RSVP LSP has moved, its old instance is removed and the LSP stays.
		if l != nil && (r.Setup != pcep.RSVP || r.Instance == 0 || r.Instance == l.instance) {
			s.vanish(l)
		}
		return
	}
	first := l == nil
	if first {
		l = s.enrol(r)
	}
	delegated := s.delegation(l, r, out)
	rerouted := first || !slices.Equal(l.route, r.Route)
	changed := first || delegated != l.delegated
	l.to, l.instance, l.delegated, l.route = cmp.Or(r.To.Unmap(), l.to), r.Instance, delegated, r.Route
	if rerouted {
		s.redeem(l)
	}
	if l.wanted == nil {
		terms := s.termsOf(l, r)
		changed = changed || terms.Setup != l.terms.Setup || !slices.EqualFunc(terms.Objects, l.terms.Objects, sameObject)
		l.terms = terms
	}
	if changed || rerouted {
		s.assess(l)
		s.recheckSoon()
	}
	if changed && len(l.query.Ignored) > 0 {
		s.config.Log.Warn("pcep report has optional constraints that are ignored", "router", s.router.address, "name", l.name, "ignored", l.query.Ignored)
	}
	regrouped := s.regroup(l, r, out)
	expected := s.confirm(l, r)
	switch {
	case changed || regrouped:
		s.restart(l.group)
	case rerouted && !expected:
		s.reconsider(l.group)
	}
	if first && !delegated && (l.wanted != nil || l.isLeftOver()) && s.plan != nil && s.peer.Initiate && !s.config.DryRun {
		s.send(s.order(l).Adopt())
	}
}

// enrol returns the LSP for an id that is new to the session.
func (s *Session) enrol(r *pcep.Report) *lsp {
	l := s.router.lsps[r.Name]
	if l == nil {
		l = s.newLSP(s.router, r.Name)
	}
	if l.id == 0 && l.sent == nil { // It was made before this PCE started, and may have been repaired since.
		l.assigned = false
	}
	if s.byID[l.id] == l {
		delete(s.byID, l.id)
	}
	l.id, s.byID[r.ID] = r.ID, l
	return l
}

// delegation returns whether a report leaves the LSP to the PCE. That is never acknowledged or
// returned, since FRR drops its path on the empty ERO that either takes.
func (s *Session) delegation(l *lsp, r *pcep.Report, out *Response) bool {
	switch {
	case r.Delegated && (!s.config.Active || !s.peer.Updates):
		s.refuse(out, r.ID, pcep.UnwantedDelegation.Because("the session did not offer updates"))
		return false
	case !r.Delegated && l.delegated && l.wanted != nil:
		s.refuse(out, r.ID, pcep.Irrevocable.Because("the PCE created %s, so its delegation cannot be revoked", l.name))
	}
	return r.Delegated
}

func (s *Session) termsOf(l *lsp, r *pcep.Report) routing.Terms {
	terms := routing.Terms{Setup: r.Setup, MaxDepth: s.peer.MaxDepth, Start: r.From.Unmap(), End: l.to, Objects: r.Constraints}
	if !terms.Start.IsValid() || terms.Start.IsUnspecified() {
		terms.Start = cmp.Or(l.terms.Start, s.router.address)
	}
	// Few routers repeat the stops and exclusions of their request.
	for _, o := range l.terms.Objects {
		repeated := slices.ContainsFunc(r.Constraints, func(c pcep.Object) bool { return c.Class == o.Class })
		if (o.Class == pcep.ClassIRO || o.Class == pcep.ClassXRO) && !repeated {
			terms.Objects = append(terms.Objects, o)
		}
	}
	return terms
}

func sameObject(a, b pcep.Object) bool {
	return a.Class == b.Class && a.Type == b.Type && bytes.Equal(a.Body, b.Body)
}

// regroup follows a report's associations, and reports whether anything changed. An LSP stays in
// its group until a report takes it out (RFC 8697, 6.3.1). One whose association is refused is never moved.
func (s *Session) regroup(l *lsp, r *pcep.Report, out *Response) (changed bool) {
	before := l.association
	var err *pcep.Error
	if len(r.Associations) > 0 && l.wanted == nil {
		l.unjoined = ""
		l.association, err = associationAfter(before, r.Associations)
	}
	var key groupKey
	var asked rule
	if err == nil && l.unjoined == "" {
		key, asked, err = s.placeFor(l, l.association)
	}
	if err != nil {
		l.association, l.unjoined = nil, err.Cause
		if len(r.Associations) > 0 {
			s.refuse(out, r.ID, err)
		}
	}
	changed = s.join(l, key, asked)
	return changed || before != nil && l.association != nil && *before != *l.association
}

// associationAfter returns an LSP's association after these objects, or nil.
func associationAfter(current *pcep.Association, objects []pcep.Object) (*pcep.Association, *pcep.Error) {
	var added *pcep.Association
	for _, o := range objects {
		const all = 0xffff
		switch a, err := o.Association(); {
		case err != nil:
			return nil, err
		case a.Remove:
			if current != nil && (current.GroupID == a.GroupID || a.ID == all && a.Source == current.Source) {
				current = nil
			}
		case added != nil && added.GroupID != a.GroupID:
			return nil, inTwoGroups()
		default:
			added = &a
		}
	}
	if added != nil && current != nil && added.GroupID != current.GroupID {
		return nil, inTwoGroups()
	}
	return cmp.Or(added, current), nil
}

func inTwoGroups() *pcep.Error {
	return pcep.CannotJoin.Because("an LSP can be in only one disjoint group")
}
