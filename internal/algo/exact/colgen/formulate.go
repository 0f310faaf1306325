package colgen

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/lp"
)

// formulate sets up the master with the paths that a branch inherits. They may not fill every slot.
// In a long search an empty slot costs at first only a little more than a path, which keeps the duals
// near the inherited ones (Marsten, Hogan and Blankenship, 1975). At its full cost they would be wild.
func (g *Generator) formulate(b *branch.Branch) {
	p, m := g.p, g.Master
	m.Reset(g.parts.Model.Resources())
	g.Norm = float64(max(b.Lower, p.Grain()))
	empty, risky := artificial*float64(p.Cutoff+p.Grain())/g.Norm, b.Classes[0].Risk != nil
	if risky {
		empty *= riskFactor
	}
	g.empty, g.margin = empty, empty
	if !risky && p.Work >= longSearch*p.Tuning.Patience {
		g.margin = float64(min(p.Cutoff-b.Bound, b.Lower/usualGap)/2+p.Grain()) / g.Norm
	}
	for _, c := range b.Classes {
		m.AddFixed(float64(c.Count), min(empty, float64(c.Lowest)/g.Norm+g.margin))
	}
	g.classes, g.constant, m.Overuse = b.Classes, 0, nil
	for _, rebate := range b.Rebates {
		g.constant += float64(rebate.Amount)
	}
	for side := range g.sideRows {
		g.sideRows[side] = graph.None
	}
	if risky { // A column has room for one such row.
		g.sideRows[dual.SideRisk] = m.AddFixed(1+1e-9, 0)
	} else if p.MaxTotal == p.DelayBudget && p.MaxTotal > 0 {
		g.sideRows[dual.SideDelay] = m.AddFixed(1+1e-9, 0)
	}
	if p.Sharing.Allowed {
		g.formulateSharing(b)
	}
	for i := range b.Classes {
		lightest := g.priced[i].path
		for _, path := range b.Columns {
			if path != lightest && b.Classes[i].Admits(path) {
				m.Columns = append(m.Columns, g.column(i, path))
			}
		}
		if lightest != nil {
			m.Columns = append(m.Columns, g.column(i, lightest))
		}
	}
}

// formulateSharing gives the master a row for each budget, and the columns that share a resource.
func (g *Generator) formulateSharing(b *branch.Branch) {
	p, m, resources := g.p, g.Master, g.parts.Model
	count := resources.Count(b.Paid)
	for class, budget := range p.Sharing.Budget {
		g.constant += float64(p.Penalty(class) * count[class])
		if budget < graph.Inf {
			g.sideRows[dual.SideShared+class] = m.AddFixed(float64(budget-count[class])+1e-8, 0)
		}
	}
	for _, r := range b.Paid {
		m.Slack[r] = graph.Inf
	}
	g.singles = scratch.Sized(g.singles, resources.Resources())
	m.Overuse = func(r int32) (lp.Column[model.Path], bool) {
		if !resources.Shareable(r, &b.Decisions) {
			return lp.Column[model.Path]{}, false
		}
		class, size := int(resources.Class[r]), resources.Size[r]
		g.singles[r] = r
		return lp.Column[model.Path]{
			Cost: float64(p.Penalty(class)*size) / g.Norm, Holds: g.singles[r : r+1], Coef: float64(1 - len(p.Slots)),
			Class: graph.None, Side: g.sideRows[dual.SideShared+class], SideCoef: float64(size),
		}, true
	}
}

func (g *Generator) column(class int, path *model.Path) lp.Column[model.Path] {
	c := lp.Column[model.Path]{
		Cost: float64(path.Weight-g.parts.Costs.Rebate(path)) / g.Norm, Path: path, Holds: path.Holds, Coef: 1, Class: int32(class),
		Side: g.sideRows[dual.SideDelay], SideCoef: float64(path.Delay) / float64(max(1, g.p.DelayBudget)),
	}
	if row := g.sideRows[dual.SideRisk]; row != graph.None {
		c.Side, c.SideCoef = row, g.classes[class].LoadOf(path)
	}
	return c
}

func (g *Generator) solveMaster() float64 {
	return float64(g.Master.Solve(&g.p.Work, g.p.Expired)*g.Norm) + g.constant
}

// addColumns gives the master the paths of the last pricing that improve it, and reports whether there were any.
func (g *Generator) addColumns() bool {
	m := g.Master
	before := len(m.Columns)
	for i, found := range g.priced {
		if found.path == nil {
			continue
		}
		c := g.column(i, found.path)
		same := func(old lp.Column[model.Path]) bool { return old.Path == c.Path && old.Class == c.Class }
		if m.ReducedCost(&c) < 4*m.Threshold() && !slices.ContainsFunc(m.Columns, same) {
			m.Columns = append(m.Columns, c)
		}
	}
	return len(m.Columns) > before
}

// raiseEmpty makes empty slots dearer if the master has one and they can be, and reports whether it did.
func (g *Generator) raiseEmpty() (raised bool) {
	m := g.Master
	if g.margin >= g.empty || !m.UsesFillers(len(g.classes)) {
		return false
	}
	for i := range g.classes {
		m.SetFillerCost(i, min(g.empty, m.Columns[i].Cost+3*g.margin))
	}
	g.margin *= 4
	return true
}

// smooth sets into to weight·centre + (1 − weight)·(the master's duals).
func (g *Generator) smooth(into, centre *dual.Multipliers, weight float64) {
	m := g.Master
	scaled := func(y, most float64) int64 {
		if amount := -y * g.Norm; amount > 0 {
			return int64((1 - weight) * min(amount, most))
		}
		return 0
	}
	into.Prices, g.part = into.Prices[:0], scratch.Zeroed(g.part, len(m.Basis))
	for _, p := range centre.Prices {
		if amount := int64(weight * float64(p.Amount)); m.Row[p.Resource] != 0 {
			g.part[m.Row[p.Resource]] += amount
		} else if amount > g.p.Grain()>>10 {
			into.Prices = append(into.Prices, dual.Price{Resource: p.Resource, Amount: amount})
		}
	}
	for row := m.Fixed; row < len(m.Basis); row++ {
		if amount := g.part[row] + scaled(m.Y[row], float64(g.p.MaxPrices)); amount > 0 {
			into.Prices = append(into.Prices, dual.Price{Resource: m.Resource[row], Amount: amount})
		}
	}
	for side, row := range g.sideRows {
		into.Side[side] = int64(weight * float64(centre.Side[side]))
		switch {
		case row == graph.None:
		case side == dual.SideDelay:
			into.Side[side] += scaled(m.Y[row]/float64(g.p.DelayBudget), float64(g.p.MaxLambda))
		default:
			into.Side[side] += scaled(m.Y[row], float64(g.p.MaxPrices))
		}
	}
}
