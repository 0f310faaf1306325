// Package flow finds disjoint paths of least total weight, as a min-cost flow
// by successive shortest paths (Suurballe, 1974). It knows no bound on a path.
// Every answer is such a flow, so the flow's weight and duals bound them all.
package flow

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/distance"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Flow holds one flow at a time, with a unit for each path.
type Flow struct {
	residual
	p        *problem.Problem
	trees    *distance.Trees
	paths    [][]int32
	balancer balancer
}

// New returns an empty Flow.
func New(p *problem.Problem, trees *distance.Trees, stock *scratch.Stock) *Flow {
	f := &Flow{p: p, trees: trees, paths: stock.Paths()}
	f.states, f.on, f.units = scratch.Filled(f.states, p.G.Nodes, idleState), make([]bool, p.G.Arcs()), scratch.Room[unit](4*scratch.Short)
	f.heap.Reserve(stock.Nodes)
	stock.Int32(stock.Nodes, &f.reached, &f.stack)
	stock.Int32(2*stock.Nodes, &f.raised)
	f.balancer = balancer{stretches: scratch.Room[stretch](scratch.Short), place: make([]int32, stock.Nodes)}
	stock.Int32(4*scratch.Short, &f.balancer.order, &f.balancer.both)
	return f
}

// OnGraph finds the cheapest flow of so many paths on the whole graph, and
// reports whether there is one. It runs backwards, so that queries from one source share a tree.
func (f *Flow) OnGraph(k *problem.Kind, paths int) bool {
	var behind []int64
	if k.MaxDelay < graph.Inf {
		behind = f.trees.BesideCorridor(k, f.p.Weight)
	} else {
		behind = f.trees.FromSource(k, f.p.Weight, graph.Inf-1, k.To)
	}
	f.Adjacency, f.weight, f.filter, f.ahead, f.far = f.trees.In, f.p.Weight, k.Filter, behind, behind[k.To]
	f.s, f.t = k.To, k.From
	return f.solve(paths)
}

// OnView finds the flow of least weight w in a view, given its distances to the target, and reports whether there is one.
func (f *Flow) OnView(v *view.View, w, ahead []int64) bool {
	f.Adjacency = distance.Adjacency{First: v.First, To: v.Head, Arc: f.trees.Out.Arc} // Arc[i] is i
	f.weight, f.filter, f.ahead, f.far = w, nil, ahead, graph.Inf
	f.s, f.t = v.S, v.T
	return f.solve(len(f.p.Slots))
}

func (f *Flow) solve(paths int) bool {
	if f.ahead[f.s] >= graph.Inf {
		return false
	}
	f.split, f.steps, f.paths = f.p.NodeDisjoint, 0, scratch.Paths(f.paths, paths)
	ok := f.run(paths)
	f.p.Work += f.steps
	return ok
}

// GraphPaths takes the paths out of a flow on the graph, and returns them and their weight.
func (f *Flow) GraphPaths() (paths [][]int32, weight int64) {
	for i := range f.paths {
		path := f.takePath(f.paths[i][:0])
		for j, entry := range path {
			path[j] = f.Arc[entry]
		}
		f.paths[i] = path
		weight += graph.Sum(f.weight, path)
	}
	return f.paths, weight
}

// ViewPaths takes the paths out of a flow on a view, evens out their delays, and returns their arcs' IDs.
func (f *Flow) ViewPaths(v *view.View) (paths [][]int32, total view.Length) {
	slowest := int64(0)
	for i := range f.paths {
		path := f.takePath(f.paths[i][:0])
		slices.Reverse(path)
		delay := graph.Sum(v.Delay, path)
		f.paths[i], slowest = path, max(slowest, delay)
		total.Weight += graph.Sum(v.Weight, path)
		total.Delay += delay
	}
	if !f.split && (slowest > v.MaxDelay || f.p.MaxSkew < graph.Inf) {
		for i := range f.paths {
			for j := range i {
				f.balancer.balance(v, &f.paths[i], &f.paths[j])
			}
		}
	}
	for _, path := range f.paths {
		v.ToIDs(path)
	}
	return f.paths, total
}

// Least returns a weight that no path in the view is under, once the flow's duals are added to its arcs.
func (f *Flow) Least() int64 { return f.potential(f.s, f.s) - f.potential(f.t, f.t) }

// Duals calls price with the dual value of each arc that carries flow, and of that arc's head.
func (f *Flow) Duals(price func(entry int32, ofArc, ofHead int64)) {
	for _, u := range f.units {
		if u.next == cancelled {
			continue
		}
		out := f.potential(u.head, u.head)
		in := out
		if f.states[u.head].split {
			in = f.potential(u.head+f.n, u.head)
		}
		price(u.entry, max(0, f.potential(u.tail, u.tail)-in-f.weight[f.Arc[u.entry]]), max(0, in-out))
	}
}

// AppendCut appends the resources of a minimum cut, after OnGraph has found no flow.
func (f *Flow) AppendCut(cut []int32) []int32 {
	if f.far >= graph.Inf {
		return cut // there is no way at all
	}
	reached := make(scratch.Bitset, 2*f.n/64+1)
	for _, state := range f.reached {
		reached.Add(state)
	}
	for _, u := range f.units {
		switch {
		case u.next == cancelled || reached.Has(u.head):
		case f.split && reached.Has(u.head+f.n):
			cut = append(cut, f.p.NodeResource(u.head))
		case reached.Has(u.tail):
			cut = append(cut, f.p.G.Link[f.Arc[u.entry]])
		}
	}
	return cut
}
