package numbering

import "testing"

func TestPairsComeInOrder(t *testing.T) {
	for n := 2; n < 30; n++ {
		for _, unordered := range []bool{true, false} {
			i := 0
			for from := range n {
				for to := range n {
					if to == from || unordered && to < from {
						continue
					}
					if a, b := pairAt(i, n, unordered); a != from || b != to {
						t.Fatalf("pair %d of %d nodes is %d-%d, want %d-%d", i, n, a, b, from, to)
					}
					i++
				}
			}
		}
	}
	const n = 3_000_000
	if from, to := pairAt(n-1, n, true); from != 1 || to != 2 {
		t.Errorf("the second row of a huge network starts with %d-%d", from, to)
	}
}
