package backbone

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/plan"
)

// onlyHubsCount reports whether the cost of a design follows from its hubs alone,
// and from their number. Annealing is then at a loss, since nearly all its moves tie.
func (p *problem) onlyHubsCount() bool {
	if p.budgeted() || p.Shape == plan.ShapeRing || p.n <= 2 || slices.Min(p.price) != slices.Max(p.price) {
		return false
	}
	cheapest, dearest := p.links[0].Cost, p.links[len(p.links)-1].Cost
	saved := int64(p.homes-1) * cheapest // A node that becomes a hub needs only one link.
	return cheapest == dearest && p.price[0] > saved
}

// tenure is about how many swaps must pass before one is undone. Longer ones did worse.
const tenure = 2

// A domination looks for a smaller core. It holds one hub fewer than the best core
// known, and swaps hubs until every node is served. A node's weight grows while it
// is not, which drives the search out of each local optimum.
//
// The method follows Wu, Lü and Galinier (INFORMS Journal on Computing 29, 2017).
type domination struct {
	*hubGraph
	rng   *rand.Rand
	homes int32
	least int // the size of the best core known

	weight   []int64 // by node
	loss     []int64 // by hub: the weight of the other nodes that need it
	gain     []int64 // by node: scratch for bestToAdd
	unserved nodeSet

	swaps   int64
	flipped []int64 // by node: the swap at which it last changed
	frozen  []int64 // by node: the swap until which it may not change again
}

func newDomination(v *view, rng *rand.Rand) *domination {
	n := v.p.n
	d := &domination{
		hubGraph: newHubGraph(v.g), rng: rng, homes: int32(v.p.homes), least: n + 1,
		weight: slices.Repeat([]int64{1}, n), loss: make([]int64, n), gain: make([]int64, n), unserved: newNodeSet(n),
		flipped: make([]int64, n), frozen: make([]int64, n),
	}
	for u := range int32(n) {
		d.unserved.put(u, true)
	}
	return d
}

// advance does about work steps, and returns a core smaller than the known one, or
// nil. It goes on from where it stopped, unless the known core is better than its own.
func (d *domination) advance(ctx context.Context, known []bool, work int64) (smaller []bool) {
	d.adopt(known)
	for d.steps = 0; d.steps < work && (d.swaps%16 != 0 || ctx.Err() == nil); d.swaps++ {
		if len(d.unserved.list) > 0 {
			d.swap()
			continue
		}
		if len(d.hubs.list) < d.least {
			d.least, smaller = len(d.hubs.list), append(smaller[:0], d.isHub...)
		}
		if len(d.hubs.list) <= int(d.homes) {
			break
		}
		d.flip(d.bestToDrop())
	}
	return smaller
}

func (d *domination) adopt(core []bool) {
	size := 0
	for _, in := range core {
		if in {
			size++
		}
	}
	if size >= d.least {
		return
	}
	d.least = size
	for v, in := range core {
		if in != d.isHub[v] {
			d.flip(int32(v))
		}
	}
}

// swap adds before it drops, so that the new hub can stand in for a cut node.
func (d *domination) swap() {
	added := d.bestToAdd()
	d.flip(added)
	d.frozen[added] = d.swaps + 1 + d.rng.Int64N(tenure)
	dropped := d.bestToDrop()
	d.flip(dropped)
	d.frozen[dropped] = d.swaps + 2 + d.rng.Int64N(tenure)
	for _, u := range d.unserved.list {
		d.weight[u]++
		for _, hub := range d.hubsAround(u) {
			d.loss[hub]++
		}
	}
	d.steps += int64(100 + 5*len(d.unserved.list))
}

// lacks returns how many more links to hubs a node needs if it is no hub.
func (d *domination) lacks(u int32) int64 { return int64(max(d.homes-d.hubDegree[u], 0)) }

// A candidate is the best node so far for a flip.
type candidate struct {
	node  int32
	score int64
}

// consider prefers a node that is not frozen, then the higher score, then the one longest unchanged.
func (d *domination) consider(best *candidate, v int32, score int64) {
	if d.frozen[v] > d.swaps {
		score -= math.MaxInt64 / 2
	}
	if best.node == graph.None || score > best.score || score == best.score && d.flipped[v] < d.flipped[best.node] {
		*best = candidate{v, score}
	}
}

// bestToAdd returns the node beside the hubs that serves the most weight, of those
// around one unserved node.
func (d *domination) bestToAdd() int32 {
	unserved := d.unserved.list
	for _, u := range unserved {
		d.gain[u] += d.lacks(u) * d.weight[u]
		for _, v := range d.othersAround(u) {
			d.gain[v] += d.weight[u]
		}
		d.steps += int64(10 + 3*degree(d.g, u))
	}
	best := candidate{node: graph.None}
	offer := func(v int32) {
		if d.hubDegree[v] > 0 {
			d.consider(&best, v, d.gain[v])
		}
	}
	// The network is connected, so some unserved node is within two links of the hubs.
	for i := d.rng.IntN(len(unserved)); best.node == graph.None; i = (i + 1) % len(unserved) {
		offer(unserved[i])
		for _, v := range d.othersAround(unserved[i]) {
			offer(v)
		}
	}
	for _, u := range unserved {
		d.gain[u] = 0
		for _, v := range d.othersAround(u) {
			d.gain[v] = 0
		}
	}
	return best.node
}

// bestToDrop returns the hub that loses the least weight, of those that the others stay connected without.
func (d *domination) bestToDrop() int32 {
	best := candidate{node: graph.None}
	for _, v := range d.spareHubs() {
		d.consider(&best, v, -d.loss[v]-d.lacks(v)*d.weight[v])
	}
	return best.node
}

func (d *domination) flip(v int32) {
	around := d.g.Head[d.g.First[v]:d.g.First[v+1]]
	d.charge(v, -1)
	for _, u := range around {
		d.charge(u, -1)
	}
	d.hubGraph.flip(v)
	d.charge(v, 1)
	d.unserved.put(v, !d.isHub[v] && d.lacks(v) > 0)
	for _, u := range around {
		d.charge(u, 1)
		d.unserved.put(u, !d.isHub[u] && d.lacks(u) > 0)
	}
	d.flipped[v] = d.swaps
	d.steps += int64(30 * len(around))
}

// charge adds a node's weight to the loss of each hub that it cannot spare, or takes it off if sign is -1.
func (d *domination) charge(u int32, sign int64) {
	if d.hubDegree[u] <= d.homes && !d.isHub[u] {
		for _, hub := range d.hubsAround(u) {
			d.loss[hub] += sign * d.weight[u]
		}
	}
}
