package graph

import (
	"context"
	"slices"
)

// MaxWeightMatching returns the numbers of edges, no two with an end in common,
// whose Costs have the largest sum. Each Cost is below 2^59.
//
// The answer is exact in any graph, bipartite or not. The only error is that of ctx.
//
// It takes O(n²m) time at worst for n nodes and m edges, and O(nm) when few
// changes of the duals are needed. The method is Edmonds's (1965), with blossoms
// kept as in Galil's survey (Computing Surveys 18, 1986).
func MaxWeightMatching(ctx context.Context, nodes int, edges []Edge) ([]int32, error) {
	m := newMatcher(nodes, edges)
	for m.plant(); ; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if m.grow() {
			m.plant()
		} else if !m.adjustDuals() {
			break
		}
	}
	var chosen []int32
	for _, a := range m.mate {
		if a != None && a < m.g.Twin[a] {
			chosen = append(chosen, m.g.Link[a])
		}
	}
	return chosen, nil
}

// The place of a blossom in the forest of alternating paths.
const (
	unreached int8 = iota
	outer
	inner
)

// A blossom is a node, or an odd cycle of blossoms in which all nodes but the
// base are matched among themselves.
type blossom struct {
	parent *blossom
	// children starts with the one that holds the base. joins[i] is the arc from
	// child i to the next; those at odd places are matched.
	children []*blossom
	joins    []int32
	base     int32
	dual     int64

	side    int8
	entry   int32 // the arc into it from the root's side of the forest, or None
	visited int
}

func (b *blossom) eachNode(visit func(int32)) {
	if b.children == nil {
		visit(b.base)
	}
	for _, child := range b.children {
		child.eachNode(visit)
	}
}

// A matcher doubles all weights, which keeps the duals whole.
type matcher struct {
	g     *Graph
	mate  []int32    // by node: the matched arc out of it, or None
	leaf  []blossom  // by node
	top   []*blossom // by node: the outermost blossom that holds it
	queue []int32    // outer nodes whose arcs are still to be looked at
	visit int
}

func newMatcher(nodes int, edges []Edge) *matcher {
	twoWay := make([]Edge, len(edges))
	var heaviest int64
	for i, e := range edges {
		twoWay[i], heaviest = Edge{From: e.From, To: e.To, Cost: e.Cost}, max(heaviest, e.Cost)
	}
	m := &matcher{g: Build(nodes, twoWay), mate: make([]int32, nodes), leaf: make([]blossom, nodes), top: make([]*blossom, nodes)}
	for v := range m.leaf {
		m.mate[v], m.leaf[v], m.top[v] = None, blossom{base: int32(v), dual: heaviest}, &m.leaf[v]
	}
	return m
}

// slack is defined for an arc between two outermost blossoms.
func (m *matcher) slack(a int32) int64 {
	return m.leaf[m.g.Tail[a]].dual + m.leaf[m.g.Head[a]].dual - 2*m.g.Cost[a]
}

// plant starts a new forest with a root at each unmatched node.
func (m *matcher) plant() {
	m.queue = m.queue[:0]
	for _, b := range m.top {
		b.side = unreached
	}
	for v, a := range m.mate {
		if a == None {
			m.label(m.top[v], outer, None)
		}
	}
}

func (m *matcher) label(b *blossom, side int8, entry int32) {
	b.side, b.entry = side, entry
	if side == outer {
		b.eachNode(func(v int32) { m.queue = append(m.queue, v) })
	}
}

// grow extends the forest over arcs without slack, and reports whether the matching grew.
func (m *matcher) grow() bool {
	g := m.g
	for len(m.queue) > 0 {
		v := m.queue[len(m.queue)-1]
		m.queue = m.queue[:len(m.queue)-1]
		for a := g.First[v]; a < g.First[v+1]; a++ {
			to := m.top[g.Head[a]]
			if to == m.top[v] || to.side == inner || m.slack(a) > 0 {
				continue
			}
			if to.side == unreached {
				m.label(to, inner, a)
				m.label(m.top[g.Head[m.mate[to.base]]], outer, m.mate[to.base])
			} else if fork := m.fork(m.top[v], to); fork != nil {
				m.shrink(fork, a)
			} else {
				m.augment(a)
				m.augment(g.Twin[a])
				return true
			}
		}
	}
	return false
}

// above returns the next blossom towards the root, or nil.
func (m *matcher) above(b *blossom) *blossom {
	if b.entry == None {
		return nil
	}
	return m.top[m.g.Tail[b.entry]]
}

