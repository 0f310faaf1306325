// Package relax bounds a demand by min-cost flows, which ignore each path's own
// limits and at most price the total delay: a Lagrangian relaxation. It offers
// the flows that happen to fit, and fixes arcs by their reduced costs.
package relax

import (
	"cmp"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/flow"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/pool"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Relaxation is the memory of the stage. Its steps build on each other: Cheapest, Lagrange, Fix.
type Relaxation struct {
	// Seed is a path of a good flow that fits its bound, or nil. Lagrange sets it.
	Seed *model.Path

	p     *problem.Problem
	views *view.Workspace
	flow  *flow.Flow
	costs *dual.Costs
	model *model.Model
	pool  *pool.Pool

	w, ahead []int64
	duals    dual.Multipliers // of the last flow on the model
	first    view.Length      // of the cheapest flow
	least    int64            // no path has a lower reduced cost under the root's duals
}

// New returns a Relaxation.
func New(p *problem.Problem, views *view.Workspace, f *flow.Flow, m *model.Model, costs *dual.Costs, columns *pool.Pool, stock *scratch.Stock) *Relaxation {
	r := &Relaxation{p: p, views: views, flow: f, model: m, costs: costs, pool: columns, duals: dual.NewMultipliers()}
	stock.Int64(stock.Arcs, &r.w)
	stock.Int64(stock.Nodes, &r.ahead)
	return r
}

// OnGraph offers the cheapest flow on the whole graph, and returns its weight.
func (r *Relaxation) OnGraph() int64 {
	if !r.flow.OnGraph(&r.p.Kinds[0], len(r.p.Slots)) {
		return graph.Inf
	}
	paths, weight := r.flow.GraphPaths()
	r.offer(paths)
	return weight
}

// Cheapest offers the cheapest flow in a corridor, with ties broken by delay, and returns its scaled bound.
func (r *Relaxation) Cheapest(v *view.View) int64 {
	p := r.p
	if !r.flowAt(v, p.TieBreak) {
		return graph.Inf
	}
	paths, total := r.flow.ViewPaths(v)
	r.first = total
	if total.Delay <= p.DelayBudget {
		r.offer(paths)
	}
	return total.Weight + p.TieBreak*(total.Delay-p.DelayBudget)
}

// offer offers paths with each in turn as the primary, if that differs from the backups.
func (r *Relaxation) offer(paths [][]int32) {
	for i := 1; ; i++ {
		fits := r.p.Offer(paths)
		if fits || len(r.p.Kinds) == 1 || i >= len(paths) {
			return
		}
		paths[0], paths[i] = paths[i], paths[0]
	}
}

// flowAt finds the flow of least weight + λ·delay.
func (r *Relaxation) flowAt(v *view.View, lambda int64) bool {
	r.w = v.Mix(v.Weight, lambda, r.w)
	r.ahead = r.views.NearTarget(v, r.w, r.ahead)
	return r.flow.OnView(v, r.w, r.ahead)
}

// collect notes the duals of the last flow on the model, and pools its paths.
func (r *Relaxation) collect(v *view.View, lambda int64) (total view.Length, cheapest *model.Path) {
	r.duals.Prices, r.duals.Side = r.duals.Prices[:0], [dual.NumSides]int64{dual.SideDelay: lambda}
	r.flow.Duals(func(a int32, ofArc, ofHead int64) {
		if amount := ofArc + ofHead; amount > 0 {
			r.duals.Prices = append(r.duals.Prices, dual.Price{Resource: r.model.Guard[v.ID[a]], Amount: amount})
		}
	})
	paths, total := r.flow.ViewPaths(v)
	for _, arcs := range paths {
		for i := range r.p.Kinds {
			if !r.model.Suits(&r.p.Kinds[i], arcs) {
				continue
			}
			path := r.pool.Add(int32(i), arcs)
			if cheapest == nil || path.Weight < cheapest.Weight {
				cheapest = path
			}
		}
	}
	return total, cheapest
}

// Lagrange finds the best price for total delay, as in the thesis's chapter 4,
// and gives the root its bound and duals. It reports whether the root stays open.
func (r *Relaxation) Lagrange(root *branch.Branch) bool {
	p, budget := r.p, r.p.DelayBudget
	r.Seed = nil
	slow, fast, lambda := r.first, view.Length{}, p.TieBreak
	if slow.Delay > budget {
		var ok bool
		fast, ok = r.fastest()
		if !ok {
			return false
		}
		lambda = view.Crossing(slow, fast, p.MaxLambda)
	}
	v, best := r.model.Whole, int64(-graph.Inf)
	for range view.MaxCrossings {
		if !r.flowAt(v, lambda) {
			return false
		}
		now, seed := r.collect(v, lambda)
		if bound := now.Weight + lambda*(now.Delay-budget); bound > best {
			best, root.Lower = bound, max(root.Lower, bound)
			root.Duals.Set(&r.duals)
			r.least, r.Seed = r.flow.Least(), cmp.Or(seed, r.Seed)
		}
		if root.Lower > p.Cutoff {
			return false
		}
		// No λ gives more than where the two lines cross.
		top := slow.Weight + lambda*(slow.Delay-budget)
		if slow.Delay <= budget || top-best < best>>8 || now.Delay == slow.Delay || now.Delay == fast.Delay || p.Expired() {
			break
		}
		if now.Delay > budget {
			slow = now
		} else {
			fast = now
		}
		lambda = view.Crossing(slow, fast, p.MaxLambda)
	}
	return true
}

// fastest reports whether the paths can meet the budget for total delay,
// and removes from the model the arcs that would break it.
func (r *Relaxation) fastest() (view.Length, bool) {
	v := r.model.Whole
	r.ahead = r.views.NearTarget(v, v.Delay, r.ahead)
	if !r.flow.OnView(v, v.Delay, r.ahead) {
		return view.Length{}, false
	}
	least := r.flow.Least()
	fast, seed := r.collect(v, 0)
	r.Seed = seed
	slack := r.p.DelayBudget - fast.Delay
	if slack < 0 || slack >= v.MaxDelay/4 {
		return fast, slack >= 0
	}
	r.costs.Install(&r.duals, &model.Decisions{})
	if r.costs.Dropped {
		return fast, true
	}
	r.w = r.costs.Add(v, v.Delay, r.w)
	r.model.Whole = r.views.ReduceBy(v, r.w, least+slack)
	return fast, r.model.Whole != nil
}

// Fix removes the arcs that the root's duals rule out, and reports whether every
// path still has a way. If the duals could be installed whole, so that bounded is
// true, it also sets the root's Bound and each class's Lowest.
func (r *Relaxation) Fix(root *branch.Branch) (open, bounded bool) {
	r.costs.Install(&root.Duals, &root.Decisions)
	if r.costs.Dropped {
		return true, false
	}
	root.Bound = int64(len(r.p.Slots))*r.least - r.costs.Offset
	for i := range root.Classes {
		c := &root.Classes[i]
		r.w = r.costs.OfArcs(c.View, r.w)
		c.View, c.Lowest = r.views.ReduceBy(c.View, r.w, r.least+r.p.Cutoff-root.Bound), r.least
		if c.View == nil {
			return false, true
		}
	}
	return true, true
}
