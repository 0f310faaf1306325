package proven

import (
	"math/rand/v2"
	"strconv"
	"sync"
	"time"

	"github.com/routeproof/routeproof/network"
)

// A shape describes a lattice with some links missing and some diagonals. Cheap
// links are mostly slow, which is what makes a bound on delay hard.
type shape struct {
	seed          uint64
	width, height int
	values        int  // how many costs and delays there are; few make ties
	diagonals     int  // percent of the cells
	missing       int  // percent of the lattice's links
	odd           bool // has one-way, uneven and parallel links, zero costs and delays, and costs in tenths
	sites         bool // has nodes with delays or closed to transit, a column jitter, and availabilities
	mapped        bool // has nodes about a kilometre apart, and links that bend
}

// A source makes its network when it is first wanted.
type source func() *network.Network

var (
	sparse30 = sync.OnceValue(shape{seed: 1, width: 10, height: 3, values: 20, diagonals: 20, missing: 12}.network)
	odd35    = sync.OnceValue(shape{seed: 2, width: 7, height: 5, values: 30, diagonals: 40, missing: 10, odd: true}.network)
	mesh48   = sync.OnceValue(shape{seed: 3, width: 8, height: 6, values: 50, diagonals: 50, missing: 3}.network)
	ties64   = sync.OnceValue(shape{seed: 4, width: 8, height: 8, values: 5, diagonals: 40, missing: 3}.network)
	odd80    = sync.OnceValue(shape{seed: 5, width: 10, height: 8, values: 100, diagonals: 60, missing: 3, odd: true}.network)
	sites35  = sync.OnceValue(shape{seed: 8, width: 7, height: 5, values: 30, diagonals: 60, odd: true, sites: true}.network)
	sites64  = sync.OnceValue(shape{seed: 9, width: 8, height: 8, values: 50, diagonals: 60, sites: true}.network)
	map48    = sync.OnceValue(shape{seed: 10, width: 8, height: 6, values: 50, diagonals: 20, missing: 3, mapped: true}.network)
	grid120  = sync.OnceValue(shape{seed: 6, width: 12, height: 10, values: 100, diagonals: 10}.network)
	mesh300  = sync.OnceValue(shape{seed: 7, width: 20, height: 15, values: 100, diagonals: 30, missing: 5}.network)
)

// Lattice returns a network of the seed's own, with every attribute that a demand can ask about.
func Lattice(seed uint64, width, height int) *network.Network {
	d := dice{rand.New(rand.NewPCG(seed, 1))}
	return shape{seed, width, height, pick(d, 5, 30, 100), d.between(10, 60), d.between(0, 10), d.chance(40), false, false}.network()
}

// dice draws whole numbers only, so that every platform draws the same.
type dice struct{ *rand.Rand }

func (d dice) chance(percent int) bool     { return d.IntN(100) < percent }
func (d dice) between(least, most int) int { return least + d.IntN(most-least+1) }
func pick[T any](d dice, items ...T) T     { return items[d.IntN(len(items))] }

func (s shape) network() *network.Network {
	d := dice{rand.New(rand.NewPCG(s.seed, 0))}
	nodes := make([]network.Node, s.width*s.height)
	for i := range nodes {
		nodes[i].ID = "n" + strconv.Itoa(i)
		if d.chance(8) {
			nodes[i].SRLGs = s.risk(d, i)
		}
	}
	var links []network.Link
	join := func(from, to int) {
		l := s.link(d, from)
		l.From, l.To = nodes[from].ID, nodes[to].ID
		if d.chance(50) {
			l.From, l.To = l.To, l.From
		}
		links = append(links, l)
	}
	for i := range nodes {
		east, south := (i+1)%s.width != 0, i+s.width < len(nodes)
		if east && !d.chance(s.missing) {
			join(i, i+1)
		}
		if south && !d.chance(s.missing) {
			join(i, i+s.width)
		}
		if east && south && d.chance(s.diagonals) {
			mirror := d.IntN(2)
			join(i+mirror, i+s.width+1-mirror)
		}
		if east && s.odd && d.chance(10) {
			join(i, i+1)
		}
	}
	if s.sites {
		s.furnish(d, nodes, links)
	}
	if s.mapped {
		s.layOut(d, nodes, links)
	}
	net, err := network.New(nodes, links)
	if err != nil {
		panic(err) // Every value above is in range.
	}
	return net
}

