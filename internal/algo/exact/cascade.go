package exact

import (
	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/shortlist"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// The sizes up to which listing all paths is worth a try: before anything is known, and after the flows.
const (
	tinyArcs  = 40
	smallArcs = 400
)

// search solves the posed problem and returns a lower bound, which is its Upper
// unless the search was stopped. It first tries what needs no corridor.
func (s *Solver) search() int64 {
	p, k := s.p, &s.p.Kinds[0]
	p.Scale, s.kept = problem.Scale{Unit: 1, Most: graph.Inf}, kept{}
	switch {
	case p.Apart || p.Sharing.Allowed || k.Ends != nil:
	case k.From == k.To:
		p.Record(make([][]int32, len(p.Slots)), 0)
		return p.Upper
	case int(min(p.G.First[k.From+1]-p.G.First[k.From], p.G.FirstIn[k.To+1]-p.G.FirstIn[k.To])) < len(p.Slots):
		return p.Upper // an end has too few links
	case p.LoosestDelay() == graph.Inf:
		return s.searchUnbounded()
	case p.OnePlainPath():
		closed := s.single.OnGraph()
		if closed {
			return p.Upper
		}
	}
	return s.cascade(graph.Inf)
}

// searchUnbounded is search without a bound on delay, where the corridor is the whole graph.
// On a huge one, it looks first for an answer within a radius, which then bounds each of its paths.
func (s *Solver) searchUnbounded() int64 {
	p := s.p
	lower := s.relax.OnGraph()
	if lower >= p.Upper {
		return p.Upper
	}
	for radius := 2*lower + 1; p.G.Nodes > p.Tuning.HugeNodes && radius < MaxWeightSum; radius *= 4 {
		upper := p.Upper
		p.Upper = min(upper, radius+1)
		lower = max(lower, s.cascade(radius))
		if p.Found {
			return lower
		}
		p.Upper = upper
		if p.Stopped || lower >= upper {
			return lower
		}
		if !s.trees.StayedLocal() {
			break
		}
	}
	return max(lower, s.cascade(graph.Inf))
}

// cascade runs the stages in turn until one has a proof, on paths that weigh at most radius.
func (s *Solver) cascade(radius int64) int64 {
	p := s.p
	s.parts.Views.Arena.Used = 0
	var tryLoose func() bool
	if p.Flows() && p.LoosestDelay() < graph.Inf {
		tryLoose = func() bool { return s.relax.OnGraph() >= p.Upper }
	}
	corridors := s.corridors.Build(radius, s.x.unitOf(p.Weight), tryLoose)
	if corridors == nil {
		return s.leftEarly()
	}
	if p.OnePlainPath() {
		return p.Unscaled(s.single.InCorridor(corridors[0], s.corridors.Lambda()))
	}
	s.root.Reset()
	flows := p.Flows()
	open := p.Cutoff >= 0 // else the incumbent is free
	if flows {
		open = s.firstFlow(corridors[0])
	}
	if !open {
		return s.leftEarly()
	}
	lower, m := s.root.Lower, s.parts.Model
	built := s.parts.Build(corridors)
	switch {
	case !built && p.Stopped:
		return p.Unscaled(lower)
	case !built:
		return p.Upper
	case !m.Narrowed:
		if radius == graph.Inf {
			s.keepModel()
		}
		return s.searchModel(flows)
	}
	lower = max(lower, m.LeastWeight())
	s.searchModel(flows)
	if lower <= p.Cutoff {
		p.RunOutOfRoom()
	}
	return p.Unscaled(lower)
}

// searchModel runs the stages that work on the model.
func (s *Solver) searchModel(flows bool) int64 {
	p := s.p
	var open bool
	if flows {
		open = s.lagrangianRoot()
	} else {
		open = s.setClasses()
	}
	if !open {
		return p.Upper
	}
	return p.Unscaled(s.tree.Search(s.root))
}

// leftEarly returns the bound of a search that ends before it has a model. That is a
// proof, except that a group, whose rows are prepared one by one, may have been stopped.
func (s *Solver) leftEarly() int64 {
	if s.p.Apart && s.p.Stopped {
		return 0
	}
	return s.p.Upper
}

// Each step below reports whether the search stays open.

// firstFlow bounds the root by the cheapest flow, and tries the pairs of paths that are near it.
func (s *Solver) firstFlow(v *view.View) (open bool) {
	s.root.Lower = s.relax.Cheapest(v)
	if s.root.Lower > s.p.Cutoff {
		return false
	}
	return !s.pairs.Close(v, s.flow)
}

// setClasses gives the root a class for each kind.
func (s *Solver) setClasses() (open bool) {
	views := s.parts.Model.KindViews()
	if views == nil {
		return false
	}
	s.root.SetClasses(s.p, views)
	s.parts.Repair.Reset(s.root.Duals.Side[dual.SideDelay])
	return true
}

// lagrangianRoot does what is cheap before branching: it bounds the root by flows, finds an incumbent and fixes arcs.
func (s *Solver) lagrangianRoot() (open bool) {
	for _, step := range [...]func(*Solver) bool{(*Solver).listIfTiny, (*Solver).lagrange, (*Solver).setClasses, (*Solver).repairSeed, (*Solver).fixAndList} {
		open = step(s)
		if !open {
			break
		}
	}
	return open
}

// listIfTiny tries all paths of a model so small that no bound would pay.
func (s *Solver) listIfTiny() (open bool) {
	if s.parts.Model.Arcs() > tinyArcs {
		return true
	}
	open = s.setClasses()
	if open {
		open = s.list()
	}
	return open
}

func (s *Solver) lagrange() (open bool) { return s.relax.Lagrange(s.root) }

// repairSeed completes a path of the best flow to an answer, and then the last path of that answer.
func (s *Solver) repairSeed() (open bool) {
	root, seed := s.root, s.relax.Seed
	if seed != nil {
		seed = s.parts.Repair.Complete(root, seed)
	}
	if seed != nil && root.Lower <= s.p.Cutoff {
		s.parts.Repair.Complete(root, seed)
	}
	return root.Lower <= s.p.Cutoff
}

// fixAndList removes the arcs that cannot beat the incumbent, and lists what is left if that is little.
func (s *Solver) fixAndList() (open bool) {
	if !s.p.HasTarget() {
		return true
	}
	open, bounded := s.relax.Fix(s.root)
	if open && bounded && s.root.Classes[0].View.Arcs() <= smallArcs {
		open = s.list()
	}
	return open
}

func (s *Solver) list() (open bool) {
	return !s.parts.Shortlist.Close(s.root, s.p.Cutoff, shortlist.Rough, s.p.Tuning.ListRoom)
}
