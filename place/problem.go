package place

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// unlimited is the limit of a row that has none.
const unlimited = graph.Inf

// A problem is a network and its demands in whole units of bandwidth. Its rows
// are the arcs and one more, which the demands that are left out load.
type problem struct {
	index   func() *exact.Index
	g       *graph.Graph
	results []plan.Result // by input row; those of bad rows are final
	demands []*demand     // the good rows

	// A unit of bandwidth is step × 10^-places.
	places int
	step   int64
	grain  int64 // the units in the last decimal place of the bandwidths, if the unit is fine

	measure  network.Measure
	weight   []int64    // by arc: what a unit of load costs in that measure
	capacity []*big.Rat // by arc, in units; nil if unlimited
	reserved []int64    // by arc: the load of the deployed paths
}

// A demand is a good input row.
type demand struct {
	*network.Demand
	result   *plan.Result
	from, to int32
	size     int64 // the bandwidth in units
	pieces   int   // the most routes over which it may be spread

	filter   *graph.Filter // its exclusions, without the bandwidth
	maxDelay int64
	plain    bool // one free path, with no constraint but those two

	kept     []int32 // the deployed primary
	deployed bool    // kept is part of the problem's reserved load

	// routes are those found so far. The first stands for leaving the demand out.
	routes []route
	// least is proven: no route that fits loads arcs of less weight.
	least    int64
	obstacle obstacle
	wanted   route // with noRoom: the route that it would take
}

// leftOut is the number of every demand's first route.
const leftOut = 0

// A route is one way to carry a demand: a path, or a protected set of paths.
type route struct {
	paths [][]int32
	rows  []int32 // that it loads, beyond a deployed primary
}

func (p *problem) rejectRow() int32 { return int32(p.g.Arcs()) }

// newProblem checks the demands and picks the unit of bandwidth. Up to split
// paths may share an unprotected demand. A fine unit keeps the capacities whole too.
// The unit also divides the other amounts.
func newProblem(net *network.Network, demands []network.Demand, split int, fine bool, others ...float64) (*problem, error) {
	if net == nil {
		return nil, errors.New("there is no network")
	}
	p := &problem{g: graph.Compile(net), results: make([]plan.Result, len(demands))}
	p.index = sync.OnceValue(func() *exact.Index { return exact.NewIndex(p.g) })
	groups := map[string]int{}
	for i := range demands {
		groups[demands[i].Group]++
	}
	for i, given := range demands {
		given.ID, given.Paths = cmp.Or(given.ID, fmt.Sprint("d", i+1)), cmp.Or(given.Paths, 1)
		d, err := net.Resolve(given)
		if err == nil {
			err = answer.At(&d, refusal(&d, groups[d.Group]))
		}
		if err == nil && d.MaxLabels.IsSet() {
			err = answer.CheckMetrics(p.index().Segments(), &d)
		}
		if err != nil {
			p.results[i] = answer.Invalid(&d, err)
			continue
		}
		p.results[i] = answer.For(&d)
		p.demands = append(p.demands, p.newDemand(&p.results[i], split))
	}
	if err := cmp.Or(p.chooseMeasure(), p.chooseUnit(fine, others)); err != nil {
		return nil, err
	}
	p.capacity, p.reserved = make([]*big.Rat, p.g.Arcs()), make([]int64, p.g.Arcs())
	unit, known := p.bandwidth(big.NewRat(1, 1)), map[float64]*big.Rat{math.Inf(1): nil}
	for a, capacity := range p.g.Capacity {
		if _, ok := known[capacity]; !ok {
			known[capacity] = new(big.Rat).Quo(decimal.Rat(capacity), unit)
		}
		p.capacity[a] = known[capacity]
	}
	return p, nil
}

// beyondPlain holds the limits on a single path that need the path engine.
var beyondPlain = network.FieldsIn(network.Limit).Without(freeIfUnsplit)

func (p *problem) newDemand(result *plan.Result, split int) *demand {
	asked := &result.Demand
	d := &demand{
		Demand: asked, result: result, from: p.g.Node(asked.From), to: p.g.Node(asked.To), pieces: 1,
		maxDelay: graph.Micros(asked.MaxDelay), routes: []route{{rows: []int32{p.rejectRow()}}},
	}
	d.filter = p.g.Filter(d.unsized())
	if len(d.Keep) > 0 {
		d.kept = p.g.ChainOf(asked, d.Keep)
	}
	if d.Paths > 1 || d.kept != nil {
		return d
	}
	d.maxDelay = min(d.maxDelay, graph.Micros(d.MaxTotalDelay))
	d.plain = beyondPlain.UsedBy(asked).IsEmpty() && d.from != d.to && !d.HasEndLists()
	if d.MaxDelay.IsSet() && p.g.DelayBack(asked) != nil { // The bound also holds the way back, which only the engine follows.
		d.plain = false
	}
	if d.plain && p.g.NodeDelay != nil { // A sum over arcs counts the target's.
		d.maxDelay = min(d.maxDelay+p.g.NodeDelay[d.to], graph.Inf)
	}
	// A bound that spans the paths of a demand holds for certain only on one path.
	if !d.MaxTotalDelay.IsSet() && !d.MaxSkew.IsSet() && !d.MinAvailability.IsSet() {
		d.pieces = max(split, 1)
	}
	return d
}

