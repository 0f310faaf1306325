// Package enumerate finishes a branch in which prices can do no more. It lists
// answers depth first, one path after another and arc by arc, and prunes only by
// bounds, so the search is complete for any rule that the problem tests.
//
// While it lists the last path but one, it keeps the lightest partner that
// avoids the arcs so far, and searches again only when an arc takes from it.
package enumerate

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/labels"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Search is the memory of the stage.
type Search struct {
	p      *problem.Problem
	model  *model.Model
	costs  *dual.Costs
	search *labels.Search

	levels   []level
	classes  []class
	held     labels.Held // a resource's holder is 1 + the last slot that holds it
	shared   []bool      // by resource
	count    problem.Counts
	barred   []int32
	undo     []claim
	visitor  []int32 // by the graph's node: 1 + the last slot that passes it
	choices  []choice
	partners scratch.Arena[model.Path]
	trial    [][]int32

	ceiling int64 // answers above it need not be seen
	maxWork int64
	skew    skewBound
	lookout labels.Lookout
}

// A class is what the paths of one class of the branch have in common.
type class struct {
	*branch.Class
	w      []int64 // reduced costs
	priced labels.Potential
	plain  labels.Potentials
	least  branch.Totals // of any of its paths
}

// A level is the state of one slot.
type level struct {
	*class
	slot  int32
	twins int64         // this slot and the later ones of its class; they are listed lightest first
	later branch.Totals // the least of the later slots; Priced leaves out the twins
	arcs  []int32

	before           branch.Totals // of the earlier slots
	fastest, slowest int64
	floor            int64 // the reduced cost of the twin before
	maxDelay         int64
}

// A claim records what it takes to give a resource back.
type claim struct {
	resource, holder int32
	shares           bool
}

type choice struct {
	bound int64
	arc   int32
}

// New returns a Search.
func New(p *problem.Problem, m *model.Model, costs *dual.Costs, search *labels.Search) *Search {
	return &Search{
		p: p, model: m, costs: costs, search: search, held: labels.Held{Holds: &m.Holds}, visitor: make([]int32, p.G.Nodes), lookout: search.Lookout(),
	}
}

// Close offers every answer of a branch whose scaled value is at most ceiling.
// It returns false if the search was stopped first, or if that takes more than so much work.
func (z *Search) Close(b *branch.Branch, ceiling, work int64) bool {
	p, m := z.p, z.model
	z.costs.Install(&b.Duals, &b.Decisions)
	z.held.Holder, z.shared = scratch.Zeroed(z.held.Holder, m.Resources()), scratch.Zeroed(z.shared, m.Resources())
	z.ceiling, z.maxWork, z.count, z.barred = ceiling, p.Work+work, m.Count(b.Paid), b.Barred
	for _, r := range b.Paid {
		z.shared[r] = true
	}
	z.classes, z.levels = scratch.Sized(z.classes, len(b.Classes)), scratch.Sized(z.levels, len(p.Slots))
	if p.MaxSkew < graph.Inf {
		z.skew = newSkewBound(p, b)
	}
	slot, later := len(p.Slots), branch.Totals{}
	for i := len(b.Classes) - 1; i >= 0; i-- {
		c := &z.classes[i]
		z.prepare(c, &b.Classes[i], b.Potentials[i].Lambda)
		if c.plain.Ahead[c.View.S] >= graph.Inf {
			return true
		}
		beyond := later.Priced
		for twins := 1; twins <= c.Count; twins++ {
			slot--
			lv := &z.levels[slot]
			lv.class, lv.slot, lv.twins, lv.later, lv.arcs = c, int32(slot), int64(twins), later, lv.arcs[:0]
			lv.later.Priced, later = beyond, later.Plus(c.least)
		}
	}
	first := &z.levels[0]
	first.before, first.fastest, first.slowest, first.floor = branch.Totals{}, graph.Inf, 0, 0
	z.lookout.Reset(first.View)
	z.listSlot(first)
	return !p.Stopped && p.Work <= z.maxWork
}

// prepare computes the potentials of a class.
func (z *Search) prepare(c *class, of *branch.Class, lambda int64) {
	v := of.View
	c.Class, c.w = of, of.CostOfArcs(z.costs, c.w)
	z.search.Compute(&c.priced, v, c.w, lambda)
	z.search.Compute(&c.plain.Potential, v, v.Weight, min(z.p.MaxLambda, lambda+z.costs.Lambda))
	c.least = branch.Totals{Priced: max(c.Lowest, c.priced.Bound(v.S, 0, v.MaxDelay)), Weight: max(0, c.plain.Bound(v.S, 0, v.MaxDelay)), Delay: v.ToGo[v.S]}
}

