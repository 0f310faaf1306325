package exact

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// The classes of resource. A fallback shares as few of the first as it can, then of the next.
const (
	classGroup = iota
	classNode
	classLink
	numShared
	classPrivate = numShared // a node as one path's own: it keeps a path with stops from looping
)

// offer records the paths as the best answer if they meet every constraint and
// beat it. They are the graph's arcs, in the order of the kinds, and known to
// use only allowed arcs. It reports whether they meet every constraint.
func (s *Solver) offer(paths [][]int32) bool {
	var value, total int64
	fastest, slowest := int64(inf), int64(0)
	next := paths
	for i := range s.kinds {
		k := &s.kinds[i]
		for _, path := range next[:k.count] {
			delay := graph.Sum(s.g.Delay, path)
			if delay > k.maxDelay || !k.plain() && !s.fits(k, path) {
				return false
			}
			value, total = value+graph.Sum(s.weight, path), total+delay
			fastest, slowest = min(fastest, delay), max(slowest, delay)
		}
		next = next[k.count:]
	}
	s.work += 10
	if total > s.maxTotal || slowest-fastest > s.maxSkew {
		return false
	}
	if len(paths) > 1 {
		shared := s.countShared(paths)
		if !s.mayShare(paths, shared) {
			return false
		}
		if s.sharing.allowed && s.sharing.counted != none {
			value = shared[s.sharing.counted]
		}
	}
	s.record(paths, value)
	return true
}

// record keeps paths that meet every constraint, if they beat the best answer.
func (s *Solver) record(paths [][]int32, value int64) {
	if value >= s.upper {
		return
	}
	s.best = resizePaths(s.best, len(paths))
	for i, path := range paths {
		s.best[i] = append(s.best[i][:0], path...)
	}
	if s.found = true; s.any {
		value = 0
	}
	s.setUpper(value)
}

// resizePaths returns n paths, with the memory of those that were there before.
func resizePaths(paths [][]int32, n int) [][]int32 {
	if paths = paths[:cap(paths)]; len(paths) < n {
		paths = append(paths, make([][]int32, n-len(paths))...)
	}
	return paths[:n]
}

// fits tests a path against all that its kind asks besides delay.
func (s *Solver) fits(k *kind, path []int32) bool {
	if int64(len(path)) > k.maxUse[useHops] || graph.Sum(s.weight, path) > k.maxUse[useWeight] ||
		k.keep != nil && !slices.Equal(path, k.keep) || k.maxUse[useLoss] < inf && !s.lossFits(path, k.maxLoss) {
		return false
	}
	if k.via == nil {
		return true
	}
	stops := k.via
	s.seen.reset(s.g.Nodes)
	for _, a := range path {
		if !s.seen.add(s.g.Head[a]) {
			return false
		}
		if len(stops) > 0 && s.g.Head[a] == stops[0] {
			stops = stops[1:]
		}
	}
	return len(stops) == 0
}

func (s *Solver) mayShare(paths [][]int32, shared counts) bool {
	for class, count := range shared {
		if count > s.sharing.budget[class] {
			return false
		}
	}
	sameLink := func(a, b int32) bool { return s.g.Link[a] == s.g.Link[b] }
	for i := 1; i < len(paths) && shared[classLink] > 0; i++ {
		if len(paths[i]) > 0 && slices.ContainsFunc(paths[:i], func(p []int32) bool { return slices.EqualFunc(p, paths[i], sameLink) }) {
			return false
		}
	}
	return true
}

// The graph's resources are numbered: links, then nodes, then risk groups.
func (s *Solver) nodeResource(v int32) int32  { return int32(s.g.Links) + v }
func (s *Solver) groupResource(i int32) int32 { return int32(s.g.Links+s.g.Nodes) + i }
func (s *Solver) numResources() int           { return s.g.Links + s.g.Nodes + len(s.g.Groups.Names) }

func (s *Solver) classOf(r int32) int {
	switch {
	case int(r) < s.g.Links:
		return classLink
	case int(r) < s.g.Links+s.g.Nodes:
		return classNode
	}
	return classGroup
}

// appendHeld appends the resources that a path to the given end holds by using an arc.
func (s *Solver) appendHeld(held []int32, a, end int32) []int32 {
	link, head := s.g.Link[a], s.g.Head[a]
	held = append(held, link)
	if s.nodeDisjoint && head != end {
		held = append(held, s.nodeResource(head))
	}
	if s.groupDisjoint {
		for _, group := range s.g.Groups.OfLink(link) {
			held = append(held, s.groupResource(group))
		}
		if head != end {
			for _, group := range s.g.Groups.OfNode(head) {
				held = append(held, s.groupResource(group))
			}
		}
	}
	return held
}

// appendEnds appends the ends that row i of a group guards against the other
// rows. Rows may share an end, so only the first of them holds it.
func (s *Solver) appendEnds(held []int32, i int) []int32 {
	if !s.apart || !s.nodeDisjoint {
		return held
	}
	k := &s.kinds[i]
	for j, end := range [2]int32{k.from, k.to} {
		if (j == 0 || k.from != k.to) && !slices.ContainsFunc(s.kinds[:i], func(o kind) bool { return o.from == end || o.to == end }) {
			held = append(held, s.nodeResource(end))
		}
	}
	return held
}

// countShared counts by class the resources that several paths hold, and lists them in s.shared.
func (s *Solver) countShared(paths [][]int32) (count counts) {
	s.seen.reset(s.numResources())
	s.shared = s.shared[:0]
	for i, path := range paths {
		held, end := s.held[:0], s.kinds[0].to
		if s.apart {
			held, end = s.appendEnds(held, i), s.kinds[i].to
		}
		for _, a := range path {
			held = s.appendHeld(held, a, end)
		}
		for _, r := range held {
			if s.seen.has(r) && !slices.Contains(s.shared, r) {
				s.shared = append(s.shared, r)
				count[s.classOf(r)]++
			}
		}
		for _, r := range held {
			s.seen.add(r)
		}
		s.held = held
		s.work += int64(len(held)) / 2
	}
	return count
}
