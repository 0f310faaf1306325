// Package master solves the restricted master problem, the linear program over
// the columns found so far: each class takes as many paths as it has slots, and
// each resource is used at most once.
//
// It is a primal simplex whose basis has rows only for the resources that are
// full, so the inverse is small and dense. It only proposes prices and
// branches: no proof rests on it.
package master

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// InUse is the least value at which a column counts as part of the solution.
const InUse = 1e-5

// An LP is a master problem and its basis.
type LP struct {
	Fixed   int // the rows of the classes and side constraints come first
	Columns []Column
	cursor  int

	// By row of the basis.
	Basis    []Column
	X, Y     []float64 // the basic variables, and the duals
	Resource []int32
	inverse  [][]float64
	dir      []float64

	// By resource.
	Row         []int32 // 0 if it has none
	Slack, Dual []float64
	change      []float64
	changed     []int32
	Overuse     func(r int32) (Column, bool) // the column that shares a resource, if there is one
	work        int64
}

// A Column has the value 1 in the row of its class, Coef in the rows of its
// resources, and SideCoef in one other fixed row.
type Column struct {
	Cost           float64
	Path           *model.Path // nil unless it is one
	Holds          []int32
	Coef, SideCoef float64
	Class, Side    int32 // rows, or none
}

const (
	tolerance = 1e-9
	minPivot  = 1e-7
	maxPivots = 2000
)

// New returns an LP with memory for a small problem.
func New(stock *scratch.Stock) *LP {
	const rows = 32
	m := &LP{Columns: scratch.Room[Column](2 * rows), Basis: scratch.Room[Column](rows), inverse: make([][]float64, rows)}
	for i := range m.inverse {
		stock.Float64(rows, &m.inverse[i])
	}
	stock.Float64(rows, &m.X, &m.Y, &m.dir)
	stock.Float64(stock.Arcs, &m.Slack, &m.Dual, &m.change)
	stock.Int32(rows, &m.Resource)
	stock.Int32(stock.Arcs, &m.Row, &m.changed)
	return m
}

// Used yields the columns of the paths that are part of the solution, and their values.
func (m *LP) Used(yield func(*Column, float64) bool) {
	for i := range m.Basis {
		if c := &m.Basis[i]; c.Path != nil && m.X[i] > InUse && !yield(c, m.X[i]) {
			return
		}
	}
}

// Reset starts with no rows and no columns.
func (m *LP) Reset(resources int) {
	m.Fixed, m.cursor, m.Columns, m.Basis, m.X = 0, 0, m.Columns[:0], m.Basis[:0], m.X[:0]
	m.Resource, m.inverse = m.Resource[:0], m.inverse[:0]
	m.Row, m.Dual, m.change = scratch.Zeroed(m.Row, resources), scratch.Zeroed(m.Dual, resources), scratch.Zeroed(m.change, resources)
	m.Slack = scratch.Sized(m.Slack, resources)
	for r := range m.Slack {
		m.Slack[r] = 1 + 1e-7*(1+float64(uint32(r)*0x9e3779b1)/(1<<32)) // perturbed against stalling
	}
}

// AddFixed adds a row with a unit column of the given cost to fill it.
func (m *LP) AddFixed(rhs, cost float64) int32 {
	row := int32(m.Fixed)
	unit := Column{Cost: cost, Class: graph.None, Side: row, SideCoef: 1}
	m.Fixed, m.Columns = m.Fixed+1, append(m.Columns, unit)
	m.addRow(graph.None, unit, rhs)
	return row
}

// addRow borders the inverse with a unit row and column, and returns the row.
func (m *LP) addRow(resource int32, c Column, value float64) []float64 {
	n := len(m.Basis)
	m.Resource, m.Basis, m.X = append(m.Resource, resource), append(m.Basis, c), append(m.X, value)
	for i := range m.inverse {
		m.inverse[i] = append(m.inverse[i], 0)
	}
	m.inverse = slices.Grow(m.inverse, 1)[:n+1]
	m.inverse[n] = scratch.Zeroed(m.inverse[n], n+1)
	m.inverse[n][n] = 1
	return m.inverse[n]
}

// addScaled adds a·x to y. The conversion rounds the product, so that every processor gives the same prices.
func addScaled(y, x []float64, a float64) {
	x = x[:len(y)]
	for i := range y {
		y[i] += float64(a * x[i])
	}
}

// ReducedCost returns the reduced cost of a column under the duals of the last solution.
func (m *LP) ReducedCost(c *Column) float64 {
	var sum float64
	for _, r := range c.Holds {
		sum += m.Dual[r]
	}
	cost := c.Cost - float64(c.Coef*sum)
	if c.Class != graph.None {
		cost -= m.Y[c.Class]
	}
	if c.Side != graph.None {
		cost -= float64(c.SideCoef * m.Y[c.Side])
	}
	return cost
}

// Threshold is the reduced cost below which a column improves.
func (m *LP) Threshold() float64 { return -tolerance * (1 + math.Abs(m.Y[0])/8) }

// Solve pivots until no column improves or the clock stops, and returns the objective.
func (m *LP) Solve(c *problem.Clock) float64 {
	m.cursor = 0
	for pivots := 0; ; pivots++ {
		value := m.updateDuals()
		enter, row, ok := m.choose()
		c.Work += m.work
		m.work = 0
		if !ok || pivots > maxPivots || c.Expired() {
			return value
		}
		bounded := m.pivot(enter, row)
		if !bounded {
			return value
		}
	}
}

