// Package igp works out, for the checkers, how routers forward and which segments
// hold every packet to a path. It sees all links, whatever a demand avoids.
//
// A step is a link in one direction: twice the link's number, plus 1 if it runs from To to From.
package igp

import (
	"container/heap"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
)

const (
	unreached = math.MaxInt64 / 4
	none      = -1
	mostKept  = 1 << 24 // nodes of all trees, of 8 bytes each
)

// Routers are those of one network. They are not safe for concurrent use.
type Routers struct {
	// Work counts the steps looked at in searches for shortest paths.
	Work int

	head             []int32   // by step
	metric           []int64   // by step; nil if the sums could overflow
	label            []uint32  // by step
	sid              []uint32  // by node
	out, in          [][]int32 // by node: the steps that packets can take
	anySID, anyLabel bool

	trees []tree // by target
	kept  int
}

// New reads a network.
func New(net *network.Network) *Routers {
	nodes := net.NumNodes()
	r := &Routers{out: make([][]int32, nodes), in: make([][]int32, nodes), trees: make([]tree, nodes)}
	var metrics []float64
	places, total := 0, 0.0
	for i, l := range net.Links() {
		from, to := net.Ends(i)
		there, back := l.Metrics()
		r.head, r.label, metrics = append(r.head, int32(to), int32(from)), append(r.label, l.Label, l.LabelBack), append(metrics, there, back)
		places, total = max(places, decimal.Places(there), decimal.Places(back)), total+max(there, back)
		r.anyLabel = r.anyLabel || l.Label != 0 || l.LabelBack != 0
		for step := int32(2 * i); step < int32(2*i+2); step++ {
			if from != to && (step%2 == 0 || !l.Directed) {
				tail, head := r.tail(step), r.head[step]
				r.out[tail], r.in[head] = append(r.out[tail], step), append(r.in[head], step)
			}
		}
	}
	for _, node := range net.Nodes() {
		r.sid, r.anySID = append(r.sid, node.SID.Or(0)), r.anySID || node.SID.IsSet()
	}
	if total <= decimal.Value(unreached/2, places) {
		r.metric = make([]int64, len(metrics))
		for step, metric := range metrics {
			r.metric[step] = decimal.Units(metric, places)
		}
	}
	return r
}

func (r *Routers) tail(step int32) int32 { return r.head[step^1] }

// Exact reports whether the metrics can be added up. If not, no stretch counts as forced.
func (r *Routers) Exact() bool { return r.metric != nil }

// Label returns the label of a step, or 0, and whether the step can be a link segment.
func (r *Routers) Label(step int32) (label uint32, usable bool) {
	return r.label[step], r.label[step] != 0 || !r.anyLabel
}

// A Stack holds the fewest segments that name a walk. The zero Stack is that of the empty one.
type Stack struct {
	Count int32
	open  bool  // the last segment is a forced stretch,
	start int32 // from this node
}

// Unnamed is the Count of a walk with a step that no segment can name.
const Unnamed = math.MaxInt32

// Push adds a step to a walk whose Count is not Unnamed. Each part of a forced stretch is
// forced, so it is never worse to let the last segment grow.
func (r *Routers) Push(s Stack, step int32) Stack {
	finals, tail := r.treeTo(r.head[step]).finals, r.tail(step)
	if s.open && finals[s.start] == step {
		return s
	}
	if finals[tail] == step {
		return Stack{s.Count + 1, true, tail}
	}
	if _, usable := r.Label(step); usable {
		return Stack{Count: s.Count + 1}
	}
	return Stack{Count: Unnamed}
}

// Covers reports whether no way on from a node needs more segments after s than after the other.
func (s Stack) Covers(other Stack) bool {
	return s.Count < other.Count || s == other || s.Count == other.Count && !other.open
}

// MayEnd reports false if a walk at a node cannot reach the target within so many segments.
func (r *Routers) MayEnd(s Stack, node, target int32, most int) bool {
	if int(s.Count) != most || node == target {
		return s.Count != Unnamed && int(s.Count) <= most
	}
	finals := r.treeTo(target).finals
	return s.open && finals[node] != none && finals[node] == finals[s.start]
}

// ForcedEnd returns how many steps at the end of a walk make a forced stretch. The walk must have one step or more.
func ForcedEnd[S ~int32](r *Routers, walk []S) (steps int) {
	hops := r.treeTo(r.head[walk[len(walk)-1]]).hops
	for _, step := range slices.Backward(walk) {
		if hops[r.tail(int32(step))] != int32(step) {
			break
		}
		steps++
	}
	return steps
}

// A tree holds, by node, the first and the final step of its forced stretch to a target, or none.
type tree struct{ hops, finals []int32 }

func (r *Routers) treeTo(target int32) tree {
	if known := r.trees[target]; known.hops != nil {
		return known
	}
	if r.kept += len(r.out); r.kept > mostKept {
		clear(r.trees)
		r.kept = len(r.out)
	}
	hops, finals := slices.Repeat([]int32{none}, len(r.out)), slices.Repeat([]int32{none}, len(r.out))
	r.trees[target] = tree{hops, finals}
	if !r.Exact() {
		return r.trees[target]
	}
	lengths := r.distancesTo(target)
	for reached := []int32{target}; len(reached) > 0; reached = reached[1:] {
		node := reached[0]
		if r.anySID && r.sid[node] == 0 {
			continue
		}
		for _, step := range r.in[node] {
			tail := r.tail(step)
			if tail == target || !r.isOnlyHop(step, lengths) {
				continue
			}
			if hops[tail], finals[tail] = step, finals[node]; node == target {
				finals[tail] = step
			}
			reached = append(reached, tail)
		}
	}
	return r.trees[target]
}

// isOnlyHop reports whether a step is its router's one shortest next hop, given the distances to a target.
func (r *Routers) isOnlyHop(step int32, lengths []int64) bool {
	tail := r.tail(step)
	shortest := func(s int32) bool { return r.metric[s]+lengths[r.head[s]] == lengths[tail] }
	return shortest(step) && !slices.ContainsFunc(r.out[tail], func(other int32) bool { return other != step && shortest(other) })
}

func (r *Routers) distancesTo(target int32) []int64 {
	r.Work += 4 * len(r.head)
	lengths := slices.Repeat([]int64{unreached}, len(r.out))
	lengths[target] = 0
	for open := (&queue{{target, 0}}); open.Len() > 0; {
		nearest := (*open)[0]
		heap.Pop(open)
		if nearest.length > lengths[nearest.node] {
			continue
		}
		for _, step := range r.in[nearest.node] {
			if tail, sum := r.tail(step), nearest.length+r.metric[step]; sum < lengths[tail] {
				lengths[tail], *open = sum, append(*open, distance{tail, sum})
				heap.Fix(open, open.Len()-1)
			}
		}
	}
	return lengths
}

type distance struct {
	node   int32
	length int64
}

// A queue is a heap whose items are read and appended in place, which spares boxing them.
type queue []distance

func (q *queue) Len() int           { return len(*q) }
func (q *queue) Less(i, j int) bool { return (*q)[i].length < (*q)[j].length }
func (q *queue) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *queue) Push(any)           { panic("igp: append, and call heap.Fix") }
func (q *queue) Pop() any           { *q = (*q)[:len(*q)-1]; return nil }
