package exact

import (
	"cmp"
	"slices"
)

// A shortlist closes a branch whose gap is small. Under any duals, each path of
// a better answer is within the gap of its class's lightest. Those paths are
// often few, so it lists them all and tries their combinations.
//
// It lists backwards from the target, and looks up in the fronts of a search
// from the source whether a suffix can still become such a path.
type shortlist struct {
	paths   shelf[path]
	entries []entry
	starts  []int   // by class, into entries
	least   []int64 // by slot: the least priced weight of it and all later slots
	classOf []int   // by slot
	chosen  []*path
	held    bitset

	// The listing of one class.
	e       *errand
	kind    int32
	last    []int32 // by node: an arc into it
	next    []int32 // by arc: another arc into the same node
	suffix  []int32 // filled from the end
	room    int     // for paths
	maxWork int64

	ceiling int64
	terms   deal
}

type entry struct {
	priced int64
	line
	digest uint64 // the path's set folded into one word
	*path
}

// closeByList offers every answer of a branch whose scaled value is at most
// ceiling, unless that takes more than so many paths; then it returns false.
// Exact fronts cost a label search, and spare the listing every dead end.
func (s *Solver) closeByList(b *branch, ceiling int64, exact bool, room int) bool {
	z := &s.shortlist
	s.install(&b.duals, b.deal)
	z.paths.used, z.entries, z.starts, z.room = 0, z.entries[:0], append(z.starts[:0], 0), room
	for i := range b.classes {
		c := &b.classes[i]
		s.w = s.priced(c.view, s.w)
		e := &s.errand
		*e = errand{v: c.view, w: s.w, fan: &s.tree.fans[i], maxDelay: c.view.maxDelay, cutoff: c.lowest + ceiling - b.bound + 1, margin: inf, tolled: true}
		if exact {
			s.cheapest(e)
		} else {
			s.roughFronts(e)
		}
		if s.stopped || !s.listClass(e, c.kind) {
			return false
		}
		list := z.entries[z.starts[i]:]
		if len(list) < c.count && !s.sharing.allowed || len(list) == 0 {
			return true
		}
		slices.SortFunc(list, func(a, b entry) int { return cmp.Compare(a.priced, b.priced) })
		z.starts = append(z.starts, len(z.entries))
	}
	k := len(s.slots)
	z.least, z.classOf, z.chosen, z.held = zeroed(z.least, k+1), sized(z.classOf, k), sized(z.chosen, k), zeroed(z.held, (k+1)*s.pool.words)
	for i := len(b.classes) - 1; i >= 0; i-- {
		for range b.classes[i].count {
			k--
			z.classOf[k], z.least[k] = i, min(inf, z.least[k+1]+z.entries[z.starts[i]].priced)
		}
	}
	z.ceiling, z.terms, z.maxWork = ceiling, b.deal, s.work+40*int64(room)
	return s.pick(0, 0, sums{}, line{inf, 0}, 0)
}

// roughFronts gives each node a front of one label: its least weight and its least delay from the source.
func (s *Solver) roughFronts(e *errand) {
	f, v := &s.sieve, e.v
	s.labels.start(v.n, false)
	f.way = s.fromSource(v, v.delay, f.way)
	if e.cutoff > s.most<<s.shift && len(s.tolls.charged) == 0 && s.tolls.lambda == 0 {
		f.ahead = zeroed(f.ahead, v.n)
	} else {
		f.ahead = s.fromSource(v, e.w, f.ahead)
	}
	for node, delay := range f.way {
		s.labels.fronts[node] = append(s.labels.fronts[node], line{f.ahead[node], delay})
	}
}

// listClass adds the errand's paths to the entries, and reports whether there was room.
func (s *Solver) listClass(e *errand, kind int32) bool {
	z, v := &s.shortlist, e.v
	z.e, z.kind, z.maxWork = e, kind, s.work+int64(z.room)*int64(20+v.n)
	z.last, z.next, z.suffix = filled(z.last, v.n, none), sized(z.next, v.arcs()), sized(z.suffix, v.n)
	for a, head := range v.head {
		z.next[a], z.last[head] = z.last[head], int32(a)
	}
	return s.listInto(v.t, v.n, e.cutoff, e.maxDelay)
}

