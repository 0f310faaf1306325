package exact

// Shortest paths in a view are found by sweeping over its arcs in order, as in
// Yen's form of Bellman-Ford. A sweep has no heap and no branch to mispredict,
// and a few sweeps suffice because most arcs lead forward. Where they do not,
// Dijkstra's method finishes the job.

// toTarget returns each node's distance to t, in the memory of dist. Weights are by arc and at most inf.
func (s *Solver) toTarget(v *view, w, dist []int64) []int64 {
	dist = filled(dist, v.n, inf)
	dist[v.t] = 0
	tail, head := v.tail[:len(w)], v.head[:len(w)]
	for round, top := 0, len(w); round < s.x.sweeps; round++ {
		sweepDown(tail[:top], head, w, dist)
		s.work += int64(top+len(v.back))/8 + 1
		changed := sweepBack(v.back, tail, head, w, dist)
		if changed == none {
			return dist
		}
		top = int(v.first[changed])
	}
	s.settle(v.n, head, tail, w, dist)
	return dist
}

// sweepBack relaxes the listed arcs, and returns the last node that changed, or none.
//
//go:noinline
func sweepBack(arcs, tail, head []int32, w, dist []int64) int32 {
	head, w = head[:len(tail)], w[:len(tail)]
	changed := int32(none)
	for _, i := range arcs {
		u := tail[i]
		old, d := dist[u], w[i]+dist[head[i]]
		if dist[u] = min(old, d); d < old {
			changed = u
		}
	}
	return changed
}

//go:noinline
func sweepDown(tail, head []int32, w, dist []int64) {
	head, w = head[:len(tail)], w[:len(tail)]
	for i := len(tail) - 1; i >= 0; i-- {
		d := &dist[tail[i]]
		*d = min(*d, w[i]+dist[head[i]])
	}
}

// fromSource returns each node's distance from s. It changes w while it runs.
func (s *Solver) fromSource(v *view, w, dist []int64) []int64 {
	dist = filled(dist, v.n, inf)
	dist[v.s] = 0
	tail, head := v.tail[:len(w)], v.head[:len(w)]
	// A sweep must not take an arc that leads back, or the change would pass unnoticed.
	s.backWeight = sized(s.backWeight, len(v.back))
	for j, i := range v.back {
		s.backWeight[j], w[i] = w[i], inf
	}
	changed := int32(0)
	for round := 0; round < s.x.sweeps && int(changed) < v.n; round++ {
		start := v.first[changed]
		sweepUp(tail[start:], head[start:], w[start:], dist)
		s.work += int64(len(w)-int(start)+len(v.back))/8 + 1
		changed = int32(v.n)
		for j := len(v.back) - 1; j >= 0; j-- {
			i := v.back[j]
			if u, d := head[i], s.backWeight[j]+dist[tail[i]]; d < dist[u] {
				dist[u], changed = d, min(changed, u)
			}
		}
	}
	for j, i := range v.back {
		w[i] = s.backWeight[j]
	}
	if int(changed) < v.n {
		s.settle(v.n, tail, head, w, dist)
	}
	return dist
}

func sweepUp(tail, head []int32, w, dist []int64) {
	head, w = head[:len(tail)], w[:len(tail)]
	for i, u := range tail {
		d := &dist[head[i]]
		*d = min(*d, w[i]+dist[u])
	}
}

// settle lowers dist until no arc from[i] → to[i] can lower it further.
func (s *Solver) settle(n int, from, to []int32, w, dist []int64) {
	last, next, queue := filled(s.lastArc, n, none), sized(s.nextArc, len(w)), &s.queue
	s.lastArc, s.nextArc = last, next
	queue.reset(0, farthest(dist))
	for i, u := range from {
		next[i], last[u] = last[u], int32(i)
		if d := dist[u] + w[i]; d < dist[to[i]] {
			dist[to[i]] = d
			queue.push(d, to[i])
		}
	}
	for !queue.empty() {
		du, u := queue.pop()
		if du > dist[u] {
			continue
		}
		for i := last[u]; i != none; i = next[i] {
			if d := du + w[i]; d < dist[to[i]] {
				dist[to[i]] = d
				queue.push(d, to[i])
			}
		}
	}
	s.work += int64(len(w))
}

func farthest(dist []int64) (most int64) {
	for _, d := range dist {
		most = max(most, d&-int64(bit(d < inf)))
	}
	return most
}

// descend returns the arcs of a shortest s-t path, given the distances to t,
// which is in reach. It backs out of cycles of zero weight.
func (s *Solver) descend(v *view, w, dist []int64) []int32 {
	path := s.trail[:0]
	s.seen.reset(v.n)
	s.seen.add(v.s)
	for u, a := v.s, v.first[v.s]; u != v.t; {
		switch {
		case a == v.first[u+1]:
			a, path = path[len(path)-1], path[:len(path)-1]
			u = v.tail[a]
			a++
		case w[a]+dist[v.head[a]] == dist[u] && s.seen.add(v.head[a]):
			path, u = append(path, a), v.head[a]
			a = v.first[u]
		default:
			a++
		}
	}
	s.trail = path
	return path
}
