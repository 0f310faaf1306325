package graph

import (
	"slices"

	"github.com/routeproof/routeproof/network"
)

// A Filter says which arcs a demand's exclusions, tags and bandwidth leave it.
// Making one costs only as much as the demand has exclusions.
type Filter struct {
	g         *Graph
	from, to  int32 // None for an end that is a list
	lists     Ends  // empty unless one is
	bandwidth float64
	bothWays  bool
	nothing   bool // no link has the tags that are needed

	// Each list is sorted.
	nodes, links, groups, avoidTags, needTags, anyTags []int32
}

// Filter returns the filter of a resolved demand, or nil if it allows every arc.
// An avoided node rules out every arc that touches it, even at the demand's own
// ends; the risk groups of those ends are ignored. No path passes through a listed end, or a node that is not for transit.
func (g *Graph) Filter(d *network.Demand) *Filter {
	if d.Bandwidth <= g.LeastCapacity && !d.BothWays && g.endOnly == nil && !d.HasEndLists() &&
		len(d.AnyTags)+len(d.AvoidNodes)+len(d.AvoidLinks)+len(d.AvoidSRLGs)+len(d.AvoidTags)+len(d.NeedTags) == 0 {
		return nil
	}
	f := &Filter{
		g: g, from: g.Node(d.From), to: g.Node(d.To), bandwidth: d.Bandwidth, bothWays: d.BothWays,
		nodes: indexes(d.AvoidNodes, g.Net.NodeIndex), links: indexes(d.AvoidLinks, g.Net.LinkIndex),
		groups: indexes(d.AvoidSRLGs, g.Groups.Index), avoidTags: indexes(d.AvoidTags, g.Tags.Index),
		needTags: indexes(d.NeedTags, g.Tags.Index), anyTags: indexes(d.AnyTags, g.Tags.Index),
	}
	f.nothing = len(f.needTags) < len(d.NeedTags) || (len(f.anyTags) == 0 && len(d.AnyTags) > 0)
	if d.HasEndLists() {
		f.from, f.to, f.lists = None, None, g.Ends(d)
	}
	return f
}

// indexes returns the sorted numbers of those names that are known.
func indexes[T int | int32](names []string, find func(string) (T, bool)) []int32 {
	var found []int32
	for _, name := range names {
		if i, ok := find(name); ok {
			found = append(found, int32(i))
		}
	}
	slices.Sort(found)
	return found
}

// Allows reports whether the demand may use an arc. A nil Filter allows all.
func (f *Filter) Allows(a int32) bool { return f == nil || f.allows(a) }

func (f *Filter) allows(a int32) bool {
	g := f.g
	if f.nothing || g.Capacity[a] < f.bandwidth {
		return false
	}
	if back := g.Twin[a]; f.bothWays && (back == None || g.Capacity[back] < f.bandwidth) {
		return false
	}
	if (g.endOnly != nil || f.from == None) && !f.passable(g.Tail[a], g.Head[a]) {
		return false
	}
	link := g.Link[a]
	if has(f.links, link) || has(f.nodes, g.Tail[a]) || has(f.nodes, g.Head[a]) {
		return false
	}
	if len(f.groups) > 0 && (meets(f.groups, g.Groups.OfLink(link)) || f.inAvoidedGroup(g.Tail[a]) || f.inAvoidedGroup(g.Head[a])) {
		return false
	}
	if len(f.avoidTags)+len(f.needTags)+len(f.anyTags) == 0 {
		return true
	}
	return f.tagsFit(a) && (!f.bothWays || f.tagsFit(g.Twin[a]))
}

func (f *Filter) tagsFit(a int32) bool {
	tags := f.g.Tags.OfLink(a)
	for _, tag := range f.needTags {
		if !slices.Contains(tags, tag) {
			return false
		}
	}
	return !meets(f.avoidTags, tags) && (len(f.anyTags) == 0 || meets(f.anyTags, tags))
}

func (f *Filter) isSource(v int32) bool { return v == f.from || f.lists.IsSource(v) }
func (f *Filter) isTarget(v int32) bool { return v == f.to || f.lists.IsTarget(v) }

// passable reports whether a path may leave one node and enter another.
func (f *Filter) passable(tail, head int32) bool {
	if f.lists.IsTarget(tail) || f.lists.IsSource(head) {
		return false
	}
	endOnly := f.g.endOnly
	return endOnly == nil || ((!endOnly[tail] || f.isSource(tail)) && (!endOnly[head] || f.isTarget(head)))
}

func (f *Filter) inAvoidedGroup(v int32) bool {
	return !f.isSource(v) && !f.isTarget(v) && meets(f.groups, f.g.Groups.OfNode(v))
}

func has(sorted []int32, x int32) bool {
	if len(sorted) == 0 {
		return false
	}
	_, found := slices.BinarySearch(sorted, x)
	return found
}

func meets(sorted, others []int32) bool {
	for _, x := range others {
		if has(sorted, x) {
			return true
		}
	}
	return false
}
