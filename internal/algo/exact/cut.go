package exact

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/flow"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// maxCutTrials bounds the flows that one search for a cut of risk groups may solve.
const maxCutTrials = 400

// Cut looks for fewer elements than a resolved demand has paths, such that
// every way between its ends meets one: links, and also nodes and risk groups if
// the paths may not share those. It heeds exclusions and bandwidth, and no
// bound. If there is no way at all, the cut is empty.
//
// Without risk groups, there is either a cut or a set of disjoint paths (Menger, 1927).
func (s *Solver) Cut(d *network.Demand) (cut plan.Elements, found bool) {
	if d.HasEndLists() {
		return s.cutBetweenLists(d)
	}
	if d.From == d.To {
		return cut, false
	}
	p, g := s.p, s.p.G
	rules := problem.Rules{NodeDisjoint: d.Disjoint&network.NodeDisjoint != 0, GroupDisjoint: d.Disjoint&network.SRLGDisjoint != 0}
	p.Pose(rules, []problem.Kind{{From: g.Node(d.From), To: g.Node(d.To), Filter: g.Filter(d)}}, graph.Inf)
	if s.onOneRing(d.Paths) {
		return cut, false
	}
	p.Weight, p.Custom = g.Cost, false
	c := cutter{p: p, flow: s.flow, trials: maxCutTrials}
	found = c.find(d.Paths)
	if found {
		cut = p.Elements(c.cut)
	}
	return cut, found
}

// onOneRing reports whether the posed ends are known, without a flow, to have so many disjoint paths.
// On a huge graph a flow between near ends costs far less than the survey.
func (s *Solver) onOneRing(paths int) bool {
	p, k := s.p, &s.p.Kinds[0]
	plain := k.Filter == nil && !p.NodeDisjoint && !p.GroupDisjoint && p.G.Net.Symmetric()
	return plain && paths <= 2 && p.G.Nodes <= p.Tuning.HugeNodes && s.x.rings()[k.From] == s.x.rings()[k.To]
}

type cutter struct {
	p      *problem.Problem
	flow   *flow.Flow
	cut    []int32 // resources
	trials int
}

// find adds fewer than so many resources to the cut that complete it, if it can.
func (c *cutter) find(paths int) bool {
	p := c.p
	c.trials--
	fits := c.flow.OnGraph(&p.Kinds[0], paths)
	if !fits {
		c.cut = c.flow.AppendCut(c.cut)
		return true
	}
	if !p.GroupDisjoint || paths == 1 {
		return false
	}
	// With fewer elements than the flow has paths, a cut has a group that two of them meet.
	weight, size := p.Weight, len(c.cut)
	for _, group := range c.groupsMetTwice() {
		if c.trials <= 0 {
			break
		}
		p.Weight, p.Custom = c.without(weight, group), true
		c.cut = append(c.cut[:size], group)
		found := c.find(paths - 1)
		if found {
			return true
		}
	}
	return false
}

func (c *cutter) groupsMetTwice() []int32 {
	paths, _ := c.flow.GraphPaths()
	shared, _ := c.p.Shared(paths)
	return slices.DeleteFunc(slices.Clone(shared), func(r int32) bool { return c.p.ClassOf(r) != problem.ClassGroup })
}

// without returns the weights with every arc that holds a resource ruled out.
func (c *cutter) without(weight []int64, r int32) []int64 {
	weight = slices.Clone(weight)
	var held []int32
	for a := range weight {
		held = c.p.AppendHeld(held[:0], int32(a), &c.p.Kinds[0])
		if slices.Contains(held, r) {
			weight[a] = graph.Inf
		}
	}
	return weight
}
