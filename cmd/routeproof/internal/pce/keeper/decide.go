package keeper

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
	"github.com/routeproof/routeproof/plan"
)

// A situation is a copy of what a group's repair depends on, so that the search needs no lock.
type situation struct {
	config *Config
	rule
	members []member
	load    *routing.Load
	clashes bool // the present paths break the rule
	improve bool

	limit   time.Duration // for each search
	hurried bool          // one was cut short by it
}

// A member is an LSP as a situation saw it, and what is decided for it.
type member struct {
	lsp   *lsp // not to be read without the lock
	query *routing.Query
	path  *routing.Path // nil if it has none that counts
	holds booking

	movable, broken, joining, shifted, first bool

	next    *routing.Path
	failure *routing.Failure
}

// situationOf returns nil if the group needs nothing.
func (k *Keeper) situationOf(g *group, limit time.Duration) *situation {
	s := &situation{config: &k.config, rule: g.rule, members: make([]member, len(g.members)), improve: g.improve, limit: limit}
	s.clashes = g.clash(g.members[0], g.present(nil)) != nil
	needed := false
	for i, l := range g.members {
		m := member{lsp: l, query: l.query, path: l.path, holds: l.holds, joining: l.joining, shifted: l.shifted, broken: l.outsider || k.broken(l) != nil}
		// A path of the plan is first made as it was planned, unless the operator gives leave.
		m.movable = k.movable(l) && (l.id != 0 || g.improve)
		m.first = l.association != nil && l.association.Flags&pcep.ShortestFirst != 0
		if l.outsider {
			m.path = nil
		}
		s.members[i] = m
		needed = needed || m.movable && (m.broken || s.clashes || s.improve) || m.joining && s.clashes
	}
	if !needed {
		return nil
	}
	s.load = k.held.Clone()
	return s
}

// decide gives members their next paths, or says why they get none. It moves as little as it can.
func (s *situation) decide(ctx context.Context) {
	defer func() {
		if p := recover(); p != nil { // The other groups are still repaired.
			failure := s.config.Solver.Bug(fmt.Errorf("%v\n%s", p, debug.Stack()))
			for i := range s.members {
				s.members[i].next, s.members[i].failure = nil, failure
			}
		}
	}()
	movable := s.where(func(m *member) bool { return m.movable })
	broken := s.where(func(m *member) bool { return m.movable && m.broken })
	isNewcomer := func(m *member) bool { return m.joining && (m.broken || s.clashes) }
	if s.where(isNewcomer) == nil && !s.improve {
		for _, few := range fewestToMove(movable, broken) {
			if a, _, failure := s.solve(ctx, few, false); failure == nil {
				take(few, a)
				return
			}
		}
	}
	a, problem, failure := s.solve(ctx, movable, s.fallback)
	if failure != nil {
		s.salvage(ctx, broken, failure)
		return
	}
	if len(broken) == 0 && !s.isBetter(ctx, movable, problem, a) {
		return
	}
	// The others stay if moving them gains nothing. Only a newcomer makes a lower cost a gain.
	few := s.where(func(m *member) bool { return m.movable && (m.broken || isNewcomer(m)) })
	if len(few) > 0 && len(few) < len(movable) && !s.improve {
		b, _, failure := s.solve(ctx, few, s.fallback)
		if failure == nil && b.Shared == a.Shared && (s.where(isNewcomer) == nil || !isCheaper(problem, a.Paths, after(movable, few, b))) {
			take(few, b)
			return
		}
	}
	s.spareMoves(movable, problem, a.Paths)
	take(movable, a)
}

// after returns the members' paths if only a few move.
func after(members, few []*member, a routing.Answer) (paths []*routing.Path) {
	for _, m := range members {
		if at := slices.Index(few, m); at >= 0 {
			paths = append(paths, a.Paths[at])
		} else {
			paths = append(paths, m.path)
		}
	}
	return paths
}

func isCheaper(p *routing.Problem, paths, than []*routing.Path) bool {
	const noise = 1e-9
	return p.Total(paths) < p.Total(than)*(1-noise)
}

// spareMoves lets two members swap their new paths, where one would get the path that the other is on.
func (s *situation) spareMoves(moving []*member, p *routing.Problem, paths []*routing.Path) {
	for i, m := range moving {
		if m.broken || m.first {
			continue
		}
		j := slices.IndexFunc(paths, func(path *routing.Path) bool { return slices.Equal(path.Links, m.path.Links) })
		if j < 0 || j == i || moving[j].first {
			continue
		}
		other, err := moving[j].query.Name(paths[i].Links)
		if err != nil || moving[j].query.Check(other) != nil {
			continue
		}
		swapped := slices.Clone(paths)
		swapped[i], swapped[j], other.Status = m.path, other, paths[i].Status
		restore := s.lift(moving)
		if p.Fits(swapped) {
			copy(paths, swapped)
		}
		restore()
	}
}

