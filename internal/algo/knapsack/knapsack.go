// Package knapsack finds cuts for a row that whole items share: inequalities
// that every set of items that fits meets, but that a fractional choice breaks.
package knapsack

import (
	"cmp"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/lp"
)

// A Cut says that the weights of the items of a set that fits add up to Most at most.
type Cut struct {
	Weights []int32 // by item
	Most    int32
}

const (
	// grid is the number of steps in a cut's right side. It has many divisors, since the best weights are simple fractions.
	grid = 840
	// mostItems bounds the items that the search for weights takes on. Rows with more have small items, and little to gain.
	mostItems = 32
	// leastBreach is the share by which a choice must break a cut.
	leastBreach = 0.004
	inUse       = 1e-6
)

// Separate returns a cut that the choice of so much of each item, from 0 to 1,
// breaks, if it finds one. It also returns the work done, in steps of about a nanosecond.
//
// The cut is exact for every item, chosen or not, whose size is above 0 and within the room. The others weigh 0.
//
// A linear program proposes the weights of the chosen items (Boyd's Fenchel cuts, Operations
// Research 42, 1994). A knapsack in integers gives the right side, and lifts the other items in, largest first.
func Separate(sizes []int64, room int64, choice []float64) (cut *Cut, work int64) {
	var chosen, others []int32
	var total int64
	fractional := false
	for i, size := range sizes {
		switch {
		case size <= 0 || size > room:
		case choice[i] > inUse:
			chosen, total, fractional = append(chosen, int32(i)), total+size, fractional || choice[i] < 1-inUse
		default:
			others = append(others, int32(i))
		}
	}
	if total <= room || !fractional || len(chosen) > mostItems {
		return nil, int64(len(sizes))
	}
	t := &table{sizes: sizes, room: room}
	cut = t.propose(chosen, choice)
	if cut == nil {
		return nil, t.work
	}
	slices.SortStableFunc(others, func(i, j int32) int { return cmp.Compare(sizes[j], sizes[i]) })
	for _, i := range others {
		cut.Weights[i] = cut.Most - t.within(room-sizes[i]).weight
		t.add(i, cut.Weights[i])
	}
	return cut, t.work
}

// propose finds the weights that the choice breaks most, and leaves their knapsack in the table.
func (t *table) propose(chosen []int32, choice []float64) *Cut {
	var p lp.Program
	defer func() { t.work += p.Work() }()
	for _, i := range chosen {
		p.AddVariable(-choice[i], 0, 1)
	}
	cut := &Cut{Weights: make([]int32, len(t.sizes))}
	for range 10 * len(chosen) {
		if p.Solve(nil) != lp.Optimal || -p.Objective() < 1+leastBreach {
			return nil
		}
		t.reset()
		var weight float64
		for k, i := range chosen {
			cut.Weights[i] = int32(p.Value(k)*grid + 1e-4)
			weight += float64(cut.Weights[i]) * choice[i]
			t.mark = 1 << k
			t.add(i, cut.Weights[i])
		}
		heaviest := t.within(t.room)
		if cut.Most = heaviest.weight; cut.Most <= grid {
			if cut.Most == 0 || weight < float64(cut.Most)*(1+leastBreach) {
				return nil
			}
			return cut
		}
		p.AddRow(math.Inf(-1), 1, t.filledUp(heaviest, chosen), nil)
	}
	return nil
}

// filledUp returns the places in chosen of a set's items, and of any more that fit beside them.
func (t *table) filledUp(s set, chosen []int32) (places []int32) {
	for k, i := range chosen {
		if s.marks>>k&1 == 0 {
			if s.size+t.sizes[i] > t.room {
				continue
			}
			s.size += t.sizes[i]
		}
		places = append(places, int32(k))
	}
	return places
}

// A table holds, by rising size, the sets that fit and are heavier than all smaller ones (Nemhauser and Ullmann, 1969).
type table struct {
	sizes       []int64
	room        int64
	sets, spare []set
	mark        uint32 // of the item that is added next
	work        int64
}

type set struct {
	size   int64
	weight int32
	marks  uint32
}

func (t *table) reset() { t.sets = append(t.sets[:0], set{}) }

// add lets the sets take one more item.
func (t *table) add(item, weight int32) {
	if weight == 0 {
		return
	}
	merged := t.spare[:0]
	keep := func(s set) {
		switch last := len(merged) - 1; {
		case last >= 0 && s.weight <= merged[last].weight:
		case last >= 0 && s.size == merged[last].size:
			merged[last] = s
		default:
			merged = append(merged, s)
		}
	}
	without := t.sets
	for _, s := range t.sets {
		with := set{s.size + t.sizes[item], s.weight + weight, s.marks | t.mark}
		if with.size > t.room {
			break
		}
		for ; len(without) > 0 && without[0].size <= with.size; without = without[1:] {
			keep(without[0])
		}
		keep(with)
	}
	for _, s := range without {
		keep(s)
	}
	t.sets, t.spare = merged, t.sets
	t.work += int64(20 + 10*len(merged))
}

// within returns the heaviest set of at most a size.
func (t *table) within(size int64) set {
	beyond, _ := slices.BinarySearchFunc(t.sets, size+1, func(s set, size int64) int { return cmp.Compare(s.size, size) })
	return t.sets[beyond-1]
}
