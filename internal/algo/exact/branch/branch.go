// Package branch describes a part of the search space, with the best bound that
// is known for it. It is what the stages after the model hand to each other.
package branch

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/labels"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Branch lets each slot use only some arcs.
type Branch struct {
	Lower   int64            // scaled
	Classes []Class          // in the order of their kinds
	Duals   dual.Multipliers // the best known
	Bound   int64            // what they give: the sum of the slots' Lowest, less the offset
	Columns []*model.Path    // to start the master with
	model.Decisions

	// By class. All branches of a search share them, so that each starts from the last good λ.
	Potentials []labels.Potentials
}

// A Class is the slots of one kind that are still interchangeable.
type Class struct {
	Kind  int32
	Count int
	Alive scratch.Bitset // of the model's arcs
	Risk  *Risk          // nil unless the tree bounds availability

	// These hold while the branch is worked on.
	View   *view.View
	Lowest int64 // no path has a lower reduced cost under the branch's duals
}

// Admits reports whether a path is one of the class's.
func (c *Class) Admits(p *model.Path) bool {
	return p.Kind == c.Kind && p.Delay <= c.View.MaxDelay && p.Delay >= c.View.MinDelay && !slices.ContainsFunc(p.Arcs, func(a int32) bool { return !c.Alive.Has(a) })
}

// Ban takes some arcs from a class. Its set may be shared with other branches.
func (c *Class) Ban(arcs []int32) {
	c.Alive = slices.Clone(c.Alive)
	for _, a := range arcs {
		c.Alive.Remove(a)
	}
}

// NewRoot returns a branch whose memory serves as the root of one search after another.
func NewRoot(stock *scratch.Stock) *Branch {
	b := &Branch{Classes: scratch.Room[Class](2), Duals: dual.NewMultipliers(), Potentials: make([]labels.Potentials, 3)}
	for i := range b.Potentials {
		b.Potentials[i].Reserve(stock)
	}
	return b
}

// Reset forgets all but the memory.
func (b *Branch) Reset() {
	*b = Branch{Classes: b.Classes[:0], Duals: dual.Multipliers{Prices: b.Duals.Prices[:0]}, Potentials: b.Potentials}
}

// SetClasses gives a root a class for each kind, with that kind's view.
func (b *Branch) SetClasses(p *problem.Problem, views []*view.View) {
	b.Classes, b.Potentials = b.Classes[:0], scratch.Sized(b.Potentials, len(p.Slots))
	for i, v := range views {
		b.Classes = append(b.Classes, Class{Kind: int32(i), Count: p.Kinds[i].Count, View: v})
	}
	for i := range b.Potentials {
		b.Potentials[i].Reset(b.Duals.Side[dual.SideDelay])
	}
}

// Child returns a copy that can be restricted further.
func (b *Branch) Child() Branch {
	c := Branch{Lower: b.Lower, Classes: slices.Clone(b.Classes), Columns: b.Columns, Decisions: b.Decisions, Potentials: b.Potentials}
	c.Duals.Set(&b.Duals)
	return c
}

// Isolate leaves one slot in a class, and moves its twins to a new class after it.
func (b *Branch) Isolate(class int) {
	if twins := b.Classes[class]; twins.Count > 1 {
		twins.Count--
		b.Classes[class].Count = 1
		b.Classes = slices.Insert(b.Classes, class+1, twins)
	}
}

// Totals measure some paths, or a part of one: the reduced cost, the weight and the delay.
type Totals struct{ Priced, Weight, Delay int64 }

// Plus adds two Totals.
func (a Totals) Plus(b Totals) Totals {
	return Totals{min(graph.Inf, a.Priced+b.Priced), min(graph.Inf, a.Weight+b.Weight), a.Delay + b.Delay}
}
