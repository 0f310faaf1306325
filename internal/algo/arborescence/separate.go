package arborescence

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

const (
	// firstReach keeps the first searches for cuts near their terminals.
	firstReach = 48
	// A cut counts as violated below enough, and an arc as empty below trace.
	enough = 0.99
	trace  = 1e-3
	// nested limits the cuts for one terminal in one round.
	nested = 3
)

// A separator finds the cuts that a fractional answer violates, by a maximum
// flow into each terminal.
type separator struct {
	r     *Relaxation
	first []int32 // by node: where its steps begin
	steps []step  // the residual graph, by the node that a step leads into
	moved []move  // changes to undo before the next terminal
	at    []int32 // by arc: its step, if it has one

	safe   []bool  // by node: no violated cut holds it
	seen   []int32 // by node: the number of the last search that met it
	via    []int32 // by node: the step that leads on towards the terminal
	search int32
	set    []int32

	known   map[uint64]bool
	entries int
	clipped bool // a search ran into the limit of its reach
	work    int64
}

type step struct {
	from, back int32
	room       float64
}

type move struct {
	step int32
	room float64
}

// separate takes the terminals in turn, from where it last stopped, until it has done about so much work.
func (s *separator) separate(ctx context.Context, r *Relaxation, work int64) int64 {
	s.load(r)
	before := len(r.rows)
	work += s.work
	for i := range r.terminals {
		if s.work > work || s.entries > maxEntries || (i%64 == 63 && ctx.Err() != nil) {
			break
		}
		r.cursor, r.checked = (r.cursor+1)%len(r.terminals), r.checked+1
		s.cutOff(r.terminals[r.cursor])
	}
	r.found += len(r.rows) - before
	if r.checked >= len(r.terminals) {
		if s.clipped && 20*r.found < r.checked {
			r.reach += r.reach / 2
		}
		r.checked, r.found = 0, 0
	}
	return s.work
}

func (s *separator) load(r *Relaxation) {
	g := r.g
	s.r, s.search, s.entries, s.clipped = r, 0, 0, false
	s.safe, s.seen, s.via = resized(s.safe, g.Nodes), resized(s.seen, g.Nodes), resized(s.via, g.Nodes)
	s.first, s.at = resized(s.first, g.Nodes+1), resized(s.at, g.Arcs())
	for a, x := range r.value {
		if x > trace {
			s.first[g.Head[a]]++
			s.first[g.Tail[a]]++
		}
	}
	for v := range g.Nodes {
		s.first[v+1] += s.first[v]
	}
	s.steps = resized(s.steps, int(s.first[g.Nodes]))
	for a, x := range r.value {
		if tail, head := g.Tail[a], g.Head[a]; x > trace {
			s.first[head]--
			s.first[tail]--
			s.at[a] = s.first[head]
			s.steps[s.first[head]], s.steps[s.first[tail]] = step{tail, s.first[tail], x}, step{head, s.first[head], 0}
		}
	}
	s.known = make(map[uint64]bool, len(r.rows))
	for _, row := range r.rows {
		if row.idle != permanent {
			s.known[s.hash(row.Arcs)] = true
			s.entries += len(row.Arcs)
		}
	}
	s.work = int64(8*g.Arcs() + 3*s.entries + 50*len(r.rows))
	s.markSafe(r.root)
}

// markSafe marks v and what it reaches over full arcs.
func (s *separator) markSafe(v int32) {
	g := s.r.g
	s.safe[v] = true
	for s.set = append(s.set[:0], v); len(s.set) > 0; {
		v, s.set = s.set[len(s.set)-1], s.set[:len(s.set)-1]
		for a := g.First[v]; a < g.First[v+1]; a++ {
			if head := g.Head[a]; s.r.value[a] >= enough && !s.safe[head] {
				s.safe[head] = true
				s.set = append(s.set, head)
			}
		}
	}
}

func (s *separator) hash(arcs []int32) uint64 {
	var sum uint64
	for _, a := range arcs {
		if s.r.state[a] != forbidden {
			x := uint64(a+1) * 0x9e3779b97f4a7c15
			sum += (x ^ x>>29) * 0xbf58476d1ce4e5b9
		}
	}
	return sum
}

