package pack

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomProblem(seed uint64) *Problem {
	rng := rand.New(rand.NewPCG(seed, 0))
	p := &Problem{Rows: make([]Row, 6), Items: make([]Item, 2+rng.IntN(6))}
	for i := range p.Rows {
		p.Rows[i].Room = float64(3 + rng.IntN(7))
	}
	for i := range p.Items {
		item := Item{Size: float64(1 + rng.IntN(4)), Pieces: 1, Options: make([]Option, 2+rng.IntN(3))}
		for j := range item.Options {
			item.Options[j].Cost = float64(rng.IntN(10))
			for _, row := range rng.Perm(len(p.Rows))[:1+rng.IntN(3)] {
				item.Options[j].Rows = append(item.Options[j].Rows, int32(row))
			}
		}
		p.Items[i] = item
	}
	return p
}

// fits reports whether a choice for the first items carries each whole and overloads no row.
func fits(p *Problem, choice Choice) bool {
	rows := slices.Clone(p.Rows)
	for i, pieces := range choice {
		if len(pieces) != 1 || pieces[0].Amount != p.Items[i].Size {
			return false
		}
		for _, row := range p.Items[i].Options[pieces[0].Option].Rows {
			rows[row].Room -= pieces[0].Amount
		}
	}
	return !slices.ContainsFunc(rows, func(r Row) bool { return r.Room < 0 })
}

// cheapest tries every way to complete a choice.
func cheapest(p *Problem, begun Choice) float64 {
	least := math.Inf(1)
	switch {
	case !fits(p, begun):
	case len(begun) == len(p.Items):
		least = p.Cost(begun)
	default:
		item := p.Items[len(begun)]
		for option := range item.Options {
			least = min(least, cheapest(p, append(begun, []Piece{{int32(option), item.Size}})))
		}
	}
	return least
}

func TestBranchAgreesWithBruteForce(t *testing.T) {
	const aboveAll = 1000
	for seed := range uint64(300) {
		p := randomProblem(seed)
		want := cheapest(p, nil)
		for _, below := range []float64{aboveAll, min(want+1, aboveAll), min(want, aboveAll)} {
			got, proven := p.Branch(t.Context(), below, 1, 1e9)
			if !proven || (got != nil) != (want < below) || got != nil && (len(got) != len(p.Items) || !fits(p, got) || p.Cost(got) != want) {
				t.Fatalf("seed %d, below %v: got %v, proven %v; want a cost of %v", seed, below, got, proven, want)
			}
		}
	}
}

func TestAnnealKeepsTheRulesAndNearlyAlwaysFindsTheOptimum(t *testing.T) {
	const cases = 200
	missed := 0
	for seed := range uint64(cases) {
		p := randomProblem(seed)
		var start Choice
		for _, item := range p.Items {
			start = append(start, []Piece{{0, item.Size}})
		}
		best := p.Anneal(t.Context(), start, Schedule{Moves: 5000, Hot: 20, Cold: 0.5, Penalty: 5, Below: 1e6, Seed: seed})
		least := cheapest(p, nil)
		if best != nil && (!fits(p, best) || p.Cost(best) < least) {
			t.Fatalf("seed %d: %v breaks a rule", seed, best)
		}
		if best == nil && least < 1e6 || best != nil && p.Cost(best) > least {
			missed++
		}
	}
	if missed > cases/20 {
		t.Errorf("it missed the optimum in %d of %d cases", missed, cases)
	}
}
