package tree

import (
	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/hazard"
)

// constrainRisk puts a node's bound on availability in force, if there is one, and reports whether the node stays open.
func (t *Tree) constrainRisk(b *node) bool {
	switch {
	case !t.p.Availability.Binds():
	case b.settled:
		t.hazard.Restore(&b.Branch)
	default:
		return t.hazard.Constrain(&b.Branch)
	}
	return true
}

// splitRisk queues the children of a node whose solution is less available than it seems, and reports whether it did.
func (t *Tree) splitRisk(b *node) bool {
	if !t.p.Availability.Binds() {
		return false
	}
	b.slight = nil
	split, worth := t.hazard.Choose(&b.Branch, t.generator.Master)
	switch {
	case !worth:
		return false
	case split.Slight():
		b.slight = &split
		return false
	}
	t.applyRisk(b, split)
	return true
}

func (t *Tree) applyRisk(b *node, split hazard.Split) {
	var children []*node
	t.hazard.Apply(split, &b.Branch, func() *branch.Branch {
		children = append(children, b.child())
		return &children[len(children)-1].Branch
	})
	for _, child := range children {
		t.push(child)
	}
}
