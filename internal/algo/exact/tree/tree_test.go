package tree_test

import (
	"fmt"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/tree"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestBranchAndPriceAloneFindsTheOptimum(t *testing.T) {
	for paths := 1; paths <= 3; paths++ {
		stagetest.Each(t, paths, func(c *stagetest.Case) (bool, error) {
			c.P.Tuning.ListRoom = 0
			root, parts := c.Root()
			if root == nil {
				return false, nil
			}
			if lower := tree.New(c.P, parts, c.Stock).Search(root); lower != graph.Inf {
				return true, fmt.Errorf("a branch is open at %d", lower)
			}
			return c.P.Found, c.Solved()
		})
	}
}
