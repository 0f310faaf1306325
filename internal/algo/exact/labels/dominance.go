package labels

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Front holds the labels at a node that no other dominates in weight and delay, by rising delay.
type Front []view.Length

// Front returns a node's front after the last search.
func (z *Search) Front(node int32) Front { return z.fronts[node] }

// RoughFronts stands in for a search. It gives each node a front of one label: its
// least delay from the source, and its least weight, or 0 if weight is nil.
func (z *Search) RoughFronts(v *view.View, weight []int64) {
	z.start(v.N, false)
	z.fastest = z.views.FromSource(v, v.Delay, z.fastest)
	if weight == nil {
		z.lightest = scratch.Zeroed(z.lightest, v.N)
	} else {
		z.lightest = z.views.FromSource(v, weight, z.lightest)
	}
	for node, delay := range z.fastest {
		z.fronts[node] = append(z.fronts[node], view.Length{Weight: z.lightest[node], Delay: delay})
	}
}

// Within returns how many labels of a front have at most this delay. The last of them is the lightest.
func (front Front) Within(delay int64) int {
	n := len(front)
	if n == 0 {
		return 0
	}
	at := 0
	for ; n > 1; n -= n >> 1 {
		at += n >> 1 & -scratch.Bit(front[at+n>>1].Delay <= delay)
	}
	return at + scratch.Bit(front[at].Delay <= delay)
}

// admit adds a label to a node's front, unless one there is as light and as fast.
func (z *Search) admit(node int32, l view.Length) bool {
	front := z.fronts[node]
	at := front.Within(l.Delay)
	if at > 0 && front[at-1].Weight <= l.Weight {
		return false
	}
	// Labels come roughly lightest first, so the new one hardly ever dominates an old one.
	dominated := at
	for dominated < len(front) && front[dominated].Weight >= l.Weight {
		dominated++
	}
	if dominated > at {
		front = slices.Delete(front, at+1, dominated)
	} else {
		front = append(front, l)
		if at < len(front)-1 {
			copy(front[at+1:], front[at:])
		}
	}
	front[at], z.fronts[node] = l, front
	return true
}

// An extra is the rest of a label where more than weight and delay counts, besides its tally
// in a limited view. State that is no plain sum goes here too:
// extendExtra carries it, and admitExtra compares it.
type extra struct {
	once uint64 // the prices that are paid once, and have been
	next int32  // the label before it at its node
}

// extendExtra appends the extra of the label that follows label at over arc a, if
// that is within the limits, and returns the prices that it pays for the first time.
func (z *Search) extendExtra(r *Request, at, a int32) (price int64, ok bool) {
	v, x := r.View, z.extras[at]
	if v.Limited() {
		sums := z.tallies[at]
		fits := v.AddSums(&sums, a)
		if !fits {
			return 0, false
		}
		z.tallies = append(z.tallies[:len(z.extras)], sums)
	}
	if r.Costs != nil {
		fresh := r.Costs.Once[v.ID[a]] &^ x.once
		price = r.Costs.OfOnce(fresh)
		x.once = r.Costs.InReach(x.once|fresh, v.ID[a], r.MaxDelay-z.labels[at].Delay-v.Delay[a])
	}
	z.extras = append(z.extras, x)
	return price, true
}

// admitExtra is admit for labels with extras. One that is on the front is not dominated in weight and delay alone.
func (z *Search) admitExtra(r *Request, node, at int32, onFront bool) bool {
	l, x := &z.labels[at], &z.extras[at]
	var work int64
	dominated, limited := false, r.View.Limited()
	for i := z.lists[node]; i != graph.None && !onFront && !dominated; i = z.extras[i].next {
		old, y := &z.labels[i], &z.extras[i]
		work += int64(i & 1)
		// The old label may yet have to pay what the new one has paid. Without Costs, that set is empty.
		dominated = old.Delay <= l.Delay && old.Weight <= l.Weight && (!limited || z.tallies[i].AtMost(&z.tallies[at])) &&
			old.Weight+r.Costs.OfOnce(x.once&^y.once) <= l.Weight
	}
	z.p.Work += work
	if !dominated {
		x.next, z.lists[node] = z.lists[node], at
	}
	return !dominated
}
