package prove

import (
	"cmp"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/lp"
	"github.com/routeproof/routeproof/plan"
)

// A guess is a tariff in real numbers, with a weight of 1 on cost if cost has a limit.
type guess struct {
	perDelay float64
	prices   []price[float64] // by rising element
}

func guessOf(t *tariff, unit float64) guess {
	g := guess{perDelay: float64(t.perDelay) / unit}
	for _, e := range t.prices {
		g.prices = append(g.prices, price[float64]{e.element, float64(e.amount) / unit})
	}
	slices.SortFunc(g.prices, byElement)
	return g
}

func byElement(a, b price[float64]) int { return cmp.Compare(a.element, b.element) }

// toward returns the guess that lies a share of the way to another.
func (g guess) toward(other guess, share float64) guess {
	if share == 1 {
		return other
	}
	mix := guess{perDelay: float64((1-share)*g.perDelay) + float64(share*other.perDelay)}
	mix.prices = make([]price[float64], 0, len(g.prices)+len(other.prices))
	rest := other.prices
	for _, e := range g.prices {
		e.amount *= 1 - share
		for ; len(rest) > 0 && rest[0].element <= e.element; rest = rest[1:] {
			if rest[0].element == e.element {
				e.amount += float64(share * rest[0].amount)
			} else {
				mix.prices = append(mix.prices, price[float64]{rest[0].element, share * rest[0].amount})
			}
		}
		mix.prices = append(mix.prices, e)
	}
	for _, e := range rest {
		mix.prices = append(mix.prices, price[float64]{e.element, share * e.amount})
	}
	return mix
}

// unit returns the whole number that stands for 1 in a guess.
func (p *prover) unit(b *branch) int64 {
	unit := int64(1000)
	if b.cost == inf {
		unit *= 100
	}
	if p.maxTotal < inf { // The weight on a microsecond is small.
		unit *= 1_000_000
	}
	if b.cost < inf {
		unit = max(1, min(unit, (1<<48)/(b.cost+1)))
	}
	return unit
}

func (p *prover) round(b *branch, g guess) *tariff {
	unit := p.unit(b)
	whole := func(x float64) int64 { return int64(min(math.Round(x*float64(unit)), inf/4)) }
	t := &tariff{perDelay: whole(g.perDelay), prices: make([]price[int64], 0, len(g.prices))}
	if b.cost < inf {
		t.perCost = unit
	}
	risks := 0
	for _, e := range g.prices {
		if amount := whole(e.amount); amount > 0 && !b.known.has(e.element) {
			t.prices = append(t.prices, price[int64]{e.element, amount})
			if e.element >= p.firstRisk {
				risks++
			}
		}
	}
	if risks > maskBits { // They come last.
		slices.SortStableFunc(t.prices[len(t.prices)-risks:], func(a, b price[int64]) int { return cmp.Compare(b.amount, a.amount) })
		t.prices = t.prices[:len(t.prices)-risks+maskBits]
	}
	return t
}

// allowance returns the most that an answer in the case can weigh, up to inf.
func (p *prover) allowance(b *branch, t *tariff) int64 {
	most := plus(times(t.perCost, b.cost), times(t.perDelay, p.maxTotal))
	var shareable [sorts][]int64
	for _, e := range t.prices {
		most = plus(most, e.amount)
		if sort := p.sortOf(e.element); b.spare[sort] > 0 {
			shareable[sort] = append(shareable[sort], e.amount)
		}
	}
	for sort, prices := range shareable {
		slices.Sort(prices)
		for _, amount := range prices[max(0, int64(len(prices))-b.spare[sort]):] {
			most = plus(most, times(amount, int64(len(p.paths)-1)))
		}
	}
	return most
}

// closeBy writes a leaf if the floors, which hold, are high enough.
func (p *prover) closeBy(b *branch, t *tariff, floors []int64) bool {
	sum := int64(0)
	for _, floor := range floors {
		sum = plus(sum, floor)
	}
	if sum <= p.allowance(b, t) {
		return false
	}
	step := plan.Step{Rule: plan.RuleBound, Cost: t.perCost, Floors: floors}
	if t.perDelay > 0 {
		step.Delay = &t.perDelay
	}
	if len(t.prices) > 0 {
		step.Prices = make(map[string]int64, len(t.prices))
	}
	for _, e := range t.prices {
		step.Prices[p.name(e.element)] = e.amount
	}
	p.steps = append(p.steps, step)
	return true
}

// try finds the floors under a guess, and closes the case if they are high enough. Otherwise it
// returns how far short they fall, and leaves each class's lightest path in the class.
func (p *prover) try(b *branch, classes []class, g guess) (short float64, closed bool) {
	t := p.round(b, g)
	missing, floors := plus(p.allowance(b, t), 1), make([]int64, len(p.paths))
	for i := range classes {
		c := &classes[i]
		count := int64(len(c.members))
		var floor int64
		floor, c.lightest = p.lightest(c, t, (missing+count-1)/count)
		missing -= floor * count
		for _, member := range c.members {
			floors[member] = floor
		}
		if missing <= 0 {
			break
		}
	}
	return float64(missing) / float64(p.unit(b)), p.late || p.closeBy(b, t, floors)
}

