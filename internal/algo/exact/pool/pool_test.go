package pool_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestAPoolOfAllPathsHoldsEachOnceAndTheOptimum(t *testing.T) {
	stagetest.Each(t, 2, func(c *stagetest.Case) (bool, error) {
		root, parts := c.Root()
		if root == nil {
			return false, nil
		}
		paths := stagetest.PathsOf(root.Classes[0].View)
		for i, arcs := range slices.Concat(paths, paths) {
			if got := parts.Pool.Add(0, arcs); int(got.Number) != i%len(paths) {
				return true, fmt.Errorf("path %d has the number %d", i%len(paths), got.Number)
			}
		}
		return c.P.Found, c.Solved()
	})
}
