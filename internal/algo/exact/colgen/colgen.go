// Package colgen raises a branch's bound by column generation. The master
// proposes duals (formulate.go), and pricing finds each class's lightest path
// under them, which gives a Lagrangian bound in integers and a new column (pricing.go).
package colgen

import (
	"math"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/labels"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/pool"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/repair"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/shortlist"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/lp"
)

const (
	smoothing   = 0.7 // the share of the best duals so far in the next ones (Wentges, 1997)
	earlyBranch = 0.1 // branch once the master is within this share of the gap
	listableGap = 100 // a gap under the bound divided by this is worth a shortlist
	repairEvery = 8   // rounds
	artificial  = 8   // the highest cost of leaving a slot empty, in upper bounds
	longSearch  = 20  // times the Patience
	usualGap    = 8   // a gap is taken to be at most the bound divided by this
	riskFactor  = 256 // times that, under a bound on risk, which a sliver of an empty slot would meet
)

// Parts are the stages that column generation calls.
type Parts struct {
	Views     *view.Workspace
	Model     *model.Model
	Costs     *dual.Costs
	Labels    *labels.Search
	Pool      *pool.Pool
	Repair    *repair.Heuristic
	Shortlist *shortlist.List
}

// NewParts returns the parts, with an empty model.
func NewParts(p *problem.Problem, views *view.Workspace, stock *scratch.Stock) Parts {
	m, search := model.New(p, views, stock), labels.New(p, views, stock)
	costs, columns := dual.New(p, m, stock), pool.New(p, m, stock)
	return Parts{views, m, costs, search, columns, repair.New(p, views, m, columns, search, stock), shortlist.New(p, m, costs, search, stock)}
}

// Build is [model.Model.Build]. It also drops the prices and columns of the model before.
func (parts *Parts) Build(corridors []*view.View) bool {
	ok := parts.Model.Build(corridors)
	if ok {
		parts.Costs.Reset()
		parts.Pool.Reset()
	}
	return ok
}

// A Generator is the memory of the stage.
type Generator struct {
	// Master holds the last solution, on which the caller may branch. Its costs are in units of Norm.
	Master *lp.Master[model.Path]
	Norm   float64

	p     *problem.Problem
	parts Parts

	classes       []branch.Class // of the branch in hand
	sideRows      [dual.NumSides]int32
	constant      float64
	empty, margin float64 // the most that an empty slot may cost, and by how much it is dearer than a path for now
	singles       []int32 // singles[r] is r: the resources of the column that shares r

	priced  []priced // by class
	probe   dual.Multipliers
	w, part []int64
	support []*model.Path
	seen    scratch.Marks
}

// New returns a Generator.
func New(p *problem.Problem, parts Parts, stock *scratch.Stock) *Generator {
	g := &Generator{p: p, parts: parts, Master: lp.NewMaster(stock.Arcs, holds), probe: dual.NewMultipliers(), support: scratch.Room[*model.Path](scratch.Short)}
	stock.Int64(stock.Arcs, &g.w)
	return g
}

func holds(path *model.Path, resource int32) bool { return path.Set.Has(resource) }

// Run raises a branch's bound, removes arcs from its views, and reports whether it stays open.
// Between rounds it asks whether the branch has been closed by other means.
func (g *Generator) Run(b *branch.Branch, closed func() bool) bool {
	p := g.p
	b.Room = g.parts.Model.RoomAfter(b.Paid)
	g.adopt(b, g.price(b, &b.Duals))
	if b.Lower > p.Cutoff || p.Stopped {
		return b.Lower <= p.Cutoff
	}
	value, open := g.iterate(b, closed)
	if !open || p.Stopped {
		return open && b.Lower <= p.Cutoff
	}
	heaviest := g.round()
	if heaviest != nil && b.Lower <= p.Cutoff {
		g.parts.Repair.Complete(b, heaviest)
	}
	g.handDown(b, value)
	if !p.HasTarget() {
		return true
	}
	return g.fix(b)
}

// iterate alternates between the master and pricing, and returns the master's last value.
func (g *Generator) iterate(b *branch.Branch, closed func() bool) (value float64, open bool) {
	p := g.p
	g.formulate(b)
	value = g.solveMaster()
	gap, converged := p.Cutoff-b.Bound, false
	for misses, round := 0, 1; !p.Expired(); round++ {
		if closed() {
			return value, false
		}
		if g.tailingOff(b, value) {
			g.round() // a new incumbent may let prices close the branch after all
		}
		if converged || g.tailingOff(b, value) {
			raised := g.raiseEmpty()
			if !raised {
				break
			}
			value, misses = g.solveMaster(), 0
		}
		weight := max(0, 1-float64(misses+1)*(1-smoothing))
		g.smooth(&g.probe, &b.Duals, weight)
		bound := g.price(b, &g.probe)
		if bound > b.Bound {
			b.Duals.Set(&g.probe)
			g.adopt(b, bound)
		}
		if b.Lower > p.Cutoff {
			return value, false
		}
		misses++
		added := g.addColumns()
		if added {
			value, misses = g.solveMaster(), 0
		}
		converged = !added && weight == 0
		if path := g.priced[0].path; round%repairEvery == 0 && path != nil {
			g.parts.Repair.Complete(b, path)
		}
		if now := p.Cutoff - b.Bound; now < gap/2 && p.HasTarget() {
			gap = now
			open := g.narrow(b, gap)
			if !open {
				return value, false
			}
		}
	}
	return value, true
}

// narrow makes use of a smaller gap, and reports whether the branch stays open.
func (g *Generator) narrow(b *branch.Branch, gap int64) bool {
	open := g.fix(b)
	if !open || gap >= b.Bound/listableGap {
		return open
	}
	closed := g.parts.Shortlist.Close(b, g.p.Cutoff, shortlist.Exact, 3*g.p.Tuning.ListRoom)
	return !closed
}

// tailingOff reports whether the master's value shows that prices cannot close the branch, and have little left to add.
func (g *Generator) tailingOff(b *branch.Branch, value float64) bool {
	p := g.p
	lower, cutoff, grain := float64(b.Lower-p.Slack), float64(p.Cutoff-p.Slack), float64(p.Grain())
	value -= float64(p.Slack)
	if value > cutoff+grain/1000 {
		return false
	}
	return p.HasTarget() && value-lower < earlyBranch*(cutoff+grain-lower) || math.Ceil(value/grain-1e-3) <= math.Ceil(lower/grain)
}

// round offers the answers made of the paths that the master uses, and returns the one that it uses most.
func (g *Generator) round() (heaviest *model.Path) {
	g.support = g.support[:0]
	most := 0.0
	for c, x := range g.Master.Used {
		g.support = append(g.support, c.Path)
		if x > most {
			heaviest, most = c.Path, x
		}
	}
	g.parts.Pool.Combine(nil, g.support)
	return heaviest
}

// handDown chooses the columns that the branch's children start with.
func (g *Generator) handDown(b *branch.Branch, value float64) {
	m := g.Master
	room := (float64(g.p.Cutoff+g.p.Grain()) - value) / g.Norm
	b.Columns = nil
	g.seen.Reset(len(g.parts.Pool.All()))
	for i := range m.Columns {
		if c := &m.Columns[i]; c.Path != nil && m.ReducedCost(c) < room+1e-6 && !g.seen.Has(c.Path.Number) {
			g.seen.Add(c.Path.Number)
			b.Columns = append(b.Columns, c.Path)
		}
	}
}
