package distance

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Ball is a search for shortest distances on the whole graph that costs only what it touches.
//
// It works in rounds, as Δ-stepping does (Meyer and Sanders, 2003): each takes
// the nearest part of the frontier at once, in no order. A few nodes are then
// scanned twice, but there is no queue, and next to no branch to mispredict.
type Ball struct {
	// Dist is by node. It is exact within the radius that the ball has grown to, and beyond that too high.
	Dist []int64

	own            []int64 // the ball's memory, where Dist is not a row of a table
	touched        []int32
	frontier, near []offer
	parked         []offer
	scanned        int
	floor          int64 // no offer in the frontier is lower
	step           int64 // how far above the floor the next round reaches
	share          int   // a round should take at least one in so many offers: the more arcs a node has, the dearer it is to scan twice
	whole          bool  // a hierarchy gave every distance, and touched means nothing
}

// An offer is the length of some way to a node.
type offer struct {
	dist int64
	node int32
}

// A Metric gives an arc the length Times·Weight + Price·Delay, or just its Weight if Delay is nil.
type Metric struct {
	Weight, Delay []int64
	Times, Price  int64
}

// Of returns the length of an arc.
func (m *Metric) Of(a int32) int64 {
	if m.Delay == nil {
		return m.Weight[a]
	}
	return m.Times*m.Weight[a] + m.Price*m.Delay[a]
}

// stride returns the mean of a sample of the lengths.
func (m *Metric) stride() int64 {
	var sum, count int64
	for a := 0; a < len(m.Weight); a += len(m.Weight)/8 + 1 {
		if m.Weight[a] < graph.Inf {
			sum, count = sum+min(m.Of(int32(a)), graph.Inf/8), count+1
		}
	}
	return sum / max(count, 1)
}

// A Reach says where a ball may go.
type Reach struct {
	Adjacency // with no Arc where entry i is arc i
	Metric
	Filter *graph.Filter
	Inside []bool // if not nil, the nodes that it may enter
}

// Reserve gives a new ball its memory, for a graph of so many nodes.
func (b *Ball) Reserve(nodes int, stock *scratch.Stock) {
	b.own = scratch.Filled(make([]int64, nodes), nodes, graph.Inf)
	b.Dist, b.frontier, b.near = b.own, scratch.Room[offer](stock.Nodes/2), scratch.Room[offer](stock.Nodes/2)
	stock.Int32(stock.Nodes, &b.touched)
}

// Start makes the ball a single node.
func (b *Ball) Start(root int32, m *Metric) {
	if b.whole && &b.Dist[0] == &b.own[0] || len(b.touched) > len(b.own)/2 {
		scratch.Filled(b.own, len(b.own), graph.Inf)
	} else {
		for _, v := range b.touched {
			b.own[v] = graph.Inf
		}
	}
	b.plant(root, m)
}

// StartIn is Start on another graph, with the caller's memory for its distances.
func (b *Ball) StartIn(dist []int64, root int32, m *Metric) {
	b.own = scratch.Filled(dist, len(dist), graph.Inf)
	b.plant(root, m)
}

// StartFromAll is StartIn with every node as a root, at the distance that it has.
func (b *Ball) StartFromAll(dist []int64, m *Metric) {
	b.own = dist
	b.empty(m)
	for v, d := range dist {
		if d < graph.Inf {
			b.frontier, b.floor = append(b.frontier, offer{d, int32(v)}), min(b.floor, d)
		}
	}
}

// Scanned returns how many nodes the ball has scanned since its start.
func (b *Ball) Scanned() int { return b.scanned }

func (b *Ball) plant(root int32, m *Metric) {
	b.empty(m)
	b.Dist[root], b.floor = 0, 0
	b.touched, b.frontier = append(b.touched, root), append(b.frontier, offer{0, root})
}

func (b *Ball) empty(m *Metric) {
	b.share = max(3, len(m.Weight)/len(b.own))
	b.Dist, b.whole, b.floor, b.step = b.own, false, graph.Inf, m.stride()/int64(b.share/2+1)
	b.touched, b.frontier, b.parked, b.scanned = b.touched[:0], b.frontier[:0], b.parked[:0], 0
}

