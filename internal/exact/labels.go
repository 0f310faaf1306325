package exact

import (
	"slices"

	"github.com/routeproof/routeproof/internal/graph"
)

// maxLabels bounds the memory of one search at about 200 MB. A search that needs more stops as if out of time.
const maxLabels = 4 << 20

// A guide bounds the weight that a path still has to gain: with delay d so
// far, at least ahead[node] − λ·(maxDelay − d).
type guide struct {
	lambda int64
	ahead  []int64 // distances to t under weight + λ·delay
}

// An errand asks for the lightest path within a view's limits.
type errand struct {
	v        *view
	w        []int64
	guide    *guide
	maxDelay int64
	cutoff   int64 // only paths of a weight under it count; it falls as paths are found
	grain    int64 // the weights of two paths are equal or at least this far apart
	tolled   bool  // the path also pays the installed prices that are paid once
	avoid    bool  // the path keeps off what the enumeration holds

	weight int64 // of the best path found
	found  bool
}

// A labeller is the memory of the search: A* over labels of weight and delay.
type labeller struct {
	labels []label
	extras []extra
	fronts [][]line // by node: the labels that no other beats, by rising delay
	lists  []int32  // by node: its last label, where labels have extras
	heap   graph.Heap
	path   []int32
	own    guide
}

type label struct {
	line
	arc, prev int32
}

// An extra is the rest of a label where more than weight and delay counts.
type extra struct {
	use    [numUses]int64
	groups uint64
	next   int32
}

// cheapest returns a lower bound on the weight of a path, and the ids of the
// best path under the cutoff, or nil. Unless the search is stopped, the bound is
// that path's weight, or else the cutoff. The guide's λ is retuned if it works badly.
func (s *Solver) cheapest(e *errand) (int64, []int32) {
	lower := e.cutoff
	s.aim(e, e.guide.lambda)
	bound, done := s.runLabels(e, labelBudget(e.v))
	if !done && !s.stopped {
		s.tune(e)
		bound, done = s.runLabels(e, inf)
	}
	if e.found {
		lower = e.weight
	}
	if !done {
		lower = min(lower, bound)
	}
	if !e.found {
		return lower, nil
	}
	return lower, s.labels.path
}

func labelBudget(v *view) int64 { return int64(3*v.n + 8) }

// aim builds the errand's guide for a λ, and returns the mixed weights.
func (s *Solver) aim(e *errand, lambda int64) []int64 {
	w := e.w
	if lambda > 0 {
		s.w2 = mix(e.v, w, lambda, s.w2)
		w = s.w2
	}
	e.guide.lambda, e.guide.ahead = lambda, s.toTarget(e.v, w, e.guide.ahead)
	return w
}

// probe aims the guide and returns the line of its shortest path, which it keeps if it fits.
func (s *Solver) probe(e *errand, lambda int64) line {
	w := s.aim(e, lambda)
	if e.guide.ahead[e.v.s] >= inf {
		return line{inf, inf}
	}
	arcs := s.descend(e.v, w, e.guide.ahead)
	l := line{graph.Sum(e.w, arcs), graph.Sum(e.v.delay, arcs)}
	if l.delay <= e.maxDelay && l.weight < e.cutoff && !s.needsExtras(e) {
		s.labels.path = s.labels.path[:0]
		for _, a := range arcs {
			s.labels.path = append(s.labels.path, e.v.id[a])
		}
		e.accept(l.weight)
	}
	return l
}

func (e *errand) accept(weight int64) {
	e.weight, e.found, e.cutoff = weight, true, weight-e.grain+1
}

// tune finds the λ that gives the best bound, by intersecting lines (LARAC).
func (s *Solver) tune(e *errand) {
	lambda := max(e.guide.lambda, 0)
	now := s.probe(e, lambda)
	slow, fast := now, now
	// Bracket the best λ, near the old one at first.
	for step := 0; slow.delay <= e.maxDelay; step++ {
		if lambda == 0 {
			return
		}
		fast, lambda = slow, lambda*2/3*int64(bit(step == 0))
		slow = s.probe(e, lambda)
	}
	for step := 0; fast.delay > e.maxDelay; step++ {
		if lambda == s.maxLambda {
			return
		}
		if slow, lambda = fast, min(s.maxLambda, lambda*3/2); step > 0 || lambda < 8 {
			lambda = s.maxLambda
		}
		fast = s.probe(e, lambda)
	}
	for range maxLagrangeSteps {
		now = s.probe(e, s.crossing(slow, fast))
		switch {
		case now.delay == slow.delay || now.delay == fast.delay:
			return
		case now.delay > e.maxDelay:
			slow = now
		default:
			fast = now
		}
	}
}

func (s *Solver) needsExtras(e *errand) bool {
	return e.v.limited || e.tolled && len(s.tolls.ofGroup) > 0
}

