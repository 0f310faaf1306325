package exact

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A branch is a part of the search space: each slot may use only some arcs.
type branch struct {
	lower   int64
	classes []class // in the order of their kinds
	duals   duals   // the best known
	bound   int64   // what they give: the sum of the slots' lowest, less the offset
	columns []*path
	deal
	depth int64
	pins  int // how many of the splits above it were for skew

	// A settled branch has nothing left that prices could tell apart. It is
	// enumerated up to a ceiling, which rises by a growing step on each visit.
	settled bool
	step    int64
	pin     pin // the path to split on if that is slow, if any
}

// A class is the slots of one kind that are still interchangeable.
type class struct {
	kind  int32
	count int
	alive bitset // of the model's arcs

	// These hold while the branch is worked on.
	view   *view
	path   *path // the lightest at the last evaluation, if one was found
	tried  int64 // no path was lighter at the last evaluation
	lowest int64 // and none under the branch's duals
}

func (c *class) admits(p *path) bool {
	return p.kind == c.kind && p.delay <= c.view.maxDelay && !slices.ContainsFunc(p.arcs, func(a int32) bool { return !c.alive.has(a) })
}

// A tree is the state of branch and price.
type tree struct {
	root     branch
	roots    []*view // by kind
	branches []*branch
	open     graph.Heap
	fans     []fan // by class

	// The master's form.
	norm        float64
	sideRows    [numSides]int32
	paidPenalty float64

	probe         duals
	part          []int64
	team, support []*path
	total, most   []float64 // by resource
	owner         []int32
	share         []float64
	singles       []int32 // singles[r] is r: the resources of the column that shares r
}

func (s *Solver) newRoot() *branch {
	root := &s.tree.root
	*root = branch{classes: root.classes[:0], duals: duals{prices: root.duals.prices[:0]}}
	s.tree.roots = sized(s.tree.roots, len(s.kinds))
	return root
}

// maxBranches bounds the memory of the tree. A search that needs more stops as if out of time.
const maxBranches = 1 << 20

// branchAndPrice searches best first, and returns the least bound of a branch that is still open.
func (s *Solver) branchAndPrice(root *branch) int64 {
	t := &s.tree
	if s.maxTotal != s.delayBudget {
		root.duals.side[sideDelay] = 0 // each path meets its own bound exactly from here on
	}
	root.columns = s.pool.all()
	for i := range root.classes {
		t.roots[i] = root.classes[i].view
	}
	s.save(root)
	t.branches = t.branches[:0]
	t.open.Reset()
	defer func() { clear(t.branches) }()
	kept := s.views.used
	for b, loaded := root, true; ; loaded = false {
		if b.lower <= s.limit && (loaded || s.load(b)) && s.visit(b) {
			s.push(b)
		}
		if t.open.Len() == 0 {
			return inf
		}
		if s.work += 20; len(t.branches) > maxBranches {
			s.stop()
		}
		if s.expired() {
			return t.lowest()
		}
		_, i := t.open.Pop()
		b, t.branches[i], s.views.used = t.branches[i], nil, kept
	}
}

func (t *tree) lowest() int64 {
	lower := int64(inf)
	for _, b := range t.branches {
		if b != nil {
			lower = min(lower, b.lower)
		}
	}
	return lower
}

// push queues a branch: the lowest bound first, and among equals the deepest.
func (s *Solver) push(b *branch) {
	t := &s.tree
	t.open.Push(min(s.unscaled(b.lower)/s.unit, inf>>10)<<10-min(b.depth, 1023), int32(len(t.branches)))
	t.branches = append(t.branches, b)
}

// save notes each class's arcs, since its view lasts only for the visit.
func (s *Solver) save(b *branch) {
	for i := range b.classes {
		c := &b.classes[i]
		c.alive = make(bitset, (s.model.arcs()+63)/64)
		for _, id := range c.view.id {
			c.alive.add(id)
		}
	}
}

// load builds the views of a branch, and reports whether every class has a path.
func (s *Solver) load(b *branch) bool {
	for i := range b.classes {
		c := &b.classes[i]
		v := s.tree.roots[c.kind]
		gone := s.startSieve(v)
		for a, id := range v.id {
			gone[a] = int64(bit(!c.alive.has(id))) * inf
		}
		if c.view = s.narrow(v); c.view == nil {
			return false
		}
	}
	return (s.maxSkew == inf || s.narrowBySkew(b)) && (!s.sharing.allowed || s.apart || b.canDiffer())
}

// visit works on a branch, and reports whether it must be visited again.
func (s *Solver) visit(b *branch) bool {
	if !b.settled {
		if !s.generate(b) {
			return false
		}
		if s.stopped {
			return true
		}
		if s.save(b); s.split(b) {
			return false
		}
		if s.outdated(b) {
			return true
		}
		b.settled, b.step, b.pin = true, max(s.grain(), b.lower>>8), pin{}
		if s.maxSkew < inf {
			b.pin = s.fastestPin(b, 0)
		}
	}
	ceiling, room, patience := min(b.lower+b.step, s.limit), 200*s.x.listRoom, int64(inf)
	if b.pin.path != nil {
		// The first few splits on a path help most. After those, enumeration is the faster.
		patience = s.x.patience << min(2*b.pins, 24)
		room = min(room, int(patience>>8))
	}
	switch {
	case s.closeByList(b, ceiling, true, room) || s.enumerate(b, ceiling, patience):
		b.lower, b.step = ceiling+1, b.step+b.step/2+1
	case s.stopped:
	case s.splitPin(b, b.pin, b.pins+1):
		return false
	default:
		b.pin = pin{}
	}
	return b.lower <= s.limit
}

