package arborescence

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

const (
	// largeSet is the size at which terminals that share a set leave it to one of them.
	largeSet = 128
	// maxEntries limits the arcs in all cuts together.
	maxEntries = 8 << 20
)

// An ascent raises the duals of cuts until the root reaches every terminal over
// arcs whose reduced cost is zero.
type ascent struct {
	g       *graph.Graph
	reduced []int64
	rooted  []bool  // by node: the root reaches it at no reduced cost
	active  []bool  // by node: a terminal in the queue
	owner   []int32 // by node: the last terminal with a large set around it
	seen    []int32 // by node: the number of the last search that met it
	search  int32
	set     []int32
	cut     []int32

	bound   int64
	cuts    []constraint
	entries int
	work    int64
}

func newAscent(p *Problem) *ascent {
	n := p.Graph.Nodes
	a := &ascent{
		g: p.Graph, reduced: slices.Clone(p.Graph.Cost), rooted: make([]bool, n), active: make([]bool, n),
		owner: slices.Repeat([]int32{p.Root}, n), seen: make([]int32, n),
	}
	a.spread(p.Root)
	return a
}

func (a *ascent) run(ctx context.Context, terminals []int32, work int64) {
	var queue graph.Heap
	for len(terminals) > 0 {
		for _, t := range terminals {
			a.active[t] = true
			queue.Push(0, t)
		}
		terminals = nil
		for turn := 0; queue.Len() > 0; turn++ {
			if a.work > work || (turn%256 == 255 && ctx.Err() != nil) {
				return
			}
			_, t := queue.Pop()
			gathered := false
			if !a.rooted[t] {
				gathered = a.gather(t)
			}
			if !gathered {
				a.active[t] = false
				if !a.rooted[t] {
					terminals = append(terminals, t)
				}
				continue
			}
			if len(a.cut) == 0 {
				a.bound = graph.Inf
				return
			}
			// A cut that has grown a little since it was queued still takes its turn.
			size := int64(len(a.cut))
			if queue.Len() == 0 || 4*size <= 5*queue.Min() {
				a.raise()
			}
			queue.Push(size, t)
		}
	}
}

// gather finds the arcs into the set that reaches t at no reduced cost. It
// reports false if another terminal is already at work on that set.
func (a *ascent) gather(t int32) bool {
	g := a.g
	a.search++
	a.seen[t] = a.search
	a.set, a.cut = append(a.set[:0], t), a.cut[:0]
	for i := 0; i < len(a.set); i++ {
		v := a.set[i]
		if i >= largeSet {
			if other := a.owner[v]; other != t && a.active[other] {
				return false
			}
			a.owner[v] = t
		}
		in := g.In[g.FirstIn[v]:g.FirstIn[v+1]]
		a.work += 4 * int64(len(in)+2)
		for _, arc := range in {
			switch u := g.Tail[arc]; {
			case a.seen[u] == a.search:
			case a.reduced[arc] == 0:
				a.seen[u] = a.search
				a.set = append(a.set, u)
			default:
				a.cut = append(a.cut, arc)
			}
		}
	}
	a.cut = slices.DeleteFunc(a.cut, func(arc int32) bool { return a.seen[g.Tail[arc]] == a.search })
	return true
}

func (a *ascent) raise() {
	step := int64(graph.Inf)
	for _, arc := range a.cut {
		step = min(step, a.reduced[arc])
	}
	a.bound += step
	for _, arc := range a.cut {
		a.reduced[arc] -= step
		if a.reduced[arc] == 0 && a.rooted[a.g.Tail[arc]] {
			a.spread(a.g.Head[arc])
		}
	}
	a.entries += len(a.cut)
	if a.entries <= maxEntries {
		a.cuts = append(a.cuts, constraint{Row: &Row{Arcs: slices.Clone(a.cut), Least: 1}, dual: float64(step)})
	}
}

// spread marks what the root reaches through v.
func (a *ascent) spread(v int32) {
	g := a.g
	a.rooted[v] = true
	for a.set = append(a.set[:0], v); len(a.set) > 0; {
		v, a.set = a.set[len(a.set)-1], a.set[:len(a.set)-1]
		for arc := g.First[v]; arc < g.First[v+1]; arc++ {
			if head := g.Head[arc]; a.reduced[arc] == 0 && !a.rooted[head] {
				a.rooted[head] = true
				a.set = append(a.set, head)
			}
		}
	}
}