func (m *LP) updateDuals() (value float64) {
	n := len(m.Basis)
	m.Y = scratch.Zeroed(m.Y, n)
	for i := range m.Basis {
		if cost := m.Basis[i].Cost; cost != 0 {
			addScaled(m.Y, m.inverse[i], cost)
			value += float64(cost * m.X[i])
		}
	}
	for i := m.Fixed; i < n; i++ {
		m.Dual[m.Resource[i]] = m.Y[i]
	}
	m.work += int64(n*n)/8 + 4
	return value
}

// choose returns a column that improves. If it is the slack of a resource, row is that resource's; else it is 0.
func (m *LP) choose() (enter Column, row int, ok bool) {
	best := m.Threshold()
	for i := m.Fixed; i < len(m.Basis); i++ {
		if -m.Y[i] < best {
			best, enter, row, ok = -m.Y[i], Column{Class: graph.None, Side: int32(i), SideCoef: 1}, i, true
		}
		if m.Overuse == nil {
			continue
		}
		if c, exists := m.Overuse(m.Resource[i]); exists {
			if cost := m.ReducedCost(&c); cost < best {
				best, enter, row, ok = cost, c, 0, true
			}
		}
	}
	// The newest columns first, and only to the end of a block that holds one that improves.
	for seen := 0; seen < len(m.Columns) && (!ok || seen%32 != 0); seen++ {
		m.cursor--
		if m.cursor < 0 {
			m.cursor = len(m.Columns) - 1
		}
		c := &m.Columns[m.cursor]
		if cost := m.ReducedCost(c); cost < best {
			best, enter, row, ok = cost, *c, 0, true
		}
		m.work += 1 + int64(len(c.Holds))/16
	}
	return enter, row, ok
}

// direction sets dir to how fast each basic column falls as c rises, and change to how fast each resource fills.
func (m *LP) direction(c *Column) {
	m.dir = scratch.Zeroed(m.dir, len(m.Basis))
	add := func(row int32, coef float64) {
		for i := range m.dir {
			m.dir[i] += float64(coef * m.inverse[i][row])
		}
	}
	if c.Class != graph.None {
		add(c.Class, 1)
	}
	if c.Side != graph.None {
		add(c.Side, c.SideCoef)
	}
	for _, r := range c.Holds {
		if m.Row[r] != 0 {
			add(m.Row[r], c.Coef)
		}
	}
	m.changed = m.changed[:0]
	m.spread(c, 1)
	for i, d := range m.dir {
		if math.Abs(d) > 1e-11 {
			m.spread(&m.Basis[i], -d)
		}
	}
}

func (m *LP) spread(c *Column, by float64) {
	by *= c.Coef
	for _, r := range c.Holds {
		if m.change[r] == 0 {
			m.changed = append(m.changed, r)
		}
		m.change[r] += by
	}
	m.work += int64(len(c.Holds)) / 4
}

// pivot brings a column into the basis, and reports whether something bounds it.
func (m *LP) pivot(enter Column, slackOf int) bool {
	m.direction(&enter)
	step, leave, full := math.Inf(1), graph.None, int32(graph.None)
	for i, d := range m.dir {
		if d > minPivot && m.X[i] < step*d {
			step, leave = m.X[i]/d, i
		}
	}
	for _, r := range m.changed {
		if d := m.change[r]; d > minPivot && m.Row[r] == 0 && m.Slack[r] < step*d {
			step, full = m.Slack[r]/d, r
		}
	}
	if full != graph.None {
		leave = m.activate(full)
	}
	step = max(step, 0)
	if leave == graph.None {
		step = 0
	}
	for _, r := range m.changed {
		m.Slack[r] -= float64(step * m.change[r])
		m.change[r] = 0
	}
	if leave == graph.None {
		return false
	}
	pivotRow := m.inverse[leave]
	for j := range pivotRow {
		pivotRow[j] /= m.dir[leave]
	}
	for i, d := range m.dir {
		m.X[i] -= float64(step * d)
		if i != leave && math.Abs(d) > 1e-11 {
			addScaled(m.inverse[i], pivotRow, -d)
		}
	}
	m.Basis[leave], m.X[leave] = enter, step
	if slackOf != 0 {
		m.deactivate(slackOf, leave)
	}
	return true
}

// activate gives a resource a row, with its slack in the basis, and returns the row.
func (m *LP) activate(r int32) int {
	n := len(m.Basis)
	row := m.addRow(r, Column{}, m.Slack[r])
	for i := range n {
		c := &m.Basis[i]
		if c.Path != nil && !c.Path.Set.Has(r) {
			continue
		}
		for _, held := range c.Holds {
			if held == r {
				addScaled(row, m.inverse[i], -c.Coef)
			}
		}
	}
	m.Row[r], m.dir = int32(n), append(m.dir, m.change[r])
	return n
}

// deactivate drops the row of a resource that is no longer full, and its slack from the basis.
func (m *LP) deactivate(row, slack int) {
	last, r := len(m.Basis)-1, m.Resource[row]
	m.Resource[row] = m.Resource[last]
	m.Row[m.Resource[row]] = int32(row)
	m.Row[r], m.Dual[r] = 0, 0
	m.inverse[slack], m.inverse[last] = m.inverse[last], m.inverse[slack]
	m.Basis[slack], m.X[slack] = m.Basis[last], m.X[last]
	m.Resource, m.inverse, m.Basis, m.X = m.Resource[:last], m.inverse[:last], m.Basis[:last], m.X[:last]
	for i, values := range m.inverse {
		values[row] = values[last]
		m.inverse[i] = values[:last]
	}
}