// Grow goes on until the distance of stop is exact; with none, until all within the limit are. The limit is under graph.Inf.
func (b *Ball) Grow(r *Reach, limit int64, stop int32) {
	for b.floor <= limit && (stop == graph.None || b.floor < b.Dist[stop]) {
		b.round(r, limit)
	}
}

// round scans the nearest nodes, and returns the offers that it adds to the frontier.
func (b *Ball) round(r *Reach, limit int64) []offer {
	return b.scan(r, b.takeNear(min(b.floor+b.step, limit)))
}

// growInside is Grow over the nodes whose distance in a ball from the other end
// keeps the sum within the limit. It parks the other offers.
func (b *Ball) growInside(r *Reach, other *Ball, limit int64) {
	for b.floor <= limit {
		near := b.takeNear(min(b.floor+b.step, limit))
		parked := len(b.parked)
		b.parked = slices.Grow(b.parked, len(near))[:parked+len(near)]
		kept := keepWithin(near, b.parked[parked:], other.Dist, limit)
		b.parked = b.parked[:len(b.parked)-kept]
		b.scan(r, near[:kept])
	}
}

// unpark lets the ball grow in all directions again.
func (b *Ball) unpark() {
	for _, o := range b.parked {
		b.floor = min(b.floor, o.dist)
	}
	b.frontier, b.parked = append(b.frontier, b.parked...), b.parked[:0]
}

// takeNear removes the offers up to a distance from the frontier, and steers the step towards their share.
func (b *Ball) takeNear(most int64) []offer {
	all := len(b.frontier)
	b.near = scratch.Sized(b.near, all)
	taken, floor := divide(b.frontier, b.near, most)
	b.frontier, b.floor = b.frontier[:all-taken], floor
	switch {
	case taken < all && taken*b.share < all+b.share:
		b.step = min(b.step+b.step/2+1, graph.Inf)
	case taken*b.share > 2*all+8*b.share:
		b.step -= b.step / 3
	}
	return b.near[:keepCurrent(b.near[:taken], b.Dist)]
}

// scan adds to the frontier the offers of some nodes that lower a neighbour's distance, and returns them.
func (b *Ball) scan(r *Reach, near []offer) []offer {
	b.scanned += len(near)
	room, old := 0, len(b.frontier)
	for _, o := range near {
		room += int(r.First[o.node+1] - r.First[o.node])
	}
	b.frontier, b.touched = slices.Grow(b.frontier, room), slices.Grow(b.touched, room)
	made := b.frontier[old : old+room]
	listEntries(made, near, r.First)
	if r.Filter != nil {
		made = slices.DeleteFunc(made, func(o offer) bool { return !r.Filter.Allows(arcOf(r.Arc, o.node)) })
	}
	if r.Delay == nil {
		follow(made, r.To, r.Arc, r.Weight)
	} else {
		followMixed(made, r.To, r.Arc, &r.Metric)
	}
	if r.Inside != nil {
		made = made[:keepInside(made, r.Inside)]
	}
	kept, touched := accept(made, b.Dist, b.touched)
	b.frontier, b.touched = b.frontier[:old+kept], touched
	for _, o := range made[:kept] {
		b.floor = min(b.floor, o.dist)
	}
	return made[:kept]
}

// The loops of a round are not inlined, so that their variables stay in registers.

// divide moves the offers up to a distance into near and the others to the front. It returns the number of the first and the least of the second.
//
//go:noinline
func divide(frontier, near []offer, most int64) (taken int, floor int64) {
	floor = graph.Inf
	for i, o := range frontier {
		near[taken], frontier[i-taken] = o, o
		isNear := scratch.Bit(o.dist <= most)
		taken += isNear
		floor = min(floor, o.dist+int64(isNear)<<62)
	}
	return taken, floor
}

