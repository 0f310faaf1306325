package exact

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A pairer closes an easy search for two like paths straight after the
// cheapest flow. It takes the paths within the delay bound, lightest first
// under the flow's prices, and pairs each with those before it. It meets so
// little of the corridor that a set fits in two words, and it needs no model.
type pairer struct {
	w, ahead []int64 // under the prices
	offset   int64

	marks        []footprint // by arc; empty until the search meets it
	bits         []uint8     // by node: 1 + its number in a mask, or 0
	nodes, steps int32

	prefixes []prefix
	paths    []prefix // the whole ones, lightest first
	heap     graph.Heap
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
	sums
	footprint
	arc, prev int32
}

// maxPairArcs is the size of corridor above which the pairer seldom succeeds.
const maxPairArcs = 2000

// closeByPairs reports whether it has offered the best answer or shown that there is none. It needs the duals of the last flow.
func (s *Solver) closeByPairs(v *view) bool {
	if len(s.slots) != 2 || len(s.kinds) > 1 || !s.kinds[0].plain() || v.arcs() > maxPairArcs {
		return false
	}
	z := &s.pairer
	s.startPairs(v)
	defer func() { s.work += int64(z.steps) / 4 }()
	for key, at, u := z.ahead[v.s], int32(0), v.s; z.nodes <= maskSize && int(z.steps) < s.x.pairSteps; u = v.head[z.prefixes[at].arc] {
		// A path's partner is listed already, or is no lighter than any prefix.
		p, first, partner := &z.prefixes[at], 0, key
		for first < len(z.paths) && z.paths[first].holds.meets(p.holds) {
			first++
		}
		if z.steps += 16 + int32(first); first < len(z.paths) {
			partner = z.paths[first].priced
		}
		switch most := s.limit + z.offset - partner; {
		case key > most && first == 0:
			return true
		case key > most:
		case u == v.t:
			s.pairUp(v, p, first)
		default:
			if at = s.extendPrefix(v, at, u, key, most); at != none {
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

func (s *Solver) startPairs(v *view) {
	z := &s.pairer
	z.w, z.ahead, z.offset = append(z.w[:0], v.weight...), zeroed(z.ahead, v.n), 0
	s.flow.duals(func(a int32, ofArc, ofHead int64) {
		z.w[a], z.ahead[v.head[a]], z.offset = z.w[a]+ofArc, z.ahead[v.head[a]]+ofHead, z.offset+ofArc+ofHead
	})
	for a, head := range v.head {
		z.w[a] += z.ahead[head]
	}
	z.ahead = s.toTarget(v, z.w, z.ahead)
	z.marks, z.bits, z.nodes, z.steps = zeroed(z.marks, v.arcs()), zeroed(z.bits, v.n), 0, 0
	z.prefixes, z.paths = append(z.prefixes[:0], prefix{arc: none}), z.paths[:0]
	z.heap.Reset()
	s.model.reset()
}

// extendPrefix queues the prefixes that follow one, up to a key of most. If
// one of them has the same key, it returns that one instead; else none.
func (s *Solver) extendPrefix(v *view, at, u int32, key, most int64) (next int32) {
	z := &s.pairer
	p := z.prefixes[at]
	next = none
	for a := v.first[u]; a < v.first[u+1]; a++ {
		head, priced, delay, mark := v.head[a], p.priced+z.w[a], p.delay+v.delay[a], &z.marks[a]
		bound := priced + z.ahead[head]
		if bit(delay+v.toGo[head] > v.maxDelay)|bit(bound > most)|bit(p.visits.meets(mark.visits)) != 0 {
			continue
		}
		if mark.visits == (mask{}) {
			if *mark = s.footprintOf(v, a); p.visits.meets(mark.visits) {
				continue
			}
		}
		if i := int32(len(z.prefixes)); bound == key && next == none {
			next = i
		} else {
			z.heap.Push(bound, i)
		}
		z.prefixes = append(z.prefixes, prefix{
			sums{priced, p.weight + v.weight[a], delay}, footprint{p.holds.with(mark.holds), p.visits.with(mark.visits)}, a, at,
		})
	}
	return next
}

// footprintOf numbers an arc's head and resources, where they are new.
func (s *Solver) footprintOf(v *view, a int32) (f footprint) {
	z := &s.pairer
	if z.bits[v.head[a]] == 0 {
		z.nodes++
		z.bits[v.head[a]] = uint8(z.nodes)
	}
	f.visits = maskOf(int32(z.bits[v.head[a]]) - 1)
	s.held = s.appendHeld(s.held[:0], v.id[a], s.kinds[0].to)
	for _, r := range s.held {
		f.holds = f.holds.with(maskOf(s.resource(r)))
	}
	return f
}

// pairUp offers a path with the listed ones from first on, and lists it.
func (s *Solver) pairUp(v *view, p *prefix, first int) {
	z := &s.pairer
	for i := first; i < len(z.paths); i++ {
		if q := &z.paths[i]; bit(p.weight+q.weight <= s.limit)&^bit(p.holds.meets(q.holds)) != 0 && s.delaysFit(p.delay, q.delay) {
			s.trial = resizePaths(s.trial, 2)
			s.trial[0], s.trial[1] = z.trace(v, q, s.trial[0]), z.trace(v, p, s.trial[1])
			s.offer(s.trial)
			z.steps += 100
		}
	}
	z.paths, z.steps = append(z.paths, *p), z.steps+int32(len(z.paths)-first)
}

func (r *rules) delaysFit(a, b int64) bool { return a+b <= r.maxTotal && max(a-b, b-a) <= r.maxSkew }

func (z *pairer) trace(v *view, p *prefix, into []int32) []int32 {
	for into = into[:0]; p.arc != none; p = &z.prefixes[p.prev] {
		into = append(into, v.id[p.arc])
	}
	slices.Reverse(into)
	return into
}
