package expand

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/lp"
)

// A goal is one of the two objectives, with a limit on the other.
type goal struct {
	serving bool // it lowers the value left out, and limits the cost
	limit   int64
}

func (g goal) valueOf(s score) int64 {
	if g.serving {
		return s.unserved
	}
	return s.cost
}

// A relaxation is a linear program that every plan within a goal's limit meets. Its first variables
// say that a candidate is built. If orders may be left out, the rest say that an open order is.
type relaxation struct {
	*builder
	goal
	program lp.Program
	counted int64 // the program's work that is part of the builder's

	absence []int32   // by order: its variable, or graph.None
	costs   []float64 // by variable
	point   []float64 // by variable: the last solution

	active, spare []*row // in the program, and dropped from it
	seen          map[string]bool
}

func newRelaxation(b *builder, g goal) *relaxation {
	x := &relaxation{builder: b, goal: g, absence: slices.Repeat([]int32{graph.None}, len(b.orders)), seen: map[string]bool{}}
	var limited []int32
	var factors []float64
	add := func(amount int64, isObjective bool) int32 {
		v, cost, most := int32(len(x.costs)), float64(amount), 1.0
		if !isObjective {
			limited, factors, cost = append(limited, v), append(factors, cost), 0
			if amount > g.limit {
				most = 0
			}
		}
		x.costs = append(x.costs, cost)
		return int32(x.program.AddVariable(cost, 0, most))
	}
	for _, price := range b.price {
		add(price, !g.serving)
	}
	for _, o := range b.open {
		if g.serving || o.value <= g.limit {
			x.absence[o.number] = add(o.value, g.serving)
		}
	}
	if g.limit < graph.Inf && len(limited) > 0 {
		x.program.AddRow(math.Inf(-1), float64(g.limit), limited, factors)
	}
	x.point = make([]float64, len(x.costs))
	return x
}

// presence returns how much of an order the point serves.
func (x *relaxation) presence(o *order) float64 {
	if v := x.absence[o.number]; v != graph.None {
		return 1 - x.point[v]
	}
	return 1
}

// excuse lets leaving an order out meet so much of a row.
func (x *relaxation) excuse(r *row, o *order, amount int64) {
	if v := x.absence[o.number]; v != graph.None {
		r.add(v, amount)
	}
}

// solve finds the next point, unless the work reaches a total first.
func (x *relaxation) solve(until int64) lp.Status {
	const stepsPerWork = 10
	count := func() {
		done := x.program.Work() / stepsPerWork
		x.work, x.counted = x.work+done-x.counted, done
	}
	status := x.program.Solve(func() bool { count(); return x.work >= until || x.stopped() })
	count()
	for v := range x.point {
		x.point[v] = x.program.Value(v)
	}
	for _, r := range x.active {
		if r.idle++; x.program.Dual(r.number) != 0 {
			r.idle = 0
		}
	}
	x.work += int64(len(x.point) + len(x.active))
	return status
}

// wholeBound rounds a proven bound up, since every objective is a whole number.
func wholeBound(bound float64) int64 { return int64(min(max(math.Ceil(bound), 0), graph.Inf/2)) }

// mostRows keeps the dense inverse of the program within some tens of megabytes.
const mostRows = 2000

// take adds a row unless it is nil or known, and reports whether it did.
func (x *relaxation) take(r *row) bool {
	if r == nil || len(x.active) >= mostRows {
		return false
	}
	key := fmt.Sprint(r.least, r.variables, r.factors)
	if x.work += 15 * int64(len(r.variables)); x.seen[key] {
		return false
	}
	x.seen[key] = true
	x.activate(r)
	return true
}

func (x *relaxation) activate(r *row) {
	factors := make([]float64, len(r.factors))
	for i, factor := range r.factors {
		factors[i] = float64(factor)
	}
	r.number, r.idle = x.program.AddRow(float64(r.least), math.Inf(1), r.variables, factors), 0
	x.active = append(x.active, r)
}

// revive brings back the dropped rows that the point breaks most, and returns their number.
func (x *relaxation) revive() int {
	const most = 30
	type broken struct {
		*row
		by float64
	}
	var list []broken
	for _, r := range x.spare {
		if by := r.breach(x.point); by > leastBreach/2 {
			list = append(list, broken{r, by})
		}
		x.work += 1 + int64(len(r.variables))/6
	}
	slices.SortStableFunc(list, func(a, b broken) int { return cmp.Compare(b.by, a.by) })
	list = list[:max(0, min(len(list), most, mostRows-len(x.active)))]
	for _, r := range list {
		x.activate(r.row)
	}
	x.spare = slices.DeleteFunc(x.spare, func(r *row) bool { return r.number != graph.None })
	return len(list)
}

// tidy drops the rows that have long been slack, and forgets the oldest of them if there are very many.
func (x *relaxation) tidy() {
	const patience, fewest, mostSpare = 8, 20, 6000
	idle := map[int]*row{}
	for _, r := range x.active {
		if r.idle > patience {
			idle[r.number] = r
		}
	}
	if len(idle) < fewest {
		return
	}
	x.program.DropRows(func(number int) bool {
		r := idle[number]
		if r != nil {
			r.number, x.spare = graph.None, append(x.spare, r)
		}
		return r != nil
	})
	x.active = slices.DeleteFunc(x.active, func(r *row) bool { return r.number == graph.None })
	if len(x.spare) > mostSpare {
		x.spare = slices.Delete(x.spare, 0, mostSpare/4)
		clear(x.seen)
	}
}
