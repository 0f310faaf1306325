package exact

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A flow finds disjoint paths of least total weight by successive shortest
// paths (Suurballe, 1974). It is given each node's distance to the target, so
// each search heads straight there and touches little else.
//
// For node-disjoint paths, a node v that a path crosses is split: arcs enter
// state v+n and leave state v.
type flow struct {
	adjacency
	weight []int64 // by arc
	filter *graph.Filter
	ahead  []int64 // by node; read as min(ahead, far)
	far    int64
	s, t   int32
	n      int32
	split  bool

	states  []flowState
	on      []bool // by adjacency entry
	units   []unit
	raised  []int32 // the states to reset before the next flow
	reached []int32 // the states to reset before the next search
	stack   []int32
	heap    graph.Heap
	steps   int64
}

type flowState struct {
	dist, raise int64 // raise adds to the node's potential
	prev, entry int32 // the step that reached it; entry is none within a split node, and -2-entry backwards
	in          int32 // the last unit that enters the node, or none
	split       bool
}

var idleState = flowState{dist: inf, in: none}

// A unit is the flow on one adjacency entry.
type unit struct{ entry, tail, head, next int32 }

// cancelled is the next of a unit that has been taken back.
const cancelled = none - 1

// run sends k units, and reports whether they all fit.
func (f *flow) run(k int) bool {
	f.n = int32(len(f.first) - 1)
	for _, x := range f.raised {
		f.states[x] = idleState
	}
	for _, u := range f.units {
		f.on[u.entry] = false
	}
	f.raised, f.units = f.raised[:0], f.units[:0]
	if need := int(f.n) << bit(f.split); len(f.states) < need {
		f.states = filled(f.states, need+need/2, idleState)
	}
	if len(f.on) < len(f.to) {
		f.on = make([]bool, len(f.to)*3/2)
	}
	for round := range k {
		slack := int64(inf / 2)
		if round == 0 {
			slack = 1 // the first path has only tight arcs
		}
		found := f.search(slack)
		if found {
			f.augment()
		}
		for _, x := range f.reached {
			f.states[x].dist = inf
		}
		if !found {
			return false
		}
	}
	return true
}

func (f *flow) potential(state, node int32) int64 {
	return min(f.ahead[node], f.far) + f.states[state].raise
}

// search is Dijkstra's method on reduced weights, for a path whose reduced weight is below slack.
func (f *flow) search(slack int64) bool {
	states := f.states
	f.heap.Reset()
	states[f.s].dist, f.reached, f.stack = 0, append(f.reached[:0], f.s), append(f.stack[:0], f.s)
	for level := int64(0); states[f.t].dist > level; {
		var x int32
		if top := len(f.stack) - 1; top >= 0 {
			x, f.stack = f.stack[top], f.stack[:top]
		} else if f.heap.Len() == 0 {
			return false
		} else if level, x = f.heap.Pop(); level > states[x].dist || x == f.t {
			continue
		}
		f.steps += 3
		if x >= f.n || states[x].in != none || states[x].split {
			if f.turn(x, level); x >= f.n {
				continue
			}
		}
		f.leave(x, level, slack)
		slack = min(slack, states[f.t].dist)
	}
	return true
}

// leave takes the steps out of a node over arcs without flow.
func (f *flow) leave(x int32, level, slack int64) {
	states, ahead, weight, far := f.states, f.ahead, f.weight, f.far
	base, start := level-f.potential(x, x), f.first[x]
	to := f.to[start:f.first[x+1]]
	arcs := f.arc[start:][:len(to)]
	for j, y := range to {
		// No raise is negative, so this much rules out most arcs.
		d := base + weight[arcs[j]] + min(ahead[y], far)
		if d >= slack {
			continue
		}
		if states[y].split {
			y += f.n
		}
		if d += states[y].raise; d < min(states[y].dist, slack) && !f.on[start+int32(j)] && f.filter.Allows(arcs[j]) {
			f.reach(x, y, start+int32(j), d, level)
		}
	}
}

