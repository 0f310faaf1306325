package sequence_test

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/place/internal/sequence"
)

const rows = 5

// draw returns changes on rows that have just enough room for the loads before and after, or only for those after.
func draw(random *rand.Rand) (room []int64, changes []sequence.Change) {
	some := func() (picked []int32) {
		for _, row := range random.Perm(rows)[:1+random.IntN(2)] {
			picked = append(picked, int32(row))
		}
		return picked
	}
	var before, after [rows]int64
	for i := range 3 + random.IntN(5) {
		c := sequence.Change{Old: some(), New: some(), Held: 1 + random.Int64N(5)}
		if i%2 == 1 && random.IntN(4) > 0 { // It trades places with the one before.
			c.Old, c.New = changes[i-1].New, changes[i-1].Old
		}
		c.Size = c.Held + random.Int64N(4)/3
		add(before[:], c.Old, c.Held)
		add(after[:], c.New, c.Size)
		changes = append(changes, c)
	}
	for row := range rows {
		room = append(room, max(before[row]*min(random.Int64N(4), 1), after[row])-before[row])
	}
	return room, changes
}

func add(room []int64, to []int32, amount int64) {
	for _, row := range to {
		room[row] += amount
	}
}

// afterMake returns the room once a change is made, or nil if that raises a row above its room.
func afterMake(room []int64, c sequence.Change, broken bool) []int64 {
	next := slices.Clone(room)
	if add(next, c.New, -c.Size); !broken {
		add(next, c.Old, c.Held)
	}
	for row := range next {
		if next[row] < min(room[row], 0) {
			return nil
		}
	}
	return next
}

func afterBreaks(room []int64, changes []sequence.Change, broken uint) []int64 {
	room = slices.Clone(room)
	for i, c := range changes {
		add(room, c.Old, c.Held*int64(broken>>i&1))
	}
	return room
}

// canOrder tries every order of the changes that are not made yet.
func canOrder(room []int64, changes []sequence.Change, broken, made uint) bool {
	for i, c := range changes {
		if next := afterMake(room, c, broken>>i&1 == 1); made>>i&1 == 0 && next != nil && canOrder(next, changes, broken, made|1<<i) {
			return true
		}
	}
	return bits.OnesCount(made) == len(changes)
}

func TestOrderHasTheFewestBreaks(t *testing.T) {
	var several int
	for seed := range uint64(1500) {
		start, changes := draw(rand.New(rand.NewPCG(seed, 1)))
		broken, made := sequence.Order(t.Context(), slices.Clone(start), changes)
		var mask uint
		for _, i := range broken {
			mask |= 1 << i
		}
		room := afterBreaks(start, changes, mask)
		for _, i := range made {
			if room = afterMake(room, changes[i], mask>>i&1 == 1); room == nil {
				t.Fatalf("seed %d: change %d overbooks a row", seed, i)
			}
		}
		if len(slices.Compact(slices.Sorted(slices.Values(made)))) != len(changes) || len(made) != len(changes) {
			t.Fatalf("seed %d: %v are made of %d changes", seed, made, len(changes))
		}
		for fewer := range uint(1) << len(changes) {
			if bits.OnesCount(fewer) == len(broken)-1 && canOrder(afterBreaks(start, changes, fewer), changes, fewer, 0) {
				t.Fatalf("seed %d: %v are broken, but the set %b will do", seed, broken, fewer)
			}
		}
		several += min(len(broken)/2, 1)
	}
	if several < 20 {
		t.Errorf("only %d cases need several breaks", several)
	}
}