// listSlot lists the paths of one slot, given those before it.
func (z *Search) listSlot(lv *level) {
	p := z.p
	lv.maxDelay = min(lv.View.MaxDelay, p.MaxTotal-lv.before.Delay-lv.later.Delay, lv.fastest+p.MaxSkew)
	if lv.maxDelay < lv.least.Delay {
		return
	}
	var sums view.Tally
	if int(lv.slot) != len(p.Slots)-2 || p.Sharing.Allowed {
		z.walk(lv, lv.View.S, branch.Totals{}, &sums, nil)
		return
	}
	partner := z.findPartner(lv, lv.least.Weight, z.partnerDelay(lv, lv.least.Delay))
	if partner != nil {
		z.walk(lv, lv.View.S, branch.Totals{}, &sums, partner)
		z.partners.Used--
	}
}

// partnerDelay bounds the last path's delay, given the least for the one before.
func (z *Search) partnerDelay(lv *level, delay int64) int64 {
	return min(z.levels[lv.slot+1].View.MaxDelay, z.p.MaxTotal-lv.before.Delay-delay, lv.fastest+z.p.MaxSkew)
}

// findPartner returns the lightest last path that avoids what is held and leaves room for a path of this weight, or nil.
func (z *Search) findPartner(lv *level, weight, maxDelay int64) *model.Path {
	last := &z.levels[lv.slot+1]
	if maxDelay < last.least.Delay {
		return nil
	}
	arcs := z.search.Again(&labels.Request{
		View: last.View, Weight: last.View.Weight, Potentials: &last.plain, MaxDelay: maxDelay, Avoid: &z.held,
		Below: min(z.ceiling, z.p.Cutoff) - lv.before.Weight - weight + 1, Margin: 1 - z.p.Grain(),
	})
	if arcs == nil {
		return nil
	}
	partner := z.partners.Take()
	z.model.Describe(partner, last.Kind, arcs)
	return partner
}

// walk extends the path of a slot from node u.
func (z *Search) walk(lv *level, u int32, so branch.Totals, sums *view.Tally, partner *model.Path) {
	p, v := z.p, lv.View
	if u == v.T {
		z.arrive(lv, so, partner)
		return
	}
	p.Work += 4
	if p.Expired() || p.Work > z.maxWork {
		return
	}
	start := len(z.choices)
	for a := v.First[u]; a < v.First[u+1]; a++ {
		head, delay := v.Head[a], so.Delay+v.Delay[a]
		if delay+v.ToGo[head] > lv.maxDelay || z.visitor[z.model.End[v.ID[a]]] == lv.slot+1 {
			continue
		}
		z.choices = append(z.choices, choice{so.Priced + lv.w[a] + lv.priced.Bound(head, delay, lv.maxDelay), a})
		for i := len(z.choices) - 1; i > start && z.choices[i].bound < z.choices[i-1].bound; i-- {
			z.choices[i], z.choices[i-1] = z.choices[i-1], z.choices[i]
		}
	}
	for i, end := start, len(z.choices); i < end && !p.Stopped && z.promising(lv, z.choices[i].bound); i++ {
		z.step(lv, z.choices[i].arc, so, *sums, partner)
	}
	z.choices = z.choices[:start]
}

// promising reports whether a path of this reduced cost can be part of an answer under the ceiling.
func (z *Search) promising(lv *level, priced int64) bool {
	room := min(z.ceiling, z.p.Cutoff) + z.costs.Offset - lv.before.Priced - lv.later.Priced
	if lv.twins <= 2 {
		return priced <= room>>(lv.twins-1)
	}
	return priced <= room/lv.twins
}

