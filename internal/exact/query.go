// Package exact finds the cheapest set of disjoint paths that each meet their
// bounds, or proves that there is none.
package exact

import (
	"context"
	"time"

	"github.com/routeproof/routeproof/internal/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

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
}

// MaxWeightSum bounds the sum of a query's finite weights over all arcs.
const MaxWeightSum = 2e15

// NewQuery returns the query of a resolved demand whose Paths is at least 1,
// with every one of its fields. Several demands are the rows of one group.
func NewQuery(g *graph.Graph, rows ...*network.Demand) Query {
	return Query{Weight: g.Cost, Below: graph.Inf}
}

// A Limit ends a search early. The zero Limit sets none.
type Limit struct {
	Deadline time.Time
	// Work counts steps of roughly 10 ns each. Unlike a deadline, it gives the same answer on every run.
	Work int64
}

// An Answer is the best that a search found and proved.
type Answer struct {
	// Status is Optimal, Feasible, Infeasible or Unknown, or Relaxed if the paths share by leave of a fallback.
	Status plan.Status
	// Paths holds the arcs of each path, the primary first. It is valid until the solver's next search.
	Paths [][]int32
	// Value is the paths' total weight. No answer has a value under Lower.
	Value, Lower int64
}

// An Index holds what searches on one graph share. It is safe for concurrent use.
type Index struct{ g *graph.Graph }

// NewIndex returns the index of a compiled graph.
func NewIndex(g *graph.Graph) *Index { return &Index{g} }

// A Solver is the workspace of one goroutine.
type Solver struct{ x *Index }

// NewSolver returns a workspace.
func (x *Index) NewSolver() *Solver { return &Solver{x} }

// Solve searches until it has a proof, the limit is reached or ctx ends.
func (s *Solver) Solve(ctx context.Context, q *Query, limit Limit) Answer {
	return Answer{Status: plan.Unknown}
}
