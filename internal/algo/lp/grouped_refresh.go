package lp

import "math"

// computePrices sets the prices at which every basic column costs as much as its key.
func (p *Grouped) computePrices() {
	p.entries = p.entries[:0]
	for place, j := range p.basic {
		if extra := p.columns[j].cost - p.columns[p.keyOf(j)].cost; extra != 0 {
			p.entries = append(p.entries, entry{int32(place), extra})
		}
	}
	for k, i := range p.full {
		p.price[i] = -dot(p.inverse[k], p.entries)
	}
	p.work += int64(len(p.full) * len(p.entries))
}

// refresh clears the rounding errors that updates have piled up.
func (p *Grouped) refresh(stop func() bool) {
	const drift = 1e-8
	p.sinceCheck = 0
	if p.computeValues() > drift {
		if !p.invert(stop) {
			p.restart()
		}
		p.computeValues()
	}
	p.computePrices()
}

// computeValues solves the basis for its values, and returns the largest error left in a full row.
func (p *Grouped) computeValues() float64 {
	copy(p.slack, p.limit)
	for _, g := range p.groups {
		p.columns[g.key].value = g.size
		p.columns[g.key].addTo(p.slack, -g.size)
	}
	values := make([]float64, len(p.basic))
	for k, i := range p.full {
		addMultiple(values, p.inverse[k], p.slack[i])
	}
	for place, j := range p.basic {
		c, key := &p.columns[j], &p.columns[p.keyOf(j)]
		c.value = values[place]
		key.value -= c.value
		c.addTo(p.slack, -c.value)
		key.addTo(p.slack, c.value)
	}
	p.work += int64(len(p.full)*len(p.full) + 20*len(p.groups))
	var worst float64
	for _, i := range p.full {
		worst = max(worst, math.Abs(p.slack[i])/(1+p.limit[i]*1e-3))
		p.slack[i] = 0
	}
	return worst
}

// invert computes the inverse afresh, and reports whether the kernel has one.
// If it is stopped, the old inverse stays.
func (p *Grouped) invert(stop func() bool) bool {
	transposed := newInverter(len(p.basic))
	for place, j := range p.basic {
		p.scatter(transposed.rows[place], &p.columns[j], 1)
		p.scatter(transposed.rows[place], &p.columns[p.keyOf(j)], -1)
	}
	ok := transposed.invert(p.inverse, stop)
	p.work += transposed.work
	return ok
}

func (p *Grouped) scatter(byPlace []float64, c *column, times float64) {
	for k, i := range c.rows {
		if place := p.place[i]; place != none {
			byPlace[place] += times * c.weight(k)
		}
	}
}

// restart goes back to the first basis, the one basis that is known to be sound.
func (p *Grouped) restart() {
	for j := range p.columns {
		p.columns[j].value, p.columns[j].place = 0, none
	}
	for g := range p.groups {
		p.groups[g].key = p.groups[g].columns[0]
	}
	for _, i := range p.full {
		p.place[i], p.price[i] = none, 0
	}
	p.full, p.basic, p.inverse = p.full[:0], p.basic[:0], p.inverse[:0]
	p.computeValues()
}
