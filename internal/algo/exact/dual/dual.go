// Package dual turns Lagrange multipliers into reduced costs on the model's
// arcs. Whatever multipliers it is given, the prices that it installs are valid
// and cannot overflow, so no proof rests on where they came from.
package dual

import (
	"math/bits"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// The side constraints, beside "one path to a resource": total delay, risk, and a budget for each class that may be shared.
const (
	SideDelay = iota
	SideRisk
	SideShared
	NumSides = SideShared + problem.NumShared
)

// Multipliers belong to the constraints that tie the paths together. Any that
// are not negative give a lower bound: each path takes its cheapest way under
// them, and an offset is taken off the sum.
type Multipliers struct {
	Prices []Price
	Side   [NumSides]int64
}

// A Price is the multiplier of one resource.
type Price struct {
	Resource int32
	Amount   int64
}

// NewMultipliers returns multipliers of 0, with room for a few prices.
func NewMultipliers() Multipliers { return Multipliers{Prices: scratch.Room[Price](2 * scratch.Short)} }

// Set copies other multipliers.
func (d *Multipliers) Set(from *Multipliers) {
	d.Prices, d.Side = append(d.Prices[:0], from.Prices...), from.Side
}

// Costs are the installed multipliers, spread over the model's arcs.
type Costs struct {
	Lambda  int64    // the price of a microsecond
	PerLoad int64    // the price of all the risk that an answer may take
	Offset  int64    // what an answer's reduced cost may exceed its value by
	Dropped bool     // some price was too large to install whole
	Amount  []int64  // by resource
	Once    []uint64 // by arc: its priced resources that are paid once, as bits

	p       *problem.Problem
	model   *model.Model
	charged []Price
	byArc   []int64 // the prices that a path pays on the arc
	rebates []model.Rebate
	rebate  []int64 // by arc
	byBit   []int64
	again   [64][]int64 // by bit: see [model.Model.DelayOver]
}

// New returns the Costs of a model.
func New(p *problem.Problem, m *model.Model, stock *scratch.Stock) *Costs {
	c := &Costs{p: p, model: m, Once: stock.Bitset(stock.Arcs), charged: scratch.Room[Price](2 * scratch.Short)}
	stock.Int64(stock.Arcs, &c.Amount, &c.byArc, &c.rebate)
	return c
}

// Reset removes all prices, after the model has been built anew.
func (c *Costs) Reset() {
	m := c.model
	c.charged, c.byBit = c.charged[:0], c.byBit[:0]
	c.rebates, c.rebate = nil, scratch.Zeroed(c.rebate, m.Arcs())
	c.Amount, c.byArc, c.Once = scratch.Zeroed(c.Amount, m.Resources()), scratch.Zeroed(c.byArc, m.Arcs()), scratch.Zeroed(c.Once, m.Arcs())
}

// Install puts multipliers in force, cut down to what is valid under a branch's decisions, and safe.
func (c *Costs) Install(d *Multipliers, decided *model.Decisions) {
	p, m := c.p, c.model
	for _, price := range c.charged {
		c.Amount[price.Resource] = 0
		for _, a := range m.Members.At(price.Resource) {
			c.byArc[a], c.Once[a] = 0, 0
		}
	}
	c.charged, c.byBit, c.Dropped = c.charged[:0], c.byBit[:0], false
	c.Lambda = min(d.Side[SideDelay], p.MaxLambda)
	c.PerLoad = min(d.Side[SideRisk], p.MaxPrices/4)
	c.Offset = c.Lambda*p.DelayBudget + c.PerLoad
	c.grant(decided.Rebates)
	var cost problem.Counts
	if p.Sharing.Allowed {
		cost = c.priceSharing(d, decided.Paid)
	}
	left := p.MaxPrices
	for _, price := range d.Prices {
		r, amount := price.Resource, min(price.Amount, left)
		if p.Sharing.Allowed {
			amount = min(amount, c.highestPrice(r, decided, &cost)-c.Amount[r])
		}
		if m.Once[r] && (len(c.byBit) == 64 || c.Amount[r] > 0) {
			amount = 0
		}
		c.Dropped = c.Dropped || amount < price.Amount
		if amount > 0 {
			c.charge(r, amount)
			left -= amount
		}
	}
	p.Work += int64(len(d.Prices))
}

// grant replaces the rebates. No price may be in force.
func (c *Costs) grant(rebates []model.Rebate) {
	for _, old := range c.rebates {
		for _, a := range old.Arcs {
			c.byArc[a], c.rebate[a] = 0, 0
		}
	}
	c.rebates = rebates
	for _, r := range rebates {
		c.Offset -= r.Amount
		for _, a := range r.Arcs {
			c.byArc[a] -= r.Amount
			c.rebate[a] += r.Amount
		}
	}
}

// Rebate returns what the rebates take off a path.
func (c *Costs) Rebate(p *model.Path) int64 {
	if len(c.rebates) == 0 {
		return 0
	}
	return graph.Sum(c.rebate, p.Arcs)
}

func (c *Costs) charge(r int32, amount int64) {
	c.charged = append(c.charged, Price{r, amount})
	c.Amount[r] += amount
	c.Offset += amount
	if c.model.Once[r] {
		for _, a := range c.model.Members.At(r) {
			c.Once[a] |= 1 << len(c.byBit)
		}
		c.again[len(c.byBit)] = c.model.DelayOver(r)
		c.byBit = append(c.byBit, amount)
		return
	}
	for _, a := range c.model.Members.At(r) {
		c.byArc[a] += amount
	}
}

// priceSharing adds the budgets to the offset, and returns what sharing one element of each class then costs.
func (c *Costs) priceSharing(d *Multipliers, paid []int32) (cost problem.Counts) {
	count := c.model.Count(paid)
	for class, budget := range c.p.Sharing.Budget {
		cost[class] = c.p.Penalty(class)
		c.Offset -= cost[class] * count[class]
		if budget < graph.Inf {
			multiplier := min(d.Side[SideShared+class], c.p.MaxPrices/(budget+1))
			c.Offset += multiplier * (budget - count[class])
			cost[class] += multiplier
		}
	}
	return cost
}

// highestPrice returns the highest valid price of a resource: sharing it lets all other paths in for one cost.
func (c *Costs) highestPrice(r int32, decided *model.Decisions, cost *problem.Counts) int64 {
	switch m := c.model; {
	case slices.Contains(decided.Paid, r):
		return 0
	case m.Shareable(r, decided):
		return cost[m.Class[r]] * m.Size[r] / int64(len(c.p.Slots)-1)
	}
	return graph.Inf
}

// Free reports whether nothing has a price.
func (c *Costs) Free() bool {
	return len(c.charged) == 0 && c.Lambda == 0 && c.PerLoad == 0 && len(c.rebates) == 0
}

// Add returns w plus each arc's prices, in the memory of into.
func (c *Costs) Add(v *view.View, w, into []int64) []int64 {
	into = scratch.Sized(into, len(w))
	for i, id := range v.ID {
		into[i] = w[i] + c.byArc[id]
	}
	return into
}

// OfArcs returns the reduced costs of a view's arcs, without the prices that are paid once.
func (c *Costs) OfArcs(v *view.View, into []int64) []int64 {
	into = c.Add(v, v.Weight, into)
	if c.Lambda > 0 {
		into = v.Mix(into, c.Lambda, into)
	}
	return into
}

// OfLoad returns the price of a load, which is the share that an arc takes of the risk that an answer may take.
func (c *Costs) OfLoad(load float64) int64 { return int64(float64(c.PerLoad) * load) }

// AnyOnce reports whether some price is paid once.
func (c *Costs) AnyOnce() bool { return len(c.byBit) > 0 }

// OfOnce returns the price of some bits of Once.
func (c *Costs) OfOnce(set uint64) (sum int64) {
	for ; set != 0; set &= set - 1 {
		sum += c.byBit[bits.TrailingZeros64(set)]
	}
	return sum
}

// InReach returns those bits of Once that a path can still meet after an arc, with the delay that it has left.
// A label forgets the others, so that one that has paid them can be dominated.
func (c *Costs) InReach(set uint64, arc int32, left int64) uint64 {
	for rest := set; rest != 0; rest &= rest - 1 {
		bit := bits.TrailingZeros64(rest)
		if needs := c.again[bit]; needs != nil && needs[arc] > left {
			set &^= 1 << bit
		}
	}
	return set
}

// OfPath returns a path's reduced cost.
func (c *Costs) OfPath(p *model.Path) int64 {
	cost := p.Weight + c.Lambda*p.Delay - c.Rebate(p)
	for _, r := range p.Holds {
		cost = min(graph.Inf, cost+c.Amount[r])
	}
	return cost
}
