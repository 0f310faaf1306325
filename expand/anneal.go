package expand

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// An annealer improves a solution by moves that each take up a few links and serve their orders again.
// It cools in cycles, which start from the best solution and grow longer.
type annealer struct {
	*builder
	move, moves int     // of this cycle
	heat        float64 // at its start
	near        []bool  // by node: the move concerns it
	moved       []*order
	before      []*route // by place in moved
}

func newAnnealer(b *builder) *annealer { return &annealer{builder: b, near: make([]bool, b.g.Nodes)} }

// run anneals until the work has reached a total.
func (n *annealer) run(until int64) {
	const cooling = 0.1 // over a cycle
	for n.work < until && !n.stopped() {
		if n.move == n.moves {
			n.reheat()
		}
		n.move++
		n.step(n.heat * math.Pow(cooling, float64(n.move)/float64(n.moves)))
	}
}

// reheat starts a cycle. The first is cold, so that a large problem has a good solution early.
func (n *annealer) reheat() {
	const firstMoves, mostMoves = 3, 400 // for each candidate
	const heat = 0.15
	if n.moves > 0 {
		n.heat = heat
	}
	size := len(n.price) + 1
	n.move, n.moves = 0, min(max(2*n.moves, firstMoves*size), mostMoves*size)
	n.adopt(n.best.routes)
}

// energy is what annealing lowers, in usual prices; or under a budget, in usual values.
func (n *annealer) energy() float64 {
	const thrift, duty = 0.2, 20
	unserved, cost := float64(n.unserved)/n.usualValue, float64(n.cost)/n.usualPrice
	if n.hasBudget {
		return (unserved + thrift*cost) / 4
	}
	return duty*(unserved+float64(n.absent)) + cost
}

// step makes a move, and takes it back if it raises the energy by more than the temperature allows.
func (n *annealer) step(temperature float64) {
	limit, costBefore, absentBefore := n.energy()+temperature*n.random.ExpFloat64(), n.cost, n.absent
	n.quote(func(int) float64 { return 0.4 + n.random.Float64() })
	n.moved, n.before = n.moved[:0], n.before[:0]
	queue := n.takeUp()
	hopeless := func(failed bool) bool {
		return !n.hasBudget && absentBefore == 0 && (failed || float64(n.cost)/n.usualPrice > limit)
	}
	for _, o := range queue {
		if hopeless(!n.serve(o)) {
			break
		}
	}
	if absentBefore > 0 && n.cost != costBefore {
		n.serveBystanders()
	}
	if n.energy() <= limit {
		n.offer()
		return
	}
	for i, o := range slices.Backward(n.moved) {
		n.assign(o, n.before[i])
	}
}

// lift takes an order's route away, and notes it in case the move is taken back.
func (n *annealer) lift(o *order) {
	n.moved, n.before = append(n.moved, o), append(n.before, n.routes[o.number])
	n.assign(o, nil)
}

// takeUp clears a part of the layout, and returns the orders to serve, in turn.
func (n *annealer) takeUp() []*order {
	const mostNeighbours, oftenBarred = 0.6, 0.5
	clear(n.near)
	waiting := n.someAbsent()
	doomed := n.someBuilt()
	if len(waiting) > 0 && waiting[0].competes && n.random.IntN(2) == 0 { // Make room for it.
		known := n.known[waiting[0].number]
		for _, a := range known[n.random.IntN(len(known))].loads {
			if !n.fits(waiting[0], a, n.load) {
				n.near[n.g.Tail[a]], n.near[n.g.Head[a]] = true, true
			}
		}
	}
	share := n.random.Float64() * mostNeighbours // of the neighbours that move too
	isDoomed := func(c int32) bool { return slices.Contains(doomed, c) }
	passesNear := func(a int32) bool { return n.near[n.g.Tail[a]] }
	for _, o := range n.open {
		r := n.routes[o.number]
		if r != nil && (slices.ContainsFunc(r.needs, isDoomed) || o.competes && n.random.Float64() < share && slices.ContainsFunc(r.loads, passesNear)) {
			n.lift(o)
		}
	}
	n.work += int64(2*len(n.open) + 3*len(n.sized) + len(n.price))
	if len(doomed) > 0 && n.random.Float64() < oftenBarred {
		n.asking[doomed[0]] = barred
	}
	queue := n.ranked(slices.Clone(n.moved), n.urgency)
	for _, o := range waiting {
		n.lift(o)
	}
	if len(waiting) > 0 && n.random.IntN(2) == 0 {
		return slices.Concat(waiting[:1], queue, waiting[1:])
	}
	return append(queue, waiting...)
}

// someAbsent picks a few of the orders that are left out.
func (n *annealer) someAbsent() []*order {
	const few = 6
	if n.absent == 0 {
		return nil
	}
	absent := slices.DeleteFunc(slices.Clone(n.open), func(o *order) bool { return n.routes[o.number] != nil })
	return n.ranked(absent, func(o *order) float64 { return n.random.ExpFloat64() / float64(o.value+1) })[:min(few, len(absent))]
}

// someBuilt picks a built candidate and up to two more near it, and marks their ends.
func (n *annealer) someBuilt() []int32 {
	var built []int32
	for c, isBuilt := range n.built {
		if isBuilt {
			built = append(built, int32(c))
		}
	}
	if len(built) == 0 {
		return nil
	}
	const most, walk = 3, 12
	picked, wanted := []int32{built[n.random.IntN(len(built))]}, 1+n.random.IntN(most)
	a := n.g.Forward[n.links[picked[0]]]
	at := [...]int32{n.g.Tail[a], n.g.Head[a]}[n.random.IntN(2)]
	for i := 0; i < walk && len(picked) < wanted && n.g.First[at] < n.g.First[at+1]; i++ {
		a = n.g.First[at] + n.random.Int32N(n.g.First[at+1]-n.g.First[at])
		if c := n.candidateOf[a]; c != graph.None && n.built[c] && !slices.Contains(picked, c) {
			picked = append(picked, c)
		}
		at = n.g.Head[a]
	}
	for _, c := range picked {
		from, to := n.g.Net.Ends(int(n.links[c]))
		n.near[from], n.near[to] = true, true
	}
	return picked
}

// serveBystanders serves the orders that the links built for others happen to meet.
func (n *annealer) serveBystanders() {
	for _, o := range n.open {
		if n.routes[o.number] == nil && n.serveFree(o) {
			n.moved, n.before = append(n.moved, o), append(n.before, nil)
		}
	}
}
