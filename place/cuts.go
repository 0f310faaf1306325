package place

import (
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/knapsack"
	"github.com/routeproof/routeproof/internal/algo/lp"
	"github.com/routeproof/routeproof/plan"
)

// A cutter is the master's program with knapsack cuts. Without them, the program
// packs 1.8 demands of 55 into a link of 100, and its bound is far too low.
type cutter struct {
	lp.Program // its rows are the search's, then one for each demand, then the cuts
	s          *search
	costUnit   float64
	nudge      []float64   // by row: a small price that is always there
	columns    [][]column  // by demand
	sizes      []int64     // by demand; 0 if it may be split
	cuts       [][]*rowCut // by row of the search

	values   []float64 // of the program after each round of cuts
	spent    int64     // the work outside the program
	finished bool
}

// A rowCut is a second limit on a row, of the same size, under which each demand counts as another amount.
type rowCut struct {
	*knapsack.Cut
	number int // in the program
	idle   int // rounds for which it has had no price
}

// worthCutting reports whether cuts can close a gap that matters.
func (s *search) worthCutting() bool {
	const mostDemands, leastGap = 600, 0.002
	return !s.goal.peak() && len(s.demands) <= mostDemands && float(s.value) > (1+leastGap)*float(s.bound) &&
		(s.cutter == nil || !s.cutter.finished) && slices.ContainsFunc(s.demands, func(d *demand) bool { return d.pieces == 1 })
}

// cutDeeper takes one step of cutting planes, and returns the work of annealing that must pass before the next.
// Most cases need few steps. One that needs many must not starve the search for placements.
func (s *search) cutDeeper(ctx context.Context) int64 {
	if s.cutter == nil {
		s.cutter = newCutter(s)
	}
	c := s.cutter
	before := c.work()
	c.step(ctx)
	if before < 1e9 {
		return (c.work() - before) / 2
	}
	return (c.work() - before) * 3
}

func newCutter(s *search) *cutter {
	rows := len(s.goal.limit)
	c := &cutter{s: s, costUnit: float(s.value) / float64(len(s.demands)), columns: make([][]column, len(s.demands)), cuts: make([][]*rowCut, rows)}
	c.nudge = s.nudges()
	for _, limit := range s.goal.limit {
		c.AddRow(math.Inf(-1), float64(limit)/s.meanSize, nil, nil)
	}
	for i, routes := range s.newPool(3, false).routes {
		c.AddRow(1, 1, nil, nil)
		c.sizes = append(c.sizes, 0)
		if s.demands[i].pieces == 1 {
			c.sizes[i] = s.demands[i].size
		}
		for _, route := range routes {
			c.add(i, route)
		}
	}
	return c
}

func (c *cutter) work() int64 { return c.Work() + c.spent }

// nudges returns small, uneven prices for the arcs if the goal gives them no cost.
// Without them all routes tie, so the program wanders from each cut to another solution as good.
func (s *search) nudges() []float64 {
	nudge := make([]float64, len(s.goal.limit))
	for a := range s.g.Arcs() {
		if s.goal.objective == plan.ObjectiveRejected && s.goal.limit[a] < unlimited {
			_, spread := math.Modf(float64(a+1) * math.Phi)
			nudge[a] = 0.003 * (0.5 + spread)
		}
	}
	return nudge
}

// add puts a route of demand i in the program, and reports whether it is new there.
func (c *cutter) add(i int, route int32) bool {
	if slices.ContainsFunc(c.columns[i], func(known column) bool { return known.route == route }) {
		return false
	}
	d := c.s.demands[i]
	rows, factors := []int32{int32(len(c.cuts) + i)}, []float64{1}
	for _, row := range d.routes[route].rows {
		if c.s.goal.limit[row] < unlimited {
			rows, factors = append(rows, row), append(factors, float64(d.size)/c.s.meanSize)
		}
		for _, k := range c.cuts[row] {
			if k.Weights[i] > 0 {
				rows, factors = append(rows, int32(k.number)), append(factors, k.share(i))
			}
		}
	}
	// An upper bound that is never reached leaves all of the price to the rows.
	c.columns[i] = append(c.columns[i], column{int32(c.AddColumn(c.cost(i, route), 0, 1.01, rows, factors)), route})
	return true
}

// share returns how much of the cut's limit demand i takes.
func (k *rowCut) share(i int) float64 { return float64(k.Weights[i]) / float64(k.Most) }

// step solves the program and prices the routes, which raises the bound.
// Once new routes have little to add, it looks for cuts.
func (c *cutter) step(ctx context.Context) {
	const patience, little = 5, 0.02 // rounds, and the share of the gap that they must close
	s := c.s
	if c.Solve(func() bool { return ctx.Err() != nil }) != lp.Optimal {
		c.finished = ctx.Err() == nil
		return
	}
	value := c.Objective() * c.costUnit
	for row, limit := range s.goal.limit {
		value -= c.nudge[row] * float64(limit)
	}
	gap := float(s.value) - value
	bound, added := c.price(ctx)
	if added > 0 && value-bound > gap/4 || ctx.Err() != nil {
		return
	}
	c.values = append(c.values, value)
	stalled := len(c.values) > patience && value-c.values[len(c.values)-1-patience] < little*gap
	if !stalled && c.separate() > 0 || added > 0 && value-bound > little*gap/4 {
		return
	}
	if slices.Max(c.nudge) > 0 { // They cost the bound a little.
		c.dropNudges()
		return
	}
	c.finished = true
	c.dive(ctx)
}