// fork returns the lowest common ancestor of two blossoms, or nil if they are in different trees.
func (m *matcher) fork(a, b *blossom) *blossom {
	m.visit++
	for ; a != nil; a = m.above(a) {
		a.visited = m.visit
	}
	for b != nil && b.visited != m.visit {
		b = m.above(b)
	}
	return b
}

// shrink makes a blossom of the cycle that arc a closes below fork.
func (m *matcher) shrink(fork *blossom, a int32) {
	b := &blossom{base: fork.base, side: outer, entry: fork.entry}
	for c := m.top[m.g.Tail[a]]; c != fork; c = m.above(c) {
		b.children, b.joins = append(b.children, c), append(b.joins, c.entry)
	}
	b.children = append(b.children, fork)
	slices.Reverse(b.children)
	slices.Reverse(b.joins)
	b.joins = append(b.joins, a)
	for c := m.top[m.g.Head[a]]; c != fork; c = m.above(c) {
		b.children, b.joins = append(b.children, c), append(b.joins, m.g.Twin[c.entry])
	}
	for _, c := range b.children {
		c.parent = b
		c.eachNode(func(v int32) {
			m.top[v] = b
			if c.side == inner {
				m.queue = append(m.queue, v)
			}
		})
	}
}

// augment matches the tail of a by a, and flips the path from there to its root.
func (m *matcher) augment(a int32) {
	for {
		v := m.g.Tail[a]
		b := m.top[v]
		m.rebase(b, v)
		m.mate[v] = a
		if b.entry == None {
			return
		}
		odd := m.above(b)
		a = odd.entry
		m.rebase(odd, m.g.Head[a])
		m.mate[m.g.Head[a]] = m.g.Twin[a]
	}
}

// childWith returns the place of the child of b that holds node v.
func (m *matcher) childWith(b *blossom, v int32) int {
	child := &m.leaf[v]
	for child.parent != b {
		child = child.parent
	}
	return slices.Index(b.children, child)
}

// rebase rematches the inside of b so that v is its base.
func (m *matcher) rebase(b *blossom, v int32) {
	if b.children == nil {
		return
	}
	at := m.childWith(b, v)
	b.children = slices.Concat(b.children[at:], b.children[:at])
	b.joins = slices.Concat(b.joins[at:], b.joins[:at])
	b.base = v
	m.rebase(b.children[0], v)
	for i := 1; i < len(b.joins); i += 2 {
		a := b.joins[i]
		tail, head := m.g.Tail[a], m.g.Head[a]
		if m.mate[tail] != a || m.mate[head] != m.g.Twin[a] {
			m.rebase(b.children[i], tail)
			m.rebase(b.children[i+1], head)
			m.mate[tail], m.mate[head] = a, m.g.Twin[a]
		}
	}
}

// adjustDuals moves the duals until an arc loses its slack or an inner blossom
// its dual. It reports false once the matching is of greatest weight.
func (m *matcher) adjustDuals() bool {
	step, done := m.dualStep()
	if done {
		return false
	}
	var spent []*blossom
	for v, b := range m.top {
		change := [...]int64{unreached: 0, outer: step, inner: -step}[b.side]
		m.leaf[v].dual -= change
		if b.children != nil && b.base == int32(v) {
			b.dual += change
			if b.side == inner && b.dual == 0 {
				spent = append(spent, b)
			}
		}
	}
	for _, b := range spent {
		for _, child := range b.children {
			child.parent = nil
			child.eachNode(func(v int32) { m.top[v] = child })
		}
	}
	// Growing the forest again costs no more than finding the step did, and
	// spares the relabelling of opened blossoms.
	m.plant()
	return true
}

func (m *matcher) dualStep() (step int64, done bool) {
	g := m.g
	step = Inf
	last := int64(Inf) // the step that brings the unmatched nodes' duals to 0
	for v, b := range m.top {
		if b.side == inner && b.children != nil {
			step = min(step, b.dual)
		}
		if b.side != outer {
			continue
		}
		last = min(last, m.leaf[v].dual)
		for a := g.First[v]; a < g.First[v+1]; a++ {
			if to := m.top[g.Head[a]]; to.side == unreached {
				step = min(step, m.slack(a))
			} else if to.side == outer && to != b {
				step = min(step, m.slack(a)/2)
			}
		}
	}
	return step, last <= step
}
