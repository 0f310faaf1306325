package broadcast

import (
	"context"
	"math"
	"slices"
)

// The lower bounds rest on one fact. Take any set of nodes that holds a needed
// node and not the source: some node outside must reach into it. Give each such
// cut a price, so that no disc costs less than the cuts it reaches into. Then no
// broadcast costs less than all the prices together.
//
// The slack of an arc is what is left of its cost, or of a longer arc of the same
// node if that is less, once those prices are taken off.

// fullSlack returns the slacks before any cut has a price.
func (f *field) fullSlack() []float64 {
	slack := make([]float64, len(f.arcs))
	for i := range f.arcs {
		slack[i] = f.arcs[i].cost
	}
	return slack
}

// An ascent looks at no more than baseWork arcs and workByArc for each in the field.
// The cuts that this leaves out are large, and add little.
const (
	baseWork  = 40_000_000
	workByArc = 30
)

// fineTiers is how many of a node's arcs the ascent tells apart one by one.
const fineTiers = 64

// tiers groups the later places of a long list, about a sixteenth at a time. A tier
// costs as much as its first arc and reaches as far as its last, which keeps the
// bound valid. It returns the tier of each place, and the first place of each tier.
func tiers(places int32) (tierOf, firstPlace []int32) {
	for next := int32(0); next < places; {
		size := int32(1)
		if next >= fineTiers {
			size = next / 16
		}
		for range size {
			tierOf = append(tierOf, int32(len(firstPlace)))
		}
		firstPlace, next = append(firstPlace, next), next+size
	}
	return tierOf, firstPlace
}

// An ascent raises the prices of cuts, smallest cut first (Wong, 1984).
type ascent struct {
	*field
	slack  []float64 // by a node's first arc plus a tier
	tierOf []int32
	active []bool // needed nodes that neither the source nor another active one reaches without slack
	work   int

	// The cut is the nodes that reach the present node without slack.
	inCut    []bool
	cut      []int32
	scanned  int
	entry    []int32 // by node outside: its first tier into the cut, or none
	boundary []int32
}

// ascend uses up slack and returns the sum of the prices that it gave. It stops
// early, with a sum that is still valid, when its work is used up.
func ascend(ctx context.Context, f *field, slack []float64) float64 {
	a := &ascent{
		field: f, slack: slack, work: baseWork + workByArc*len(f.arcs), active: append([]bool(nil), f.needed...),
		inCut: make([]bool, f.size()), entry: filled(f.size(), int32(none)),
	}
	var firstPlace []int32
	a.tierOf, firstPlace = tiers(slices.Max(f.usable))
	for u, usable := range f.usable {
		for tier := fineTiers; tier < len(firstPlace) && firstPlace[tier] < usable; tier++ {
			slack[int(f.first[u])+tier] = slack[f.first[u]+firstPlace[tier]]
		}
	}
	var queue heap
	for t, needed := range f.needed {
		if needed {
			queue.push(0, int32(t))
		}
	}
	sum := 0.0
	for turn := 0; len(queue) > 0 && a.work > 0 && (turn%64 != 63 || ctx.Err() == nil); turn++ {
		size, t := queue.pop()
		a.reset(t)
		// Finding the cut again is dear, so a node keeps its turn while the cut grows by a quarter.
		for a.active[t] = a.close(); a.active[t]; a.active[t] = a.close() {
			if now := float64(len(a.cut)); now > size*1.25 || a.work <= 0 {
				queue.push(now, t)
				break
			}
			sum += a.raise()
		}
	}
	return sum
}

func (a *ascent) reset(t int32) {
	for _, u := range a.cut {
		a.inCut[u], a.entry[u] = false, none
	}
	for _, u := range a.boundary {
		a.entry[u] = none
	}
	a.cut, a.boundary, a.scanned, a.inCut[t] = append(a.cut[:0], t), a.boundary[:0], 0, true
}

// close adds all nodes that reach the cut without slack. It reports false if the
// source or an active node is among them.
func (a *ascent) close() bool {
	for ; a.scanned < len(a.cut); a.scanned++ {
		v := a.cut[a.scanned]
		if a.scanned > 0 && (v == a.source || a.active[v]) {
			return false
		}
		list := a.around(v)
		a.work -= len(list)
		for i := range list {
			u := list[i].to
			if a.inCut[u] || list[i].back >= a.usable[u] {
				continue
			}
			switch in := a.first[u] + a.tierOf[list[i].back]; {
			case a.slack[in] <= 0:
				a.inCut[u], a.cut = true, append(a.cut, u)
			case a.entry[u] == none:
				a.entry[u], a.boundary = in, append(a.boundary, u)
			default:
				a.entry[u] = min(a.entry[u], in)
			}
		}
	}
	return true
}

// raise gives the cut the highest price that the slack allows, and returns it.
func (a *ascent) raise() float64 {
	price, outside := math.Inf(1), a.boundary[:0]
	for _, u := range a.boundary {
		if !a.inCut[u] {
			price, outside = min(price, a.slack[a.entry[u]]), append(outside, u)
		}
	}
	a.boundary = outside
	for _, u := range outside {
		first, in, end := a.first[u], a.entry[u], a.first[u]+a.tierOf[a.usable[u]-1]+1
		a.work -= int(end - in)
		for i := in; i < end; i++ {
			a.slack[i] -= price
		}
		for i := in - 1; i >= first && a.slack[i] > a.slack[in]; i-- {
			a.slack[i] = a.slack[in]
		}
		if a.slack[in] <= 0 {
			a.inCut[u], a.cut = true, append(a.cut, u)
		}
	}
	return price
}
