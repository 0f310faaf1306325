package backbone

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A ringGrowth looks for a first ring, whatever it costs. It keeps a true cycle,
// and for each stranded node puts into it an ear: a path through the node or a
// neighbour. If the ends of no ear are next to each other, the ear replaces the
// part of the cycle between them, and the nodes that this strands wait their turn.
type ringGrowth struct {
	*membership
	*schedule
	beside  [2][]int32 // by node of the ring: the next one, and the one before
	start   int32      // a node of the ring
	waiting []int32
	queued  []bool
	tries   []int // by node: how often an ear was sought for it

	// The search for an ear, by node.
	search       int64
	seen         []int64
	from, branch []int32 // the node before it, and the first one after the centre
	queue, ends  []int32
}

// newRingGrowth starts from one link of the block in which a ring must lie.
func newRingGrowth(v *view, s *schedule) *ringGrowth {
	n, g := v.p.n, v.g
	block, _ := v.p.ringBlock(blocksOf(g))
	a := block[s.rng.IntN(len(block))]
	near := g.Head[g.First[a]:g.First[a+1]]
	b := near[slices.IndexFunc(near, func(u int32) bool { return slices.Contains(block, u) })]
	core := make([]bool, n)
	core[a], core[b] = true, true
	r := &ringGrowth{
		membership: newMembership(v, core), schedule: s, beside: [2][]int32{make([]int32, n), make([]int32, n)}, start: a,
		queued: make([]bool, n), tries: make([]int, n), seen: make([]int64, n), from: make([]int32, n), branch: make([]int32, n),
	}
	r.tie(a, b)
	r.tie(b, a)
	r.wait(a)
	for i := 0; i < len(r.waiting); i++ { //nolint:intrange // The list grows as the ring spreads outwards.
		r.waitAround(r.waiting[i])
	}
	return r
}

func (r *ringGrowth) tie(u, v int32) { r.beside[0][u], r.beside[1][v] = v, u }

func (r *ringGrowth) wait(v int32) {
	if !r.queued[v] {
		r.queued[v], r.waiting = true, append(r.waiting, v)
	}
}

func (r *ringGrowth) waitAround(v int32) {
	for _, u := range r.g.Head[r.g.First[v]:r.g.First[v+1]] {
		r.wait(u)
	}
}

// run returns the cycle that stranded the fewest nodes, or nil if it found no cycle.
func (r *ringGrowth) run(ctx context.Context) (best []int32) {
	for fewest := r.p.n; len(r.waiting) > 0 && r.running(ctx); {
		turn := r.waiting
		r.waiting = nil
		for _, v := range turn {
			r.queued[v] = false
			if (!r.core[v] && r.isStranded(v) || r.isLink()) && r.running(ctx) {
				if served := r.serve(v); !served {
					r.wait(v)
				}
			}
			r.spent, r.steps = r.spent+20+r.steps, 0
		}
		if r.stranded < fewest && !r.isLink() {
			best, fewest = append(best[:0], r.start), r.stranded
			for v := r.beside[0][r.start]; v != r.start; v = r.beside[0][v] {
				best = append(best, v)
			}
		}
	}
	return best
}

// isLink reports whether the ring is still the link that it started from.
func (r *ringGrowth) isLink() bool { return r.beside[0][r.start] == r.beside[1][r.start] }

// serve tries to lead the ring past v. With each try it looks further, and may give up more of the ring.
func (r *ringGrowth) serve(v int32) bool {
	centre := v
	for range 3 {
		if r.tries[v] == 0 || r.rng.IntN(4) > 0 {
			centre = r.g.Head[r.g.First[v]+r.rng.Int32N(degree(r.g, v))]
		}
		if !r.isStranded(centre) {
			break
		}
	}
	patience := min(r.tries[v], 40)
	r.tries[v]++
	if r.core[centre] {
		return false
	}
	a, b := r.findEar(centre, 128<<patience)
	if a == graph.None {
		a, b = r.nearestEnds(r.rng.IntN(1 << (patience / 2)))
	}
	if a == graph.None {
		return false
	}
	for u := r.beside[0][a]; u != b; u = r.beside[0][u] {
		r.flip(u)
		r.wait(u)
		r.waitAround(u)
	}
	for r.start = a; a != centre; a = r.from[a] {
		r.tie(a, r.from[a])
		r.flip(r.from[a])
	}
	for ; b != centre; b = r.from[b] {
		r.tie(r.from[b], b)
		if r.from[b] != centre {
			r.flip(r.from[b])
		}
	}
	return true
}

// findEar searches outwards from the centre, through about so many nodes outside the
// ring, for two successive nodes of the ring that different branches reach.
func (r *ringGrowth) findEar(centre int32, reach int) (a, b int32) {
	g := r.g
	r.search++
	r.seen[centre], r.queue, r.ends = r.search, append(r.queue[:0], centre), r.ends[:0]
	for i := 0; i < min(len(r.queue), reach); i++ { //nolint:intrange // The queue grows.
		u := r.queue[i]
		r.steps += int64(20 + 10*degree(g, u))
		for _, v := range g.Head[g.First[u]:g.First[u+1]] {
			branch := r.branch[u]
			if u == centre {
				branch = v
			}
			for side := 0; side < 2 && r.core[v]; side++ {
				if other := r.beside[side][v]; r.seen[other] == r.search && r.branch[other] != branch {
					r.from[v] = u
					pair := [...]int32{v, other}
					return pair[side], pair[1-side]
				}
			}
			if r.seen[v] == r.search {
				continue
			}
			r.seen[v], r.from[v], r.branch[v] = r.search, u, branch
			if r.core[v] {
				r.ends = append(r.ends, v)
			} else {
				r.queue = append(r.queue, v)
			}
		}
	}
	return graph.None, graph.None
}

// nearestEnds returns the ends of the last search's ear that leaves out the fewest nodes, at most skip.
func (r *ringGrowth) nearestEnds(skip int) (a, b int32) {
	a, b = graph.None, graph.None
	for _, end := range r.ends {
		v, between := r.beside[0][end], 0
		for ; r.seen[v] != r.search && between <= skip; v = r.beside[0][v] {
			between++
		}
		r.steps += int64(10 + 5*between)
		if between <= skip && r.branch[v] != r.branch[end] {
			a, b, skip = end, v, between-r.rng.IntN(2)
		}
	}
	return a, b
}
