package broadcast

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/unionfind"
	"github.com/routeproof/routeproof/network"
)

// leastRange returns the least range in metres with which the unreached targets
// could be reached. It joins the parts of the field by Kruskal's method, looking
// half as far again each time, or farther while it finds few pairs. The answer is
// absent if that takes in more pairs than a field may have, or if ctx ends.
func leastRange(ctx context.Context, f *field) (metres network.Optional[float64]) {
	type gap struct {
		dist2 float64
		u, v  int32
	}
	parts := unionfind.New(f.size())
	for u := range int32(f.size()) {
		for _, a := range f.around(u) {
			parts.Union(u, a.to)
		}
	}
	var finder pairFinder
	left := f.unreached
	for limit := max(f.limit*1.5, 1e-9); ctx.Err() == nil; limit *= 1.5 {
		finder.index(f.points, limit)
		var gaps []gap
		pairs := 0
		for u, v := range finder.pairs() {
			pairs += 2
			if pairs > maxArcs {
				return metres
			}
			if parts.Find(u) != parts.Find(v) {
				gaps = append(gaps, gap{dist2(&f.points[u], &f.points[v]), u, v})
			}
		}
		if pairs < f.size()/8 {
			limit *= 2.5
		}
		slices.SortFunc(gaps, func(a, b gap) int { return cmp.Compare(a.dist2, b.dist2) })
		for _, g := range gaps {
			parts.Union(g.u, g.v)
			for parts.Find(left[0]) == parts.Find(f.source) {
				left = left[1:]
				if len(left) == 0 {
					return network.Some(f.metres(g.dist2))
				}
			}
		}
	}
	return metres
}

// leastRangeIfDense is leastRange for a layout that is too dense to compile at
// its own range. It starts from a range that is too short to reach every node, and
// returns that one if it reaches the targets.
func leastRangeIfDense(ctx context.Context, l layout, source int32, targets []int32) (metres network.Optional[float64]) {
	farthest := 0.0
	for i := range l.points {
		farthest = max(farthest, dist2(&l.points[source], &l.points[i]))
	}
	l.limit = min(l.limit, math.Sqrt(farthest)/float64(len(l.points)))
	f := newField(&l, energyModel{alpha: defaultAlpha})
	if f == nil {
		return metres
	}
	f.aim(source, targets)
	if len(f.unreached) == 0 {
		return network.Some(l.limit / l.scale)
	}
	return leastRange(ctx, f)
}
