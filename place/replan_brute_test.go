package place_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
)

// levels are what a replan lowers in turn: the bandwidth lost and left out, the services and paths moved, and the cost.
type levels [5]float64

const movedLevel, pathsLevel, costLevel = 2, 3, 4

func levelsOf(p *plan.Plan) levels {
	l := levels{0, 0, float64(p.Summary.Moved.Or(-1)), float64(p.Summary.MovedPaths.Or(-1)), p.Summary.Cost.Or(-1)}
	for _, r := range p.Results {
		switch {
		case r.Status.Answered() || r.Status == plan.Invalid:
		case r.Deployed != nil:
			l[0] += r.Demand.Bandwidth
		default:
			l[1] += r.Demand.Bandwidth
		}
	}
	return l
}

// A treatment is one thing that a replan may do with an order. Only stuck load may be above a capacity.
type treatment struct {
	served, stuck []float64
	levels
}

// A replanCase is a tiny network, what is deployed on it, and every treatment of every order.
type replanCase struct {
	*brute
	deployed   []plan.Result
	orders     []network.Demand
	treatments [][]treatment
}

func (b *brute) pathsOf(d *network.Demand) (all [][]int32) {
	for _, from := range d.Sources() {
		for _, to := range d.Targets() {
			all = append(all, b.simplePaths(b.g.Node(from), b.g.Node(to), nil, nil)...)
		}
	}
	return all
}

// routesOf lists every set of paths that meets a demand, in every order that does.
func (b *brute) routesOf(d *network.Demand, all, chosen [][]int32) (routes [][][]int32) {
	if len(chosen) == d.Paths {
		if b.meets(d, chosen...) {
			return [][][]int32{chosen}
		}
		return nil
	}
	taken := slices.Concat(chosen...)
	for _, path := range all {
		if !slices.ContainsFunc(path, func(a int32) bool { return slices.Contains(taken, a) }) {
			routes = append(routes, b.routesOf(d, all, append(slices.Clip(chosen), path))...)
		}
	}
	return routes
}

// tinyReplan draws orders with any of the fields that are honoured. Most have a service that once
// met them, at another bandwidth. Others have paths that never did, too many or too few, or a path that is gone.
func tinyReplan(t *testing.T, seed uint64) *replanCase {
	g, random := oracle.NewGenerator(seed), rand.New(rand.NewPCG(seed, 21))
	g.MaxNodes, g.MaxLinks, g.Segments, g.Maps, g.Sites = 5, 8, seed%7 == 0, seed%5 == 0, seed%3 == 0
	net := withCapacities(t, g.Network(), func() network.Optional[float64] { return network.Some(float64(2+random.IntN(20)) / 2) })
	if seed%11 == 0 {
		net = g.Fallible(net)
	}
	measure := []network.Measure{"", "", network.MinDelay, network.MinHops}[random.IntN(4)]
	if measure == network.MinDelay && net.HasNodeDelays() {
		measure = ""
	}
	c := &replanCase{brute: emptyBrute(net, measure)}
	for i := range 3 + random.IntN(4) {
		given := g.With(net)
		if random.IntN(3) > 0 {
			given = g.Demand(net)
		}
		for _, field := range network.Fields() {
			if !place.Methods()[0].Honours.Has(field.Name) {
				field.Clear(&given)
			}
		}
		if seed%11 == 0 && random.IntN(2) == 0 {
			rows := []network.Demand{given}
			g.Promise(net, rows)
			given = rows[0]
		}
		given.ID, given.Minimize, given.Bandwidth = "s"+strconv.Itoa(i), measure, float64(random.IntN(31)/6+random.IntN(2))
		given.Paths, given.Pinned = []int{1, 1, 1, 2, 2, 3}[random.IntN(6)], random.IntN(6) == 0
		given.BothWays = given.BothWays || random.IntN(6) == 0
		if d, err := net.Resolve(given); err == nil && !slices.Equal(d.Sources(), d.Targets()) {
			c.orders = append(c.orders, given)
			c.add(&d, random)
		}
	}
	return c
}

