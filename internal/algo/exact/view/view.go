// Package view holds the small digraphs in which the stages look for one path,
// the shortest paths in them (sweep.go), and their reduction to the arcs that a
// path within some limits can use (reduce.go; Aneja, Aggarwal and Nair, 1983).
package view

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/distance"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/segment"
)

// A View is a small digraph in which one path is sought, from S to T. Its N
// nodes are numbered roughly along the way, so that most arcs lead to a higher
// number, and its arcs are sorted by tail.
type View struct {
	N     int
	S, T  int32
	First []int32            // the arcs out of v are First[v] up to First[v+1]
	back  []int32            // the arcs that lead to a lower number
	in    distance.Adjacency // empty until a ball needs it

	// By arc. ID is the graph's arc in a corridor, and else the model's.
	Tail, Head, ID []int32
	Weight, Delay  []int64

	// By node: the least delay, and the least of each limited sum, that is still to come.
	ToGo    []int64
	sumToGo [problem.NumSums][]int64

	MaxDelay int64
	MinDelay int64
	maxSum   problem.Sums
	amounts  *Amounts      // nil unless a sum is limited
	counted  *problem.Kind // nil unless its segments are limited
}

// Amounts holds, for each sum that is limited, what an arc adds to it, by ID.
type Amounts struct {
	BySum [problem.NumSums][]int64
	// To count segments.
	Problem *problem.Problem
	Chains  *scratch.Lists // by ID: the graph's arcs
}

// A Tally is what a path has used of the limits other than delay.
type Tally struct {
	sums  problem.Sums
	stack segment.Stack
}

// AtMost reports whether every way on that fits after the other tally fits after this one.
func (t *Tally) AtMost(other *Tally) bool {
	return t.stack.Dominates(other.stack) && t.sums.AtMost(&other.sums)
}

// A Length is the weight and delay of a path or flow: its priced weight as a line in λ.
type Length struct{ Weight, Delay int64 }

// Crossing returns the λ, from 1 to most, at which the lines of a slow and a fast length meet.
func Crossing(slow, fast Length, most int64) int64 {
	return min(most, max(1, (fast.Weight-slow.Weight)/(slow.Delay-fast.Delay)))
}

// MaxCrossings is how many crossings a search for the best λ tries.
const MaxCrossings = 8

// Arcs returns the number of arcs.
func (v *View) Arcs() int { return len(v.Head) }

// Limited reports whether a sum other than delay is bounded.
func (v *View) Limited() bool { return v.amounts != nil }

// Seal ends the filling of a new view, of which it keeps the first m arcs.
func (v *View) Seal(m int) {
	v.First[v.N] = int32(m)
	v.Tail, v.Head, v.ID, v.Weight, v.Delay = v.Tail[:m], v.Head[:m], v.ID[:m], v.Weight[:m], v.Delay[:m]
	back, count := scratch.Sized(v.back, m+1), 0
	for i, tail := range v.Tail {
		back[count] = int32(i)
		count += scratch.Bit(v.Head[i] < tail)
	}
	v.back, v.in.First = back[:count], v.in.First[:0]
}

// Mix returns w + λ·delay for each arc, in the memory of into.
func (v *View) Mix(w []int64, lambda int64, into []int64) []int64 {
	into = scratch.Sized(into, len(w))
	delay := v.Delay[:len(w)]
	for i, x := range w {
		into[i] = min(graph.Inf, x+lambda*delay[i])
	}
	return into
}

// ToIDs replaces some of the view's arcs by their IDs.
func (v *View) ToIDs(arcs []int32) {
	for i, a := range arcs {
		arcs[i] = v.ID[a]
	}
}

// AddSums adds an arc to a path's sums, and reports whether the path can still end within their limits.
func (v *View) AddSums(t *Tally, a int32) bool {
	sums := &t.sums
	for i, limit := range &v.maxSum {
		if limit == graph.Inf {
			continue
		}
		sums[i] += v.amounts.BySum[i][v.ID[a]]
		if sums[i]+v.sumToGo[i][v.Head[a]] > limit {
			return false
		}
	}
	return v.counted == nil || v.push(&t.stack, v.ID[a])
}

func (v *View) push(stack *segment.Stack, id int32) bool {
	return v.amounts.Problem.Push(v.counted, stack, v.amounts.Chains.At(id))
}

// SumsFit reports whether a path, given by IDs, keeps the limits other than delay.
func (v *View) SumsFit(ids []int32) bool {
	for i, limit := range &v.maxSum {
		if limit == graph.Inf {
			continue
		}
		var sum int64
		for _, id := range ids {
			sum = min(graph.Inf, sum+v.amounts.BySum[i][id])
		}
		if sum > limit {
			return false
		}
	}
	var stack segment.Stack
	return v.counted == nil || !slices.ContainsFunc(ids, func(id int32) bool { return !v.push(&stack, id) })
}

// A Workspace owns the views of a search, and the memory to work on them.
type Workspace struct {
	p     *problem.Problem
	Arena scratch.Arena[View]
	ball  distance.Ball
	lens  distance.Lens
	sweeps
	reduction
}

// NewWorkspace returns a workspace with no views.
func NewWorkspace(p *problem.Problem, stock *scratch.Stock) *Workspace {
	z := &Workspace{p: p}
	z.Arena.Reserve(8, func(v *View) {
		stock.Int32(stock.Nodes, &v.First)
		stock.Int64(stock.Nodes, &v.ToGo)
		stock.Int32(stock.Arcs, &v.back, &v.Tail, &v.Head, &v.ID)
		stock.Int64(stock.Arcs, &v.Weight, &v.Delay)
	})
	stock.Int32(stock.Nodes, &z.trail, &z.key, &z.order, &z.sorted, &z.name)
	stock.Int32(2*stock.Nodes, &z.buckets)
	stock.Int64(stock.Nodes, &z.ahead, &z.behind, &z.pricedAhead, &z.pricedBehind)
	stock.Int64(stock.Arcs, &z.backWeight, &z.gone, &z.w)
	z.ball.Reserve(0, stock)
	z.seen.Reset(stock.Nodes)
	return z
}

// New returns a view with room for n nodes and m arcs, and no limit but on delay. Fill it, and then Seal it.
func (z *Workspace) New(n, m int, maxDelay int64) *View {
	v := z.Arena.Take()
	v.N, v.First, v.ToGo = n, scratch.Sized(v.First, n+1), scratch.Sized(v.ToGo, n)
	v.Tail, v.Head, v.ID = scratch.Sized(v.Tail, m), scratch.Sized(v.Head, m), scratch.Sized(v.ID, m)
	v.Weight, v.Delay = scratch.Sized(v.Weight, m), scratch.Sized(v.Delay, m)
	v.MaxDelay, v.MinDelay, v.maxSum, v.amounts, v.counted = maxDelay, 0, problem.Unlimited, nil, nil
	return v
}
