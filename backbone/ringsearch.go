package backbone

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A ringSearch anneals a ring. On the way the ring may lack links and strand
// nodes, at a penalty for each such fault.
type ringSearch struct {
	*membership
	*schedule
	tour    []int32
	place   []int32 // by node of the core: where it is in the tour
	ring    span
	penalty float64
	arcs    []int32 // by pair of nodes, for a dense network: the arc plus one
	path    []int32

	trouble []int32 // nodes that were at a fault a little while ago
	stale   int     // moves until that list is made again
}

// A span is the load of some steps of a tour, and how many of them have no link.
type span struct {
	load
	gaps int
}

func (s span) plus(t span) span  { return span{s.load.plus(t.load), s.gaps + t.gaps} }
func (s span) minus(t span) span { return span{s.load.minus(t.load), s.gaps - t.gaps} }

// newRingSearch starts from a tour of three nodes or more.
func newRingSearch(v *view, tour []int32, penalty float64, s *schedule) *ringSearch {
	n, core := v.p.n, make([]bool, v.p.n)
	for _, u := range tour {
		core[u] = true
	}
	r := &ringSearch{membership: newMembership(v, core), schedule: s, tour: slices.Clone(tour), place: make([]int32, n), penalty: penalty}
	if n*n <= 1<<16+16*v.g.Arcs() {
		r.arcs = make([]int32, n*n)
		for a, head := range v.g.Head {
			r.arcs[int(v.g.Tail[a])*n+int(head)] = int32(a + 1)
		}
	}
	r.renumber(0, len(tour))
	r.ring = r.along(tour...).plus(r.step(tour[len(tour)-1], tour[0]))
	return r
}

func (r *ringSearch) renumber(from, to int) {
	for i := from; i < to; i++ {
		r.place[r.tour[i]] = int32(i)
	}
	r.steps += int64(2 * (to - from))
}

func (r *ringSearch) step(u, v int32) span {
	var a int32
	r.steps += 10
	if r.arcs != nil {
		a = r.arcs[int(u)*r.p.n+int(v)] - 1
	} else {
		a = r.arc(u, v)
		r.steps += int64(degree(r.g, u))
	}
	if a == graph.None {
		return span{gaps: 1}
	}
	return span{load: arcLoad(r.g, a)}
}

func (r *ringSearch) along(nodes ...int32) (s span) {
	for i := 1; i < len(nodes); i++ {
		s = s.plus(r.step(nodes[i-1], nodes[i]))
	}
	return s
}

// beyond returns the node some steps after v, or before it if they are negative.
func (r *ringSearch) beyond(v int32, steps int) int32 {
	size := len(r.tour)
	return r.tour[(int(r.place[v])+steps%size+size)%size]
}

// distance returns the steps from u to v in a direction, which is 1 or -1.
func (r *ringSearch) distance(u, v int32, direction int) int {
	return (direction*int(r.place[v]-r.place[u]) + len(r.tour)) % len(r.tour)
}

func (r *ringSearch) score(ring span) float64 {
	return r.weigh(r.total.plus(ring.load)) + r.penalty*float64(ring.gaps+r.stranded)
}

// run returns the tour of least score that it met, and the cheapest without a fault
// that fitted the budget, if any.
func (r *ringSearch) run(ctx context.Context) (lightest, fitting []int32) {
	least, leastCost := 0.0, r.p.ceiling
	note := func() {
		if score := r.score(r.ring); lightest == nil || score < least {
			lightest, least = append(lightest[:0], r.tour...), score
		}
		if now := r.total.plus(r.ring.load); r.ring.gaps+r.stranded == 0 && now.delay <= r.p.budget && now.cost < leastCost {
			fitting, leastCost = append(fitting[:0], r.tour...), now.cost
		}
	}
	for note(); r.running(ctx); {
		u, direction := r.pick(), 2*r.rng.IntN(2)-1
		move := [...]func(*ringSearch, int32, int, float64) bool{(*ringSearch).detour, (*ringSearch).detour, (*ringSearch).reverse, (*ringSearch).shift}
		if move[r.rng.IntN(len(move))](r, u, direction, r.score(r.ring)+r.allowance()) {
			note()
		}
		r.spent, r.steps = r.spent+100+r.steps, 0
	}
	return lightest, fitting
}

// pick returns a node of the ring. While there are faults it is usually near one.
func (r *ringSearch) pick() int32 {
	r.stale--
	if r.ring.gaps+r.stranded > 0 && r.rng.IntN(4) > 0 {
		if r.stale < 0 {
			r.listTrouble()
		}
		v := r.trouble[r.rng.IntN(len(r.trouble))]
		for range 4 {
			if r.core[v] && r.rng.IntN(3) > 0 {
				return v
			}
			v = r.g.Head[r.randomArc(r.g, v)]
		}
	}
	return r.tour[r.rng.IntN(len(r.tour))]
}

