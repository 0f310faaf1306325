package exact

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/apart"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/plan"
)

// An Alternative is one of the next best answers.
type Alternative struct {
	Paths  [][]int32
	Value  int64
	Shared plan.Elements // by leave of a fallback
}

// A runnersUp is the request for alternatives that Solve is serving.
type runnersUp struct {
	problem.Ranking
	best     *Answer
	complete bool // else the entries are only the first places
}

// Alternatives returns so many answers to a query that follow its proven best one, in the
// order of their values. Each has a set of links of its own, and is the best with that set.
// Under a fallback they share no more than the best does.
//
// The list is exact. It is shorter if there are no more, or if cut says that the limit ended the search.
//
// It is one search, which prunes by the value of the last place in place of the first.
func (s *Solver) Alternatives(ctx context.Context, q *Query, best *Answer, count int, limit Limit) (next []Alternative, cut bool) {
	own := Answer{Status: best.Status, Value: best.Value} // The solver's own paths would not last.
	for _, path := range best.Paths {
		own.Paths = append(own.Paths, slices.Clone(path))
	}
	s.runnersUp = &runnersUp{Ranking: problem.Ranking{Places: count + 1}, best: &own}
	defer func() { s.runnersUp = nil }()
	s.Solve(ctx, q, limit)
	for i, entry := range s.runnersUp.Entries {
		if i == 0 {
			continue
		}
		one := Alternative{Paths: entry.Paths, Value: entry.Value}
		if own.Status == plan.Relaxed {
			resources, _ := s.p.Shared(entry.Paths)
			one.Shared = s.p.Elements(resources)
		}
		next = append(next, one)
	}
	return next, !s.runnersUp.complete
}

// rank is the search of Alternatives, for the posed problem.
func (s *Solver) rank() Answer {
	p, best := s.p, s.runnersUp.best
	if best.Status == plan.Relaxed {
		_, shared := p.Shared(best.Paths)
		p.Sharing = problem.Sharing{Allowed: true, Budget: shared, Counted: graph.None}
		if !p.GroupDisjoint {
			p.Sharing.Budget[problem.ClassGroup] = graph.Inf
		}
		if !p.NodeDisjoint {
			p.Sharing.Budget[problem.ClassNode] = graph.Inf
		}
	}
	r := s.runnersUp
	p.Ranking, r.Entries = &r.Ranking, nil
	p.Rank(best.Paths, best.Value)
	a := s.answer(s.search())
	p.Ranking, r.complete = nil, !a.Cut
	r.Entries = slices.DeleteFunc(r.Entries, func(e problem.Entry) bool { return a.Cut && e.Value > a.Lower })
	return a
}

// dropTooClose ends the ranking before the first entry whose paths come too close, and returns the links of all such entries.
func (r *runnersUp) dropTooClose(g *graph.Graph, conflicts *apart.Conflicts) (links [][]int32) {
	entries := r.Entries
	for place, entry := range slices.Backward(entries) {
		if paths := g.LinksOf(entry.Paths); conflicts.TooClose(paths) {
			links, r.Entries, r.complete = append(links, paths...), entries[:place], false
		}
	}
	return links
}
