package shortlist_test

import (
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/shortlist"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestAClosedListHasTheOptimum(t *testing.T) {
	for _, try := range []struct {
		paths, room int
		fronts      shortlist.Fronts
	}{{2, 1000, shortlist.Exact}, {3, 1000, shortlist.Rough}, {2, 4, shortlist.Rough}} {
		stagetest.Each(t, try.paths, func(c *stagetest.Case) (bool, error) {
			root, parts := c.Root()
			if root == nil || !parts.Shortlist.Close(root, c.P.Cutoff, try.fronts, try.room) {
				return false, nil
			}
			return c.P.Found, c.Solved()
		})
	}
}
