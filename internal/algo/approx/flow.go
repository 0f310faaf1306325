package approx

import (
	"cmp"
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A flow is a set of arcs that forms link-disjoint paths and holds no cycle.
type flow []int32

func (s *solver) cost(f flow) int64  { return graph.Sum(s.Cost, f) }
func (s *solver) delay(f flow) int64 { return graph.Sum(s.G.Delay, f) }

// cheapest returns the flow of least cost, with ties broken by delay.
func (s *solver) cheapest(ctx context.Context) (flow, error) {
	return s.lightest(ctx, func(a int32) (wide, bool) { return pair(s.Cost[a], s.G.Delay[a]), s.Cost[a] < graph.Inf })
}

// fastest returns the flow of least delay on arcs that cost at most dearest, with ties broken by cost.
func (s *solver) fastest(ctx context.Context, dearest int64) (flow, error) {
	return s.lightest(ctx, func(a int32) (wide, bool) { return pair(s.G.Delay[a], s.Cost[a]), s.Cost[a] <= dearest })
}

// tidy returns the fastest flow on the arcs of f and those of cost 0. After it,
// every residual cycle of negative delay has a cost.
func (s *solver) tidy(ctx context.Context, f flow) (flow, error) {
	usable := make([]bool, s.G.Arcs())
	for _, a := range f {
		usable[a] = true
	}
	return s.lightest(ctx, func(a int32) (wide, bool) { return pair(s.G.Delay[a], s.Cost[a]), usable[a] || s.Cost[a] == 0 })
}

// A weigher gives an arc's weight, which is not negative, and whether the arc may be used.
type weigher func(a int32) (wide, bool)

// lightest returns the flow of least weight, by successive shortest paths.
func (s *solver) lightest(ctx context.Context, weigh weigher) (flow, error) {
	g := s.G
	if s.dist == nil {
		s.dist, s.potential, s.via = make([]wide, g.Nodes), make([]wide, g.Nodes), make([]int32, g.Nodes)
	}
	clear(s.potential)
	on := s.load(nil)
	for range s.Paths {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !s.shortestResidualPath(weigh) {
			return nil, ErrNoFlow
		}
		for v := s.To; v != s.From; {
			if a := s.via[v]; a >= 0 {
				on[a], v = 1, g.Tail[a]
			} else {
				on[^a], v = 0, g.Head[^a]
			}
		}
	}
	return s.unload(), nil
}

// shortestResidualPath leaves the path in via, with ^a for a step against arc a,
// and moves the potentials so that no residual arc has a negative weight after it.
func (s *solver) shortestResidualPath(weigh weigher) bool {
	for v := range s.dist {
		s.dist[v] = unreached()
	}
	s.dist[s.From], s.heap = wide{}, s.heap[:0]
	for s.heap.push(wide{}, s.From); len(s.heap) > 0; {
		d, v := s.heap.pop()
		if v == s.To {
			for u, du := range s.dist {
				if du.less(d) {
					s.potential[u] = s.potential[u].add(du).sub(d)
				}
			}
			return true
		}
		if d == s.dist[v] {
			s.scan(v, weigh)
		}
	}
	return false
}

func (s *solver) scan(v int32, weigh weigher) {
	g, on, base := s.G, s.scratch.On, s.dist[v].add(s.potential[v])
	relax := func(w, step int32, d wide) {
		d = d.sub(s.potential[w])
		if d.less(s.dist[w]) {
			s.dist[w], s.via[w] = d, step
			s.heap.push(d, w)
		}
	}
	for a := g.First[v]; a < g.First[v+1]; a++ {
		if weight, usable := weigh(a); usable && on[a] == 0 {
			relax(g.Head[a], a, base.add(weight))
		}
	}
	for _, a := range g.In[g.FirstIn[v]:g.FirstIn[v+1]] {
		if on[a] == 1 {
			weight, _ := weigh(a)
			relax(g.Tail[a], ^a, base.sub(weight))
		}
	}
}

// load puts a flow into the scratch space, and returns its amounts by arc.
func (s *solver) load(f flow) []int64 {
	if s.scratch.On == nil {
		s.scratch.On = make([]int64, s.G.Arcs())
	}
	clear(s.scratch.On)
	for _, a := range f {
		s.scratch.On[a] = 1
	}
	return s.scratch.On
}

// unload returns the flow in the scratch space without its cycles. That also
// frees a link that is used both ways, and raises neither cost nor delay.
func (s *solver) unload() (f flow) {
	if s.Paths > 1 {
		s.scratch.CancelCycles(s.G)
	}
	for a, amount := range s.scratch.On {
		if amount > 0 {
			f = append(f, int32(a))
		}
	}
	return f
}

// bottleneck is the thesis's BOUND. It returns the least cost L such that the
// arcs costing at most L hold a flow within Total, and that flow. The cheapest
// flow within Total then costs from L to pnL. The given flow is within Total.
func (s *solver) bottleneck(ctx context.Context, within flow) (int64, flow, error) {
	var dearest int64
	for _, a := range within {
		dearest = max(dearest, s.Cost[a])
	}
	costs := slices.DeleteFunc(slices.Clone(s.Cost), func(c int64) bool { return c > dearest })
	slices.Sort(costs)
	costs = slices.Compact(costs)
	lo, hi := 0, len(costs)-1
	for lo < hi {
		mid := (lo + hi) / 2
		f, err := s.fastest(ctx, costs[mid])
		switch {
		case err == nil && s.delay(f) <= s.Total:
			hi, within = mid, f
		case err != nil && ctx.Err() != nil:
			return 0, nil, ctx.Err()
		default:
			lo = mid + 1
		}
	}
	return costs[hi], within, nil
}

// split cuts a flow into paths, fastest first. Any split keeps the guarantees;
// this one tries to make the slowest path fast.
func (s *solver) split(f flow) [][]int32 {
	s.load(f)
	paths := make([][]int32, s.Paths)
	for i := range paths {
		paths[i], _ = s.scratch.TakePath(s.G, s.From, s.To, 1)
	}
	byDelay := func(a, b []int32) int { return cmp.Compare(s.delay(a), s.delay(b)) }
	slices.SortStableFunc(paths, byDelay)
	last := len(paths) - 1
	for i := range last {
		if fast, slow := s.balance(paths[i], paths[last]); s.delay(slow) < s.delay(paths[last]) {
			paths[i], paths[last] = fast, slow
		}
	}
	slices.SortStableFunc(paths, byDelay)
	return paths
}

// balance cuts two paths of one flow at the nodes that they share. It takes the
// pairs of pieces by falling gap in delay, and gives the slower piece to the
// path that is faster so far.
func (s *solver) balance(a, b []int32) (fast, slow []int32) {
	var pieces [][2][]int32
	for len(a) > 0 {
		i, j := 0, -1
		for ; j < 0; i++ {
			j = slices.IndexFunc(b, func(arc int32) bool { return s.G.Head[arc] == s.G.Head[a[i]] })
		}
		pieces, a, b = append(pieces, [2][]int32{a[:i], b[:j+1]}), a[i:], b[j+1:]
	}
	gap := func(i int) int64 { return s.delay(pieces[i][1]) - s.delay(pieces[i][0]) }
	order := make([]int, len(pieces))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(max(gap(j), -gap(j)), max(gap(i), -gap(i))) })
	var lead int64 // of the second path's delay over the first's
	for _, i := range order {
		if (lead > 0) == (gap(i) > 0) {
			pieces[i][0], pieces[i][1] = pieces[i][1], pieces[i][0]
		}
		lead += gap(i)
	}
	for _, piece := range pieces {
		fast, slow = append(fast, piece[0]...), append(slow, piece[1]...)
	}
	if lead < 0 {
		return slow, fast
	}
	return fast, slow
}
