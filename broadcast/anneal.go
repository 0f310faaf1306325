package broadcast

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
)

// A choice gives each node of a window one of its levels.
type choice [setSize]uint8

// An annealer searches a window. A move raises one radius or silences a few
// senders, repairs the broadcast, and sweeps away the power that became spare.
type annealer struct {
	*window
	rng rand.PCG
	// relays says that the window has nodes that need not be reached.
	relays bool
	// gentle keeps each move within a few levels, which leaves the large discs in place.
	gentle bool

	level  choice
	hears  [setSize]set
	active set // the nodes that cover any
	energy float64

	undo    []change // of the present move
	changed set
	list    []int
	open    heap
}

// fewLevels is how far past its radius a node looks in most moves.
const fewLevels = 7

type change struct{ node, level uint8 }

// below returns a random number under n.
func (a *annealer) below(n int) int { return int(a.rng.Uint64() >> 32 * uint64(n) >> 32) }

// chance returns a random number from 0 up to 1.
func (a *annealer) chance() float64 { return float64(a.rng.Uint64()>>11) / (1 << 53) }

func (a *annealer) put(u int, to uint8) {
	levels := a.levels[u]
	a.energy += levels[to].cost - levels[a.level[u]].cost
	a.level[u], a.hears[u] = to, levels[to].hears
	a.active = a.active.without(single(u))
	if !a.hears[u].empty() {
		a.active = a.active.or(single(u))
	}
}

// move is put, noted so that it can be undone.
func (a *annealer) move(u int, to uint8) {
	if to != a.level[u] {
		a.undo, a.changed = append(a.undo, change{uint8(u), a.level[u]}), a.changed.or(single(u))
		a.put(u, to)
	}
}

// cost returns the energy of a choice, free of the drift of running sums.
func (w *window) cost(c *choice) float64 {
	sum := 0.0
	for u := range w.nodes {
		sum += w.levels[u][c[u]].cost
	}
	return sum
}

// run mends a choice and anneals it for so many moves, from heat times the mean energy of
// a sender down to 0. It returns the best choice seen.
func (a *annealer) run(ctx context.Context, w *window, from *choice, moves int, heat float64) choice {
	a.window, a.level, a.active, a.energy, a.relays = w, choice{}, set{}, 0, false
	senders := 1
	for u := range w.nodes {
		a.put(u, from[u])
		a.relays = a.relays || !w.needed.or(w.start).has(u)
		senders += min(1, int(from[u]))
	}
	a.repair()
	a.sweepAll(a.active, a.coveredTwice())
	heat *= max(0, a.energy) / float64(senders) // The energy counts from the least levels.
	best, least := a.level, w.cost(&a.level)
	a.energy = least
	for i := range moves {
		if i%256 == 0 && ctx.Err() != nil {
			break
		}
		a.try(heat * float64(moves-i) / float64(moves))
		if a.energy < least*(1-1e-9) {
			a.energy = w.cost(&a.level)
			if a.energy < least {
				best, least = a.level, a.energy
			}
		}
	}
	return best
}

// try makes one move, and takes it back unless the temperature allows it.
func (a *annealer) try(temperature float64) {
	before := a.energy
	a.undo, a.changed = a.undo[:0], set{}
	if a.rng.Uint64()&1 == 0 {
		a.raiseOne()
	} else {
		a.silenceSome()
	}
	a.repair()
	var gained set
	for _, c := range a.undo {
		gained = gained.or(a.hears[c.node].without(a.levels[c.node][c.level].hears))
	}
	changed, twice, near := a.changed, a.coveredTwice(), a.active
	if !a.relays {
		near = set{}
		for u := range a.active.all {
			if a.hears[u].meets(gained) {
				near = near.or(single(u))
			}
		}
	}
	a.sweepAll(near.without(changed), twice)
	a.sweepAll(changed, twice)
	if rise := a.energy - before; rise > 0 && a.chance() >= math.Exp(-rise/temperature) {
		for i := len(a.undo) - 1; i >= 0; i-- {
			a.put(int(a.undo[i].node), a.undo[i].level)
		}
		a.energy = before
	}
}

// raiseOne raises a random node, mostly by a few levels and now and then by any number.
func (a *annealer) raiseOne() {
	u := a.below(len(a.nodes))
	room := len(a.levels[u]) - 1 - int(a.level[u])
	if room == 0 {
		return
	}
	if a.below(4) > 0 || a.gentle {
		room = min(room, fewLevels)
	}
	a.move(u, a.level[u]+1+uint8(a.below(room)))
}

// silenceSome silences a random sender and up to three senders near it.
func (a *annealer) silenceSome() {
	a.list = a.active.appendTo(a.list[:0])
	if len(a.list) == 0 {
		return
	}
	u := a.list[a.below(len(a.list))]
	if a.gentle && a.level[u] > 2*fewLevels {
		a.move(u, a.level[u]-1-uint8(a.below(2*fewLevels)))
		return
	}
	levels := a.levels[u]
	near := levels[min(len(levels)-1, int(a.level[u])+fewLevels)].hears
	a.move(u, 0)
	a.list = near.and(a.active).appendTo(a.list[:0])
	for range min(a.below(4), len(a.list)) {
		a.move(a.list[a.below(len(a.list))], 0)
	}
}

