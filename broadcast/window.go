package broadcast

import "slices"

// A window is a small part of a broadcast, cut out so that it can be searched on
// bit sets while the rest stands still. Any answer for the window is an answer for
// the whole, because every node outside keeps its parent:
//
//   - A node inside that has a child outside must be reached, and must reach that child.
//   - A sender outside works once its first ancestor inside is reached, so what it
//     covers counts as covered by that ancestor, at no cost.
type window struct {
	nodes  []int32          // the field's nodes, by their number in the window
	levels [setSize][]level // each node's choices, by rising cost; the first is the least allowed
	start  set              // covered whatever the window does
	needed set
	feeds  []feed
}

// A level is one choice of radius.
type level struct {
	hears set
	cost  float64
	count int32 // the size of the disc in the field
}

// A feed is a sender outside the window that covers a node inside.
type feed struct {
	anchor int32 // the sender's first ancestor inside; none if it has none
	to     int32
	sender int32 // in the field's numbers
}

// A cutter cuts windows from a broadcast and puts them back.
type cutter struct {
	*field
	power  power
	parent []int32 // a tree that power serves; a node without a parent is silent
	window window

	inside  []int32 // by node: its number in the window, or none
	anchors []int32 // by node: a memo for anchor, or unknownAnchor
	noted   []int32 // the nodes that have a memo
	finder  ballFinder
}

const unknownAnchor = -2

func newCutter(f *field) *cutter {
	return &cutter{field: f, inside: filled(f.size(), int32(none)), anchors: filled(f.size(), int32(unknownAnchor))}
}

// load makes p the broadcast, less what its tree does not use.
func (c *cutter) load(p power) {
	c.parent, _ = c.tree(p)
	c.power = c.serve(c.parent)
}

// cut makes the window of the nodes nearest to centre, and returns their present levels.
func (c *cutter) cut(centre int32) (now choice) {
	w := &c.window
	for _, u := range w.nodes {
		c.inside[u] = none
	}
	for _, u := range c.noted {
		c.anchors[u] = unknownAnchor
	}
	w.nodes, c.noted = c.finder.nearest(c.field, centre, setSize, w.nodes[:0]), c.noted[:0]
	for i, u := range w.nodes {
		c.inside[u] = int32(i)
	}
	w.start, w.needed, w.feeds = set{}, set{}, w.feeds[:0]
	var fed [setSize]set
	for i, v := range w.nodes {
		for _, a := range c.around(v) {
			if c.inside[a.to] != none || a.back >= c.power[a.to] {
				continue
			}
			anchor, gains := c.anchor(a.to), &w.start
			if anchor != none {
				gains = &fed[anchor]
			}
			if !gains.has(i) {
				*gains, w.feeds = gains.or(single(i)), append(w.feeds, feed{anchor, int32(i), a.to})
			}
		}
	}
	for i := range w.nodes {
		now[i] = c.listLevels(i, fed[i])
	}
	return now
}

// anchor returns the number of the first ancestor in the window of a node outside it, or none.
func (c *cutter) anchor(u int32) int32 {
	from := len(c.noted)
	for ; c.inside[u] == none && c.anchors[u] == unknownAnchor && u != c.source; u = c.parent[u] {
		c.noted = append(c.noted, u)
	}
	anchor := c.inside[u]
	if c.anchors[u] != unknownAnchor {
		anchor = c.anchors[u]
	}
	for _, v := range c.noted[from:] {
		c.anchors[v] = anchor
	}
	return anchor
}

// listLevels works out the choices and duties of node i, and returns its present level.
func (c *cutter) listLevels(i int, hears set) (now uint8) {
	w := &c.window
	u := w.nodes[i]
	least := int32(0)
	for place, a := range slices.Backward(c.disc(u, c.power[u])) {
		if c.parent[a.to] == u && c.inside[a.to] == none {
			least = c.through(u, int32(place))
			break
		}
	}
	if u == c.source {
		w.start = w.start.or(single(i))
	} else if c.needed[u] || least > 0 {
		w.needed = w.needed.or(single(i))
	}
	levels := w.levels[i][:0]
	levels = append(levels, level{hears, c.pays(u, least), least})
	for place, a := range c.out(u) {
		if c.inside[a.to] == none {
			continue
		}
		if last := levels[len(levels)-1]; int32(place) >= last.count {
			levels = append(levels, level{last.hears, a.cost, c.through(u, int32(place))})
		}
		last := &levels[len(levels)-1]
		last.hears = last.hears.or(single(int(c.inside[a.to])))
		if last.count <= c.power[u] {
			now = uint8(len(levels) - 1)
		}
	}
	w.levels[i] = levels
	return now
}

// paste puts an answer for the window into the broadcast, and mends the tree.
func (c *cutter) paste(levels *choice) {
	w := &c.window
	var order []int32
	var above [setSize]int32 // the node of the window on which each one depends
	reach := func(i, from, sender int32) {
		if v := w.nodes[i]; c.parent[v] == none {
			c.parent[v], above[i], order = sender, from, append(order, i)
		}
	}
	follow := func(anchor int32) {
		for _, f := range w.feeds {
			if f.anchor == anchor {
				reach(f.to, anchor, f.sender)
			}
		}
	}
	for _, u := range w.nodes {
		c.parent[u], c.power[u] = none, 0
	}
	if i := c.inside[c.source]; i != none {
		reach(i, none, c.source)
	}
	follow(none)
	for next := 0; next < len(order); next++ { //nolint:intrange // The loop adds to order.
		i := order[next]
		u := w.nodes[i]
		c.power[u] = w.levels[i][levels[i]].count
		for _, a := range c.disc(u, c.power[u]) {
			if c.inside[a.to] != none {
				reach(c.inside[a.to], i, u)
			}
		}
		follow(i)
	}
	used := w.needed
	for _, i := range slices.Backward(order) {
		if u := w.nodes[i]; !used.has(int(i)) && u != c.source {
			c.parent[u], c.power[u] = none, 0
		} else if above[i] != none {
			used = used.or(single(int(above[i])))
		}
	}
}

// A ballFinder finds the nodes around a centre.
type ballFinder struct {
	open    heap
	seen    []bool
	touched []int32
}

// nearest appends up to size nodes that are connected to centre, growing outward from it.
func (b *ballFinder) nearest(f *field, centre int32, size int, ball []int32) []int32 {
	if b.seen == nil {
		b.seen = make([]bool, f.size())
	}
	b.open, b.touched, b.seen[centre] = append(b.open[:0], heapEntry{0, centre}), append(b.touched[:0], centre), true
	for ; size > 0 && len(b.open) > 0; size-- {
		_, u := b.open.pop()
		ball = append(ball, u)
		for _, a := range f.around(u) {
			if !b.seen[a.to] {
				b.seen[a.to], b.touched = true, append(b.touched, a.to)
				b.open.push(dist2(&f.points[centre], &f.points[a.to]), a.to)
			}
		}
	}
	for _, u := range b.touched {
		b.seen[u] = false
	}
	return ball
}
