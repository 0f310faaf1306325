package relax_test

import (
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/flow"
	"github.com/routeproof/routeproof/internal/algo/exact/relax"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestBoundsAndFixingSpareTheOptimum(t *testing.T) {
	stagetest.Each(t, 2, func(c *stagetest.Case) (bool, error) {
		root, parts := c.Root()
		if root == nil || c.Optimum == graph.Inf {
			return false, nil
		}
		r := relax.New(c.P, c.Views, flow.New(c.P, c.Trees, c.Stock), parts.Model, parts.Costs, parts.Pool, c.Stock)
		root.Lower = r.Cheapest(c.Corridor())
		if !r.Lagrange(root) {
			return false, c.Solved()
		}
		if err := c.Bounded(root.Lower); err != nil {
			return true, err
		}
		c.P.SetUpper(min(c.P.Upper, c.Optimum+1))
		root.SetClasses(c.P, parts.Model.KindViews())
		if open, _ := r.Fix(root); open {
			for _, arcs := range stagetest.PathsOf(root.Classes[0].View) {
				parts.Pool.Add(0, arcs)
			}
		}
		return true, c.Solved()
	})
}
