package lp

import (
	"math"
	"slices"
)

// InUse is the least value at which a column counts as part of the solution.
const InUse = 1e-5

// A Master is a restricted master problem over paths of type P, and its basis:
// each class takes as many paths as it has slots, and each resource is used at
// most once. The method is the primal simplex, with rows only for the resources that are full.
type Master[P any] struct {
	holds func(path *P, resource int32) bool

	Fixed   int // the rows of the classes and side constraints come first
	Columns []Column[P]
	cursor  int

	// By row of the basis.
	Basis    []Column[P]
	X, Y     []float64 // the basic variables, and the duals
	Resource []int32
	inverse  [][]float64
	dir      []float64

	// By resource.
	Row         []int32 // 0 if it has none
	Slack, Dual []float64
	change      []float64
	changed     []int32
	Overuse     func(r int32) (Column[P], bool) // the column that shares a resource, if there is one
	work        int64
}

// A Column has the value 1 in the row of its class, Coef in the rows of its
// resources, and SideCoef in one other fixed row.
type Column[P any] struct {
	Cost           float64
	Path           *P // nil unless it is one
	Holds          []int32
	Coef, SideCoef float64
	Class, Side    int32 // rows, or none
}

const maxPivots = 2000

// NewMaster returns a Master with memory for a small problem over so many
// resources. holds tells, faster than a column's list, whether a path holds a resource.
func NewMaster[P any](resources int, holds func(path *P, resource int32) bool) *Master[P] {
	const rows = 32
	m := &Master[P]{holds: holds, Columns: mapped[Column[P]](2 * rows), Basis: mapped[Column[P]](rows), inverse: make([][]float64, rows)}
	block := mapped[float64](rows*(rows+3) + 3*resources)
	take := func(room int) (buffer []float64) {
		buffer, block = block[:0:room], block[room:room]
		return buffer
	}
	for i := range m.inverse {
		m.inverse[i] = take(rows)
	}
	m.X, m.Y, m.dir = take(rows), take(rows), take(rows)
	m.Slack, m.Dual, m.change = take(resources), take(resources), take(resources)
	m.Resource, m.Row, m.changed = mapped[int32](rows), mapped[int32](resources), mapped[int32](resources)
	return m
}

// mapped returns an empty buffer for n values, written once so that its first use takes no page fault.
func mapped[T any](n int) []T { return zeroed(make([]T, n), n)[:0] }

// Used yields the columns of the paths that are part of the solution, and their values.
func (m *Master[P]) Used(yield func(*Column[P], float64) bool) {
	for i := range m.Basis {
		if c := &m.Basis[i]; c.Path != nil && m.X[i] > InUse && !yield(c, m.X[i]) {
			return
		}
	}
}

// Reset starts with no rows and no columns.
func (m *Master[P]) Reset(resources int) {
	m.Fixed, m.cursor, m.Columns, m.Basis, m.X = 0, 0, m.Columns[:0], m.Basis[:0], m.X[:0]
	m.Resource, m.inverse = m.Resource[:0], m.inverse[:0]
	m.Row, m.Dual, m.change = zeroed(m.Row, resources), zeroed(m.Dual, resources), zeroed(m.change, resources)
	m.Slack = zeroed(m.Slack, resources)
	for r := range m.Slack {
		m.Slack[r] = 1 + 1e-7*(1+float64(uint32(r)*0x9e3779b1)/(1<<32)) // perturbed against stalling
	}
}

// AddFixed adds a row with a unit column of the given cost to fill it.
func (m *Master[P]) AddFixed(rhs, cost float64) int32 {
	row := int32(m.Fixed)
	unit := Column[P]{Cost: cost, Class: none, Side: row, SideCoef: 1}
	m.Fixed, m.Columns = m.Fixed+1, append(m.Columns, unit)
	m.addRow(none, unit, rhs)
	return row
}

// UsesFillers reports whether the solution uses the unit column of one of the first rows.
func (m *Master[P]) UsesFillers(rows int) bool {
	for i := range m.Basis {
		if row := m.Basis[i].fills(); row != none && row < rows && m.X[i] > InUse {
			return true
		}
	}
	return false
}

// SetFillerCost changes the cost of a fixed row's unit column.
func (m *Master[P]) SetFillerCost(row int, cost float64) {
	m.Columns[row].Cost = cost
	for i := range m.Basis {
		if m.Basis[i].fills() == row {
			m.Basis[i].Cost = cost
		}
	}
}

// fills returns the row of a unit column, and else none.
func (c *Column[P]) fills() int {
	if c.Path != nil || len(c.Holds) > 0 || c.SideCoef == 0 {
		return none
	}
	return int(c.Side)
}

