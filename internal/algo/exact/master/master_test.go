package master

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// Three cheap paths conflict in pairs, so two slots take half of each, and half of a dear one.
func TestAnOddCycleIsSolvedInHalves(t *testing.T) {
	m := New(scratch.NewStock(4, 4))
	m.Reset(4)
	class := m.AddFixed(2, 100)
	for _, holds := range [][]int32{{0, 1}, {1, 2}, {2, 0}, {3}} {
		m.Columns = append(m.Columns, Column{Cost: float64(9 - 4*len(holds)), Holds: holds, Coef: 1, Class: class, Side: graph.None})
	}
	var clock problem.Clock
	clock.Start(t.Context(), time.Time{}, 0)
	value := m.Solve(&clock)
	if got := []float64{value, m.Y[class], m.Dual[0], m.Dual[1], m.Dual[2], m.Dual[3]}; !slices.EqualFunc(got, []float64{4, 5, -2, -2, -2, 0},
		func(a, b float64) bool { return math.Abs(a-b) < 1e-5 }) {
		t.Errorf("the value and the duals are %v", got)
	}
}
