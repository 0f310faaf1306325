// Package single finds the lightest path within a delay bound, where that is
// the whole problem: see [problem.Problem.OnePlainPath].
package single

import (
	"github.com/routeproof/routeproof/internal/algo/exact/distance"
	"github.com/routeproof/routeproof/internal/algo/exact/labels"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Search is the memory of the stage.
type Search struct {
	p      *problem.Problem
	trees  *distance.Trees
	search *labels.Search
	trial  [][]int32

	potentials labels.Potentials // of InCorridor

	// Of OnGraph.
	under  []int64 // by node: only a label of less delay can arrive in time and is not dominated
	labels []label
	queue  scratch.Queue
	arcs   []int32
	best   int32 // the lightest label at the source
	upper  int64 // and its weight
}

type label struct {
	view.Length
	arc, prev int32
}

// New returns a Search.
func New(p *problem.Problem, trees *distance.Trees, search *labels.Search, stock *scratch.Stock) *Search {
	z := &Search{p: p, trees: trees, search: search, trial: stock.Paths()[:1]}
	z.potentials.Reserve(stock)
	if p.G.Nodes <= distance.SmallNodes {
		z.labels = scratch.Room[label](stock.Arcs)
		stock.Int64(stock.Nodes, &z.under)
		stock.Int32(stock.Arcs, &z.arcs)
		z.queue.Reserve(stock)
	}
	return z
}

// InCorridor offers the best path in a corridor, and returns a scaled lower bound. It starts from a price of delay.
func (z *Search) InCorridor(v *view.View, lambda int64) int64 {
	p := z.p
	z.potentials.Reset(lambda)
	lower, path := z.search.Lightest(&labels.Request{
		View: v, Weight: v.Weight, Potentials: &z.potentials, MaxDelay: v.MaxDelay, Below: p.Cutoff + 1, Margin: 1 - p.Grain(),
	})
	if path != nil {
		z.trial[0] = append(z.trial[0][:0], path...)
		p.Offer(z.trial)
	}
	return lower
}

// OnGraph solves an easy search on the whole of a small graph, where copying a
// corridor would cost more than the search. It reports whether it has recorded
// the best path or shown that there is none.
//
// It sets labels back from the target, lightest first, so a label counts only if it is its node's fastest yet.
func (z *Search) OnGraph() bool {
	p, g, k, queue := z.p, z.p.G, &z.p.Kinds[0], &z.queue
	if g.Nodes > distance.SmallNodes {
		return false
	}
	behind := z.trees.FromSource(k, g.Delay, k.MaxDelay, graph.None)
	if behind[k.To] > k.MaxDelay {
		return true
	}
	z.under, z.arcs = scratch.Sized(z.under, len(behind)), scratch.Sized(z.arcs, g.Arcs())
	under, late := z.under[:len(behind)], k.MaxDelay+1
	for v, d := range behind {
		under[v] = late - d
	}
	z.labels, z.upper, z.best = append(z.labels[:0], label{arc: graph.None}), min(p.Upper, graph.Inf), graph.None
	queue.Reset(0, distance.Stride(p.Weight))
	queue.Push(0, 0)
	for budget := p.Tuning.DirectLabels * len(behind); !queue.Empty(); {
		weight, at := queue.Pop()
		if weight >= z.upper {
			break
		}
		u := k.To
		if at > 0 {
			u = g.Tail[z.labels[at].arc]
		}
		if z.labels[at].Delay >= z.under[u] {
			continue
		}
		if budget == 0 {
			return false
		}
		budget--
		z.extend(k, u, at)
	}
	if z.best != graph.None {
		z.trial[0] = z.trial[0][:0]
		for at := z.best; at > 0; at = z.labels[at].prev {
			z.trial[0] = append(z.trial[0], z.labels[at].arc)
		}
		p.Record(z.trial, z.upper)
	}
	return true
}

// extend makes a label its node's fastest, and queues those that lead to it.
func (z *Search) extend(k *problem.Kind, u, at int32) {
	p, in := z.p, &z.trees.In
	l, start, end := z.labels[at].Length, in.First[u], in.First[u+1]
	z.under[u] = l.Delay
	p.Work += 4
	n := arcsUnder(z.arcs, in.Arc[start:end], in.To[start:end], p.G.Delay, z.under, l.Delay)
	for _, a := range z.arcs[:n] {
		next, i := view.Length{Weight: l.Weight + p.Weight[a], Delay: l.Delay + p.G.Delay[a]}, int32(len(z.labels))
		if next.Weight >= z.upper || !k.Filter.Allows(a) {
			continue
		}
		z.labels = append(z.labels, label{next, a, at})
		if p.G.Tail[a] == k.From {
			z.upper, z.best = next.Weight, i
		} else {
			z.queue.Push(next.Weight, i)
		}
	}
}

// arcsUnder lists the arcs that give their tails a label that counts, and returns how many.
//
//go:noinline
func arcsUnder(into, arcs, tails []int32, delay, under []int64, so int64) (n int) {
	tails = tails[:len(arcs)]
	for i, a := range arcs {
		into[n] = a
		n += scratch.Bit(so+delay[a] < under[tails[i]])
	}
	return n
}
