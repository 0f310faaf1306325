package corridor

import (
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A joiner is the memory for the corridor of a kind that has [problem.Ends].
type joiner struct {
	*problem.Problem
	kind          *problem.Kind
	behind, ahead reach
	inner         []int32
	queue         graph.Heap
}

// A reach holds the distances of the nodes that a search has come to, and graph.Inf for the others.
type reach struct {
	dist    []int64
	touched []int32
}

func (r *reach) reset(nodes int) {
	if r.dist == nil {
		r.dist = scratch.Filled(r.dist, nodes, graph.Inf)
	}
	for _, v := range r.touched {
		r.dist[v] = graph.Inf
	}
	r.touched = r.touched[:0]
}

// lengthOf returns the weight and delay of an arc without the delay of a target, and whether a path may use it.
func (j *joiner) lengthOf(a int32) (l view.Length, usable bool) {
	g, k := j.G, j.kind
	l = view.Length{Weight: j.Weight[a], Delay: g.Delay[a]}
	if head := g.Head[a]; g.NodeDelay != nil && k.EndsAt(head) {
		l.Delay -= g.NodeDelay[head]
		if j.WeighsDelay() {
			l.Weight -= g.NodeDelay[head]
		}
	}
	return l, j.Weight[a] < graph.Inf && g.Head[a] != k.From && g.Tail[a] != k.To && k.Filter.Allows(a)
}

// span returns what an arc adds to a distance, or graph.Inf.
func (j *joiner) span(a int32) int64 {
	switch l, usable := j.lengthOf(a); {
	case !usable:
		return graph.Inf
	case j.Timed:
		return l.Delay
	default:
		return l.Weight
	}
}

// measure finds the distances to the targets, and then those from the sources on walks within the limit.
func (j *joiner) measure(limit int64) {
	g := j.G
	j.grow(&j.ahead, j.kind.Ends.Targets, func(v int32, far int64) {
		for _, a := range g.In[g.FirstIn[v]:g.FirstIn[v+1]] {
			if tail := g.Tail[a]; far < j.ahead.dist[tail] {
				j.lower(&j.ahead, tail, far+j.span(a), limit)
			}
		}
	})
	j.grow(&j.behind, j.kind.Ends.Sources, func(v int32, far int64) {
		for a := g.First[v]; a < g.First[v+1]; a++ {
			if head := g.Head[a]; far < j.behind.dist[head] && j.ahead.dist[head] < graph.Inf {
				j.lower(&j.behind, head, far+j.span(a), limit-j.ahead.dist[head])
			}
		}
	})
}

// grow is Dijkstra's method from several roots.
func (j *joiner) grow(r *reach, roots []int32, scan func(v int32, far int64)) {
	r.reset(j.G.Nodes)
	j.queue.Reset()
	for _, v := range roots {
		j.lower(r, v, 0, 0)
	}
	for j.queue.Len() > 0 {
		if far, v := j.queue.Pop(); far == r.dist[v] {
			scan(v, far)
		}
	}
	j.Work += 8 * int64(len(r.touched))
}

func (j *joiner) lower(r *reach, v int32, far, limit int64) {
	if far > limit || far >= r.dist[v] {
		return
	}
	if r.dist[v] == graph.Inf {
		r.touched = append(r.touched, v)
	}
	r.dist[v] = far
	j.queue.Push(far, v)
}

// joined is corridor for a kind that has Ends. Its first node stands for all sources, and its last for all targets.
func (z *Builder) joined(k *problem.Kind, maxDelay int64) *view.View {
	j, g, limit := &z.join, z.p.G, min(maxDelay, graph.Inf-1)
	j.Problem, j.kind, j.inner = z.p, k, j.inner[:0]
	j.measure(limit)
	room, shortest := 0, int64(graph.Inf)
	for _, node := range j.behind.touched {
		room += int(g.First[node+1] - g.First[node])
		if k.StartsAt(node) {
			shortest = min(shortest, j.ahead.dist[node])
		} else if !k.EndsAt(node) {
			j.inner = append(j.inner, node)
		}
	}
	if shortest == graph.Inf {
		return nil
	}
	inner := z.views.AlongTheWay(j.inner, j.behind.dist, j.ahead.dist)
	v := z.views.New(len(inner)+2, room, maxDelay)
	v.S, v.T = 0, int32(v.N-1)
	v.First[v.S], v.ToGo[v.S], v.ToGo[v.T] = 0, shortest, 0
	for i, node := range inner {
		z.name[node], v.ToGo[i+1] = int32(i+1), j.ahead.dist[node]
	}
	for _, node := range k.Ends.Targets {
		z.name[node] = v.T
	}
	count := 0
	for _, node := range k.Ends.Sources {
		count = z.joinArcs(v, count, node, v.S, limit)
	}
	for _, node := range inner {
		v.First[z.name[node]] = int32(count)
		count = z.joinArcs(v, count, node, z.name[node], limit)
	}
	v.First[v.T] = int32(count)
	v.Seal(count)
	if !z.p.Timed {
		clear(v.Delay)
		clear(v.ToGo)
		v.MaxDelay = 0
	}
	z.p.Work += int64(room)
	return v
}

// joinArcs adds the arcs out of a node to a view that has so many, and returns their new count.
func (z *Builder) joinArcs(v *view.View, count int, node, tail int32, limit int64) int {
	j, g := &z.join, z.p.G
	for a := g.First[node]; a < g.First[node+1]; a++ {
		if j.behind.dist[node]+j.span(a)+j.ahead.dist[g.Head[a]] > limit {
			continue
		}
		l, _ := j.lengthOf(a)
		v.Tail[count], v.Head[count], v.ID[count], v.Weight[count], v.Delay[count] = tail, z.name[g.Head[a]], a, l.Weight, l.Delay
		count++
	}
	return count
}
