package exact

import "slices"

// maxLabels bounds the memory of one search at about 300 MB. A search that needs more stops as if out of time.
const maxLabels = 3 << 20

// An errand asks for the lightest path within a view's limits.
type errand struct {
	v        *view
	w        []int64
	fan      *fan
	maxDelay int64
	// Only paths of a weight under cutoff count. Each path found lowers it to
	// that path's weight plus margin, which is 0 to prove it the lightest.
	cutoff, margin int64
	tolled         bool // the path also pays the installed prices that are paid once
	avoid          bool // the path keeps off what the enumeration holds

	weight int64 // of the best path found
	found  bool
}

func (e *errand) improves(weight int64) bool {
	return weight < e.cutoff && (!e.found || weight < e.weight)
}

func (e *errand) accept(weight int64) {
	e.weight, e.found, e.cutoff = weight, true, min(e.cutoff, weight+e.margin)
}

// A labeller is the memory of the search: A* over labels of weight and delay.
type labeller struct {
	labels []label
	extras []extra
	fronts [][]line // by node: the labels that no other beats, by rising delay
	lists  []int32  // by node: its last label, where labels have extras
	queue  queue
	path   []int32
	own    fan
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
// that path's weight, or else the cutoff. The fan is retuned if it works badly.
func (s *Solver) cheapest(e *errand) (int64, []int32) {
	lower, f := e.cutoff, e.fan
	now := s.probe(e, f.lambda)
	var bound int64
	done := false
	if !f.wide {
		bound, done = s.runLabels(e, int64(3*e.v.n+s.x.listRoom/4))
	}
	if !done && !s.stopped {
		if !f.wide || s.spread(e) {
			s.tune(e, now)
			s.spread(e)
		}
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

func (s *Solver) needsExtras(e *errand) bool {
	return e.v.limited || e.tolled && len(s.tolls.ofGroup) > 0
}

// runLabels searches with the fan as it is. If it gives up, after budget labels
// or at the time limit, it returns false and a bound on all paths not yet seen.
func (s *Solver) runLabels(e *errand, budget int64) (int64, bool) {
	z, v := &s.labels, e.v
	key, rich := e.fan.bound(v.s, 0, e.maxDelay), s.needsExtras(e)
	z.start(v.n, rich)
	if e.fan.ahead[v.s] >= inf {
		return 0, true
	}
	z.queue.reset(key, min(e.cutoff-key, max(key, -key)+1))
	best, done := int32(none), true
	for at := int32(0); key < e.cutoff; key, at = z.queue.pop() {
		u := v.s
		if at > 0 {
			u = v.head[z.labels[at].arc]
		}
		if fresh := z.admit(u, z.labels[at].line); fresh && !rich || rich && s.admitRich(u, at, fresh) {
			s.work += 3
			if budget--; budget < 0 || s.expired() || len(z.labels) > maxLabels && s.stop() {
				done = false
				break
			}
			best = s.expand(e, u, at, rich, best)
		}
		if z.queue.empty() {
			break
		}
	}
	if best != none {
		z.trace(v, best)
	}
	return key, done
}

// expand queues the labels that follow label at, and returns the best label at the target.
func (s *Solver) expand(e *errand, u, at int32, rich bool, best int32) int32 {
	z, v, f := &s.labels, e.v, e.fan
	l, from := z.labels[at], int32(none)
	if at > 0 {
		from = v.tail[l.arc]
	}
	for a := v.first[u]; a < v.first[u+1]; a++ {
		head := v.head[a]
		next := label{line{l.weight + e.w[a], l.delay + v.delay[a]}, a, at}
		over := next.delay - e.maxDelay
		rest := f.ahead[head] + f.lambda*over
		if f.wide {
			rest = max(rest, f.low.ahead[head]+f.low.lambda*over, f.high.ahead[head]+f.high.lambda*over)
		}
		if bit(next.weight+rest >= e.cutoff)|bit(over+v.toGo[head] > 0)|bit(head == from) != 0 ||
			e.avoid && s.lister.blocks(s.model.holds.at(v.id[a])) {
			continue
		}
		if rich {
			toll, ok := s.extend(e, at, a)
			if next.weight += toll; !ok {
				continue
			}
		}
		z.labels = append(z.labels, next)
		if head != v.t {
			z.queue.push(next.weight+rest, int32(len(z.labels)-1))
		} else if e.improves(next.weight) {
			best = int32(len(z.labels) - 1)
			e.accept(next.weight)
		}
	}
	return best
}

func (z *labeller) start(nodes int, rich bool) {
	z.labels = append(z.labels[:0], label{arc: none, prev: none})
	if rich {
		z.extras, z.lists = append(z.extras[:0], extra{}), filled(z.lists, nodes, none)
	}
	if missing := nodes - len(z.fronts); missing > 0 {
		const room = 4
		for spare := make([]line, room*missing); len(spare) > 0; spare = spare[room:] {
			z.fronts = append(z.fronts, spare[:0:room])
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

// within returns how many labels of a front have at most this delay. The last of them is the lightest.
func within(front []line, delay int64) int {
	n := len(front)
	if n == 0 {
		return 0
	}
	at := 0
	for ; n > 1; n -= n >> 1 {
		at += n >> 1 & -bit(front[at+n>>1].delay <= delay)
	}
	return at + bit(front[at].delay <= delay)
}

// admit adds a label to a node's front, unless one there is as light and as fast.
func (z *labeller) admit(node int32, l line) bool {
	front := z.fronts[node]
	at := within(front, l.delay)
	if at > 0 && front[at-1].weight <= l.weight {
		return false
	}
	// Labels come roughly lightest first, so the new one hardly ever beats an old one.
	beaten := at
	for beaten < len(front) && front[beaten].weight >= l.weight {
		beaten++
	}
	if beaten > at {
		front = slices.Delete(front, at+1, beaten)
	} else if front = append(front, l); at < len(front)-1 {
		copy(front[at+1:], front[at:])
	}
	front[at], z.fronts[node] = l, front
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

// admitRich is admit for labels with extras. A fresh one is not beaten in weight and delay alone.
func (s *Solver) admitRich(node, at int32, fresh bool) bool {
	z := &s.labels
	l, x := &z.labels[at], &z.extras[at]
	for i := z.lists[node]; i != none && !fresh; i = z.extras[i].next {
		old, y := &z.labels[i], &z.extras[i]
		if s.work += int64(i & 1); old.delay <= l.delay && old.weight <= l.weight && y.use[useHops] <= x.use[useHops] && y.use[useLoss] <= x.use[useLoss] &&
			y.use[useWeight] <= x.use[useWeight] && old.weight+s.tolls.groupPrice(x.groups&^y.groups) <= l.weight {
			return false
		}
	}
	x.next, z.lists[node] = z.lists[node], at
	return true
}
