package tree

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/lp"
)

// Prices know nothing of the skew of a pair, or that paths which share must still differ. To
// settle those, the search fixes the path at fault arc by arc, so that the
// other paths are priced around it.

// A pin is a path of one class that the master uses.
type pin struct {
	class int
	path  *model.Path
}

// fastestPin returns the fastest path that the master uses more than so often, and that its class could avoid.
func (t *Tree) fastestPin(b *node, often float64) (chosen pin) {
	m := t.generator.Master
	for c := range m.Used {
		if chosen.path != nil && c.Path.Delay >= chosen.path.Delay || use(m, c.Path) <= often {
			continue
		}
		if upToFork(b.Classes[c.Class].View, c.Path) != nil {
			chosen = pin{int(c.Class), c.Path}
		}
	}
	return chosen
}

// use returns how often the solution takes a path, in all classes.
func use(m *lp.Master[model.Path], p *model.Path) (sum float64) {
	for i := range m.Basis {
		if q := m.Basis[i].Path; q != nil && slices.Equal(q.Arcs, p.Arcs) {
			sum += m.X[i]
		}
	}
	return sum
}

// upToFork returns the view's arcs along a path, up to the first that is one of several; nil if there is none.
func upToFork(v *view.View, p *model.Path) (arcs []int32) {
	u := v.S
	for _, id := range p.Arcs {
		out := v.ID[v.First[u]:v.First[u+1]]
		i := slices.Index(out, id)
		if i < 0 {
			break
		}
		a := v.First[u] + int32(i)
		arcs, u = append(arcs, a), v.Head[a]
		if len(out) > 1 {
			return arcs
		}
	}
	return nil
}

// splitPin makes a child in which one slot follows the pinned path over its
// first fork, and one in which no slot of its class does. It reports whether there is a fork.
func (t *Tree) splitPin(b *node, p pin, pins int) bool {
	if p.path == nil {
		return false
	}
	class, v := p.class, b.Classes[p.class].View
	prefix := upToFork(v, p.path)
	if prefix == nil {
		return false
	}
	fork := prefix[len(prefix)-1]
	b.pins = pins
	off := b.child()
	off.Classes[class].Ban(v.ID[fork : fork+1])
	t.push(off)

	on := b.child()
	on.Isolate(class)
	var rivals, held []int32
	for a, id := range v.ID {
		enters := slices.ContainsFunc(prefix, func(own int32) bool { return v.Head[own] == v.Head[a] })
		if !slices.Contains(prefix, int32(a)) && (enters || v.Tail[a] == v.Tail[fork]) {
			rivals = append(rivals, id)
		}
	}
	for _, a := range prefix {
		for _, r := range t.model.Holds.At(v.ID[a]) {
			if !t.p.Sharing.Allowed || !slices.Contains(b.Paid, r) && !t.model.Shareable(r, &b.Decisions) {
				held = append(held, t.model.Members.At(r)...)
			}
		}
	}
	for i := range on.Classes {
		if i == class {
			on.Classes[i].Ban(rivals)
		} else {
			on.Classes[i].Ban(held)
		}
	}
	t.push(on)
	t.p.Work += int64(v.Arcs())
	return true
}

// canDiffer reports false if two slots have just one path left, and the same.
func (b *node) canDiffer() bool {
	for i := range b.Classes {
		v := b.Classes[i].View
		if v.Arcs() < v.N && (b.Classes[i].Count > 1 || slices.ContainsFunc(b.Classes[:i], func(c branch.Class) bool { return slices.Equal(c.View.ID, v.ID) })) {
			return false
		}
	}
	return true
}

// reduceBySkew bounds each class's delay by the most that any class can have, and reports whether each still has a path.
func (t *Tree) reduceBySkew(b *node) bool {
	most := int64(graph.Inf)
	for i := range b.Classes {
		most = min(most, mostDelay(b.Classes[i].View))
	}
	for i := range b.Classes {
		if c := &b.Classes[i]; most+t.p.MaxSkew < c.View.MaxDelay {
			c.View.MaxDelay = most + t.p.MaxSkew
			c.View = t.views.Reduce(c.View, nil)
			if c.View == nil {
				return false
			}
		}
	}
	return true
}

// mostDelay bounds the delay of a loop-free path, which leaves each node once.
func mostDelay(v *view.View) (sum int64) {
	for u := range v.N {
		if out := v.Delay[v.First[u]:v.First[u+1]]; len(out) > 0 {
			sum += slices.Max(out)
		}
	}
	return min(sum, v.MaxDelay)
}
