// Package pairs closes an easy search for two like paths straight after the
// cheapest flow. It takes the paths within the delay bound in the order of their
// reduced costs under the flow's duals, and pairs each with those before it. It
// meets so little of the corridor that a set fits in two words, and it needs no model.
package pairs

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/flow"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Search is the memory of the stage.
type Search struct {
	p     *problem.Problem
	views *view.Workspace

	w, ahead []int64 // under the duals
	offset   int64

	marks        []footprint // by arc; empty until the search meets it
	bits         []uint8     // by node: 1 + its number in a mask, or 0
	numbers      []int32     // by the graph's resource: the same
	numbered     []int32     // the resources that have a number
	nodes, steps int32

	prefixes []prefix
	paths    []prefix // the whole ones, lightest first
	heap     graph.Heap
	held     []int32
	trial    [][]int32
}

// A mask is a set of the numbers below maskSize. It ignores others.
type mask struct{ low, high uint64 }

const maskSize = 128

func maskOf(i int32) mask        { return mask{1 << uint32(i), 1 << uint32(i-64)} }
func (a mask) with(b mask) mask  { return mask{a.low | b.low, a.high | b.high} }
func (a mask) meets(b mask) bool { return a.low&b.low|a.high&b.high != 0 }

// A footprint is the resources that some arcs hold and the nodes that they lead to. It may leave out resources.
type footprint struct{ holds, visits mask }

type prefix struct {
	priced, weight, delay int64
	footprint
	arc, prev int32
}

// maxArcs is the size of corridor above which the search seldom succeeds.
const maxArcs = 2000

// New returns a Search.
func New(p *problem.Problem, views *view.Workspace, stock *scratch.Stock) *Search {
	z := &Search{
		p: p, views: views, numbers: make([]int32, p.NumResources()), trial: stock.Paths()[:2],
		marks: scratch.Room[footprint](stock.Arcs), bits: scratch.Room[uint8](stock.Nodes),
		prefixes: scratch.Room[prefix](1024), paths: scratch.Room[prefix](160),
	}
	stock.Int64(stock.Arcs, &z.w, &z.ahead)
	stock.Int32(2*maskSize, &z.numbered, &z.held)
	z.heap.Reserve(512)
	return z
}

// Close reports whether it has offered the best answer or shown that there is none, given the cheapest flow in the corridor.
func (z *Search) Close(v *view.View, cheapest *flow.Flow) bool {
	p := z.p
	if len(p.Slots) != 2 || len(p.Kinds) > 1 || !p.Kinds[0].Plain() || v.Arcs() > maxArcs {
		return false
	}
	z.start(v, cheapest)
	closed := z.search(v)
	p.Work += int64(z.steps) / 4
	return closed
}

func (z *Search) start(v *view.View, cheapest *flow.Flow) {
	z.w, z.ahead, z.offset = append(z.w[:0], v.Weight...), scratch.Zeroed(z.ahead, v.N), 0
	cheapest.Duals(func(a int32, ofArc, ofHead int64) {
		z.w[a] += ofArc
		z.ahead[v.Head[a]] += ofHead
		z.offset += ofArc + ofHead
	})
	for a, head := range v.Head {
		z.w[a] += z.ahead[head]
	}
	z.ahead = z.views.ToTarget(v, z.w, z.ahead)
	z.marks, z.bits, z.nodes, z.steps = scratch.Zeroed(z.marks, v.Arcs()), scratch.Zeroed(z.bits, v.N), 0, 0
	for _, r := range z.numbered {
		z.numbers[r] = 0
	}
	if len(z.numbers) < z.p.NumResources() { // Conflicts add to them.
		z.numbers = make([]int32, 2*z.p.NumResources())
	}
	z.numbered, z.prefixes, z.paths = z.numbered[:0], append(z.prefixes[:0], prefix{arc: graph.None}), z.paths[:0]
	z.heap.Reset()
}

