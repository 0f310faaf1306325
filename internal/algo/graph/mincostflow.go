package graph

import "context"

// MinCost finds the flow of least weight in which each node sends out its
// supply; a sink's supply is negative, and the supplies add up to 0. Capacities
// and weights are by arc. Weights are not negative, and an arc of weight Inf or
// more is not used. The flow may hold cycles of weight 0; see CancelCycles.
//
// It returns how much could not be sent, which is 0 if the flow exists. If ctx
// ends, it returns what was left to send and ctx.Err().
//
// The method is successive shortest paths with potentials (Edmonds and Karp,
// 1972). Each round takes O(m log n) time and serves every sink from one tree.
func (f *Flow) MinCost(ctx context.Context, g *Graph, capacity, weight, supply []int64) (unsent int64, err error) {
	f.On, f.Potential = filled(f.On, g.Arcs(), 0), filled(f.Potential, g.Nodes, 0)
	f.excess = append(f.excess[:0], supply...)
	for _, s := range supply {
		unsent += max(s, 0)
	}
	for unsent > 0 {
		if err := ctx.Err(); err != nil {
			return unsent, err
		}
		sinks := f.reachSinks(g, capacity, weight)
		if len(sinks) == 0 {
			break
		}
		for _, sink := range sinks {
			unsent -= f.augment(g, capacity, sink)
		}
	}
	return unsent, nil
}

// reachSinks grows shortest paths out of the nodes with excess, moves the
// potentials so that those paths weigh 0, and returns the sinks on them, nearest first.
func (f *Flow) reachSinks(g *Graph, capacity, weight []int64) []int32 {
	f.dist, f.via, f.queue = filled(f.dist, g.Nodes, Inf), filled(f.via, g.Nodes, 0), f.queue[:0]
	f.heap.Reset()
	sinks := 0
	for v, excess := range f.excess {
		if excess > 0 {
			f.dist[v], f.via[v] = 0, noStep
			f.heap.Push(0, int32(v))
		} else if excess < 0 {
			sinks++
		}
	}
	var farthest int64
	for f.heap.Len() > 0 && len(f.queue) < sinks {
		if d, v := f.heap.Pop(); d == f.dist[v] {
			if f.excess[v] < 0 {
				f.queue, farthest = append(f.queue, v), d
			}
			f.scan(g, capacity, weight, v)
		}
	}
	for v, d := range f.dist {
		f.Potential[v] += min(d, farthest)
	}
	return f.queue
}

// noStep marks the root of a tree of steps, where None would mean against arc 0.
const noStep = -1 << 31

func (f *Flow) scan(g *Graph, capacity, weight []int64, v int32) {
	base := f.dist[v] + f.Potential[v]
	relax := func(w, step int32, d int64) {
		d -= f.Potential[w]
		if d < f.dist[w] {
			f.dist[w], f.via[w] = d, step
			f.heap.Push(d, w)
		}
	}
	for a := g.First[v]; a < g.First[v+1]; a++ {
		if f.On[a] < capacity[a] && weight[a] < Inf {
			relax(g.Head[a], a, base+weight[a])
		}
	}
	for _, a := range g.In[g.FirstIn[v]:g.FirstIn[v+1]] {
		if f.On[a] > 0 {
			relax(g.Tail[a], ^a, base-weight[a])
		}
	}
}

// augment sends what still fits along the tree's path to a sink.
func (f *Flow) augment(g *Graph, capacity []int64, sink int32) int64 {
	amount, root := -f.excess[sink], sink
	for ; f.via[root] != noStep && amount > 0; root = g.stepStart(f.via[root]) {
		amount = min(amount, f.room(capacity, f.via[root]))
	}
	amount = min(amount, f.excess[root])
	if amount <= 0 {
		return 0
	}
	for v := sink; v != root; v = g.stepStart(f.via[v]) {
		f.push(f.via[v], amount)
	}
	f.excess[root] -= amount
	f.excess[sink] += amount
	return amount
}

// Suurballe returns k loop-free, link-disjoint paths of least total weight
// between two nodes, or nil if there are not so many. Weights are as for MinCost.
//
// It takes O(km log n) time. The method is Suurballe's (Networks 4, 1974): each
// path is a shortest one in a graph where the earlier paths are reversed.
func (f *Flow) Suurballe(ctx context.Context, g *Graph, weight []int64, from, to int32, k int) ([][]int32, error) {
	supply := make([]int64, g.Nodes)
	supply[from] += int64(k)
	supply[to] -= int64(k)
	if unsent, err := f.MinCost(ctx, g, filled([]int64(nil), g.Arcs(), 1), weight, supply); unsent > 0 {
		return nil, err
	}
	f.CancelCycles(g)
	paths := make([][]int32, k)
	for i := range paths {
		paths[i], _ = f.TakePath(g, from, to, 1)
	}
	return paths, nil
}
