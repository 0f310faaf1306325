package expand

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A problem is a network with its candidates and demands, in whole units. It is read-only once it is screened.
type problem struct {
	g       *graph.Graph
	index   *exact.Index
	results []plan.Result // by input row; those of bad rows are final
	orders  []*order      // all that are valid
	open    []*order      // those that the search decides
	sized   []*order      // those of open that compete for capacity

	links       []int32 // by candidate
	price       []int64 // by candidate
	candidateOf []int32 // by arc, or graph.None
	everyArc    []int32

	money, worth, bandwidth unit
	budget                  int64   // graph.Inf if there is no limit
	hasBudget               bool    // so the objective is the value left out
	room                    []int64 // by arc: the capacity beside the deployed paths; graph.Inf if the orders cannot fill it
}

// An order is served or left out as a whole. It is a demand, or the rows of a group.
type order struct {
	number int // its place in orders
	rows   []*plan.Result
	// asked has every field. query has no measure, and is without shortest_first, which building a link can break.
	asked, query exact.Query
	strict       bool // it has shortest_first

	size     int64 // the bandwidth
	value    int64
	bothWays bool
	deployed []int32 // a kept primary over links that exist, whose bandwidth is booked whatever happens

	// Screening sets the rest.
	fate       fate
	first      *route  // one that works if all is built
	least      int64   // no route measures less
	mayShare   sharing // under fallback, what it must share even if all is built
	corridor   []int32 // the arcs that a route may use
	candidates []int32 // those in the corridor
	competes   bool    // some arc of its corridor can fill up
}

// A fate is what screening finds out about an order.
type fate int

const (
	unscreened fate = iota // the time ran out
	searched               // it depends on what is built, or on other orders
	settled                // the present network meets it, whatever else happens
	noRoute                // even if all is built
	overbooked             // its deployed primary does not fit beside the others
)

func (o *order) demand() *network.Demand { return &o.rows[0].Demand }

func newProblem(net *network.Network, demands []network.Demand, budget network.Optional[float64]) (*problem, error) {
	g := graph.Compile(net)
	p := &problem{g: g, index: exact.NewIndex(g), budget: graph.Inf, hasBudget: budget.IsSet()}
	p.readOrders(demands)
	if err := errors.Join(p.readCandidates(), p.measureOrders()); err != nil {
		return nil, err
	}
	if most, ok := budget.Get(); ok {
		p.budget = p.money.within(most)
	}
	p.measureRoom()
	for _, o := range p.orders {
		p.pose(o)
		p.bookDeployed(o)
	}
	return p, nil
}

func (p *problem) readCandidates() (err error) {
	var prices []float64
	p.candidateOf, p.everyArc = slices.Repeat([]int32{graph.None}, p.g.Arcs()), make([]int32, p.g.Arcs())
	for a := range p.everyArc {
		p.everyArc[a] = int32(a)
	}
	for i, link := range p.g.Net.Links() {
		price, isCandidate := link.BuildCost.Get()
		if !isCandidate || p.g.Forward[i] == graph.None {
			continue
		}
		for _, a := range p.arcsOf(int32(i)) {
			p.candidateOf[a] = int32(len(p.links))
		}
		p.links, prices = append(p.links, int32(i)), append(prices, price)
	}
	p.money, err = unitOf("build costs", prices)
	for i := 0; i < len(prices) && err == nil; i++ {
		p.price = append(p.price, p.money.count(prices[i]))
	}
	return err
}

// arcsOf returns the directions of a link, of which a self loop has none.
func (p *problem) arcsOf(link int32) []int32 {
	switch a := p.g.Forward[link]; {
	case a == graph.None:
		return nil
	case p.g.Twin[a] == graph.None:
		return []int32{a}
	default:
		return []int32{a, p.g.Twin[a]}
	}
}

