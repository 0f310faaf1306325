package exact

import (
	"math"
	"slices"
)

// A master is the linear program over the paths found so far: each class takes
// as many paths as it has slots, and each resource is used at most once.
//
// It is a primal simplex whose basis has rows only for the resources that are
// full, so the inverse is small and dense. It only proposes prices and
// branches: no proof rests on it.
type master struct {
	fixed   int // the rows of the classes and side constraints come first
	columns []column
	cursor  int

	// By row of the basis.
	basis    []column
	x, y     []float64
	resource []int32
	inverse  [][]float64
	dir      []float64

	// By resource.
	row         []int32 // 0 if it has none
	slack, dual []float64
	change      []float64
	changed     []int32
	overuse     func(r int32) (column, bool) // the column that shares a resource, if there is one
	work        int64
}

// A column has the value 1 in the row of its class, coef in the rows of its
// resources, and sideCoef in one other fixed row.
type column struct {
	cost           float64
	path           *path
	holds          []int32
	coef, sideCoef float64
	class, side    int32 // rows, or none
}

const (
	tolerance = 1e-9
	minPivot  = 1e-7
	maxPivots = 2000
)

// reset starts with no rows and no columns.
func (m *master) reset(resources int) {
	m.fixed, m.cursor, m.columns, m.basis, m.x = 0, 0, m.columns[:0], m.basis[:0], m.x[:0]
	m.resource, m.inverse = m.resource[:0], m.inverse[:0]
	m.row, m.dual, m.change = zeroed(m.row, resources), zeroed(m.dual, resources), zeroed(m.change, resources)
	m.slack = sized(m.slack, resources)
	for r := range m.slack {
		m.slack[r] = 1 + 1e-7*(1+float64(uint32(r)*0x9e3779b1)/(1<<32)) // perturbed against stalling
	}
}

// addFixed adds a row with a unit column of the given cost to fill it.
func (m *master) addFixed(rhs, cost float64) int32 {
	row := int32(m.fixed)
	unit := column{cost: cost, class: none, side: row, sideCoef: 1}
	m.fixed, m.columns = m.fixed+1, append(m.columns, unit)
	m.addRow(none, unit, rhs)
	return row
}

