package pairs_test

import (
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/flow"
	"github.com/routeproof/routeproof/internal/algo/exact/pairs"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestAClosedSearchHasTheOptimum(t *testing.T) {
	stagetest.Each(t, 2, func(c *stagetest.Case) (bool, error) {
		v, f := c.Corridor(), flow.New(c.P, c.Trees, c.Stock)
		if v == nil || !f.OnView(v, v.Weight, c.Views.ToTarget(v, v.Weight, nil)) {
			return false, nil
		}
		if !pairs.New(c.P, c.Views, c.Stock).Close(v, f) {
			return false, nil
		}
		return c.Optimum > c.Relaxed, c.Solved()
	})
}
