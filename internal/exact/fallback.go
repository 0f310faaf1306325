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
	s.sharing = sharing{allowed: true, budget: [numShared]int64{inf, inf, inf}}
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

// counting reports whether the search minimises sharing and not weight.
func (s *Solver) counting() bool { return s.sharing.allowed && s.sharing.counted != none }

// ignores reports whether a class may be shared at no cost for now.
func (h *sharing) ignores(class int) bool {
	return h.allowed && h.budget[class] == inf && h.counted != class
}

// penalty is what sharing one resource of a class adds to the scaled objective.
func (s *Solver) penalty(class int) int64 {
	return int64(bit(s.sharing.counted == class)) << s.shift
}

func (s *Solver) paidByClass(paid []int32) (count [numShared]int64) {
	for _, r := range paid {
		count[s.model.class[r]]++
	}
	return count
}

// openSharing gives the master a row for each budget, and the columns that share a resource.
func (s *Solver) openSharing(b *branch) {
	m, t := &s.master, &s.tree
	count := s.paidByClass(b.paid)
	for class, budget := range s.sharing.budget {
		t.paidPenalty += float64(s.penalty(class) * count[class])
		if budget < inf {
			t.sideRows[sideShared+class] = m.addFixed(float64(budget-count[class])+1e-8, 0)
		}
	}
	for _, r := range b.paid {
		m.slack[r] = inf
	}
	t.singles = sized(t.singles, len(s.model.global))
	m.overuse = func(r int32) (column, bool) {
		class := int(s.model.class[r])
		if class == classPrivate {
			return column{}, false
		}
		t.singles[r] = r
		return column{
			cost: float64(s.penalty(class)) / t.norm, holds: t.singles[r : r+1], coef: float64(1 - len(s.slots)),
			class: none, side: t.sideRows[sideShared+class], sideCoef: 1,
		}, true
	}
}
