// Package approx holds the approximation algorithms for disjoint paths under a
// delay bound from chapters 3 and 4 of Chao Peng's thesis (JAIST, 2006).
//
// In the guarantees, D is the bound on each path, p the number of paths, k the
// trade-off and n the number of nodes. OPT is the least cost of p link-disjoint
// paths that are each within D. OPTF is the least cost if only the sum of their
// delays is bounded, by pD. Where the steps differ from the printed ones,
// docs/methods.md says why.
package approx

import (
	"context"
	"errors"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Problem asks for link-disjoint paths between two different nodes.
type Problem struct {
	G *graph.Graph
	// Cost is by arc. An arc of cost graph.Inf is not used.
	Cost     []int64
	From, To int32
	Paths    int
	// Bound is D. Total bounds the sum of the delays; the methods of chapter 3
	// need it to be Paths × D. Each is graph.Inf if there is no such bound.
	Bound, Total int64
	// Tradeoff is k, at least 1. Epsilon is ε, above 0.
	Tradeoff int64
	Epsilon  float64
}

// An Answer is what a method found and proved.
type Answer struct {
	// Paths holds the arcs of each path, the fastest first. It is nil after an error.
	Paths [][]int32
	// Lower is at most the cost of any paths that keep both bounds, even after an error.
	Lower int64
}

// A Method solves a problem. Its error is one of this package's, or ctx.Err().
type Method func(ctx context.Context, p *Problem) (Answer, error)

// ErrNoFlow and ErrTooSlow prove that the problem has no answer. The others do not.
var (
	ErrNoFlow   = errors.New("there are too few disjoint paths")
	ErrTooSlow  = errors.New("even the fastest paths are too slow")
	ErrNotFound = errors.New("the heuristic found no paths")
	ErrMemory   = errors.New("the search would pass its memory limit")
	ErrTradeoff = errors.New("the tradeoff times the cost would overflow")
)

// MemoryLimitMiB bounds the memory of one search's labels, the only memory that
// can grow beyond the size of the graph.
const MemoryLimitMiB = 256

// maxLabels allows 128 bytes a label: up to 56 in use, and the copies that growth leaves behind.
const maxLabels = MemoryLimitMiB << 20 / 128

// checkEvery is how many labels a search handles between looks at its context.
const checkEvery = 1024

// A solver is the workspace of one problem.
type solver struct {
	Problem
	lower int64

	scratch         graph.Flow
	dist, potential []wide
	via             []int32
	heap            wideHeap

	// onCycle, if set, sees each cycle that finalImprove applies.
	onCycle func(c *canceller, w cycle, guess, excess int64)
}

// A search is the part of a method that follows the common start.
type search func(ctx context.Context, s *solver, fastest, cheapest flow) (flow, error)

// run starts as every method does: it proves that there is no answer, or that
// the bound is absent, or else hands over to the search.
func (s *solver) run(ctx context.Context, next search) (Answer, error) {
	cheapest, err := s.cheapest(ctx)
	if err != nil {
		return Answer{}, err
	}
	s.lower = s.cost(cheapest)
	if s.Total >= graph.Inf {
		return s.answer(cheapest, nil)
	}
	fastest, err := s.fastest(ctx, graph.Inf-1)
	switch {
	case err != nil:
		return s.answer(nil, err)
	case s.delay(fastest) > s.Total:
		return Answer{}, ErrTooSlow
	}
	return s.answer(next(ctx, s, fastest, cheapest))
}

func (s *solver) answer(f flow, err error) (Answer, error) {
	if err != nil {
		return Answer{Lower: s.lower}, err
	}
	return Answer{s.split(f), s.lower}, nil
}

// Fastest returns the paths of least total delay, with the cost of the cheapest
// paths as the lower bound, unless it can prove that there is no answer.
func Fastest(ctx context.Context, p *Problem) (Answer, error) {
	s := &solver{Problem: *p}
	s.Total = min(s.Total, graph.Inf-1)
	return s.run(ctx, func(_ context.Context, _ *solver, fastest, _ flow) (flow, error) { return fastest, nil })
}

// Cheapest returns the paths of least total cost, whatever their delay.
//
// It takes O(pm log n) time. The method is Suurballe's, with ties broken by delay.
func Cheapest(ctx context.Context, p *Problem) (Answer, error) {
	s := &solver{Problem: *p}
	s.Total = graph.Inf
	return s.run(ctx, nil)
}

// nearBound reports whether a flow's delay is at most (1 + 1/k) × Total.
func (s *solver) nearBound(f flow) bool { return s.delay(f) <= s.Total+s.Total/s.Tradeoff }
