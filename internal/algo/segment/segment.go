// Package segment writes paths as the segments of segment routing.
//
// A link segment is one link. A node segment is a forced stretch: each of its
// routers has exactly one shortest next hop towards its last node, by the IGP's
// metrics on the whole network. Every packet then follows the path, so its
// bounds and its disjointness hold.
//
// Every part of a forced stretch is forced, so taking the longest one each time
// gives a shortest list. One reverse Dijkstra finds all stretches to a node.
package segment

import (
	"slices"
	"sort"
	"sync/atomic"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/plan"
)

// A Table knows the segments of one graph. It is safe for concurrent use.
type Table struct {
	g      *graph.Graph
	metric []int64  // by arc; nil if the sums could overflow, and then nothing is forced
	sid    []uint32 // by node
	label  []uint32 // by arc
	// Where the network has no label of a kind, it is a plan, and all count as present.
	allSIDs, allLabels bool

	trees  []atomic.Pointer[tree] // by target
	cached atomic.Int64           // entries in all of them
}

// A tree holds the forced stretches to one target.
type tree struct {
	last []int32  // by node: the last arc of its stretch, or None
	arcs []uint64 // a bit for each arc of the tree
}

func (t *tree) has(a int32) bool { return t.arcs[a/64]>>(a%64)&1 == 1 }

// mostCached keeps the trees within about 256 MB.
const mostCached = 1 << 26

// NewTable returns the table of a compiled network. It takes O(m) time.
func NewTable(g *graph.Graph) *Table {
	t := &Table{
		g: g, sid: make([]uint32, g.Nodes), label: make([]uint32, g.Arcs()), allSIDs: true, allLabels: true,
		trees: make([]atomic.Pointer[tree], g.Nodes),
	}
	for v, node := range g.Net.Nodes() {
		t.sid[v], t.allSIDs = node.SID.Or(0), t.allSIDs && !node.SID.IsSet()
	}
	metrics, places, total := make([]float64, g.Arcs()), 0, 0.0
	for i, l := range g.Net.Links() {
		there, back := l.Metrics()
		places, total = max(places, decimal.Places(there), decimal.Places(back)), total+max(there, back)
		t.allLabels = t.allLabels && l.Label|l.LabelBack == 0
		a := g.Forward[i]
		if a == graph.None {
			continue
		}
		metrics[a], t.label[a] = there, l.Label
		if twin := g.Twin[a]; twin != graph.None {
			metrics[twin], t.label[twin] = back, l.LabelBack
		}
	}
	if total <= decimal.Value(graph.Inf/2, places) {
		t.metric = make([]int64, len(metrics))
		for a, metric := range metrics {
			t.metric[a] = decimal.Units(metric, places)
		}
	}
	return t
}

// Exact reports whether the metrics can be added up. If not, the table knows no forced stretch.
func (t *Table) Exact() bool { return t.metric != nil }

func (t *Table) treeTo(target int32) *tree {
	if known := t.trees[target].Load(); known != nil {
		return known
	}
	found := t.search(target)
	if size := int64(len(found.last) + 2*len(found.arcs)); t.cached.Add(size) > mostCached {
		t.cached.Store(size)
		for v := range t.trees {
			t.trees[v].Store(nil)
		}
	}
	t.trees[target].Store(found)
	return found
}

func (t *Table) search(target int32) *tree {
	g := t.g
	last := slices.Repeat([]int32{graph.None}, g.Nodes)
	found := &tree{last, make([]uint64, g.Arcs()/64+1)}
	if t.metric == nil || !t.hasSID(target) {
		return found
	}
	dist, next := slices.Repeat([]int64{graph.Inf}, g.Nodes), slices.Clone(last)
	order := make([]int32, 0, g.Nodes)
	var heap graph.Heap
	dist[target] = 0
	heap.Push(0, target)
	for heap.Len() > 0 {
		d, v := heap.Pop()
		if d > dist[v] {
			continue
		}
		order = append(order, v)
		for _, a := range g.In[g.FirstIn[v]:g.FirstIn[v+1]] {
			switch u, sum := g.Tail[a], d+t.metric[a]; {
			case sum < dist[u]:
				dist[u], next[u] = sum, a
				heap.Push(sum, u)
			case sum == dist[u]:
				next[u] = graph.None
			}
		}
	}
	for _, v := range order[1:] {
		switch a := next[v]; {
		case a == graph.None:
		case g.Head[a] == target:
			last[v] = a
		case t.hasSID(g.Head[a]):
			last[v] = last[g.Head[a]]
		}
		if a := next[v]; last[v] != graph.None {
			found.arcs[a/64] |= 1 << (a % 64)
		}
	}
	return found
}

func (t *Table) hasSID(v int32) bool   { return t.allSIDs || t.sid[v] != 0 }
func (t *Table) hasLabel(a int32) bool { return t.allLabels || t.label[a] != 0 }

// forcedEnd returns how many arcs at the end of a path make a forced stretch. It needs only one tree.
func (t *Table) forcedEnd(path []int32) (arcs int) {
	tree := t.treeTo(t.g.Head[path[len(path)-1]])
	for arcs < len(path) && tree.has(path[len(path)-1-arcs]) {
		arcs++
	}
	return arcs
}

// Fits reports whether so many segments can name a path. It takes them from the end, which needs a tree for each and not for each arc.
func (t *Table) Fits(path []int32, most int32) bool {
	for ; len(path) > 0 && most > 0; most-- {
		arcs := t.forcedEnd(path)
		if arcs == 0 && !t.hasLabel(path[len(path)-1]) {
			return false
		}
		path = path[:len(path)-max(arcs, 1)]
	}
	return len(path) == 0
}

// Encode returns a shortest list of segments for a path, or nil if there is none.
// For a single hop it prefers the link, which no change of metric can move.
func (t *Table) Encode(path []int32) (list []plan.Segment) {
	for len(path) > 0 {
		arcs := len(path)
		if t.forcedEnd(path) < arcs {
			arcs = sort.Search(arcs-1, func(i int) bool { return t.forcedEnd(path[:i+1]) <= i })
		}
		switch first := path[0]; {
		case arcs <= 1 && t.hasLabel(first):
			list = append(list, plan.Segment{Link: t.g.Net.LinkID(int(t.g.Link[first])), Label: t.label[first]})
		case arcs == 0:
			return nil
		default:
			end := t.g.Head[path[arcs-1]]
			list = append(list, plan.Segment{Node: t.g.Net.NodeID(int(end)), Label: t.sid[end]})
		}
		path = path[max(arcs, 1):]
	}
	return list
}

// Stretch appends the arcs of the forced stretch between two nodes, and reports whether there is one.
func (t *Table) Stretch(path []int32, from, to int32) ([]int32, bool) {
	start := len(path)
	for at := to; at != from; {
		a := t.treeTo(at).last[from]
		if a == graph.None {
			return path[:start], false
		}
		path, at = append(path, a), t.g.Tail[a]
	}
	slices.Reverse(path[start:])
	return path, true
}

// Label returns an arc's adjacency label, or 0.
func (t *Table) Label(a int32) uint32 { return t.label[a] }
