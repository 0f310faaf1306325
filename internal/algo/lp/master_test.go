package lp

import (
	"math"
	"slices"
	"testing"
)

// Three cheap paths conflict in pairs, so two slots take half of each, and half of a dear one.
func TestAnOddCycleIsSolvedInHalves(t *testing.T) {
	m := NewMaster[struct{}](4, nil)
	m.Reset(4)
	class := m.AddFixed(2, 100)
	for _, holds := range [][]int32{{0, 1}, {1, 2}, {2, 0}, {3}} {
		m.Columns = append(m.Columns, Column[struct{}]{Cost: float64(9 - 4*len(holds)), Holds: holds, Coef: 1, Class: class, Side: none})
	}
	value := m.Solve(new(int64), func() bool { return false })
	if got := []float64{value, m.Y[class], m.Dual[0], m.Dual[1], m.Dual[2], m.Dual[3]}; !slices.EqualFunc(got, []float64{4, 5, -2, -2, -2, 0},
		func(a, b float64) bool { return math.Abs(a-b) < 1e-5 }) {
		t.Errorf("the value and the duals are %v", got)
	}
}