// readOrders checks the demands, and joins the rows of each group.
func (p *problem) readOrders(demands []network.Demand) {
	const defaultPaths = 2
	p.results = make([]plan.Result, len(demands))
	groups := map[string]*order{}
	for i, given := range demands {
		given.ID, given.Paths = cmp.Or(given.ID, fmt.Sprint("d", i+1)), cmp.Or(given.Paths, defaultPaths)
		if given.Group != "" {
			given.Paths = 1
		}
		d, err := p.g.Net.Resolve(given)
		if err == nil {
			err = answer.At(&d, refusal(&d))
		}
		if err != nil {
			p.results[i] = answer.Invalid(&d, err)
			continue
		}
		p.results[i] = answer.For(&d)
		o := groups[d.Group]
		if o == nil || d.Group == "" {
			o = &order{}
			groups[d.Group], p.orders = o, append(p.orders, o)
		}
		o.rows = append(o.rows, &p.results[i])
	}
	p.orders = slices.DeleteFunc(p.orders, func(o *order) bool {
		err := groupRefusal(o.rows)
		for i := 0; i < len(o.rows) && err != nil; i++ {
			d := o.rows[i].Demand
			*o.rows[i] = answer.Invalid(&d, answer.At(&d, err))
		}
		return err != nil
	})
}

// measureOrders numbers the orders, and gives them their sizes and values.
func (p *problem) measureOrders() error {
	var sizes, values []float64
	for _, o := range p.orders {
		for _, row := range o.rows {
			sizes, values = append(sizes, row.Demand.Bandwidth), append(values, row.Demand.Value.Or(1))
		}
	}
	var faults [2]error
	p.bandwidth, faults[0] = unitOf("bandwidths", sizes)
	p.worth, faults[1] = unitOf("values", values)
	if err := errors.Join(faults[:]...); err != nil {
		return err
	}
	for i, o := range p.orders {
		d := o.demand()
		o.number, o.size, o.bothWays = i, p.bandwidth.count(d.Bandwidth), d.BothWays
		d.Bandwidth = p.bandwidth.amount(o.size)
		if o.value = p.valueOf(o); !p.hasBudget { // Every order must then be served, even one of no value.
			o.value = max(o.value, 1)
		}
	}
	return nil
}

func (p *problem) valueOf(o *order) (value int64) {
	for _, row := range o.rows {
		value += p.worth.count(row.Demand.Value.Or(1))
	}
	return value
}

func (p *problem) measureRoom() {
	var total int64 // The paths of an order share no link, so it loads an arc at most once.
	for _, o := range p.orders {
		total += o.size
	}
	p.room = make([]int64, p.g.Arcs())
	known := map[float64]int64{}
	for a, capacity := range p.g.Capacity {
		if _, ok := known[capacity]; !ok {
			known[capacity] = p.bandwidth.within(capacity)
		}
		if p.room[a] = known[capacity]; p.room[a] >= total {
			p.room[a] = graph.Inf
		}
	}
}

// pose makes an order's queries.
func (p *problem) pose(o *order) {
	var asked, eased []*network.Demand
	for _, row := range o.rows {
		d := row.Demand
		o.strict = o.strict || d.ShortestFirst && len(d.Keep) == 0
		d.ShortestFirst, d.Minimize = false, ""
		asked, eased = append(asked, &row.Demand), append(eased, &d)
	}
	o.asked, o.query = exact.NewQuery(p.g, asked...), exact.NewQuery(p.g, eased...)
	o.query.Weight = nil
}

// bookDeployed takes the bandwidth of a kept primary out of the room, unless the primary is yet to be built.
func (p *problem) bookDeployed(o *order) {
	d := o.demand()
	if len(d.Keep) == 0 || o.size == 0 {
		return
	}
	kept := p.g.ChainOf(d, d.Keep)
	unfit := func(a int32) bool { return p.candidateOf[a] != graph.None || o.bothWays && p.g.Twin[a] == graph.None }
	if slices.ContainsFunc(kept, unfit) {
		return
	}
	arcs := p.loaded(o, kept)
	if slices.ContainsFunc(arcs, func(a int32) bool { return p.room[a] < o.size }) {
		o.fate = overbooked
		return
	}
	o.deployed = kept
	for _, a := range arcs {
		if p.room[a] < graph.Inf {
			p.room[a] -= o.size
		}
	}
}

// loaded returns the arcs that an order loads when it takes these paths.
func (p *problem) loaded(o *order, paths ...[]int32) []int32 {
	arcs := slices.Concat(paths...)
	if o.bothWays {
		for _, a := range slices.Clip(arcs) {
			arcs = append(arcs, p.g.Twin[a])
		}
	}
	return arcs
}
