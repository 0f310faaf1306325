package view

import (
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// Shortest paths in a view are found by sweeping over its arcs in order, as in
// Yen's form of Bellman-Ford. A sweep has no heap and no branch to mispredict,
// and a few sweeps suffice because most arcs lead forward. In a large view they
// do not, and there, or when the sweeps run out, a ball does the job (ball.go).

type sweeps struct {
	backWeight []int64
	trail      []int32
	seen       scratch.Marks
}

// ToTarget returns each node's distance to t, in the memory of dist. Weights are by arc and at most inf.
func (z *Workspace) ToTarget(v *View, w, dist []int64) []int64 {
	if z.large(v) {
		return z.growBack(v, w, dist, graph.None)
	}
	dist = scratch.Filled(dist, v.N, graph.Inf)
	dist[v.T] = 0
	tail, head := v.Tail[:len(w)], v.Head[:len(w)]
	for round, top := 0, len(w); round < z.p.Tuning.Sweeps; round++ {
		sweepDown(tail[:top], head, w, dist)
		z.p.Work += int64(top+len(v.back))/8 + 1
		changed := sweepBack(v.back, tail, head, w, dist)
		if changed == graph.None {
			return dist
		}
		top = int(v.First[changed])
	}
	return z.growBack(v, w, dist, graph.None)
}

// sweepBack relaxes the listed arcs, and returns the last node that changed, or none.
//
//go:noinline
func sweepBack(arcs, tail, head []int32, w, dist []int64) int32 {
	head, w = head[:len(tail)], w[:len(tail)]
	changed := int32(graph.None)
	for _, i := range arcs {
		u := tail[i]
		old, d := dist[u], w[i]+dist[head[i]]
		dist[u] = min(old, d)
		if d < old {
			changed = u
		}
	}
	return changed
}

//go:noinline
func sweepDown(tail, head []int32, w, dist []int64) {
	head, w = head[:len(tail)], w[:len(tail)]
	for i := len(tail) - 1; i >= 0; i-- {
		d := &dist[tail[i]]
		*d = min(*d, w[i]+dist[head[i]])
	}
}

// FromSource returns each node's distance from s. It changes w while it runs.
func (z *Workspace) FromSource(v *View, w, dist []int64) []int64 {
	if z.large(v) {
		return z.growForth(v, w, dist)
	}
	dist = scratch.Filled(dist, v.N, graph.Inf)
	dist[v.S] = 0
	tail, head := v.Tail[:len(w)], v.Head[:len(w)]
	// A sweep must not take an arc that leads back, or the change would pass unnoticed.
	z.backWeight = scratch.Sized(z.backWeight, len(v.back))
	for j, i := range v.back {
		z.backWeight[j], w[i] = w[i], graph.Inf
	}
	changed := int32(0)
	for round := 0; round < z.p.Tuning.Sweeps && int(changed) < v.N; round++ {
		start := v.First[changed]
		sweepUp(tail[start:], head[start:], w[start:], dist)
		z.p.Work += int64(len(w)-int(start)+len(v.back))/8 + 1
		changed = int32(v.N)
		for j := len(v.back) - 1; j >= 0; j-- {
			i := v.back[j]
			if u, d := head[i], z.backWeight[j]+dist[tail[i]]; d < dist[u] {
				dist[u], changed = d, min(changed, u)
			}
		}
	}
	for j, i := range v.back {
		w[i] = z.backWeight[j]
	}
	if int(changed) < v.N {
		return z.growForth(v, w, dist)
	}
	return dist
}

func sweepUp(tail, head []int32, w, dist []int64) {
	head, w = head[:len(tail)], w[:len(tail)]
	for i, u := range tail {
		d := &dist[head[i]]
		*d = min(*d, w[i]+dist[u])
	}
}

// ShortestPath returns the arcs of a shortest s-t path, given the distances to t,
// which is in reach. It backs out of cycles of zero weight.
func (z *Workspace) ShortestPath(v *View, w, dist []int64) []int32 {
	path := z.trail[:0]
	z.seen.Reset(v.N)
	z.seen.Add(v.S)
	for u, a := v.S, v.First[v.S]; u != v.T; {
		switch {
		case a == v.First[u+1]:
			a, path = path[len(path)-1], path[:len(path)-1]
			u = v.Tail[a]
			a++
		case w[a]+dist[v.Head[a]] == dist[u] && !z.seen.Has(v.Head[a]):
			z.seen.Add(v.Head[a])
			path, u = append(path, a), v.Head[a]
			a = v.First[u]
		default:
			a++
		}
	}
	z.trail = path
	return path
}
