package backbone

import (
	"cmp"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/arborescence"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/plan"
)

// A model states the problem as a Steiner arborescence. Each node has a gate, a
// hub and a terminal. The arc from gate to hub pays for the node, and the hub
// reaches its terminal for nothing. A link is a trunk arc from one hub to the
// other gate, or an access arc from the hub to the other terminal.
//
// The root stands for one node, the anchor. It leads to the anchor's own gate, or
// to that of a neighbour on which the anchor hangs.
//
// The model may leave links out. Far arcs then stand in for them: they lead from
// the root to a node, at the least cost and delay of its missing links. So every
// design still has an arborescence that costs no more.
type model struct {
	arborescence.Problem
	p       *problem
	anchor  int32
	nearest int32 // how many of each node's links it holds, at least

	// These are arcs of the model's graph, or graph.None.
	pay           []int32   // by node
	trunk, access []int32   // by arc of the problem
	entrance      []int32   // by arc of the problem that ends at the anchor
	own           int32     // from the root to the anchor's gate
	far           []farArcs // by node
}

// farArcs stand in for the links of one node that the model leaves out.
type farArcs struct {
	delay  int64
	trunk  int32
	access [2]int32
}

// newModel holds the links of the anchor, and those that are among the nearest cheapest at either end.
func newModel(p *problem, nearest int32) *model {
	g, n := p.g, int32(p.n)
	m := &model{
		p: p, nearest: nearest,
		pay: make([]int32, n), trunk: make([]int32, g.Arcs()), access: make([]int32, g.Arcs()), entrance: make([]int32, g.Arcs()),
	}
	_, isCut := blocksOf(g)
	m.anchor = chooseAnchor(p, isCut)
	gate, hub, terminal, root := func(v int32) int32 { return v }, func(v int32) int32 { return n + v }, func(v int32) int32 { return 2*n + v }, 3*n

	holds := func(a int32) bool {
		u, v := g.Tail[a], g.Head[a]
		return a-g.First[u] < nearest || g.Twin[a]-g.First[v] < nearest || u == m.anchor || v == m.anchor
	}
	held := len(slices.DeleteFunc(upTo(g.Arcs()), func(a int32) bool { return !holds(a) }))

	// Edges in the order of their tails keep their numbers as arcs.
	edges := make([]graph.Edge, 0, 2*held+6*p.n)
	add := func(wanted bool, from, to int32, cost int64) int32 {
		if !wanted {
			return graph.None
		}
		edges = append(edges, graph.Edge{From: from, To: to, Cost: cost, Directed: true})
		return int32(len(edges) - 1)
	}
	for v := range n {
		m.pay[v] = add(true, gate(v), hub(v), p.price[v])
	}
	for u := range n {
		add(u != m.anchor, hub(u), terminal(u), 0)
		for a := g.First[u]; a < g.First[u+1]; a++ {
			v := g.Head[a]
			m.trunk[a] = add(holds(a) && (v != m.anchor || p.Shape == plan.ShapeRing), hub(u), gate(v), g.Cost[a])
			m.access[a] = add(holds(a) && !isCut[v] && (v != m.anchor || p.homes > 1), hub(u), terminal(v), g.Cost[a])
		}
		if isCut[u] && u != m.anchor {
			m.Terminals = append(m.Terminals, hub(u))
		} else if u != m.anchor {
			m.Terminals = append(m.Terminals, terminal(u))
		}
	}
	m.own = add(true, root, gate(m.anchor), 0)
	for a, v := range g.Head {
		m.entrance[a] = add(v == m.anchor && !isCut[v], root, gate(g.Tail[a]), g.Cost[a])
	}
	m.far = make([]farArcs, n)
	for v := range n {
		least := load{graph.Inf, graph.Inf}
		for a := g.First[v]; a < g.First[v+1]; a++ {
			if !holds(a) {
				least = load{min(least.cost, g.Cost[a]), min(least.delay, g.Delay[a])}
			}
		}
		far, lacks := &m.far[v], least.cost != graph.Inf
		far.delay, far.trunk = least.delay, add(lacks, root, gate(v), least.cost)
		for home := range far.access {
			far.access[home] = add(lacks && !isCut[v] && home < p.homes, root, terminal(v), least.cost)
		}
	}
	m.Graph, m.Root = graph.Build(3*p.n+1, edges), root
	m.Rows = make([]arborescence.Row, 0, held+6*p.n+5)
	m.addRows()
	return m
}

// chooseAnchor prefers a cut node, which is in every core, and then a node with few ways to hang.
func chooseAnchor(p *problem, isCut []bool) int32 {
	return slices.MinFunc(upTo(p.n), func(u, v int32) int {
		switch {
		case isCut[u] && isCut[v]:
			return cmp.Compare(degree(p.g, v), degree(p.g, u))
		case isCut[u]:
			return -1
		case isCut[v]:
			return 1
		}
		return cmp.Or(cmp.Compare(degree(p.g, u), degree(p.g, v)), cmp.Compare(p.price[u], p.price[v]))
	})
}

