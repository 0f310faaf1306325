package video

import (
	"context"
	"errors"

	"github.com/routeproof/routeproof/internal/algo/approx"
	"github.com/routeproof/routeproof/network"
)

// naive is the thesis's first method: the path of least loss within the bound,
// and then another on the room that is left.
func (s *session) naive(ctx context.Context) {
	p := s.problem()
	if _, ok := s.try(ctx, s.onSlots(approx.Fastest), p); !ok {
		return
	}
	if paths, ok := s.try(ctx, approx.OneByOne(s.strike), p); ok {
		s.offer(paths)
	}
}

// ncc is the thesis's NCCRouting, which falls back on naive.
func (s *session) ncc(ctx context.Context) {
	s.cancelCycles(ctx)
	if s.paths == nil && s.blocked == nil {
		s.naive(ctx)
	}
}

// cancelCycles finds two paths together, and trades loss for delay until each is within the bound.
func (s *session) cancelCycles(ctx context.Context) {
	if s.splitsRisks() {
		return
	}
	if paths, ok := s.try(ctx, s.onSlots(approx.CancelUntilEachFits), s.problem()); ok {
		s.offer(paths)
	}
}

// onSlots makes a method for link-disjoint paths share what the session may share.
func (s *session) onSlots(m approx.Method) approx.Method {
	if s.demand.Disjoint&network.NodeDisjoint != 0 {
		return m.NodeDisjoint()
	}
	return m.Sharing(s.slots)
}

// try runs a method, and keeps what it proves.
func (s *session) try(ctx context.Context, m approx.Method, p *approx.Problem) (paths [][]int32, ok bool) {
	found, err := m(ctx, p)
	switch s.failure = err; {
	case errors.Is(err, approx.ErrNoFlow):
		s.blocked = s.noRoom(p.Cost)
	case errors.Is(err, approx.ErrTooSlow):
		s.blocked = s.tooSlow()
	default:
		s.raiseLower(p.Cost, found.Lower)
	}
	return found.Paths, err == nil
}
