package exact

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A relaxer holds the state of the stages that solve flows.
type relaxer struct {
	ahead    []int64
	paths    [][]int32 // of the last flow, as arcs of its view
	duals    duals     // of the last flow on the model
	seed     *path     // a path of a good flow that fits its bound
	first    line      // of the cheapest flow
	least    int64     // no path weighs less under the root's duals
	balancer balancer
	caps     []int64 // by kind: the weight of its best path if it must be one
}

// A line is the weight and delay of a flow or path: its priced weight as a function of λ.
type line struct{ weight, delay int64 }

func (s *Solver) runFlow(paths int) bool {
	ok := s.flow.run(paths)
	s.work, s.flow.steps = s.work+s.flow.steps, 0
	return ok
}

// wholeFlow finds the cheapest flow on the whole graph. It runs backwards, so that queries from one source share a tree.
func (s *Solver) wholeFlow(k *kind, paths int) bool {
	f, way := &s.flow, s.growOutward(k, s.weight, inf-1, k.to)
	f.adjacency, f.weight, f.filter, f.ahead, f.far = s.x.in, s.weight, k.filter, way, way[k.to]
	f.s, f.t, f.split = k.to, k.from, s.nodeDisjoint
	return way[k.to] < inf && s.runFlow(paths)
}

// takeWholePaths puts the paths of a wholeFlow in s.trial, and returns their weight.
func (s *Solver) takeWholePaths(paths int) (weight int64) {
	s.trial = resizePaths(s.trial, paths)
	for i := range s.trial {
		path := s.flow.takePath(s.trial[i][:0])
		for j, entry := range path {
			path[j] = s.flow.arc[entry]
		}
		s.trial[i], weight = path, weight+graph.Sum(s.weight, path)
	}
	return weight
}

// unboundedFlow offers the cheapest flow on the whole graph, and returns its weight.
func (s *Solver) unboundedFlow() int64 {
	if !s.wholeFlow(&s.kinds[0], len(s.slots)) {
		return inf
	}
	weight := s.takeWholePaths(len(s.slots))
	s.offerFlow(s.trial)
	return weight
}

// mix returns w + λ·delay for each arc of the view, in the memory of into.
func mix(v *view, w []int64, lambda int64, into []int64) []int64 {
	into = sized(into, len(w))
	delay := v.delay[:len(w)]
	for i, x := range w {
		into[i] = min(inf, x+lambda*delay[i])
	}
	return into
}

// flowOn finds the flow of least weight w in a view, whose distances to t are ahead.
func (s *Solver) flowOn(v *view, w, ahead []int64) bool {
	f := &s.flow
	f.adjacency, f.weight, f.filter, f.ahead, f.far = adjacency{v.first, v.head, s.x.out.arc}, w, nil, ahead, inf
	f.s, f.t, f.split = v.s, v.t, s.nodeDisjoint
	return ahead[v.s] < inf && s.runFlow(len(s.slots))
}

// flowAt finds the flow of least weight + λ·delay.
func (s *Solver) flowAt(v *view, lambda int64) bool {
	s.w = mix(v, v.weight, lambda, s.w)
	s.relaxer.ahead = s.toTarget(v, s.w, s.relaxer.ahead)
	return s.flowOn(v, s.w, s.relaxer.ahead)
}

// splitFlow takes the paths out of the last flow and evens out their delays.
func (s *Solver) splitFlow(v *view) (total line) {
	r := &s.relaxer
	r.paths = resizePaths(r.paths, len(s.slots))
	slowest := int64(0)
	for i := range r.paths {
		path := s.flow.takePath(r.paths[i][:0])
		slices.Reverse(path)
		delay := graph.Sum(v.delay, path)
		r.paths[i], slowest = path, max(slowest, delay)
		total.weight, total.delay = total.weight+graph.Sum(v.weight, path), total.delay+delay
	}
	if !s.nodeDisjoint && (slowest > v.maxDelay || s.maxSkew < inf) {
		for i := range r.paths {
			for j := range i {
				r.balancer.balance(v, &r.paths[i], &r.paths[j])
			}
		}
	}
	return total
}

// cheapestFlow offers the cheapest flow in a corridor, with ties broken by delay, and returns its bound.
func (s *Solver) cheapestFlow(v *view) int64 {
	if !s.flowAt(v, s.tieBreak) {
		return inf
	}
	r := &s.relaxer
	r.first = s.splitFlow(v)
	if r.first.delay <= s.delayBudget {
		for _, path := range r.paths {
			for j, a := range path {
				path[j] = v.id[a]
			}
		}
		s.offerFlow(r.paths)
	}
	return r.first.weight + s.tieBreak*(r.first.delay-s.delayBudget)
}

