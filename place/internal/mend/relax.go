package mend

import (
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/lp"
	"github.com/routeproof/routeproof/internal/base/parallel"
)

// A relaxation is the linear program of a tree's node, in which items may be spread over their options.
// Its rows are the problem's, and then one for each level.
type relaxation struct {
	*tree
	program *lp.Grouped
	columns [][]column // by member

	prices []float64 // by row, for each unit of size
	rates  Score     // by level; 1 for the goal's own
	// bound is proven of the node, and proof is how it would rise under tighter limits.
	bound  float64
	proof  Score
	solved bool
}

type column struct {
	id     int32
	option *Option
}

// relax solves a node's program by column generation. It stops early if the bound passes the cutoff.
func (t *tree) relax(ctx context.Context, cutoff float64, stop func() bool) *relaxation {
	x := t.newRelaxation()
	defer func() { t.work += 3 * x.program.Work() }()
	for {
		if !x.program.Solve(stop) {
			return x
		}
		x.readPrices()
		if x.addKnown() {
			continue
		}
		added := x.price(ctx)
		if x.solved = !added && ctx.Err() == nil; !added || x.bound > cutoff || stop() {
			return x
		}
	}
}

func (t *tree) newRelaxation() *relaxation {
	// A column that loads nothing makes a start. It is dear enough to leave if the node has any solution.
	const dear = 1e4
	limits := make([]float64, len(t.room)+levels)
	for row, room := range t.room {
		limits[row] = float64(room) / t.meanSize
	}
	for l := range levels {
		limits[len(t.room)+l] = min((t.limit[l]-t.others[l])/t.unit[l], Unlimited)
	}
	x := &relaxation{tree: t, program: lp.NewGrouped(limits), columns: make([][]column, len(t.members)), prices: make([]float64, len(t.room))}
	for k := range t.members {
		m := &t.members[k]
		x.program.AddGroup(1, dear*max(1, float64(t.Items[m.item].Size)/t.meanSize), nil, nil)
		for _, o := range [...]*Option{t.Choice[m.item], m.last} {
			if o != nil && t.admits(m, o) {
				x.add(k, o)
			}
		}
	}
	t.work += int64(20*len(limits) + 300*len(t.members))
	return x
}

// add puts an option of member k in the program, and reports whether it is new there.
func (x *relaxation) add(k int, o *Option) bool {
	if slices.ContainsFunc(x.columns[k], func(c column) bool { return c.option == o }) {
		return false
	}
	m := &x.members[k]
	size, score := x.Items[m.item].Size, o.Score.atLeast(&m.floor)
	rows, weights := make([]int32, 0, len(o.Rows)+x.level), make([]float64, 0, len(o.Rows)+x.level)
	for _, row := range o.Rows {
		if x.room[row] < x.reach && !slices.Contains(m.paid, row) {
			rows, weights = append(rows, row), append(weights, float64(size)/x.meanSize)
		}
	}
	for l := range x.level {
		if score[l] > 0 && !math.IsInf(x.limit[l], 1) {
			rows, weights = append(rows, int32(len(x.room)+l)), append(weights, score[l]/x.unit[l])
		}
	}
	x.columns[k] = append(x.columns[k], column{x.program.AddWeightedColumn(k, score[x.level]/x.unit[x.level], rows, weights), o})
	x.work += 200
	return true
}

func (x *relaxation) readPrices() {
	price := func(row int) float64 {
		if price := x.program.Price(row); price > 1e-11 && price < 1e30 {
			return price * x.unit[x.level]
		}
		return 0
	}
	for row := range x.prices {
		x.prices[row] = price(row) / x.meanSize
	}
	x.rates = Score{}
	for l := range x.level {
		if !math.IsInf(x.limit[l], 1) {
			x.rates[l] = price(len(x.room)+l) / x.unit[l]
		}
	}
	x.rates[x.level] = 1
}

// priced returns what a member pays for these rows and this score.
func (x *relaxation) priced(m *member, rows []int32, score *Score) float64 {
	charged, paid := score.atLeast(&m.floor), 0.0
	for _, row := range rows {
		if x.prices[row] > 0 && !slices.Contains(m.paid, row) {
			paid += x.prices[row]
		}
	}
	return charged.dot(&x.rates) + float64(x.Items[m.item].Size)*paid
}

// cheapestKnown returns the known option for which a member pays least, or nil.
func (x *relaxation) cheapestKnown(m *member) (best *Option, least float64) {
	least = math.Inf(1)
	for _, o := range x.Items[m.item].Options {
		if paid := x.priced(m, o.Rows, &o.Score); paid < least && x.admits(m, o) {
			best, least = o, paid
		}
	}
	return best, least
}

// addIfBetter adds an option that would improve the program's solution.
func (x *relaxation) addIfBetter(k int, o *Option, paid float64) bool {
	current := x.program.GroupPrice(k)
	return o != nil && paid/x.unit[x.level] < current-1e-8*(1+current) && x.add(k, o)
}

