// Package exact finds the cheapest set of disjoint paths that each meet their
// bounds, or proves that there is none.
//
// The search is a cascade of stages, each in a package below this one. A stage
// raises a lower bound, may offer an answer and removes arcs, and the search ends
// when the bound meets the incumbent. cascade.go calls them in this order:
//
//   - corridor keeps the arcs that a path within the delay bound can use.
//   - single solves a search for one plain path.
//   - relax solves min-cost flows, which ignore the bound or only price it.
//   - pairs settles most of the easy searches for two paths after the first flow.
//   - model contracts chains, and names what paths may not share: resources.
//   - repair completes a path to an answer, greedily.
//   - shortlist lists the paths within the gap and combines them, if they are few.
//   - tree runs branch and price, with colgen for bounds and enumerate to finish.
//     If that is long, repair negotiates for answers, and forcing asks whether there are any.
//
// Package problem defines what an answer is, and is where a new rule goes. The
// stages are built from distance, view, flow, labels, dual, pool, branch and scratch.
//
// Every bound is computed in integers. No choice depends on what the workspace
// has solved before, so the same query always gives the same paths.
package exact

import (
	"context"
	"sync"
	"time"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/colgen"
	"github.com/routeproof/routeproof/internal/algo/exact/corridor"
	"github.com/routeproof/routeproof/internal/algo/exact/distance"
	"github.com/routeproof/routeproof/internal/algo/exact/flow"
	"github.com/routeproof/routeproof/internal/algo/exact/pairs"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/relax"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/single"
	"github.com/routeproof/routeproof/internal/algo/exact/tree"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/segment"
	"github.com/routeproof/routeproof/internal/algo/survey"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// MaxWeightSum bounds the sum of a query's finite weights over all arcs.
const MaxWeightSum = problem.MaxWeightSum

// A Query is one demand, or the rows of one group, in the graph's terms.
type Query = problem.Query

// NewQuery is [problem.NewQuery].
func NewQuery(g *graph.Graph, rows ...*network.Demand) Query { return problem.NewQuery(g, rows...) }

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
	// Cut reports that the limit ended the search before it had a proof.
	Cut bool
	// Full reports that it was the limit on memory.
	Full bool
	// MustShare bounds what a Relaxed answer that was cut has to share.
	MustShare SharingBound
}

// An Index holds what searches on one graph share. It is safe for concurrent use.
type Index struct {
	g                   *graph.Graph
	distances           *distance.Index
	costUnit, delayUnit int64
	tuning              problem.Tuning
	segments            func() *segment.Table
	rings               func() []int32 // see [survey.Rings]
}

// NewIndex returns the index of a compiled graph.
func NewIndex(g *graph.Graph) *Index {
	segments := sync.OnceValue(func() *segment.Table { return segment.NewTable(g) })
	rings := sync.OnceValue(func() []int32 { return survey.Rings(g.Net) })
	return &Index{
		g: g, segments: segments, rings: rings, distances: distance.NewIndex(g), tuning: problem.DefaultTuning,
		costUnit: gcd(g.Cost), delayUnit: gcd([]int64{gcd(g.Delay), nodeUnit(g)}),
	}
}

// unitOf returns a number that divides all of these weights.
func (x *Index) unitOf(weight []int64) int64 {
	switch {
	case len(weight) == 0:
	case &weight[0] == &x.g.Cost[0]:
		return x.costUnit
	case &weight[0] == &x.g.Delay[0]:
		return x.delayUnit
	}
	return 1
}

// nodeUnit returns a number that divides the delay of every node, or 0 if none has any.
func nodeUnit(g *graph.Graph) int64 {
	if g.NodeDelay == nil {
		return 0
	}
	return gcd(g.NodeDelay)
}

// gcd returns the greatest common divisor of some weights, or 1 if all are 0.
func gcd(weights []int64) (unit int64) {
	for _, w := range weights {
		for w != 0 {
			unit, w = w, unit%w
		}
		if unit == 1 {
			break
		}
	}
	return max(unit, 1)
}

// A Solver is the workspace of one goroutine.
type Solver struct {
	x       *Index
	p       *problem.Problem
	root    *branch.Branch
	kept    kept
	longest int64   // the most work of a search before the last
	caps    []int64 // by kind: the weight of its best path if it must be one

	parts     colgen.Parts // those that branch and price uses too
	trees     *distance.Trees
	flow      *flow.Flow
	corridors *corridor.Builder
	single    *single.Search
	frontier  *single.Frontier // made when it is first wanted
	relax     *relax.Relaxation
	pairs     *pairs.Search
	tree      *tree.Tree
	race      race
	runnersUp *runnersUp // nil except during Alternatives
}

