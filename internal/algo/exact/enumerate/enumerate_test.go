package enumerate_test

import (
	"fmt"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/enumerate"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestTheOptimumIsFoundUnderACeilingThatJustAdmitsIt(t *testing.T) {
	for paths := 1; paths <= 3; paths++ {
		stagetest.Each(t, paths, func(c *stagetest.Case) (bool, error) {
			root, parts := c.Root()
			if root == nil {
				return false, nil
			}
			ceiling := min(c.Optimum, c.P.Most) << c.P.Shift
			if !enumerate.New(c.P, parts.Model, parts.Costs, parts.Labels).Close(root, ceiling, graph.Inf) {
				return true, fmt.Errorf("gave up after %d steps", c.P.Work)
			}
			return c.P.Found, c.Solved()
		})
	}
}