// outdated reports whether the master's solution uses an arc that has since been removed.
func (s *Solver) outdated(b *branch) bool {
	m := &s.master
	for i := range m.basis {
		if c := &m.basis[i]; c.path != nil && m.x[i] > inUse && !b.classes[c.class].admits(c.path) {
			return true
		}
	}
	return false
}

// split queues the children of a branch, and reports false if the master's solution has no conflict to split on.
func (s *Solver) split(b *branch) bool {
	if s.sharing.allowed && s.splitSharing(b) {
		return true
	}
	r, owner, score := s.contested(b)
	m := &s.master
	looped, most := -1, max(inUse, score/2)
	for i := range m.basis {
		if p := m.basis[i].path; p != nil && p.loop != none && m.x[i] > most && b.classes[m.basis[i].class].admits(p) {
			looped, most = i, m.x[i]
		}
	}
	switch {
	case looped >= 0:
		s.splitLoop(b, int(m.basis[looped].class), m.basis[looped].path)
	case r != none:
		s.splitResource(b, r, owner)
	default:
		return s.sharing.allowed && s.splitPin(b, s.fastestPin(b, 1+inUse), b.pins)
	}
	return true
}

// contested returns the resource that different slots most want in the master's solution, and the class that wants it most.
func (s *Solver) contested(b *branch) (resource int32, owner int, score float64) {
	m, t, n := &s.master, &s.tree, len(s.model.global)
	t.total, t.most, t.share, t.owner = zeroed(t.total, n), zeroed(t.most, n), zeroed(t.share, n), sized(t.owner, n)
	for class := range b.classes {
		c := &b.classes[class]
		clear(t.share)
		for i := range m.basis {
			p := m.basis[i].path
			if p == nil || m.basis[i].class != int32(class) || m.x[i] <= inUse {
				continue
			}
			for _, r := range p.holds {
				if c.count > 1 {
					t.share[r] = 0 // each path may belong to another slot
				}
				t.total[r], t.share[r] = t.total[r]+m.x[i], min(1, t.share[r]+m.x[i])
				if t.share[r] > t.most[r] {
					t.most[r], t.owner[r] = t.share[r], int32(class)
				}
			}
		}
	}
	resource = none
	gap, best := float64(s.limit+s.grain()-b.lower)/t.norm, 0.0
	for r, total := range t.total {
		conflict := total - t.most[r]
		if conflict <= inUse || !s.splittable(b, int32(r), int(t.owner[r])) {
			continue
		}
		if value := conflict * (1 - min(0, m.dual[r])/gap); value > best {
			resource, owner, score, best = int32(r), int(t.owner[r]), conflict, value
		}
	}
	s.work += int64(n * len(b.classes) / 4)
	return resource, owner, score
}

// splittable reports whether both the owner and another slot can still hold a resource, so that each child has less.
func (s *Solver) splittable(b *branch, r int32, owner int) bool {
	if s.model.class[r] == classPrivate || slices.Contains(b.paid, r) {
		return false
	}
	slots := 0
	for i := range b.classes {
		if slices.ContainsFunc(s.model.members.at(r), b.classes[i].alive.has) {
			slots += b.classes[i].count
		} else if i == owner {
			return false
		}
	}
	return slots > 1
}

func (b *branch) child() *branch {
	c := &branch{lower: b.lower, classes: slices.Clone(b.classes), columns: b.columns, deal: b.deal, depth: b.depth + 1, pins: b.pins}
	c.duals.copy(&b.duals)
	return c
}

// single leaves one slot in a class, and moves its twins to a new class after it.
func (b *branch) single(class int) {
	if twins := b.classes[class]; twins.count > 1 {
		twins.count--
		b.classes[class].count = 1
		b.classes = slices.Insert(b.classes, class+1, twins)
	}
}

// ban takes some arcs from a class. Its set may be shared with other branches.
func (c *class) ban(arcs []int32, chosen func(a int32) bool) {
	c.alive = slices.Clone(c.alive)
	for _, a := range arcs {
		if chosen == nil || chosen(a) {
			c.alive.remove(a)
		}
	}
}

// splitResource makes a child in which only one slot of the owner's class may
// hold r, one in which none of them does, and where allowed one that shares it.
func (s *Solver) splitResource(b *branch, r int32, owner int) {
	members := s.model.members.at(r)
	if len(b.classes) > 1 { // else the first child covers this one
		without := b.child()
		without.classes[owner].ban(members, nil)
		s.push(without)
	}
	with := b.child()
	with.single(owner)
	for i := range with.classes {
		if i != owner {
			with.classes[i].ban(members, nil)
		}
	}
	s.push(with)
	s.pushPaid(b, r)
}

// splitLoop parts two legs of a path with stops that pass the same node.
func (s *Solver) splitLoop(b *branch, class int, p *path) {
	m := &s.model
	first := p.arcs[slices.IndexFunc(p.arcs, func(a int32) bool { return slices.Contains(m.holds.at(a), p.loop) })]
	for _, early := range []bool{true, false} {
		c := b.child()
		c.classes[class].ban(m.members.at(p.loop), func(a int32) bool { return m.layer[a] <= m.layer[first] == early })
		s.push(c)
	}
}
