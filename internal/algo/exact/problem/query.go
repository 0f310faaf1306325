package problem

import (
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
)

// MaxWeightSum bounds the sum of a query's finite weights over all arcs.
const MaxWeightSum = 2e15

// A Query is one demand, or the rows of one group, in the graph's terms. Make
// it once with NewQuery; it can then be solved again under other weights.
type Query struct {
	// Weight is what is minimised, by arc. NewQuery sets it to the demand's
	// measure; replace the slice, never its contents, to minimise something else.
	// Weights are not negative, an arc of weight graph.Inf is not used, and the
	// others add up to at most MaxWeightSum.
	Weight []int64
	// Below asks only for answers of a value under it; Infeasible then says that
	// there is none. NewQuery sets it to graph.Inf.
	Below int64
	// Any ends the search at the first answer that meets every constraint, which is then Feasible.
	Any bool
	// Separation is what the paths keep on the ground. A search turns it into Conflicts.
	Separation network.Separation

	Rules
	measure []int64
	pair    [2]Kind // of one demand: all its paths, or the primary and then the backups
	rows    []Kind  // of a group
	columns [prunedColumns]*graph.Column
	Never   bool // the stops of a path need a loop
}

// NewQuery returns the query of a resolved demand whose Paths is at least 1,
// with every one of its fields. Several demands are the rows of one group.
func NewQuery(g *graph.Graph, rows ...*network.Demand) Query {
	q := Query{measure: measure(g, rows[0].Minimize), Below: graph.Inf, Rules: Rules{MaxTotal: graph.Inf, MaxSkew: graph.Inf, Apart: len(rows) > 1}}
	q.Weight = q.measure
	q.setSeparation(rows)
	for _, d := range rows {
		q.NodeDisjoint = q.NodeDisjoint || d.Disjoint&network.NodeDisjoint != 0
		q.GroupDisjoint = q.GroupDisjoint || d.Disjoint&network.SRLGDisjoint != 0 && len(g.Groups.Names) > 0
		q.Fallback = q.Fallback || d.Fallback
	}
	d := rows[0]
	if q.Apart {
		q.rows = make([]Kind, len(rows))
		for i, row := range rows {
			q.rows[i] = q.primary(g, row, true)
		}
		return q
	}
	first := &q.pair[0]
	*first = q.primary(g, d, d.Paths == 1)
	if d.Paths == 1 {
		return q
	}
	q.MaxTotal, q.MaxSkew = graph.Micros(d.MaxTotalDelay), graph.Micros(d.MaxSkew)
	q.Availability = targetOf(g, d)
	backupDelay := first.MaxDelay
	if d.MaxBackupDelay.IsSet() {
		backupDelay = graph.Micros(d.MaxBackupDelay)
	}
	if backupDelay == first.MaxDelay && first.Via == nil && first.Keep == nil && !first.Shortest && !first.Ends.Fixed() {
		first.Count = d.Paths
		return q
	}
	backups := &q.pair[1]
	*backups = *first
	backups.Count, backups.MaxDelay, backups.Via, backups.Keep, backups.Shortest = d.Paths-1, backupDelay, nil, nil, false
	backups.Ends = first.Ends.unfixed()
	backups.boundBack(g, d, backupDelay)
	return q
}

// Interchangeable returns how many of a demand's paths, counted from the last, no field tells apart.
func (q *Query) Interchangeable() int {
	kinds := q.Kinds()
	return kinds[len(kinds)-1].Count
}

// Custom reports whether the caller has replaced the weights.
func (q *Query) Custom() bool { return len(q.Weight) > 0 && &q.Weight[0] != &q.measure[0] }

// Kinds returns the kinds of the paths, the primary first.
func (q *Query) Kinds() []Kind {
	switch {
	case q.Apart:
		return q.rows
	case q.pair[1].Count > 0:
		return q.pair[:]
	}
	return q.pair[:1]
}

func measure(g *graph.Graph, m network.Measure) []int64 {
	switch m {
	case network.MinDelay:
		return g.Delay
	case network.MinHops:
		return g.Ones()
	default:
		return g.Cost
	}
}