// unsized returns the demand as the path engine gets it. Capacity is left to
// the caller, who knows how much of it is free.
func (d *demand) unsized() *network.Demand {
	free := *d.Demand
	free.Bandwidth, free.Group, free.Fallback, free.ShortestFirst = 0, "", false, false
	return &free
}

// need returns how much room an arc must have to be of any use to the demand.
func (d *demand) need() int64 {
	if d.pieces > 1 {
		return min(d.size, 1)
	}
	return d.size
}

func (p *problem) chooseMeasure() error {
	p.measure, p.weight = network.MinCost, p.g.Cost
	for i, d := range p.demands {
		measure := cmp.Or(d.Minimize, network.MinCost)
		if i > 0 && measure != p.measure {
			return fmt.Errorf("demand %s minimises %s but %s minimises %s, and a placement has one total; give all demands the same minimize",
				p.demands[0].ID, p.measure, d.ID, measure)
		}
		p.measure = measure
	}
	switch p.measure {
	case network.MinDelay:
		if p.g.NodeDelay != nil {
			return errors.New("place cannot minimize delay where nodes have one; minimize cost or hops, or give --column nodes:delay=ignore")
		}
		p.weight = p.g.Delay
	case network.MinHops:
		p.weight = slices.Repeat([]int64{1}, p.g.Arcs())
	case network.MinCost:
	}
	return nil
}

// chooseUnit picks the coarsest unit in which every bandwidth is whole, and
// sets the sizes. Digits too fine for the total to stay exact are dropped.
func (p *problem) chooseUnit(fine bool, others []float64) error {
	var total float64
	for _, amount := range others {
		total, p.places = total+amount, max(p.places, decimal.Places(amount))
	}
	divisible := false
	for _, d := range p.demands {
		total, p.places = total+d.Bandwidth, max(p.places, decimal.Places(d.Bandwidth))
		divisible = divisible || d.pieces > 1
	}
	for p.places > 0 && total*math.Pow10(p.places) > decimal.MaxUnits {
		p.places--
	}
	if total > decimal.MaxUnits {
		return errors.New("the bandwidths add up to more than 1e15 and would overflow; give them and the capacities in a larger unit")
	}
	for _, d := range p.demands {
		d.size = p.lastPlaces(d.Bandwidth)
		d.Bandwidth, p.step = decimal.Value(d.size, p.places), gcd(p.step, d.size)
	}
	for _, amount := range others {
		p.step = gcd(p.step, p.lastPlaces(amount))
	}
	if divisible || fine || p.step == 0 {
		p.step = 1
	}
	const finest = 1e9 // units in a grain
	for p.grain = 1; fine && p.grain < finest && p.places < 15 && total*math.Pow10(p.places+1) <= decimal.MaxUnits; p.grain *= 10 {
		p.places++
	}
	for _, d := range p.demands {
		d.size = d.size / p.step * p.grain
	}
	return nil
}

// lastPlaces counts an amount in the last decimal place, rounded down.
func (p *problem) lastPlaces(amount float64) int64 {
	count := decimal.Units(amount, p.places)
	if decimal.Value(count, p.places) > amount*(1+1e-15) {
		count--
	}
	return count
}

// bandwidth turns units into the demands' own numbers.
func (p *problem) bandwidth(units *big.Rat) *big.Rat {
	return new(big.Rat).Mul(units, big.NewRat(p.step, int64(math.Pow10(p.places))))
}

// amount is bandwidth for a whole number of units.
func (p *problem) amount(units int64) float64 { return decimal.Value(units*p.step, p.places) }

// cost turns a sum of load × weight into the user's numbers.
func (p *problem) cost(units *big.Rat) *big.Rat {
	value := p.bandwidth(units)
	return value.Mul(value, decimal.Rat(answer.Measure(p.g, p.measure, 1)))
}

// loaded returns the arcs that a demand loads when it takes these paths.
func (p *problem) loaded(d *demand, paths ...[]int32) []int32 {
	if len(paths) == 1 && !d.BothWays {
		return paths[0]
	}
	arcs := slices.Concat(paths...)
	if d.BothWays {
		for _, a := range slices.Clip(arcs) {
			arcs = append(arcs, p.g.Twin[a])
		}
	}
	return arcs
}

// newRoute makes a route of paths, which it keeps.
func (p *problem) newRoute(d *demand, paths ...[]int32) route {
	if d.kept != nil {
		return route{paths, p.loaded(d, paths[1:]...)}
	}
	return route{paths, p.loaded(d, paths...)}
}

// learn adds a route unless the demand has it, and returns its number.
func (d *demand) learn(r route) int32 {
	at := slices.IndexFunc(d.routes[1:], func(known route) bool { return slices.Equal(known.rows, r.rows) }) + 1
	if at == 0 {
		at, d.routes = len(d.routes), append(d.routes, r)
	}
	return int32(at)
}

// fits reports whether each row of the route has room for an amount.
func (r *route) fits(room []int64, amount int64) bool {
	return !slices.ContainsFunc(r.rows, func(row int32) bool { return room[row] < amount })
}

func addLoad(byRow []int64, rows []int32, amount int64) {
	for _, row := range rows {
		byRow[row] += amount
	}
}