// NewSolver returns a workspace.
func (x *Index) NewSolver() *Solver {
	stock := scratch.NewStock(x.g.Nodes, x.g.Arcs())
	p := problem.New(x.g, x.tuning, stock)
	trees, views := distance.New(p, x.distances, stock), view.NewWorkspace(p, stock)
	flows, parts := flow.New(p, trees, stock), colgen.NewParts(p, views, stock)
	return &Solver{
		x: x, p: p, root: branch.NewRoot(stock), caps: scratch.Room[int64](2), parts: parts, trees: trees, flow: flows,
		corridors: corridor.New(p, trees, views),
		single:    single.New(p, trees, parts.Labels, stock),
		relax:     relax.New(p, views, flows, parts.Model, parts.Costs, parts.Pool, stock),
		pairs:     pairs.New(p, views, stock),
		tree:      tree.New(p, parts, stock),
	}
}

// Solve searches until it has a proof, the limit is reached or ctx ends.
func (s *Solver) Solve(ctx context.Context, q *Query, limit Limit) Answer {
	if q.Separation.Metres > 0 {
		return s.solveApart(ctx, q, limit)
	}
	if q.CountsSegments() {
		return s.solveWithinSegments(ctx, q, limit)
	}
	return s.solve(ctx, q, limit)
}

// solve is one search for the query as it is.
func (s *Solver) solve(ctx context.Context, q *Query, limit Limit) Answer {
	p := s.p
	s.longest = max(s.longest, p.Work)
	p.Start(ctx, limit.Deadline, limit.Work)
	defer p.Finish()
	p.ReleaseAll()
	p.Weight, p.Custom, p.Sharing, p.Any = q.Weight, q.Custom(), problem.Sharing{}, false
	if q.Never || q.Below <= 0 {
		return Answer{Status: plan.Infeasible}
	}
	ok := s.capShortest(q.Kinds())
	if !ok {
		return s.answer(0)
	}
	p.Pose(q.Rules, q.Kinds(), q.Below)
	for i, weight := range s.caps {
		p.Kinds[i].MaxSum[problem.SumWeight] = weight
	}
	p.RoundBounds(s.x.delayUnit)
	p.Any = q.Any
	if s.runnersUp != nil {
		return s.rank()
	}
	if q.Fallback && len(p.Slots) > 1 {
		return s.solveWithFallback(q.Below)
	}
	return s.answer(s.search())
}

// answer reports the state of a search that has proved the lower bound.
func (s *Solver) answer(lower int64) Answer {
	p := s.p
	open := p.Stopped && lower < p.Upper
	switch {
	case p.Found && p.Any:
		return Answer{Status: plan.Feasible, Paths: p.Best, Value: p.BestWeight()}
	case p.Found && open:
		return Answer{Status: plan.Feasible, Paths: p.Best, Value: p.Upper, Lower: lower, Cut: true, Full: p.Full}
	case p.Found:
		return Answer{Status: plan.Optimal, Paths: p.Best, Value: p.Upper, Lower: p.Upper}
	case open:
		return Answer{Status: plan.Unknown, Lower: lower, Cut: true, Full: p.Full}
	}
	return Answer{Status: plan.Infeasible}
}

// capShortest finds the best path of each kind that must be a best one, and
// notes its weight. It reports false if one has no path or the time runs out.
func (s *Solver) capShortest(kinds []problem.Kind) bool {
	p := s.p
	s.caps = scratch.Filled(s.caps, len(kinds), graph.Inf)
	for i := range kinds {
		if !kinds[i].Shortest || len(kinds) == 1 && s.runnersUp == nil {
			continue
		}
		p.Pose(problem.Rules{MaxTotal: graph.Inf, MaxSkew: graph.Inf}, kinds[i:i+1], graph.Inf)
		if p.Expired() {
			return false
		}
		lower := s.search()
		if !p.Found || lower < p.Upper {
			p.Found = false
			return false
		}
		s.caps[i] = p.Upper
	}
	return true
}

// Swollen reports whether a search was long enough to leave the workspace far larger than the graph needs.
// Such a one is not worth keeping for later.
func (s *Solver) Swollen() bool {
	const long, workPerArc = 5_000_000, 50
	return max(s.longest, s.p.Work) > max(long, workPerArc*int64(s.p.G.Arcs()))
}