func (r *ringSearch) listTrouble() {
	r.trouble, r.stale = r.trouble[:0], r.p.n
	for v := range int32(r.p.n) {
		if !r.core[v] && r.isStranded(v) {
			r.trouble = append(r.trouble, v)
		} else if r.core[v] && r.step(v, r.beyond(v, 1)).gaps > 0 {
			r.trouble = append(r.trouble, v, r.beyond(v, 1))
		}
	}
}

// nearOnRing returns one of the nearest neighbours of v in the core, or graph.None.
func (r *ringSearch) nearOnRing(v int32) int32 {
	g, found := r.g, int32(graph.None)
	for a := g.First[v]; a < g.First[v+1]; a++ {
		r.steps += 2
		if r.core[g.Head[a]] {
			found = g.Head[a]
			if r.rng.IntN(4) == 0 {
				break
			}
		}
	}
	return found
}

// detour replaces the nodes after u, perhaps none, by a walk outside the ring, perhaps empty.
func (r *ringSearch) detour(u int32, direction int, limit float64) bool {
	const longestSkip = 30
	r.path = append(r.path[:0], u)
	for range r.rng.IntN(1 + 1<<r.rng.IntN(4)) {
		if v := r.g.Head[r.randomArc(r.g, r.path[len(r.path)-1])]; !r.core[v] && !slices.Contains(r.path, v) {
			r.path = append(r.path, v)
		}
		r.steps += 30
	}
	skip := r.rng.IntN(3)
	if v := r.nearOnRing(r.path[len(r.path)-1]); v != graph.None && v != u && r.rng.IntN(3) > 0 {
		skip = r.distance(u, v, direction) - 1
	}
	walk := len(r.path) - 1
	if skip > min(longestSkip, len(r.tour)-2) || skip+walk == 0 || len(r.tour)-skip+walk < 3 {
		return false
	}
	ring := r.ring.plus(r.along(r.path...)).plus(r.step(r.path[walk], r.beyond(u, direction*(skip+1))))
	for i, v := 1, u; i <= skip+1; i++ {
		next := r.beyond(u, direction*i)
		ring, v = ring.minus(r.step(v, next)), next
		if i <= skip {
			r.path = append(r.path, next)
		}
	}
	flipAll := func() {
		for _, v := range r.path[1:] {
			r.flip(v)
		}
	}
	flipAll()
	if r.score(ring) > limit {
		flipAll()
		return false
	}
	r.ring = ring
	r.splice(u, direction, r.path[1:1+walk], r.path[1+walk:])
	return true
}

// splice takes some nodes out of the tour, and puts others next to u.
func (r *ringSearch) splice(u int32, direction int, in, out []int32) {
	for _, v := range out {
		r.tour[r.place[v]] = graph.None
	}
	from := r.place[u]
	for _, v := range out {
		from = min(from, r.place[v])
	}
	r.tour = r.tour[:int(from)+len(slices.DeleteFunc(r.tour[from:], func(v int32) bool { return v == graph.None }))]
	at := int(from) + slices.Index(r.tour[from:], u) + 1
	if direction < 0 {
		at--
		slices.Reverse(in)
	}
	r.tour = slices.Insert(r.tour, at, in...)
	r.renumber(int(from), len(r.tour))
}

// reverse turns round a part of the tour, so that u is next to a near node.
func (r *ringSearch) reverse(u int32, direction int, limit float64) bool {
	v := r.nearOnRing(u)
	if v == graph.None {
		return false
	}
	afterU, afterV := r.beyond(u, direction), r.beyond(v, direction)
	if v == afterU || u == afterV {
		return false
	}
	ring := r.ring.plus(r.step(u, v)).plus(r.step(afterU, afterV)).minus(r.step(u, afterU)).minus(r.step(v, afterV))
	if r.score(ring) > limit {
		return false
	}
	r.ring = ring
	if direction < 0 {
		u, v = afterU, afterV
	}
	from, to := int(min(r.place[u], r.place[v]))+1, int(max(r.place[u], r.place[v]))+1
	slices.Reverse(r.tour[from:to])
	r.renumber(from, to)
	return true
}

// shift moves up to three nodes, from u on, next to a node near u.
func (r *ringSearch) shift(u int32, direction int, limit float64) bool {
	length, side, v := 1+r.rng.IntN(3), 2*r.rng.IntN(2)-1, r.nearOnRing(u)
	if v == graph.None || length+3 > len(r.tour) {
		return false
	}
	next := r.beyond(v, side)
	if r.distance(u, v, direction) < length || r.distance(u, next, direction) < length {
		return false
	}
	before, last, after := r.beyond(u, -direction), r.beyond(u, direction*(length-1)), r.beyond(u, direction*length)
	ring := r.ring.plus(r.step(before, after)).plus(r.step(v, u)).plus(r.step(last, next)).
		minus(r.step(before, u)).minus(r.step(last, after)).minus(r.step(v, next))
	if r.score(ring) > limit {
		return false
	}
	r.ring, r.path = ring, r.path[:0]
	for i := range length {
		r.path = append(r.path, r.beyond(u, direction*i))
	}
	r.splice(v, side, r.path, r.path)
	return true
}
