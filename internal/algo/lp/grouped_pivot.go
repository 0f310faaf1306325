package lp

import (
	"math"
	"slices"
)

const (
	costTolerance  = 1e-9
	valueTolerance = 1e-10
)

// A member is a variable of the program: a column or, if column is none, the slack of a row.
type member struct {
	column, row int32
	reduced     float64 // of one that enters: the change in the objective for each unit
}

// A direction says how the basic variables change for each unit of the one that enters.
type direction struct {
	fall    []float64 // by place in basic
	nonzero []int32   // places in fall

	columnRate []float64 // by column; 0 unless it is in movedColumns
	rowRate    []float64 // by row, the rise of its load; 0 unless it is in movedRows
	rowSeen    []bool

	movedColumns, movedRows []int32
	entries                 []entry
}

// choose picks the variable to enter: the best of the slacks and of the next few groups that can improve.
func (p *Grouped) choose() (member, bool) {
	best := member{column: none, row: none}
	for _, i := range p.full {
		if p.price[i] < min(best.reduced, -costTolerance) {
			best.row, best.reduced = i, p.price[i]
		}
	}
	window := 8 + len(p.full)/2
	for seen := 0; seen < len(p.groups) && (seen < window || best.reduced == 0); seen++ {
		p.cursor++
		if p.cursor >= len(p.groups) {
			p.cursor = 0
		}
		g := &p.groups[p.cursor]
		if len(g.columns) == 1 {
			continue
		}
		current := p.priced(g.key)
		needed := -costTolerance * (1 + math.Abs(current))
		for _, j := range g.columns {
			if c := &p.columns[j]; j != g.key && c.place == none {
				if reduced := p.priced(j) - current; reduced < min(best.reduced, needed) {
					best = member{j, none, reduced}
				}
				p.work += int64(4 + len(c.rows))
			}
		}
	}
	return best, best.reduced < 0
}

// exchange brings a variable into the basis. It fails only if rounding has spoilt the inverse.
func (p *Grouped) exchange(in member) bool {
	defer p.clearDirection()
	p.computeDirection(in)
	out, step, ok := p.ratioTest()
	if !ok {
		return false
	}
	for _, j := range p.movedColumns {
		p.columns[j].value += step * p.columnRate[j]
	}
	for _, i := range p.movedRows {
		p.slack[i] -= step * p.rowRate[i]
	}
	var place int
	if out.column == none {
		p.slack[out.row] = 0
		place = p.grow(out.row)
	} else {
		c := &p.columns[out.column]
		c.value = 0
		if c.place == none {
			if demoted := p.demoteKey(out.column); !demoted {
				p.groups[c.group].key = in.column // The whole group moves, and the kernel stays as it is.
				return true
			}
		}
		place, c.place = int(c.place), none
	}
	p.pivot(place, in.reduced)
	if in.column == none {
		p.shrink(in.row, place)
	} else {
		p.basic[place], p.columns[in.column].place = in.column, int32(place)
	}
	return true
}

func (p *Grouped) computeDirection(in member) {
	p.fall = slices.Grow(p.fall[:0], len(p.basic)+1)[:len(p.basic)]
	clear(p.fall)
	if in.column == none {
		copy(p.fall, p.inverse[p.place[in.row]])
	} else {
		p.addSolved(&p.columns[in.column], 1)
		p.addSolved(&p.columns[p.keyOf(in.column)], -1)
		p.move(in.column, 1)
	}
	for place, fall := range p.fall {
		if math.Abs(fall) > negligible {
			p.nonzero = append(p.nonzero, int32(place))
			p.move(p.basic[place], -fall)
		} else {
			p.fall[place] = 0
		}
	}
	slices.Sort(p.movedColumns)
	p.movedColumns = slices.Compact(p.movedColumns)
	for _, j := range p.movedColumns {
		c := &p.columns[j]
		c.addTo(p.rowRate, p.columnRate[j])
		for _, i := range c.rows {
			if !p.rowSeen[i] {
				p.rowSeen[i], p.movedRows = true, append(p.movedRows, i)
			}
		}
		p.work += int64(40 + 3*len(c.rows))
	}
}

// addSolved adds a multiple of the inverse times a column to fall.
func (p *Grouped) addSolved(c *column, times float64) {
	for k, i := range c.rows {
		if place := p.place[i]; place != none {
			addMultiple(p.fall, p.inverse[place], times*c.weight(k))
			p.work += int64(len(p.fall))
		}
	}
}

// move shifts an amount to a column from the key of its group.
func (p *Grouped) move(j int32, rate float64) {
	key := p.keyOf(j)
	p.columnRate[j] += rate
	p.columnRate[key] -= rate
	p.movedColumns = append(p.movedColumns, j, key)
}

