package exact

import "slices"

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
	g, v := s.g, s.views.take()
	room := nameNodes(nodes, g.First, s.name) + 1
	v.resize(len(nodes), room)
	v.s, v.t = s.name[k.from], s.name[k.to]
	// No path enters its source or leaves its target.
	toGo, across := ahead[k.from], way[k.to]
	ahead[k.from], way[k.to] = inf, inf
	m := 0
	for i, node := range nodes {
		start, end := g.First[node], g.First[node+1]
		v.first[i], v.toGo[i] = int32(m), ahead[node]
		ids := v.id[m:]
		n := arcsWithin(ids, start, g.Head[start:end], metric[start:end], ahead, limit-way[node])
		if k.filter != nil || s.custom {
			n = len(slices.DeleteFunc(ids[:n], func(a int32) bool { return s.weight[a] >= inf || !k.filter.Allows(a) }))
		}
		m += n
	}
	ahead[k.from], way[k.to], v.toGo[v.s] = toGo, across, toGo
	rename(v.tail, v.id[:m], g.Tail, s.name)
	rename(v.head, v.id[:m], g.Head, s.name)
	gather(v.weight, v.id[:m], s.weight)
	gather(v.delay, v.id[:m], g.Delay)
	v.seal(m)
	s.work += int64(room)
	return v
}

// nameNodes numbers the nodes, and returns how many arcs leave them.
func nameNodes(nodes, first, name []int32) (arcs int) {
	for i, node := range nodes {
		name[node] = int32(i)
		arcs += int(first[node+1] - first[node])
	}
	return arcs
}

// arcsWithin lists the arcs, numbered from a on, over which the target is within a distance, and returns their count.
// Like the other tight loops, it is not inlined so that its variables stay in registers.
//
//go:noinline
func arcsWithin(ids []int32, a int32, heads []int32, lengths, ahead []int64, distance int64) (n int) {
	lengths = lengths[:len(heads)]
	for j, head := range heads {
		ids[n] = a + int32(j)
		n += bit(lengths[j]+ahead[head] <= distance)
	}
	return n
}

//go:noinline
func rename(into, ids, ends, name []int32) {
	into = into[:len(ids)]
	for i, a := range ids {
		into[i] = name[ends[a]]
	}
}

//go:noinline
func gather(into []int64, ids []int32, values []int64) {
	into = into[:len(ids)]
	for i, a := range ids {
		into[i] = values[a]
	}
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