// spread returns all that is covered once the fresh nodes pass the message on.
func (a *annealer) spread(covered, fresh set) set {
	for !fresh.empty() {
		covered = covered.or(fresh)
		var heard set
		for word := fresh.lo & a.active.lo; word != 0; word &= word - 1 {
			heard = heard.or(a.hears[bits.TrailingZeros64(word)&63])
		}
		for word := fresh.hi & a.active.hi; word != 0; word &= word - 1 {
			heard = heard.or(a.hears[64+bits.TrailingZeros64(word)&63])
		}
		fresh = heard.without(covered)
	}
	return covered
}

// repair covers the needed nodes as bip would, with each price scaled by a random
// factor from 1 to 2.
func (a *annealer) repair() {
	covered := a.spread(set{}, a.start)
	for a.relays && !a.needed.within(covered) {
		a.connect(covered)
		covered = a.spread(set{}, a.start)
	}
	if a.needed.within(covered) {
		return
	}
	// By node: no level between its own and next covers anything new, so a raise costs at least extra.
	next, extra := a.level, [setSize]float64{}
	for !a.needed.within(covered) {
		best, least := none, math.Inf(1)
		for u := range a.nodes {
			if extra[u] >= least || !covered.has(u) {
				continue
			}
			levels := a.levels[u]
			if levels[len(levels)-1].hears.within(covered) {
				extra[u] = math.Inf(1)
				continue
			}
			l, paid := int(next[u]), levels[a.level[u]].cost
			for levels[l].hears.within(covered) && levels[l].cost-paid < least {
				l++
			}
			next[u], extra[u] = uint8(l), levels[l].cost-paid
			if extra[u] < least {
				if price := extra[u] * (1 + a.chance()); price < least {
					best, least = u, price
				}
			}
		}
		a.move(best, next[best])
		extra[best] = 0
		covered = a.spread(covered, a.hears[best].without(covered))
	}
}

// connect buys the cheapest path, at random prices, from the covered nodes to a
// needed one that is not covered.
func (a *annealer) connect(covered set) {
	var dist [setSize]float64
	var via [setSize]change
	seen, settled, bound := covered, covered, math.Inf(1)
	a.open = a.open[:0]
	scan := func(u int) {
		levels, factor, offered := a.levels[u], 1+a.chance(), settled
		for l := int(a.level[u]); l < len(levels); l++ {
			d := dist[u] + float64(factor*(levels[l].cost-levels[a.level[u]].cost))
			if d > bound {
				return
			}
			for v := range levels[l].hears.without(offered).all {
				if !seen.has(v) || d < dist[v] {
					seen, dist[v], via[v] = seen.or(single(v)), d, change{uint8(u), uint8(l)}
					a.open.push(d, int32(v))
					if a.needed.has(v) {
						bound = d
					}
				}
			}
			offered = offered.or(levels[l].hears)
		}
	}
	for u := range covered.all {
		scan(u)
	}
	for {
		_, next := a.open.pop()
		v := int(next)
		if a.needed.has(v) {
			for ; !covered.has(v); v = int(via[v].node) {
				a.move(int(via[v].node), via[v].level)
			}
			return
		}
		if !settled.has(v) {
			settled = settled.or(single(v))
			scan(v)
		}
	}
}

// coveredTwice returns the nodes that would still lie in a disc without any one sender.
func (a *annealer) coveredTwice() (twice set) {
	once := a.start
	for u := range a.active.all {
		twice, once = twice.or(once.and(a.hears[u])), once.or(a.hears[u])
	}
	return twice
}

// sweepAll sweeps some nodes in random order. It passes over a sender whose
// farthest hearer has no other.
func (a *annealer) sweepAll(nodes, twice set) {
	alone := a.needed.without(twice)
	a.list = a.list[:0]
	for u := range nodes.all {
		if l := a.level[u]; l > 0 && !a.hears[u].without(a.levels[u][l-1].hears).meets(alone) {
			a.list = append(a.list, u)
		}
	}
	for n := len(a.list); n > 0; n-- {
		i := a.below(n)
		a.sweep(a.list[i])
		a.list[i] = a.list[n-1]
	}
}

// sweep gives u the least level with which every needed node is still reached.
func (a *annealer) sweep(u int) {
	levels, l := a.levels[u], uint8(0)
	a.hears[u] = levels[0].hears
	for covered := a.spread(set{}, a.start); !a.needed.within(covered); {
		l++
		if l == a.level[u] {
			break
		}
		covered = a.spread(covered, levels[l].hears.without(covered))
	}
	a.hears[u] = levels[a.level[u]].hears
	a.move(u, l)
}
