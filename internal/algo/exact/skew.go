package exact

import "slices"

// narrowBySkew bounds each class's delay by the most that any class can have, and reports whether each still has a path.
func (s *Solver) narrowBySkew(b *branch) bool {
	most := int64(inf)
	for i := range b.classes {
		most = min(most, b.classes[i].view.mostDelay())
	}
	for i := range b.classes {
		if c := &b.classes[i]; most+s.maxSkew < c.view.maxDelay {
			c.view.maxDelay = most + s.maxSkew
			s.startSieve(c.view)
			if c.view = s.narrow(c.view); c.view == nil {
				return false
			}
		}
	}
	return true
}

// mostDelay bounds the delay of a loop-free path, which leaves each node once.
func (v *view) mostDelay() (sum int64) {
	for u := range v.n {
		if out := v.delay[v.first[u]:v.first[u+1]]; len(out) > 0 {
			sum += slices.Max(out)
		}
	}
	return min(sum, v.maxDelay)
}

// raiseBySkew raises the bounds on the weight of a slot's path and of the later ones, since each must be nearly as slow as the slowest.
func (s *Solver) raiseBySkew(lv *level, so sums, toGo, own, rest int64, partner *path) (int64, int64) {
	z := &s.lister
	slowest := max(lv.slowest, z.slowest, so.delay+toGo)
	if partner != nil && z.onlyDelay {
		slowest = max(slowest, partner.delay)
	}
	// The rate times a delay is safe, but not the rate times any skew.
	least, later := max(0, slowest-s.maxSkew), int64(len(s.slots)-1)-int64(lv.slot)
	return max(own, so.weight+z.rate*(least-so.delay)), max(rest, later*z.rate*least)
}

// measureRate finds what raiseBySkew needs to know of a branch.
func (s *Solver) measureRate(b *branch) {
	z := &s.lister
	z.rate, z.slowest, z.onlyDelay = s.maxLambda, 0, !s.counting() && &s.weight[0] == &s.g.Delay[0]
	for i := range b.classes {
		v := b.classes[i].view
		z.slowest = max(z.slowest, v.toGo[v.s])
		for a, delay := range v.delay {
			if v.weight[a] < z.rate*delay {
				z.rate = v.weight[a] / delay
			}
		}
	}
}