// runLabels searches with the guide as it is. If it gives up, after budget
// labels or at the time limit, it returns false and a bound on all paths not yet seen.
func (s *Solver) runLabels(e *errand, budget int64) (int64, bool) {
	z, v := &s.labels, e.v
	lambda, ahead, w, maxDelay := e.guide.lambda, e.guide.ahead, e.w, e.maxDelay
	key := ahead[v.s] - lambda*maxDelay
	if ahead[v.s] >= inf || key >= e.cutoff {
		return 0, true
	}
	rich := s.needsExtras(e)
	z.start(v.n, rich)
	best, done := int32(none), true
	for at := int32(0); ; key, at = z.heap.Pop() {
		if key >= e.cutoff {
			break
		}
		l := z.labels[at]
		u, from := v.s, int32(none)
		if at > 0 {
			u, from = v.head[l.arc], v.tail[l.arc]
		}
		if rich && s.admitRich(u, at) || !rich && z.admit(u, l.line) {
			s.work += 4
			if budget--; budget < 0 || s.expired() || s.outOfLabels() {
				done = false
				break
			}
			for a := v.first[u]; a < v.first[u+1]; a++ {
				head := v.head[a]
				next := label{line{l.weight + w[a], l.delay + v.delay[a]}, a, at}
				bound := next.weight + ahead[head] + lambda*(next.delay-maxDelay)
				if bound >= e.cutoff || next.delay+v.toGo[head] > maxDelay || head == from || e.avoid && s.lister.blocks(s.model.holds.at(v.id[a])) {
					continue
				}
				if rich {
					toll, ok := s.extend(e, at, a)
					if next.weight, bound = next.weight+toll, bound+toll; !ok {
						continue
					}
				}
				z.labels = append(z.labels, next)
				if head != v.t {
					z.heap.Push(bound, int32(len(z.labels)-1))
				} else if next.weight < e.cutoff {
					best = int32(len(z.labels) - 1)
					e.accept(next.weight)
				}
			}
		}
		if z.heap.Len() == 0 {
			break
		}
	}
	if best != none {
		z.trace(v, best)
	}
	return key, done
}

func (s *Solver) outOfLabels() bool {
	if len(s.labels.labels) > maxLabels {
		s.stop()
	}
	return s.stopped
}

func (z *labeller) start(nodes int, rich bool) {
	z.labels = append(z.labels[:0], label{arc: none, prev: none})
	z.heap.Reset()
	if rich {
		z.extras, z.lists = append(z.extras[:0], extra{}), filled(z.lists, nodes, none)
		return
	}
	if len(z.fronts) < nodes {
		z.fronts = append(z.fronts, make([][]line, nodes-len(z.fronts))...)
		spare := make([]line, 4*nodes)
		for i := range z.fronts {
			if z.fronts[i] == nil {
				z.fronts[i], spare = spare[:0:4], spare[4:]
			}
		}
	}
	for i := range z.fronts[:nodes] {
		z.fronts[i] = z.fronts[i][:0]
	}
}

func (z *labeller) trace(v *view, at int32) {
	z.path = z.path[:0]
	for ; at != 0; at = z.labels[at].prev {
		z.path = append(z.path, v.id[z.labels[at].arc])
	}
	slices.Reverse(z.path)
}

// admit adds a label to a node's front, unless one there is as light and as fast.
func (z *labeller) admit(node int32, l line) bool {
	front := z.fronts[node]
	at := 0 // the first label that is slower
	if n := len(front); n > 0 {
		for ; n > 1; n -= n >> 1 {
			at += n >> 1 & -bit(front[at+n>>1].delay <= l.delay)
		}
		if front[at].delay <= l.delay {
			if front[at].weight <= l.weight {
				return false
			}
			at++
		}
	}
	// Labels come in the order of weight + λ·delay, so the new one hardly ever beats an old one.
	front = append(front, l)
	if at < len(front)-1 {
		copy(front[at+1:], front[at:])
		front[at] = l
	}
	z.fronts[node] = front
	return true
}

// extend appends the extra of the label that follows label at over arc a, if
// that is within the limits, and returns the prices that it pays for the first time.
func (s *Solver) extend(e *errand, at, a int32) (toll int64, ok bool) {
	z, v := &s.labels, e.v
	x, id := z.extras[at], v.id[a]
	if v.limited && !s.addUses(&x.use, v, a) {
		return 0, false
	}
	if e.tolled {
		fresh := s.tolls.groups[id] &^ x.groups
		toll, x.groups = s.tolls.groupPrice(fresh), x.groups|fresh
	}
	z.extras = append(z.extras, x)
	return toll, true
}

// addUses adds an arc to a path's uses, and reports whether the path can still end within its limits.
func (s *Solver) addUses(use *[numUses]int64, v *view, a int32) bool {
	for u, limit := range v.maxUse {
		if limit < inf {
			if use[u] += s.model.use[u][v.id[a]]; use[u]+v.useToGo[u][v.head[a]] > limit {
				return false
			}
		}
	}
	return true
}

// admitRich is admit for labels with extras.
func (s *Solver) admitRich(node, at int32) bool {
	z := &s.labels
	l, x := &z.labels[at], &z.extras[at]
	steps := int64(0)
	for i := z.lists[node]; i != none; i = z.extras[i].next {
		steps++
		old, y := &z.labels[i], &z.extras[i]
		if old.delay <= l.delay && old.weight <= l.weight && y.use[useHops] <= x.use[useHops] && y.use[useLoss] <= x.use[useLoss] &&
			y.use[useWeight] <= x.use[useWeight] && old.weight+s.tolls.groupPrice(x.groups&^y.groups) <= l.weight {
			s.work += steps / 4
			return false
		}
	}
	s.work += steps / 4
	x.next, z.lists[node] = z.lists[node], at
	return true
}
