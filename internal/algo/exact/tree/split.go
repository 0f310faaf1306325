package tree

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/lp"
)

// split queues the children of a node, and reports false if the master's solution has no conflict to split on.
func (t *Tree) split(b *node) bool {
	if r := t.mostShared(); r != graph.None {
		t.splitSharing(b, r)
		return true
	}
	r, owner, score := t.contested(b)
	var looped *lp.Column[model.Path]
	most := score / 2
	for c, x := range t.generator.Master.Used {
		if c.Path.Loop != graph.None && x > most && b.Classes[c.Class].Admits(c.Path) {
			looped, most = c, x
		}
	}
	switch {
	case looped != nil:
		t.splitLoop(b, int(looped.Class), looped.Path)
	case r != graph.None:
		t.splitResource(b, r, owner)
	case t.p.Sharing.Allowed:
		return t.splitPin(b, t.fastestPin(b, 1+lp.InUse), b.pins)
	default:
		return false
	}
	return true
}

// contested returns the resource that different slots most want in the master's solution, and the class that wants it most.
func (t *Tree) contested(b *node) (resource int32, owner int, score float64) {
	m, n := t.generator.Master, t.model.Resources()
	t.total, t.most, t.share, t.owner = scratch.Zeroed(t.total, n), scratch.Zeroed(t.most, n), scratch.Sized(t.share, n), scratch.Sized(t.owner, n)
	for class := range b.Classes {
		clear(t.share)
		for c, x := range m.Used {
			if c.Class != int32(class) {
				continue
			}
			for _, r := range c.Path.Holds {
				if b.Classes[class].Count > 1 {
					t.share[r] = 0 // each path may belong to another slot
				}
				t.total[r], t.share[r] = t.total[r]+x, min(1, t.share[r]+x)
				if t.share[r] > t.most[r] {
					t.most[r], t.owner[r] = t.share[r], int32(class)
				}
			}
		}
	}
	resource = graph.None
	best := 0.0
	for r, total := range t.total {
		conflict := total - t.most[r]
		if conflict <= lp.InUse || !t.splittable(b, int32(r), int(t.owner[r])) {
			continue
		}
		if value := t.guess(b, int32(r)) * t.history.merit(int32(r)); value > best {
			resource, owner, score, best = int32(r), int(t.owner[r]), conflict, value
		}
	}
	t.p.Work += int64(n * len(b.Classes) / 4)
	return resource, owner, score
}

// unpriced is the share of the gap that a resource counts for even if it has no price.
const unpriced = 0.02

// guess rates a split on a resource by the master's solution alone.
func (t *Tree) guess(b *node, r int32) float64 {
	gap := float64(t.p.Cutoff+t.p.Grain()-b.Lower) / t.generator.Norm
	conflict, price := t.total[r]-t.most[r], -min(0, t.generator.Master.Dual[r])
	return conflict * (unpriced + price/gap)
}

// splittable reports whether both the owner and another slot can still hold a resource, so that each child has less.
func (t *Tree) splittable(b *node, r int32, owner int) bool {
	if t.model.Class[r] == problem.ClassPrivate || slices.Contains(b.Paid, r) {
		return false
	}
	slots := 0
	for i := range b.Classes {
		if slices.ContainsFunc(t.model.Members.At(r), b.Classes[i].Alive.Has) {
			slots += b.Classes[i].Count
		} else if i == owner {
			return false
		}
	}
	return slots > 1
}

// splitResource makes a child in which one slot of the owner's class alone
// holds r, one in which none of them does, and where allowed one that shares it.
func (t *Tree) splitResource(b *node, r int32, owner int) {
	members := t.model.Members.At(r)
	with := b.child()
	if len(b.Classes) > 1 { // else the other child covers this one
		without := b.child()
		without.Classes[owner].Ban(members)
		without.origin, with.origin = origin{r, 0, t.guess(b, r), b.Lower}, origin{r, 1, t.guess(b, r), b.Lower}
		t.push(without)
		t.require(with, b.Classes[owner].View, r)
	}
	with.Isolate(owner)
	for i := range with.Classes {
		if i != owner {
			with.Classes[i].Ban(members)
		}
	}
	t.push(with)
	t.pushPaid(b, r)
}

// splitLoop parts two legs of a path with stops that pass the same node.
func (t *Tree) splitLoop(b *node, class int, p *model.Path) {
	m := t.model
	first := p.Arcs[slices.IndexFunc(p.Arcs, func(a int32) bool { return slices.Contains(m.Holds.At(a), p.Loop) })]
	var early, late []int32
	for _, a := range m.Members.At(p.Loop) {
		if m.Layer[a] <= m.Layer[first] {
			early = append(early, a)
		} else {
			late = append(late, a)
		}
	}
	for _, arcs := range [][]int32{early, late} {
		c := b.child()
		c.Classes[class].Ban(arcs)
		t.push(c)
	}
}

// mostShared returns the resource that the master's solution pays most to share, or none.
func (t *Tree) mostShared() int32 {
	m, chosen, most := t.generator.Master, int32(graph.None), lp.InUse
	for i := range m.Basis {
		if c := &m.Basis[i]; c.Path == nil && len(c.Holds) > 0 {
			if amount := m.X[i] * float64(t.model.Size[c.Holds[0]]); amount > most {
				chosen, most = c.Holds[0], amount
			}
		}
	}
	return chosen
}

// splitSharing decides whether a resource is shared. Unlike splitResource, it keeps the slots interchangeable.
func (t *Tree) splitSharing(b *node, r int32) {
	barred := b.child()
	barred.Barred = append(slices.Clone(b.Barred), r)
	t.push(barred)
	t.pushPaid(b, r)
}

// pushPaid queues the child in which a resource is shared, if it can be.
func (t *Tree) pushPaid(b *node, r int32) {
	if t.model.Shareable(r, &b.Decisions) {
		c := b.child()
		c.Paid = append(slices.Clone(b.Paid), r)
		t.push(c)
	}
}
