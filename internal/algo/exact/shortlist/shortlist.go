// Package shortlist closes a branch whose gap is small. Under any duals, each
// path of a better answer is within the gap of its class's least reduced cost.
// Those paths are often few, so it lists them all and tries their combinations.
//
// It lists backwards from the target, and looks up in the fronts of a search
// from the source whether a suffix can still become such a path.
package shortlist

import (
	"cmp"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/labels"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A List is the memory of the stage.
type List struct {
	p      *problem.Problem
	model  *model.Model
	costs  *dual.Costs
	search *labels.Search

	paths   scratch.Arena[model.Path]
	entries []entry
	starts  []int // by class, into entries
	room    int   // for paths
	maxWork int64
	lookout labels.Lookout // A listing that has long found no further path gives up.

	// The listing of one class.
	view    *view.View
	class   *branch.Class
	w       []int64
	last    []int32 // by node: an arc into it
	next    []int32 // by arc: another arc into the same node
	suffix  []int32 // filled from the end
	visited []bool  // by the graph's node: the suffix passes it

	// The combining.
	least   []int64 // by slot: the least reduced cost of it and all later slots
	classOf []int   // by slot
	chosen  []*model.Path
	held    scratch.Bitset // for each slot in turn, what the paths before it hold
	ceiling int64
	decided model.Decisions
}

type entry struct {
	branch.Totals
	digest uint64 // the path's set folded into one word
	path   *model.Path
}

// Fronts says how well a listing knows the way from the source.
type Fronts bool

// Exact fronts cost a label search, and spare the listing every dead end.
const (
	Exact Fronts = true
	Rough Fronts = false
)

// New returns a List.
func New(p *problem.Problem, m *model.Model, costs *dual.Costs, search *labels.Search, stock *scratch.Stock) *List {
	z := &List{
		p: p, model: m, costs: costs, search: search, lookout: search.Lookout(), visited: make([]bool, p.G.Nodes), held: stock.Bitset(2 * scratch.Short),
		entries: scratch.Room[entry](160), starts: scratch.Room[int](scratch.Short), classOf: scratch.Room[int](scratch.Short), chosen: scratch.Room[*model.Path](4),
	}
	model.ReservePaths(&z.paths, stock)
	stock.Int32(stock.Nodes, &z.last, &z.suffix)
	stock.Int32(stock.Arcs, &z.next)
	stock.Int64(stock.Arcs, &z.w)
	stock.Int64(scratch.Short, &z.least)
	return z
}

// Close offers every answer of a branch whose scaled value is at most
// ceiling, unless that takes more than so many paths; then it returns false.
func (z *List) Close(b *branch.Branch, ceiling int64, fronts Fronts, room int) bool {
	p := z.p
	z.costs.Install(&b.Duals, &b.Decisions)
	z.paths.Used, z.entries, z.starts, z.room = 0, z.entries[:0], append(z.starts[:0], 0), room
	for i := range b.Classes {
		c := &b.Classes[i]
		complete := z.list(c, &b.Potentials[i], c.Lowest+ceiling-b.Bound+1, fronts)
		if !complete {
			return false
		}
		list := z.entries[z.starts[i]:]
		if len(list) < c.Count && !p.Sharing.Allowed || len(list) == 0 {
			return true
		}
		slices.SortFunc(list, func(a, b entry) int { return cmp.Compare(a.Priced, b.Priced) })
		z.starts = append(z.starts, len(z.entries))
	}
	k := len(p.Slots)
	z.least, z.classOf, z.chosen, z.held = scratch.Zeroed(z.least, k+1), scratch.Sized(z.classOf, k), scratch.Sized(z.chosen, k), scratch.Zeroed(z.held, (k+1)*z.model.Words())
	for i := len(b.Classes) - 1; i >= 0; i-- {
		for range b.Classes[i].Count {
			k--
			z.classOf[k], z.least[k] = i, min(graph.Inf, z.least[k+1]+z.entries[z.starts[i]].Priced)
		}
	}
	z.ceiling, z.decided, z.maxWork = ceiling, b.Decisions, p.Work+40*int64(room)
	return z.combine(0, 0, branch.Totals{}, problem.NoDelays(), 0)
}

// list adds a class's paths of a reduced cost under below to the entries, and reports whether there was room and time.
func (z *List) list(c *branch.Class, potentials *labels.Potentials, below int64, fronts Fronts) bool {
	p, v := z.p, c.View
	z.w = c.CostOfArcs(z.costs, z.w)
	switch {
	case fronts == Exact:
		r := labels.Request{View: v, Weight: z.w, Potentials: potentials, MaxDelay: v.MaxDelay, Below: below, Margin: graph.Inf, Costs: z.costs, Effort: int64(1 + z.room/8)}
		z.search.Lightest(&r)
		if r.GaveUp {
			return false
		}
	case below > p.Most<<p.Shift && z.costs.Free():
		z.search.RoughFronts(v, nil) // no path is too heavy
	default:
		z.search.RoughFronts(v, z.w)
	}
	if p.Stopped {
		return false
	}
	z.view, z.class, z.maxWork = v, c, p.Work+int64(z.room)*int64(20+v.N)
	z.last, z.next, z.suffix = scratch.Filled(z.last, v.N, graph.None), scratch.Sized(z.next, v.Arcs()), scratch.Sized(z.suffix, v.N)
	for a, head := range v.Head {
		z.next[a], z.last[head] = z.last[head], int32(a)
	}
	z.lookout.Reset(v)
	return z.listInto(v.T, v.N, below, v.MaxDelay)
}

// listInto lists the paths that end with the suffix from index at on, which
// starts at a node and leaves the rest a weight under so much, and so much delay.
func (z *List) listInto(node int32, at int, weight, delay int64) bool {
	p, v := z.p, z.view
	p.Work += 2
	if p.Work > z.maxWork || z.lookout.Due() || p.Expired() {
		return false
	}
	for a := z.last[node]; a != graph.None; a = z.next[a] {
		tail, weight, delay := v.Tail[a], weight-z.w[a], delay-v.Delay[a]
		front := z.search.Front(tail)
		n := front.Within(delay)
		if n == 0 || front[n-1].Weight >= weight {
			continue
		}
		z.suffix[at-1] = v.ID[a]
		ok := true
		if start := z.model.Start[v.ID[a]]; tail == v.S {
			ok = v.MaxDelay-delay < v.MinDelay || z.add(z.suffix[at-1:])
		} else if !z.visited[start] {
			z.visited[start] = true
			ok = z.listInto(tail, at-1, weight, delay)
			z.visited[start] = false
		}
		if !ok {
			return false
		}
	}
	return true
}

// add makes an entry of a path that keeps its limits, and reports whether there was room.
func (z *List) add(arcs []int32) bool {
	if z.paths.Used == z.room {
		return false
	}
	z.lookout.Reset(z.view)
	if z.view.Limited() && !z.view.SumsFit(arcs) {
		return true
	}
	path := z.paths.Take()
	z.model.Describe(path, z.class.Kind, arcs)
	var digest uint64
	for _, word := range path.Set {
		digest |= word
	}
	z.entries = append(z.entries, entry{branch.Totals{Priced: z.class.CostOf(z.costs, path), Weight: path.Weight, Delay: path.Delay}, digest, path})
	return true
}

// combine tries the entries from first on for a slot, given the totals, the
// delays and the digest of the slots before it. It reports whether it had the time.
func (z *List) combine(slot, first int, before branch.Totals, delays problem.Delays, digest uint64) bool {
	p, class, words := z.p, z.classOf[slot], z.model.Words()
	twins := 1
	for slot+twins < len(z.classOf) && z.classOf[slot+twins] == class {
		twins++
	}
	held, last, strict := z.held[slot*words:], slot == len(z.classOf)-1, !p.Sharing.Allowed
	spare := z.costs.Offset - before.Priced - z.least[slot+twins]
	most := (min(z.ceiling, p.Cutoff) + spare) / int64(twins)
	list, i := z.entries[:z.starts[class+1]], first
	for ; i < len(list) && list[i].Priced <= most; i++ {
		e := &list[i]
		// Digests that meet prove a conflict only if the sets have one word.
		if before.Weight+e.Weight > p.Cutoff || !p.DelaysFit(delays.With(e.Delay)) || strict && e.digest&digest != 0 && (words == 1 || e.path.Meets(held)) {
			continue
		}
		if !strict && z.model.Overlaps(e.path, held, z.decided) {
			continue
		}
		z.chosen[slot] = e.path
		ok := true
		if last {
			z.model.Offer(z.chosen)
		} else {
			for j, word := range e.path.Set {
				held[words+j] = held[j] | word
			}
			next := len(list)
			if twins > 1 {
				next = i + scratch.Bit(strict)
			}
			ok = z.combine(slot+1, next, before.Plus(e.Totals), delays.With(e.Delay), digest|e.digest)
		}
		if !ok || p.Work > z.maxWork {
			return false
		}
		most = (min(z.ceiling, p.Cutoff) + spare) / int64(twins)
	}
	p.Work += int64(i-first)/4 + 1
	return true
}
