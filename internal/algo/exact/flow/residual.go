package flow

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/distance"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A residual is the residual network of a flow, with its potentials. It is given
// each node's distance to the target, so each search heads straight there and touches little else.
//
// For node-disjoint paths, a node v that a path crosses is split: arcs enter
// state v+n and leave state v.
type residual struct {
	distance.Adjacency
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

var idleState = flowState{dist: graph.Inf, in: graph.None}

// A unit is the flow on one adjacency entry.
type unit struct{ entry, tail, head, next int32 }

// cancelled is the next of a unit that has been taken back.
const cancelled = graph.None - 1

// run sends k units, and reports whether they all fit.
func (f *residual) run(k int) bool {
	f.n = int32(len(f.First) - 1)
	for _, x := range f.raised {
		f.states[x] = idleState
	}
	for _, u := range f.units {
		f.on[u.entry] = false
	}
	f.raised, f.units = f.raised[:0], f.units[:0]
	if need := int(f.n) << scratch.Bit(f.split); len(f.states) < need {
		f.states = scratch.Filled(f.states, need+need/2, idleState)
	}
	if len(f.on) < len(f.To) {
		f.on = make([]bool, len(f.To)*3/2)
	}
	for round := range k {
		slack := int64(graph.Inf / 2)
		if round == 0 {
			slack = 1 // the first path has only tight arcs
		}
		found := f.search(slack)
		if found {
			f.augment()
		}
		for _, x := range f.reached {
			f.states[x].dist = graph.Inf
		}
		if !found {
			return false
		}
	}
	return true
}

func (f *residual) potential(state, node int32) int64 {
	return min(f.ahead[node], f.far) + f.states[state].raise
}

// search is Dijkstra's method on reduced weights, for a path whose reduced weight is below slack.
func (f *residual) search(slack int64) bool {
	states := f.states
	f.heap.Reset()
	states[f.s].dist, f.reached, f.stack = 0, append(f.reached[:0], f.s), append(f.stack[:0], f.s)
	for level := int64(0); states[f.t].dist > level; {
		var x int32
		if top := len(f.stack) - 1; top >= 0 {
			x, f.stack = f.stack[top], f.stack[:top]
		} else if f.heap.Len() == 0 {
			return false
		} else {
			level, x = f.heap.Pop()
			if level > states[x].dist || x == f.t {
				continue
			}
		}
		f.steps += 3
		if x >= f.n || states[x].in != graph.None || states[x].split {
			f.turn(x, level)
			if x >= f.n {
				continue
			}
		}
		f.leave(x, level, slack)
		slack = min(slack, states[f.t].dist)
	}
	return true
}

// leave takes the steps out of a node over arcs without flow.
func (f *residual) leave(x int32, level, slack int64) {
	states, ahead, weight, far := f.states, f.ahead, f.weight, f.far
	base, start := level-f.potential(x, x), f.First[x]
	to := f.To[start:f.First[x+1]]
	arcs := f.Arc[start:][:len(to)]
	for j, y := range to {
		// No raise is negative, so this much rules out most arcs.
		d := base + weight[arcs[j]] + min(ahead[y], far)
		if d >= slack {
			continue
		}
		if states[y].split {
			y += f.n
		}
		d += states[y].raise
		if d < min(states[y].dist, slack) && !f.on[start+int32(j)] && f.filter.Allows(arcs[j]) {
			f.reach(x, y, start+int32(j), d, level)
		}
	}
}

// turn takes the steps out of a state that undo flow or cross a split node.
func (f *residual) turn(x int32, level int64) {
	node, other := x, x+f.n
	if x >= f.n {
		node, other = x-f.n, x-f.n
	}
	base, in := level-f.potential(x, node), f.states[node].in
	if f.states[node].split {
		if (in == graph.None) == (x >= f.n) {
			f.reach(x, other, graph.None, base+f.potential(other, node), level)
		}
		if x < f.n {
			return
		}
	}
	for ; in != graph.None; in = f.units[in].next {
		u := f.units[in]
		f.reach(x, u.tail, -2-u.entry, base-f.weight[f.Arc[u.entry]]+f.potential(u.tail, u.tail), level)
	}
}

func (f *residual) reach(x, y, entry int32, d, level int64) {
	to := &f.states[y]
	if d >= to.dist {
		return
	}
	if to.dist == graph.Inf {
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
func (f *residual) augment() {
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
			f.send(entry, x, y-f.n*int32(scratch.Bit(y >= f.n)))
		case entry != graph.None:
			f.cancel(x-f.n*int32(scratch.Bit(x >= f.n)), func(u *unit) bool { return u.entry == -2-entry })
		}
	}
}

func (f *residual) send(entry, tail, head int32) {
	// Two units that face each other are a cycle of zero weight, and may be one link.
	if !f.split && f.states[tail].in != graph.None {
		facing := f.cancel(tail, func(u *unit) bool { return u.tail == head })
		if facing {
			return
		}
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
func (f *residual) cancel(node int32, match func(*unit) bool) bool {
	for link := &f.states[node].in; *link != graph.None; link = &f.units[*link].next {
		if u := &f.units[*link]; match(u) {
			f.on[u.entry], *link, u.next = false, u.next, cancelled
			return true
		}
	}
	return false
}

// takePath removes one loop-free path from the flow, and appends its entries from t back to s.
func (f *residual) takePath(path []int32) []int32 {
	nodes := f.stack[:0]
	for v := f.t; v != f.s; {
		state := &f.states[v]
		if state.dist == 0 { // a cycle of zero weight
			start := slices.Index(nodes, v)
			for _, left := range nodes[start:] {
				f.states[left].dist = graph.Inf
			}
			nodes, path = nodes[:start], path[:start]
		}
		u := f.units[state.in]
		state.in, state.dist, nodes = u.next, 0, append(nodes, v)
		path, v = append(path, u.entry), u.tail
	}
	for _, v := range nodes {
		f.states[v].dist = graph.Inf
	}
	f.stack = nodes
	return path
}
