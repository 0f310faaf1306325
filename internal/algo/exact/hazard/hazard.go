// Package hazard bounds the availability of several paths by one linear
// constraint, which column generation can price, and says where to split a
// branch in which that constraint is too weak (split.go).
//
// Risks, which are −ln of availabilities, add up along a path. Let σ be the risk
// of the elements that a branch takes every path to hold, and xᵢ the rest of
// path i's. Failures of paths are positively correlated (Harris, 1960), so
// reaching an availability A needs
//
//	Σ φ(xᵢ) ≤ ln(1 − A·e^σ), where φ(x) = ln(1 − e^−x).
//
// φ is concave, so within a window of xᵢ its chord lies under it, and the chords
// make the constraint (Falk and Soland, 1969). Problem.Offer has the last word.
package hazard

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

const (
	margin    = 1e-9    // relative, and far above any rounding error
	tiny      = 1e-300  // stands for a risk of 0, which has no logarithm
	narrowest = 1.001   // ratio of a window's ends, so that its chord has a slope
	riskScale = 1 << 40 // for shortest paths, which are in whole numbers
	mostRisk  = 1000    // of one arc there
)

// A Bound is the memory of the stage.
type Bound struct {
	p     *problem.Problem
	model *model.Model
	views *view.Workspace

	// By element, of those that the model's arcs hold.
	global  []int32
	risk    []float64
	spread  []float64     // what each arc that holds it counts of its risk
	members scratch.Lists // those arcs

	elements scratch.Lists // by arc
	counted  []float64     // by arc: the sum of their spreads
	local    []int32       // by the table's element, if it is numbered
	numbered scratch.Marks

	// Of the branch in hand.
	classes []class
	common  float64 // σ
	allowed float64 // 1 − A·e^σ

	seen          scratch.Marks
	chain         []int32
	weight, ahead []int64
	solution
}

// A class holds the figures of one class of the branch.
type class struct {
	count       float64
	counted     []float64 // by arc, without the elements that it is taken to hold
	load        []float64
	own         float64 // the risk of those, less σ
	least, most float64 // the window of x
	slope       float64 // of the chord
}

// New returns a Bound.
func New(p *problem.Problem, m *model.Model, views *view.Workspace) *Bound {
	return &Bound{p: p, model: m, views: views}
}

// Start reads a new model.
func (z *Bound) Start() {
	table := z.p.G.Uptime
	z.local, z.global, z.risk = scratch.Sized(z.local, table.Elements()), z.global[:0], z.risk[:0]
	z.numbered.Reset(table.Elements())
	z.elements.Reset()
	var held []int32
	for id := range int32(z.model.Arcs()) {
		z.chain = z.model.Expand(z.chain[:0], []int32{id})
		held = z.p.AppendFallible(held[:0], z.chain)
		for _, e := range held {
			if !z.numbered.Has(e) {
				z.numbered.Add(e)
				z.local[e], z.global, z.risk = int32(len(z.global)), append(z.global, e), append(z.risk, table.Risk(e))
			}
			if table.Members(e) == 1 || !slices.Contains(z.elements.Open(), z.local[e]) {
				z.elements.Items = append(z.elements.Items, z.local[e])
			}
		}
		z.elements.Finish()
	}
	z.members.Invert(&z.elements, len(z.global))
	z.spread, z.counted = scratch.Sized(z.spread, len(z.global)), scratch.Zeroed(z.counted, z.model.Arcs())
	for e := range int32(len(z.global)) {
		z.spread[e] = z.risk[e] / float64(z.mostMeetings(e))
		for _, id := range z.members.At(e) {
			z.counted[id] += z.spread[e]
		}
	}
	z.p.Work += int64(len(z.elements.Items))
}

// mostMeetings bounds the number of arcs on which a loop-free path can meet an element.
func (z *Bound) mostMeetings(e int32) int32 {
	most := z.p.G.Uptime.Members(z.global[e])
	if most == 1 {
		return 1
	}
	g, chains := z.p.G, int32(0)
	z.seen.Reset(g.Links)
	for _, id := range z.members.At(e) {
		z.chain = z.model.Expand(z.chain[:0], []int32{id})
		if link := min(g.Link[z.chain[0]], g.Link[z.chain[len(z.chain)-1]]); !z.seen.Has(link) {
			z.seen.Add(link)
			chains++
		}
	}
	return min(most, chains)
}

// Constrain gives a branch the best constraint for its views and assumptions, and takes
// from the views the arcs that are too risky. It reports whether the branch can hold an answer.
func (z *Bound) Constrain(b *branch.Branch) bool {
	for i := range b.Classes {
		c, risk := &b.Classes[i], branch.Risk{Most: math.Inf(1)}
		if c.Risk != nil {
			risk = *c.Risk
		}
		c.Risk = &risk
	}
	z.count(b)
	down := z.p.Availability.Down()
	z.allowed = down*(1+margin) + tiny - (1-down)*math.Expm1(z.common)
	if z.allowed <= 0 || !z.setWindows(b) {
		return false
	}
	for i := range b.Classes {
		c, own := &b.Classes[i], &z.classes[i]
		if own.most < mostRisk {
			c.View = z.views.ReduceBy(c.View, z.weigh(c.View, own), int64((own.most-own.own)*(1+margin)*riskScale)+1)
		}
		if c.View == nil {
			return false
		}
	}
	room := z.setChords()
	if room < 0 {
		return false
	}
	for i := range b.Classes {
		b.Classes[i].Risk.Rate = z.classes[i].slope / room
	}
	if !slices.ContainsFunc(z.classes, func(c class) bool { return c.slope > 0 }) {
		b.Duals.Side[dual.SideRisk] = 0
	}
	z.setLoads(b)
	return true
}