// add deploys something for an order, or nothing, and lists its treatments.
func (c *replanCase) add(d *network.Demand, random *rand.Rand) {
	all := c.pathsOf(d)
	routes := c.routesOf(d, all, nil)
	var old [][]int32
	switch kind := random.IntN(8); {
	case kind == 0 || len(all) == 0:
	case kind == 1 || len(routes) == 0:
		for _, k := range random.Perm(len(all))[:min(1+random.IntN(2), len(all))] {
			old = append(old, all[k])
		}
	default:
		old = slices.Clone(routes[random.IntN(len(routes))])
	}
	service := plan.Result{ID: d.ID, From: d.From, To: d.To}
	for _, path := range old {
		service.Paths = append(service.Paths, answer.Paths(c.g, c.g.Tail[path[0]], path)...)
	}
	service.Demand = network.Demand{Paths: len(old), Bandwidth: float64(1 + random.IntN(5)), BothWays: d.BothWays}
	broken := len(old) > 0 && random.IntN(6) == 0
	if broken {
		service.Paths[0].Links[0], old = "gone", old[1:]
	}
	c.deployed = append(c.deployed, service)
	c.treatments = append(c.treatments, c.treatmentsOf(d, routes, &service, old, broken))
}

func (c *replanCase) treatmentsOf(d *network.Demand, routes [][][]int32, service *plan.Result, surviving [][]int32, broken bool) (all []treatment) {
	empty, isNew := make([]float64, c.g.Arcs()), len(service.Paths) == 0
	for _, route := range routes {
		next := treatment{served: c.loaded(empty, d, slices.Concat(route...), d.Bandwidth), stuck: empty}
		fresh := slices.DeleteFunc(slices.Clone(route), func(path []int32) bool {
			return slices.ContainsFunc(surviving, func(old []int32) bool { return slices.Equal(old, path) })
		})
		if !isNew && (broken || len(fresh) > 0 || len(route) != len(surviving)) {
			next.levels[movedLevel], next.levels[pathsLevel] = 1, float64(len(fresh))
		}
		known := func(t treatment) bool { return t.levels == next.levels && slices.Equal(t.served, next.served) }
		if !(d.Pinned && next.levels[movedLevel] > 0) && !slices.ContainsFunc(all, known) {
			all = append(all, next)
		}
	}
	if d.Bandwidth == 0 && len(all) > 0 { // What takes no room is never left out.
		return all
	}
	out := treatment{served: empty, stuck: empty, levels: levels{d.Bandwidth}}
	if isNew {
		out.levels = levels{0, d.Bandwidth}
	} else if d.Pinned {
		out.stuck = c.loaded(empty, d, slices.Concat(surviving...), min(d.Bandwidth, service.Demand.Bandwidth))
	}
	return append(all, out)
}

// outcomes calls visit with the levels of every plan that fits.
func (c *replanCase) outcomes(i int, sum treatment, visit func(levels)) {
	for a, load := range sum.served {
		if load > 0 && load+sum.stuck[a] > c.g.Capacity[a] {
			return
		}
	}
	if i == len(c.treatments) {
		for a, weight := range c.weight {
			sum.levels[costLevel] += (sum.served[a] + sum.stuck[a]) * weight
		}
		visit(sum.levels)
		return
	}
	for _, next := range c.treatments[i] {
		both := treatment{added(sum.served, next.served), added(sum.stuck, next.stuck), levels(added(sum.levels[:], next.levels[:]))}
		c.outcomes(i+1, both, visit)
	}
}

func added(a, b []float64) []float64 {
	sum := slices.Clone(a)
	for i := range sum {
		sum[i] += b[i]
	}
	return sum
}

// ranked returns what counts of some levels if so many moves are free.
func (l levels) ranked(allowed int) []float64 {
	if l[movedLevel] <= float64(allowed) {
		l[movedLevel], l[pathsLevel] = 0, 0
	}
	l[costLevel] = math.Round(l[costLevel]*1e6) / 1e6
	return l[:]
}

// best returns the levels of the best plan if so many moves are free.
func (c *replanCase) best(allowed int) levels {
	best, empty := levels{math.Inf(1)}, make([]float64, c.g.Arcs())
	c.outcomes(0, treatment{served: empty, stuck: empty}, func(l levels) {
		if slices.Compare(l.ranked(allowed), best.ranked(allowed)) < 0 {
			best = l
		}
	})
	return best
}

func (c *replanCase) tooLarge() bool {
	size := 1
	for _, treatments := range c.treatments {
		size *= len(treatments)
	}
	return size > 20_000
}
