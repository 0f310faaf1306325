package place

import (
	"cmp"
	"math/big"
	"slices"
)

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func whole(n int64) *big.Rat { return new(big.Rat).SetInt64(n) }

func float(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

func floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

func ceil(r *big.Rat) *big.Int {
	n := floor(r)
	if !r.IsInt() {
		n.Add(n, big.NewInt(1))
	}
	return n
}

func larger(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) >= 0 {
		return a
	}
	return b
}

// A total is an exact sum of products.
type total struct{ sum, a, b big.Int }

func (t *total) add(a, b int64) {
	if a != 0 && b != 0 {
		t.sum.Add(&t.sum, t.a.Mul(t.a.SetInt64(a), t.b.SetInt64(b)))
	}
}

func (t *total) value() *big.Rat { return new(big.Rat).SetInt(&t.sum) }

func sumOver(byRow []float64, rows []int32) float64 {
	var sum float64
	for _, row := range rows {
		sum += byRow[row]
	}
	return sum
}

// largestFirst returns the numbers of the demands by falling size, ties in their own order.
func largestFirst(demands []*demand) []int {
	order := make([]int, len(demands))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(demands[j].size, demands[i].size) })
	return order
}
