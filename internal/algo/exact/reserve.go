package exact

// A new workspace gets its memory in a few blocks, so that the first queries
// are as fast as later ones. Any buffer still grows when a query needs more.
const (
	reservedNodes = 1024
	reservedArcs  = 2048
	reservedViews = 8
	reservedPaths = 160
	pathRoom      = 24 // arcs of a path, or other short lists
)

// A stock cuts buffers from blocks of memory that the system has already mapped.
type stock[T any] struct{ block []T }

func (s *stock[T]) give(room int, buffers ...*[]T) {
	for _, b := range buffers {
		if len(s.block) < room {
			s.block = make([]T, max(room, 4096))
			clear(s.block)
		}
		*b, s.block = s.block[:0:room], s.block[room:]
	}
}

type stocks struct {
	nodes, arcs int
	small       stock[int32]
	large       stock[int64]
	words       stock[uint64]
}

func (s *Solver) reserve() {
	r := &stocks{nodes: min(s.g.Nodes, reservedNodes) + 2, arcs: min(s.g.Arcs(), reservedArcs) + 2}
	s.reserveFlows(r)
	s.reserveModel(r)
	s.reserveSearches(r)
}

func room[T any](n int) []T {
	x := make([]T, n)
	clear(x)
	return x[:0]
}

func (r *stocks) paths(n int) [][]int32 {
	paths := make([][]int32, n)
	for i := range paths {
		r.small.give(2*pathRoom, &paths[i])
	}
	return paths[:0]
}

// reserveFlows covers the stages that settle most queries.
func (s *Solver) reserveFlows(r *stocks) {
	f, z, x := &s.sieve, &s.flow, &s.relaxer
	s.views.reserve(reservedViews, func(v *view) {
		r.small.give(r.nodes, &v.first)
		r.large.give(r.nodes, &v.toGo)
		r.small.give(r.arcs, &v.back, &v.tail, &v.head, &v.id)
		r.large.give(r.arcs, &v.weight, &v.delay)
	})
	r.small.give(r.nodes, &s.sorted, &s.lastArc, &s.outward.touched, &s.inward.touched, &f.key, &f.order, &f.name, &z.reached, &z.stack)
	r.small.give(2*r.nodes, &f.buckets, &z.raised)
	r.small.give(r.arcs, &s.nextArc)
	r.small.give(4*pathRoom, &s.slots, &s.trail, &s.held, &s.shared, &x.balancer.order, &x.balancer.both)
	r.large.give(r.nodes, &f.ahead, &f.way, &f.pricedWay, &f.pricedAhead, &x.ahead)
	r.large.give(r.arcs, &s.w, &s.w2, &s.backWeight, &f.gone, &f.w)
	r.large.give(pathRoom, &x.caps)
	s.best, s.trial, x.paths = r.paths(4), r.paths(4), r.paths(4)
	s.kinds, s.model.corridors, s.tree.roots = room[kind](2), room[*view](2), room[*view](2)
	z.units, x.balancer.stretches, x.balancer.place = room[unit](4*pathRoom), room[stretch](pathRoom), make([]int32, r.nodes)
	z.heap.Reserve(r.nodes)
	r.large.give(r.nodes, &s.director.under)
	r.small.give(r.arcs, &s.director.arcs)
	s.director.labels = room[label](r.arcs)
	p := &s.pairer
	p.marks, p.bits, p.prefixes, p.paths = room[footprint](r.arcs), room[uint8](r.nodes), room[prefix](1024), room[prefix](reservedPaths)
	r.large.give(r.arcs, &p.w, &p.ahead)
	p.heap.Reserve(512)
	for _, q := range []*queue{&s.outward.queue, &s.inward.queue, &s.queue, &s.labels.queue} {
		q.entries = room[queued](r.arcs)
		q.heap.Reserve(r.nodes)
		clear(q.first[:])
	}
}

func (s *Solver) reserveModel(r *stocks) {
	m, t := &s.model, &s.tolls
	r.small.give(r.nodes, &m.links, &m.other)
	r.small.give(r.arcs, &m.start, &m.end, &m.guard, &m.layer, &m.global)
	for _, l := range []*lists{&m.chains, &m.holds, &m.members} {
		r.small.give(r.arcs, &l.ends, &l.items)
	}
	r.large.give(r.arcs, &m.weight, &m.delay, &t.amount, &t.byArc, &s.pool.block)
	r.words.give(r.arcs, &t.groups)
	m.class, m.once = room[uint8](r.arcs), room[bool](r.arcs)
	for _, prices := range []*[]price{&t.charged, &s.relaxer.duals.prices, &s.tree.root.duals.prices, &s.tree.probe.prices} {
		*prices = room[price](2 * pathRoom)
	}
}

func (s *Solver) reserveSearches(r *stocks) {
	z, t, p := &s.shortlist, &s.tree, &s.pool
	for _, paths := range []*shelf[path]{&p.paths, &z.paths} {
		paths.reserve(reservedPaths, func(p *path) {
			r.small.give(pathRoom, &p.arcs, &p.holds)
			r.words.give(4, (*[]uint64)(&p.set))
		})
	}
	t.fans, t.root.classes = make([]fan, 3), room[class](2)
	for _, f := range []*fan{&s.labels.own, &t.fans[0], &t.fans[1], &t.fans[2]} {
		r.large.give(r.nodes, &f.ahead, &f.low.ahead, &f.high.ahead)
	}
	r.small.give(r.nodes, &z.last, &z.suffix, &s.labels.lists, &s.labels.path)
	r.small.give(r.arcs, &z.next)
	r.large.give(pathRoom, &z.least)
	r.words.give(2*pathRoom, (*[]uint64)(&z.held), (*[]uint64)(&p.held))
	s.labels.labels, s.labels.extras = room[label](2*r.arcs), room[extra](r.arcs/2)
	s.labels.start(r.nodes, false)
	z.entries, z.starts, z.classOf = room[entry](reservedPaths), room[int](pathRoom), room[int](pathRoom)
	p.table, p.chosen, z.chosen, t.team, t.support = room[*path](128), room[*path](4), room[*path](4), room[*path](4), room[*path](pathRoom)
	s.master.reserve(r.arcs)
}

func (m *master) reserve(resources int) {
	const rows = 32
	var numbers stock[float64]
	m.columns, m.basis, m.inverse = room[column](2*rows), room[column](rows), make([][]float64, rows)
	for i := range m.inverse {
		numbers.give(rows, &m.inverse[i])
	}
	numbers.give(rows, &m.x, &m.y, &m.dir)
	numbers.give(resources, &m.slack, &m.dual, &m.change)
	m.resource, m.row, m.changed = room[int32](rows), room[int32](resources), room[int32](resources)
}
