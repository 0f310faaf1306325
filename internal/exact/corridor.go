package exact

// corridor returns the arcs that lie on a walk of kind k within maxDelay, or
// nil if there is no such walk. If the search has a radius, the walk's weight
// must be within that too. Weights are not yet scaled.
func (s *Solver) corridor(k *kind, maxDelay int64) *view {
	metric, limit := s.g.Delay, min(maxDelay, inf-1)
	byWeight := !s.timed || s.radius < inf
	if byWeight {
		metric, limit = s.weight, min(s.radius, inf-1)
	}
	way, ahead, nodes := s.span(k, metric, limit)
	if nodes == nil {
		return nil
	}
	s.sorted = s.sieve.alongTheWay(nodes, way, ahead, s.sorted)
	v := s.copyCorridor(k, s.sorted, metric, way, ahead, limit)
	v.maxDelay, v.maxUse, v.limited = maxDelay, [numUses]int64{inf, inf, inf}, false
	if !s.timed {
		clear(v.delay)
		clear(v.toGo)
		v.maxDelay = 0
	}
	if s.timed && (byWeight || s.custom) {
		s.startSieve(v)
		return s.narrow(v)
	}
	return v
}

func (s *Solver) copyCorridor(k *kind, nodes []int32, metric, way, ahead []int64, limit int64) *view {
	g, v, name := s.g, s.views.take(), s.name
	room := 1
	for i, node := range nodes {
		name[node] = int32(i)
		room += int(g.First[node+1] - g.First[node])
	}
	v.resize(len(nodes), room)
	v.s, v.t = name[k.from], name[k.to]
	ids, m, picky := v.id, 0, k.filter != nil || s.custom
	for i, node := range nodes {
		v.first[i], v.toGo[i] = int32(m), ahead[node]
		if node == k.to {
			continue
		}
		start, left := g.First[node], limit-way[node]
		heads := g.Head[start:g.First[node+1]]
		lengths := metric[start:][:len(heads)]
		for j, head := range heads {
			a := start + int32(j)
			if picky && (s.weight[a] >= inf || !k.filter.Allows(a)) {
				continue
			}
			ids[m] = a
			m += bit(lengths[j]+ahead[head] <= left) & bit(head != k.from)
		}
	}
	for i, a := range ids[:m] {
		v.tail[i], v.head[i], v.weight[i], v.delay[i] = name[g.Tail[a]], name[g.Head[a]], s.weight[a], g.Delay[a]
	}
	v.seal(m)
	s.work += int64(room)
	return v
}

// emptyCorridor returns the corridor from a node to itself: one arc that stands for none.
func (s *Solver) emptyCorridor() *view {
	v := s.views.take()
	v.resize(2, 1)
	v.s, v.t, v.maxDelay, v.maxUse, v.limited = 0, 1, 0, [numUses]int64{inf, inf, inf}, false
	v.first[0], v.first[1], v.tail[0], v.head[0], v.id[0], v.weight[0], v.delay[0] = 0, 1, 0, 1, none, 0, 0
	clear(v.toGo)
	v.seal(1)
	return v
}
