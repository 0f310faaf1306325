package approx

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A cycle is a loop-free closed chain of residual arcs.
type cycle struct {
	arcs        []int32
	cost, delay int64
}

func (r residual) cycle(arcs []int32) cycle {
	return cycle{arcs, graph.Sum(r.Cost, arcs), graph.Sum(r.Delay, arcs)}
}

// bestRatioCycle returns the cycle of negative delay with the least ratio of
// delay to cost, or ErrNotFound. Every such cycle must have a cost.
func (r residual) bestRatioCycle(ctx context.Context) (cycle, error) {
	best, weight := cycle{cost: 1}, make([]wide, r.Arcs())
	for {
		// Under these weights, exactly the cycles with a better ratio are negative.
		for a := range weight {
			weight[a] = mul(best.cost, r.Delay[a]).sub(mul(best.delay, r.Cost[a]))
		}
		arcs, err := r.negativeCycle(ctx, weight)
		switch {
		case err != nil:
			return cycle{}, err
		case arcs != nil:
			best = r.cycle(arcs)
		case best.arcs == nil:
			return cycle{}, ErrNotFound
		default:
			return best, nil
		}
	}
}

// negativeCycle is Bellman-Ford from all nodes at once. It returns the arcs of
// a negative cycle, or nil.
func (r residual) negativeCycle(ctx context.Context, weight []wide) ([]int32, error) {
	dist, via := make([]wide, r.Nodes), slices.Repeat([]int32{graph.None}, r.Nodes)
	scanned := make([]bool, r.Nodes)
	for changed := true; changed && ctx.Err() == nil; {
		changed = false
		for v := range dist {
			if scanned[v] {
				continue
			}
			scanned[v] = true
			for a := r.First[v]; a < r.First[v+1]; a++ {
				if w, d := r.Head[a], dist[v].add(weight[a]); d.less(dist[w]) {
					dist[w], via[w], scanned[w], changed = d, a, false, true
				}
			}
		}
		if arcs := r.CycleAmong(via); arcs != nil {
			return arcs, nil
		}
	}
	return nil, ctx.Err()
}