// offerFlow offers paths with each in turn as the primary, if that differs from the backups.
func (s *Solver) offerFlow(paths [][]int32) {
	for i := 1; !s.offer(paths) && len(s.kinds) > 1 && i < len(paths); i++ {
		paths[0], paths[i] = paths[i], paths[0]
	}
}

// harvest notes the duals of the last flow on the model, and pools its paths.
func (s *Solver) harvest(v *view, lambda int64) (total line, cheapest *path) {
	r := &s.relaxer
	r.duals.prices, r.duals.side = r.duals.prices[:0], [numSides]int64{sideDelay: lambda}
	s.flow.duals(func(a int32, ofArc, ofHead int64) {
		if amount := ofArc + ofHead; amount > 0 {
			r.duals.prices = append(r.duals.prices, price{s.model.guard[v.id[a]], amount})
		}
	})
	total = s.splitFlow(v)
	for _, arcs := range r.paths {
		for j, a := range arcs {
			arcs[j] = v.id[a]
		}
		for i := range s.kinds {
			if !s.suits(&s.kinds[i], arcs) {
				continue
			}
			if p := s.keep(int32(i), arcs); cheapest == nil || p.weight < cheapest.weight {
				cheapest = p
			}
		}
	}
	return total, cheapest
}

// suits reports whether arcs of the model make a path of a kind without stops.
func (s *Solver) suits(k *kind, arcs []int32) bool {
	if k.via != nil || graph.Sum(s.model.delay, arcs) > k.maxDelay {
		return false
	}
	if k.plain() {
		return true
	}
	s.held = s.model.expand(s.held[:0], arcs)
	return s.fits(k, s.held)
}

// lagrange finds the best price for total delay, as in the thesis's chapter 4,
// and gives the root its bound and duals. It reports whether the search goes on.
func (s *Solver) lagrange(root *branch) bool {
	r, budget := &s.relaxer, s.delayBudget
	r.seed = nil
	slow, fast, lambda := r.first, line{}, s.tieBreak
	if slow.delay > budget {
		var ok bool
		if fast, ok = s.fastestFlow(); !ok {
			return false
		}
		lambda = s.crossing(slow, fast)
	}
	v, best := s.model.whole, int64(-inf)
	for range maxLagrangeSteps {
		if !s.flowAt(v, lambda) {
			return false
		}
		now, seed := s.harvest(v, lambda)
		if bound := now.weight + lambda*(now.delay-budget); bound > best {
			best, root.lower = bound, max(root.lower, bound)
			root.duals.copy(&r.duals)
			r.least = s.flow.potential(v.s, v.s) - s.flow.potential(v.t, v.t)
			if seed != nil {
				r.seed = seed
			}
		}
		if root.lower > s.limit {
			return false
		}
		// No λ gives more than where the two lines cross.
		top := slow.weight + lambda*(slow.delay-budget)
		if slow.delay <= budget || top-best < best>>8 || now.delay == slow.delay || now.delay == fast.delay || s.expired() {
			break
		}
		if now.delay > budget {
			slow = now
		} else {
			fast = now
		}
		lambda = s.crossing(slow, fast)
	}
	return true
}

const maxLagrangeSteps = 8

// crossing returns the λ at which two lines meet.
func (s *Solver) crossing(slow, fast line) int64 {
	return min(s.maxLambda, max(1, (fast.weight-slow.weight)/(slow.delay-fast.delay)))
}

// fastestFlow reports whether the paths can meet the budget for total delay,
// and removes the arcs that would break it.
func (s *Solver) fastestFlow() (line, bool) {
	v, r := s.model.whole, &s.relaxer
	r.ahead = s.toTarget(v, v.delay, r.ahead)
	if !s.flowOn(v, v.delay, r.ahead) {
		return line{}, false
	}
	least := s.flow.potential(v.s, v.s) - s.flow.potential(v.t, v.t)
	fast, seed := s.harvest(v, 0)
	slack := s.delayBudget - fast.delay
	if r.seed = seed; slack < 0 || slack >= v.maxDelay/4 {
		return fast, slack >= 0
	}
	if s.install(&r.duals, deal{}); s.tolls.dropped {
		return fast, true
	}
	s.w = s.tolls.add(v, v.delay, s.w)
	s.model.whole = s.shrink(v, s.w, least+slack)
	return fast, s.model.whole != nil
}

// fixByFlow removes the arcs that the flow's duals rule out, and reports whether every path still has a way.
func (s *Solver) fixByFlow(root *branch) bool {
	if s.install(&root.duals, deal{}); s.tolls.dropped {
		return true
	}
	limit := s.limit + s.tolls.offset - int64(len(s.slots)-1)*s.relaxer.least
	for i := range root.classes {
		c := &root.classes[i]
		s.w = s.priced(c.view, s.w)
		if c.view = s.shrink(c.view, s.w, limit); c.view == nil {
			return false
		}
	}
	return true
}
