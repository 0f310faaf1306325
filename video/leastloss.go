package video

import (
	"context"

	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// engineWork is about a fifth of a second.
const engineWork = 20_000_000

// leastLoss asks the exact engine for the two paths of least total weight. That
// settles whether there is an answer, and bounds the distortion but for lateness.
func (s *session) leastLoss(ctx context.Context) {
	cost := s.problem().Cost
	e, weight, copies := s.engineFor(cost)
	if e == nil {
		return
	}
	d := &s.demand
	q := exact.NewQuery(e.g, &network.Demand{From: d.From, To: d.To, Paths: streams, MaxDelay: d.MaxDelay, Disjoint: d.Disjoint})
	q.Weight = weight
	limit := exact.Limit{Work: engineWork}
	limit.Deadline, _ = ctx.Deadline()
	if s.options.TimeLimit > 0 {
		limit.Work = 0
	}
	solver := e.solvers.Get().(*exact.Solver)
	defer e.solvers.Put(solver)
	found := solver.Solve(ctx, &q, limit)
	if found.Status == plan.Infeasible {
		s.blocked = s.tooSlow()
		return
	}
	s.raiseLower(cost, found.Lower)
	if found.Status.Met() {
		paths := make([][]int32, streams)
		for i, path := range found.Paths {
			for _, a := range path {
				paths[i] = append(paths[i], a/copies)
			}
		}
		s.offer(paths)
	}
}

// engineFor returns an engine on which the streams' paths are disjoint, its
// weights, and how many of its arcs stand for each of the network's.
func (s *session) engineFor(cost []int64) (e *engine, weight []int64, copies int32) {
	shareable := false
	weight = make([]int64, 0, 2*len(cost))
	for a, c := range cost {
		second := int64(graph.Inf)
		if s.slots(int32(a)) == streams {
			second, shareable = c, true
		}
		weight = append(weight, c, second)
	}
	if !shareable {
		return s.single(), cost, 1
	}
	return s.double(), weight, 2
}
