package colgen_test

import (
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/colgen"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestTheBoundIsValidAndClosesOnlyAtTheOptimum(t *testing.T) {
	for paths := 2; paths <= 3; paths++ {
		stagetest.Each(t, paths, func(c *stagetest.Case) (bool, error) {
			root, parts := c.Root()
			if root == nil {
				return false, nil
			}
			if colgen.New(c.P, parts, c.Stock).Run(root, func() bool { return false }) {
				return false, c.Bounded(root.Lower)
			}
			return c.P.Found, c.Solved()
		})
	}
}
