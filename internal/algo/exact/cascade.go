package exact

// search solves the posed problem and returns a lower bound, which is s.upper
// unless the search was stopped.
func (s *Solver) search() int64 {
	s.scale, s.radius = scale{unit: 1, most: inf}, inf
	k := &s.kinds[0]
	if s.apart || s.sharing.allowed {
		return s.cascade()
	}
	if k.from == k.to {
		s.trial = resizePaths(s.trial, len(s.slots))
		for i := range s.trial {
			s.trial[i] = s.trial[i][:0]
		}
		s.record(s.trial, 0)
		return s.upper
	}
	if s.loosestDelay() < inf {
		if len(s.slots) == 1 && k.plain() && s.g.Nodes <= maxTableNodes && s.directPath(k) {
			return s.upper
		}
		return s.cascade()
	}
	lower := s.unboundedFlow()
	if lower >= s.upper {
		return s.upper
	}
	// Without a bound on delay the corridor is the whole graph. On a huge one,
	// look first for an answer within a radius, which then bounds each of its paths.
	for radius := 2*lower + 1; s.g.Nodes > s.x.hugeNodes && radius < MaxWeightSum; radius *= 4 {
		upper := s.upper
		s.radius, s.upper = radius, min(upper, radius+1)
		lower = max(lower, s.cascade())
		if s.found {
			return lower
		}
		if s.upper = upper; s.stopped || lower >= upper {
			return lower
		}
		if !s.outward.clipped || len(s.outward.touched) > s.g.Nodes/8 {
			break
		}
	}
	s.radius = inf
	return max(lower, s.cascade())
}

func (s *Solver) loosestDelay() int64 {
	return max(s.kinds[0].maxDelay, s.kinds[len(s.kinds)-1].maxDelay)
}

// cascade runs the stages in turn until one has a proof.
func (s *Solver) cascade() int64 {
	s.views.used = 0
	corridors := s.corridors()
	if corridors == nil {
		return s.leftEarly()
	}
	s.setScale(corridors)
	root := s.newRoot()
	flows := !s.apart && !s.sharing.allowed && len(s.slots) > 1
	switch {
	case flows:
		root.lower = s.cheapestFlow(corridors[0])
	case len(s.slots) == 1 && s.kinds[0].plain():
		return s.unscaled(s.singlePath(corridors[0]))
	}
	if root.lower > s.limit || flows && s.closeByPairs(corridors[0]) || !s.buildModel(corridors) {
		return s.leftEarly()
	}
	s.pool.reset(len(s.model.global))
	if flows && s.model.arcs() <= tinyArcs && (!s.plant(root) || s.closeByList(root, s.limit, false, s.x.listRoom)) {
		return s.upper
	}
	if flows && !s.lagrange(root) || !s.plant(root) {
		return s.upper
	}
	if flows && s.closeQuickly(root) {
		return s.upper
	}
	return s.unscaled(s.branchAndPrice(root))
}

// leftEarly returns the bound of a search that ends before it has a model. That is a
// proof, except that a group, whose rows are prepared one by one, may have been stopped.
func (s *Solver) leftEarly() int64 {
	if s.apart && s.stopped {
		return 0
	}
	return s.upper
}

// corridors returns one corridor for a demand, or one for each row of a group; nil if one is empty or the time runs out.
func (s *Solver) corridors() []*view {
	list := s.model.corridors[:0]
	for i := range s.kinds {
		k := &s.kinds[i]
		var v *view
		switch {
		case !s.apart && i > 0:
			continue
		case !s.apart:
			v = s.corridor(k, s.loosestDelay())
		case s.expired():
			return nil
		case k.from == k.to:
			v = s.emptyCorridor()
		default:
			v = s.corridor(k, k.maxDelay)
		}
		if v == nil {
			return nil
		}
		list = append(list, v)
	}
	s.model.corridors = list
	return list
}

// singlePath solves a problem of one path whose only limit is delay.
func (s *Solver) singlePath(v *view) int64 {
	s.labels.own.reset(s.tieBreak)
	lower, found := s.cheapest(&errand{v: v, w: v.weight, fan: &s.labels.own, maxDelay: v.maxDelay, cutoff: s.limit + 1, margin: 1 - s.grain()})
	if found != nil {
		s.trial = resizePaths(s.trial, 1)
		s.trial[0] = append(s.trial[0][:0], found...)
		s.offer(s.trial)
	}
	return lower
}

// closeQuickly tries what is cheap after the flows, and reports whether that gave a proof.
func (s *Solver) closeQuickly(root *branch) bool {
	s.install(&root.duals, deal{})
	if seed := s.relaxer.seed; seed != nil {
		if last := s.repair(root, seed); last != nil && root.lower <= s.limit {
			s.repair(root, last)
		}
	}
	if root.lower > s.limit || s.found && !s.fixByFlow(root) {
		return true
	}
	if !s.found || s.tolls.dropped || root.classes[0].view.arcs() > smallArcs {
		return false
	}
	for i := range root.classes {
		root.classes[i].lowest = s.relaxer.least
	}
	root.bound = int64(len(s.slots))*s.relaxer.least - s.tolls.offset
	return s.closeByList(root, s.limit, false, s.x.listRoom)
}

// The sizes up to which listing all paths is worth a try: before anything is known, and after the flows.
const (
	tinyArcs  = 40
	smallArcs = 400
)
