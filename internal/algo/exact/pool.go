package exact

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A path is a way through the model for one kind.
type path struct {
	line
	kind   int32
	arcs   []int32
	holds  []int32 // a resource stands as often as the path pays its price
	set    bitset  // of holds
	loop   int32   // a private resource that it holds twice, or none
	number int32   // in the pool
	hash   uint64
	next   *path // in the pool's table
}

func (p *path) meets(set bitset) bool {
	var common uint64
	for i, word := range p.set {
		common |= word & set[i]
	}
	return common != 0
}

// A pool holds the paths found so far, and puts answers together from them.
type pool struct {
	paths  shelf[path]
	table  []*path
	words  int
	chosen []*path // by slot
	held   bitset  // for each slot in turn, what the paths before it hold
	tries  int

	// During a repair.
	block   []int64 // by arc
	holders []int32 // by resource, where sharing is allowed
}

func (p *pool) reset(resources int) {
	p.paths.used, p.table, p.words = 0, zeroed(p.table, 32), (resources+63)/64
}

func (p *pool) all() []*path { return p.paths.items[:p.paths.used] }

// describe fills in a path from its arcs.
func (s *Solver) describe(p *path, kind int32, arcs []int32) {
	m := &s.model
	p.kind, p.arcs, p.holds, p.loop = kind, append(p.arcs[:0], arcs...), p.holds[:0], none
	p.line, p.set = line{graph.Sum(m.weight, arcs), graph.Sum(m.delay, arcs)}, zeroed(p.set, s.pool.words)
	for _, a := range arcs {
		for _, r := range m.holds.at(a) {
			if p.set.has(r) {
				if m.once[r] {
					continue
				}
				if m.class[r] == classPrivate {
					p.loop = r
				}
			}
			p.set.add(r)
			p.holds = append(p.holds, r)
		}
	}
	s.work += int64(len(p.holds)) / 2
}

// keep pools a path, and tries to complete a new one with paths of the pool.
func (s *Solver) keep(kind int32, arcs []int32) *path {
	z := &s.pool
	hash := uint64(kind)
	for _, a := range arcs {
		hash = (hash + uint64(a) + 1) * 0x9e3779b97f4a7c15
		hash ^= hash >> 32
	}
	for p := z.table[hash&uint64(len(z.table)-1)]; p != nil; p = p.next {
		if p.hash == hash && p.kind == kind && slices.Equal(p.arcs, arcs) {
			return p
		}
	}
	others := z.all()
	p := z.paths.take()
	s.describe(p, kind, arcs)
	p.hash, p.number = hash, int32(len(others))
	fresh := z.all()[len(others):]
	if z.paths.used > len(z.table) {
		z.table, fresh = zeroed(z.table, 4*len(z.table)), z.all()
	}
	for _, q := range fresh {
		bucket := &z.table[q.hash&uint64(len(z.table)-1)]
		q.next, *bucket = *bucket, q
	}
	s.combine(p, others[max(0, len(others)-recentPaths):])
	return p
}

const (
	recentPaths = 300  // how far back in the pool a new path looks for partners
	maxTries    = 4000 // how many candidates one combine may test
)

// combine offers the answers that the given path, if any, makes with the candidates.
func (s *Solver) combine(given *path, candidates []*path) {
	z := &s.pool
	z.chosen, z.held, z.tries = zeroed(z.chosen, len(s.slots)), sized(z.held, (len(s.slots)+1)*z.words), 0
	clear(z.held[:z.words])
	weight := int64(0)
	if given != nil {
		if given.loop != none {
			return
		}
		z.chosen[slices.Index(s.slots, given.kind)], weight = given, given.weight
		copy(z.held, given.set)
	}
	s.fill(0, weight, z.held, candidates, len(candidates))
	s.work += int64(z.tries) / 2
}

// fill chooses paths for the open slots from slot on. Paths of one kind are
// taken in one order only, so this slot has the candidates before end.
func (s *Solver) fill(slot int, weight int64, held bitset, candidates []*path, end int) {
	z := &s.pool
	for slot < len(s.slots) && z.chosen[slot] != nil {
		slot++
	}
	if slot == len(s.slots) {
		if weight <= s.limit {
			z.tries += 20
			if s.offerPaths(z.chosen); s.expired() {
				z.tries = maxTries
			}
		}
		return
	}
	kind, next := s.slots[slot], held[z.words:]
	for i := end - 1; i >= 0 && z.tries < maxTries; i-- {
		z.tries++
		p := candidates[i]
		if weight+p.weight > s.limit || p.kind != kind || p.loop != none ||
			p.meets(held) && (!s.sharing.allowed || s.overlaps(p, held, deal{room: s.roomAfter(nil)})) {
			continue
		}
		for j, word := range p.set {
			next[j] = held[j] | word
		}
		z.chosen[slot], end = p, len(candidates)
		if slot+1 < len(s.slots) && s.slots[slot+1] == kind {
			end = i
		}
		s.fill(slot+1, weight+p.weight, next, candidates, end)
	}
	z.chosen[slot] = nil
}

func (s *Solver) offerPaths(paths []*path) bool {
	s.trial = resizePaths(s.trial, len(paths))
	for i, p := range paths {
		s.trial[i] = s.model.expand(s.trial[i][:0], p.arcs)
	}
	return s.offer(s.trial)
}
