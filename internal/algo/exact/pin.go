package exact

import "slices"

// Prices know nothing of skew, or that paths which share must still differ. To
// settle those, the search fixes the path at fault arc by arc, so that the
// other paths are priced around it.

// A pin is a path of one class that the master uses.
type pin struct {
	class int
	path  *path
}

// fastestPin returns the fastest path that the master uses more than so often, and that its class could avoid.
func (s *Solver) fastestPin(b *branch, often float64) (chosen pin) {
	m := &s.master
	for i := range m.basis {
		c := &m.basis[i]
		if c.path == nil || m.x[i] <= inUse || chosen.path != nil && c.path.delay >= chosen.path.delay || m.use(c.path) <= often {
			continue
		}
		if prefix := b.classes[c.class].view.upToFork(c.path); prefix != nil {
			chosen = pin{int(c.class), c.path}
		}
	}
	return chosen
}

// use returns how often the solution takes a path, in all classes.
func (m *master) use(p *path) (sum float64) {
	for i := range m.basis {
		if q := m.basis[i].path; q != nil && slices.Equal(q.arcs, p.arcs) {
			sum += m.x[i]
		}
	}
	return sum
}

// upToFork returns the view's arcs along a path, up to the first that is one of several; nil if there is none.
func (v *view) upToFork(p *path) (arcs []int32) {
	u := v.s
	for _, id := range p.arcs {
		out := v.id[v.first[u]:v.first[u+1]]
		i := slices.Index(out, id)
		if i < 0 {
			break
		}
		a := v.first[u] + int32(i)
		if arcs, u = append(arcs, a), v.head[a]; len(out) > 1 {
			return arcs
		}
	}
	return nil
}

// splitPin makes a child in which one slot follows the pinned path over its
// first fork, and one in which no slot of its class does. It reports whether there is a fork.
func (s *Solver) splitPin(b *branch, p pin, pins int) bool {
	if p.path == nil {
		return false
	}
	class, v := p.class, b.classes[p.class].view
	prefix := v.upToFork(p.path)
	if prefix == nil {
		return false
	}
	fork := prefix[len(prefix)-1]
	b.pins = pins
	off := b.child()
	off.classes[class].ban(v.id[fork:fork+1], nil)
	s.push(off)

	on := b.child()
	on.single(class)
	var rivals, held []int32
	for a, id := range v.id {
		enters := slices.ContainsFunc(prefix, func(own int32) bool { return v.head[own] == v.head[a] })
		if !slices.Contains(prefix, int32(a)) && (enters || v.tail[a] == v.tail[fork]) {
			rivals = append(rivals, id)
		}
	}
	for _, a := range prefix {
		for _, r := range s.model.holds.at(v.id[a]) {
			if !s.sharing.allowed || !slices.Contains(b.paid, r) && !s.shareable(r, &b.deal) {
				held = append(held, s.model.members.at(r)...)
			}
		}
	}
	for i := range on.classes {
		if i == class {
			on.classes[i].ban(rivals, nil)
		} else {
			on.classes[i].ban(held, nil)
		}
	}
	s.push(on)
	s.work += int64(v.arcs())
	return true
}

// canDiffer reports false if two slots have just one path left, and the same.
func (b *branch) canDiffer() bool {
	for i := range b.classes {
		v := b.classes[i].view
		if v.arcs() < v.n && (b.classes[i].count > 1 || slices.ContainsFunc(b.classes[:i], func(c class) bool { return slices.Equal(c.view.id, v.id) })) {
			return false
		}
	}
	return true
}
