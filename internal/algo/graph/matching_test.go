package graph

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"testing"
)

// heaviestMatching tries every partner for the lowest node of every set of nodes.
func heaviestMatching(nodes int, edges []Edge) int64 {
	best := make([]int64, 1<<nodes)
	for set := 1; set < len(best); set++ {
		low := int32(bits.TrailingZeros(uint(set)))
		best[set] = best[set&(set-1)]
		for _, e := range edges {
			if ends := 1<<e.From | 1<<e.To; min(e.From, e.To) == low && e.From != e.To && set&ends == ends {
				best[set] = max(best[set], e.Cost+best[set&^ends])
			}
		}
	}
	return best[len(best)-1]
}

func TestMaxWeightMatchingAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 6000 {
		nodes := 1 + rng.IntN(11)
		spread := []int64{2, 6, 40, 1 << 55}[i%4]
		floor := []int64{-1, 0, spread}[i%3]
		edges := make([]Edge, rng.IntN(4*nodes))
		for j := range edges {
			edges[j] = Edge{From: rng.Int32N(int32(nodes)), To: rng.Int32N(int32(nodes)), Cost: floor + rng.Int64N(spread)}
		}
		chosen, err := MaxWeightMatching(t.Context(), nodes, edges)
		if err != nil {
			t.Fatal(err)
		}
		var sum int64
		uses := make([]int, nodes)
		for _, j := range chosen {
			sum += edges[j].Cost
			for _, v := range []int32{edges[j].From, edges[j].To} {
				if uses[v]++; uses[v] > 1 {
					t.Fatalf("case %d: node %d is matched twice in %v", i, v, edges)
				}
			}
		}
		if want := heaviestMatching(nodes, edges); sum != want {
			t.Fatalf("case %d: weight %d, want %d, in %v", i, sum, want, edges)
		}
	}
}

func TestMaxWeightMatchingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := MaxWeightMatching(ctx, 2, []Edge{{To: 1, Cost: 1}}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
