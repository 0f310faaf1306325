package exact

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
)

// Meets reports whether loop-free paths, the primary first, are an answer to a query without a fallback.
func (s *Solver) Meets(q *Query, paths [][]int32) bool {
	p := s.p
	p.Weight, p.Custom, p.Sharing, p.Any = q.Weight, q.Custom(), problem.Sharing{}, false
	p.Pose(q.Rules, q.Kinds(), 0) // Nothing weighs less than 0, so nothing is recorded.
	if q.Never || len(paths) != len(p.Slots) {
		return false
	}
	for i, path := range paths {
		k := &p.Kinds[p.Slots[i]]
		if len(path) == 0 {
			if k.From != k.To {
				return false
			}
			continue
		}
		barred := slices.ContainsFunc(path, func(a int32) bool { return !k.Filter.Allows(a) })
		if barred || p.G.Tail[path[0]] != k.From || p.G.Head[path[len(path)-1]] != k.To {
			return false
		}
	}
	return len(paths[0]) == 0 || p.Offer(paths)
}
