// Package mend chooses an option for each item so that no row is overloaded, and
// lowers several levels in turn. It knows nothing of networks: an item is a service,
// an option one of its routes, and a row an arc. A Router finds the options.
//
// Each level gets a bound from a linear program by column generation. A walk that
// weights the broken constraints finds good choices, and branch and price
// improves parts of them, or proves the whole.
package mend

import (
	"context"
	"math"
	"slices"
)

// The levels, in the order in which they are lowered.
const (
	Lost  = iota // the size of the deployed items that are left out
	Left         // that of the new ones
	Moved        // items
	Paths        // of the moved items, that were not deployed
	Cost
	levels
)

// A Score has a whole number for each level.
type Score [levels]float64

func (s *Score) add(other *Score, times float64) {
	for l := range s {
		s[l] += times * other[l]
	}
}

func (s *Score) dot(rates *Score) (sum float64) {
	for l := range s {
		sum += s[l] * rates[l]
	}
	return sum
}

func (s *Score) within(limit *Score) bool {
	for l := range s {
		if s[l] > limit[l] {
			return false
		}
	}
	return true
}

// atLeast returns the score raised to a floor.
func (s *Score) atLeast(floor *Score) (raised Score) {
	for l := range s {
		raised[l] = max(s[l], floor[l])
	}
	return raised
}

func noLimit() Score { return Score(slices.Repeat([]float64{math.Inf(1)}, levels)) }

// An Option is one way to treat an item. It never changes.
type Option struct {
	Rows  []int32 // that the item's size loads, each once
	Score Score
	// Paths are the router's own.
	Paths [][]int32
}

func (o *Option) fits(room []int64, size int64) bool {
	return !slices.ContainsFunc(o.Rows, func(row int32) bool { return room[row] < size })
}

// A Family is a set of options that the router can search.
type Family struct {
	// Rows are loaded by all of them, and none is under Least at any level.
	Rows  []int32
	Least Score
}

// An Item has all its options in Options or in its Families.
type Item struct {
	Size int64
	// The first option always fits. The second, if there is one, is where the search starts.
	Options  []*Option
	Families []Family

	fixed, next int // so many options stay for good; the next of the others to be forgotten
}

// learn returns the item's own copy of an option. It forgets old ones to stay quick to scan.
func (it *Item) learn(o *Option) *Option {
	const mostOptions = 48
	for _, known := range it.Options {
		if known.Score == o.Score && slices.Equal(known.Rows, o.Rows) {
			return known
		}
	}
	if len(it.Options) < it.fixed+mostOptions {
		it.Options = append(it.Options, o)
	} else {
		it.Options[it.fixed+it.next], it.next = o, (it.next+1)%mostOptions
	}
	return o
}

// A Request asks for the lightest option of a family that weighs less than Below,
// over the rows that have room for the item.
type Request struct {
	Item, Family int
	Weights      *Weights
	Room         []int64
	Below        int64
	// Hasty says that no proof is needed.
	Hasty bool
}

// A Router answers a request with an option, or nil, and a weight that no option of
// the family is under. The option may be of a family with a lower score. Calls on different threads may overlap.
type Router func(ctx context.Context, thread int, q *Request) (found *Option, least int64)

// A Problem is what Solve works on. It adds to the items' options.
type Problem struct {
	Items []Item
	Room  []int64 // by row; not negative
	// Price is, by row, what a unit of size adds to the level Cost.
	Price []int64
	// Allowed is how many items may move for free. If no more do, neither Moved nor Paths counts. It may be -1.
	Allowed int
	Route   Router
	Threads int
	// MostWeight bounds the sum of the weights that the router takes.
	MostWeight float64
}

// Weights are prices of the rows on a grid of whole numbers. They never change.
type Weights struct {
	Of    []int64 // by row
	scale float64 // steps of the grid in a unit
}

// weigh puts prices and a share of the rows' own on the grid. Each row gets one step more, so that free routes are short.
func (p *Problem) weigh(share float64, prices []float64) *Weights {
	sum := 1e-30
	for row, price := range prices {
		sum += price + share*float64(p.Price[row])
	}
	w := &Weights{Of: make([]int64, len(prices)), scale: p.MostWeight / sum}
	for row, price := range prices {
		w.Of[row] = int64((price+share*float64(p.Price[row]))*w.scale) + 1
	}
	return w
}

// search asks the router for an option whose rows weigh less than below for the whole item, and returns a bound on that weight.
func (p *Problem) search(ctx context.Context, thread int, q Request, below float64) (*Option, float64) {
	it, extra := &p.Items[q.Item], int64(len(p.Room))
	perStep := float64(it.Size) / q.Weights.scale
	q.Below = Unlimited
	if steps := below / perStep; steps < 2*p.MostWeight {
		q.Below = int64(steps)
	}
	found, least := p.Route(ctx, thread, &q)
	if found != nil {
		found = it.learn(found)
	}
	if least >= Unlimited {
		return found, math.Inf(1)
	}
	return found, float64(max(least-extra, 0)) * perStep
}

// Unlimited is the room of a row without a limit, and the weight of no option.
const Unlimited = math.MaxInt64 / 4

// A Choice has an option for each item.
type Choice []*Option

// Score adds up the options' scores.
func (c Choice) Score() (sum Score) {
	for _, o := range c {
		sum.add(&o.Score, 1)
	}
	return sum
}

// roomBeside returns what a choice leaves of each row.
func (p *Problem) roomBeside(c Choice) []int64 {
	room := slices.Clone(p.Room)
	for i, o := range c {
		shift(room, o.Rows, -p.Items[i].Size)
	}
	return room
}

func shift(room []int64, rows []int32, amount int64) {
	for _, row := range rows {
		room[row] += amount
	}
}
