package broadcast

import (
	"context"
	"math"
)

// A discList holds the discs that a cheapest broadcast may use. Without a range
// these are far fewer than the field's, since most large discs cost more than
// relays that reach the same nodes.
type discList struct {
	source int32
	first  []int32   // node u has the arcs from first[u] to first[u+1], by rising distance
	head   []int32   // by arc
	cost   []float64 // by arc: of the least listed disc that holds the head
	into   [][]inArc // by node
}

type inArc struct{ tail, arc int32 }

// maxListingWork caps the sum of the squared degrees, with which the time of listDiscs goes.
const maxListingWork = 50_000_000

// listDiscs leaves out the discs that cost more than upper, or than relays would.
// It returns nil if ctx ends, if the field is too large, or if there are more than most arcs.
func listDiscs(ctx context.Context, f *field, upper float64, most int) *discList {
	if f.size() > 1<<nodeBits || twoHopWork(f) > maxListingWork {
		return nil
	}
	d := &discList{source: f.source, first: make([]int32, 1, f.size()+1), into: make([][]inArc, f.size())}
	r := relays{field: f, power: make(power, f.size()), covered: make([]bool, f.size())}
	for u := range int32(f.size()) {
		listed := int32(0)
		for _, count := range r.unbeatenDiscs(u, upper) {
			for _, a := range f.disc(u, count)[listed:] {
				d.into[a.to] = append(d.into[a.to], inArc{u, int32(len(d.head))})
				d.head, d.cost = append(d.head, a.to), append(d.cost, f.pays(u, count))
			}
			listed = count
		}
		if len(d.head) > most || ctx.Err() != nil {
			return nil
		}
		d.first = append(d.first, int32(len(d.head)))
	}
	return d
}

// relays reach the neighbours of one node, nearest first, each at the least extra energy.
type relays struct {
	*field
	power   power
	covered []bool
}

// unbeatenDiscs returns the sizes of those discs of u that the relays do not beat.
func (r *relays) unbeatenDiscs(u int32, upper float64) (counts []int32) {
	clear(r.power)
	clear(r.covered)
	r.covered[u] = true
	spent := 0.0
	for place, a := range r.out(u) {
		if a.cost > upper {
			break
		}
		spent += r.cover(a.to)
		count := int32(place + 1)
		if count == r.through(u, int32(place)) && a.cost <= spent*(1+1e-9) { // The margin is for rounding.
			counts = append(counts, count)
			clear(r.power)
			r.power[u], spent = count, a.cost
		}
	}
	return counts
}

// cover lets a covered node reach v, and returns the extra energy.
func (r *relays) cover(v int32) float64 {
	least, best := math.Inf(1), arc{}
	for _, a := range r.around(v) {
		if !r.covered[a.to] || a.back >= r.usable[a.to] {
			continue
		}
		if extra := a.cost - r.pays(a.to, r.power[a.to]); extra < least {
			least, best = extra, a
		}
	}
	r.covered[v], r.power[best.to] = true, max(r.power[best.to], best.back+1)
	return max(least, 0)
}
