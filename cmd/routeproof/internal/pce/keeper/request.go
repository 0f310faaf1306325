package keeper

import (
	"cmp"
	"context"
	"net/netip"
	"slices"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
)

// A Request is a problem that a router asks, one query alone or a diverse set.
type Request struct {
	routing.Problem
	// LSPs has, by query, the id of the LSP that it is for, or 0.
	LSPs []uint32
	// Associations are those of a query that is alone.
	Associations []pcep.Object
}

// A Reply is the path for one query, and the objects that go with it.
type Reply struct {
	Query      *routing.Query
	Path       *routing.Path
	Attributes []pcep.Object
}

// Answer solves a request on the bandwidth that is left and beside its group, and books the
// answer until it is reported. It searches again if another took the room meanwhile.
func (s *Session) Answer(ctx context.Context, r Request) ([]Reply, *routing.Failure) {
	for {
		o, failure := s.prepare(r)
		if failure != nil {
			return nil, failure
		}
		a, failure := s.config.Solver.Solve(ctx, o.problem)
		if failure != nil {
			s.Deny(r.Queries, failure.Cause)
			return nil, failure
		}
		if replies := s.promise(o, a.Paths); replies != nil {
			return replies, nil
		}
	}
}

// An offer is a request with what the keeper knew when its search began.
type offer struct {
	problem  routing.Problem
	topology *routing.Topology
	promises []*lsp // by query, and not yet in force
	own      []*lsp // the LSPs that it would move
	key      groupKey
	rule     rule
}

func (s *Session) prepare(r Request) (*offer, *routing.Failure) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.promised >= s.config.MaxLSPs {
		return nil, &routing.Failure{Cause: "too many replies wait for their reports"}
	}
	o := &offer{problem: r.Problem, topology: s.topology}
	p := &o.problem
	p.Queries, p.Load = nil, s.held.Clone()
	for i, asked := range r.Queries {
		q, err := s.topology.Query(asked.Terms)
		if err != nil {
			return nil, routing.Refusal(err)
		}
		p.Queries = append(p.Queries, q)
		o.promises = append(o.promises, &lsp{router: s.router, to: q.To.Unmap(), terms: q.Terms})
		if l := s.byID[r.LSPs[i]]; l != nil && !slices.Contains(o.own, l) {
			o.own = append(o.own, l)
			p.Load.Remove(l.holds.arcs, l.holds.bandwidth)
		}
	}
	if len(p.Queries) > 1 {
		return o, nil
	}
	if err := s.addGroup(o, r.Associations); err != nil {
		return nil, routing.Refusal(err)
	}
	return o, nil
}

// addGroup makes the offer's one query keep clear of its group.
func (s *Session) addGroup(o *offer, associations []pcep.Object) (err *pcep.Error) {
	p, l := &o.problem, o.promises[0]
	if len(o.own) > 0 {
		l.association = o.own[0].association
	}
	if l.association, err = associationAfter(l.association, associations); err != nil {
		return err
	}
	if o.key, o.rule, err = s.placeFor(l, l.association); err != nil {
		return err
	}
	p.Kept, p.Disjoint, p.Fallback = s.others(o), o.rule.disjoint, o.rule.fallback
	if l.association != nil {
		p.First = []bool{l.association.Flags&pcep.ShortestFirst != 0}
	}
	for o.key.to.IsValid() && len(p.Queries)+len(p.Kept) < s.config.Paths { // Leave room for those still to ask.
		p.Queries = append(p.Queries, p.Queries[0])
	}
	return nil
}

// others returns every path that the rest of the offer's group is on, or is moving to.
func (s *Session) others(o *offer) (paths []*routing.Path) {
	g := s.groups[o.key]
	if g == nil {
		return nil
	}
	for _, m := range g.members {
		path := m.path
		if m.next != nil && !s.config.DryRun {
			path = m.next
		} else if m.underWay() {
			path, _ = m.query.Trace(m.sent.route)
		}
		if path != nil && len(path.Route) > 0 && !m.outsider && !slices.Contains(o.own, m) {
			paths = append(paths, path)
		}
	}
	return paths
}