// addRow borders the inverse with a unit row and column, and returns the row.
func (m *master) addRow(resource int32, c column, value float64) []float64 {
	n := len(m.basis)
	m.resource, m.basis, m.x = append(m.resource, resource), append(m.basis, c), append(m.x, value)
	for i := range m.inverse {
		m.inverse[i] = append(m.inverse[i], 0)
	}
	m.inverse = slices.Grow(m.inverse, 1)[:n+1]
	m.inverse[n] = zeroed(m.inverse[n], n+1)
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

func (m *master) reducedCost(c *column) float64 {
	var sum float64
	for _, r := range c.holds {
		sum += m.dual[r]
	}
	cost := c.cost - float64(c.coef*sum)
	if c.class != none {
		cost -= m.y[c.class]
	}
	if c.side != none {
		cost -= float64(c.sideCoef * m.y[c.side])
	}
	return cost
}

// threshold is the reduced cost below which a column improves.
func (m *master) threshold() float64 { return -tolerance * (1 + math.Abs(m.y[0])/8) }

// solve pivots until no column improves or the clock stops, and returns the objective.
func (m *master) solve(c *clock) float64 {
	m.cursor = 0
	for pivots := 0; ; pivots++ {
		value := m.updateDuals()
		enter, row, ok := m.choose()
		c.work, m.work = c.work+m.work, 0
		if !ok || pivots > maxPivots || c.expired() || !m.pivot(enter, row) {
			return value
		}
	}
}

func (m *master) updateDuals() (value float64) {
	n := len(m.basis)
	m.y = zeroed(m.y, n)
	for i := range m.basis {
		if cost := m.basis[i].cost; cost != 0 {
			addScaled(m.y, m.inverse[i], cost)
			value += float64(cost * m.x[i])
		}
	}
	for i := m.fixed; i < n; i++ {
		m.dual[m.resource[i]] = m.y[i]
	}
	m.work += int64(n*n)/8 + 4
	return value
}

// choose returns a column that improves. If it is the slack of a resource, row is that resource's; else it is 0.
func (m *master) choose() (enter column, row int, ok bool) {
	best := m.threshold()
	for i := m.fixed; i < len(m.basis); i++ {
		if -m.y[i] < best {
			best, enter, row, ok = -m.y[i], column{class: none, side: int32(i), sideCoef: 1}, i, true
		}
		if m.overuse == nil {
			continue
		}
		if c, exists := m.overuse(m.resource[i]); exists {
			if cost := m.reducedCost(&c); cost < best {
				best, enter, row, ok = cost, c, 0, true
			}
		}
	}
	// The newest columns first, and only to the end of a block that holds one that improves.
	for seen := 0; seen < len(m.columns) && (!ok || seen%32 != 0); seen++ {
		if m.cursor--; m.cursor < 0 {
			m.cursor = len(m.columns) - 1
		}
		c := &m.columns[m.cursor]
		if cost := m.reducedCost(c); cost < best {
			best, enter, row, ok = cost, *c, 0, true
		}
		m.work += 1 + int64(len(c.holds))/16
	}
	return enter, row, ok
}

// direction sets dir to how fast each basic column falls as c rises, and change to how fast each resource fills.
func (m *master) direction(c *column) {
	m.dir = zeroed(m.dir, len(m.basis))
	add := func(row int32, coef float64) {
		for i := range m.dir {
			m.dir[i] += float64(coef * m.inverse[i][row])
		}
	}
	if c.class != none {
		add(c.class, 1)
	}
	if c.side != none {
		add(c.side, c.sideCoef)
	}
	for _, r := range c.holds {
		if m.row[r] != 0 {
			add(m.row[r], c.coef)
		}
	}
	m.changed = m.changed[:0]
	m.spread(c, 1)
	for i, d := range m.dir {
		if math.Abs(d) > 1e-11 {
			m.spread(&m.basis[i], -d)
		}
	}
}

func (m *master) spread(c *column, by float64) {
	by *= c.coef
	for _, r := range c.holds {
		if m.change[r] == 0 {
			m.changed = append(m.changed, r)
		}
		m.change[r] += by
	}
	m.work += int64(len(c.holds)) / 4
}

// pivot brings a column into the basis, and reports whether something bounds it.
func (m *master) pivot(enter column, slackOf int) bool {
	m.direction(&enter)
	step, leave, full := math.Inf(1), none, int32(none)
	for i, d := range m.dir {
		if d > minPivot && m.x[i] < step*d {
			step, leave = m.x[i]/d, i
		}
	}
	for _, r := range m.changed {
		if d := m.change[r]; d > minPivot && m.row[r] == 0 && m.slack[r] < step*d {
			step, full = m.slack[r]/d, r
		}
	}
	if full != none {
		leave = m.activate(full)
	}
	if step = max(step, 0); leave == none {
		step = 0
	}
	for _, r := range m.changed {
		m.slack[r] -= float64(step * m.change[r])
		m.change[r] = 0
	}
	if leave == none {
		return false
	}
	pivotRow := m.inverse[leave]
	for j := range pivotRow {
		pivotRow[j] /= m.dir[leave]
	}
	for i, d := range m.dir {
		if m.x[i] -= float64(step * d); i != leave && math.Abs(d) > 1e-11 {
			addScaled(m.inverse[i], pivotRow, -d)
		}
	}
	m.basis[leave], m.x[leave] = enter, step
	if slackOf != 0 {
		m.deactivate(slackOf, leave)
	}
	return true
}

// activate gives a resource a row, with its slack in the basis, and returns the row.
func (m *master) activate(r int32) int {
	n := len(m.basis)
	row := m.addRow(r, column{}, m.slack[r])
	for i := range n {
		c := &m.basis[i]
		if c.path != nil && !c.path.set.has(r) {
			continue
		}
		for _, held := range c.holds {
			if held == r {
				addScaled(row, m.inverse[i], -c.coef)
			}
		}
	}
	m.row[r], m.dir = int32(n), append(m.dir, m.change[r])
	return n
}

// deactivate drops the row of a resource that is no longer full, and its slack from the basis.
func (m *master) deactivate(row, slack int) {
	last, r := len(m.basis)-1, m.resource[row]
	m.resource[row] = m.resource[last]
	m.row[m.resource[row]] = int32(row)
	m.row[r], m.dual[r] = 0, 0
	m.inverse[slack], m.inverse[last] = m.inverse[last], m.inverse[slack]
	m.basis[slack], m.x[slack] = m.basis[last], m.x[last]
	m.resource, m.inverse, m.basis, m.x = m.resource[:last], m.inverse[:last], m.basis[:last], m.x[:last]
	for i, values := range m.inverse {
		values[row] = values[last]
		m.inverse[i] = values[:last]
	}
}
