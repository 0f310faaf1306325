package repair_test

import (
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestEachPathGetsItsBestPartner(t *testing.T) {
	stagetest.Each(t, 2, func(c *stagetest.Case) (bool, error) {
		root, parts := c.Root()
		if root == nil {
			return false, nil
		}
		for _, arcs := range stagetest.PathsOf(root.Classes[0].View) {
			var seed model.Path
			parts.Model.Describe(&seed, 0, arcs)
			parts.Pool.Reset() // else it could make the answer itself
			parts.Repair.Complete(root, &seed)
		}
		return c.P.Found, c.Solved()
	})
}