func (c *cutter) dropNudges() {
	clear(c.nudge)
	c.values = nil
	for i, columns := range c.columns {
		for _, known := range columns {
			c.SetCost(int(known.id), c.cost(i, known.route))
		}
	}
}

func (c *cutter) cost(i int, route int32) float64 {
	d := c.s.demands[i]
	rows := d.routes[route].rows
	return float64(d.size) * (float64(graph.Sum(c.s.goal.cost, rows)) + sumOver(c.nudge, rows)) / c.costUnit
}

// price raises the search's bound by the program's prices, and adds the routes that improve the program.
func (c *cutter) price(ctx context.Context) (bound float64, added int) {
	s, prices := c.s, make([]float64, len(c.cuts))
	var tolls []toll
	for row, cuts := range c.cuts {
		prices[row] = c.nudge[row] + min(-c.Dual(row)*c.costUnit/s.meanSize, 1e30)
		for _, k := range cuts {
			if worth := -c.Dual(k.number) * c.costUnit; worth > 0 && worth < 1e30 {
				tolls = append(tolls, toll{rowCut: k, row: int32(row), price: worth / float64(s.goal.limit[row])})
			}
		}
	}
	cheapest, proven := s.priceWithTolls(ctx, prices, tolls)
	s.prove(s.roundUp(s.goal, proven))
	for i, route := range cheapest {
		if route != leftOut && c.improves(i, route, prices) && c.add(i, route) {
			added++
		}
		c.spent += int64(150 * s.g.Arcs())
		if !s.demands[i].plain {
			c.spent += int64(600 * s.g.Arcs())
		}
	}
	return float(proven), added
}

// improves reports whether a route of demand i costs less at the program's prices than those that it uses.
func (c *cutter) improves(i int, route int32, prices []float64) bool {
	d, priced := c.s.demands[i], 0.0
	for _, row := range d.routes[route].rows {
		priced += float64(d.size) * (float64(c.s.goal.cost[row]) + prices[row]) / c.costUnit
		for _, k := range c.cuts[row] {
			priced -= c.Dual(k.number) * k.share(i)
		}
	}
	return priced < c.Dual(len(c.cuts)+i)-1e-7
}

// separate adds a cut to each row whose demands the program mixes as no placement can, and returns how many.
func (c *cutter) separate() (added int) {
	type user struct {
		demand int
		column int32
	}
	users := make([][]user, len(c.cuts))
	for i, columns := range c.columns {
		for _, known := range columns {
			for _, row := range c.s.demands[i].routes[known.route].rows {
				users[row] = append(users[row], user{i, known.id})
			}
		}
	}
	c.dropIdleCuts()
	choice := make([]float64, len(c.columns))
	for row, list := range users {
		clear(choice)
		for _, u := range list {
			choice[u.demand] += c.Value(int(u.column))
		}
		found, work := knapsack.Separate(c.sizes, c.s.goal.limit[row], choice)
		c.spent += work
		if found == nil {
			continue
		}
		k := &rowCut{Cut: found}
		var columns []int32
		var factors []float64
		for _, u := range list {
			if k.Weights[u.demand] > 0 {
				columns, factors = append(columns, u.column), append(factors, k.share(u.demand))
			}
		}
		k.number = c.AddRow(math.Inf(-1), 1, columns, factors)
		c.cuts[row], added = append(c.cuts[row], k), added+1
	}
	return added
}

func (c *cutter) dropIdleCuts() {
	const longest = 3
	idle, dropped := map[int]bool{}, map[int]bool{}
	for _, k := range slices.Concat(c.cuts...) {
		k.idle++
		if c.Dual(k.number) != 0 {
			k.idle = 0
		}
		idle[k.number] = k.idle >= longest
	}
	c.DropRows(func(number int) bool {
		dropped[number] = idle[number]
		return idle[number]
	})
	for row, cuts := range c.cuts {
		c.cuts[row] = slices.DeleteFunc(cuts, func(k *rowCut) bool { return dropped[k.number] })
	}
}

// dive settles the demands on their leading routes, surest first, and lets the
// rest adapt after each. It repairs the placement at which that ends.
func (c *cutter) dive(ctx context.Context) {
	s, end := c.s, c.Work()+c.work()/3
	chosen := slices.Clone(s.best)
	for c.Solve(func() bool { return c.Work() > end || ctx.Err() != nil }) == lp.Optimal {
		surest, most := -1, 0.0
		for i, d := range s.demands {
			var shares []share
			for _, known := range c.columns[i] {
				x := c.Value(int(known.id))
				shares = append(shares, share{known.route, x * float64(d.size)})
				if c.sizes[i] > 0 && x < 1-1e-6 && x > max(most, 1e-6) {
					surest, most = int(known.id), x
				}
			}
			chosen[i] = d.round(sortShares(shares))
		}
		if surest < 0 || c.Work() > end {
			break
		}
		c.SetBounds(surest, 1, 1)
	}
	s.repair(ctx, chosen)
}