func (z *Search) search(v *view.View) bool {
	key, at := z.ahead[v.S], int32(0)
	for u := v.S; z.nodes <= maskSize && int(z.steps) < z.p.Tuning.PairSteps; u = v.Head[z.prefixes[at].arc] {
		// A path's partner is listed already, or is no lighter than any prefix.
		own, first, partner := &z.prefixes[at], 0, key
		for first < len(z.paths) && z.paths[first].holds.meets(own.holds) {
			first++
		}
		z.steps += 16 + int32(first)
		if first < len(z.paths) {
			partner = z.paths[first].priced
		}
		switch most := z.p.Cutoff + z.offset - partner; {
		case key > most && first == 0:
			return true
		case key > most:
		case u == v.T:
			z.pairUp(v, own, first)
		default:
			at = z.extend(v, at, u, key, most)
			if at != graph.None {
				continue
			}
		}
		if z.heap.Len() == 0 {
			return true
		}
		key, at = z.heap.Pop()
	}
	return false
}

// extend queues the prefixes that follow one, up to a key of most. If
// one of them has the same key, it returns that one instead; else none.
func (z *Search) extend(v *view.View, at, u int32, key, most int64) (next int32) {
	own := z.prefixes[at]
	next = graph.None
	for a := v.First[u]; a < v.First[u+1]; a++ {
		head, priced, delay, mark := v.Head[a], own.priced+z.w[a], own.delay+v.Delay[a], &z.marks[a]
		bound := priced + z.ahead[head]
		if scratch.Bit(delay+v.ToGo[head] > v.MaxDelay)|scratch.Bit(bound > most)|scratch.Bit(own.visits.meets(mark.visits)) != 0 {
			continue
		}
		if mark.visits == (mask{}) {
			*mark = z.footprintOf(v, a)
			if own.visits.meets(mark.visits) {
				continue
			}
		}
		if i := int32(len(z.prefixes)); bound == key && next == graph.None {
			next = i
		} else {
			z.heap.Push(bound, i)
		}
		z.prefixes = append(z.prefixes, prefix{
			priced, own.weight + v.Weight[a], delay, footprint{own.holds.with(mark.holds), own.visits.with(mark.visits)}, a, at,
		})
	}
	return next
}

// footprintOf numbers an arc's head and resources, where they are new.
func (z *Search) footprintOf(v *view.View, a int32) (f footprint) {
	if z.bits[v.Head[a]] == 0 {
		z.nodes++
		z.bits[v.Head[a]] = uint8(z.nodes)
	}
	f.visits = maskOf(int32(z.bits[v.Head[a]]) - 1)
	z.held = z.p.AppendHeld(z.held[:0], v.ID[a], &z.p.Kinds[0])
	for _, r := range z.held {
		if z.numbers[r] == 0 {
			z.numbered = append(z.numbered, r)
			z.numbers[r] = int32(len(z.numbered))
		}
		f.holds = f.holds.with(maskOf(z.numbers[r] - 1))
	}
	return f
}

// pairUp offers a path with the listed ones from first on, and lists it.
func (z *Search) pairUp(v *view.View, own *prefix, first int) {
	p, alone := z.p, problem.NoDelays().With(own.delay)
	for i := first; i < len(z.paths); i++ {
		other := &z.paths[i]
		if scratch.Bit(own.weight+other.weight <= p.Cutoff)&^scratch.Bit(own.holds.meets(other.holds)) != 0 && p.DelaysFit(alone.With(other.delay)) {
			z.trial[0], z.trial[1] = z.trace(v, other, z.trial[0]), z.trace(v, own, z.trial[1])
			p.Offer(z.trial)
			z.steps += 100
		}
	}
	z.steps += int32(len(z.paths) - first)
	z.paths = append(z.paths, *own)
}

func (z *Search) trace(v *view.View, p *prefix, into []int32) []int32 {
	for into = into[:0]; p.arc != graph.None; p = &z.prefixes[p.prev] {
		into = append(into, v.ID[p.arc])
	}
	slices.Reverse(into)
	return into
}
