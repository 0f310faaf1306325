package draft

import (
	"cmp"
	"slices"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/network"
)

// An Arc identifies one direction of a link. Its partner has the same Key and the opposite ends.
type Arc struct{ From, To, Key string }

// Pair matches each arc that has no partner yet with the earliest opposite one.
// partner[i] is negative while arc i has none. An Arc with no From takes no part.
func Pair(partner []int32, arc func(i int) Arc) {
	waiting := map[Arc][]int32{}
	for i := range partner {
		if partner[i] >= 0 {
			continue
		}
		a := arc(i)
		opposite := Arc{a.To, a.From, a.Key}
		switch queue := waiting[opposite]; {
		case a.From == "":
		case len(queue) == 0:
			waiting[a] = append(waiting[a], int32(i))
		default:
			partner[i], partner[queue[0]] = queue[0], int32(i)
			if waiting[opposite] = queue[1:]; len(queue) == 1 {
				delete(waiting, opposite)
			}
		}
	}
}

// Unpaired returns the partners of arcs that have none.
func Unpaired(arcs int) []int32 { return slices.Repeat([]int32{-1}, arcs) }

// Join makes l a two-way link, given its other direction. A value that only one
// direction states holds for both.
func (d *Draft) Join(l, back *Link) {
	if l.Delay.IsSet() != back.Delay.IsSet() {
		d.counts.fromPartner++
	}
	l.Directed, l.Absence = false, cmp.Or(l.Absence, back.Absence)
	l.IGP, l.IGPBack = both(l.IGP, back.IGP)
	l.Cost, l.CostBack = both(l.Cost, back.Cost)
	l.Delay, l.DelayBack = both(l.Delay, back.Delay)
	l.Km, l.KmBack = both(l.Km, back.Km)
	l.Capacity, l.CapacityBack = both(l.Capacity, back.Capacity)
	l.BuildCost, l.Columns = cmp.Or(l.BuildCost, back.BuildCost), cmp.Or(l.Columns, back.Columns)
	l.Availability = lower(l.Availability, back.Availability)
	if l.Geometry == nil {
		l.Geometry = back.Geometry
	}
	l.Loss, l.LabelBack = max(l.Loss, back.Loss), back.Label
	l.SRLGs, l.Tags = slices.Concat(l.SRLGs, back.SRLGs), slices.Concat(l.Tags, back.Tags)
}

// lower returns the lower of two availabilities of one link.
func lower(a, b network.Optional[float64]) network.Optional[float64] {
	if !a.IsSet() || b.Or(100) < a.Or(100) {
		return b
	}
	return a
}

// both returns the value on the way there, and that on the way back if it differs.
func both[T comparable](there, back network.Optional[T]) (_, _ network.Optional[T]) {
	switch {
	case !there.IsSet():
		return back, there
	case there == back:
		return there, network.Optional[T]{}
	}
	return there, back
}

// AddPaired adds arcs in order, each pair as one link at the place of its first arc.
func (d *Draft) AddPaired(partner []int32, read func(i int) (l Link, line int, err error)) error {
	pairs := 0
	for i, other := range partner {
		if other >= 0 && int(other) < i {
			continue
		}
		l, line, err := read(i)
		if err == nil && other >= 0 {
			back, backLine, err := read(int(other))
			if err != nil {
				return d.At(backLine, err)
			}
			d.Join(&l, &back)
			pairs++
		}
		if err == nil {
			err = d.Link(&l)
		}
		if err != nil {
			return d.At(line, err)
		}
	}
	if pairs > 0 {
		d.Notef(intake.AssumedMeaning, "%d one-way records face each other, and each pair is one link", 2*pairs)
	}
	return nil
}
