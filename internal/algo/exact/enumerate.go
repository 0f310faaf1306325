package exact

import "slices"

// A lister enumerates answers depth first, one path after another and arc by
// arc. While it lists the last path but one, it keeps the lightest partner that
// avoids the arcs so far, and searches again only when an arc takes from it.
type lister struct {
	levels  []level
	lanes   []lane
	holder  []int32 // by resource: 1 + the last slot that holds it
	shared  []bool  // by resource
	count   counts
	barred  []int32
	undo    []grab
	visitor []int32 // by the graph's node: 1 + the last slot that passes it
	choices []choice
	spare   shelf[path]

	ceiling int64 // answers above it need not be seen
	maxWork int64

	// For a bound on skew.
	rate      int64 // the least weight of a microsecond
	slowest   int64 // some path has at least this delay
	onlyDelay bool  // weight is delay, so the lightest partner is the fastest
}

// A lane is what the paths of one class have in common.
type lane struct {
	*class
	w      []int64 // under the installed duals
	priced guide
	plain  fan
	least  sums // of any of its paths
}

// sums measure a path or a part of one.
type sums struct{ priced, weight, delay int64 }

func (a sums) plus(b sums) sums {
	return sums{min(inf, a.priced+b.priced), min(inf, a.weight+b.weight), a.delay + b.delay}
}

// A level is the state of one slot.
type level struct {
	*lane
	slot  int32
	twins int64 // this slot and the later ones of its class; they are listed lightest first
	later sums  // the least of the later slots; priced leaves out the twins
	arcs  []int32

	before           sums // of the earlier slots
	fastest, slowest int64
	floor            int64 // the priced weight of the twin before
	maxDelay         int64
}

type grab struct {
	resource, holder int32
	shares           bool
}

type choice struct {
	bound int64
	arc   int32
}

// enumerate offers every answer of a branch whose scaled value is at most
// ceiling. It returns false if the search was stopped first, or if that takes more than so much work.
func (s *Solver) enumerate(b *branch, ceiling, work int64) bool {
	z := &s.lister
	s.install(&b.duals, b.deal)
	z.holder, z.shared = zeroed(z.holder, len(s.model.global)), zeroed(z.shared, len(s.model.global))
	z.ceiling, z.maxWork, z.count, z.barred = ceiling, s.work+work, s.model.count(b.paid), b.barred
	for _, r := range b.paid {
		z.shared[r] = true
	}
	z.lanes, z.levels = sized(z.lanes, len(b.classes)), sized(z.levels, len(s.slots))
	if s.maxSkew < inf {
		s.measureRate(b)
	}
	slot, later := len(s.slots), sums{}
	for i := len(b.classes) - 1; i >= 0; i-- {
		l := &z.lanes[i]
		if !s.openLane(l, b, i) {
			return true
		}
		beyond := later.priced
		for twins := 1; twins <= l.count; twins++ {
			slot--
			lv := &z.levels[slot]
			lv.lane, lv.slot, lv.twins, lv.later, lv.arcs = l, int32(slot), int64(twins), later, lv.arcs[:0]
			lv.later.priced, later = beyond, later.plus(l.least)
		}
	}
	first := &z.levels[0]
	first.before, first.fastest, first.slowest, first.floor = sums{}, inf, 0, 0
	s.listSlot(first)
	return !s.stopped && s.work <= z.maxWork
}

// openLane builds the guides of class i, and reports whether it has a path.
func (s *Solver) openLane(l *lane, b *branch, i int) bool {
	l.class = &b.classes[i]
	v := l.view
	l.w = s.priced(v, l.w)
	lambda := s.tree.fans[i].lambda
	s.aim(&l.priced, v, l.w, lambda)
	s.aim(&l.plain.guide, v, v.weight, min(s.maxLambda, lambda+s.tolls.lambda))
	l.least = sums{max(l.lowest, l.priced.bound(v.s, 0, v.maxDelay)), max(0, l.plain.bound(v.s, 0, v.maxDelay)), v.toGo[v.s]}
	return l.plain.ahead[v.s] < inf
}

