package exact

import (
	"context"
	"time"

	"github.com/routeproof/routeproof/internal/algo/apart"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/plan"
)

// Under a min_separation, the search starts with only the far nodes as exclusive. If its paths
// come too close, it learns the conflicts of their links and solves again. Each round is a
// relaxation, so its bound and its "infeasible" hold. A round that is cut short may have no
// valid answer, so after some rounds or some work the search learns every conflict at once.
const (
	lazyRounds      = 12
	lazyWork        = 1_000_000
	lazyWorkPerLink = 500
)

// solveApart is Solve for a query with a separation.
func (s *Solver) solveApart(ctx context.Context, given *Query, limit Limit) Answer {
	g, q := s.p.G, *given
	conflicts := g.Map().Zone(q.Separation).Conflicts()
	if !q.Apart && conflicts.Hopeless() {
		return Answer{Status: plan.Infeasible}
	}
	q.SetConflicts(conflicts)
	if q.Fallback { // A relaxation may share less, and cost more for that.
		q.Below = graph.Inf
	}
	defer func() { s.kept = kept{} }()
	var spent, lower int64
	lazy := max(lazyWork, lazyWorkPerLink*int64(g.Links))
	for round, last := 1, false; ; round++ {
		own := limit
		if limit.Work > 0 {
			own.Work = max(1, limit.Work-spent)
		}
		capped := !last && (own.Work == 0 || lazy-spent < own.Work)
		if capped {
			own.Work = lazy - spent
		}
		a := s.Solve(ctx, &q, own)
		spent += s.p.Work
		if !q.Fallback { // Else the bound is on paths that share a certain amount.
			lower = max(lower, a.Lower)
		}
		paths := g.LinksOf(a.Paths)
		valid := !conflicts.TooClose(paths)
		if s.runnersUp != nil {
			paths = s.runnersUp.dropTooClose(g, conflicts)
			valid = paths == nil
		}
		again := !a.Cut || capped && !a.Full && !expired(ctx, limit)
		switch {
		case valid && (!a.Cut || !again):
			return a.withBound(lower).ifBelow(given.Below)
		case !again || last:
			return Answer{Status: plan.Unknown, Lower: lower, Cut: true, Full: a.Full}
		}
		if last = a.Cut || round == lazyRounds || spent >= lazy; last {
			paths = [][]int32{everyLink(g.Links)}
		}
		if done, full := learn(ctx, limit, conflicts, paths); !done {
			return Answer{Status: plan.Unknown, Lower: lower, Cut: true, Full: full}
		}
	}
}

// withBound gives an answer that was cut short the bound of an earlier round.
func (a Answer) withBound(lower int64) Answer {
	if !a.Cut || lower <= a.Lower {
		return a
	}
	a.Lower = lower
	if a.Paths != nil && a.Value == lower {
		a.Status, a.Cut, a.Full = plan.Optimal, false, false
	}
	return a
}

func expired(ctx context.Context, limit Limit) bool {
	return ctx.Err() != nil || !limit.Deadline.IsZero() && time.Until(limit.Deadline) <= 0
}

// learn adds the conflicts of some links, and reports whether it had the time and the room.
func learn(ctx context.Context, limit Limit, conflicts *apart.Conflicts, paths [][]int32) (done, full bool) {
	for _, links := range paths {
		for _, link := range links {
			if expired(ctx, limit) {
				return false, false
			}
			if fits := conflicts.Learn(link); !fits {
				return false, true
			}
		}
	}
	return true, false
}

func everyLink(count int) []int32 {
	links := make([]int32, count)
	for i := range links {
		links[i] = int32(i)
	}
	return links
}
