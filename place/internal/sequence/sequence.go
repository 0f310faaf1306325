// Package sequence orders changes of load so that none overbooks a row, with few interruptions.
package sequence

import (
	"context"
	"maps"
	"slices"
)

// A Change takes an amount off some rows and puts one on others. A row in both is booked once.
type Change struct {
	Old, New   []int32
	Held, Size int64
}

// An effect is what a change does to a row.
type effect struct {
	row        int32
	held, size int64
}

func (e effect) need() int64 { return e.size - e.held }

type orderer struct {
	start   []int64    // the room of each row, which may be negative
	effects [][]effect // by change
	// movers free some room. The other changes come last, when their room is certain.
	movers, others []int
	work           int64
}

// Order returns the changes to break first, which frees their old rows, and then all
// changes in the order in which to make them. The rows must have room for the final loads.
//
// No make raises a row above its room. No break can be left out, wherever its change is then made.
// The breaks are the fewest possible unless the search for an order runs out of work, or ctx ends.
func Order(ctx context.Context, room []int64, changes []Change) (broken, made []int) {
	o := &orderer{start: room}
	for i, c := range changes {
		o.effects = append(o.effects, effectsOf(&c))
		if slices.ContainsFunc(o.effects[i], func(e effect) bool { return e.need() < 0 }) {
			o.movers = append(o.movers, i)
		} else {
			o.others = append(o.others, i)
		}
	}
	made, stuck := o.search(ctx, nil)
	suspects := stuck
	for len(stuck) > 0 {
		broken = append(broken, o.mostInTheWay(broken, made, stuck))
		made, stuck = o.search(ctx, broken)
	}
	for k := len(broken) - 1; k >= 0 && o.hasTime(ctx); k-- {
		fewer := slices.Delete(slices.Clone(broken), k, k+1)
		if order, stuck := o.search(ctx, fewer); len(stuck) == 0 {
			broken, made = fewer, order
		}
	}
	for len(broken) > 1 {
		fewer, order := o.tryAll(ctx, nil, slices.Concat(suspects, without(o.movers, suspects)), len(broken)-1)
		if fewer == nil {
			break
		}
		broken, made = fewer, order
	}
	slices.Sort(broken)
	return o.dropNeedless(broken, slices.Concat(made, broken, o.others))
}

func effectsOf(c *Change) []effect {
	byRow := map[int32]effect{}
	for _, row := range c.Old {
		byRow[row] = effect{row, byRow[row].held + c.Held, 0}
	}
	for _, row := range c.New {
		byRow[row] = effect{row, byRow[row].held, c.Size}
	}
	return slices.SortedFunc(maps.Values(byRow), func(a, b effect) int { return int(a.row - b.row) })
}

func without(list, unwanted []int) []int {
	return slices.DeleteFunc(slices.Clone(list), func(i int) bool { return slices.Contains(unwanted, i) })
}

func (o *orderer) hasTime(ctx context.Context) bool {
	const mostWork = 50e6
	return o.work < mostWork && ctx.Err() == nil
}

// tryAll looks for so many more breaks among the candidates with which there is an order.
func (o *orderer) tryAll(ctx context.Context, broken, candidates []int, more int) (found, made []int) {
	if more == 0 {
		if made, stuck := o.search(ctx, broken); len(stuck) == 0 {
			return broken, made
		}
		return nil, nil
	}
	for k := 0; k+more <= len(candidates) && found == nil && o.hasTime(ctx); k++ {
		found, made = o.tryAll(ctx, append(slices.Clip(broken), candidates[k]), candidates[k+1:], more-1)
	}
	return found, made
}

// roomAfter returns the room once some changes are broken and some others made.
func (o *orderer) roomAfter(broken, made []int) []int64 {
	room := slices.Clone(o.start)
	for _, i := range broken {
		for _, e := range o.effects[i] {
			room[e.row] += e.held
		}
	}
	for _, i := range made {
		o.book(room, i, 1)
	}
	o.work += int64(len(room))
	return room
}

func (o *orderer) book(room []int64, i int, times int64) {
	for _, e := range o.effects[i] {
		room[e.row] -= times * e.need()
	}
}

// mostInTheWay returns the stuck change that holds most of what the other stuck ones lack.
func (o *orderer) mostInTheWay(broken, made, stuck []int) int {
	room, wanted := o.roomAfter(broken, made), map[int32]float64{}
	for _, i := range stuck {
		lacking := slices.DeleteFunc(slices.Clone(o.effects[i]), func(e effect) bool { return e.need() <= max(room[e.row], 0) })
		for _, e := range lacking {
			wanted[e.row] += 1 / float64(len(lacking)) / float64(max(e.need()-room[e.row], e.need()))
		}
	}
	best, most := stuck[0], 0.0
	for _, i := range stuck {
		var relief float64
		for _, e := range o.effects[i] {
			relief += wanted[e.row] * float64(max(-e.need(), 0))
		}
		if relief > most {
			best, most = i, relief
		}
	}
	return best
}

// dropNeedless leaves out each break whose change can be made, unbroken, at some point of the order.
func (o *orderer) dropNeedless(broken, made []int) (needed, order []int) {
	for k := 0; k < len(broken); k++ {
		i := broken[k]
		fewer, rest := without(broken, broken[k:k+1]), without(made, broken[k:k+1])
		if at := o.placeFor(i, fewer, rest); at >= 0 {
			broken, made, k = fewer, slices.Insert(rest, at, i), -1
		}
	}
	return broken, made
}

// placeFor returns where in an order change i can be made without a break, or -1.
func (o *orderer) placeFor(i int, broken, made []int) int {
	// The first room has the change unmade, and the second made.
	before, after := o.roomAfter(broken, nil), o.roomAfter(broken, []int{i})
	isBroken := make([]bool, len(o.effects))
	for _, j := range broken {
		isBroken[j] = true
	}
	at, canWait := -1, true
	for k := 0; canWait || at >= 0; k++ {
		if at < 0 && o.fits(before, i) {
			at = k
		}
		if k == len(made) {
			break
		}
		for _, e := range o.effects[made[k]] {
			need := e.need()
			if isBroken[made[k]] {
				need = e.size
			}
			before[e.row], after[e.row] = before[e.row]-need, after[e.row]-need
			canWait = canWait && (need <= 0 || before[e.row] >= 0)
			if need > 0 && after[e.row] < 0 {
				at = -1
			}
		}
	}
	return at
}

func (o *orderer) fits(room []int64, i int) bool {
	return !slices.ContainsFunc(o.effects[i], func(e effect) bool { return e.need() > 0 && room[e.row] < e.need() })
}
