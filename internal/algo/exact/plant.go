package exact

import "slices"

// addLayers makes the view of kind i, whose path has stops: a copy of the
// corridor for each leg, joined at the stops. A walk in it may pass a node on
// two legs, so each copy also holds its node as a private resource.
func (s *Solver) addLayers(v *view, i int) {
	m, stops, out := &s.model, s.kinds[i].via, s.views.take()
	legs := len(stops) + 1
	out.resize(legs*v.n, legs*v.arcs())
	out.s, out.t, out.maxDelay = v.s, int32(len(stops)*v.n)+v.t, v.maxDelay
	count := 0
	for leg := range legs {
		base := int32(leg * v.n)
		for node := range int32(v.n) {
			out.first[base+node] = int32(count)
			for a := v.first[node]; a < v.first[node+1]; a++ {
				id, head := v.id[a], base+v.head[a]
				if stop := slices.Index(stops, m.end[id]); stop == leg {
					head += int32(v.n)
				} else if stop >= 0 {
					continue
				}
				out.tail[count], out.head[count], out.id[count] = base+node, head, int32(m.arcs())
				out.weight[count], out.delay[count] = v.weight[a], v.delay[a]
				count++
				m.chains.items = append(m.chains.items, m.chains.at(id)...)
				m.holds.items = append(append(m.holds.items, m.holds.at(id)...), s.privateNode(m.end[id]))
				m.finishArc(m.start[id], m.end[id], m.guard[id], int32(leg), line{v.weight[a], v.delay[a]})
			}
		}
	}
	out.seal(count)
	s.tree.roots[i] = out
	s.work += 4 * int64(count)
	for _, r := range m.global {
		if int(r) >= s.numResources() {
			m.local[r] = none // the next row gets its own
		}
	}
}

func (s *Solver) privateNode(v int32) int32 { return s.resource(int32(s.numResources()) + v) }

// plant gives the root a class for each kind, and reports whether each has a way through.
func (s *Solver) plant(root *branch) bool {
	m, roots := &s.model, s.tree.roots
	for i := range s.kinds {
		k, v := &s.kinds[i], m.whole
		switch {
		case k.via != nil:
			v = roots[i]
		case s.apart:
			v = m.corridors[i]
		}
		if !k.plain() || k.maxDelay < v.maxDelay {
			if v = s.ownView(v, k); v == nil {
				return false
			}
		}
		roots[i] = v
	}
	if !s.sharing.allowed && !s.clearKept() {
		return false
	}
	s.aimAll(root.duals.side[sideDelay])
	root.classes = root.classes[:0]
	for i, v := range roots {
		root.classes = append(root.classes, class{kind: int32(i), count: s.kinds[i].count, view: v})
	}
	return true
}

// aimAll gives every search its first λ.
func (s *Solver) aimAll(lambda int64) {
	s.tree.fans = sized(s.tree.fans, len(s.slots))
	for i := range s.tree.fans {
		s.tree.fans[i].reset(lambda)
	}
	s.labels.own.reset(lambda)
}

// ownView narrows a view by the limits of one kind.
func (s *Solver) ownView(shared *view, k *kind) *view {
	v := *shared
	v.maxDelay, v.maxUse, v.limited = min(v.maxDelay, k.maxDelay), k.maxUse, k.limited()
	gone := s.startSieve(&v)
	if k.keep != nil {
		s.seen.reset(s.g.Arcs())
		for _, a := range k.keep {
			s.seen.add(a)
		}
		for i, id := range v.id {
			if slices.ContainsFunc(s.model.chains.at(id), func(a int32) bool { return !s.seen.has(a) }) {
				gone[i] = inf
			}
		}
	}
	return s.narrow(&v)
}

// clearKept takes what a kept path holds from all other paths.
func (s *Solver) clearKept() bool {
	m, roots := &s.model, s.tree.roots
	for i := range s.kinds {
		if s.kinds[i].keep == nil {
			continue
		}
		s.seen.reset(len(m.global))
		for _, id := range roots[i].id {
			for _, r := range m.holds.at(id) {
				s.seen.add(r)
			}
		}
		taken := sized(s.shared, m.arcs())
		for id := range taken {
			taken[id] = int32(bit(slices.ContainsFunc(m.holds.at(int32(id)), s.seen.has)))
		}
		s.shared = taken
		for j, v := range roots {
			if j == i {
				continue
			}
			gone := s.startSieve(v)
			for a, id := range v.id {
				gone[a] = int64(taken[id]) * inf
			}
			if roots[j] = s.narrow(v); roots[j] == nil {
				return false
			}
		}
	}
	return true
}
