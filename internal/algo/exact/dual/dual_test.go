package dual_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestAnyMultipliersGiveALowerBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	stagetest.Each(t, 2, func(c *stagetest.Case) (bool, error) {
		root, parts := c.Root()
		if root == nil {
			return false, nil
		}
		var d dual.Multipliers
		for range 2 { // the second replaces the first
			d.Prices, d.Side[dual.SideDelay] = nil, rng.Int64N(c.P.Grain())
			for r := range int32(parts.Model.Resources()) {
				d.Prices = append(d.Prices, dual.Price{Resource: r, Amount: max(0, rng.Int64N(9)-6) * c.P.Grain()})
			}
			parts.Costs.Install(&d, &root.Decisions)
		}
		v, least := root.Classes[0].View, int64(graph.Inf)
		byID := make([]int64, parts.Model.Arcs())
		for a, cost := range parts.Costs.OfArcs(v, nil) {
			byID[v.ID[a]] = cost
		}
		for _, arcs := range stagetest.PathsOf(v) {
			var path model.Path
			parts.Model.Describe(&path, 0, arcs)
			cost := parts.Costs.OfPath(&path)
			if cost != graph.Sum(byID, arcs) {
				return true, fmt.Errorf("%v costs %d, but its arcs %d", arcs, cost, graph.Sum(byID, arcs))
			}
			least = min(least, cost)
		}
		return c.Optimum < graph.Inf, c.Bounded(2*least - parts.Costs.Offset)
	})
}
