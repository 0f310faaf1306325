package lp

import "math"

// A Grouped is a linear program of this form, with its current basis:
//
//	minimise   Σ cost(j)·x(j)
//	subject to Σ x(j) over the columns of a group = the group's size
//	           Σ a(i,j)·x(j) ≤ limit(i) for each row i, and x ≥ 0.
//
// The method is the primal simplex with generalised upper bounds (Dantzig and
// Van Slyke, 1967). Each group keeps one key column outside the basis, and rows
// with room left are kept outside too. What remains, the kernel, is square in
// the number of full rows, whatever the number of groups and other rows.
//
// The basis is feasible at all times, so columns may be added and costs changed
// between calls. The arithmetic is floating point: use the prices as a guide,
// and prove bounds from them separately.
type Grouped struct {
	limit, slack, price []float64 // by row
	place               []int32   // by row: its place in full, or none
	columns             []column
	groups              []group

	full    []int32     // the rows of the kernel
	basic   []int32     // the columns of the kernel
	inverse [][]float64 // by place in full, then by place in basic

	cursor     int // the group at which pricing goes on
	sinceCheck int
	work       int64
	direction
}

type column struct {
	rows        []int32
	weights     []float64 // a(i,j) by place in rows; nil if all are 1
	cost, value float64
	group       int32
	place       int32 // in basic, or none
}

type group struct {
	size    float64
	key     int32
	columns []int32 // the first is the one that the group started with
}

// NewGrouped returns a problem with these rows and no groups. Limits and sizes should
// be scaled so that a typical size is about 1, and costs likewise.
func NewGrouped(limits []float64) *Grouped {
	rows := len(limits)
	p := &Grouped{limit: make([]float64, rows), slack: make([]float64, rows), price: make([]float64, rows), place: make([]int32, rows)}
	p.rowRate, p.rowSeen = make([]float64, rows), make([]bool, rows)
	for i, limit := range limits {
		// A different sliver of extra room in each row breaks the ties on which the method would stall.
		_, spread := math.Modf(float64(i+1) * math.Phi)
		p.limit[i] = limit + 1e-7*(1+spread)
		p.slack[i], p.place[i] = p.limit[i], none
	}
	return p
}

// AddGroup adds a group whose whole size lies on one column, and returns that
// column. Groups count from 0. Add all before the first Solve; together they must fit the limits.
func (p *Grouped) AddGroup(size, cost float64, rows []int32, weights []float64) int32 {
	p.groups = append(p.groups, group{size: size, key: int32(len(p.columns))})
	j := p.AddWeightedColumn(len(p.groups)-1, cost, rows, weights)
	c := &p.columns[j]
	c.value = size
	c.addTo(p.slack, -size)
	return j
}

// AddColumn adds a column with a 1 in each of the rows. A row may be listed more than once.
func (p *Grouped) AddColumn(group int, cost float64, rows []int32) int32 {
	return p.AddWeightedColumn(group, cost, rows, nil)
}

// AddWeightedColumn adds a column with a weight for each of its rows, or 1 if weights is nil.
func (p *Grouped) AddWeightedColumn(group int, cost float64, rows []int32, weights []float64) int32 {
	j := int32(len(p.columns))
	p.columns = append(p.columns, column{rows: rows, weights: weights, cost: cost, group: int32(group), place: none})
	p.groups[group].columns = append(p.groups[group].columns, j)
	p.columnRate = append(p.columnRate, 0)
	return j
}

// SetCost changes the cost of a column.
func (p *Grouped) SetCost(column int32, cost float64) { p.columns[column].cost = cost }

// Value returns the amount on a column.
func (p *Grouped) Value(column int32) float64 { return p.columns[column].value }

// Price returns by how much the objective falls for each unit of extra room in a row.
func (p *Grouped) Price(row int) float64 { return max(p.price[row], 0) }

// GroupPrice returns the cost and the prices of the columns that a group uses.
// A column improves the solution only if it comes to less.
func (p *Grouped) GroupPrice(group int) float64 { return p.priced(p.groups[group].key) }

// Objective returns the cost of the current solution.
func (p *Grouped) Objective() float64 {
	var total float64
	for g := range p.groups {
		key := &p.columns[p.groups[g].key]
		total += key.cost * key.value
	}
	for _, j := range p.basic {
		total += p.columns[j].cost * p.columns[j].value
	}
	return total
}

// Divided calls yield for each group that may lie on several columns, possibly more than once.
func (p *Grouped) Divided(yield func(group int) bool) {
	for _, j := range p.basic {
		if !yield(int(p.columns[j].group)) {
			return
		}
	}
}

// Work counts the arithmetic done so far, in steps of roughly a nanosecond.
func (p *Grouped) Work() int64 { return p.work }

// Solve improves the solution until it is optimal, and reports whether it got
// there. It gives up when stop, which it asks now and then, returns true, or
// when the kernel would outgrow its memory.
func (p *Grouped) Solve(stop func() bool) bool {
	const maxKernel = 5000 // 200 MB
	p.computePrices()
	for step := 0; ; step++ {
		if step%16 == 15 && (stop() || len(p.full) > maxKernel) {
			return false
		}
		p.sinceCheck++
		if p.sinceCheck > 200+len(p.full) {
			p.refresh(stop)
		}
		in, ok := p.choose()
		if !ok {
			return true
		}
		if !p.exchange(in) {
			p.restart()
		}
	}
}

func (c *column) addTo(byRow []float64, times float64) {
	if c.weights != nil {
		for k, i := range c.rows {
			byRow[i] += times * c.weights[k]
		}
		return
	}
	for _, i := range c.rows {
		byRow[i] += times
	}
}

func (c *column) weight(k int) float64 {
	if c.weights == nil {
		return 1
	}
	return c.weights[k]
}

func (c *column) at(row int32) float64 {
	var total float64
	for k, i := range c.rows {
		if i == row {
			total += c.weight(k)
		}
	}
	return total
}

func (p *Grouped) priced(j int32) float64 {
	c := &p.columns[j]
	total := c.cost
	if c.weights != nil {
		for k, i := range c.rows {
			total += p.price[i] * c.weights[k]
		}
		return total
	}
	for _, i := range c.rows {
		total += p.price[i]
	}
	return total
}

func (p *Grouped) keyOf(j int32) int32 { return p.groups[p.columns[j].group].key }
