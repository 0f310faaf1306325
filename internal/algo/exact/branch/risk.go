package branch

import (
	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// Risk is what a branch assumes about the failures of each path of a class, where the
// availability of several paths is bounded. Package hazard defines it. Branches may share it.
type Risk struct {
	Least, Most float64
	Held        []int32 // elements

	// The loads of all paths of an answer add up to at most 1.
	Rate float64   // the load of a unit of risk
	Load []float64 // by the model's arc, while the branch is worked on
}

// CostOfArcs returns the reduced costs of the arcs of the class's view, without the prices that are paid once.
func (c *Class) CostOfArcs(costs *dual.Costs, into []int64) []int64 {
	into = costs.OfArcs(c.View, into)
	if costs.PerLoad > 0 {
		for a, id := range c.View.ID {
			into[a] += costs.OfLoad(c.Risk.Load[id])
		}
	}
	return into
}

// CostOf returns the reduced cost of a path of the class.
func (c *Class) CostOf(costs *dual.Costs, path *model.Path) int64 {
	cost := costs.OfPath(path)
	if costs.PerLoad > 0 {
		for _, id := range path.Arcs {
			cost = min(graph.Inf, cost+costs.OfLoad(c.Risk.Load[id]))
		}
	}
	return cost
}

// LoadOf returns the load of a path of a class that has a Risk.
func (c *Class) LoadOf(path *model.Path) (load float64) {
	for _, id := range path.Arcs {
		load += c.Risk.Load[id]
	}
	return load
}
