package graph

import (
	"fmt"
	"math"
	"math/big"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
)

// A Column is a numeric column of the links, whose sum max_sums can bound.
type Column struct {
	Values []float64 // by arc; +Inf where the link has no number of 0 or more
	// Units are the values in whole numbers, rounded down, so that searches can prune by them. Fits has the last word.
	Units []int64

	largest float64
	lacking []int32 // the arcs without a value
}

const (
	largestUnits = 1 << 32 // what the largest value of a column counts
	columnMargin = 1e-9    // relative; far above any rounding error
)

// Column returns a column that a resolved demand names.
func (g *Graph) Column(name string) *Column {
	g.columnsLock.Lock()
	defer g.columnsLock.Unlock()
	if g.columns == nil {
		g.columns = map[string]*Column{}
	}
	if g.columns[name] == nil {
		g.columns[name] = g.readColumn(name)
	}
	return g.columns[name]
}

func (g *Graph) readColumn(name string) *Column {
	c := &Column{Values: make([]float64, g.Arcs()), Units: make([]int64, g.Arcs()), largest: math.SmallestNonzeroFloat64}
	for a, link := range g.Link {
		l := g.Net.Link(int(link))
		if g.Forward[link] != int32(a) {
			l = l.Reversed()
		}
		if value, ok := l.Number(name); ok && value >= 0 {
			c.Values[a], c.largest = value, max(c.largest, value)
		} else {
			c.Values[a], c.lacking = math.Inf(1), append(c.lacking, int32(a))
		}
	}
	for a, value := range c.Values {
		c.Units[a] = int64(min(value/c.largest*largestUnits*(1-columnMargin), Inf))
	}
	return c
}

// Limit returns a sum of Units that no path within a bound passes. It is below Inf.
func (c *Column) Limit(most float64) int64 {
	return int64(min(most/c.largest*largestUnits*(1+columnMargin), Inf/2))
}

// Fits reports, exactly, whether the values on a path add up to at most so much.
func (c *Column) Fits(path []int32, most float64) bool {
	rough := 0.0
	for _, a := range path {
		rough += c.Values[a]
	}
	if rough == 0 || math.Abs(rough-most) > columnMargin*most {
		return rough <= most
	}
	exact := new(big.Rat)
	for _, a := range path {
		exact.Add(exact, decimal.Rat(c.Values[a]))
	}
	return exact.Cmp(decimal.Rat(most)) <= 0
}

// CheckSums refuses a resolved demand that may use a link without a value in a column of its max_sums.
func (g *Graph) CheckSums(d *network.Demand) error {
	if len(d.MaxSums) == 0 {
		return nil
	}
	filter := g.Filter(d)
	for _, bound := range d.MaxSums {
		for _, a := range g.Column(bound.Column).lacking {
			if !filter.Allows(a) {
				continue
			}
			l, has := g.Net.Link(int(g.Link[a])), "no number"
			if cell := l.Columns.Get(bound.Column); cell != "" {
				has = fmt.Sprintf("%q", words.Clip(cell))
			}
			return fmt.Errorf("max_sums: link %q has %s for %s; give it a plain number of 0 or more, or rule it out with avoid_links", l.ID, has, bound.Column)
		}
	}
	return nil
}
