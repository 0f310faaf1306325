package backbone

import (
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/plan"
)

// An exchange anneals a design under a budget by swapping one link for another.
// One weight for cost and delay misses the designs that use up the budget
// exactly; this search finds them. It may pass the budget, at a penalty.
type exchange struct {
	*schedule
	p       *problem
	start   *design
	penalty float64 // for each unit of delay above the budget
	load    load
	used    []bool      // by link
	degree  []int32     // by node
	tree    *rootedTree // on the core, or on all nodes of a tree; nil for a ring
}

func newExchange(p *problem, d *design, penalty float64, s *schedule) *exchange {
	x := &exchange{schedule: s, p: p, start: d, penalty: penalty, load: d.load, used: make([]bool, len(p.links)), degree: make([]int32, p.n)}
	var arcs []int32
	for _, l := range d.links {
		x.use(l, 1)
		if x.inside(p.links[l].From) && x.inside(p.links[l].To) {
			arcs = append(arcs, p.g.Forward[l])
		}
	}
	if p.Shape != plan.ShapeRing {
		x.tree = newRootedTree(p.g, arcs)
	}
	return x
}

func (x *exchange) inside(v int32) bool { return x.p.Shape == plan.ShapeTree || x.start.core[v] }

// use buys a link, or sells it if sign is -1, and returns the change in load.
func (x *exchange) use(l int32, sign int32) load {
	e := x.p.links[l]
	change := load{e.Cost, e.Delay}
	x.used[l] = sign > 0
	for _, v := range [...]int32{e.From, e.To} {
		x.degree[v] += sign
		if x.p.Shape == plan.ShapeTree && max(x.degree[v], x.degree[v]-sign) == 2 {
			change.cost += x.p.price[v]
		}
	}
	return load{int64(sign) * change.cost, int64(sign) * change.delay}
}

func (x *exchange) score(l load) float64 {
	return float64(l.cost) + x.penalty*float64(max(0, l.delay-x.p.budget))
}

// run returns the cheapest design within the budget that it met, or nil.
func (x *exchange) run(ctx context.Context) *design {
	var best []bool
	least := x.p.ceiling
	for {
		if x.load.delay <= x.p.budget && x.load.cost < least {
			best, least = append(best[:0], x.used...), x.load.cost
		}
		if !x.running(ctx) {
			break
		}
		x.spent += 60
		if a := x.randomArc(x.p.g, x.rng.Int32N(int32(x.p.n))); !x.used[x.p.g.Link[a]] && x.inside(x.p.g.Head[a]) {
			x.try(a)
		}
	}
	if best == nil {
		return nil
	}
	d := x.p.priced(slices.DeleteFunc(upTo(len(best)), func(l int32) bool { return !best[l] }), x.start.core)
	d.tour = x.start.tour
	return d
}

// try buys the link of an arc into the core, and sells the best one that it can replace.
func (x *exchange) try(a int32) {
	g := x.p.g
	limit := x.score(x.load) + x.allowance()
	rivals := x.rivals(a)
	bought := x.load.plus(x.use(g.Link[a], 1))
	out, outSide, least := int32(graph.None), 0, math.Inf(1)
	for side, arcs := range rivals {
		for _, b := range arcs {
			if score := x.score(bought.plus(x.use(g.Link[b], -1))); score < least {
				out, outSide, least = b, side, score
			}
			x.use(g.Link[b], 1)
		}
		x.spent += int64(40 + 35*len(arcs))
	}
	if least > limit {
		x.use(g.Link[a], -1)
		return
	}
	x.load = bought.plus(x.use(g.Link[out], -1))
	if x.tree != nil && x.inside(g.Tail[a]) {
		x.tree.swap(a, outSide, out)
		x.tree.journal = x.tree.journal[:0]
	}
}

// rivals returns the arcs whose links that of a can replace.
func (x *exchange) rivals(a int32) (sides [2][]int32) {
	g, v := x.p.g, x.p.g.Tail[a]
	if x.tree != nil && x.inside(v) {
		return x.tree.cycle(a)
	}
	x.spent += int64(3 * degree(g, v))
	for b := g.First[v]; b < g.First[v+1]; b++ {
		switch {
		case !x.used[g.Link[b]]:
		case g.Head[b] == g.Head[a]:
			return [2][]int32{{b}}
		case !x.inside(v):
			sides[0] = append(sides[0], b)
		}
	}
	return sides
}
