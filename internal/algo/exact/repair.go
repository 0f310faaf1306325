package exact

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// repair completes a path greedily with the lightest paths that avoid it, or
// that share little where sharing is allowed. It returns the last of them, or nil.
func (s *Solver) repair(b *branch, seed *path) *path {
	if seed.loop != none || len(s.slots) == 1 {
		return nil
	}
	z, t := &s.pool, &s.tree
	z.block, t.team = zeroed(z.block, s.model.arcs()), t.team[:0]
	if s.sharing.allowed {
		z.holders = zeroed(z.holders, len(s.model.global))
	}
	s.blockPath(b, seed)
	weight, last, placed := seed.weight, seed, false
	fastest, slowest := seed.delay, seed.delay
	for i := range b.classes {
		c := &b.classes[i]
		for range c.count {
			if !placed && c.kind == seed.kind {
				t.team, placed = append(t.team, seed), true
				continue
			}
			if last = s.avoiding(c.view, c.kind, s.limit-weight); last != nil && last.delay < slowest-s.maxSkew {
				last = s.detour(c.view, c.kind, s.limit-weight, slowest-s.maxSkew, fastest+s.maxSkew)
			}
			if last == nil {
				return nil
			}
			t.team, weight = append(t.team, last), weight+last.weight
			fastest, slowest = min(fastest, last.delay), max(slowest, last.delay)
			s.blockPath(b, last)
		}
	}
	if weight <= s.limit {
		s.offerPaths(t.team)
	}
	return last
}

// blockPath keeps later paths off what a path holds. What may be shared is only made dear, until two paths hold it.
func (s *Solver) blockPath(b *branch, p *path) {
	z := &s.pool
	for _, r := range p.holds {
		amount := int64(inf)
		if s.sharing.allowed {
			if z.holders[r]++; z.holders[r] > 2 || slices.Contains(b.paid, r) {
				continue
			}
			if s.shareable(r, &b.deal) {
				amount = (min(s.most<<s.shift, s.maxPrices>>10) + 1) * min(s.model.size[r], 1<<10) * int64(3-2*z.holders[r])
			}
		}
		for _, a := range s.model.members.at(r) {
			if z.block[a] < inf {
				z.block[a] = min(inf, max(0, z.block[a]+amount))
			}
		}
	}
}

// blocked returns each arc's weight plus its block and an extra, in the memory of into.
func (p *pool) blocked(v *view, extra int64, into []int64) []int64 {
	into = sized(into, v.arcs())
	for i, id := range v.id {
		into[i] = min(inf, v.weight[i]+p.block[id]+extra)
	}
	return into
}

// avoiding pools and returns the lightest path, of a weight up to limit, that keeps off the blocked arcs.
func (s *Solver) avoiding(v *view, kind int32, limit int64) *path {
	s.w = s.pool.blocked(v, 0, s.w)
	e := errand{v: v, w: s.w, fan: &s.labels.own, maxDelay: v.maxDelay, cutoff: limit + 1, margin: 1 - s.grain()}
	if s.sharing.allowed {
		e.cutoff = inf / 4
	}
	if _, arcs := s.cheapest(&e); arcs != nil {
		return s.keep(kind, arcs)
	}
	return nil
}

// detour is avoiding for a path whose delay must lie in a window. It tries the
// lightest way over each arc, so it may miss one.
func (s *Solver) detour(v *view, kind int32, limit, least, most int64) *path {
	f := &s.sieve
	s.w = s.pool.blocked(v, 1, s.w) // so that no cycle is tight
	f.way, f.ahead = s.fromSource(v, s.w, f.way), s.toTarget(v, s.w, f.ahead)
	s.lastArc, s.nextArc = sized(s.lastArc, v.n), sized(s.nextArc, v.n)
	for a, w := range s.w {
		tail, head := v.tail[a], v.head[a]
		if f.way[tail]+w == f.way[head] {
			s.lastArc[head] = int32(a)
		}
		if f.ahead[head]+w == f.ahead[tail] {
			s.nextArc[tail] = int32(a)
		}
	}
	best := s.labels.path[:0]
	for a, w := range s.w {
		weight := f.way[v.tail[a]] + w + f.ahead[v.head[a]]
		if weight > min(limit, inf-1) && (!s.sharing.allowed || len(best) > 0 || weight >= inf) {
			continue
		}
		if arcs := s.wayOver(v, int32(a), least, min(most, v.maxDelay)); arcs != nil && (!v.limited || s.withinUses(v, arcs)) {
			best, limit = append(best[:0], arcs...), weight-1
		}
	}
	if s.labels.path = best; len(best) == 0 {
		return nil
	}
	return s.keep(kind, best)
}

// wayOver returns the ids of the way over an arc along s.lastArc and s.nextArc, if it has no loop and its delay is in a window.
func (s *Solver) wayOver(v *view, over int32, least, most int64) []int32 {
	arcs := s.trail[:0]
	arcs = append(arcs, over)
	for u := v.tail[over]; u != v.s; u = v.tail[s.lastArc[u]] {
		arcs = append(arcs, s.lastArc[u])
	}
	slices.Reverse(arcs)
	for u := v.head[over]; u != v.t; u = v.head[s.nextArc[u]] {
		arcs = append(arcs, s.nextArc[u])
	}
	s.trail, s.work = arcs, s.work+int64(len(arcs))/4
	if delay := graph.Sum(v.delay, arcs); delay < least || delay > most {
		return nil
	}
	s.seen.reset(v.n)
	for i, a := range arcs {
		if !s.seen.add(v.head[a]) {
			return nil
		}
		arcs[i] = v.id[a]
	}
	return arcs
}
