// Package exact finds the cheapest set of disjoint paths that each meet their
// bounds, or proves that there is none.
//
// The search is a cascade. Each stage raises a lower bound, may find an answer
// and removes arcs, and the search ends when the bound meets the best answer:
//
//  1. corridor.go keeps the arcs that a path within the delay bound can use.
//  2. relax.go solves min-cost flows, which ignore the bound or only price it.
//     After the first, pairs.go settles most of the easy searches for two paths.
//  3. model.go contracts chains, and names what paths may not share: resources.
//  4. shortlist.go lists the paths within the gap and combines them, if they are few.
//  5. branch.go and generate.go run branch and price, with the bounded
//     shortest paths of labels.go and the prices that master.go proposes.
//  6. enumerate.go finishes each branch in which prices can do no more, so the
//     search is complete for any constraint that check.go tests. pin.go and
//     skew.go shorten it for skew, and sharing.go prices what a fallback shares.
//
// One path on a small graph first gets the plain search of direct.go.
//
// Every bound is computed in integers. No choice depends on what the workspace
// has solved before, so the same query always gives the same paths.
package exact

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
)

const (
	inf  = graph.Inf
	none = graph.None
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

	rules
	measure []int64
	pair    [2]kind // of one demand: all its paths, or the primary and then the backups
	rows    []kind  // of a group
	never   bool    // the stops of a path need a loop
}

// rules are the constraints that tie the paths together.
type rules struct {
	nodeDisjoint, groupDisjoint bool
	fallback                    bool
	apart                       bool // the paths are the rows of a group
	maxTotal, maxSkew           int64
}

// Besides delay, a path may have a limit on each of these sums.
const (
	useHops   = iota
	useLoss   // see lossUnits
	useWeight // of a path that must be a best one
	numUses
)

// A kind is a number of interchangeable paths and what each of them must meet.
type kind struct {
	from, to  int32
	count     int
	maxDelay  int64
	maxUse    [numUses]int64
	maxLoss   float64
	filter    *graph.Filter
	via, keep []int32
	shortest  bool
}

// limited reports whether a sum other than delay is bounded.
func (k *kind) limited() bool { return k.maxUse != [numUses]int64{inf, inf, inf} }

// plain reports whether delay is all that constrains a path of this kind.
func (k *kind) plain() bool { return !k.limited() && k.via == nil && k.keep == nil }

// NewQuery returns the query of a resolved demand whose Paths is at least 1,
// with every one of its fields. Several demands are the rows of one group.
func NewQuery(g *graph.Graph, rows ...*network.Demand) Query {
	q := Query{measure: measure(g, rows[0].Minimize), Below: inf, rules: rules{maxTotal: inf, maxSkew: inf, apart: len(rows) > 1}}
	q.Weight = q.measure
	for _, d := range rows {
		q.nodeDisjoint = q.nodeDisjoint || d.Disjoint&network.NodeDisjoint != 0
		q.groupDisjoint = q.groupDisjoint || d.Disjoint&network.SRLGDisjoint != 0 && len(g.Groups.Names) > 0
		q.fallback = q.fallback || d.Fallback
	}
	d := rows[0]
	if q.apart {
		q.rows = make([]kind, len(rows))
		for i, row := range rows {
			q.rows[i] = q.primary(g, row, true)
		}
		return q
	}
	first := &q.pair[0]
	if *first = q.primary(g, d, d.Paths == 1); d.Paths == 1 {
		return q
	}
	q.maxTotal, q.maxSkew = graph.Micros(d.MaxTotalDelay), graph.Micros(d.MaxSkew)
	backupDelay := first.maxDelay
	if d.MaxBackupDelay.IsSet() {
		backupDelay = graph.Micros(d.MaxBackupDelay)
	}
	if backupDelay == first.maxDelay && first.via == nil && first.keep == nil && !first.shortest {
		first.count = d.Paths
		return q
	}
	backups := &q.pair[1]
	*backups = *first
	backups.count, backups.maxDelay, backups.via, backups.keep, backups.shortest = d.Paths-1, backupDelay, nil, nil, false
	return q
}

// Interchangeable returns how many of a demand's paths, counted from the last, no field tells apart.
func (q *Query) Interchangeable() int {
	kinds := q.kinds()
	return kinds[len(kinds)-1].count
}

func (q *Query) kinds() []kind {
	switch {
	case q.apart:
		return q.rows
	case q.pair[1].count > 0:
		return q.pair[:]
	}
	return q.pair[:1]
}

// primary returns the kind of a demand's first path, which may be its only one.
func (q *Query) primary(g *graph.Graph, d *network.Demand, only bool) kind {
	k := kind{
		from: g.Node(d.From), to: g.Node(d.To), count: 1, filter: g.Filter(d), shortest: d.ShortestFirst,
		maxDelay: graph.Micros(d.MaxDelay), maxUse: [numUses]int64{inf, inf, inf},
	}
	if k.from == k.to {
		return k // the empty path meets every constraint
	}
	if only {
		k.maxDelay = min(k.maxDelay, graph.Micros(d.MaxTotalDelay))
	}
	if hops, ok := d.MaxHops.Get(); ok && hops < g.Nodes {
		k.maxUse[useHops] = int64(hops)
	}
	if loss, ok := d.MaxLoss.Get(); ok && loss < 100 && g.Loss != nil {
		k.maxLoss, k.maxUse[useLoss] = loss, lossLimit(loss)
	}
	if len(d.Keep) > 0 {
		k.keep, k.shortest = g.Chain(k.from, d.Keep), false
	}
	if len(d.Via) > 0 {
		q.setVia(g, &k, d.Via)
	}
	return k
}

// setVia keeps the stops between the ends. A node named twice in a row is one
// stop; named again later, it would need a loop.
func (q *Query) setVia(g *graph.Graph, k *kind, names []string) {
	stops := []int32{k.from}
	for _, name := range names {
		stops = append(stops, g.Node(name))
	}
	stops = slices.Compact(append(stops, k.to))
	if len(slices.Compact(slices.Sorted(slices.Values(stops)))) < len(stops) {
		q.never = true
	} else if len(stops) > 2 {
		k.via = stops[1 : len(stops)-1]
	}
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