// listSlot lists the paths of one slot, given those before it.
func (s *Solver) listSlot(lv *level) {
	lv.maxDelay = min(lv.view.maxDelay, s.maxTotal-lv.before.delay-lv.later.delay, lv.fastest+s.maxSkew)
	if lv.maxDelay < lv.least.delay {
		return
	}
	var use [numUses]int64
	if int(lv.slot) != len(s.slots)-2 || s.sharing.allowed {
		s.walk(lv, lv.view.s, sums{}, &use, nil)
	} else if partner := s.findPartner(lv, lv.least.weight, s.partnerDelay(lv, lv.least.delay)); partner != nil {
		s.walk(lv, lv.view.s, sums{}, &use, partner)
		s.lister.spare.used--
	}
}

// partnerDelay bounds the last path's delay, given the least for the one before.
func (s *Solver) partnerDelay(lv *level, delay int64) int64 {
	return min(s.lister.levels[lv.slot+1].view.maxDelay, s.maxTotal-lv.before.delay-delay, lv.fastest+s.maxSkew)
}

// findPartner takes from the spare paths the lightest last path that avoids
// what is held and leaves room for a path of this weight, or returns nil.
func (s *Solver) findPartner(lv *level, weight, maxDelay int64) *path {
	z := &s.lister
	last := &z.levels[lv.slot+1]
	if maxDelay < last.least.delay {
		return nil
	}
	e := errand{
		v: last.view, w: last.view.weight, fan: &last.plain, maxDelay: maxDelay, avoid: true,
		cutoff: min(z.ceiling, s.limit) - lv.before.weight - weight + 1, margin: 1 - s.grain(),
	}
	if _, done := s.runLabels(&e, inf); !done || !e.found {
		return nil
	}
	p := z.spare.take()
	s.describe(p, last.kind, s.labels.path)
	return p
}

// walk extends the path of a slot from node u.
func (s *Solver) walk(lv *level, u int32, so sums, use *[numUses]int64, partner *path) {
	z, v := &s.lister, lv.view
	if u == v.t {
		s.arrive(lv, so, partner)
		return
	}
	if s.work += 4; s.expired() || s.work > z.maxWork {
		return
	}
	start := len(z.choices)
	for a := v.first[u]; a < v.first[u+1]; a++ {
		head, delay := v.head[a], so.delay+v.delay[a]
		if delay+v.toGo[head] > lv.maxDelay || z.visitor[s.model.end[v.id[a]]] == lv.slot+1 {
			continue
		}
		z.choices = append(z.choices, choice{so.priced + lv.w[a] + lv.priced.bound(head, delay, lv.maxDelay), a})
		for i := len(z.choices) - 1; i > start && z.choices[i].bound < z.choices[i-1].bound; i-- {
			z.choices[i], z.choices[i-1] = z.choices[i-1], z.choices[i]
		}
	}
	for i, end := start, len(z.choices); i < end && !s.stopped && s.promising(lv, z.choices[i].bound); i++ {
		s.step(lv, z.choices[i].arc, so, *use, partner)
	}
	z.choices = z.choices[:start]
}

// promising reports whether a path of this priced weight can be part of an answer under the ceiling.
func (s *Solver) promising(lv *level, priced int64) bool {
	room := min(s.lister.ceiling, s.limit) + s.tolls.offset - lv.before.priced - lv.later.priced
	if lv.twins <= 2 {
		return priced <= room>>(lv.twins-1)
	}
	return priced <= room/lv.twins
}

