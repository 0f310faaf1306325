package backbone

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/unionfind"
)

const (
	longestWalk = 4
	// maxSuspects limits the nodes that one move tries to drop.
	maxSuspects = 24
	// horizon limits the nodes that are searched for a way round a dropped one.
	horizon = 48
)

// A coreSearch anneals the core of a tree or of a dual-homed backbone. A move adds
// the nodes of a short walk, and then drops those that this has made needless.
// The tree on the core is repaired, never rebuilt, so a move's time does not
// grow with the network.
type coreSearch struct {
	*membership
	*schedule
	tree *rootedTree

	flipped  []int32 // by the current move
	suspects []int32
	listed   []int64 // by node: the last move that suspected it
	move     int64

	piece  []int32 // by node: its piece of the tree without some node, or graph.None
	queue  []int32
	open   []int32 // by piece: its nodes that are still in the queue
	across []int32
	sets   unionfind.Sets
}

// newCoreSearch starts from a connected core, and adds the nodes that it strands.
func newCoreSearch(v *view, core []bool, s *schedule) *coreSearch {
	n := v.p.n
	c := &coreSearch{
		membership: newMembership(v, slices.Clone(core)), schedule: s,
		listed: make([]int64, n), piece: slices.Repeat([]int32{graph.None}, n), sets: unionfind.New(n),
	}
	for u := range int32(n) {
		if !c.core[u] && c.isStranded(u) {
			c.flip(u)
		}
	}
	arcs, _ := v.span(c.core)
	c.tree = newRootedTree(v.g, arcs)
	return c
}

func (c *coreSearch) load() load { return c.total.plus(c.tree.load) }

// run returns the lightest core that it met, and the cheapest that fitted the budget, if any.
func (c *coreSearch) run(ctx context.Context) (lightest, fitting []bool) {
	lightest, least, leastCost := make([]bool, c.p.n), 0.0, c.p.ceiling
	note := func(first bool) {
		now := c.load()
		if weight := c.weigh(now); first || weight < least {
			least = weight
			copy(lightest, c.core)
		}
		if c.p.budgeted() && now.delay <= c.p.budget && now.cost < leastCost {
			fitting, leastCost = append(fitting[:0], c.core...), now.cost
		}
	}
	c.prune()
	for note(true); c.running(ctx); {
		before := c.weigh(c.load())
		c.perturb()
		if c.settle(before + c.allowance()) {
			note(false)
		}
	}
	return lightest, fitting
}

// prune drops what it can, in random order.
func (c *coreSearch) prune() {
	for _, v := range c.rng.Perm(c.p.n) {
		if c.core[v] {
			c.drop(int32(v))
		}
	}
	c.flipped, c.tree.journal = c.flipped[:0], c.tree.journal[:0]
}

// settle keeps the current move if it leaves no more than this weight.
func (c *coreSearch) settle(limit float64) (kept bool) {
	kept = c.weigh(c.load()) <= limit
	if !kept {
		c.tree.undo()
		for _, v := range c.flipped {
			c.flip(v)
		}
	}
	c.flipped, c.tree.journal = c.flipped[:0], c.tree.journal[:0]
	c.spent += 200 + c.steps + c.tree.steps
	c.steps, c.tree.steps = 0, 0
	return kept
}

func (c *coreSearch) perturb() {
	g := c.g
	c.move++
	c.suspects = c.suspects[:0]
	v := c.rng.Int32N(int32(c.p.n))
	for range 1 + c.rng.IntN(longestWalk) {
		if !c.core[v] {
			c.listed[v] = c.move
			c.add(v)
		}
		c.suspect(v)
		v = g.Head[c.randomArc(g, v)]
	}
	added := len(c.flipped)
	for _, v := range c.flipped {
		c.suspectAround(v)
	}
	c.rng.Shuffle(len(c.suspects), func(i, j int) { c.suspects[i], c.suspects[j] = c.suspects[j], c.suspects[i] })
	c.steps += int64(8 * len(c.suspects))
	for _, v := range c.suspects[:min(len(c.suspects), maxSuspects)] {
		c.drop(v)
	}
	for i := range added {
		c.drop(c.flipped[i])
	}
}

func (c *coreSearch) suspect(v int32) {
	if c.core[v] && c.listed[v] != c.move {
		c.listed[v], c.suspects = c.move, append(c.suspects, v)
	}
}

// suspectAround lists the core nodes on which a neighbour of v hangs or hung, and v's nearest.
func (c *coreSearch) suspectAround(v int32) {
	const nearest = 24
	g := c.g
	for _, u := range g.Head[g.First[v]:min(g.First[v+1], g.First[v]+nearest)] {
		c.suspect(u)
		found := 0
		for a := g.First[u]; a < g.First[u+1] && found < c.p.homes+1; a++ {
			c.steps += 3
			if c.core[g.Head[a]] && g.Head[a] != v {
				c.suspect(g.Head[a])
				found++
			}
		}
	}
}

