package exact

import (
	"context"

	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/single"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/plan"
)

// A kept model is one that a tighter bound on the same demand can use again, with the columns found in it.
type kept struct {
	whole *view.View // nil if there is none
	views int        // how many it takes from the arena
	uses  int
}

// A model is built anew after so many uses, which fill its pool, or once the bound has fallen by one part in staleShare.
const (
	maxUses    = 12
	staleShare = 16
)

// keepModel notes the model that has just been built, if its paths are all alike and have no rule but delay.
func (s *Solver) keepModel() {
	if p := s.p; p.Flows() && !p.Fallback && p.Timed && len(p.Kinds) == 1 && p.Kinds[0].Plain() {
		s.kept = kept{whole: s.parts.Model.Whole, views: s.parts.Views.Arena.Used}
	}
}

// Tighten is Solve for the query of the last search with a lower bound on delay, given that search's proven value.
// It starts from that bound, and from the model and the paths that the search has left.
func (s *Solver) Tighten(ctx context.Context, q *Query, limit Limit, least int64) Answer {
	p, whole, bound := s.p, s.kept.whole, q.Kinds()[0].MaxDelay
	if whole == nil || len(q.Kinds()) > 1 || s.kept.uses == maxUses || bound < whole.MaxDelay-whole.MaxDelay/staleShare || p.Work > maxReusedWork {
		return s.Solve(ctx, q, limit)
	}
	s.kept.uses++
	p.Start(ctx, limit.Deadline, limit.Work)
	defer p.Finish()
	p.Pose(q.Rules, q.Kinds(), q.Below)
	p.RoundBounds(s.x.delayUnit)
	p.SetUpper(p.Upper)
	tighter := *whole
	tighter.MaxDelay = min(p.Kinds[0].MaxDelay, whole.MaxDelay)
	p.DelayBudget = min(p.DelayBudget, int64(len(p.Slots))*tighter.MaxDelay)
	s.parts.Views.Arena.Used = s.kept.views
	s.parts.Model.Whole = s.parts.Views.Reduce(&tighter, nil)
	if s.parts.Model.Whole == nil {
		return s.answer(p.Upper)
	}
	s.root.Reset()
	s.root.Lower = least << p.Shift
	s.combineOld()
	if s.root.Lower > p.Cutoff {
		return s.answer(p.Upper)
	}
	return s.answer(s.searchModel(true))
}

// maxReusedWork is the work after which a search may have left more in memory than is worth keeping.
const maxReusedWork = 5_000_000

// combineOld offers the answers that the pooled paths within the bound make.
func (s *Solver) combineOld() {
	var fitting []*model.Path
	for _, path := range s.parts.Pool.All() {
		if path.Delay <= s.p.Kinds[0].MaxDelay {
			fitting = append(fitting, path)
		}
	}
	s.parts.Pool.Combine(nil, fitting)
}

// Frontier calls point with the best answer, then with the best that is faster, and so
// on, if one search can find them: for one plain path. It reports whether it found all.
// If not, the rest lies under the delay of the last answer, and needs Solve.
func (s *Solver) Frontier(ctx context.Context, q *Query, limit Limit, point func(*Answer)) (complete bool) {
	p := s.p
	p.Start(ctx, limit.Deadline, limit.Work)
	defer p.Finish()
	s.kept = kept{}
	p.ReleaseAll()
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
