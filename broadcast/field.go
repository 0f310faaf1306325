package broadcast

import (
	"iter"
	"math"
	"slices"
)

// none stands for no node.
const none = -1

// maxArcs caps the neighbour lists, at 24 bytes an entry.
const maxArcs = 16_000_000

// An energyModel prices a transmission.
type energyModel struct{ alpha, overhead float64 }

// price returns the energy of sending to a squared radius in metres.
func (m energyModel) price(r2 float64) float64 {
	switch m.alpha {
	case 2:
		return r2 + m.overhead
	case 4:
		return float64(r2*r2) + m.overhead
	}
	return math.Pow(r2, m.alpha/2) + m.overhead
}

// An arc is an entry in a node's list of neighbours.
type arc struct {
	dist2 float64 // in the layout's units
	cost  float64 // of a transmission that reaches this far
	to    int32
	back  int32 // the place of the list's owner in the list of to
}

// A field is a compiled broadcast problem.
type field struct {
	*layout
	model energyModel
	first []int32 // node u has arcs[first[u]:first[u+1]]
	arcs  []arc   // each list by rising distance, then by node
	// usable is how many of its arcs each node may use. It never splits a tie.
	usable []int32

	source    int32
	needed    []bool  // the targets that can be reached, less the source
	multicast bool    // some node that can be reached is not needed
	unreached []int32 // the targets that cannot be reached
}

// A power assignment gives each node the number of neighbours in its disc, which
// are the first of its list. A node with 0 is silent, so a radius of 0 that
// reaches a coincident node differs from silence.
type power []int32

// newField lists the neighbours within range. It returns nil if the lists would
// pass maxArcs. Call aim next.
func newField(l *layout, model energyModel) *field {
	var finder pairFinder
	finder.index(l.points, l.limit)
	degree, ok := finder.degrees(maxArcs)
	if !ok {
		return nil
	}
	return compile(l, model, degree, finder.pairs())
}

// compile makes a field of these pairs, of which each node is in as many as its degree.
func compile(l *layout, model energyModel, degree []int32, pairs iter.Seq2[int32, int32]) *field {
	n := len(l.points)
	f := &field{layout: l, model: model, first: make([]int32, n+1), usable: degree}
	for u := range n {
		f.first[u+1] = f.first[u] + degree[u]
	}
	f.arcs = make([]arc, f.first[n])
	free := slices.Clone(f.first)
	for u, v := range pairs {
		d2 := dist2(&l.points[u], &l.points[v])
		cost := f.cost(d2)
		// Until the lists are sorted, back holds the number of the opposite arc.
		f.arcs[free[u]], f.arcs[free[v]] = arc{d2, cost, v, free[v]}, arc{d2, cost, u, free[u]}
		free[u]++
		free[v]++
	}
	for u := range int32(n) {
		f.sortList(u)
	}
	for i := range f.arcs {
		f.arcs[i].back -= f.first[f.arcs[i].to]
	}
	return f
}

// sortList orders a node's arcs, and tells each opposite arc where they went.
func (f *field) sortList(u int32) {
	list := f.around(u)
	slices.SortFunc(list, func(a, b arc) int {
		switch {
		case a.dist2 < b.dist2:
			return -1
		case a.dist2 > b.dist2:
			return 1
		}
		return int(a.to - b.to)
	})
	for i := range list {
		f.arcs[list[i].back].back = f.first[u] + int32(i)
	}
}

// aim sets the source and the targets, which are all nodes if there are none.
func (f *field) aim(source int32, targets []int32) {
	wanted := make([]bool, f.size())
	for _, v := range targets {
		wanted[v] = true
	}
	f.source, f.needed, f.multicast, f.unreached = source, make([]bool, f.size()), false, nil
	parent, _ := f.flood(f.usable)
	for v := range int32(f.size()) {
		switch want := wanted[v] || len(targets) == 0; {
		case v == source:
		case parent[v] != none:
			f.needed[v], f.multicast = want, f.multicast || !want
		case want:
			f.unreached = append(f.unreached, v)
		}
	}
}

func (f *field) size() int { return len(f.points) }

// targets returns the number of needed nodes.
func (f *field) targets() (count int) {
	for _, needed := range f.needed {
		if needed {
			count++
		}
	}
	return count
}

// cost returns the energy of sending to a squared radius in units.
func (f *field) cost(d2 float64) float64 { return f.model.price(d2 / (f.scale * f.scale)) }

// around returns all of a node's arcs.
func (f *field) around(u int32) []arc { return f.arcs[f.first[u]:f.first[u+1]] }

// disc returns a node's first count arcs.
func (f *field) disc(u, count int32) []arc { return f.arcs[f.first[u] : f.first[u]+count] }

// out returns the arcs that a node may use.
func (f *field) out(u int32) []arc { return f.disc(u, f.usable[u]) }

// through returns the size of the least disc of u that holds its neighbour at
// this place, which takes in all who are as far away.
func (f *field) through(u, place int32) int32 { return endOfTie(f.around(u), place) }

func endOfTie(list []arc, place int32) int32 {
	count := place + 1
	for int(count) < len(list) && list[count].dist2 == list[place].dist2 {
		count++
	}
	return count
}

// pays returns the energy of a disc of u.
func (f *field) pays(u, count int32) float64 {
	if count == 0 {
		return 0
	}
	return f.arcs[f.first[u]+count-1].cost
}

func (f *field) energy(p power) float64 {
	sum := 0.0
	for u, count := range p {
		sum += f.pays(int32(u), count)
	}
	return sum
}

// flood follows the message from the source. It returns the sender from which
// each node first hears it, or none, and the nodes in the order in which they do.
// The source is its own parent.
func (f *field) flood(p power) (parent, order []int32) {
	parent, order = filled(f.size(), int32(none)), append(make([]int32, 0, f.size()), f.source)
	parent[f.source] = f.source
	for i := 0; i < len(order); i++ {
		u := order[i]
		for _, a := range f.disc(u, p[u]) {
			if parent[a.to] == none {
				parent[a.to], order = u, append(order, a.to)
			}
		}
	}
	return parent, order
}

// tree is flood with no parent for the nodes that no target depends on.
func (f *field) tree(p power) (parent, order []int32) {
	parent, order = f.flood(p)
	f.prune(parent, order)
	return parent, order
}

// prune cuts off the branches without a target. Parents come first in order.
func (f *field) prune(parent, order []int32) {
	if !f.multicast {
		return
	}
	used := slices.Clone(f.needed)
	for _, v := range slices.Backward(order[1:]) {
		if used[v] {
			used[parent[v]] = true
		} else {
			parent[v] = none
		}
	}
}

// serve returns the least power with which each parent reaches its children.
func (f *field) serve(parent []int32) power {
	p := make(power, f.size())
	for u := range int32(f.size()) {
		if parent[u] == none {
			continue
		}
		for place, a := range slices.Backward(f.out(u)) {
			if parent[a.to] == u {
				p[u] = f.through(u, int32(place))
				break
			}
		}
	}
	return p
}

// trim drops the power that the flood's own tree does not use.
func (f *field) trim(p power) power {
	parent, _ := f.tree(p)
	return f.serve(parent)
}

func filled[T any](n int, value T) []T {
	list := make([]T, n)
	for i := range list {
		list[i] = value
	}
	return list
}