// A sum is the left side of a row.
type sum struct{ arborescence.Row }

func (s *sum) add(factor float64, arcs ...int32) *sum {
	for _, a := range arcs {
		if a != graph.None {
			s.Arcs, s.Factors = append(s.Arcs, a), append(s.Factors, factor)
		}
	}
	return s
}

func (m *model) atLeast(s *sum, least float64) {
	s.Least = least
	m.Rows = append(m.Rows, s.Row)
}

func (m *model) exactly(s *sum, value float64) {
	m.atLeast(s, value)
	m.atMost(s, value)
}

func (m *model) atMost(s *sum, value float64) {
	negated := new(sum)
	for i, a := range s.Arcs {
		negated.add(-s.Factors[i], a)
	}
	m.atLeast(negated, -value)
}

func (m *model) addRows() {
	p, g := m.p, m.p.g
	m.exactly(new(sum).add(1, m.own).add(1, m.entrance...), 1)
	m.exactly(new(sum).add(1, m.own).add(-1, m.pay[m.anchor]), 0)
	for v := range int32(p.n) {
		m.addNodeRows(v)
	}
	if p.budgeted() {
		delay := new(sum)
		for a, d := range g.Delay {
			if d > 0 {
				delay.add(-float64(d), m.trunk[a], m.access[a], m.entrance[a])
			}
		}
		for _, far := range m.far {
			if far.delay > 0 {
				delay.add(-float64(far.delay), far.trunk, far.access[0], far.access[1])
			}
		}
		m.atLeast(delay, -float64(p.budget))
	}
}

var linkFactors = [...]float64{1, -1, -1, -1, -1}

func (m *model) addNodeRows(v int32) {
	p, g, pay := m.p, m.p.g, m.pay[v]
	hung, in, out := new(sum).add(float64(p.homes), pay), new(sum).add(-1, pay), new(sum).add(-1, pay)
	hung.add(1, m.far[v].access[:]...)
	in.add(1, m.far[v].trunk)
	for a := g.First[v]; a < g.First[v+1]; a++ {
		back := g.Twin[a]
		if m.trunk[a] == graph.None && m.trunk[back] == graph.None {
			continue
		}
		hung.add(1, m.access[back], m.entrance[back])
		in.add(1, m.trunk[back])
		out.add(1, m.trunk[a])
		if p.Shape != plan.ShapeRing {
			in.add(1, m.entrance[a])
		}
		// A link serves in one way at most, and only at a node that is paid for. The
		// cuts imply much of this, but only after many rounds.
		arcs := slices.DeleteFunc([]int32{pay, m.trunk[a], m.trunk[back], m.access[a], m.entrance[a]}, func(a int32) bool { return a == graph.None })
		m.Rows = append(m.Rows, arborescence.Row{Arcs: arcs, Factors: linkFactors[:len(arcs)]})
	}
	m.exactly(hung, float64(p.homes))
	switch {
	case p.Shape == plan.ShapeRing && m.far[v].trunk != graph.None: // The ring may leave by a link that is not here.
		m.exactly(in, 0)
		m.atMost(out, 0)
	case p.Shape == plan.ShapeRing:
		m.exactly(in, 0)
		m.exactly(out, 0)
	case v != m.anchor:
		m.exactly(in, 0)
	}
}

// linkValues returns, by link, how much of it a relaxation uses.
func (m *model) linkValues(r *arborescence.Relaxation, kinds ...[]int32) []float64 {
	values := make([]float64, len(m.p.links))
	for _, arcs := range kinds {
		for a, arc := range arcs {
			if arc != graph.None {
				values[m.p.g.Link[a]] += r.Value(arc)
			}
		}
	}
	return values
}

// lacks reports whether the model leaves out over a tenth of a design's links.
func (m *model) lacks(d *design) bool {
	if d == nil {
		return false
	}
	g, missing := m.p.g, 0
	for _, l := range d.links {
		if a := g.Forward[l]; m.trunk[a] == graph.None && m.trunk[g.Twin[a]] == graph.None {
			missing++
		}
	}
	return 10*missing > len(d.links)
}

// leansOnFarArcs reports whether a relaxation uses a stand-in for the links that are left out.
func (m *model) leansOnFarArcs(r *arborescence.Relaxation) bool {
	inUse := func(a int32) bool { return a != graph.None && r.Value(a) > 0.1 }
	return slices.ContainsFunc(m.far, func(far farArcs) bool { return inUse(far.trunk) || slices.ContainsFunc(far.access[:], inUse) })
}