// promise books an answer, or returns nil if it has been overtaken.
func (s *Session) promise(o *offer, paths []*routing.Path) (replies []Reply) {
	s.mu.Lock()
	defer s.mu.Unlock()
	p := &o.problem
	if len(paths) > len(o.promises) { // The slowest goes first, since FRR asks last for the path that it prefers.
		paths = []*routing.Path{slices.MaxFunc(paths, func(a, b *routing.Path) int { return cmp.Compare(a.Delay, b.Delay) })}
	}
	p.Queries, p.Load = p.Queries[:len(paths)], s.held.Clone()
	for _, l := range o.own {
		p.Load.Remove(l.holds.arcs, l.holds.bandwidth)
	}
	sameLinks := func(a, b *routing.Path) bool { return slices.Equal(a.Links, b.Links) }
	if s.topology != o.topology || !p.Fits(paths) || !slices.EqualFunc(p.Kept, s.others(o), sameLinks) {
		return nil
	}
	for i, l := range o.promises {
		q, path := p.Queries[i], paths[i]
		reply := Reply{q, path, q.Values(path, false)}
		if s.peer.Stateful {
			reply.Attributes = q.Metrics(path)
		}
		if a := l.association; a != nil {
			told := a.Object(achieved(a.Flags, q.Plane, append(slices.Clip(p.Kept), path)))
			reply.Attributes = append(reply.Attributes, told)
		}
		replies = append(replies, reply)
		delete(s.denied, questionOf(q))
		s.keepPromise(l, path.Route, o)
	}
	return replies
}

func (s *Session) keepPromise(l *lsp, route pcep.Route, o *offer) {
	s.serial++
	l.serial, l.route, s.lsps[l] = s.serial, route, struct{}{}
	s.assess(l)
	if len(o.own) > 0 { // It would clash with the path that it replaces.
		o.key = groupKey{}
	}
	s.join(l, o.key, o.rule)
	l.joining = false
	s.reconsider(l.group)
	s.promises[l.to] = append(s.promises[l.to], l)
	s.promised++
	// A router that sends no reports keeps its disjoint paths for as long as its session.
	if s.peer.Stateful || !o.key.to.IsValid() {
		s.after(holdTime, func() { s.release(l) })
	}
}

// redeem ends the promise of the route that an LSP has just taken.
func (s *Session) redeem(l *lsp) {
	for _, promise := range s.promises[l.to] {
		if slices.Equal(promise.route, l.route) {
			if l.wanted == nil {
				l.terms.Objects = promise.terms.Objects
			}
			s.release(promise)
			return
		}
	}
}

func (s *Session) release(promise *lsp) {
	at := slices.Index(s.promises[promise.to], promise)
	if at < 0 {
		return
	}
	if s.promises[promise.to] = slices.Delete(s.promises[promise.to], at, at+1); len(s.promises[promise.to]) == 0 {
		delete(s.promises, promise.to)
	}
	s.promised--
	s.discard(promise)
}

func (s *Session) releaseAll() {
	for _, promises := range s.promises {
		for _, promise := range slices.Clone(promises) {
			s.release(promise)
		}
	}
}

// A question tells apart a router's requests, which have no names.
type question struct {
	from, to    netip.Addr
	constraints string
}

func questionOf(q *routing.Query) question {
	return question{q.From, q.To, string(pcep.Message{Objects: q.Objects}.Append(nil))}
}

// Deny keeps requests without a path for the list, since FRR neither reports them nor asks again.
func (s *Session) Deny(queries []*routing.Query, cause string) {
	const mostKept, mostBytes = 1000, 1024
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, q := range queries {
		if asked := questionOf(q); len(s.denied) < mostKept && len(asked.constraints) <= mostBytes {
			s.denied[asked] = cause
		}
	}
}
