package proof

import (
	"fmt"
	"math/big"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
)

// A column holds a numeric column of the links.
type column struct {
	values []*big.Rat // by arc; nil where the link has no number of 0 or more
	units  []uint64   // by arc: the value in units, rounded down
	unit   *big.Rat
}

// A columnBound is an item of max_sums.
type columnBound struct {
	*column
	most *big.Rat
}

func (c *Checker) column(name string) *column {
	if c.columns[name] != nil {
		return c.columns[name]
	}
	col, largest := &column{values: make([]*big.Rat, len(c.head)), units: make([]uint64, len(c.head))}, 0.0
	for i, l := range c.net.Links() {
		for back, way := range [2]network.Link{l, l.Reversed()} {
			if value, ok := way.Number(name); ok && value >= 0 {
				col.values[2*i+back], largest = decimal.Rat(value), max(largest, value)
			}
		}
	}
	if col.unit = big.NewRat(1, 1<<30); largest > 0 {
		col.unit.Mul(col.unit, decimal.Rat(largest))
	}
	for a, value := range col.values {
		if value != nil {
			col.units[a] = col.inUnits(value)
		}
	}
	c.columns[name] = col
	return col
}

func (col *column) inUnits(value *big.Rat) uint64 {
	ratio := new(big.Rat).Quo(value, col.unit)
	if units := new(big.Int).Quo(ratio.Num(), ratio.Denom()); units.BitLen() <= 53 {
		return units.Uint64()
	}
	return endless
}

// boundColumn adds an item of max_sums to the rules, with a sum that every path within it keeps.
func (q *question) boundColumn(r *rules, given network.SumBound) error {
	b := columnBound{q.column(given.Column), decimal.Rat(given.Most)}
	q.work += len(b.values)
	for a, value := range b.values {
		if value == nil && q.head[a] != q.tail(arc(a)) && q.allows(r.row, arc(a)) {
			return fmt.Errorf("link %q has no number for %s of max_sums", q.net.LinkID(a/2), given.Column)
		}
	}
	r.columns, r.sums = append(r.columns, b), append(r.sums, sum{byArc: b.units, most: b.inUnits(b.most)})
	return nil
}

// keeps reports whether a path of allowed arcs is within the bound.
func (q *question) keeps(b columnBound, path []arc) bool {
	exact := new(big.Rat)
	for _, a := range path {
		exact.Add(exact, b.values[a])
	}
	q.work += 100 * len(path)
	return exact.Cmp(b.most) <= 0
}
