package exact

// A director solves an easy search for one path on the whole of a small graph,
// where copying a corridor would cost more than the search. It sets labels back
// from the target, lightest first, so a label counts only if it is its node's fastest yet.
type director struct {
	under  []int64 // by node: only a label of less delay can arrive in time and is not beaten
	labels []label
	arcs   []int32
	best   int32 // the lightest label at the source
	upper  int64 // and its weight
}

// directPath reports whether it has offered the best path or shown that there is none.
func (s *Solver) directPath(k *kind) bool {
	z, queue := &s.director, &s.queue
	way := s.growOutward(k, s.g.Delay, k.maxDelay, none)
	if way[k.to] > k.maxDelay {
		return true
	}
	z.under, z.arcs = sized(z.under, len(way)), sized(z.arcs, s.g.Arcs())
	for v, d := range way {
		z.under[v] = k.maxDelay + 1 - d
	}
	z.labels, z.upper, z.best = append(z.labels[:0], label{arc: none}), min(s.upper, inf), none
	queue.reset(0, stride(s.weight))
	queue.push(0, 0)
	for budget := s.x.directLabels * len(way); !queue.empty(); {
		weight, at := queue.pop()
		if weight >= z.upper {
			break
		}
		u := k.to
		if at > 0 {
			u = s.g.Tail[z.labels[at].arc]
		}
		if z.labels[at].delay < z.under[u] {
			if budget--; budget < 0 {
				return false
			}
			s.setLabel(k, u, at)
		}
	}
	if z.best != none {
		s.trial = resizePaths(s.trial, 1)
		s.trial[0] = s.trial[0][:0]
		for at := z.best; at > 0; at = z.labels[at].prev {
			s.trial[0] = append(s.trial[0], z.labels[at].arc)
		}
		s.record(s.trial, z.upper)
	}
	return true
}

// setLabel makes a label its node's fastest, and queues those that lead to it.
func (s *Solver) setLabel(k *kind, u, at int32) {
	z, in := &s.director, &s.x.in
	l, start, end := z.labels[at].line, in.first[u], in.first[u+1]
	z.under[u], s.work = l.delay, s.work+4
	arcs := z.arcs[:arcsUnder(z.arcs, in.arc[start:end], in.to[start:end], s.g.Delay, z.under, l.delay)]
	for _, a := range arcs {
		next, i := label{line{l.weight + s.weight[a], l.delay + s.g.Delay[a]}, a, at}, int32(len(z.labels))
		if next.weight >= z.upper || !k.filter.Allows(a) {
			continue
		}
		if z.labels = append(z.labels, next); s.g.Tail[a] == k.from {
			z.upper, z.best = next.weight, i
		} else {
			s.queue.push(next.weight, i)
		}
	}
}

// arcsUnder lists the arcs that give their tails a label that counts, and returns how many.
//
//go:noinline
func arcsUnder(into, arcs, tails []int32, delay, under []int64, so int64) (n int) {
	tails = tails[:len(arcs)]
	for i, a := range arcs {
		into[n] = a
		n += bit(so+delay[a] < under[tails[i]])
	}
	return n
}
