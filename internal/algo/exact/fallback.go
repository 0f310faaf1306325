package exact

import (
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/plan"
)

// A SharingBound is what a search has proved about the least sharing.
type SharingBound struct {
	// Open is false if the answer shares the least in every class. Else it does in the classes
	// before Class, and every answer that does so too shares Least or more of this one.
	Open  bool
	Class int
	Least int64
}

// Noun names an element of the class.
func (b SharingBound) Noun() string {
	return [...]string{problem.ClassGroup: "risk group", problem.ClassNode: "node", problem.ClassLink: "link"}[b.Class]
}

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
	return a.ifBelow(below)
}

// ifBelow returns a fallback's answer if its value is under a bound. The bound has no say in what it shares.
func (a Answer) ifBelow(below int64) Answer {
	switch {
	case a.Paths == nil || a.Value < below:
		return a
	case a.Cut:
		return Answer{Status: plan.Unknown, Lower: a.Lower, Cut: true, Full: a.Full}
	}
	return Answer{Status: plan.Infeasible}
}

func (s *Solver) shareLeast() Answer {
	p := s.p
	p.Sharing = problem.Sharing{Allowed: true, Budget: problem.Counts{graph.Inf, graph.Inf, graph.Inf}}
	proven, bound := true, SharingBound{}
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
			bound = SharingBound{Open: !proven, Class: class, Least: lower}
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
	cut := !proven || lower < p.Upper
	return Answer{Status: plan.Relaxed, Paths: p.Best, Value: p.Upper, Lower: lower, Cut: cut, Full: cut && p.Full, MustShare: bound}
}

// Shared names what the paths of the last answer have in common.
func (s *Solver) Shared() plan.Elements {
	resources, _ := s.p.Shared(s.p.Best)
	return s.p.Elements(resources)
}
