package exact

import (
	"slices"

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
	if d.From == d.To {
		return cut, false
	}
	c := cutter{Solver: s, k: kind{from: s.g.Node(d.From), to: s.g.Node(d.To), filter: s.g.Filter(d), maxDelay: inf}, trials: maxCutTrials}
	s.rules = rules{nodeDisjoint: d.Disjoint&network.NodeDisjoint != 0, groupDisjoint: d.Disjoint&network.SRLGDisjoint != 0}
	s.weight, s.custom = s.g.Cost, false
	if !c.find(d.Paths) {
		return cut, false
	}
	return s.elements(c.cut), true
}

type cutter struct {
	*Solver
	k      kind
	cut    []int32 // resources
	trials int
}

// find adds fewer than so many resources to the cut that complete it, if it can.
func (c *cutter) find(paths int) bool {
	if c.trials--; !c.wholeFlow(&c.k, paths) {
		if c.outward.dist[c.k.to] < inf {
			c.addFlowCut()
		}
		return true
	}
	if !c.groupDisjoint || paths == 1 {
		return false
	}
	// With fewer elements than the flow has paths, a cut has a group that two of them meet.
	weight, size := c.weight, len(c.cut)
	for _, group := range c.groupsMetTwice(paths) {
		if c.trials <= 0 {
			break
		}
		c.weight, c.custom, c.cut = c.without(weight, group), true, append(c.cut[:size], group)
		if c.find(paths - 1) {
			return true
		}
	}
	return false
}

func (c *cutter) groupsMetTwice(paths int) []int32 {
	c.kinds = append(c.kinds[:0], c.k)
	c.takeWholePaths(paths)
	c.countShared(c.trial)
	return slices.DeleteFunc(slices.Clone(c.shared), func(r int32) bool { return c.classOf(r) != classGroup })
}

// without returns the weights with every arc that holds a resource ruled out.
func (c *cutter) without(weight []int64, r int32) []int64 {
	weight = slices.Clone(weight)
	for a := range weight {
		if c.held = c.appendHeld(c.held[:0], int32(a), c.k.to); slices.Contains(c.held, r) {
			weight[a] = graph.Inf
		}
	}
	return weight
}

// addFlowCut adds what kept the last search of a flow from its target.
func (c *cutter) addFlowCut() {
	f := &c.flow
	c.seen.reset(2 * c.g.Nodes)
	for _, state := range f.reached {
		c.seen.add(state)
	}
	for _, u := range f.units {
		if u.next == cancelled || c.seen.has(u.head) {
			continue
		}
		if f.split && c.seen.has(u.head+f.n) {
			c.cut = append(c.cut, c.nodeResource(u.head))
		} else if c.seen.has(u.tail) {
			c.cut = append(c.cut, c.g.Link[f.arc[u.entry]])
		}
	}
}

// elements names some of the graph's resources, in the order of the network.
func (s *Solver) elements(resources []int32) (e plan.Elements) {
	for _, r := range slices.Sorted(slices.Values(resources)) {
		switch s.classOf(r) {
		case classGroup:
			e.SRLGs = append(e.SRLGs, s.g.Groups.Names[r-s.groupResource(0)])
		case classNode:
			e.Nodes = append(e.Nodes, s.g.Net.NodeID(int(r-s.nodeResource(0))))
		default:
			e.Links = append(e.Links, s.g.Net.LinkID(int(r)))
		}
	}
	return e
}
