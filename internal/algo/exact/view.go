package exact

// A view is a small digraph in which one path is sought, from s to t. Its
// nodes are numbered roughly along the way, so that most arcs lead to a higher
// number, and its arcs are sorted by tail.
type view struct {
	n     int
	s, t  int32
	first []int32 // the arcs out of v are first[v] up to first[v+1]
	back  []int32 // the arcs that lead to a lower number

	// By arc. id is the graph's arc in a corridor, and else the model's.
	tail, head, id []int32
	weight, delay  []int64

	// By node: the least delay, and the least of each limited use, that is still to come.
	toGo    []int64
	useToGo [numUses][]int64

	maxDelay int64
	maxUse   [numUses]int64
	limited  bool // one of maxUse is finite
}

func (v *view) arcs() int { return len(v.head) }

// resize makes room for n nodes and m arcs.
func (v *view) resize(n, m int) {
	v.n, v.first, v.toGo = n, sized(v.first, n+1), sized(v.toGo, n)
	v.tail, v.head, v.id = sized(v.tail, m), sized(v.head, m), sized(v.id, m)
	v.weight, v.delay = sized(v.weight, m), sized(v.delay, m)
}

// seal keeps the first m arcs and lists those that lead back.
func (v *view) seal(m int) {
	v.first[v.n] = int32(m)
	v.tail, v.head, v.id, v.weight, v.delay = v.tail[:m], v.head[:m], v.id[:m], v.weight[:m], v.delay[:m]
	back, count := sized(v.back, m+1), 0
	for i, tail := range v.tail {
		back[count] = int32(i)
		count += bit(v.head[i] < tail)
	}
	v.back = back[:count]
}

// A sieve finds the arcs of a view that lie on no s-t walk within some limits.
type sieve struct {
	gone                   []int64 // by arc: inf if removed, else 0
	w                      []int64
	ahead, way             []int64 // by node: the distances to t and from s of the last pass
	pricedWay, pricedAhead []int64
	useAhead               [numUses][]int64
	key                    []int32
	order                  []int32
	name                   []int32
	buckets                []int32
}

// startSieve returns the marks of a sieve that holds every arc. Set one to inf to remove its arc.
func (s *Solver) startSieve(v *view) []int64 {
	s.sieve.gone = zeroed(s.sieve.gone, v.arcs())
	return s.sieve.gone
}

// sift removes the arcs on no walk of weight up to limit, and reports whether a walk is left.
func (s *Solver) sift(v *view, weight []int64, limit int64) bool {
	f := &s.sieve
	f.w = sized(f.w, len(weight))
	w, gone := f.w, f.gone[:len(weight)]
	for i, x := range weight {
		w[i] = max(x, gone[i])
	}
	limit = min(limit, inf-1)
	if f.ahead = s.toTarget(v, w, f.ahead); f.ahead[v.s] > limit {
		return false
	}
	f.way = s.fromSource(v, w, f.way)
	way, ahead, tail, head := f.way, f.ahead, v.tail[:len(w)], v.head[:len(w)]
	for i, x := range w {
		gone[i] = (limit - way[tail[i]] - x - ahead[head[i]]) >> 63 & inf
	}
	return true
}

// narrow sifts by the view's own limits and returns what the sieve still
// holds as a new view, or nil if no path is left.
func (s *Solver) narrow(v *view) *view {
	if !s.siftByLimits(v) {
		return nil
	}
	return s.copySifted(v, s.sieve.order)
}

// shrink returns the arcs of a view on a walk of weight up to limit, narrowed,
// or nil. A large view is put in the order of these weights, which makes sweeps under similar ones quick.
func (s *Solver) shrink(v *view, weight []int64, limit int64) *view {
	f := &s.sieve
	if s.startSieve(v); !s.sift(v, weight, limit) {
		return nil
	}
	f.pricedWay, f.way, f.pricedAhead, f.ahead = f.way, f.pricedWay, f.ahead, f.pricedAhead
	if !s.siftByLimits(v) {
		return nil
	}
	if len(f.order) < s.x.largeNodes {
		return s.copySifted(v, f.order)
	}
	s.sorted = f.alongTheWay(f.order, f.pricedWay, f.pricedAhead, s.sorted)
	return s.copySifted(v, s.sorted)
}

// siftByLimits sifts by the view's own limits, and leaves the remaining nodes in the sieve's order.
func (s *Solver) siftByLimits(v *view) bool {
	f := &s.sieve
	for u, limit := range v.maxUse {
		if limit == inf {
			continue
		}
		s.w2 = sized(s.w2, v.arcs())
		for i, id := range v.id {
			s.w2[i] = s.model.use[u][id]
		}
		if !s.sift(v, s.w2, limit) {
			return false
		}
		f.useAhead[u], f.ahead = f.ahead, f.useAhead[u]
	}
	if !s.sift(v, v.delay, v.maxDelay) {
		return false
	}
	order := sized(f.order, v.n+1)
	n := 0
	for node := range int32(v.n) {
		order[n] = node
		n += bit(f.way[node]+f.ahead[node] <= min(v.maxDelay, inf-1))
	}
	f.order = order[:n]
	return true
}

// copySifted copies the arcs that the sieve holds, with the nodes in the given order.
func (s *Solver) copySifted(v *view, order []int32) *view {
	f, out := &s.sieve, s.views.take()
	f.name = sized(f.name, v.n)
	name := f.name
	out.resize(len(order), v.arcs()+1)
	for i, node := range order {
		name[node], out.toGo[i] = int32(i), f.ahead[node]
	}
	m := 0
	for i, node := range order {
		out.first[i] = int32(m)
		for a := v.first[node]; a < v.first[node+1]; a++ {
			out.tail[m], out.head[m], out.id[m] = int32(i), name[v.head[a]], v.id[a]
			out.weight[m], out.delay[m] = v.weight[a], v.delay[a]
			m += bit(f.gone[a] == 0)
		}
	}
	out.seal(m)
	out.s, out.t, out.maxDelay, out.maxUse, out.limited = name[v.s], name[v.t], v.maxDelay, v.maxUse, v.limited
	for u, limit := range v.maxUse {
		if limit < inf {
			out.useToGo[u] = sized(out.useToGo[u], out.n)
			for i, node := range order {
				out.useToGo[u][i] = f.useAhead[u][node]
			}
		}
	}
	s.work += int64(v.arcs())
	return out
}

// alongTheWay returns the nodes roughly by the share of a walk through them
// that lies before them, given its two lengths by node.
func (f *sieve) alongTheWay(nodes []int32, way, ahead []int64, into []int32) []int32 {
	f.buckets, f.key, into = zeroed(f.buckets, 2*len(nodes)+2), sized(f.key, len(nodes)), sized(into, len(nodes))
	buckets, key, top := f.buckets, f.key, float64(2*len(nodes))
	for i, v := range nodes {
		key[i] = int32(top * float64(way[v]) / float64(way[v]+ahead[v]+1))
		buckets[key[i]+1]++
	}
	var sum int32
	for i, count := range buckets {
		sum += count
		buckets[i] = sum
	}
	for i, v := range nodes {
		into[buckets[key[i]]] = v
		buckets[key[i]]++
	}
	return into
}
