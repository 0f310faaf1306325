package prove

// A toll is a weight on delay that sharpens a search's guide. A path within the window pays no
// more toll than its window's end does, so its weight is at least its weight with the toll, less
// that. It changes no result. The method is Lagrangian relaxation (Handler and Zang, 1980).
type toll struct {
	perDelay    float64 // 0 for none
	byArc, toGo []int64
}

// levy sets the toll, which must be affordable, and returns the weight and delay of the lightest path under it.
func (p *prover) levy(perDelay float64) (weight, delay int64) {
	s, t := &p.pricer, &p.pricer.toll
	t.perDelay, t.byArc = perDelay, refill(t.byArc, len(s.byArc), inf)
	for a, own := range s.byArc {
		t.byArc[a] = plus(own, int64(min(perDelay*float64(s.kind.delay[a]), inf)))
	}
	t.toGo = refill(t.toGo, p.h.Nodes, s.ceiling+t.refund(s.to))
	p.treeInto(p.h, t.byArc, s.kind.target, 0, t.toGo)
	return p.alongTree(t.toGo, s.ceiling+t.refund(s.to))
}

// refund returns no less than the toll on a delay.
func (t *toll) refund(delay int64) int64 { return int64(t.perDelay*float64(delay)*(1+1e-12)) + 1 }

func (s *pricer) affordable(perDelay float64) bool {
	return perDelay > 0 && perDelay*float64(s.to) < inf/2 && len(s.kind.stops) == 0
}

// alongTree returns the weight and delay of the source's path in the last tree, or inf if it is not within the limit.
func (p *prover) alongTree(distance []int64, limit int64) (weight, delay int64) {
	s := &p.pricer
	if distance[s.kind.source] >= limit {
		return inf, inf
	}
	for v := s.kind.source; v != s.kind.target; v = p.h.Head[p.treeArc[v]] {
		weight, delay = plus(weight, s.byArc[p.treeArc[v]]), delay+s.kind.delay[p.treeArc[v]]
	}
	return weight, delay
}

// tuneToll looks for the toll that lifts the bound most, from the kind's last one: it doubles
// or halves until it has a path on each side of the window's end, and then takes secants.
func (p *prover) tuneToll() {
	const rounds = 7
	type point struct{ weight, delay int64 }
	s := &p.pricer
	slow, fast, perDelay := point{}, point{}, s.kind.lastToll
	if perDelay == 0 {
		perDelay = float64(s.ceiling) / float64(s.to+1) / 2
	}
	for round := 0; round < rounds && s.affordable(perDelay); round++ {
		var found point
		found.weight, found.delay = p.levy(perDelay)
		s.kind.lastToll = perDelay
		if found.weight == inf || found == slow || found == fast {
			return
		}
		if found.delay > s.to {
			slow, perDelay = found, perDelay*2
		} else {
			fast, perDelay = found, perDelay/2
		}
		if slow != (point{}) && fast != (point{}) {
			perDelay = float64(fast.weight-slow.weight) / float64(slow.delay-fast.delay)
		}
	}
}
