package arborescence

import (
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

const (
	// iterations is the length of a round. Short rounds let the cuts keep up.
	iterations = 50
	// columnsPerNode is how many arcs take part in a round, beside those in use.
	columnsPerNode = 5
	// caution shortens the dual steps, since duals that overshoot give a poor bound.
	caution = 0.5
)

// A programme is the linear programme of one round, packed over the arcs that
// look promising and the rows that they can break.
type programme struct {
	columnOf []int32 // by arc; graph.None if it has no column
	columns  []column
	lines    []line
	entries  []int32   // the columns of each line in turn
	factors  []float64 // of the lines that have them
	ahead    []float64 // by column: the extrapolated value
	pull     []float64 // by column: what the duals pay for it
}

// A variable is a primal or a dual value during a round.
type variable struct {
	anchor  float64 // at the start of the round
	current float64
	image   float64 // current after one plain step; always within its limits
	step    float64
}

type column struct {
	variable
	cost float64
	arc  int32
}

type line struct {
	variable
	least     float64
	row, size int32
	weighted  bool
}

func (p *programme) load(r *Relaxation) (work int64) {
	p.columns, p.lines, p.entries, p.factors = p.columns[:0], p.lines[:0], p.entries[:0], p.factors[:0]
	p.chooseColumns(r)
	for i, row := range r.rows {
		if row.dual > 0 || p.canFail(r, row.Row) {
			p.pack(r, i)
		}
		work += 30 + 12*int64(len(row.Arcs))
	}
	for j := range p.columns {
		p.columns[j].step = 1 / max(p.columns[j].step, 1)
	}
	p.ahead, p.pull = resized(p.ahead, len(p.columns)), resized(p.pull, len(p.columns))
	return work + 8*int64(len(r.value))
}

// chooseColumns takes the arcs in use and those of least reduced cost. The others
// stay at 0 for the round, and come back once the duals make them attractive.
func (p *programme) chooseColumns(r *Relaxation) {
	reduced, _, _ := r.reducedCosts(r.rowDuals())
	limit := math.Inf(1)
	if most := columnsPerNode * r.g.Nodes; len(reduced) > most {
		stride := len(reduced)/2048 | 1
		var sample []float64
		for a := 0; a < len(reduced); a += stride {
			if r.state[a] == free {
				sample = append(sample, reduced[a])
			}
		}
		slices.Sort(sample)
		if most/stride < len(sample) {
			limit = max(sample[most/stride], 0)
		}
	}
	p.columnOf = resized(p.columnOf, len(r.value))
	take := func(a int32) {
		x := r.value[a]
		p.columnOf[a] = int32(len(p.columns))
		p.columns = append(p.columns, column{variable{anchor: x, current: x, image: x}, float64(r.g.Cost[a]), a})
	}
	for a, x := range r.value {
		p.columnOf[a] = graph.None
		if r.state[a] == free && (x > 0 || reduced[a] <= limit) {
			take(int32(a))
		}
	}
	for _, row := range r.rows { // A cut needs a way to be met, or its dual would run away.
		best := int32(graph.None)
		for _, a := range row.Arcs {
			if row.idle != permanent && r.state[a] == free && (best == graph.None || reduced[a] < reduced[best]) {
				best = a
			}
		}
		if best != graph.None && p.columnOf[best] == graph.None {
			take(best)
		}
	}
}

// canFail reports whether some values of the columns break a row.
func (p *programme) canFail(r *Relaxation, row *Row) bool {
	least := 0.0
	for i, a := range row.Arcs {
		if factor := row.factor(i); r.state[a] == required || (factor < 0 && p.columnOf[a] != graph.None) {
			least += factor
		}
	}
	return least < row.Least
}

// pack appends a row's entries. The steps are the diagonal ones of Pock and
// Chambolle (ICCV 2011): one over the sum of a row's or a column's factors.
func (p *programme) pack(r *Relaxation, number int) {
	row := r.rows[number]
	l := line{variable: variable{anchor: row.dual, current: row.dual, image: row.dual}, row: int32(number), least: row.Least, weighted: row.Factors != nil}
	for i, a := range row.Arcs {
		factor := row.factor(i)
		if p.columnOf[a] == graph.None {
			l.least -= factor * r.value[a]
			continue
		}
		p.entries = append(p.entries, p.columnOf[a])
		if l.weighted {
			p.factors = append(p.factors, factor)
		}
		p.columns[p.columnOf[a]].step += math.Abs(factor)
		l.step += math.Abs(factor)
		l.size++
	}
	l.step = 1 / max(l.step, 1)
	p.lines = append(p.lines, l)
}

// iterate runs the primal-dual hybrid gradient method with reflection and
// Halpern's pull towards the starting point (Lu and Yang, 2024).
func (p *programme) iterate(ctx context.Context, balance float64) (work int64) {
	p.dualStep(0, 0)
	for k := 1; k <= iterations && (k%8 != 0 || ctx.Err() == nil); k++ {
		keep := 1 / float64(k+1)
		p.primalStep(1/balance, keep)
		p.dualStep(balance, keep)
		work += int64(len(p.entries) + len(p.factors) + 4*len(p.columns) + 12*len(p.lines))
	}
	return work
}

func (v *variable) moveTo(image, keep float64) {
	v.image = image
	v.current = keep*v.anchor + (1-keep)*(2*image-v.current)
}

func (p *programme) primalStep(scale, keep float64) {
	for j := range p.columns {
		c := &p.columns[j]
		x := c.current - scale*c.step*(c.cost-p.pull[j])
		if x < 0 {
			x = 0
		} else if x > 1 {
			x = 1
		}
		p.ahead[j], p.pull[j] = 2*x-c.current, 0
		c.moveTo(x, keep)
	}
}

func (p *programme) dualStep(scale, keep float64) {
	entries, factors, ahead, pull := p.entries, p.factors, p.ahead, p.pull
	for i := range p.lines {
		l := &p.lines[i]
		own := entries[:l.size]
		entries = entries[l.size:]
		sum := 0.0
		if l.weighted {
			for k, j := range own {
				sum += factors[k] * ahead[j]
			}
		} else {
			for _, j := range own {
				sum += ahead[j]
			}
		}
		y := l.current + scale*l.step*(l.least-sum)
		if y < 0 {
			y = 0
		}
		l.moveTo(y, keep)
		switch y := l.current; {
		case l.weighted:
			for k, j := range own {
				pull[j] += factors[k] * y
			}
			factors = factors[l.size:]
		case y != 0:
			for _, j := range own {
				pull[j] += y
			}
		}
	}
}

// store hands the round's result back, and balances the next round's steps by
// how far each side moved.
func (p *programme) store(r *Relaxation) {
	var primal, dual float64
	for _, c := range p.columns {
		r.value[c.arc] = c.image
		primal += (c.image - c.anchor) * (c.image - c.anchor) / c.step
	}
	for _, l := range p.lines {
		r.rows[l.row].dual = l.image
		dual += (l.image - l.anchor) * (l.image - l.anchor) / l.step
	}
	if dual > 0 {
		const most = 2
		change := math.Sqrt(caution * math.Sqrt(dual/primal) / r.balance)
		r.balance = min(max(r.balance*min(max(change, 1.0/most), most), 1e-6), 1e18)
	}
}
