package backbone

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A rootedTree is a tree on some of the nodes, whose changes can be taken back.
type rootedTree struct {
	g       *graph.Graph
	up      []int32 // by node: the arc to its parent, or graph.None
	load    load
	journal []change

	seen  []int64 // by node: the last climb that passed it
	climb int64
	sides [2][]int32
	steps int64
}

type change struct{ node, up int32 }

func newRootedTree(g *graph.Graph, arcs []int32) *rootedTree {
	t := &rootedTree{g: g, up: slices.Repeat([]int32{graph.None}, g.Nodes), seen: make([]int64, g.Nodes)}
	if len(arcs) == 0 {
		return t
	}
	inTree := make([]bool, g.Links)
	for _, a := range arcs {
		inTree[g.Link[a]] = true
	}
	for queue := []int32{g.Tail[arcs[0]]}; len(queue) > 0; queue = queue[1:] {
		for a := g.First[queue[0]]; a < g.First[queue[0]+1]; a++ {
			if inTree[g.Link[a]] && a != t.up[queue[0]] {
				t.write(g.Head[a], g.Twin[a])
				queue = append(queue, g.Head[a])
			}
		}
	}
	return t
}

func (t *rootedTree) write(v, up int32) {
	if old := t.up[v]; old != graph.None {
		t.load = t.load.minus(arcLoad(t.g, old))
	}
	t.up[v] = up
	if up != graph.None {
		t.load = t.load.plus(arcLoad(t.g, up))
	}
	t.steps += 10
}

func (t *rootedTree) set(v, up int32) {
	t.journal = append(t.journal, change{v, t.up[v]})
	t.write(v, up)
}

// undo takes back the changes since the journal was last emptied.
func (t *rootedTree) undo() {
	for _, c := range slices.Backward(t.journal) {
		t.write(c.node, c.up)
	}
	t.journal = t.journal[:0]
}

func (t *rootedTree) has(a int32) bool {
	return t.up[t.g.Tail[a]] == a || t.up[t.g.Head[a]] == t.g.Twin[a]
}

// graft hangs the piece that holds the tail of a on its head.
func (t *rootedTree) graft(a int32) {
	for v := t.g.Tail[a]; ; {
		old := t.up[v]
		t.set(v, a)
		if old == graph.None {
			return
		}
		v, a = t.g.Head[old], t.g.Twin[old]
	}
}

// join adds an arc between two pieces, turning round the one with the nearer root.
func (t *rootedTree) join(a int32) {
	u, v := t.g.Tail[a], t.g.Head[a]
	for t.up[u] != graph.None && t.up[v] != graph.None {
		u, v = t.g.Head[t.up[u]], t.g.Head[t.up[v]]
		t.steps += 5
	}
	if t.up[u] != graph.None {
		a = t.g.Twin[a]
	}
	t.graft(a)
}

// cycle returns the arcs up from the tail of a, and from its head, to where the two meet.
func (t *rootedTree) cycle(a int32) [2][]int32 {
	g, at := t.g, [2]int32{t.g.Tail[a], t.g.Head[a]}
	t.climb++
	t.seen[at[0]], t.seen[at[1]] = t.climb, t.climb
	t.sides[0], t.sides[1] = t.sides[0][:0], t.sides[1][:0]
	for side := 0; ; side ^= 1 {
		up := t.up[at[side]]
		if up == graph.None {
			continue
		}
		t.steps += 8
		v := g.Head[up]
		at[side], t.sides[side] = v, append(t.sides[side], up)
		if t.seen[v] == t.climb {
			other := t.sides[side^1]
			if beyond := slices.IndexFunc(other, func(b int32) bool { return g.Tail[b] == v }); beyond >= 0 {
				t.sides[side^1] = other[:beyond]
			}
			return t.sides
		}
		t.seen[v] = t.climb
	}
}

// swap puts a in the place of an arc on one side of its cycle.
func (t *rootedTree) swap(a int32, side int, out int32) {
	t.set(t.g.Tail[out], graph.None)
	if side == 1 {
		a = t.g.Twin[a]
	}
	t.graft(a)
}