// step adds one arc to the path of a slot and walks on.
func (z *Search) step(lv *level, a int32, so branch.Totals, sums view.Tally, partner *model.Path) {
	p, v := z.p, lv.View
	id, head := v.ID[a], v.Head[a]
	so = branch.Totals{Priced: so.Priced + lv.w[a], Weight: so.Weight + v.Weight[a], Delay: so.Delay + v.Delay[a]}
	own, rest := so.Weight+max(0, lv.plain.Bound(head, so.Delay, lv.maxDelay)), lv.later.Weight
	if partner != nil {
		rest = partner.Weight
	}
	if p.MaxSkew < graph.Inf {
		own, rest = z.skew.raise(lv, so, v.ToGo[head], own, rest, partner)
	}
	room := min(z.ceiling, p.Cutoff) - lv.before.Weight - own - rest
	ok := room >= 0
	if ok && v.Limited() {
		ok = v.AddSums(&sums, a)
	}
	if !ok {
		return
	}
	undo, partners := len(z.undo), z.partners.Used
	price, ok := z.hold(id, lv.slot)
	if ok && p.Counting() {
		ok = z.count[p.Sharing.Counted]<<p.Shift <= room
	}
	if ok && partner != nil {
		if maxDelay := z.partnerDelay(lv, so.Delay+v.ToGo[head]); partner.Delay > maxDelay || holdsAny(partner, z.model.Holds.At(id)) {
			partner = z.findPartner(lv, own, maxDelay)
			ok = partner != nil
		}
	}
	if ok {
		visitor := &z.visitor[z.model.End[id]]
		previous := *visitor
		*visitor, lv.arcs = lv.slot+1, append(lv.arcs, id)
		so.Priced += price
		if !z.lookout.Due() || z.leadsOn(lv, head, so, partner) {
			z.walk(lv, head, so, &sums, partner)
		}
		*visitor, lv.arcs = previous, lv.arcs[:len(lv.arcs)-1]
	}
	z.release(undo)
	z.partners.Used = partners
}

func holdsAny(p *model.Path, resources []int32) bool {
	for _, r := range resources {
		if p.Set.Has(r) {
			return true
		}
	}
	return false
}

// arrive goes on from a slot whose path is complete.
func (z *Search) arrive(lv *level, so branch.Totals, partner *model.Path) {
	maxSkew := z.p.MaxSkew
	fastest, slowest := min(lv.fastest, so.Delay), max(lv.slowest, so.Delay)
	if slowest-fastest > maxSkew || so.Delay < lv.View.MinDelay {
		return
	}
	if int(lv.slot) == len(z.levels)-1 {
		z.offer(nil)
		return
	}
	if so.Priced < lv.floor || !z.promising(lv, so.Priced) {
		return
	}
	if partner != nil && partner.Delay > so.Delay+maxSkew {
		partner = z.findPartner(lv, so.Weight, so.Delay+maxSkew)
		if partner == nil {
			return
		}
	}
	if partner != nil && partner.Delay >= slowest-maxSkew {
		fits := z.offer(partner)
		if fits {
			return // no other last path does better
		}
	}
	next := &z.levels[lv.slot+1]
	next.before, next.fastest, next.slowest, next.floor = lv.before.Plus(so), fastest, slowest, 0
	if lv.twins > 1 {
		next.floor = so.Priced
	}
	z.listSlot(next)
}

// offer offers the listed paths, with the partner as the last if there is one.
func (z *Search) offer(partner *model.Path) bool {
	z.lookout.Reset(z.levels[0].View)
	z.trial = scratch.Paths(z.trial, len(z.levels))
	for i := range z.trial {
		arcs := z.levels[i].arcs
		if partner != nil && i == len(z.trial)-1 {
			arcs = partner.Arcs
		}
		z.trial[i] = z.model.Expand(z.trial[i][:0], arcs)
	}
	return z.p.Offer(z.trial)
}

// hold gives a slot the resources of an arc, if it may have them, and returns the prices that are paid once.
func (z *Search) hold(arc, slot int32) (price int64, ok bool) {
	m := z.model
	for _, r := range m.Holds.At(arc) {
		holder := z.held.Holder[r]
		if holder == slot+1 {
			continue
		}
		shares := holder != 0 && !z.shared[r]
		if shares {
			class := m.Class[r]
			if z.count[class]+m.Size[r] > z.p.Sharing.Budget[class] || slices.Contains(z.barred, r) {
				return 0, false
			}
			z.shared[r] = true
			z.count[class] += m.Size[r]
		}
		z.held.Holder[r], z.undo = slot+1, append(z.undo, claim{r, holder, shares})
		if m.Once[r] {
			price += z.costs.Amount[r]
		}
	}
	return price, true
}

// release undoes holds until so many are left.
func (z *Search) release(left int) {
	for i := len(z.undo) - 1; i >= left; i-- {
		g := z.undo[i]
		z.held.Holder[g.resource] = g.holder
		if g.shares {
			z.shared[g.resource] = false
			z.count[z.model.Class[g.resource]] -= z.model.Size[g.resource]
		}
	}
	z.undo = z.undo[:left]
}
