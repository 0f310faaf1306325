package place

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A labelSearch holds the memory of searchLabels.
type labelSearch struct {
	labels  []label
	heap    graph.Heap
	settled []int64 // by node: the least delay of the labels settled there, or graph.Inf
	touched []int32
}

// A label is a path from a demand's far end.
type label struct {
	weight, delay     int64
	node, arc, parent int32
}

// searchLabels returns the lightest path of a plain demand, if one weighs less
// than the request's limit, and a weight that no path is under. It gives up,
// with done false, if the labels grow too many.
//
// Labels are settled in the order of their weight plus the tree's distance to
// the root, so one matters only if it is faster than all before it at its node.
// That also keeps out loops.
func (r *router) searchLabels(q *request, root, far int32) (arcs []int32, least int64, done bool) {
	s := &r.labels
	s.reset(r.g.Nodes)
	var fastest []int64
	if q.maxDelay < graph.Inf {
		fastest = r.leastDelays(root)
	}
	weights := q.pricing.of(q.demand)
	s.push(label{node: far, arc: graph.None}, 0)
	for s.heap.Len() > 0 && len(s.labels) < 200_000+4*r.g.Arcs() {
		_, at := s.heap.Pop()
		l := s.labels[at]
		if l.node == root {
			return s.path(at, !r.outward), l.weight, true
		}
		if l.delay >= s.settled[l.node] {
			continue
		}
		s.settled[l.node], s.touched = l.delay, append(s.touched, l.node)
		for k, end := r.around(l.node); k < end; k++ {
			a, next := r.towardRoot(k)
			onward := label{l.weight + weights[a], 0, next, a, at}
			if fastest != nil {
				onward.delay = l.delay + r.g.Delay[a]
				if onward.delay+fastest[next] > q.maxDelay {
					continue
				}
			}
			if key := onward.weight + r.tree.Dist[next]; key < q.below && onward.delay < s.settled[next] && q.allows(r.g, a) {
				s.push(onward, key)
			}
		}
	}
	return nil, q.below, s.heap.Len() == 0
}

// around returns the range of arguments for towardRoot at a node.
func (f *pricer) around(v int32) (first, end int32) {
	if f.outward {
		return f.g.FirstIn[v], f.g.FirstIn[v+1]
	}
	return f.g.First[v], f.g.First[v+1]
}

// towardRoot returns an arc by which a search from the far end leaves a node, and the node that it reaches.
func (f *pricer) towardRoot(k int32) (arc, next int32) {
	if f.outward {
		return f.g.In[k], f.g.Tail[f.g.In[k]]
	}
	return k, f.g.Head[k]
}

func (s *labelSearch) reset(nodes int) {
	if s.settled == nil {
		s.settled = slices.Repeat([]int64{graph.Inf}, nodes)
	}
	for _, v := range s.touched {
		s.settled[v] = graph.Inf
	}
	s.labels, s.touched = s.labels[:0], s.touched[:0]
	s.heap.Reset()
}

func (s *labelSearch) push(l label, key int64) {
	s.heap.Push(key, int32(len(s.labels)))
	s.labels = append(s.labels, l)
}

func (s *labelSearch) path(at int32, reverse bool) []int32 {
	var arcs []int32
	for l := s.labels[at]; l.arc != graph.None; l = s.labels[l.parent] {
		arcs = append(arcs, l.arc)
	}
	if reverse {
		slices.Reverse(arcs)
	}
	return arcs
}