// Restore gives a branch the constraint that it had, for which its bounds were worked out.
func (z *Bound) Restore(b *branch.Branch) {
	z.count(b)
	z.setLoads(b)
}

// count works out each class's risks under the branch's assumptions.
func (z *Bound) count(b *branch.Branch) {
	z.classes, z.common = scratch.Sized(z.classes, len(b.Classes)), 0
	for i := range b.Classes {
		c, held := &z.classes[i], b.Classes[i].Risk.Held
		c.count, c.own, c.counted = float64(b.Classes[i].Count), 0, append(c.counted[:0], z.counted...)
		for _, e := range held {
			if !heldByAll(b, e) {
				c.own += z.risk[e]
			} else if i == 0 {
				z.common += z.risk[e]
			}
			for _, id := range z.members.At(e) {
				c.counted[id] = z.spreadBeside(id, held)
			}
		}
		z.p.Work += int64(len(z.counted)/8 + 4*len(held))
	}
}

func heldByAll(b *branch.Branch, e int32) bool {
	return !slices.ContainsFunc(b.Classes, func(c branch.Class) bool { return !slices.Contains(c.Risk.Held, e) })
}

// spreadBeside sums an arc's spreads afresh, since subtracting could leave a rounding error in place of 0.
func (z *Bound) spreadBeside(id int32, held []int32) (sum float64) {
	for _, e := range z.elements.At(id) {
		if !slices.Contains(held, e) {
			sum += z.spread[e]
		}
	}
	return sum
}

// weigh returns a class's risk on each arc of its view, rounded down to a whole number.
func (z *Bound) weigh(v *view.View, c *class) []int64 {
	z.weight = scratch.Sized(z.weight, v.Arcs())
	for a, id := range v.ID {
		z.weight[a] = int64(min(c.counted[id], mostRisk) * (riskScale * (1 - margin)))
	}
	return z.weight
}

// setWindows bounds each class's risk from both sides, and reports whether that leaves any.
func (z *Bound) setWindows(b *branch.Branch) bool {
	for i := range z.classes {
		c, v, risk := &z.classes[i], b.Classes[i].View, b.Classes[i].Risk
		z.ahead = z.views.ToTarget(v, z.weigh(v, c), z.ahead)
		c.least = max(c.own*(1-margin)+float64(min(z.ahead[v.S], graph.Inf))/riskScale, risk.Least*(1-margin)-z.common)
		c.most = risk.Most*(1+margin) - z.common
	}
	limit := math.Log(z.allowed)
	for i := range z.classes {
		c := &z.classes[i]
		c.most = min(c.most, unlog(limit-z.others(i, func(o *class) float64 { return o.least })))
		if c.least > c.most {
			return false
		}
		c.most = max(c.most, tiny)
	}
	return true
}

// setChords sets the slopes, and returns the bound on the sum of each slope times the risk that its paths' arcs count.
func (z *Bound) setChords() (room float64) {
	limit, highest := math.Log(z.allowed), 0.0
	for i := range z.classes {
		highest += z.classes[i].count * logDown(z.classes[i].most)
	}
	room = min(limit, highest) + margin
	for i := range z.classes {
		// An answer stays one if its risks are raised until the limit is reached, so the window may start there.
		c := &z.classes[i]
		raised := unlog(min(limit, -margin) - z.others(i, func(o *class) float64 { return o.most }))
		c.least = min(max(c.least, raised), c.most/narrowest)
		c.slope = (logDown(c.most) - logDown(c.least)) / (c.most - c.least)
		if math.IsNaN(c.slope) { // Both ends are infinite.
			c.least, c.slope = mostRisk, 0
		}
		room -= c.count * c.chord(c.own)
	}
	return room
}

// others sums φ over all paths but one of class i, at an end of their windows.
func (z *Bound) others(i int, end func(*class) float64) (sum float64) {
	for j := range z.classes {
		if count := z.classes[j].count - float64(scratch.Bit(i == j)); count > 0 {
			sum += count * logDown(end(&z.classes[j]))
		}
	}
	return sum
}

func (c *class) chord(x float64) float64 { return logDown(c.least) + c.slope*(x-c.least) }

func (z *Bound) setLoads(b *branch.Branch) {
	const mostLoad = 2 // Any load above 1 is too much.
	for i := range z.classes {
		c, risk := &z.classes[i], b.Classes[i].Risk
		c.load = scratch.Sized(c.load, len(c.counted))
		for id, counted := range c.counted {
			c.load[id] = 0
			if counted > 0 {
				c.load[id] = min(counted*risk.Rate*(1-margin), mostLoad)
			}
		}
		risk.Load = c.load
	}
}

// logDown is φ.
func logDown(risk float64) float64 { return math.Log(-math.Expm1(-risk)) }

// unlog is the inverse of φ.
func unlog(y float64) float64 {
	if y >= 0 {
		return math.Inf(1)
	}
	return -math.Log1p(-math.Exp(y))
}