func (x *relaxation) addKnown() (added bool) {
	for k := range x.members {
		o, paid := x.cheapestKnown(&x.members[k])
		added = x.addIfBetter(k, o, paid) || added
		x.work += int64(30 * len(x.Items[x.members[k].item].Options))
	}
	return added
}

// price finds each member's cheapest option, and with them a bound. It reports whether any improves the program.
//
// Each member pays at least its least, and the prices in those payments come to no more than
// price × room and rate × limit. That holds for any prices, so no error in them can make the bound wrong.
func (x *relaxation) price(ctx context.Context) (added bool) {
	common := x.weigh(x.rates[Cost], x.prices)
	found := make([]offer, len(x.members))
	threads := x.Threads
	if len(x.members) < 100 { // Starting threads would cost more than it gains.
		threads = 1
	}
	parallel.Each(threads, len(found), func(thread, k int) { found[k] = x.cheapest(ctx, thread, &x.members[k], common) })
	paid, refund := x.others[x.level], 0.0
	for k, f := range found {
		added = x.addIfBetter(k, f.option, f.paid) || added
		paid, x.work = paid+f.least, x.work+f.work
	}
	for row, price := range x.prices {
		refund += price * float64(x.room[row])
	}
	for l, rate := range x.rates[:x.level] {
		if rate > 0 {
			refund += rate * (x.limit[l] - x.others[l])
		}
	}
	if bound := paid*(1-rounding) - refund*(1+rounding); bound > x.bound {
		x.bound, x.proof = bound, x.rates
		x.proof[x.level] = 0
	}
	return added
}

// An offer is a member's cheapest option that was found, and the least that it pays for any.
type offer struct {
	option      *Option
	paid, least float64
	work        int64
}

func (x *relaxation) cheapest(ctx context.Context, thread int, m *member, weights *Weights) (f offer) {
	it := &x.Items[m.item]
	f.option, f.paid = x.cheapestKnown(m)
	f.least = f.paid
	var room []int64
	for k := range it.Families {
		family := &it.Families[k]
		floor := x.priced(m, family.Rows, &family.Least)
		if floor >= f.paid || !family.Least.within(&m.ceiling) {
			continue
		}
		if ctx.Err() != nil {
			f.least = min(f.least, floor)
			continue
		}
		if room == nil {
			room, weights = x.viewOf(m, weights)
		}
		counts := family.Least.atLeast(&m.floor)
		counts[Cost] = 0
		charge := counts.dot(&x.rates)
		o, least := x.search(ctx, thread, Request{Item: m.item, Family: k, Weights: weights, Room: room}, f.paid-charge)
		f.least, f.work = min(f.least, max(charge+least, floor)), f.work+x.searchWork(m.item)
		if o == nil || !x.admits(m, o) {
			continue
		}
		if paid := x.priced(m, o.Rows, &o.Score); paid < f.paid {
			f.option, f.paid = o, paid
		}
	}
	return f
}

// viewOf returns the rooms and the weights that a member has after the branches on it.
func (x *relaxation) viewOf(m *member, common *Weights) ([]int64, *Weights) {
	if len(m.paid)+len(m.barred) == 0 {
		return x.room, common
	}
	room, prices := slices.Clone(x.room), slices.Clone(x.prices)
	for _, row := range m.paid {
		room[row], prices[row] = Unlimited, 0
	}
	for _, row := range m.barred {
		room[row] = -1
	}
	return room, x.weigh(x.rates[Cost], prices)
}

// A share is how much of a member the program puts on an option.
type share struct {
	*Option
	amount float64
}

func (x *relaxation) shares(k int) (shares []share) {
	for _, c := range x.columns[k] {
		if amount := x.program.Value(c.id); amount > 1e-5 {
			shares = append(shares, share{c.option, amount})
		}
	}
	return shares
}

// rounded returns the best choice with each member on its largest share. It may overload rows.
func (x *relaxation) rounded() Choice {
	c := slices.Clone(x.Choice)
	for k := range x.members {
		most := 0.0
		for _, s := range x.shares(k) {
			if s.amount > most {
				c[x.members[k].item], most = s.Option, s.amount
			}
		}
		x.members[k].last = c[x.members[k].item]
	}
	return c
}

// A root is what the program of all items says about a goal.
type root struct {
	goal
	solved  bool
	rounded Choice // nil until the program has been tried
}

func (s *solver) solveRoot(ctx context.Context, r *root) {
	t := s.newTree(r.goal, s.everyone())
	t.floor()
	x := t.relax(ctx, s.Score[r.level]-s.step[r.level], func() bool { return ctx.Err() != nil })
	r.solved, r.rounded = true, x.rounded()
	s.certify(&r.goal, certificate{value: x.bound, rates: x.proof})
}
