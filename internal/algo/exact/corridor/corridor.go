// Package corridor is the first stage: it copies from the graph the arcs that a
// path within the delay bound can use, and chooses the scale of their weights.
package corridor

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/distance"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Builder makes corridors.
type Builder struct {
	p       *problem.Problem
	trees   *distance.Trees
	views   *view.Workspace
	name    []int32 // by the graph's node
	list    []*view.View
	last    distance.Metric // of the last region
	lengths []int64
	thin    narrower
	join    joiner
}

// New returns a Builder.
func New(p *problem.Problem, trees *distance.Trees, views *view.Workspace) *Builder {
	return &Builder{p: p, trees: trees, views: views, name: make([]int32, p.G.Nodes), list: scratch.Room[*view.View](2), thin: narrower{p: p, trees: trees}}
}

// Build returns one corridor for a demand, or one for each row of a group; nil
// if one is empty or the time runs out. Their paths weigh at most radius, which
// may be graph.Inf. It sets the problem's scale, given a unit that divides all weights.
//
// If the corridor of a demand holds most of the graph, its bound may well not bind. Build then first
// calls tryLoose, unless that is nil, and returns nil if it reports that it has closed the search.
// It must leave the trees' distances as they are.
func (z *Builder) Build(radius, unit int64, tryLoose func() (closed bool)) []*view.View {
	p := z.p
	z.list = z.list[:0]
	p.ReleaseAll()
	for i := range p.Kinds {
		k := &p.Kinds[i]
		var v *view.View
		switch {
		case !p.Apart && i > 0:
			continue
		case !p.Apart:
			v = z.corridor(k, p.LoosestDelay(), radius, tryLoose)
		case p.Expired():
			return nil
		case k.From == k.To:
			v = z.empty()
		default:
			v = z.corridor(k, k.MaxDelay, radius, nil)
		}
		if v == nil {
			return nil
		}
		z.list = append(z.list, v)
		if p.Apart {
			p.Hold(problem.HolderCorridors, int64(v.Arcs())*problem.ArcBytes)
		}
	}
	setScale(p, z.list, unit)
	return z.list
}

// Lambda returns the scaled price of delay that the last corridor, for one plain path, was narrowed by; or else the one that breaks ties.
func (z *Builder) Lambda() int64 {
	p, m := z.p, &z.last
	if m.Price == 0 {
		return p.TieBreak
	}
	return int64(min(math.Ldexp(float64(m.Price)/float64(m.Times), p.Shift), float64(p.MaxLambda/2)))
}

// A region is the nodes on walks within a limit, with their distances from the source and to the target.
type region struct {
	metric        distance.Metric
	limit         int64
	nodes         []int32
	behind, ahead []int64
}

// corridor returns the arcs that lie on a walk of kind k within maxDelay and the radius, or nil if there is no such walk.
func (z *Builder) corridor(k *problem.Kind, maxDelay, radius int64, tryLoose func() bool) *view.View {
	if k.Ends != nil {
		return z.joined(k, maxDelay)
	}
	p := z.p
	r := region{metric: distance.Metric{Weight: p.G.Delay}, limit: min(maxDelay, graph.Inf-1)}
	byWeight := !p.Timed || radius < graph.Inf
	if byWeight {
		r.metric.Weight, r.limit = p.Weight, min(radius, graph.Inf-1)
	}
	if p.OnePlainPath() && maxDelay < graph.Inf && !byWeight && !p.Custom {
		z.thin.find(k, &r)
	} else {
		r.behind, r.ahead, r.nodes = z.trees.Between(k, r.metric.Weight, r.limit)
	}
	if tryLoose != nil && len(r.nodes) >= max(p.Tuning.WideNodes, p.G.Nodes*3/5) {
		closed := tryLoose()
		if closed {
			return nil
		}
	}
	if len(r.nodes) == 0 {
		return nil
	}
	z.last = r.metric
	v := z.copyArcs(k, &r)
	if !p.Timed {
		clear(v.Delay)
		clear(v.ToGo)
		return v
	}
	v.MaxDelay = maxDelay
	if byWeight || p.Custom || r.metric.Delay != nil {
		return z.views.Reduce(v, nil)
	}
	return v
}

