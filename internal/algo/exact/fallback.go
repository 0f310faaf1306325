package exact

import (
	"github.com/routeproof/routeproof/plan"
)

// solveWithFallback looks for disjoint paths. If there are none, it finds the
// least sharing one class at a time, each within the counts before it, and
// then the least weight within all of them.
func (s *Solver) solveWithFallback(below int64) Answer {
	s.upper = inf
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
	s.sharing = sharing{allowed: true, budget: counts{inf, inf, inf}}
	proven := true
	for class, counts := range [numShared]bool{s.groupDisjoint, s.nodeDisjoint, true} {
		if !counts {
			continue
		}
		if s.sharing.counted, s.upper = class, inf; s.found {
			s.upper = s.countShared(s.best)[class]
		}
		proven = s.upper == 0 || s.search() >= s.upper
		if !s.found {
			return s.answer(0)
		}
		if s.any {
			return Answer{Status: plan.Relaxed, Paths: s.best, Value: s.bestWeight()}
		}
		if s.sharing.budget[class] = s.upper; !proven {
			break
		}
	}
	s.sharing.counted, s.upper = none, s.bestWeight()
	lower := int64(0)
	if proven {
		lower = s.search()
	}
	return Answer{plan.Relaxed, s.best, s.upper, lower, !proven || lower < s.upper}
}

// Shared names what the paths of the last answer have in common.
func (s *Solver) Shared() plan.Elements {
	s.countShared(s.best)
	return s.elements(s.shared)
}
