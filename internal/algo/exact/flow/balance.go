package flow

import (
	"cmp"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/view"
)

// A balancer swaps stretches between two paths where they meet. That keeps
// their total weight and delay, and can bring both within a bound.
type balancer struct {
	place     []int32 // by node: 1 + how many arcs of the second path lead to it
	stretches []stretch
	order     []int32
	both      []int32
}

// A stretch is the part of two paths between one meeting and the next.
type stretch struct {
	endP, endQ int32
	excess     int64 // of the first path's delay over the second's
	swap       bool
}

// balance evens out the delays of two paths in a view, largest difference first.
func (b *balancer) balance(v *view.View, p, q *[]int32) {
	if !b.divide(v, *p, *q) {
		return
	}
	b.order = b.order[:0]
	for i := range b.stretches {
		b.order = append(b.order, int32(i))
	}
	size := func(i int32) int64 { return max(b.stretches[i].excess, -b.stretches[i].excess) }
	slices.SortFunc(b.order, func(i, j int32) int { return cmp.Compare(size(j), size(i)) })
	var excess int64
	for _, i := range b.order {
		st := &b.stretches[i]
		st.swap = (excess > 0) == (st.excess > 0)
		if st.swap {
			excess -= st.excess
		} else {
			excess += st.excess
		}
	}
	b.both = append(append(b.both[:0], *p...), *q...)
	oldP, oldQ := b.both[:len(*p)], b.both[len(*p):]
	*p, *q = (*p)[:0], (*q)[:0]
	var i, j int32
	for _, st := range b.stretches {
		one, other := oldP[i:st.endP], oldQ[j:st.endQ]
		if st.swap {
			one, other = other, one
		}
		*p, *q, i, j = append(*p, one...), append(*q, other...), st.endP, st.endQ
	}
}

// divide cuts the paths into stretches. It reports false if they never meet,
// or meet in different orders, so that a swap could make a loop.
func (b *balancer) divide(v *view.View, p, q []int32) bool {
	if len(b.place) < v.N {
		b.place = make([]int32, 2*v.N)
	}
	for j, a := range q {
		b.place[v.Head[a]] = int32(j + 1)
	}
	b.stretches = b.stretches[:0]
	var excess int64
	j, ordered := int32(0), true
	for i, a := range p {
		excess += v.Delay[a]
		end := b.place[v.Head[a]]
		if end == 0 {
			continue
		}
		ordered = ordered && end > j
		for ; j < end; j++ {
			excess -= v.Delay[q[j]]
		}
		b.stretches, excess = append(b.stretches, stretch{endP: int32(i + 1), endQ: end, excess: excess}), 0
	}
	for _, a := range q {
		b.place[v.Head[a]] = 0
	}
	return ordered && len(b.stretches) > 1
}