// addRow borders the inverse with a unit row and column, and returns the row.
func (m *Master[P]) addRow(resource int32, c Column[P], value float64) []float64 {
	n := len(m.Basis)
	m.Resource, m.Basis, m.X = append(m.Resource, resource), append(m.Basis, c), append(m.X, value)
	for i := range m.inverse {
		m.inverse[i] = append(m.inverse[i], 0)
	}
	m.inverse = slices.Grow(m.inverse, 1)[:n+1]
	m.inverse[n] = zeroed(m.inverse[n], n+1)
	m.inverse[n][n] = 1
	return m.inverse[n]
}

// ReducedCost returns the reduced cost of a column under the duals of the last solution.
func (m *Master[P]) ReducedCost(c *Column[P]) float64 {
	var sum float64
	for _, r := range c.Holds {
		sum += m.Dual[r]
	}
	cost := c.Cost - float64(c.Coef*sum)
	if c.Class != none {
		cost -= m.Y[c.Class]
	}
	if c.Side != none {
		cost -= float64(c.SideCoef * m.Y[c.Side])
	}
	return cost
}

// Threshold is the reduced cost below which a column improves.
func (m *Master[P]) Threshold() float64 { return -costTolerance * (1 + math.Abs(m.Y[0])/8) }

// Solve pivots until no column improves or expired returns true, and returns the objective.
// It adds to work, in steps of roughly 10 ns.
func (m *Master[P]) Solve(work *int64, expired func() bool) float64 {
	m.cursor = 0
	for pivots := 0; ; pivots++ {
		value := m.updateDuals()
		enter, row, ok := m.choose()
		*work += m.work
		m.work = 0
		if !ok || pivots > maxPivots || expired() {
			return value
		}
		bounded := m.pivot(enter, row)
		if !bounded {
			return value
		}
	}
}

func (m *Master[P]) updateDuals() (value float64) {
	n := len(m.Basis)
	m.Y = zeroed(m.Y, n)
	for i := range m.Basis {
		if cost := m.Basis[i].Cost; cost != 0 {
			addMultiple(m.Y, m.inverse[i], cost)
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
func (m *Master[P]) choose() (enter Column[P], row int, ok bool) {
	best := m.Threshold()
	for i := m.Fixed; i < len(m.Basis); i++ {
		if -m.Y[i] < best {
			best, enter, row, ok = -m.Y[i], Column[P]{Class: none, Side: int32(i), SideCoef: 1}, i, true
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
func (m *Master[P]) direction(c *Column[P]) {
	m.dir = zeroed(m.dir, len(m.Basis))
	add := func(row int32, coef float64) {
		for i := range m.dir {
			m.dir[i] += float64(coef * m.inverse[i][row])
		}
	}
	if c.Class != none {
		add(c.Class, 1)
	}
	if c.Side != none {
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

func (m *Master[P]) spread(c *Column[P], by float64) {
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
func (m *Master[P]) pivot(enter Column[P], slackOf int) bool {
	m.direction(&enter)
	step, leave, full := math.Inf(1), none, int32(none)
	for i, d := range m.dir {
		if d > leastPivot && m.X[i] < step*d {
			step, leave = m.X[i]/d, i
		}
	}
	for _, r := range m.changed {
		if d := m.change[r]; d > leastPivot && m.Row[r] == 0 && m.Slack[r] < step*d {
			step, full = m.Slack[r]/d, r
		}
	}
	if full != none {
		leave = m.activate(full)
	}
	step = max(step, 0)
	if leave == none {
		step = 0
	}
	for _, r := range m.changed {
		m.Slack[r] -= float64(step * m.change[r])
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
		m.X[i] -= float64(step * d)
		if i != leave && math.Abs(d) > 1e-11 {
			addMultiple(m.inverse[i], pivotRow, -d)
		}
	}
	m.Basis[leave], m.X[leave] = enter, step
	if slackOf != 0 {
		m.deactivate(slackOf, leave)
	}
	return true
}

// activate gives a resource a row, with its slack in the basis, and returns the row.
func (m *Master[P]) activate(r int32) int {
	n := len(m.Basis)
	row := m.addRow(r, Column[P]{}, m.Slack[r])
	for i := range n {
		c := &m.Basis[i]
		if c.Path != nil && !m.holds(c.Path, r) {
			continue
		}
		for _, held := range c.Holds {
			if held == r {
				addMultiple(row, m.inverse[i], -c.Coef)
			}
		}
	}
	m.Row[r], m.dir = int32(n), append(m.dir, m.change[r])
	return n
}

// deactivate drops the row of a resource that is no longer full, and its slack from the basis.
func (m *Master[P]) deactivate(row, slack int) {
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
