package corridor

import (
	"math/bits"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/distance"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A narrower finds a thin corridor for one plain path, where the bound on delay alone leaves a wide one.
//
// It seeks the best price of delay by intersecting lines (LARAC), and records the
// paths that fit. Under any price, a better path is shorter than the incumbent's
// weight plus the price of the whole bound, so a round can drop nodes, and the next is cheaper.
type narrower struct {
	p      *problem.Problem
	trees  *distance.Trees
	lens   distance.Lens
	tracer distance.Tracer
	trial  [1][]int32
	fits   bool   // the graph's measures have at most arcBits
	marks  []bool // by node: it is one of nodes

	nodes  []int32         // those that are left; empty for all
	slack  float64         // the share of the shortest walk by which those through the nodes may exceed it
	metric distance.Metric // with the last price
}

// Mixed lengths stay in range if their two factors, an arc's measures and a path's measures have at most so many bits.
const (
	factorBits = 18
	arcBits    = 38
	pathBits   = 40
)

// At the first price, the delay of the fastest path is worth its weight divided by firstPrice.
const firstPrice = 6

// denseDegree is the mean degree from which even a tight bound on delay leaves much of a graph, and two balls meet almost at once.
const denseDegree = 8

// find fills in a region by delay, or replaces it by a thinner one that holds every path that beats the incumbent.
func (z *narrower) find(k *problem.Kind, r *region) {
	g, wide := z.p.G, z.p.Tuning.WideNodes
	if g.Nodes >= wide && g.Arcs() >= denseDegree*g.Nodes {
		z.keep(nil)
		if !z.shortest(k, r.metric, r.limit) {
			return
		}
		r.ahead = z.lens.Ahead()
	} else {
		r.behind, r.ahead, r.nodes = z.trees.Between(k, g.Delay, r.limit)
		if r.nodes == nil || len(r.nodes) < wide {
			return
		}
		z.keep(r.nodes)
	}
	fast := z.record(k, &r.metric, r.ahead)
	if !z.fits || max(fast.Weight, k.MaxDelay)>>pathBits != 0 {
		r.behind, r.ahead, r.nodes = z.trees.Between(k, g.Delay, r.limit)
		return
	}
	r.nodes = nil
	open := z.tune(k, fast)
	if open {
		*r = region{z.metric, z.limit(k), z.nodes, z.lens.Behind(), z.lens.Ahead()}
	}
}

// keep makes these the nodes that are left.
func (z *narrower) keep(nodes []int32) {
	if g := z.p.G; z.marks == nil { // most workspaces never come here
		z.lens.Reserve(g.Nodes, scratch.NewStock(g.Nodes, g.Arcs()))
		z.marks, z.fits = make([]bool, g.Nodes), max(slices.Max(g.Cost), slices.Max(g.Delay))>>arcBits == 0
	}
	for _, v := range z.nodes {
		z.marks[v] = false
	}
	z.nodes = append(z.nodes[:0], nodes...)
	for _, v := range nodes {
		z.marks[v] = true
	}
}

func (z *narrower) inside() []bool {
	if len(z.nodes) == 0 {
		return nil
	}
	return z.marks
}

// tune starts from the fastest path, and reports whether a path may still beat the incumbent.
func (z *narrower) tune(k *problem.Kind, fast view.Length) (open bool) {
	p := z.p
	z.metric = distance.Metric{Weight: p.Weight, Delay: p.G.Delay, Times: 1}
	z.slack = float64(k.MaxDelay-fast.Delay) / float64(fast.Delay+1)
	if z.slack < 1 { // A looser bound seldom binds.
		z.setPrice(fast.Weight, firstPrice*fast.Delay)
	}
	var slow view.Length // zero until a path is too slow
	for round := 1; z.shortest(k, z.metric, z.limit(k)); round++ {
		now := z.record(k, &z.metric, z.lens.Ahead())
		least, limit := z.lens.Ahead()[k.From], z.limit(k)
		if least > limit {
			break
		}
		last := round > 1 && (now == slow || now == fast && slow.Delay > 0) || round == view.MaxCrossings || p.Expired()
		if now.Delay > k.MaxDelay {
			slow = now
		} else {
			fast = now
		}
		last = last || slow.Weight >= fast.Weight
		slack := float64(limit-least) / float64(least+1)
		if last || slack < z.slack*3/4 && len(z.nodes) > 0 {
			z.keep(z.lens.Within(limit))
			z.slack, last = slack, last || len(z.nodes) < p.Tuning.WideNodes/2
		}
		if last {
			return true
		}
		z.metric.Times, z.metric.Price = 1, 0
		if slow.Delay > 0 {
			z.setPrice(fast.Weight-slow.Weight, slow.Delay-fast.Delay)
		}
	}
	return false
}

// setPrice makes so much delay worth about so much weight.
func (z *narrower) setPrice(weight, delay int64) {
	shift := max(0, bits.Len64(uint64(weight|delay))-factorBits)
	z.metric.Times, z.metric.Price = max(1, delay>>shift), weight>>shift
}

// limit returns the greatest mixed length of a path that beats the incumbent.
func (z *narrower) limit(k *problem.Kind) int64 {
	if z.p.Upper == 0 {
		return -1
	}
	return z.metric.Times*(z.p.Upper-1) + z.metric.Price*k.MaxDelay
}

// shortest is [distance.Lens.Shortest] among the nodes that are left.
func (z *narrower) shortest(k *problem.Kind, m distance.Metric, limit int64) (found bool) {
	z.lens.Start(z.trees, k, m, z.inside())
	found = z.lens.Shortest(limit)
	z.p.Work += 2 * int64(z.lens.Scanned())
	return found
}

// record makes the shortest path under a metric the incumbent if it fits and is better, and returns its length.
func (z *narrower) record(k *problem.Kind, m *distance.Metric, ahead []int64) view.Length {
	p := z.p
	z.trial[0] = z.tracer.Path(p.G, m, k.Filter, ahead, k.From, k.To)
	l := view.Length{Weight: graph.Sum(p.Weight, z.trial[0]), Delay: graph.Sum(p.G.Delay, z.trial[0])}
	if l.Delay <= k.MaxDelay {
		p.Record(z.trial[:], l.Weight)
	}
	return l
}