// turn takes the steps out of a state that undo flow or cross a split node.
func (f *flow) turn(x int32, level int64) {
	node, other := x, x+f.n
	if x >= f.n {
		node, other = x-f.n, x-f.n
	}
	base, in := level-f.potential(x, node), f.states[node].in
	if f.states[node].split {
		if (in == none) == (x >= f.n) {
			f.reach(x, other, none, base+f.potential(other, node), level)
		}
		if x < f.n {
			return
		}
	}
	for ; in != none; in = f.units[in].next {
		u := f.units[in]
		f.reach(x, u.tail, -2-u.entry, base-f.weight[f.arc[u.entry]]+f.potential(u.tail, u.tail), level)
	}
}

func (f *flow) reach(x, y, entry int32, d, level int64) {
	to := &f.states[y]
	if d >= to.dist {
		return
	}
	if to.dist == inf {
		f.reached = append(f.reached, y)
	}
	to.dist, to.prev, to.entry = d, x, entry
	if d == level {
		f.stack = append(f.stack, y)
	} else {
		f.heap.Push(d, y)
	}
}

// augment raises the potentials and sends a unit along the path that search found.
func (f *flow) augment() {
	states := f.states
	if far := states[f.t].dist; far > 0 {
		for _, x := range f.reached {
			states[x].raise += max(0, far-states[x].dist)
		}
		f.raised = append(f.raised, f.reached...)
	}
	for y := f.t; y != f.s; y = states[y].prev {
		switch x, entry := states[y].prev, states[y].entry; {
		case entry >= 0:
			f.send(entry, x, y-f.n*int32(bit(y >= f.n)))
		case entry != none:
			f.cancel(x-f.n*int32(bit(x >= f.n)), func(u *unit) bool { return u.entry == -2-entry })
		}
	}
}

func (f *flow) send(entry, tail, head int32) {
	// Two units that face each other are a cycle of zero weight, and may be one link.
	if !f.split && f.states[tail].in != none && f.cancel(tail, func(u *unit) bool { return u.tail == head }) {
		return
	}
	to := &f.states[head]
	f.on[entry], f.units = true, append(f.units, unit{entry, tail, head, to.in})
	to.in, f.raised = int32(len(f.units)-1), append(f.raised, head)
	if f.split && !to.split && head != f.t {
		to.split, f.states[head+f.n].raise = true, to.raise
		f.raised = append(f.raised, head+f.n)
	}
}

// cancel removes the first matching unit that enters a node, and reports whether there was one.
func (f *flow) cancel(node int32, match func(*unit) bool) bool {
	for link := &f.states[node].in; *link != none; link = &f.units[*link].next {
		if u := &f.units[*link]; match(u) {
			f.on[u.entry], *link, u.next = false, u.next, cancelled
			return true
		}
	}
	return false
}

// duals calls price with the dual value of each arc that carries flow, and of that arc's head.
func (f *flow) duals(price func(entry int32, ofArc, ofHead int64)) {
	for _, u := range f.units {
		if u.next == cancelled {
			continue
		}
		out := f.potential(u.head, u.head)
		in := out
		if f.states[u.head].split {
			in = f.potential(u.head+f.n, u.head)
		}
		price(u.entry, max(0, f.potential(u.tail, u.tail)-in-f.weight[f.arc[u.entry]]), max(0, in-out))
	}
}

// takePath removes one loop-free path from the flow, and appends its entries from t back to s.
func (f *flow) takePath(path []int32) []int32 {
	nodes := f.stack[:0]
	for v := f.t; v != f.s; {
		state := &f.states[v]
		if state.dist == 0 { // a cycle of zero weight
			start := slices.Index(nodes, v)
			for _, left := range nodes[start:] {
				f.states[left].dist = inf
			}
			nodes, path = nodes[:start], path[:start]
		}
		u := f.units[state.in]
		state.in, state.dist, nodes = u.next, 0, append(nodes, v)
		path, v = append(path, u.entry), u.tail
	}
	for _, v := range nodes {
		f.states[v].dist = inf
	}
	f.stack = nodes
	return path
}