func (p *Grouped) clearDirection() {
	for _, j := range p.movedColumns {
		p.columnRate[j] = 0
	}
	for _, i := range p.movedRows {
		p.rowRate[i], p.rowSeen[i] = 0, false
	}
	p.nonzero, p.movedColumns, p.movedRows = p.nonzero[:0], p.movedColumns[:0], p.movedRows[:0]
}

// ratioTest finds the variable that reaches 0 first. Among near ties it takes
// the one that falls fastest, which keeps the inverse accurate (Harris, 1973).
func (p *Grouped) ratioTest() (out member, step float64, ok bool) {
	each := func(visit func(v member, value, fall float64)) {
		for _, j := range p.movedColumns {
			if fall := -p.columnRate[j]; fall > leastPivot {
				visit(member{column: j, row: none}, max(p.columns[j].value, 0), fall)
			}
		}
		for _, i := range p.movedRows {
			if fall := p.rowRate[i]; fall > leastPivot && p.place[i] == none {
				visit(member{column: none, row: i}, max(p.slack[i], 0), fall)
			}
		}
	}
	longest, fastest := math.Inf(1), 0.0
	each(func(_ member, value, fall float64) { longest = min(longest, (value+valueTolerance)/fall) })
	each(func(v member, value, fall float64) {
		if fall > fastest && value/fall <= longest {
			out, step, fastest = v, value/fall, fall
		}
	})
	return out, step, fastest > 0
}

// demoteKey swaps a key with a basic column of its group, if there is one.
func (p *Grouped) demoteKey(key int32) bool {
	g := &p.groups[p.columns[key].group]
	p.entries = p.entries[:0]
	for _, j := range g.columns {
		if place := p.columns[j].place; place != none {
			p.entries = append(p.entries, entry{place, 1})
		}
	}
	if len(p.entries) == 0 {
		return false
	}
	place := p.entries[0].place
	for _, row := range p.inverse {
		row[place] = -dot(row, p.entries)
	}
	g.key, p.basic[place] = p.basic[place], key
	p.columns[g.key].place, p.columns[key].place = none, place
	if p.fall[place] == 0 {
		p.nonzero = append(p.nonzero, place)
	}
	p.fall[place] = -p.columnRate[key]
	return true
}

// grow adds a row to the kernel with its own slack as the basic member, and returns its place.
func (p *Grouped) grow(row int32) int {
	size := len(p.basic)
	p.entries = p.entries[:0]
	for place, j := range p.basic {
		if a := p.columns[j].at(row) - p.columns[p.keyOf(j)].at(row); a != 0 {
			p.entries = append(p.entries, entry{int32(place), a})
		}
	}
	for k, r := range p.inverse {
		p.inverse[k] = append(r, -dot(r, p.entries))
	}
	p.work += int64(size * (20 + len(p.entries)))
	p.inverse = slices.Grow(p.inverse, 1)[:size+1] // A row that shrink left behind is used again.
	last := slices.Grow(p.inverse[size][:0], size+1)[:size+1]
	clear(last)
	last[size], p.inverse[size] = 1, last
	p.full, p.basic, p.place[row] = append(p.full, row), append(p.basic, none), int32(size)
	p.fall, p.nonzero = append(p.fall, p.rowRate[row]), append(p.nonzero, int32(size))
	return size
}

// pivot updates the inverse and the prices for a new variable at a place in the basis.
func (p *Grouped) pivot(place int, reduced float64) {
	sparse := 2*len(p.nonzero) < len(p.fall)
	for k, row := range p.inverse {
		if math.Abs(row[place]) <= negligible {
			row[place] = 0
			continue
		}
		factor := row[place] / p.fall[place]
		if sparse {
			for _, at := range p.nonzero {
				row[at] -= factor * p.fall[at]
			}
		} else {
			addMultiple(row, p.fall, -factor)
		}
		row[place] = factor
		p.price[p.full[k]] -= reduced * factor
		p.work += int64(len(p.nonzero))
	}
	p.work += int64(100 + 4*len(p.inverse))
}

// shrink takes a row out of the kernel, together with its slack, which is at the given place in the basis.
func (p *Grouped) shrink(row int32, place int) {
	last, k := len(p.full)-1, p.place[row]
	p.inverse[k], p.inverse[last] = p.inverse[last], p.inverse[k]
	p.full[k] = p.full[last]
	p.place[p.full[k]] = k
	p.place[row], p.price[row] = none, 0
	if place != last {
		p.basic[place] = p.basic[last]
		p.columns[p.basic[place]].place = int32(place)
	}
	p.inverse, p.full, p.basic = p.inverse[:last], p.full[:last], p.basic[:last]
	for k, r := range p.inverse {
		r[place] = r[last]
		p.inverse[k] = r[:last]
	}
}