func (z *Builder) copyArcs(k *problem.Kind, r *region) *view.View {
	p, g, behind, ahead := z.p, z.p.G, r.behind, r.ahead
	nodes := z.views.AlongTheWay(r.nodes, behind, ahead)
	room := nameNodes(nodes, g.First, z.name) + 1
	v := z.views.New(len(nodes), room, 0)
	v.S, v.T = z.name[k.From], z.name[k.To]
	// No path enters its source or leaves its target.
	toGo, across := ahead[k.From], behind[k.To]
	ahead[k.From], behind[k.To] = graph.Inf, graph.Inf
	m, filtered := 0, k.Filter != nil || p.Custom
	for i, node := range nodes {
		start, end := g.First[node], g.First[node+1]
		v.First[i], v.ToGo[i] = int32(m), ahead[node]
		ids := v.ID[m:]
		lengths := r.metric.Weight[start:end]
		if r.metric.Delay != nil {
			lengths = z.mixedLengths(&r.metric, start, end)
		}
		n := arcsWithin(ids, start, g.Head[start:end], lengths, ahead, r.limit-behind[node])
		if filtered {
			n = len(slices.DeleteFunc(ids[:n], func(a int32) bool { return p.Weight[a] >= graph.Inf || !k.Filter.Allows(a) }))
		}
		m += n
	}
	ahead[k.From], behind[k.To], v.ToGo[v.S] = toGo, across, toGo
	rename(v.Tail, v.ID[:m], g.Tail, z.name)
	rename(v.Head, v.ID[:m], g.Head, z.name)
	gather(v.Weight, v.ID[:m], p.Weight)
	gather(v.Delay, v.ID[:m], g.Delay)
	v.Seal(m)
	p.Work += int64(room)
	return v
}

func (z *Builder) mixedLengths(m *distance.Metric, start, end int32) []int64 {
	z.lengths = z.lengths[:0]
	for a := start; a < end; a++ {
		z.lengths = append(z.lengths, m.Of(a))
	}
	return z.lengths
}

// nameNodes numbers the nodes, and returns how many arcs leave them.
func nameNodes(nodes, first, name []int32) (arcs int) {
	for i, node := range nodes {
		name[node] = int32(i)
		arcs += int(first[node+1] - first[node])
	}
	return arcs
}

// arcsWithin lists the arcs, numbered from a on, over which the target is within a distance, and returns their count.
// Like the other tight loops, it is not inlined so that its variables stay in registers.
//
//go:noinline
func arcsWithin(ids []int32, a int32, heads []int32, lengths, ahead []int64, limit int64) (n int) {
	lengths = lengths[:len(heads)]
	for j, head := range heads {
		ids[n] = a + int32(j)
		n += scratch.Bit(lengths[j]+ahead[head] <= limit)
	}
	return n
}

//go:noinline
func rename(into, ids, ends, name []int32) {
	into = into[:len(ids)]
	for i, a := range ids {
		into[i] = name[ends[a]]
	}
}

//go:noinline
func gather(into []int64, ids []int32, values []int64) {
	into = into[:len(ids)]
	for i, a := range ids {
		into[i] = values[a]
	}
}

// empty returns the corridor from a node to itself: one arc that stands for none.
func (z *Builder) empty() *view.View {
	v := z.views.New(2, 1, 0)
	v.S, v.T, v.First[0], v.First[1] = 0, 1, 0, 1
	v.Tail[0], v.Head[0], v.ID[0], v.Weight[0], v.Delay[0] = 0, 1, graph.None, 0, 0
	clear(v.ToGo)
	v.Seal(1)
	return v
}
