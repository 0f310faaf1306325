package approx

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
)

// TwoStep returns the method that takes the cheapest path within the bounds,
// removes what the others may not share with it, and repeats.
//
// It keeps both bounds, but may give ErrNotFound although paths exist, and its
// cost has no bound. Each path is found exactly, in pseudo-polynomial time.
func TwoStep(disjoint network.Disjointness) Method {
	return func(ctx context.Context, p *Problem) (Answer, error) {
		start, exact := Method(Fastest), *p
		exact.Epsilon = 0
		if disjoint&network.NodeDisjoint != 0 {
			start = start.NodeDisjoint()
		}
		proven, err := start(ctx, p)
		if err != nil {
			return proven, err
		}
		found, err := OneByOne(func(cost []int64, path []int32) { StrikeOut(p.G, cost, path, disjoint) })(ctx, &exact)
		found.Lower = max(found.Lower, proven.Lower)
		return found, err
	}
}

// OneByOne returns the method that runs RSP for each path in turn. After each,
// strike sets the costs of the arcs that the later paths may not use to graph.Inf.
func OneByOne(strike func(cost []int64, path []int32)) Method {
	return func(ctx context.Context, p *Problem) (Answer, error) {
		var all Answer
		next, left := *p, p.Total
		next.Cost = slices.Clone(p.Cost)
		for i := range p.Paths {
			next.Bound = min(p.Bound, left)
			found, err := RSP(ctx, &next)
			if i == 0 {
				all.Lower = int64(p.Paths) * found.Lower
			} else if errors.Is(err, ErrNoFlow) || errors.Is(err, ErrTooSlow) {
				err = ErrNotFound
			}
			if err != nil {
				return Answer{Lower: all.Lower}, err
			}
			path := found.Paths[0]
			all.Paths = append(all.Paths, path)
			if left < graph.Inf {
				left -= graph.Sum(p.G.Delay, path)
			}
			strike(next.Cost, path)
		}
		slices.SortStableFunc(all.Paths, func(a, b []int32) int {
			return cmp.Compare(graph.Sum(p.G.Delay, a), graph.Sum(p.G.Delay, b))
		})
		return all, nil
	}
}
