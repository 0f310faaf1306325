package draft

import (
	"slices"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/network"
)

// The choices of what to do with twins. With neither, they are kept and get a warning.
const (
	TwinsMerge = "merge"
	TwinsKeep  = "keep"
)

// findTwins returns, for each link that seems to be an earlier one listed again, that one's number.
// Left apart, one fibre would pass as its own backup.
func (d *Draft) findTwins(net *network.Network) map[int]int {
	hasValues := d.Cost.Field != "" || d.Delay.Field != ""
	if d.Twins == TwinsKeep || (d.Twins == "" && (d.Exact || !d.ByColumns || (!d.IsTable && !hasValues) || net.NumLinks() > typed)) {
		return nil
	}
	const compared = 16 // of the links before it between the same nodes
	twins := map[int]int{}
	swapped := 0
	eachBundle(net, func(bundle []int) {
		for at, i := range bundle {
			l := net.Link(i)
			for _, j := range bundle[max(0, at-compared):at] {
				other := net.Link(j)
				if _, isTwin := twins[j]; !isTwin && d.areTwins(&other, &l) {
					twins[i] = j
					break
				}
			}
		}
		if len(bundle) == 2 && areOpposite(net, bundle[0], bundle[1]) {
			swapped += 2
		}
	})
	if swapped == net.NumLinks() && swapped > 2 { // It is a list of directions, whatever their values.
		eachBundle(net, func(bundle []int) { twins[bundle[1]] = bundle[0] })
	}
	return twins
}

func areOpposite(net *network.Network, i, j int) bool {
	a, b := net.Link(i), net.Link(j)
	return a.From == b.To && !a.Directed && !b.Directed
}

// areTwins judges two links between the same nodes. Ids of their own tell two
// circuits apart, unless one is the other's mirror image, as a router exports them.
func (d *Draft) areTwins(a, b *network.Link) bool {
	alike := a.Delay == b.Delay && a.Km == b.Km && a.Capacity == b.Capacity
	switch {
	case a.Directed != b.Directed || a.Cost != b.Cost || a.BuildCost != b.BuildCost:
		return false
	case a.Geometry != nil && b.Geometry != nil && !slices.Equal(a.Geometry, b.Geometry) && !slices.Equal(a.Geometry, b.Reversed().Geometry):
		return false
	case a.From == b.From:
		return alike && d.counts.named == 0
	}
	return !a.Directed && (d.counts.named == 0 || (alike && slices.Equal(a.SRLGs, b.SRLGs)))
}

// eachBundle visits each set of two or more links between the same two nodes, in linear time.
func eachBundle(net *network.Network, visit func(links []int)) {
	// The links are chained by their lower end, in order, with numbers from 1.
	head, next := make([]int32, net.NumNodes()), make([]int32, net.NumLinks()+1)
	for i := net.NumLinks(); i > 0; i-- {
		if from, to := net.Ends(i - 1); from != to {
			next[i], head[min(from, to)] = head[min(from, to)], int32(i)
		}
	}
	type mark struct{ owner, first int32 }
	met := make([]mark, net.NumNodes()) // by the higher end
	for low, first := range head {
		var bundles map[int32][]int
		for i := first; i != 0; i = next[i] {
			from, to := net.Ends(int(i - 1))
			m := &met[max(from, to)]
			if m.owner != int32(low+1) {
				*m = mark{int32(low + 1), i}
				continue
			}
			if bundles == nil {
				bundles = map[int32][]int{}
			}
			if bundles[m.first] == nil {
				bundles[m.first] = []int{int(m.first - 1)}
			}
			bundles[m.first] = append(bundles[m.first], int(i-1))
		}
		for _, bundle := range bundles {
			visit(bundle)
		}
	}
}

func (d *Draft) tellOfTwins(net *network.Network, twins map[int]int) {
	var found finding
	for i := 0; i < net.NumLinks() && found.count < len(twins); i++ {
		if first, ok := twins[i]; ok {
			l := net.Link(i)
			found.add(&l, " repeats %s", net.LinkID(first))
		}
	}
	switch {
	case found.count == 0:
	case d.Twins == TwinsMerge:
		d.Note(intake.Repeated, d.File, 0, "links that are listed twice count once: %s", &found)
	default:
		d.Warnf(intake.Repeated, 0, "links seem to be listed twice, or again with their ends swapped: %s; they count as parallel links, "+
			"so one may pass as the other's backup; give --twins merge if they are one, or --twins keep", &found)
	}
}

// absorb gives a link what its twin adds: more risk groups and tags, and the values of the way back.
func absorb(l *network.Link, twin network.Link) {
	l.SRLGs, l.Tags, l.Loss = slices.Concat(l.SRLGs, twin.SRLGs), slices.Concat(l.Tags, twin.Tags), max(l.Loss, twin.Loss)
	l.Availability = lower(l.Availability, twin.Availability)
	if twin.From == l.From {
		return
	}
	if twin.Cost != l.Cost {
		l.CostBack = network.Some(twin.Cost)
	}
	if twin.Delay != l.Delay && !twin.DelayUnknown {
		l.DelayBack = network.Some(twin.Delay)
	}
	if twin.Capacity != l.Capacity {
		l.CapacityBack = twin.Capacity
	}
	l.LabelBack = max(l.LabelBack, twin.Label)
}
