package exact

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/segment"
)

// Segments returns the table by which searches count a path's segments.
func (x *Index) Segments() *segment.Table { return x.segments() }

// solveWithinSegments is Solve for a query with a max_labels. The quick stages know nothing of segments, and the
// bound often does not bind. So it first spends a little work on the query without it.
func (s *Solver) solveWithinSegments(ctx context.Context, q *Query, limit Limit) Answer {
	p := s.p
	p.Segments = s.x.Segments()
	// Without the bound, a path that must be a best one could be another, and so could the runners-up.
	if s.runnersUp != nil || slices.ContainsFunc(q.Kinds(), func(k problem.Kind) bool { return k.Shortest }) {
		return s.solve(ctx, q, limit)
	}
	free, brief := q.WithoutSegments(), limit
	if q.Fallback { // A relaxation may share less, and cost more for that.
		free.Below = graph.Inf
	}
	brief.Work = p.Tuning.Patience + int64(p.Tuning.ListRoom*p.G.Arcs()) + 1
	if limit.Work > 0 {
		brief.Work = min(brief.Work, limit.Work/2+1)
	}
	watcher := p.Watcher
	p.Watcher = nil // What rivals prove does not hold for the relaxation.
	relaxed := s.solve(ctx, &free, brief)
	p.Watcher, s.kept = watcher, kept{}
	if !relaxed.Cut && s.segmentsFit(q, relaxed.Paths) {
		return relaxed.ifBelow(q.Below)
	}
	if limit.Work > 0 {
		limit.Work = max(1, limit.Work-p.Work)
	}
	a := s.solve(ctx, q, limit)
	if q.Fallback { // The bound is on paths that share a certain amount.
		return a
	}
	return a.withBound(relaxed.Lower)
}

// segmentsFit reports whether the paths of an answer, if it has any, keep their max_labels.
func (s *Solver) segmentsFit(q *Query, paths [][]int32) bool {
	kinds := q.Kinds()
	for i, path := range paths {
		if !s.p.SegmentsFit(&kinds[s.p.Slots[i]], path) {
			return false
		}
	}
	return true
}
