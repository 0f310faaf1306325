package arborescence

import (
	"context"
	"math"

	"github.com/routeproof/routeproof/internal/graph"
)

// iterations is the length of one round.
var iterations = 100

// A programme is the linear programme of one round, packed over the arcs that
// are still free and appear in a row.
type programme struct {
	columnOf []int32 // by arc; graph.None if it has no column
	columns  []column
	lines    []line
	entries  []int32   // the columns of each line in turn
	factors  []float64 // of the lines that have them
	ahead    []float64 // by column: the extrapolated value
	pull     []float64 // by column: what the duals pay for it
	reduced  []float64 // by arc; scratch for pricing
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
	least    float64
	size     int32
	weighted bool
}

func (p *programme) load(r *Relaxation) (work int64) {
	p.columnOf = resized(p.columnOf, len(r.value))
	for a := range p.columnOf {
		p.columnOf[a] = graph.None
	}
	p.columns, p.lines, p.entries, p.factors = p.columns[:0], p.lines[:0], p.entries[:0], p.factors[:0]
	for _, row := range r.rows {
		p.lines = append(p.lines, p.pack(r, row))
		work += 8 * int64(len(row.Arcs))
	}
	for j := range p.columns {
		p.columns[j].step = 1 / max(p.columns[j].step, 1)
	}
	p.ahead, p.pull = resized(p.ahead, len(p.columns)), resized(p.pull, len(p.columns))
	return work + 8*int64(len(r.value))
}

// pack appends a row's entries. The steps are the diagonal ones of Pock and
// Chambolle (ICCV 2011): one over the sum of a row's or a column's factors.
func (p *programme) pack(r *Relaxation, row constraint) line {
	l := line{variable: variable{anchor: row.dual, current: row.dual, image: row.dual}, least: row.Least, weighted: row.Factors != nil}
	for i, a := range row.Arcs {
		factor := row.factor(i)
		if r.state[a] != free {
			l.least -= factor * r.value[a]
			continue
		}
		if p.columnOf[a] == graph.None {
			x := r.value[a]
			p.columnOf[a] = int32(len(p.columns))
			p.columns = append(p.columns, column{variable{anchor: x, current: x, image: x}, float64(r.g.Cost[a]), a})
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
	return l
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
	for a, state := range r.state {
		if state == free {
			r.value[a] = 0
		}
	}
	for _, c := range p.columns {
		r.value[c.arc] = c.image
		primal += (c.image - c.anchor) * (c.image - c.anchor) / c.step
	}
	for i, l := range p.lines {
		r.rows[i].dual = l.image
		dual += (l.image - l.anchor) * (l.image - l.anchor) / l.step
	}
	if dual > 0 {
		const most = 2
		change := math.Sqrt(math.Sqrt(dual/primal) / r.balance)
		r.balance = min(max(r.balance*min(max(change, 1.0/most), most), 1e-6), 1e18)
	}
}
