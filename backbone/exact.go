package backbone

import (
	"context"
	"math/bits"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/plan"
)

const (
	exactNodes = 16
	maxLabels  = 8 << 20
	pollSteps  = 1 << 16 // between two looks at the limits
)

// A label is a set of links: those of the label before it, and up to two more.
type label struct {
	load
	before int32
	links  [2]int32
}

// A front is a run of labels none of which beats another in both cost and delay.
type front struct{ start, end int32 }

// An enumeration tries every core. Without a budget all delays are 0, so each front has one label.
type enumeration struct {
	p       *problem
	best    *design
	upper   int64
	labels  []label
	pending []label // the front being made
	near    []uint  // by node: its neighbours
	// fronts has, by core, the trees on it. For a ring it has, by core and last
	// node, the paths through the core from its first node.
	fronts []front

	// Under a budget one front can take any time, so the limits are tested by steps.
	steps, nextPoll int64
	exhausted       func() bool
	stopped         bool
}

// enumerate returns the cheapest design, which is known unless it finds a cheaper
// one. proven is false if the time, the steps or the memory ran out.
//
// It takes O(2ⁿ m) steps on fronts. The method for rings is Held and Karp's (1962).
func (p *problem) enumerate(ctx context.Context, known *design, steps int64) (best *design, proven bool) {
	e := &enumeration{p: p, best: known, upper: p.costOf(known), near: make([]uint, p.n)}
	e.exhausted = func() bool { return e.steps > steps || len(e.labels) > maxLabels || ctx.Err() != nil }
	for _, l := range p.links {
		e.near[l.From] |= 1 << l.To
		e.near[l.To] |= 1 << l.From
	}
	join, states := e.trees, 1<<p.n
	if p.Shape == plan.ShapeRing {
		join, states = e.cycles, p.n<<p.n
	}
	e.fronts = make([]front, states)
	for core := uint(1); core < 1<<p.n; core++ {
		e.spend(p.n)
		if e.stopped {
			break
		}
		if joined := join(core); joined.start < joined.end {
			e.hang(core, joined)
		}
	}
	return e.best, !e.stopped
}

// spend counts steps, and stops the enumeration when its work or time is used up.
func (e *enumeration) spend(steps int) {
	e.steps += int64(steps)
	if e.steps >= e.nextPoll && !e.stopped {
		e.stopped, e.nextPoll = e.exhausted(), e.steps+pollSteps
	}
}

// costOf returns the cost that a design has to beat.
func (p *problem) costOf(d *design) int64 {
	if d == nil {
		return p.ceiling
	}
	return d.cost
}

// offer adds a label to the pending front, unless it is beaten or too large.
func (e *enumeration) offer(l label) {
	if l.cost >= e.upper || l.delay > e.p.budget {
		return
	}
	kept := 0
	for _, other := range e.pending {
		if other.cost <= l.cost && other.delay <= l.delay {
			return // Then l has beaten none, and nothing has moved.
		}
		if other.cost < l.cost || other.delay < l.delay {
			e.pending[kept] = other
			kept++
		}
	}
	e.pending = append(e.pending[:kept], l)
}

func (e *enumeration) extend(f front, by load, first, second int32) {
	for i := f.start; i < f.end; i++ {
		e.spend(1 + len(e.pending))
		if e.stopped {
			return
		}
		e.offer(label{e.labels[i].plus(by), i, [2]int32{first, second}})
	}
}

func (e *enumeration) commit() front {
	start := len(e.labels)
	e.labels, e.pending = append(e.labels, e.pending...), e.pending[:0]
	return front{int32(start), int32(len(e.labels))}
}

// alone returns the front of a core of one node.
func (e *enumeration) alone(v int) front {
	e.offer(label{load{cost: e.p.price[v]}, graph.None, [2]int32{graph.None, graph.None}})
	return e.commit()
}

// trees adds each node of the core, as a leaf, to the trees on the others.
func (e *enumeration) trees(core uint) front {
	g := e.p.g
	if core&(core-1) == 0 {
		e.fronts[core] = e.alone(bits.TrailingZeros(core))
		return e.fronts[core]
	}
	for rest := core; rest != 0; rest &= rest - 1 {
		v := bits.TrailingZeros(rest)
		others, fastest := e.fronts[core&^(1<<v)], int64(graph.Inf)
		for a := g.First[v]; a < g.First[v+1] && others.start < others.end && fastest > 0; a++ {
			if core>>g.Head[a]&1 == 1 && g.Delay[a] < fastest {
				fastest = g.Delay[a]
				e.extend(others, load{g.Cost[a] + e.p.price[v], g.Delay[a]}, g.Link[a], graph.None)
			}
		}
	}
	e.fronts[core] = e.commit()
	return e.fronts[core]
}

