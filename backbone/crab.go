package backbone

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// crabs builds a tree by merging, again and again, the crab of least cost for
// each component joined. A crab joins three components or more, by legs that
// pass through one or two.
//
// The tree costs at most 1.5 ln n times the optimum.
//
// Each of up to n/2 rounds looks at the legs of every centre, and may run a
// weighted matching for it. The method is that of section 6.5.
func crabs(ctx context.Context, p *problem) outcome {
	f := newForest(p)
	for f.parts > 2 {
		best := f.bestCrab(ctx)
		if ctx.Err() != nil {
			return outcome{}
		}
		f.merge(best)
	}
	if f.parts == 2 {
		newStarQueue(f).mergeBest()
	}
	return outcome{design: p.rehung(f.links)}
}

// A crabSearch finds the best crab of one round.
type crabSearch struct {
	*forest
	exits [][]int32 // by component: the arcs that leave it
	best  structure

	centre  int32
	entries []entry
	singles []leg
	doubles []leg
	entryOf []int32 // by component: its place in entries and singles, or graph.None
	direct  []leg   // by node: the cheapest way in, without its own price
	onward  []leg
}

// An entry is the way into a component that is cheapest once the node entered is paid.
type entry struct {
	part int32
	leg
}

func (f *forest) bestCrab(ctx context.Context) *structure {
	g, n := f.g, f.p.n
	c := &crabSearch{
		forest: f, exits: make([][]int32, n), entryOf: slices.Repeat([]int32{graph.None}, n),
		direct: slices.Repeat([]leg{{cost: graph.Inf}}, n),
	}
	borders := make([]bool, n)
	for a := range int32(g.Arcs()) {
		if part := f.part[g.Tail[a]]; part != f.part[g.Head[a]] {
			c.exits[part], borders[g.Tail[a]] = append(c.exits[part], a), true
		}
	}
	// The centres of a component that cost nothing all have the same crabs, and
	// those beat the crabs of a centre that has no link out.
	triedFree := make([]bool, n)
	for v := range int32(n) {
		if f.due(v) == 0 {
			if triedFree[f.part[v]] {
				continue
			}
			triedFree[f.part[v]] = true
		} else if !borders[v] {
			continue
		}
		if ctx.Err() != nil {
			break
		}
		c.listLegs(v)
		c.trySmall()
		for improved := true; improved; {
			improved = c.tryMatching(ctx)
		}
		for _, e := range c.entries {
			c.entryOf[e.part] = graph.None
		}
	}
	return &c.best
}

// listLegs finds the cheapest leg to each component, and through each to each next one.
func (c *crabSearch) listLegs(v int32) {
	g, home := c.g, c.part[v]
	c.centre, c.entries, c.singles, c.doubles = v, c.entries[:0], c.singles[:0], c.doubles[:0]
	for _, a := range c.exits[home] {
		cost, h := g.Cost[a], g.Head[a]
		if g.Tail[a] != v {
			cost += c.due(g.Tail[a])
		}
		single, through := leg{cost + c.port(h), a, graph.None}, leg{cost + c.due(h), a, graph.None}
		c.singles = c.offer(c.singles, c.part[h], single)
		if at := c.entryOf[c.part[h]]; at == graph.None {
			c.entryOf[c.part[h]], c.entries = int32(len(c.entries)), append(c.entries, entry{c.part[h], through})
		} else if through.cost < c.entries[at].cost {
			c.entries[at].leg = through
		}
		if cost < c.direct[h].cost {
			c.direct[h] = leg{cost, a, graph.None}
		}
	}
	c.closeLegs(c.singles)
	for _, e := range c.entries {
		c.listDoubles(e)
	}
	for _, a := range c.exits[home] {
		c.direct[g.Head[a]].cost = graph.Inf
	}
}

// listDoubles leaves out the legs that cost more than four components at the best
// ratio. A larger crab does better without such a leg, and a smaller one cannot afford it.
func (c *crabSearch) listDoubles(e entry) {
	g, home, limit := c.g, c.part[c.centre], int64(graph.Inf)
	if c.best.joined > 0 {
		limit = 4 * (c.best.cost/c.best.joined + 1)
	}
	if c.singles[c.entryOf[e.part]].cost > limit {
		return
	}
	c.onward = c.onward[:0]
	for _, a := range c.exits[e.part] {
		h, z := g.Tail[a], g.Head[a]
		in := e.leg
		if c.direct[h].cost <= in.cost {
			in = c.direct[h]
		}
		if cost := in.cost + c.due(h) + g.Cost[a] + c.port(z); cost <= limit && c.part[z] != home {
			c.onward = c.offer(c.onward, c.part[z], leg{cost, in.first, a})
		}
	}
	c.closeLegs(c.onward)
	c.doubles = append(c.doubles, c.onward...)
}

