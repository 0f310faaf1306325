package expand_test

import (
	"maps"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A brute tries every set of candidates of a tiny network, with every route that the oracle lists.
// Prices, values and bandwidths must be exact in a float64.
type brute struct {
	net        *network.Network
	candidates []string
	orders     []bruteOrder
	deployed   loads
}

// A bruteOrder is a demand, or the rows of a group.
type bruteOrder struct {
	rows  []network.Demand
	value float64
	ways  []way
	// follows says that it has shortest_first, so that its routes depend on all that is built.
	follows bool
	sharing [3]int
}

type way struct {
	needs uint // a set of candidates
	loads loads
}

type direction struct{ link, from string }

type loads map[direction]float64

// newBrute takes the demands that a plan does not call invalid.
func newBrute(net *network.Network, p *plan.Plan) *brute {
	b := &brute{net: net, deployed: loads{}}
	for _, link := range net.Links() {
		if link.BuildCost.IsSet() {
			b.candidates = append(b.candidates, link.ID)
		}
	}
	for _, r := range p.Results {
		if r.Status == plan.Invalid {
			continue
		}
		if last := len(b.orders) - 1; last < 0 || r.Demand.Group == "" || b.orders[last].rows[0].Group != r.Demand.Group {
			b.orders = append(b.orders, bruteOrder{})
		}
		o := &b.orders[len(b.orders)-1]
		o.rows, o.value = append(o.rows, r.Demand), o.value+r.Demand.Value.Or(1)
		o.follows = o.follows || r.Demand.ShortestFirst && len(r.Demand.Keep) == 0
	}
	for i := range b.orders {
		b.listWays(&b.orders[i])
	}
	return b
}

func (b *brute) listWays(o *bruteOrder) {
	d, booked := o.rows[0], 0
	o.sharing = oracle.Solve(b.net, o.rows...).Sharing
	if len(d.Keep) > 0 && d.Bandwidth > 0 {
		kept := oracle.Every(b.net, network.Demand{From: d.From, To: d.To, FromAny: d.FromAny, ToAny: d.ToAny, Keep: d.Keep, Paths: 1, BothWays: d.BothWays})
		if len(kept) > 0 && b.wayOf(&d, kept[0]).needs == 0 {
			sum, fits := b.add(b.deployed, b.wayOf(&d, kept[0]).loads)
			if !fits {
				return
			}
			b.deployed, booked = sum, 1
		}
	}
	for _, paths := range oracle.Every(b.net, o.rows...) {
		w := b.wayOf(&d, paths[booked:])
		if !slices.ContainsFunc(o.ways, func(old way) bool { return old.needs == w.needs && maps.Equal(old.loads, w.loads) }) {
			o.ways = append(o.ways, w)
		}
	}
}

func (b *brute) wayOf(d *network.Demand, paths []plan.Path) way {
	w := way{loads: loads{}}
	for _, path := range paths {
		for i, id := range path.Links {
			if c := slices.Index(b.candidates, id); c >= 0 {
				w.needs |= 1 << c
			}
			if d.Bandwidth > 0 {
				w.loads[direction{id, path.Nodes[i]}] += d.Bandwidth
			}
			if d.Bandwidth > 0 && d.BothWays {
				w.loads[direction{id, path.Nodes[i+1]}] += d.Bandwidth
			}
		}
	}
	return w
}

func (b *brute) link(id string) network.Link {
	i, _ := b.net.LinkIndex(id)
	return b.net.Link(i)
}

func (b *brute) add(old, more loads) (sum loads, fits bool) {
	for at, load := range more {
		link := b.link(at.link)
		if link.From != at.from {
			link = link.Reversed()
		}
		if old[at]+load > link.Capacity.Or(math.Inf(1)) {
			return nil, false
		}
	}
	sum = maps.Clone(old)
	for at, load := range more {
		sum[at] += load
	}
	return sum, true
}

// size returns the number of ways to route all orders.
func (b *brute) size() float64 {
	size := 1.0
	for _, o := range b.orders {
		if o.rows[0].Bandwidth > 0 {
			size *= float64(len(o.ways) + 1)
		}
	}
	return size
}

// waysOn returns the ways of an order on a set of candidates.
func (b *brute) waysOn(o *bruteOrder, built uint) []way {
	if !o.follows || len(o.ways) == 0 {
		return slices.DeleteFunc(slices.Clone(o.ways), func(w way) bool { return w.needs&^built != 0 })
	}
	rows := slices.Clone(o.rows)
	for c, id := range b.candidates {
		for i := 0; i < len(rows) && built&(1<<c) == 0; i++ {
			rows[i].AvoidLinks = append(slices.Clip(rows[i].AvoidLinks), id)
		}
	}
	if a := oracle.Solve(b.net, rows...); a.Status.Answered() && slices.Compare(a.Sharing[:], o.sharing[:]) <= 0 {
		return []way{{}}
	}
	return nil
}

// leastUnserved returns the least value that the orders from the i-th on leave out, if that is under a limit.
func (b *brute) leastUnserved(ways [][]way, i int, load loads, limit float64) float64 {
	if i == len(ways) || limit <= 0 {
		return min(0, limit)
	}
	for _, w := range ways[i] {
		if sum, fits := b.add(load, w.loads); fits {
			if limit = b.leastUnserved(ways, i+1, sum, limit); len(w.loads) == 0 {
				return limit
			}
		}
	}
	return b.orders[i].value + b.leastUnserved(ways, i+1, load, limit-b.orders[i].value)
}

// best returns the least value left out within a budget, and the least price at which that is reached.
func (b *brute) best(budget float64) (unserved, price float64) {
	unserved = math.Inf(1)
	for built := range uint(1) << len(b.candidates) {
		var sum float64
		for c, id := range b.candidates {
			sum += float64(built>>c&1) * b.link(id).BuildCost.Or(0)
		}
		if sum > budget {
			continue
		}
		ways := make([][]way, len(b.orders))
		for i := range b.orders {
			ways[i] = b.waysOn(&b.orders[i], built)
		}
		if left := b.leastUnserved(ways, 0, b.deployed, unserved+1); left < unserved || left == unserved && sum < price {
			unserved, price = left, sum
		}
	}
	return unserved, price
}
