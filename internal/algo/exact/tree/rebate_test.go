package tree

import (
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

// A rebate that a second path could take would leave a gap that no split closes.
func TestARebateIsOnlyForArcsThatOnePathHolds(t *testing.T) {
	stagetest.Each(t, 2, func(c *stagetest.Case) (tested bool, err error) {
		root, parts := c.Root()
		if root == nil {
			return false, nil
		}
		tree := New(c.P, parts, c.Stock)
		for r := range int32(parts.Model.Resources()) {
			var child node
			tree.require(&child, root.Classes[0].View, r)
			if parts.Model.Class[r] == problem.ClassLink && len(child.Rebates) > 1 {
				t.Errorf("link %d has the rebates %v", r, child.Rebates)
			}
			tested = tested || len(child.Rebates) > 0
		}
		return tested, nil
	})
}
