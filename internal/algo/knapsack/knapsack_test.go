package knapsack

import (
	"math/rand/v2"
	"testing"
)

func TestTwoHalvesAndABitDoNotFit(t *testing.T) {
	cut, _ := Separate([]int64{55, 55, 60, 10, 101}, 100, []float64{1, 0.8, 0, 0, 0})
	if cut == nil || cut.Weights[0] != cut.Most || cut.Weights[1] != cut.Most || cut.Weights[2] != cut.Most || cut.Weights[3]+cut.Weights[4] != 0 {
		t.Errorf("the cut is %+v, but one of the first three items fits at most", cut)
	}
}

func TestCutsBreakTheChoiceAndNoSetThatFits(t *testing.T) {
	found := 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 0))
		unit := int64(1) << rng.IntN(40)
		sizes, choice, room := make([]int64, 3+rng.IntN(9)), make([]float64, 11), 100*unit
		left := float64(room)
		for i := range sizes {
			sizes[i] = rng.Int64N(70 * unit)
			choice[i] = min(1, 1.5*rng.Float64(), left/float64(sizes[i]+1))
			left -= choice[i] * float64(sizes[i])
		}
		cut, _ := Separate(sizes, room, choice)
		if cut == nil {
			continue
		}
		found++
		chosen := 0.0
		for i, weight := range cut.Weights {
			chosen += choice[i] * float64(weight)
		}
		if chosen <= float64(cut.Most) {
			t.Fatalf("seed %d: the choice meets the cut %+v", seed, cut)
		}
		for set := range 1 << len(sizes) {
			var size, weight int64
			for i := range sizes {
				size, weight = size+int64(set>>i&1)*sizes[i], weight+int64(set>>i&1)*int64(cut.Weights[i])
			}
			if size <= room && weight > int64(cut.Most) {
				t.Fatalf("seed %d: the set %b of %v fits, but breaks the cut %+v", seed, set, sizes, cut)
			}
		}
	}
	if found < 100 {
		t.Errorf("only %d choices were cut", found)
	}
}
