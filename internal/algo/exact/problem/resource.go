package problem

import (
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// A resource is what only one path may hold. The graph's are numbered: links, then nodes, then risk groups.

// The classes of resource. A fallback shares as few of the first as it can, then of the next.
const (
	ClassGroup = iota
	ClassNode
	ClassLink
	ClassConflict // of a min_separation; its budget is always 0
	NumShared
	ClassPrivate = NumShared // a node as one path's own: it keeps a path with stops from looping
)

// Counts are numbers of the graph's groups, nodes and links, by class.
type Counts [NumShared]int64

// NumResources returns how many resources the graph has.
func (p *Problem) NumResources() int { return p.numElements() + p.numConflicts() }

func (p *Problem) numElements() int { return p.G.Links + p.G.Nodes + len(p.G.Groups.Names) }

// NodeResource returns the resource of a node.
func (p *Problem) NodeResource(v int32) int32 { return int32(p.G.Links) + v }

func (p *Problem) groupResource(i int32) int32 { return int32(p.G.Links+p.G.Nodes) + i }

// ClassOf returns the class of one of the graph's resources.
func (p *Problem) ClassOf(r int32) int {
	switch {
	case int(r) < p.G.Links:
		return ClassLink
	case int(r) < p.G.Links+p.G.Nodes:
		return ClassNode
	case int(r) < p.numElements():
		return ClassGroup
	}
	return ClassConflict
}

// AppendHeld appends the resources that a path of a kind holds by using an arc.
func (p *Problem) AppendHeld(held []int32, a int32, k *Kind) []int32 {
	link, head := p.G.Link[a], p.G.Head[a]
	inner := !k.EndsAt(head)
	held = append(held, link)
	if p.Conflicts != nil {
		held = p.appendConflicts(held, a)
	}
	if p.NodeDisjoint && inner {
		held = append(held, p.NodeResource(head))
	}
	if k.Ends != nil {
		held = p.AppendChosen(held, k, p.G.Tail[a], head)
	}
	if p.GroupDisjoint {
		for _, group := range p.G.Groups.OfLink(link) {
			held = append(held, p.groupResource(group))
		}
		if inner {
			for _, group := range p.G.Groups.OfNode(head) {
				held = append(held, p.groupResource(group))
			}
		}
	}
	return held
}

// AppendChosen appends those of some nodes that a path holds because it has chosen them for its ends.
func (p *Problem) AppendChosen(held []int32, k *Kind, nodes ...int32) []int32 {
	for _, v := range nodes {
		if p.NodeDisjoint && k.Chooses(v) {
			held = append(held, p.NodeResource(v))
		}
	}
	return held
}

// AppendEnds appends the ends that row i of a group guards against the other
// rows. Rows may share an end, so only the first of them holds it.
func (p *Problem) AppendEnds(held []int32, i int) []int32 {
	if !p.Apart || !p.NodeDisjoint {
		return held
	}
	k := &p.Kinds[i]
	for j, end := range [2]int32{k.From, k.To} {
		if (j == 0 || k.From != k.To) && k.alwaysHas(end) && !slices.ContainsFunc(p.Kinds[:i], func(o Kind) bool { return o.alwaysHas(end) }) {
			held = append(held, p.NodeResource(end))
		}
	}
	return held
}

// Shared lists the resources that several paths hold, and counts them by class. The list lasts until the next Offer.
func (p *Problem) Shared(paths [][]int32) (resources []int32, count Counts) {
	p.seen.Reset(p.NumResources())
	p.shared = p.shared[:0]
	for i, path := range paths {
		held, k := p.held[:0], &p.Kinds[0]
		if p.Apart {
			held, k = p.AppendEnds(held, i), &p.Kinds[i]
		}
		for _, a := range path {
			held = p.AppendHeld(held, a, k)
		}
		for _, r := range held {
			if p.seen.Has(r) && !slices.Contains(p.shared, r) {
				p.shared = append(p.shared, r)
				count[p.ClassOf(r)]++
			}
		}
		for _, r := range held {
			p.seen.Add(r)
		}
		p.held = held
		p.Work += int64(len(held)) / 2
	}
	return p.shared, count
}

// Elements names some of the graph's resources, in the order of the network.
func (p *Problem) Elements(resources []int32) (e plan.Elements) {
	for _, r := range slices.Sorted(slices.Values(resources)) {
		switch p.ClassOf(r) {
		case ClassGroup:
			e.SRLGs = append(e.SRLGs, p.G.Groups.Names[r-p.groupResource(0)])
		case ClassNode:
			e.Nodes = append(e.Nodes, p.G.Net.NodeID(int(r-p.NodeResource(0))))
		default:
			e.Links = append(e.Links, p.G.Net.LinkID(int(r)))
		}
	}
	return e
}