// listInto lists the paths that end with the suffix from index at on, which
// starts at a node and leaves the rest a weight under so much, and so much delay.
func (s *Solver) listInto(node int32, at int, weight, delay int64) bool {
	z := &s.shortlist
	v, w, visitor := z.e.v, z.e.w, s.lister.visitor
	if s.work += 2; s.work > z.maxWork || s.expired() {
		return false
	}
	for a := z.last[node]; a != none; a = z.next[a] {
		tail, weight, delay := v.tail[a], weight-w[a], delay-v.delay[a]
		front := s.labels.fronts[tail]
		n := within(front, delay)
		if n == 0 || front[n-1].weight >= weight {
			continue
		}
		z.suffix[at-1] = v.id[a]
		if tail == v.s {
			if !s.enlist(z.suffix[at-1:]) {
				return false
			}
			continue
		}
		start := s.model.start[v.id[a]]
		if visitor[start] != 0 {
			continue
		}
		visitor[start] = 1
		ok := s.listInto(tail, at-1, weight, delay)
		if visitor[start] = 0; !ok {
			return false
		}
	}
	return true
}

func (s *Solver) enlist(arcs []int32) bool {
	z := &s.shortlist
	if z.paths.used == z.room {
		return false
	}
	if z.e.v.limited && !s.withinUses(z.e.v, arcs) {
		return true
	}
	p := z.paths.take()
	s.describe(p, z.kind, arcs)
	var digest uint64
	for _, word := range p.set {
		digest |= word
	}
	z.entries = append(z.entries, entry{s.tolls.of(p), p.line, digest, p})
	return true
}

// withinUses reports whether arcs of the model keep a view's limits other than delay.
func (s *Solver) withinUses(v *view, arcs []int32) bool {
	for u, limit := range v.maxUse {
		if limit < inf && saturatedSum(s.model.use[u], arcs) > limit {
			return false
		}
	}
	return true
}

func saturatedSum(byArc []int64, arcs []int32) (sum int64) {
	for _, a := range arcs {
		sum = min(inf, sum+byArc[a])
	}
	return sum
}

// pick tries the entries from first on for a slot, given the sums and the least
// and greatest delay of the slots before it. It reports whether it had the time.
func (s *Solver) pick(slot, first int, before sums, delays line, digest uint64) bool {
	z := &s.shortlist
	class, words := z.classOf[slot], s.pool.words
	twins := 1
	for slot+twins < len(z.classOf) && z.classOf[slot+twins] == class {
		twins++
	}
	held, last, strict := z.held[slot*words:], slot == len(z.classOf)-1, !s.sharing.allowed
	most := (min(z.ceiling, s.limit) + s.tolls.offset - before.priced - z.least[slot+twins]) / int64(twins)
	i := first
	for ; i < z.starts[class+1] && z.entries[i].priced <= most; i++ {
		e := &z.entries[i]
		if before.weight+e.weight > s.limit || strict && e.digest&digest != 0 && (words == 1 || e.meets(held)) ||
			!strict && s.overlaps(e.path, held, z.terms) {
			continue
		}
		so, spread := before.plus(sums{e.priced, e.weight, e.delay}), line{min(delays.weight, e.delay), max(delays.delay, e.delay)}
		if so.delay > s.maxTotal || spread.delay-spread.weight > s.maxSkew {
			continue
		}
		if z.chosen[slot] = e.path; last {
			s.offerPaths(z.chosen)
		} else {
			for j, word := range e.set {
				held[words+j] = held[j] | word
			}
			next := z.starts[class+1]
			if twins > 1 {
				next = i + bit(strict)
			}
			if !s.pick(slot+1, next, so, spread, digest|e.digest) {
				return false
			}
		}
		if s.work > z.maxWork {
			return false
		}
		most = (min(z.ceiling, s.limit) + s.tolls.offset - before.priced - z.least[slot+twins]) / int64(twins)
	}
	s.work += int64(i-first)/4 + 1
	return true
}
