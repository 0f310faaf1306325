package single

import (
	"math/bits"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/distance"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// maxSteps bounds the memory of a Frontier at about 300 MB.
const maxSteps = 6 << 20

// A Frontier finds in one search the lightest path for every bound on delay (BOA*: Hernández and others, 2020).
//
// It takes labels in the order of the least weight with which they can end, and then of the least
// delay. A later label at a node is never lighter, so it counts only if it is the node's fastest yet.
// A label's two measures are packed into one key, so that one sum extends it and one comparison orders it.
type Frontier struct {
	p      *problem.Problem
	trees  *distance.Trees
	kind   *problem.Kind
	tracer distance.Tracer

	byWeight, byDelay distance.Ball // distances to the target
	heaviest, slowest int64         // no path of the frontier exceeds these
	shift             int           // a key is weight<<shift + delay

	number []int32 // by the graph's node: 1 + its place in stops, or 0
	stops  []stop
	legs   []leg
	steps  []step
	queue  scratch.Queue
	path   []int32
}

// A stop is a node at which the search has a choice. The target is the first.
type stop struct {
	under      int64 // only a label of less delay counts
	node       int32
	first, end int32 // its legs, once a label has reached it
}

// A leg leads from one stop to the next.
type leg struct {
	rise    int64 // of a label's key
	arc, to int32
}

// A step is how a label came about.
type step struct{ leg, prev int32 }

// NewFrontier returns a Frontier.
func NewFrontier(p *problem.Problem, trees *distance.Trees) *Frontier {
	f := &Frontier{p: p, trees: trees, number: make([]int32, p.G.Nodes)}
	stock := scratch.NewStock(0, 0)
	f.byWeight.Reserve(p.G.Nodes, stock)
	f.byDelay.Reserve(p.G.Nodes, stock)
	return f
}

// Trace calls point with each path of the frontier and its weight, lightest first. The path lasts
// until point returns. Trace reports false if time, memory or the range of a key kept it from the rest.
func (f *Frontier) Trace(point func(path []int32, weight int64)) (complete bool) {
	k := &f.p.Kinds[0]
	f.kind = k
	reachable := f.growTrees()
	if !reachable {
		return true
	}
	f.shift = bits.Len64(uint64(f.slowest)) + 1
	if f.shift+bits.Len64(uint64(f.heaviest)) > 60 {
		return false
	}
	for _, s := range f.stops {
		f.number[s.node] = 0
	}
	f.stops, f.legs, f.steps = f.stops[:0], f.legs[:0], append(f.steps[:0], step{})
	f.stopAt(k.To)
	f.legs = append(f.legs, leg{to: f.stopAt(k.From)})
	key := f.byWeight.Dist[k.From]<<f.shift + f.byDelay.Dist[k.From]
	f.queue.Reset(key, min(distance.Stride(f.p.Weight)/2, f.heaviest)<<f.shift)
	f.queue.Push(key, 0)
	return f.search(point)
}

// growTrees finds the distances to the target, each as far as the other's shortest path needs, and reports whether any path fits.
func (f *Frontier) growTrees() bool {
	p, k := f.p, f.kind
	weight, delay := f.trees.Back(distance.Metric{Weight: p.Weight}, k.Filter), f.trees.Back(distance.Metric{Weight: p.G.Delay}, k.Filter)
	f.slowest = min(k.MaxDelay, graph.Inf-1)
	f.byDelay.Start(k.To, &delay.Metric)
	f.byDelay.Grow(&delay, f.slowest, k.From)
	if f.byDelay.Dist[k.From] > f.slowest {
		return false
	}
	f.heaviest = graph.Sum(p.Weight, f.tracer.Path(p.G, &delay.Metric, k.Filter, f.byDelay.Dist, k.From, k.To))
	f.byWeight.Start(k.To, &weight.Metric)
	f.byWeight.Grow(&weight, f.heaviest, graph.None)
	f.slowest = min(f.slowest, graph.Sum(p.G.Delay, f.tracer.Path(p.G, &weight.Metric, k.Filter, f.byWeight.Dist, k.From, k.To)))
	f.byDelay.Grow(&delay, f.slowest, graph.None)
	return true
}

func (f *Frontier) search(point func([]int32, int64)) (complete bool) {
	p, mask, fastest := f.p, int64(1)<<f.shift-1, f.byDelay.Dist[f.kind.From]
	for under := f.slowest + 1; under > fastest && !f.queue.Empty(); {
		key, at := f.queue.Pop()
		to, delay := f.legs[f.steps[at].leg].to, key&mask
		if delay >= min(under, f.stops[to].under) {
			continue
		}
		p.Work += 3
		if len(f.steps) > maxSteps || p.Expired() {
			return false
		}
		f.stops[to].under = delay
		if to == 0 {
			under = delay
			point(f.pathOf(at), key>>f.shift)
			continue
		}
		if f.stops[to].end == 0 {
			f.addLegs(to)
		}
		for i, end := f.stops[to].first, f.stops[to].end; i < end; i++ {
			l := &f.legs[i]
			if next := key + l.rise; next&mask < min(under, f.stops[l.to].under) {
				f.queue.Push(next, int32(len(f.steps)))
				f.steps = append(doubled(f.steps), step{i, at})
			}
		}
	}
	return true
}

// doubled returns a list with room for one more. It copies a long one less often than append does.
func doubled(steps []step) []step {
	if len(steps) < cap(steps) {
		return steps
	}
	return slices.Grow(steps, len(steps)+1024)
}

func (f *Frontier) stopAt(node int32) int32 {
	if f.number[node] == 0 {
		f.stops = append(f.stops, stop{under: graph.Inf, node: node})
		f.number[node] = int32(len(f.stops))
	}
	return f.number[node] - 1
}

// addLegs gives a stop the legs that a path of the frontier may take.
func (f *Frontier) addLegs(at int32) {
	g, node, first := f.p.G, f.stops[at].node, int32(len(f.legs))
	weightToGo, delayToGo := f.byWeight.Dist, f.byDelay.Dist
	for a := g.First[node]; a < g.First[node+1]; a++ {
		var weight, delay int64
		end, allowed := node, true
		for next := a; next != graph.None; next = f.onward(next) {
			weight, delay, end = weight+f.p.Weight[next], delay+g.Delay[next], g.Head[next]
			allowed = allowed && f.kind.Filter.Allows(next)
		}
		weight, delay = weight+weightToGo[end], delay+delayToGo[end]
		if allowed && end != node && weight <= f.heaviest && delay <= f.slowest && !f.deadEnd(end) {
			rise := (weight-weightToGo[node])<<f.shift + delay - delayToGo[node]
			f.legs = append(f.legs, leg{rise, a, f.stopAt(end)})
		}
	}
	f.stops[at].first, f.stops[at].end = first, int32(len(f.legs))
}

// onward returns the only arc that can follow one in a chain of two-way links, or none.
func (f *Frontier) onward(a int32) int32 {
	g := f.p.G
	v, back := g.Head[a], g.Twin[a]
	if g.First[v+1]-g.First[v] != 2 || back == graph.None || v == f.kind.To || v == f.kind.From || g.FirstIn[v+1]-g.FirstIn[v] != 2 {
		return graph.None
	}
	next := 2*g.First[v] + 1 - back
	if g.Twin[next] == graph.None {
		return graph.None
	}
	return next
}

// deadEnd reports whether a path could leave a node only by the link that it came on.
func (f *Frontier) deadEnd(v int32) bool {
	g := f.p.G
	return v != f.kind.To && g.First[v+1]-g.First[v] == 1 && g.FirstIn[v+1]-g.FirstIn[v] == 1 && g.Twin[g.First[v]] != graph.None
}

func (f *Frontier) pathOf(at int32) []int32 {
	f.path = f.path[:0]
	for ; at != 0; at = f.steps[at].prev {
		start := len(f.path)
		for a := f.legs[f.steps[at].leg].arc; a != graph.None; a = f.onward(a) {
			f.path = append(f.path, a)
		}
		slices.Reverse(f.path[start:])
	}
	slices.Reverse(f.path)
	return f.path
}
