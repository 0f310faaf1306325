package problem

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/apart"
	"github.com/routeproof/routeproof/network"
)

// A min_separation adds resources of ClassConflict after the graph's own: one for each
// node, which a path holds if the node is far, and one for each group of conflicts.

// setSeparation notes what the rows ask of their paths on the ground, if they have several.
func (q *Query) setSeparation(rows []*network.Demand) {
	several := len(rows) > 1 || rows[0].Paths > 1 && (rows[0].From != rows[0].To || rows[0].HasEndLists())
	if several && slices.ContainsFunc(rows, func(d *network.Demand) bool { return d.MinSeparation.Or(0) > 0 }) {
		q.Separation = network.SeparationOf(rows...)
	}
}

// SetConflicts makes the query keep the conflicts that are known, in place of its Separation.
func (q *Query) SetConflicts(c *apart.Conflicts) {
	q.Separation, q.Conflicts = network.Separation{}, c
	// Flows know node-disjoint paths, and so give better bounds.
	if !q.Fallback && !q.Apart && len(c.Ends) == 2 && c.OnlyEndsAreNear() {
		q.NodeDisjoint = true
	}
}

func (p *Problem) numConflicts() int {
	if p.Conflicts == nil {
		return 0
	}
	return p.G.Nodes + len(p.Conflicts.Groups)
}

func (p *Problem) appendConflicts(held []int32, a int32) []int32 {
	first, head := int32(p.numElements()), p.G.Head[a]
	if (!p.NodeDisjoint || p.Fallback) && p.Conflicts.FarNode(head) {
		held = append(held, first+head)
	}
	for _, group := range p.Conflicts.GroupsOf(p.G.Link[a]) {
		held = append(held, first+int32(p.G.Nodes)+group)
	}
	return held
}

// Scattered reports whether the links and nodes of a resource of the class may lie anywhere, so that a path can meet it twice.
func Scattered(class int) bool { return class == ClassGroup || class == ClassConflict }

// HasScattered reports whether there are such resources.
func (r *Rules) HasScattered() bool { return r.GroupDisjoint || r.Conflicts != nil }
