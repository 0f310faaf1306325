package colgen

import (
	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/labels"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// priced is what the last pricing found for a class.
type priced struct {
	path  *model.Path // the lightest, if one was found
	least int64       // no path has a lower reduced cost
}

func (found *priced) consider(path *model.Path, cost int64) {
	if cost < found.least {
		found.path, found.least = path, cost
	}
}

// price returns the bound that some duals give, and notes each class's lightest path under
// them. Known paths speed it up: the inherited ones for the branch's own duals, and else the master's.
func (g *Generator) price(b *branch.Branch, d *dual.Multipliers) int64 {
	p, costs := g.p, g.parts.Costs
	costs.Install(d, &b.Decisions)
	g.priced = scratch.Zeroed(g.priced, len(b.Classes))
	bound := -costs.Offset
	for i := range b.Classes {
		c, found := &b.Classes[i], &g.priced[i]
		count := int64(c.Count)
		// A cost that closes the branch is as good as any higher one.
		found.least = max(0, p.Cutoff-bound)/count + 1
		if d == &b.Duals {
			for _, path := range b.Columns {
				if c.Admits(path) {
					found.consider(path, c.CostOf(costs, path))
				}
			}
		} else {
			for j := range g.Master.Basis {
				if column := &g.Master.Basis[j]; column.Path != nil && column.Class == int32(i) {
					found.consider(column.Path, c.CostOf(costs, column.Path))
				}
			}
		}
		g.w = c.CostOfArcs(costs, g.w)
		least, arcs := g.parts.Labels.Lightest(&labels.Request{
			View: c.View, Weight: g.w, Potentials: &b.Potentials[i], MaxDelay: c.View.MaxDelay, Below: found.least, Costs: costs,
			Tolerance: p.Grain() / int64(4*len(p.Slots)), Effort: labels.Utmost,
		})
		found.least = max(0, least)
		if arcs != nil {
			found.path = g.parts.Pool.Add(c.Kind, arcs)
		}
		bound += count * found.least
		if bound > p.Cutoff {
			return graph.Inf
		}
	}
	return bound
}

// adopt makes the last pricing the branch's best.
func (g *Generator) adopt(b *branch.Branch, bound int64) {
	b.Bound, b.Lower = bound, max(b.Lower, bound)
	for i := range b.Classes {
		b.Classes[i].Lowest = g.priced[i].least
	}
}

// fix removes from each class the arcs that no better answer uses, by their
// reduced costs. It reports whether every class still has a path.
func (g *Generator) fix(b *branch.Branch) bool {
	if b.Lower > g.p.Cutoff {
		return false
	}
	g.parts.Costs.Install(&b.Duals, &b.Decisions)
	for i := range b.Classes {
		c, lambda := &b.Classes[i], b.Potentials[i].Lambda
		g.w = c.CostOfArcs(g.parts.Costs, g.w)
		g.w = c.View.Mix(g.w, lambda, g.w)
		c.View = g.parts.Views.ReduceBy(c.View, g.w, c.Lowest+g.p.Cutoff-b.Bound+lambda*c.View.MaxDelay)
		if c.View == nil {
			return false
		}
	}
	return true
}
