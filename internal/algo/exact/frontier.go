package exact

import (
	"context"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/single"
	"github.com/routeproof/routeproof/plan"
)

// Frontier calls point with the best answer, then with the best that is faster, and so
// on, if one search can find them: for one plain path. It reports whether it found all.
// If not, the rest lies under the delay of the last answer, and needs Solve.
func (s *Solver) Frontier(ctx context.Context, q *Query, limit Limit, point func(*Answer)) (complete bool) {
	p := s.p
	p.Start(ctx, limit.Deadline, limit.Work)
	defer p.Finish()
	p.Weight, p.Custom, p.Sharing, p.Any = q.Weight, q.Custom(), problem.Sharing{}, false
	p.Pose(q.Rules, q.Kinds(), q.Below)
	if q.Never || p.Custom || !p.OnePlainPath() || p.Kinds[0].From == p.Kinds[0].To {
		return false
	}
	if s.frontier == nil {
		s.frontier = single.NewFrontier(p, s.trees)
	}
	a := Answer{Status: plan.Optimal, Paths: make([][]int32, 1)}
	return s.frontier.Trace(func(path []int32, weight int64) {
		a.Paths[0], a.Value, a.Lower = path, weight, weight
		point(&a)
	})
}