// cutOff adds the violated cuts around t. After each it fills the cut's arcs, so
// that the next one lies further out.
func (s *separator) cutOff(t int32) {
	cuts := 0
	for flow := 0.0; flow < enough && cuts < nested && !s.safe[t]; {
		if source := s.findPath(t); source != graph.None {
			flow += s.augment(source, t)
			continue
		}
		cuts++
		for _, a := range s.addCut() {
			if s.r.value[a] > trace {
				s.change(s.at[a], 1)
			}
		}
		if flow == 0 {
			break
		}
	}
	for _, m := range slices.Backward(s.moved) {
		s.steps[m.step].room = m.room
	}
	s.moved = s.moved[:0]
	// What feeds a safe node alone is safe too, which shortens later searches.
	for v := t; cuts == 0 && v != graph.None && !s.safe[v]; v = s.soleFeeder(v) {
		s.markSafe(v)
	}
}

// soleFeeder returns the tail of the only arc in use into v, or graph.None.
func (s *separator) soleFeeder(v int32) int32 {
	feeder := int32(graph.None)
	for _, step := range s.steps[s.first[v]:s.first[v+1]] {
		if step.room > trace && feeder != graph.None {
			return graph.None
		} else if step.room > trace {
			feeder = step.from
		}
	}
	return feeder
}

// findPath searches backwards from t for a node that can send it flow: one that
// is safe or out of reach. If there is none, set holds the far side of a cut.
func (s *separator) findPath(t int32) (source int32) {
	s.search++
	s.seen[t] = s.search
	s.set = append(s.set[:0], t)
	for i := 0; i < len(s.set); i++ {
		v := s.set[i]
		if i >= s.r.reach {
			s.clipped = true
			return v
		}
		s.work += 5 * int64(s.first[v+1]-s.first[v])
		for k := s.first[v]; k < s.first[v+1]; k++ {
			if u := s.steps[k].from; s.steps[k].room > trace && s.seen[u] != s.search {
				s.seen[u], s.via[u] = s.search, k
				if s.safe[u] {
					return u
				}
				s.set = append(s.set, u)
			}
		}
	}
	return graph.None
}

func (s *separator) augment(source, t int32) float64 {
	amount := 1.0
	for v := source; v != t; v = s.steps[s.steps[s.via[v]].back].from {
		amount = min(amount, s.steps[s.via[v]].room)
	}
	for v := source; v != t; v = s.steps[s.steps[s.via[v]].back].from {
		s.change(s.via[v], -amount)
		s.change(s.steps[s.via[v]].back, amount)
	}
	return amount
}

func (s *separator) change(k int32, by float64) {
	s.moved = append(s.moved, move{k, s.steps[k].room})
	s.steps[k].room += by
}

// addCut adds the arcs into set as a row, unless the row is there already.
func (s *separator) addCut() []int32 {
	r, g := s.r, s.r.g
	var arcs []int32
	for i := 0; i < len(s.set); i++ {
		v := s.set[i]
		in := g.In[g.FirstIn[v]:g.FirstIn[v+1]]
		s.work += 8 * int64(len(in))
		for _, a := range in {
			u := g.Tail[a]
			if s.seen[u] == s.search || r.state[a] == forbidden {
				continue
			}
			// Where one emptier arc feeds the tail, cutting there gives a shorter row.
			if !s.safe[u] && g.FirstIn[u+1]-g.FirstIn[u] == 1 && r.value[g.In[g.FirstIn[u]]] <= r.value[a]+trace {
				s.seen[u] = s.search
				s.set = append(s.set, u)
				continue
			}
			arcs = append(arcs, a)
		}
	}
	arcs = slices.DeleteFunc(arcs, func(a int32) bool { return s.seen[g.Tail[a]] == s.search })
	if len(arcs) == 0 {
		r.bound = graph.Inf
	}
	if key := s.hash(arcs); !s.known[key] {
		s.known[key] = true
		s.entries += len(arcs)
		r.rows = append(r.rows, constraint{Row: &Row{Arcs: arcs, Least: 1}})
	}
	return arcs
}
