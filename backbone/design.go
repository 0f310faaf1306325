package backbone

import (
	"cmp"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/unionfind"
	"github.com/routeproof/routeproof/plan"
)

// A load is a sum of costs and of delays.
type load struct{ cost, delay int64 }

func (l load) plus(m load) load  { return load{l.cost + m.cost, l.delay + m.delay} }
func (l load) minus(m load) load { return load{l.cost - m.cost, l.delay - m.delay} }

func arcLoad(g *graph.Graph, a int32) load { return load{g.Cost[a], g.Delay[a]} }

// A design is a backbone of the problem's shape, which may be over the budget.
// It does not change once it is made.
type design struct {
	load
	links []int32
	core  []bool  // by node: it is paid for
	tour  []int32 // the core in the order of the ring
}

// priced makes a design. A tree's core follows from its links.
func (p *problem) priced(links []int32, core []bool) *design {
	d := &design{links: links, core: slices.Clone(core)}
	if p.Shape == plan.ShapeTree {
		d.core = p.innerNodes(links)
	}
	for _, l := range links {
		d.load = d.plus(load{p.links[l].Cost, p.links[l].Delay})
	}
	for v, paid := range d.core {
		if paid {
			d.cost += p.price[v]
		}
	}
	return d
}

func (p *problem) innerNodes(links []int32) []bool {
	met, inner := make([]bool, p.n), make([]bool, p.n)
	for _, l := range links {
		for _, v := range [...]int32{p.links[l].From, p.links[l].To} {
			inner[v], met[v] = met[v], true
		}
	}
	return inner
}

// fits reports whether d is a design within the budget.
func (p *problem) fits(d *design) bool { return d != nil && d.delay <= p.budget }

// better returns the cheaper of those designs that fit, or nil. The first wins a tie.
func (p *problem) better(a, b *design) *design {
	switch {
	case p.fits(b) && (!p.fits(a) || b.cost < a.cost):
		return b
	case p.fits(a):
		return a
	}
	return nil
}

// rehung returns the tree with each leaf moved to its cheapest inner neighbour.
func (p *problem) rehung(links []int32) *design {
	if p.n <= 2 {
		return p.priced(links, nil)
	}
	inner := p.innerNodes(links)
	links = slices.DeleteFunc(links, func(l int32) bool { return !inner[p.links[l].From] || !inner[p.links[l].To] })
	return p.cheapest.hang(links, inner)
}

// A view weighs each link as cost + rate × delay, and keeps the lightest link
// between any two nodes. The links of g are by rising weight, and so are the
// arcs out of each node.
type view struct {
	p    *problem
	rate float64
	g    *graph.Graph
	link []int32 // by link of g: the problem's link
}

func (p *problem) view(rate float64) *view {
	if !p.budgeted() {
		return &view{p: p, g: p.g, link: upTo(len(p.links))}
	}
	return (&view{p: p, rate: rate, link: p.byWeight(rate)}).compile()
}

// byWeight returns the links by rising cost + rate × delay.
func (p *problem) byWeight(rate float64) []int32 {
	return p.ordered(func(e *graph.Edge) uint64 { return math.Float64bits(float64(e.Cost) + rate*float64(e.Delay)) })
}

// ordered returns the links by rising key, and those of one key by rising cost.
func (p *problem) ordered(key func(*graph.Edge) uint64) []int32 {
	type keyed struct {
		key  uint64
		link int32
	}
	list := make([]keyed, len(p.links))
	for l := range list {
		list[l] = keyed{key(&p.links[l]), int32(l)}
	}
	slices.SortFunc(list, func(a, b keyed) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return int(a.link - b.link)
	})
	order := make([]int32, len(list))
	for i, k := range list {
		order[i] = k.link
	}
	return order
}

// spanning returns the spanning tree that takes links in this order, with every node in the core.
func (p *problem) spanning(order []int32) *design {
	return p.priced(graph.KruskalInOrder(p.g, order), p.everyNode())
}

// fastestTree returns the cheapest of the spanning trees of least delay.
func (p *problem) fastestTree() *design {
	return p.spanning(p.ordered(func(e *graph.Edge) uint64 { return uint64(e.Delay) }))
}

func (v *view) compile() *view {
	p := v.p
	if p.pairs < len(p.links) {
		seen := make(map[[2]int32]bool, p.pairs)
		kept := v.link[:0]
		for _, l := range v.link {
			if ends := [2]int32{p.links[l].From, p.links[l].To}; !seen[ends] {
				seen[ends], kept = true, append(kept, l)
			}
		}
		v.link = kept
	}
	edges := make([]graph.Edge, len(v.link))
	for i, l := range v.link {
		edges[i] = p.links[l]
	}
	v.g = graph.Build(p.n, edges)
	return v
}

func (v *view) weigh(l load) float64 { return float64(l.cost) + v.rate*float64(l.delay) }

// span returns the arcs of the lightest tree on a core, or false if the core is in pieces.
func (v *view) span(core []bool) ([]int32, bool) {
	g, sets := v.g, unionfind.New(v.p.n)
	missing := -1
	for _, in := range core {
		if in {
			missing++
		}
	}
	var arcs []int32
	for _, a := range g.Forward {
		if missing <= 0 {
			break
		}
		if core[g.Tail[a]] && core[g.Head[a]] && sets.Union(g.Tail[a], g.Head[a]) {
			arcs = append(arcs, a)
			missing--
		}
	}
	return arcs, missing == 0
}

func (v *view) linksOf(arcs []int32) []int32 {
	links := make([]int32, len(arcs), v.p.n*v.p.homes)
	for i, a := range arcs {
		links[i] = v.link[v.g.Link[a]]
	}
	return links
}

// hang adds to the links of a core the lightest links from each other node into
// it. It returns nil if some node has too few.
func (v *view) hang(links []int32, core []bool) *design {
	g := v.g
	for u, in := range core {
		if in {
			continue
		}
		missing := v.p.homes
		for a := g.First[u]; a < g.First[u+1] && missing > 0; a++ {
			if core[g.Head[a]] {
				links = append(links, v.link[g.Link[a]])
				missing--
			}
		}
		if missing > 0 {
			return nil
		}
	}
	return v.p.priced(links, core)
}

// onCore returns the lightest design whose core is joined by a tree, or nil if there is none.
func (v *view) onCore(core []bool) *design {
	arcs, ok := v.span(core)
	if !ok {
		return nil
	}
	return v.hang(v.linksOf(arcs), core)
}

// onTour returns the lightest design with this ring, or nil if there is none.
func (v *view) onTour(tour []int32) *design {
	core, arcs := make([]bool, v.p.n), make([]int32, len(tour))
	for i, u := range tour {
		core[u], arcs[i] = true, v.arc(u, tour[(i+1)%len(tour)])
		if arcs[i] == graph.None {
			return nil
		}
	}
	d := v.hang(v.linksOf(arcs), core)
	if d != nil {
		d.tour = slices.Clone(tour)
	}
	return d
}

// arc returns the arc from a to b, or graph.None.
func (v *view) arc(a, b int32) int32 {
	g := v.g
	if at := slices.Index(g.Head[g.First[a]:g.First[a+1]], b); at >= 0 {
		return g.First[a] + int32(at)
	}
	return graph.None
}