//go:noinline
func keepCurrent(offers []offer, dist []int64) (n int) {
	for _, o := range offers {
		offers[n] = o
		n += scratch.Bit(o.dist == dist[o.node])
	}
	return n
}

//go:noinline
func keepInside(offers []offer, inside []bool) (n int) {
	for _, o := range offers {
		offers[n] = o
		n += scratch.Bit(inside[o.node])
	}
	return n
}

//go:noinline
func keepWithin(offers, others []offer, beyond []int64, limit int64) (n int) {
	for i, o := range offers {
		offers[n], others[i-n] = o, o
		n += scratch.Bit(o.dist+beyond[o.node] <= limit)
	}
	return n
}

// listEntries makes an offer for each neighbour of some nodes. It holds the node's distance, and for now the entry that leads on.
//
//go:noinline
func listEntries(into, near []offer, first []int32) {
	n := 0
	for _, o := range near {
		start, end := first[o.node], first[o.node+1]
		if end-start <= 4 && n+4 <= len(into) { // Writing too many is cheaper than a loop of unknown length.
			four := (*[4]offer)(into[n:])
			four[0], four[1], four[2], four[3] = offer{o.dist, start}, offer{o.dist, start + 1}, offer{o.dist, start + 2}, offer{o.dist, start + 3}
			n += int(end - start)
			continue
		}
		for ; start < end; start++ {
			into[n] = offer{o.dist, start}
			n++
		}
	}
}

func arcOf(arcs []int32, entry int32) int32 {
	if arcs == nil {
		return entry
	}
	return arcs[entry]
}

//go:noinline
func follow(offers []offer, to, arc []int32, weight []int64) {
	for i, o := range offers {
		offers[i] = offer{o.dist + weight[arcOf(arc, o.node)], to[o.node]}
	}
}

//go:noinline
func followMixed(offers []offer, to, arc []int32, m *Metric) {
	weight, delay, times, price := m.Weight, m.Delay[:len(m.Weight)], m.Times, m.Price
	for i, o := range offers {
		a := arcOf(arc, o.node)
		offers[i] = offer{o.dist + times*weight[a] + price*delay[a], to[o.node]}
	}
}

// accept keeps the offers that lower a distance, and appends the nodes that had none to touched, which has the room.
//
//go:noinline
func accept(offers []offer, dist []int64, touched []int32) (kept int, _ []int32) {
	n := len(touched)
	touched = touched[:cap(touched)]
	for _, o := range offers {
		old := dist[o.node]
		lowest := min(old, o.dist)
		dist[o.node], offers[kept], touched[n] = lowest, o, o.node
		lower := scratch.Bit(lowest != old)
		kept += lower
		n += lower & scratch.Bit(old == graph.Inf)
	}
	return kept, touched[:n]
}

// A table keeps the distances that hierarchies have given, on a graph that is small enough.
type table struct {
	dist  []int64
	sides []*side // by node: what gave its row
}

// SmallNodes is the size up to which all distances are kept in a table, of about 1 MB.
const SmallNodes = 360

func (b *Ball) fill(t *table, h *hierarchy, arcs *side, root int32) {
	b.whole = true
	if t.sides == nil {
		h.distances(arcs, root, b.own)
		return
	}
	b.Dist = t.dist[int(root)*len(b.own):][:len(b.own)]
	if t.sides[root] != arcs {
		h.distances(arcs, root, b.Dist)
		t.sides[root] = arcs
	}
}

// size estimates how many nodes are within a radius that the ball has reached.
func (b *Ball) size(radius int64) (nodes int) {
	if !b.whole {
		return len(b.touched)
	}
	step := len(b.Dist)/16 + 1
	for v := 0; v < len(b.Dist); v += step {
		nodes += step * scratch.Bit(b.Dist[v] <= radius)
	}
	return nodes
}

// Stride returns, from a sample of the weights, a span that few of them pass.
func Stride(weight []int64) int64 {
	var most int64
	for i := 0; i < len(weight); i += len(weight)/16 + 1 {
		if weight[i] < graph.Inf {
			most = max(most, weight[i])
		}
	}
	return 2 * most
}