// add puts v in the core. Each of its links takes the place of the heaviest on
// the cycle that it closes, whose nodes may now be needless too.
func (c *coreSearch) add(v int32) {
	const mostLinks = 10
	g, tried := c.g, 0
	c.flip(v)
	c.flipped = append(c.flipped, v)
	for a := g.First[v]; a < g.First[v+1] && tried < mostLinks; a++ {
		if !c.core[g.Head[a]] {
			continue
		}
		tried++
		if tried == 1 {
			c.tree.set(v, a)
			continue
		}
		heaviest, onSide := a, 0
		for side, arcs := range c.tree.cycle(a) {
			for _, b := range arcs {
				if g.Link[b] > g.Link[heaviest] {
					heaviest, onSide = b, side
				}
			}
			if len(arcs) > 0 {
				c.suspect(g.Tail[arcs[c.rng.IntN(len(arcs))]])
			}
		}
		if heaviest != a {
			c.suspect(g.Tail[heaviest])
			c.suspect(g.Head[heaviest])
			c.tree.swap(a, onSide, heaviest)
		}
	}
}

// drop takes v out of the core if the design is then no heavier.
func (c *coreSearch) drop(v int32) {
	g, t := c.g, c.tree
	loss, ok := c.lossWithout(v)
	if !ok {
		return
	}
	// The tree saves at most v's lightest link into the core, or it was not the lightest tree.
	gain := float64(c.p.price[v]) - loss
	lightest := g.First[v]
	for !c.core[g.Head[lightest]] {
		lightest++
	}
	if gain+c.weigh(arcLoad(g, lightest)) < 0 {
		return
	}
	c.queue = c.queue[:0]
	for a := lightest; a < g.First[v+1]; a++ {
		if t.has(a) {
			gain += c.weigh(arcLoad(g, a))
			c.queue = append(c.queue, g.Head[a])
		}
	}
	pieces := len(c.queue)
	bypass, ok := c.bypass(v)
	for _, a := range bypass {
		gain -= c.weigh(arcLoad(g, a))
	}
	if !ok || gain < 0 {
		return
	}
	t.set(v, graph.None)
	for _, u := range c.queue[:pieces] {
		if up := t.up[u]; up != graph.None && g.Head[up] == v {
			t.set(u, graph.None)
		}
	}
	for _, a := range bypass {
		t.join(a)
	}
	c.flip(v)
	c.flipped = append(c.flipped, v)
}

// bypass returns the lightest arcs that join the pieces of the tree without v,
// given v's neighbours in the tree as the queue. It searches all pieces at once
// until only one is unfinished, which then holds all the nodes not met.
func (c *coreSearch) bypass(v int32) (arcs []int32, ok bool) {
	g, pieces := c.g, len(c.queue)
	if pieces < 2 {
		return nil, true
	}
	rest := c.explore(v)
	pieceOf := func(u int32) int32 {
		if c.piece[u] == graph.None {
			return rest
		}
		return c.piece[u]
	}
	c.across = slices.DeleteFunc(c.across, func(a int32) bool {
		far := pieceOf(g.Head[a])
		return far == graph.None || far == c.piece[g.Tail[a]]
	})
	slices.SortFunc(c.across, func(a, b int32) int { return int(g.Link[a] - g.Link[b]) })
	c.steps += int64(30 * len(c.across))
	sets := c.sets[:pieces]
	sets.Reset()
	arcs = c.across[:0]
	for _, a := range c.across {
		if sets.Union(c.piece[g.Tail[a]], pieceOf(g.Head[a])) {
			arcs = append(arcs, a)
		}
	}
	for _, u := range c.queue {
		c.piece[u] = graph.None
	}
	return arcs, len(arcs) == pieces-1
}

// explore labels the pieces and collects the core's other arcs out of them. It
// returns the one piece that is unfinished, or graph.None if it met the horizon.
func (c *coreSearch) explore(v int32) (rest int32) {
	g, unfinished := c.g, len(c.queue)
	c.open, c.across = c.open[:0], c.across[:0]
	for i, u := range c.queue {
		c.piece[u], c.open = int32(i), append(c.open, 1)
	}
	next := 0
	for limit := horizon + len(c.queue); unfinished > 1; next++ {
		if next > limit {
			return graph.None
		}
		u := c.queue[next]
		piece := c.piece[u]
		for a := g.First[u]; a < g.First[u+1]; a++ {
			switch h := g.Head[a]; {
			case !c.core[h] || h == v || c.piece[h] == piece:
			case c.tree.up[u] == a || c.tree.up[h] == g.Twin[a]:
				c.piece[h], c.queue = piece, append(c.queue, h)
				c.open[piece]++
			default:
				c.across = append(c.across, a)
			}
		}
		c.steps += int64(20 + 6*degree(g, u))
		c.open[piece]--
		if c.open[piece] == 0 {
			unfinished--
		}
	}
	return c.piece[c.queue[next]]
}

// borrow tries each connected difference between the core and another as one
// move, so that the result has the better parts of both.
func (c *coreSearch) borrow(ctx context.Context, other []bool) {
	g, differs := c.g, make([]bool, c.p.n)
	for v := range differs {
		differs[v] = c.core[v] != other[v]
	}
	for start := range int32(c.p.n) {
		if !differs[start] || ctx.Err() != nil {
			continue
		}
		group := []int32{start}
		differs[start] = false
		for i := 0; i < len(group); i++ {
			for _, u := range g.Head[g.First[group[i]]:g.First[group[i]+1]] {
				if differs[u] {
					differs[u], group = false, append(group, u)
				}
			}
		}
		before := c.weigh(c.load())
		c.move++
		c.suspects = c.suspects[:0]
		for _, v := range group {
			if other[v] && !c.core[v] {
				c.add(v)
				c.suspectAround(v)
			}
		}
		for _, v := range slices.Concat(group, c.suspects) {
			if c.core[v] && !other[v] {
				c.drop(v)
			}
		}
		c.settle(before)
	}
}
