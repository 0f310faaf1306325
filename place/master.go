package place

import (
	"context"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/lp"
)

// A master is the linear program in which demands may be spread freely over the routes found so far.
type master struct {
	*lp.Grouped
	s *search
	// The program counts in these units, which make its numbers about 1.
	sizeUnit, costUnit float64
	columns            [][]column // by demand
}

// A column is a route in the master.
type column struct{ id, route int32 }

// newMaster starts from the search's best placement.
func newMaster(s *search) *master {
	m := &master{s: s, sizeUnit: s.meanSize, costUnit: 1, columns: make([][]column, len(s.demands))}
	for a, load := range s.load[:s.rejectRow()] {
		m.costUnit += float64(load) * float64(s.goal.cost[a]) / s.meanSize / float64(len(s.demands))
	}
	limits := make([]float64, len(s.goal.limit))
	for row, limit := range s.goal.limit {
		limits[row] = float64(limit) / m.sizeUnit
		if s.goal.peak() && s.capacities[row] > 0 {
			limits[row] = (float(s.value)*s.capacities[row] - float64(s.reserved[row])) / m.sizeUnit * (1 + 1e-12)
		}
	}
	m.Grouped = lp.NewGrouped(limits)
	for i, d := range s.demands {
		first := s.best[i][0].route
		rows, weights, cost := m.blend(d, s.best[i])
		id := m.AddGroup(float64(d.size)/m.sizeUnit, cost, rows, weights)
		if weights != nil {
			first = graph.None
		}
		m.columns[i] = []column{{id, first}}
		for _, part := range s.best[i] {
			m.add(i, part.route)
		}
		if s.goal.limit[s.rejectRow()] >= d.size {
			m.add(i, leftOut)
		}
	}
	if s.goal.peak() {
		m.addHeadroom()
	}
	return m
}

// blend returns the column that spreads a demand as its pieces do. Weights are nil for a single piece.
func (m *master) blend(d *demand, pieces []piece) (rows []int32, weights []float64, cost float64) {
	if len(pieces) == 1 {
		rows = d.routes[pieces[0].route].rows
		return rows, nil, m.cost(rows)
	}
	for _, part := range pieces {
		share := float64(part.amount) / float64(d.size)
		for _, row := range d.routes[part.route].rows {
			rows, weights = append(rows, row), append(weights, share)
		}
		cost += share * m.cost(d.routes[part.route].rows)
	}
	// The surcharge drives the amount to the pieces' own columns, which do the same for less.
	return rows, weights, cost + 1
}

// addHeadroom makes lowering the peak a matter of cost. The limits are the best
// peak so far, and one more group earns by filling all arcs in proportion to their capacity.
func (m *master) addHeadroom() {
	var rows []int32
	var weights []float64
	var sum float64
	for row, capacity := range m.s.capacities {
		if capacity > 0 {
			rows, weights, sum = append(rows, int32(row)), append(weights, capacity), sum+1/capacity
		}
	}
	typical := float64(len(rows)) / sum
	for k := range weights {
		weights[k] /= typical
	}
	m.AddGroup(2*float(m.s.value)*typical/m.sizeUnit, 1, nil, nil)
	m.AddWeightedColumn(len(m.columns), 0, rows, weights)
}

func (m *master) cost(rows []int32) float64 {
	return float64(graph.Sum(m.s.goal.cost, rows)) / m.costUnit
}

// add puts a route of demand i in the program, and reports whether it is new there.
func (m *master) add(i int, route int32) bool {
	for _, c := range m.columns[i] {
		if c.route == route {
			return false
		}
	}
	rows := m.s.demands[i].routes[route].rows
	m.columns[i] = append(m.columns[i], column{m.AddColumn(i, m.cost(rows), rows), route})
	return true
}

func (m *master) addPool(list *columnPool) {
	for i, routes := range list.routes {
		for _, route := range routes {
			m.add(i, route)
		}
	}
}

// prices returns the price of each row in the goal's units of cost.
func (m *master) prices() []float64 {
	prices := make([]float64, len(m.s.goal.limit))
	for row := range prices {
		if price := m.Price(row); price > 1e-11 && price < 1e30 && (!m.s.goal.peak() || m.s.capacities[row] > 0) {
			prices[row] = price * m.costUnit
		}
	}
	return prices
}

// relax solves the program over all routes by column generation, and raises the
// search's bound as it goes. It reports whether it got to the end within so much work.
func (m *master) relax(ctx context.Context, work int64) bool {
	s := m.s
	for !s.closed() {
		solved := m.Solve(func() bool { return m.Work() > work || ctx.Err() != nil })
		if solved && !s.goal.peak() && m.Objective() < 1e-9 {
			return true
		}
		prices := m.prices()
		cheapest := s.price(ctx, prices)
		added := 0
		for i, route := range cheapest {
			rows := s.demands[i].routes[route].rows
			current := m.GroupPrice(i)
			improves := route != leftOut && m.cost(rows)+sumOver(prices, rows)/m.costUnit < current-1e-9*(1+current)
			if !improves {
				continue
			}
			if isNew := m.add(i, route); isNew {
				added++
			}
		}
		if !solved || added == 0 {
			return solved && ctx.Err() == nil
		}
	}
	return true
}

// shares returns the amount that the program puts on each route of demand i, largest first.
func (m *master) shares(i int) []share {
	var shares []share
	for _, c := range m.columns[i] {
		if amount := m.Value(c.id) * m.sizeUnit; amount > 1e-6*float64(m.s.demands[i].size) && c.route != graph.None {
			shares = append(shares, share{c.route, amount})
		}
	}
	return sortShares(shares)
}