// cycles extends the paths through the core less one node, and closes them.
func (e *enumeration) cycles(core uint) front {
	first := bits.TrailingZeros(core)
	if core == 1<<first {
		e.fronts[int(core)*e.p.n+first] = e.alone(first)
	}
	for rest := core & (core - 1); rest != 0; rest &= rest - 1 {
		v := bits.TrailingZeros(rest)
		e.fronts[int(core)*e.p.n+v] = e.pathsTo(v, core&^(1<<v), e.p.price[v])
	}
	if bits.OnesCount(core) < 3 {
		return front{}
	}
	return e.pathsTo(first, core, 0)
}

func (e *enumeration) pathsTo(v int, through uint, price int64) front {
	g, paths := e.p.g, e.fronts[int(through)*e.p.n:]
	for a := g.First[v]; a < g.First[v+1]; a++ {
		e.extend(paths[g.Head[a]], load{g.Cost[a] + price, g.Delay[a]}, g.Link[a], graph.None)
	}
	return e.commit()
}

// hang adds the other nodes to a core that is joined, and keeps the design if it is the best.
func (e *enumeration) hang(core uint, f front) {
	outside := (1<<e.p.n - 1) &^ core
	for rest := outside; rest != 0; rest &= rest - 1 {
		if bits.OnesCount(e.near[bits.TrailingZeros(rest)]&core) < e.p.homes {
			return
		}
	}
	kept := len(e.labels)
	for rest := outside; rest != 0 && f.start < f.end; rest &= rest - 1 {
		ways := e.waysIn(bits.TrailingZeros(rest), core)
		for _, way := range e.labels[ways.start:ways.end] {
			e.extend(f, way.load, way.links[0], way.links[1])
		}
		f = e.commit()
	}
	for i := f.start; i < f.end; i++ {
		if e.labels[i].cost < e.upper {
			e.best = e.designOf(i, core)
			e.upper = e.best.cost
		}
	}
	e.labels = e.labels[:kept]
}

// waysIn returns the front of the ways to hang v on the core.
func (e *enumeration) waysIn(v int, core uint) front {
	g := e.p.g
	instant := func() bool { return len(e.pending) > 0 && !e.p.budgeted() }
	for a := g.First[v]; a < g.First[v+1] && !instant(); a++ {
		if core>>g.Head[a]&1 == 0 {
			continue
		}
		if e.p.homes == 1 {
			e.offer(label{load: arcLoad(g, a), links: [2]int32{g.Link[a], graph.None}})
			continue
		}
		for b := g.First[v]; b < a; b++ {
			if core>>g.Head[b]&1 == 1 && g.Head[b] != g.Head[a] {
				e.offer(label{load: arcLoad(g, a).plus(arcLoad(g, b)), links: [2]int32{g.Link[a], g.Link[b]}})
			}
		}
	}
	return e.commit()
}

func (e *enumeration) designOf(i int32, core uint) *design {
	var links []int32
	for ; i != graph.None; i = e.labels[i].before {
		links = append(links, e.labels[i].links[:]...)
	}
	paid := make([]bool, e.p.n)
	for v := range paid {
		paid[v] = core>>v&1 == 1
	}
	d := e.p.priced(slices.DeleteFunc(links, func(l int32) bool { return l == graph.None }), paid)
	if e.p.Shape == plan.ShapeRing {
		d.tour = e.p.tourOf(d) // for the search, if the enumeration is cut short
	}
	return d
}

// tourOf returns the core of a ring in order.
func (p *problem) tourOf(d *design) (tour []int32) {
	next := make([][]int32, p.n)
	for _, i := range d.links {
		if l := p.links[i]; d.core[l.From] && d.core[l.To] {
			next[l.From], next[l.To] = append(next[l.From], l.To), append(next[l.To], l.From)
		}
	}
	first := int32(slices.Index(d.core, true))
	for before, at := int32(graph.None), first; len(tour) == 0 || at != first; {
		onward := next[at][0]
		if onward == before {
			onward = next[at][1]
		}
		tour, before, at = append(tour, at), at, onward
	}
	return tour
}