// passes returns the component that a leg enters first.
func (c *crabSearch) passes(l leg) int32 { return c.part[c.g.Head[l.first]] }

// cheapestLeg returns the cheapest leg that avoids a component.
func (c *crabSearch) cheapestLeg(legs []leg, avoid int32) (best leg, ok bool) {
	for _, l := range legs {
		if (!ok || l.cost < best.cost) && c.passes(l) != avoid && c.target(l) != avoid {
			best, ok = l, true
		}
	}
	return best, ok
}

// trySmall tries the crabs that may need a leg that is dearer than the ratio.
func (c *crabSearch) trySmall() {
	first, _ := c.cheapestLeg(c.singles, graph.None)
	if second, ok := c.cheapestLeg(c.singles, c.target(first)); ok {
		c.try(first, second)
	}
	if double, ok := c.cheapestLeg(c.doubles, graph.None); ok {
		c.try(double)
	}
	if double, ok := c.cheapestLeg(c.doubles, c.target(first)); ok {
		c.try(first, double)
	}
}

// gain returns by how much a leg of this cost, over this many components, is below
// the best ratio, in units of one over the ratio's denominator.
func (c *crabSearch) gain(cost, components int64) int64 {
	if !(ratio{cost, components}).below(c.best.ratio) {
		return 0
	}
	return components*c.best.cost - cost*c.best.joined
}

// tryMatching tries the legs that together gain most against the best ratio.
func (c *crabSearch) tryMatching(ctx context.Context) (improved bool) {
	pairs, legs, components, most := c.pairUp()
	if !c.worthwhile(most) {
		return false
	}
	matched, err := graph.MaxWeightMatching(ctx, len(components), pairs)
	if err != nil {
		return false
	}
	var chosen []leg
	taken := map[int32]bool{}
	for _, i := range matched {
		chosen = append(chosen, legs[i])
		taken[c.passes(legs[i])], taken[c.target(legs[i])] = true, true
	}
	for _, l := range c.singles {
		if !taken[c.target(l)] && c.gain(l.cost, 1) > 0 {
			chosen = append(chosen, l)
		}
	}
	return c.try(chosen...)
}

// worthwhile reports whether legs that gain this much can pay for the centre.
func (c *crabSearch) worthwhile(gain float64) bool {
	const slack = 1 + 1e-9
	return gain > 0 && (gain+float64(c.best.cost))*slack > float64(c.due(c.centre))*float64(c.best.joined)
}

// pairUp makes an edge of each double leg that gains more than single legs to its
// two components would. most is at least what any choice of legs gains.
func (c *crabSearch) pairUp() (pairs []graph.Edge, legs []leg, components []int32, most float64) {
	single := func(part int32) int64 {
		if at := c.entryOf[part]; at != graph.None {
			return c.gain(c.singles[at].cost, 1)
		}
		return 0
	}
	number := func(part int32) int32 {
		if c.legOf[part] == graph.None {
			c.legOf[part], components = int32(len(components)), append(components, part)
		}
		return c.legOf[part]
	}
	for _, l := range c.singles {
		most += float64(c.gain(l.cost, 1))
	}
	for _, l := range c.doubles {
		if weight := c.gain(l.cost, 2) - single(c.passes(l)) - single(c.target(l)); weight > 0 {
			pairs, legs = append(pairs, graph.Edge{From: number(c.passes(l)), To: number(c.target(l)), Cost: weight}), append(legs, l)
			most += float64(weight)
		}
	}
	for _, part := range components {
		c.legOf[part] = graph.None
	}
	return pairs, legs, components, most
}

// try takes the crab with these legs if it is large enough and the best so far.
func (c *crabSearch) try(legs ...leg) bool {
	r := ratio{c.due(c.centre), 1}
	for _, l := range legs {
		r = ratio{min(r.cost+l.cost, graph.Inf), r.joined + 1}
		if l.second != graph.None {
			r.joined++
		}
	}
	if r.joined < 3 || !r.below(c.best.ratio) {
		return false
	}
	c.best = structure{ratio: r, pay: []int32{c.centre}}
	for _, l := range legs {
		c.best.pay = append(c.best.pay, c.g.Tail[l.first])
		if l.second == graph.None {
			c.end(&c.best, l.first)
			continue
		}
		c.best.arcs, c.best.pay = append(c.best.arcs, l.first), append(c.best.pay, c.g.Head[l.first], c.g.Tail[l.second])
		c.end(&c.best, l.second)
	}
	return true
}