// closeByPrices generates columns until some prices close the case. If none
// do, the master is left with paths that fit the case in fractions.
//
// The master's duals swing widely. In a case that takes long, it prices between them and the best guess so far (Wentges, 1997).
func (p *prover) closeByPrices(b *branch, classes []class) bool {
	const plainRounds, dearestUnfilled = 24, 500
	least, closed := p.try(b, classes, b.guess)
	if closed {
		return true
	}
	for i := range classes {
		if one := classes[i].lightest; one != nil && !slices.ContainsFunc(b.pool, one.same) {
			b.pool = append(b.pool, one)
		}
	}
	for unfilled := 2.0; ; unfilled *= 16 {
		m := p.formulate(b, classes, unfilled)
		for round, share, improved := 0, 1.0, true; improved || share < 1; round++ {
			share = 1
			if improved {
				p.master.Solve(new(int64), func() bool { return p.tick(64) })
			}
			if improved && round >= plainRounds {
				share = 0.5
			}
			point := b.guess.toward(m.duals(), share)
			short, closed := p.try(b, classes, point)
			if closed {
				return true
			}
			if short < least {
				least, b.guess = short, point
			}
			improved = m.addColumns()
		}
		if unfilled > dearestUnfilled || b.cost == inf || m.filled() {
			return false
		}
	}
}

func (one *path) same(other *path) bool {
	return one.kind == other.kind && one.cost == other.cost && slices.Equal(one.arcs, other.arcs)
}

// A program is the master as it stands for one case. Its first rows are the classes.
type program struct {
	*prover
	b        *branch
	classes  []class
	costUnit float64
	delayRow int32
}

// formulate starts the master with the case's pool. unfilled is the cost of a missing path, in limits on cost.
func (p *prover) formulate(b *branch, classes []class, unfilled float64) *program {
	m, master := &program{prover: p, b: b, classes: classes, costUnit: float64(b.cost + 1), delayRow: none}, p.master
	if b.cost == inf {
		m.costUnit, unfilled = 1, 1
	}
	master.Reset(p.elements)
	for i := range classes {
		master.AddFixed(float64(len(classes[i].members)), unfilled)
	}
	if p.maxTotal < inf {
		m.delayRow = master.AddFixed(float64(p.maxTotal)/float64(p.maxTotal+1)+1e-9, 0)
	}
	spareRows := [sorts]int32{none, none, none, none}
	for sort, spare := range b.spare {
		if spare > 0 && spare < inf {
			spareRows[sort] = master.AddFixed(float64(spare), 0)
		}
	}
	master.Overuse = func(e int32) (lp.Column[path], bool) {
		row := spareRows[p.sortOf(e)]
		return lp.Column[path]{Holds: p.identity[e : e+1], Coef: float64(1 - len(p.paths)), Class: none, Side: row, SideCoef: 1}, row != none
	}
	for e := int32(0); p.fallback && int(e) < p.elements; e++ {
		if b.spare[p.sortOf(e)] == inf {
			master.Slack[e] = inf
		}
	}
	for known := b.known; known != nil; known = known.rest {
		master.Slack[known.element] = inf
	}
	var admitted []*path
	for _, one := range b.pool {
		before := len(master.Columns)
		for i := range classes {
			if p.admits(&classes[i].slot, one) {
				master.Columns = append(master.Columns, m.column(i, one))
			}
		}
		if len(master.Columns) > before {
			admitted = append(admitted, one)
		}
	}
	b.pool = admitted
	return m
}

func (m *program) column(class int, one *path) lp.Column[path] {
	c := lp.Column[path]{Path: one, Holds: one.holds, Coef: 1, Class: int32(class), Side: m.delayRow, SideCoef: float64(one.delay) / float64(m.maxTotal+1)}
	if m.b.cost < inf {
		c.Cost = float64(one.cost) / m.costUnit
	}
	return c
}

// addColumns adds those of the classes' lightest paths that improve the master, and reports whether any does.
func (m *program) addColumns() (added bool) {
	for i := range m.classes {
		one := m.classes[i].lightest
		if one == nil {
			continue
		}
		c := m.column(i, one)
		has := func(old lp.Column[path]) bool { return old.Class == c.Class && old.Path != nil && one.same(old.Path) }
		if m.master.ReducedCost(&c) < m.master.Threshold() && !slices.ContainsFunc(m.master.Columns, has) {
			m.master.Columns, added = append(m.master.Columns, c), true
			if !slices.ContainsFunc(m.b.pool, one.same) {
				m.b.pool = append(m.b.pool, one)
			}
		}
	}
	return added
}

func (m *program) duals() (g guess) {
	master := m.master
	if m.delayRow != none {
		g.perDelay = max(0, -master.Y[m.delayRow]) * m.costUnit / float64(m.maxTotal+1)
	}
	for row := master.Fixed; row < len(master.Y); row++ {
		if amount := -master.Y[row] * m.costUnit; amount > 0 {
			g.prices = append(g.prices, price[float64]{master.Resource[row], amount})
		}
	}
	slices.SortFunc(g.prices, byElement)
	return g
}

// filled reports whether the master's solution has all its paths.
func (m *program) filled() bool {
	sum := 0.0
	for _, amount := range m.master.Used {
		sum += amount
	}
	return sum > float64(len(m.paths))-1e-4
}
