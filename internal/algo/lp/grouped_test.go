package lp

import (
	"math"
	"math/rand/v2"
	"testing"
)

const tolerance = 1e-4

// A given is a column as the test added it.
type given struct {
	id      int32
	cost    float64
	rows    []int32
	weights []float64
}

// A solution that is feasible, and whose prices give a bound equal to its cost, is optimal.
func TestPricesProveTheOptimum(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		limits := make([]float64, 1+rng.IntN(30))
		for i := range limits {
			limits[i] = float64(rng.IntN(5))
		}
		p, groups, sizes := NewGrouped(limits), make([][]given, 1+rng.IntN(40)), []float64{}
		for g := range groups {
			sizes = append(sizes, float64(1+rng.IntN(3)))
			groups[g] = []given{{id: p.AddGroup(sizes[g], 30, nil, nil), cost: 30}}
		}
		for round := range 4 { // Each round goes on from the basis of the last.
			for g := range groups {
				c := given{cost: float64(rng.IntN(10))}
				for range 1 + rng.IntN(4) {
					c.rows, c.weights = append(c.rows, rng.Int32N(int32(len(limits)))), append(c.weights, float64(1+round%2*rng.IntN(3)))
				}
				if round%2 == 0 {
					c.id = p.AddColumn(g, c.cost, c.rows)
				} else {
					c.id = p.AddWeightedColumn(g, c.cost, c.rows, c.weights)
				}
				groups[g] = append(groups[g], c)
			}
			groups[0][1].cost++
			p.SetCost(groups[0][1].id, groups[0][1].cost)
			if !p.Solve(func() bool { return false }) {
				t.Fatalf("seed %d: not solved", seed)
			}
			cost, bound, feasible := certify(p, groups, sizes, limits)
			if !feasible || math.Abs(cost-bound) > 10*tolerance || math.Abs(cost-p.Objective()) > tolerance {
				t.Fatalf("seed %d, round %d: feasible %v, cost %v, objective %v, bound %v", seed, round, feasible, cost, p.Objective(), bound)
			}
		}
	}
}

func certify(p *Grouped, groups [][]given, sizes, limits []float64) (cost, bound float64, feasible bool) {
	loads, feasible := make([]float64, len(limits)), true
	for g, columns := range groups {
		amount, least := 0.0, math.Inf(1)
		for _, c := range columns {
			x, priced := p.Value(c.id), c.cost
			for k, row := range c.rows {
				loads[row] += x * c.weights[k]
				priced += p.Price(int(row)) * c.weights[k]
			}
			amount, cost, least, feasible = amount+x, cost+x*c.cost, min(least, priced), feasible && x > -tolerance
		}
		bound, feasible = bound+least*sizes[g], feasible && math.Abs(amount-sizes[g]) < tolerance
	}
	for row, limit := range limits {
		bound, feasible = bound-p.Price(row)*limit, feasible && loads[row] < limit+tolerance
	}
	return cost, bound, feasible
}
