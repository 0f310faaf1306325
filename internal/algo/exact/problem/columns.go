package problem

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
)

// prunedColumns is how many columns of max_sums the searches prune by. PathFits tests them all.
const prunedColumns = 3

// A columnBound is one item of max_sums.
type columnBound struct {
	*graph.Column
	most float64
	sum  int // that stands for the column in all kinds of the query, or None
}

func (q *Query) boundColumns(g *graph.Graph, k *Kind, bounds []network.SumBound) {
	for _, given := range bounds {
		b := columnBound{Column: g.Column(given.Column), most: given.Most, sum: graph.None}
		at := slices.IndexFunc(q.columns[:], func(c *graph.Column) bool { return c == b.Column || c == nil })
		if at >= 0 {
			q.columns[at], b.sum = b.Column, SumColumn+at
			k.MaxSum[b.sum] = min(k.MaxSum[b.sum], b.Limit(b.most))
		}
		k.columns = append(k.columns, b)
	}
}

// columnAmount is Amount for the sum of a column.
func (p *Problem) columnAmount(sum int, arcs []int32) (amount int64) {
	for i := range p.Kinds {
		for _, b := range p.Kinds[i].columns {
			if b.sum != sum {
				continue
			}
			for _, a := range arcs {
				amount = min(graph.Inf, amount+b.Units[a])
			}
			return amount
		}
	}
	return 0
}

func (k *Kind) columnsFit(path []int32) bool {
	return !slices.ContainsFunc(k.columns, func(b columnBound) bool { return !b.Fits(path, b.most) })
}
