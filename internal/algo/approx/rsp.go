package approx

import (
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// RSP finds one path within D, the restricted shortest path. It ignores Paths and Total.
//
// The path costs at most (1+ε)·OPT. An ε of 0 gives the optimum, in
// pseudo-polynomial time.
//
// It makes O(mn(log log n + 1/ε)) labels. The scheme is Lorenz and Raz's, which
// the thesis uses in section 3.1.
func RSP(ctx context.Context, p *Problem) (Answer, error) {
	s := &solver{Problem: *p}
	s.Paths, s.Total = 1, s.Bound
	return s.run(ctx, scaledPath)
}

func scaledPath(ctx context.Context, s *solver, fastest, _ flow) (flow, error) {
	t, n := newTable(s), int64(s.G.Nodes)
	var unit int64
	if s.Epsilon > 0 {
		lo, within, err := s.bottleneck(ctx, fastest)
		if err != nil || lo == 0 {
			return within, err
		}
		if lo, err = t.narrow(ctx, lo, s.cost(within)); err != nil {
			return nil, err
		}
		s.lower, unit = max(s.lower, lo), scaleUnit(s.Epsilon, lo, n)
	}
	path, err := t.fill(ctx, unit, graph.Inf)
	if err != nil {
		return nil, err
	}
	if unit <= 1 {
		s.lower = s.cost(path)
	} else if unit <= s.cost(path)/n {
		s.lower = max(s.lower, s.cost(path)-n*unit)
	}
	return path, nil
}

// scaleUnit returns ⌊εL/arcs⌋: rounding so many arcs up to it adds at most εL.
// Beyond L it stops growing, which can only improve an answer.
func scaleUnit(epsilon float64, lower, arcs int64) int64 {
	return int64(min(epsilon/float64(arcs), 1) * float64(lower))
}

// scaled returns ⌊c/unit⌋ + 1 for each cost, or the costs themselves if they are no finer than that.
func scaled(costs []int64, unit int64) []int64 {
	if unit <= 1 {
		return costs
	}
	sizes := slices.Clone(costs)
	for a, c := range costs {
		if c < graph.Inf {
			sizes[a] = c/unit + 1
		}
	}
	return sizes
}

// A table is the dynamic program that gives the least delay to each node for
// each scaled cost, or size. It keeps only the entries that lower a node's
// delay, and visits them in the order of the least size that they can end with.
type table struct {
	*solver
	delayTo, sizeTo graph.Tree
	labels          []pathLabel
}

type pathLabel struct{ parent, arc int32 }

func newTable(s *solver) *table {
	t, delay := &table{solver: s}, slices.Clone(s.G.Delay)
	for a, c := range s.Cost {
		if c >= graph.Inf {
			delay[a] = graph.Inf
		}
	}
	t.delayTo.Into(s.G, delay, s.To, graph.None)
	return t
}

// narrow returns a lower bound that is at least an eighth of the optimum, which lies from lo to hi.
func (t *table) narrow(ctx context.Context, lo, hi int64) (int64, error) {
	n := int64(t.G.Nodes)
	for hi > 8*lo {
		guess := int64(math.Sqrt(float64(lo) * float64(hi) / 2))
		unit, limit := guess/n, guess
		if unit > 1 {
			limit = guess/unit + n
		}
		path, err := t.fill(ctx, unit, limit)
		switch {
		case err != nil:
			return 0, err
		case path == nil:
			lo = guess
		default:
			hi = 2 * guess
		}
	}
	return lo, nil
}

// fill returns the path of least size within the bound, or nil if its size is over limit.
func (t *table) fill(ctx context.Context, unit, limit int64) ([]int32, error) {
	g, size := t.G, scaled(t.Cost, unit)
	t.sizeTo.Into(g, size, t.To, graph.None)
	sizeTo, delayTo := t.sizeTo.Dist, t.delayTo.Dist
	// A key is the least size and the least delay with which a label can reach the end.
	best := slices.Repeat([]int64{t.Bound + 1}, g.Nodes)
	t.labels, t.heap = append(t.labels[:0], pathLabel{graph.None, graph.None}), t.heap[:0]
	t.heap.push(pair(sizeTo[t.From], delayTo[t.From]), 0)
	for count := 0; len(t.heap) > 0; count++ {
		if err := checkLabels(ctx, count, len(t.labels)); err != nil {
			return nil, err
		}
		key, label := t.heap.pop()
		v, delay := t.From, int64(key.lo)
		if label > 0 {
			v = g.Head[t.labels[label].arc]
		}
		if v == t.To {
			return t.trace(label), nil
		}
		if delay >= best[v] {
			continue
		}
		best[v] = delay
		for a := g.First[v]; a < g.First[v+1]; a++ {
			w := g.Head[a]
			nextSize, nextDelay := key.hi-sizeTo[v]+size[a]+sizeTo[w], delay-delayTo[v]+g.Delay[a]+delayTo[w]
			if size[a] < graph.Inf && nextSize <= limit && nextDelay < best[w] {
				t.heap.push(pair(nextSize, nextDelay), int32(len(t.labels)))
				t.labels = append(t.labels, pathLabel{label, a})
			}
		}
	}
	return nil, nil
}

func (t *table) trace(label int32) (arcs []int32) {
	for ; label > 0; label = t.labels[label].parent {
		arcs = append(arcs, t.labels[label].arc)
	}
	slices.Reverse(arcs)
	return arcs
}

// checkLabels says whether a search that has handled some labels and holds others must stop.
func checkLabels(ctx context.Context, handled, held int) error {
	if held > maxLabels {
		return ErrMemory
	}
	if handled%checkEvery == 0 {
		return ctx.Err()
	}
	return nil
}
