package view_test

import (
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestAReductionKeepsThePathsWithinItsLimit(t *testing.T) {
	for sweeps := range 3 { // with none, Dijkstra's method does it all
		stagetest.Each(t, 1, func(c *stagetest.Case) (bool, error) {
			c.P.Tuning.Sweeps, c.P.Tuning.LargeNodes = sweeps, 4*sweeps
			v := c.Corridor()
			if v == nil {
				return false, nil
			}
			limit := c.Optimum + 5
			heavy := func(path []int32) bool { return graph.Sum(c.P.G.Cost, path) > limit }
			reduced := c.Views.ReduceBy(v, v.Weight, limit<<c.P.Shift)
			return reduced.Arcs() < v.Arcs(), stagetest.SamePaths(slices.DeleteFunc(stagetest.PathsOf(reduced), heavy), slices.DeleteFunc(c.Paths, heavy))
		})
	}
}