// lift takes members' own bookings off the load, until the function that it returns is called.
func (s *situation) lift(moving []*member) (restore func()) {
	for _, m := range moving {
		s.load.Remove(m.holds.arcs, m.holds.bandwidth)
	}
	return func() {
		for _, m := range moving {
			s.load.Add(m.holds.arcs, m.holds.bandwidth)
		}
	}
}

// fewestToMove lists what to try before moving a whole group: its broken members or, if
// sound paths have come to meet, each member alone, first those that the topology has shifted.
func fewestToMove(movable, broken []*member) (choices [][]*member) {
	switch {
	case len(movable) <= max(1, len(broken)):
		return nil
	case len(broken) > 0:
		return [][]*member{broken}
	}
	for _, shifted := range []bool{true, false} {
		for _, m := range slices.Backward(movable) {
			if m.shifted == shifted {
				choices = append(choices, []*member{m})
			}
		}
	}
	return choices
}

// needsTime reports whether a longer search could change the decisions. A repair does not wait to be proven the cheapest.
func (s *situation) needsTime() bool {
	return s.hurried || s.improve && s.where(func(m *member) bool { return m.next != nil && m.next.Status == plan.Feasible }) != nil
}

// run solves a problem within the limit.
func (s *situation) run(ctx context.Context, moving []*member, p *routing.Problem) (routing.Answer, *routing.Failure) {
	defer s.lift(moving)()
	ctx, cancel := context.WithTimeout(ctx, s.limit)
	defer cancel()
	a, failure := s.config.Solver.Solve(ctx, *p)
	s.hurried = s.hurried || failure != nil && !failure.Proven && failure.Refusal == nil
	return a, failure
}

func (s *situation) where(test func(*member) bool) (chosen []*member) {
	for i := range s.members {
		if test(&s.members[i]) {
			chosen = append(chosen, &s.members[i])
		}
	}
	return chosen
}

func take(moving []*member, a routing.Answer) {
	for i, m := range moving {
		if m.broken || !slices.Equal(m.path.Links, a.Paths[i].Links) {
			m.next = a.Paths[i]
		}
	}
}

// solve finds paths for some members, beside those of the others.
func (s *situation) solve(ctx context.Context, moving []*member, fallback bool) (routing.Answer, *routing.Problem, *routing.Failure) {
	if len(moving) == 0 {
		return routing.Answer{}, nil, &routing.Failure{Cause: "the group's paths are not disjoint, and none may be moved", Proven: true}
	}
	p := &routing.Problem{Disjoint: s.disjoint, Fallback: fallback, Joint: s.joint, Load: s.load}
	for i := range s.members {
		switch m := &s.members[i]; {
		case slices.Contains(moving, m):
			p.Queries, p.First = append(p.Queries, m.query), append(p.First, m.first)
		case m.next != nil:
			p.Kept = append(p.Kept, m.next)
		case m.path != nil:
			p.Kept = append(p.Kept, m.path)
		}
	}
	a, failure := s.run(ctx, moving, p)
	return a, p, failure
}

// isBetter reports whether an answer is worth moving members that are sound by themselves.
func (s *situation) isBetter(ctx context.Context, moving []*member, p *routing.Problem, a routing.Answer) bool {
	var present []*routing.Path
	for _, m := range moving {
		present = append(present, m.path)
	}
	if s.clashes && a.Shared == [3]int{} {
		return true
	}
	if s.clashes {
		ctx, cancel := context.WithTimeout(ctx, s.limit)
		defer cancel()
		shared, known := s.config.Solver.Shared(ctx, moving[0].query.Plane, s.disjoint, slices.Concat(present, p.Kept))
		if !known || shared != a.Shared {
			return !known || slices.Compare(a.Shared[:], shared[:]) < 0
		}
	}
	return s.improve && isCheaper(p, a.Paths, present)
}

// salvage repairs broken members one by one, when the group as a whole has no answer.
func (s *situation) salvage(ctx context.Context, broken []*member, whole *routing.Failure) {
	if len(s.members) == 1 || len(broken) == 0 {
		for i := range s.members {
			if m := &s.members[i]; m.broken && m.movable || s.clashes {
				m.failure = whole
			}
		}
		return
	}
	for _, m := range broken {
		m.path = nil // It is no reason to leave another without a path.
	}
	for _, m := range broken {
		a, p, failure := s.solve(ctx, []*member{m}, s.fallback)
		if failure != nil && s.fallback { // The solver's fallback still wants paths that differ.
			p.Kept = nil
			a, failure = s.run(ctx, []*member{m}, p)
		}
		if m.failure = failure; failure == nil {
			m.next = a.Paths[0]
		} else {
			failure.Proven = failure.Proven && whole.Proven
		}
	}
}
