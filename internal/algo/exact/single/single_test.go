package single_test

import (
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/labels"
	"github.com/routeproof/routeproof/internal/algo/exact/single"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestBothSearchesFindTheLightestPath(t *testing.T) {
	for _, onGraph := range []bool{true, false} {
		stagetest.Each(t, 1, func(c *stagetest.Case) (bool, error) {
			search := single.New(c.P, c.Trees, labels.New(c.P, c.Views, c.Stock), c.Stock)
			if onGraph {
				c.P.Tuning.DirectLabels = 100
				search.OnGraph()
			} else if v := c.Corridor(); v != nil {
				search.InCorridor(v, 0)
			}
			return c.Optimum > c.Relaxed, c.Solved()
		})
	}
}
