package view

import (
	"github.com/routeproof/routeproof/internal/algo/exact/distance"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// large reports whether a ball is likely to beat sweeps.
func (z *Workspace) large(v *View) bool { return v.Arcs() >= z.p.Tuning.BallArcs }

func (v *View) forth(w []int64) distance.Reach {
	return distance.Reach{Adjacency: distance.Adjacency{First: v.First, To: v.Head}, Metric: distance.Metric{Weight: w}}
}

// backwards sorts the arcs by head, if that is not done yet.
func (v *View) backwards(w []int64) distance.Reach {
	if in := &v.in; len(in.First) == 0 {
		in.First, in.To, in.Arc = scratch.Zeroed(in.First, v.N+2), scratch.Sized(in.To, v.Arcs()+1), scratch.Sized(in.Arc, v.Arcs()+1)
		next := in.First[1:]
		for _, head := range v.Head {
			next[head+1]++
		}
		for node := range v.N {
			next[node+1] += next[node]
		}
		for a, head := range v.Head {
			in.To[next[head]], in.Arc[next[head]] = v.Tail[a], int32(a)
			next[head]++
		}
	}
	return distance.Reach{Adjacency: v.in, Metric: distance.Metric{Weight: w}}
}

// NearTarget is ToTarget for use as potentials: a node that is farther than the source may get as little as the source's distance.
func (z *Workspace) NearTarget(v *View, w, dist []int64) []int64 {
	if !z.large(v) {
		return z.ToTarget(v, w, dist)
	}
	dist = z.growBack(v, w, dist, v.S)
	far := dist[v.S]
	for node, d := range dist {
		dist[node] = min(d, far)
	}
	return dist
}

// Spread lowers each node's distance to that of any other plus the way there.
func (z *Workspace) Spread(v *View, w, dist []int64) {
	sweepDown(v.Tail, v.Head, w, dist)
	reach := v.backwards(w)
	z.ball.StartFromAll(dist, &reach.Metric)
	z.ball.Grow(&reach, graph.Inf-1, graph.None)
	z.p.Work += 2 * int64(z.ball.Scanned())
}

func (z *Workspace) growBack(v *View, w, dist []int64, stop int32) []int64 {
	reach := v.backwards(w)
	dist = scratch.Sized(dist, v.N)
	z.ball.StartIn(dist, v.T, &reach.Metric)
	z.ball.Grow(&reach, graph.Inf-1, stop)
	z.p.Work += 2 * int64(z.ball.Scanned())
	return dist
}

func (z *Workspace) growForth(v *View, w, dist []int64) []int64 {
	reach := v.forth(w)
	dist = scratch.Sized(dist, v.N)
	z.ball.StartIn(dist, v.S, &reach.Metric)
	z.ball.Grow(&reach, graph.Inf-1, graph.None)
	z.p.Work += 2 * int64(z.ball.Scanned())
	return dist
}

// measure sets z.behind and z.ahead, which are exact on the walks within a limit and may elsewhere be too high. It reports whether there is such a walk.
func (z *Workspace) measure(v *View, w []int64, limit int64) bool {
	if z.large(v) {
		z.behind, z.ahead = scratch.Sized(z.behind, v.N), scratch.Sized(z.ahead, v.N)
		z.lens.StartIn(z.behind, z.ahead, v.S, v.T, v.forth(w), v.backwards(w))
		z.lens.Within(limit)
		z.p.Work += 2 * int64(z.lens.Scanned())
		return z.ahead[v.S] <= limit
	}
	z.ahead = z.ToTarget(v, w, z.ahead)
	if z.ahead[v.S] > limit {
		return false
	}
	z.behind = z.FromSource(v, w, z.behind)
	return true
}
