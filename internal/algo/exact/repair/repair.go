// Package repair is the primal heuristic. It completes one path to an answer
// greedily, with the lightest paths that avoid it, or that share little where sharing is allowed.
package repair

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/labels"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/pool"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// effort is how many labels a search may set for each node.
const effort = 30

// A Heuristic is the memory of the stage.
type Heuristic struct {
	p      *problem.Problem
	views  *view.Workspace
	model  *model.Model
	pool   *pool.Pool
	search *labels.Search

	potentials labels.Potentials
	chosen     []*model.Path
	penalty    []int64 // by the model's arc; inf where it is blocked
	holders    []int32 // by resource, where sharing is allowed
	w          []int64
	talk       talk

	// For a detour.
	behind, ahead                 []int64
	lastArc, nextArc, trail, best []int32
	seen                          scratch.Marks
}

// New returns a Heuristic.
func New(p *problem.Problem, views *view.Workspace, m *model.Model, columns *pool.Pool, search *labels.Search, stock *scratch.Stock) *Heuristic {
	z := &Heuristic{p: p, views: views, model: m, pool: columns, search: search, chosen: scratch.Room[*model.Path](4)}
	z.potentials.Reserve(stock)
	stock.Int64(stock.Arcs, &z.penalty, &z.w)
	return z
}

// Reset chooses the λ that the searches start from.
func (z *Heuristic) Reset(lambda int64) {
	z.potentials.Reset(lambda)
	z.talk.random.Seed(1+z.p.Tuning.Seed, 1)
}

// Complete pools the paths that it finds for the other slots and offers the answer. It returns the last of them, or nil.
func (z *Heuristic) Complete(b *branch.Branch, seed *model.Path) *model.Path {
	p := z.p
	if seed.Loop != graph.None || len(p.Slots) == 1 {
		return nil
	}
	z.penalty, z.chosen = scratch.Zeroed(z.penalty, z.model.Arcs()), z.chosen[:0]
	if p.Sharing.Allowed {
		z.holders = scratch.Zeroed(z.holders, z.model.Resources())
	}
	z.block(b, seed)
	weight, delays, last, placed := seed.Weight, problem.NoDelays().With(seed.Delay), seed, false
	for i := range b.Classes {
		c := &b.Classes[i]
		for range c.Count {
			if !placed && c.Kind == seed.Kind {
				z.chosen, placed = append(z.chosen, seed), true
				continue
			}
			last = z.avoiding(c, p.Cutoff-weight)
			if least := delays.Slowest - p.MaxSkew; last != nil && last.Delay < least {
				last = z.detour(c, p.Cutoff-weight, least, delays.Fastest+p.MaxSkew)
			}
			if last == nil {
				return nil
			}
			z.chosen = append(z.chosen, last)
			weight, delays = weight+last.Weight, delays.With(last.Delay)
			z.block(b, last)
		}
	}
	if weight <= p.Cutoff {
		z.model.Offer(z.chosen)
	}
	return last
}

// block keeps later paths off what a path holds. What may be shared is only made dear, until two paths hold it.
func (z *Heuristic) block(b *branch.Branch, path *model.Path) {
	p, m := z.p, z.model
	for _, r := range path.Holds {
		amount := int64(graph.Inf)
		if p.Sharing.Allowed {
			z.holders[r]++
			if z.holders[r] > 2 || slices.Contains(b.Paid, r) {
				continue
			}
			if m.Shareable(r, &b.Decisions) {
				amount = (min(p.Most<<p.Shift, p.MaxPrices>>10) + 1) * min(m.Size[r], 1<<10) * int64(3-2*z.holders[r])
			}
		}
		for _, a := range m.Members.At(r) {
			if z.penalty[a] < graph.Inf {
				z.penalty[a] = min(graph.Inf, max(0, z.penalty[a]+amount))
			}
		}
	}
}

