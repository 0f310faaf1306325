// Package corridor is the first stage: it copies from the graph the arcs that a
// path within the delay bound can use, and chooses the scale of their weights.
package corridor

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/distance"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Builder makes corridors.
type Builder struct {
	p     *problem.Problem
	trees *distance.Trees
	views *view.Workspace
	name  []int32 // by the graph's node
	list  []*view.View
}

// New returns a Builder.
func New(p *problem.Problem, trees *distance.Trees, views *view.Workspace) *Builder {
	return &Builder{p: p, trees: trees, views: views, name: make([]int32, p.G.Nodes), list: scratch.Room[*view.View](2)}
}

// Build returns one corridor for a demand, or one for each row of a group; nil
// if one is empty or the time runs out. Their paths weigh at most radius, which
// may be graph.Inf. It sets the problem's scale, given a unit that divides all weights.
func (z *Builder) Build(radius, unit int64) []*view.View {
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
			v = z.corridor(k, p.LoosestDelay(), radius)
		case p.Expired():
			return nil
		case k.From == k.To:
			v = z.empty()
		default:
			v = z.corridor(k, k.MaxDelay, radius)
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

// corridor returns the arcs that lie on a walk of kind k within maxDelay and the radius, or nil if there is no such walk.
func (z *Builder) corridor(k *problem.Kind, maxDelay, radius int64) *view.View {
	p := z.p
	metric, limit := p.G.Delay, min(maxDelay, graph.Inf-1)
	byWeight := !p.Timed || radius < graph.Inf
	if byWeight {
		metric, limit = p.Weight, min(radius, graph.Inf-1)
	}
	behind, ahead, nodes := z.trees.Between(k, metric, limit)
	if nodes == nil {
		return nil
	}
	v := z.copyArcs(k, z.views.AlongTheWay(nodes, behind, ahead), metric, behind, ahead, limit)
	if !p.Timed {
		clear(v.Delay)
		clear(v.ToGo)
		return v
	}
	v.MaxDelay = maxDelay
	if byWeight || p.Custom {
		return z.views.Reduce(v, nil)
	}
	return v
}

func (z *Builder) copyArcs(k *problem.Kind, nodes []int32, metric, behind, ahead []int64, limit int64) *view.View {
	p, g := z.p, z.p.G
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
		n := arcsWithin(ids, start, g.Head[start:end], metric[start:end], ahead, limit-behind[node])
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
