package broadcast

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// dense returns a varied field, or one in which most nodes are within range of each other.
func dense(t *testing.T, rng *rand.Rand, i, n int) *field {
	t.Helper()
	if i%3 > 0 {
		return varied(t, rng, i, n)
	}
	return randomPlacement(rng, n, float64(4*n)).field(t)
}

func grouped(t *testing.T, f *field, upper float64, size int) *groupSharing {
	t.Helper()
	return newGroupSharing(f, listDiscs(t.Context(), f, upper, math.MaxInt), upper, size)
}

func TestGroupsStayBelowTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(16, 16))
	var count, sum float64
	for i := range 120 {
		f := dense(t, rng, i, 6+rng.IntN(9))
		best := optimum(t, f)
		if best == 0 {
			continue
		}
		s, bound := grouped(t, f, best*float64(1+i%2), 1+rng.IntN(4)), 0.0
		for range 60 {
			bound = max(bound, s.step(), s.settle())
		}
		if bound > best*(1+1e-13) {
			t.Fatalf("case %d: a bound of %v is above the optimum %v", i, bound, best)
		}
		count, sum = count+1, sum+bound/best
	}
	if sum < 0.97*count {
		t.Errorf("the bounds average %.3f of the optimum", sum/count)
	}
}

// One group pays for all, so its tree is the cheapest multicast.
func TestTheTreeOfOneGroupIsOptimal(t *testing.T) {
	rng := rand.New(rand.NewPCG(17, 17))
	for i := range 300 {
		f := dense(t, rng, i, 6+rng.IntN(7))
		for f.targets() > 1+i%4 {
			f.needed[rng.IntN(f.size())], f.multicast = false, true
		}
		best := optimum(t, f)
		if best == 0 {
			continue
		}
		s := grouped(t, f, 2*best, 4)
		if bound, energy := s.step(), f.energy(s.power); math.Abs(bound/best-1) > 1e-9 || math.Abs(energy/best-1) > 1e-9 {
			t.Fatalf("case %d: a bound of %v and a tree of %v, but the optimum is %v", i, bound, energy, best)
		}
		checkReaches(t, f, s.power)
	}
}

func checkReaches(t *testing.T, f *field, p power) {
	t.Helper()
	parent, _ := f.flood(p)
	for v, needed := range f.needed {
		if needed && parent[v] == none || p[v] > f.usable[v] {
			t.Fatalf("node %d is left out, or sends too far", v)
		}
	}
}

func TestEachTargetIsInOneGroup(t *testing.T) {
	rng := rand.New(rand.NewPCG(18, 18))
	for i := range 40 {
		f, size := varied(t, rng, i, 2+rng.IntN(200)), 3+i%2
		groups, seen := f.groups(size), make([]bool, f.size())
		members := slices.Concat(groups...)
		for _, v := range members {
			seen[v] = true
		}
		if len(members) != f.targets() || !slices.Equal(seen, f.needed) || slices.ContainsFunc(groups, func(g []int32) bool { return len(g) > size }) {
			t.Fatalf("case %d: the groups are %v", i, groups)
		}
	}
}

func TestLeapsKeepTheBroadcastWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(19, 19))
	var before, after float64
	for i := range 12 {
		f := varied(t, rng, i, 30+rng.IntN(170))
		s := newSearch(f, bip(f), 0)
		start := f.energy(s.power)
		groups := grouped(t, f, start, 3)
		groups.step()
		for range 4 {
			last := f.energy(s.power)
			s.leapAround(t.Context(), groups.hints(), 300)
			checkReaches(t, f, s.power)
			if now := f.energy(s.power); now > last {
				t.Fatalf("case %d: the energy rose from %v to %v", i, last, now)
			}
		}
		before, after = before+1, after+f.energy(s.power)/start
	}
	if after > 0.97*before {
		t.Errorf("the leaps left %.3f of the energy", after/before)
	}
}