// penalised returns each arc's weight plus its penalty and an extra.
func (z *Heuristic) penalised(v *view.View, extra int64) []int64 {
	w := scratch.Sized(z.w, v.Arcs())
	for i, id := range v.ID {
		w[i] = min(graph.Inf, v.Weight[i]+z.penalty[id]+extra)
	}
	z.w = w
	return w
}

// avoiding pools and returns the lightest path, of a weight up to limit, that keeps off the blocked arcs.
func (z *Heuristic) avoiding(c *branch.Class, limit int64) *model.Path {
	if z.p.Sharing.Allowed {
		limit = graph.Inf / 4
	}
	return z.lightest(c, &z.potentials, c.View.MaxDelay, limit)
}

// lightest pools and returns the lightest path under the penalties, of a weight up to limit.
func (z *Heuristic) lightest(c *branch.Class, potentials *labels.Potentials, maxDelay, limit int64) *model.Path {
	v := c.View
	if maxDelay < v.ToGo[v.S] {
		return nil
	}
	r := labels.Request{View: v, Weight: z.penalised(v, 0), Potentials: potentials, MaxDelay: maxDelay, Below: limit + 1, Margin: 1 - z.p.Grain(), Effort: effort}
	_, arcs := z.search.Lightest(&r)
	if arcs == nil {
		return nil
	}
	return z.pool.Add(c.Kind, arcs)
}

// detour is avoiding for a path whose delay must lie in a window. It tries the
// lightest way over each arc, so it may miss one.
func (z *Heuristic) detour(c *branch.Class, limit, least, most int64) *model.Path {
	v := c.View
	weights := z.penalised(v, 1) // so that no cycle is tight
	z.behind, z.ahead = z.views.FromSource(v, weights, z.behind), z.views.ToTarget(v, weights, z.ahead)
	z.lastArc, z.nextArc, z.best = scratch.Sized(z.lastArc, v.N), scratch.Sized(z.nextArc, v.N), z.best[:0]
	for a, w := range weights {
		tail, head := v.Tail[a], v.Head[a]
		if z.behind[tail]+w == z.behind[head] {
			z.lastArc[head] = int32(a)
		}
		if z.ahead[head]+w == z.ahead[tail] {
			z.nextArc[tail] = int32(a)
		}
	}
	for a, w := range weights {
		weight := z.behind[v.Tail[a]] + w + z.ahead[v.Head[a]]
		if weight > min(limit, graph.Inf-1) && (!z.p.Sharing.Allowed || len(z.best) > 0 || weight >= graph.Inf) {
			continue
		}
		arcs := z.wayOver(v, int32(a), least, min(most, v.MaxDelay))
		if arcs != nil && v.SumsFit(arcs) {
			z.best, limit = append(z.best[:0], arcs...), weight-1
		}
	}
	if len(z.best) == 0 {
		return nil
	}
	return z.pool.Add(c.Kind, z.best)
}

// wayOver returns the IDs of the lightest way over an arc, if it has no loop and its delay is in a window.
func (z *Heuristic) wayOver(v *view.View, over int32, least, most int64) []int32 {
	arcs := z.trail[:0]
	arcs = append(arcs, over)
	for u := v.Tail[over]; u != v.S; u = v.Tail[z.lastArc[u]] {
		arcs = append(arcs, z.lastArc[u])
	}
	slices.Reverse(arcs)
	for u := v.Head[over]; u != v.T; u = v.Head[z.nextArc[u]] {
		arcs = append(arcs, z.nextArc[u])
	}
	z.trail = arcs
	z.p.Work += int64(len(arcs)) / 4
	if delay := graph.Sum(v.Delay, arcs); delay < least || delay > most {
		return nil
	}
	z.seen.Reset(v.N)
	for i, a := range arcs {
		if z.seen.Has(v.Head[a]) {
			return nil
		}
		z.seen.Add(v.Head[a])
		arcs[i] = v.ID[a]
	}
	return arcs
}
