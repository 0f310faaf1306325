package tree

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A split on a resource would leave the answers that do without it in both
// children, unless one child's owner must hold it. Pricing cannot enforce that,
// but it can reward it: the arcs that hold the resource get a rebate, which the
// bound takes back. An answer of the child loses nothing, and any other pays.

// require gives a child the rebates for a resource that the one path in a view must hold.
func (t *Tree) require(child *node, v *view.View, r int32) {
	var holding []int32
	for a, id := range v.ID {
		if slices.Contains(t.model.Members.At(r), id) {
			holding = append(holding, int32(a))
		}
	}
	t.p.Work += int64(v.Arcs())
	if len(holding) == 0 || t.model.Once[r] {
		return
	}
	child.rebate(v, holding)
	if t.model.Class[r] != problem.ClassNode {
		return
	}
	// The path must also leave a node. At the end of a link, another path could take that rebate too.
	at := v.Head[holding[0]]
	entering := 0
	for _, head := range v.Head {
		if head == at {
			entering++
		}
	}
	if at == v.T || entering != len(holding) || slices.ContainsFunc(holding, func(a int32) bool { return v.Head[a] != at }) {
		return
	}
	var leaving []int32
	for a := v.First[at]; a < v.First[at+1]; a++ {
		leaving = append(leaving, a)
	}
	child.rebate(v, leaving)
}

// rebate takes as much off some arcs of a view, of which every answer uses one, as leaves no weight negative.
func (b *node) rebate(v *view.View, arcs []int32) {
	rebate := model.Rebate{Amount: graph.Inf}
	for _, a := range arcs {
		left := v.Weight[a]
		for _, old := range b.Rebates {
			if slices.Contains(old.Arcs, v.ID[a]) {
				left -= old.Amount
			}
		}
		rebate.Arcs, rebate.Amount = append(rebate.Arcs, v.ID[a]), min(rebate.Amount, left)
	}
	if len(arcs) > 0 && rebate.Amount > 0 {
		b.Rebates = append(slices.Clip(b.Rebates), rebate)
	}
}
