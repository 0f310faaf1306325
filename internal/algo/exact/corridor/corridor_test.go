package corridor_test

import (
	"fmt"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestACorridorHoldsEveryPathWithinTheBound(t *testing.T) {
	stagetest.Each(t, 2, func(c *stagetest.Case) (bool, error) {
		v := c.Corridor()
		if v == nil {
			return false, stagetest.SamePaths(nil, c.Paths)
		}
		for a, id := range v.ID {
			if v.Weight[a] != c.P.G.Cost[id]<<c.P.Shift || v.Delay[a]+v.ToGo[v.Head[a]] > c.P.Kinds[0].MaxDelay {
				return true, fmt.Errorf("arc %d is not scaled, or is too slow", id)
			}
		}
		return true, stagetest.SamePaths(stagetest.PathsOf(v), c.Paths)
	})
}
