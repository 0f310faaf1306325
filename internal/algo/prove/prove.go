// Package prove writes the proofs of docs/proofs.md. It is given a claim that a
// solver has made, and shares no search with that solver, so it also finds a claim that is false.
//
// The limit on cost is known, so it needs no heuristics. It tries one leaf from the
// potentials of a cheapest flow (flow.go). Failing that, it is plain branch and price, depth
// first: leaf.go looks for prices that close a case, with exact floors from price.go, and
// split.go divides a case that has none. A new demand field changes rules.go alone.
package prove

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/lp"
	"github.com/routeproof/routeproof/internal/algo/segment"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// The errors of Steps, beside one that names a field without a rule.
var (
	ErrLimit   = errors.New("none was found within the limits on time and memory")
	ErrRefuted = errors.New("the prover found a better answer")
)

const (
	inf       = graph.Inf
	none      = graph.None
	mostSteps = 200_000
)

// The sorts of element, in the order in which sharing them matters.
const (
	riskSort = iota
	nodeSort
	linkSort
	apartSort // of a min_separation; its limit is always 0
	sorts
)

// An Index is what the provers of one graph share. It is safe for concurrent use.
type Index struct {
	g        *graph.Graph
	cost     []int64 // by arc, in a proof's units
	places   int     // of those units
	loss     func() []int64
	segments func() *segment.Table
	risks    func() risks
	provers  sync.Pool
}

// NewIndex prepares a compiled graph. It asks for the table of segments only if a demand has max_labels.
func NewIndex(g *graph.Graph, segments func() *segment.Table) *Index {
	x := &Index{g: g, segments: segments, cost: g.Cost, loss: sync.OnceValue(func() []int64 { return lossAmounts(g) })}
	x.risks = sync.OnceValue(func() risks { return risksOf(g) })
	// Rounding may have left the costs with fewer places than the network counts in, and only the costs are saved.
	for _, l := range g.Net.Links() {
		x.places = max(x.places, decimal.Places(l.Cost), decimal.Places(l.CostBack.Or(0)))
	}
	for _, n := range g.Net.Nodes() {
		x.places = max(x.places, decimal.Places(n.Cost))
	}
	if x.places != g.Net.CostDecimals() {
		x.cost = make([]int64, g.Arcs())
		for a, cost := range g.Cost {
			x.cost[a] = decimal.Units(g.CostValue(cost), x.places)
		}
	}
	return x
}

// A Claim says that no answer exists, or that none is better than some figures.
type Claim struct {
	infeasible bool
	shared     [sorts]int64
	lower      int64
	stated     [][]int32       // the result's paths, which are good first columns
	listed     map[string]bool // if not nil, the links of the answers that do not count
}

// NoAnswer is the claim of an infeasible result.
var NoAnswer = Claim{infeasible: true}

// ClaimOf returns what a result claims, or the rows of a group.
func (x *Index) ClaimOf(rows ...*plan.Result) Claim {
	c := Claim{infeasible: rows[0].Status == plan.Infeasible}
	if s := rows[0].Shared; s != nil {
		c.shared = [sorts]int64{int64(len(s.SRLGs)), int64(len(s.Nodes)), int64(len(s.Links))}
	}
	_, places := x.measure(rows[0].Demand.Minimize)
	for _, r := range rows {
		units := decimal.Units(r.LowerBound, places)
		if decimal.Value(units, places) < r.LowerBound {
			units++
		}
		c.lower += units
		c.stated = append(c.stated, x.arcsOf(r.Paths)...)
	}
	return c
}

func (x *Index) arcsOf(paths []plan.Path) (arcs [][]int32) {
	for _, path := range paths {
		arcs = append(arcs, x.g.Chain(x.g.Node(path.Nodes[0]), path.Links))
	}
	return arcs
}

func (x *Index) measure(m network.Measure) (byArc []int64, places int) {
	switch m {
	case network.MinDelay:
		return x.g.Delay, 3
	case network.MinHops:
		return x.g.Ones(), 0
	default:
		return x.cost, x.places
	}
}

// A prover holds one question, and memory that serves the next.
type prover struct {
	*Index
	question
	region
	clock
	steps []plan.Step
	err   error

	master  *lp.Master[path]
	heap    graph.Heap
	treeArc []int32 // by node: its arc in the last tree
	pricer  pricer
	ints    arena[int64]
	small   arena[int32]
}

// Steps proves a claim about a resolved demand, or about the rows of a group.
func (x *Index) Steps(ctx context.Context, deadline time.Time, rows []network.Demand, claim Claim) ([]plan.Step, error) {
	p, _ := x.provers.Get().(*prover)
	if p == nil {
		p = &prover{Index: x, master: lp.NewMaster(0, (*path).has), treeArc: make([]int32, x.g.Nodes)}
	}
	defer x.provers.Put(p)
	p.clock, p.steps, p.err = clock{ctx: ctx, deadline: deadline}, []plan.Step{}, nil
	p.ints.reset()
	p.small.reset()
	if err := p.pose(rows); err != nil {
		return nil, err
	}
	p.listed = claim.listed
	for _, l := range p.cases(claim) {
		p.closeRoot(l, claim.stated)
	}
	if p.late {
		return nil, ErrLimit
	}
	if p.err != nil {
		return nil, p.err
	}
	return p.steps, nil
}

// limits bound the answers of a case; inf is no limit.
type limits struct {
	shared [sorts]int64
	cost   int64
}

// cases returns the cases that would hold an answer better than claimed.
func (q *question) cases(claim Claim) (cases []limits) {
	same := limits{[sorts]int64{inf, inf, inf}, inf}
	for sort, forbidden := range q.forbids {
		if !forbidden || (claim.infeasible && q.fallback) {
			continue
		}
		if claim.shared[sort] > 0 && claim.listed == nil {
			same.shared[sort] = claim.shared[sort] - 1
			cases = append(cases, same)
		}
		same.shared[sort] = claim.shared[sort]
	}
	if !claim.infeasible {
		same.cost = claim.lower - 1
	}
	if same.cost < 0 {
		return cases
	}
	return append(cases, same)
}

// A clock says when to give up. Once it has, no search's result counts.
type clock struct {
	ctx      context.Context
	deadline time.Time
	ticks    int
	late     bool
}

// tick counts work in steps of some tens of nanoseconds, and reports whether to give up.
func (c *clock) tick(work int) bool {
	c.ticks += work
	if c.ticks > 1<<13 {
		c.ticks, c.late = 0, c.late || c.ctx.Err() != nil || time.Now().After(c.deadline)
	}
	return c.late
}

// An arena hands out slices that last for one question.
type arena[T any] struct {
	block []T
	used  int
}

func (a *arena[T]) reset() { a.used = 0 }

// filled returns n copies of a value.
func (a *arena[T]) filled(n int, value T) []T {
	if a.used+n > len(a.block) {
		a.block, a.used = make([]T, max(4*n, min(2*len(a.block), 1<<20))), 0
	}
	a.used += n
	return fill(a.block[a.used-n:a.used:a.used], value)
}

func fill[T any](list []T, value T) []T {
	for i := range list {
		list[i] = value
	}
	return list
}

// refill returns n copies of a value, in the list's memory if that is enough.
func refill[T any](list []T, n int, value T) []T {
	if cap(list) < n {
		list = make([]T, n)
	}
	return fill(list[:n], value)
}

// times multiplies numbers that are not negative, up to inf.
func times(x, y int64) int64 {
	if float64(x)*float64(y) >= inf {
		return inf
	}
	return min(x*y, inf)
}

func plus(x, y int64) int64 { return min(x+y, inf) }