func (s shape) furnish(d dice, nodes []network.Node, links []network.Link) {
	for i := range nodes {
		_, delay := s.costAndDelay(d)
		nodes[i].Delay, nodes[i].Transit = network.Some((delay / 8).Truncate(time.Microsecond)), network.Some(d.chance(93))
		nodes[i].Availability = network.Some(pick(d, 100, 99.99))
	}
	for i := range links {
		links[i].Columns = network.NewColumns(network.Cell{Name: "jitter", Value: strconv.Itoa(d.between(1, 20))})
		links[i].Availability = network.Some(pick(d, 99.8, 99.9, 99.95, 99.99))
		if d.chance(50) {
			links[i].Tags = append(links[i].Tags, "dark")
		}
	}
}

func (s shape) layOut(d dice, nodes []network.Node, links []network.Link) {
	const step, perDegree = 1000, 100_000 // in units of about a metre
	near := func(x, y int) [2]float64 {
		return [2]float64{float64(x+d.between(-300, 300)) / perDegree, float64(y+d.between(-300, 300)) / perDegree}
	}
	x, y, site := map[string]int{}, map[string]int{}, map[string][2]float64{}
	for i := range nodes {
		id := nodes[i].ID
		x[id], y[id] = i%s.width*step, i/s.width*step
		site[id] = near(x[id], y[id])
		nodes[i].Lon, nodes[i].Lat = network.Some(site[id][0]), network.Some(site[id][1])
	}
	for i, l := range links {
		links[i].Geometry = [][2]float64{site[l.From], near((x[l.From]+x[l.To])/2, (y[l.From]+y[l.To])/2), site[l.To]}
	}
}

// risk returns a group that is mostly near a node, as a duct is, and sometimes scattered.
func (s shape) risk(d dice, node int) []string {
	if d.chance(30) {
		return []string{"owner" + strconv.Itoa(d.IntN(s.width))}
	}
	return []string{"duct" + strconv.Itoa(node%s.width/2) + "-" + strconv.Itoa(node/s.width/3)}
}

func (s shape) link(d dice, near int) network.Link {
	l := network.Link{Loss: pick(d, 0, 0.01, 0.02, 0.05, 0.1, 0.2), Capacity: network.Some(pick(d, 10., 40, 100, 100, 100, 400, 400, 400, 400, 400))}
	l.Cost, l.Delay = s.costAndDelay(d)
	if d.chance(35) {
		l.SRLGs = s.risk(d, near)
	}
	if d.chance(92) {
		l.Tags = append(l.Tags, "lit")
	}
	if d.chance(8) {
		l.Tags = append(l.Tags, "leased")
	}
	switch {
	case s.odd && d.chance(10):
		l.Directed = true
	case s.odd && d.chance(30):
		cost, delay := s.costAndDelay(d)
		l.CostBack, l.DelayBack, l.CapacityBack = network.Some(cost), network.Some(delay), network.Some(pick(d, 10., 100, 400))
	}
	return l
}

func (s shape) costAndDelay(d dice) (float64, time.Duration) {
	cost, delay := d.IntN(s.values), d.IntN(s.values)
	if d.chance(85) {
		delay = s.values - 1 - cost + d.IntN(1+s.values/8)
	}
	if s.odd {
		return float64(cost) / 10, time.Duration(delay) * time.Microsecond
	}
	return float64(1 + cost), time.Duration(1+delay) * 10 * time.Microsecond
}