// step adds one arc to the path of a slot and walks on.
func (s *Solver) step(lv *level, a int32, so sums, use [numUses]int64, partner *path) {
	z, v := &s.lister, lv.view
	id, head := v.id[a], v.head[a]
	so = sums{so.priced + lv.w[a], so.weight + v.weight[a], so.delay + v.delay[a]}
	own, rest := so.weight+max(0, lv.plain.bound(head, so.delay, lv.maxDelay)), lv.later.weight
	if partner != nil {
		rest = partner.weight
	}
	if s.maxSkew < inf {
		own, rest = s.raiseBySkew(lv, so, v.toGo[head], own, rest, partner)
	}
	room := min(z.ceiling, s.limit) - lv.before.weight - own - rest
	if room < 0 || v.limited && !s.addUses(&use, v, a) {
		return
	}
	undo, spares := len(z.undo), z.spare.used
	toll, ok := s.hold(id, lv.slot)
	if ok && s.counting() {
		ok = z.count[s.sharing.counted]<<s.shift <= room
	}
	if ok && partner != nil {
		if maxDelay := s.partnerDelay(lv, so.delay+v.toGo[head]); partner.delay > maxDelay || holdsAny(partner, s.model.holds.at(id)) {
			partner = s.findPartner(lv, own, maxDelay)
			ok = partner != nil
		}
	}
	if ok {
		visitor := &z.visitor[s.model.end[id]]
		previous := *visitor
		*visitor, lv.arcs, so.priced = lv.slot+1, append(lv.arcs, id), so.priced+toll
		s.walk(lv, head, so, &use, partner)
		*visitor, lv.arcs = previous, lv.arcs[:len(lv.arcs)-1]
	}
	s.release(undo)
	z.spare.used = spares
}

func holdsAny(p *path, resources []int32) bool {
	for _, r := range resources {
		if p.set.has(r) {
			return true
		}
	}
	return false
}

// arrive goes on from a slot whose path is complete.
func (s *Solver) arrive(lv *level, so sums, partner *path) {
	z := &s.lister
	fastest, slowest := min(lv.fastest, so.delay), max(lv.slowest, so.delay)
	if slowest-fastest > s.maxSkew {
		return
	}
	if int(lv.slot) == len(s.slots)-1 {
		s.offerListed(nil)
		return
	}
	if so.priced < lv.floor || !s.promising(lv, so.priced) {
		return
	}
	if partner != nil {
		if partner.delay > so.delay+s.maxSkew {
			if partner = s.findPartner(lv, so.weight, so.delay+s.maxSkew); partner == nil {
				return
			}
		}
		if partner.delay >= slowest-s.maxSkew && s.offerListed(partner) {
			return // no other last path does better
		}
	}
	next := &z.levels[lv.slot+1]
	next.before, next.fastest, next.slowest, next.floor = lv.before.plus(so), fastest, slowest, 0
	if lv.twins > 1 {
		next.floor = so.priced
	}
	s.listSlot(next)
}

func (s *Solver) offerListed(partner *path) bool {
	s.trial = resizePaths(s.trial, len(s.slots))
	for i := range s.trial {
		arcs := s.lister.levels[i].arcs
		if partner != nil && i == len(s.trial)-1 {
			arcs = partner.arcs
		}
		s.trial[i] = s.model.expand(s.trial[i][:0], arcs)
	}
	return s.offer(s.trial)
}

// hold gives a slot the resources of an arc, if it may have them, and returns the prices that are paid once.
func (s *Solver) hold(arc, slot int32) (toll int64, ok bool) {
	z, m := &s.lister, &s.model
	for _, r := range m.holds.at(arc) {
		holder := z.holder[r]
		if holder == slot+1 {
			continue
		}
		shares := holder != 0 && !z.shared[r]
		if shares {
			class := m.class[r]
			if z.count[class]+m.size[r] > s.sharing.budget[class] || slices.Contains(z.barred, r) {
				return 0, false
			}
			z.shared[r] = true
			z.count[class] += m.size[r]
		}
		z.holder[r], z.undo = slot+1, append(z.undo, grab{r, holder, shares})
		if m.once[r] {
			toll += s.tolls.amount[r]
		}
	}
	return toll, true
}

// release undoes holds until so many are left.
func (s *Solver) release(left int) {
	z := &s.lister
	for i := len(z.undo) - 1; i >= left; i-- {
		g := z.undo[i]
		if z.holder[g.resource] = g.holder; g.shares {
			z.shared[g.resource] = false
			z.count[s.model.class[g.resource]] -= s.model.size[g.resource]
		}
	}
	z.undo = z.undo[:left]
}

func (z *lister) blocks(resources []int32) bool {
	for _, r := range resources {
		if z.holder[r] != 0 {
			return true
		}
	}
	return false
}
