package exact

import (
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/plan"
)

// solveWithFallback looks for disjoint paths. If there are none, it finds the
// least sharing one class at a time, each within the counts before it, and
// then the least weight within all of them.
func (s *Solver) solveWithFallback(below int64) Answer {
	s.p.Upper = graph.Inf
	a := s.answer(s.search())
	if a.Status == plan.Infeasible {
		a = s.shareLeast()
	} else if a.Paths == nil {
		a.Lower = 0 // it bounds only disjoint paths, and there may be none
	}
	switch {
	case a.Paths == nil || a.Value < below:
		return a
	case a.Cut:
		return Answer{Status: plan.Unknown, Lower: a.Lower, Cut: true}
	}
	return Answer{Status: plan.Infeasible}
}

func (s *Solver) shareLeast() Answer {
	p := s.p
	p.Sharing = problem.Sharing{Allowed: true, Budget: problem.Counts{graph.Inf, graph.Inf, graph.Inf}}
	proven := true
	for class, counts := range [problem.NumShared]bool{p.GroupDisjoint, p.NodeDisjoint, true} {
		if !counts {
			continue
		}
		p.Sharing.Counted, p.Upper = class, graph.Inf
		if p.Found {
			_, shared := p.Shared(p.Best)
			p.Upper = shared[class]
		}
		if p.Upper > 0 {
			lower := s.search()
			proven = lower >= p.Upper
		}
		if !p.Found {
			return s.answer(0)
		}
		if p.Any {
			return Answer{Status: plan.Relaxed, Paths: p.Best, Value: p.BestWeight()}
		}
		p.Sharing.Budget[class] = p.Upper
		if !proven {
			break
		}
	}
	p.Sharing.Counted, p.Upper = graph.None, p.BestWeight()
	lower := int64(0)
	if proven {
		lower = s.search()
	}
	return Answer{plan.Relaxed, p.Best, p.Upper, lower, !proven || lower < p.Upper}
}

// Shared names what the paths of the last answer have in common.
func (s *Solver) Shared() plan.Elements {
	resources, _ := s.p.Shared(s.p.Best)
	return s.p.Elements(resources)
}
