package graph

import "slices"

// A Flow is an amount on each arc. The two arcs of a two-way link are
// independent. Its memory is reused by the next search, so use one Flow per
// goroutine.
type Flow struct {
	On []int64 // by arc
	// Potential is set by MinCost, and proves it right: an arc's weight plus the
	// potential of its tail minus that of its head is at least 0 where the arc
	// has room, and at most 0 where it has flow.
	Potential []int64

	level, cursor, queue []int32
	dist, excess         []int64
	via                  []int32 // by node: a step
	heap                 Heap
}

// A step is a move in the residual graph: a along arc a, or ^a against it.

// degree is the number of steps out of v.
func (g *Graph) degree(v int32) int32 {
	return g.First[v+1] - g.First[v] + g.FirstIn[v+1] - g.FirstIn[v]
}

// step returns the ith step out of v, and where it leads.
func (g *Graph) step(v, i int32) (step, to int32) {
	a := g.First[v] + i
	if a < g.First[v+1] {
		return a, g.Head[a]
	}
	a = g.In[g.FirstIn[v]+a-g.First[v+1]]
	return ^a, g.Tail[a]
}

func (g *Graph) stepStart(step int32) int32 {
	if step < 0 {
		return g.Head[^step]
	}
	return g.Tail[step]
}

func (f *Flow) room(capacity []int64, step int32) int64 {
	if step < 0 {
		return f.On[^step]
	}
	return capacity[step] - f.On[step]
}

func (f *Flow) push(step int32, amount int64) {
	if step < 0 {
		f.On[^step] -= amount
	} else {
		f.On[step] += amount
	}
}

// CancelCycles lowers the flow round directed cycles until none is left. What
// each node sends and receives in all stays the same. Afterwards no link
// carries flow both ways. It takes O(m) time, and O(n) more for each cycle.
func (f *Flow) CancelCycles(g *Graph) {
	// cursor[v] is the first arc out of v that may lie on a cycle; level[v] is v's place on the walk.
	f.cursor, f.level = append(f.cursor[:0], g.First[:g.Nodes]...), filled(f.level, g.Nodes, None)
	walk := f.queue[:0]
	for root := range int32(g.Nodes) {
		walk = append(walk, root)
		for f.level[root] = 0; len(walk) > 0; {
			v := walk[len(walk)-1]
			a := f.cursor[v]
			if a == g.First[v+1] {
				f.level[v], walk = None, walk[:len(walk)-1]
				continue
			}
			switch w := g.Head[a]; {
			case f.On[a] == 0 || f.cursor[w] == g.First[w+1]:
				f.cursor[v]++
			case f.level[w] == None:
				f.level[w], walk = int32(len(walk)), append(walk, w)
			default:
				at := f.level[w]
				f.cancel(walk[at:])
				f.level[w], walk = at, walk[:at+1]
			}
		}
	}
	f.queue = walk
}

// cancel empties one arc of the cycle that leaves each of its nodes by that
// node's cursor, and takes the nodes off the walk.
func (f *Flow) cancel(cycle []int32) {
	amount := int64(Inf)
	for _, v := range cycle {
		amount = min(amount, f.On[f.cursor[v]])
	}
	for _, v := range cycle {
		f.On[f.cursor[v]] -= amount
		f.level[v] = None
	}
}

// TakePath removes one path between two nodes from a flow without cycles, and
// returns its arcs and its amount, which is at most limit. The flow must have
// from as its only source. The amount is 0 if no flow reaches to.
func (f *Flow) TakePath(g *Graph, from, to int32, limit int64) (arcs []int32, amount int64) {
	amount = limit
	for v := to; v != from; {
		in := g.In[g.FirstIn[v]:g.FirstIn[v+1]]
		i := slices.IndexFunc(in, func(a int32) bool { return f.On[a] > 0 })
		if i < 0 {
			return nil, 0
		}
		arcs, amount, v = append(arcs, in[i]), min(amount, f.On[in[i]]), g.Tail[in[i]]
	}
	for _, a := range arcs {
		f.On[a] -= amount
	}
	slices.Reverse(arcs)
	return arcs, amount
}
