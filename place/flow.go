package place

import (
	"context"
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A flow is an exact amount on each arc, out of the one source of the thesis's methods.
type flow struct {
	*problem
	source int32
	on     []big.Rat
	order  []int32 // the arcs with flow, each after all that lead to it
}

func (r *run) newFlow() *flow {
	return &flow{problem: r.problem, source: r.active[0].from, on: make([]big.Rat, r.g.Arcs())}
}

func (f *flow) add(arcs []int32, amount *big.Rat) {
	for _, a := range arcs {
		f.on[a].Add(&f.on[a], amount)
	}
}

// remove takes as much as it can off a chain of arcs, up to limit if that is not nil, and returns the amount.
func (f *flow) remove(arcs []int32, limit *big.Rat) *big.Rat {
	for _, a := range arcs {
		if limit == nil || f.on[a].Cmp(limit) < 0 {
			limit = &f.on[a]
		}
	}
	amount := new(big.Rat).Set(limit)
	f.add(arcs, new(big.Rat).Neg(amount))
	return amount
}

// sort cancels cycles and puts the arcs in order. Call it after adding to the flow.
func (f *flow) sort() {
	for {
		waiting := make([]int32, f.g.Nodes)
		for a := range f.on {
			waiting[f.g.Head[a]] += int32(f.on[a].Sign())
		}
		var ready []int32
		for v, count := range waiting {
			if count == 0 {
				ready = append(ready, int32(v))
			}
		}
		f.order = f.order[:0]
		for k := 0; k < len(ready); k++ {
			for a := f.g.First[ready[k]]; a < f.g.First[ready[k]+1]; a++ {
				if head := f.g.Head[a]; f.on[a].Sign() > 0 {
					f.order = append(f.order, a)
					waiting[head]--
					if waiting[head] == 0 {
						ready = append(ready, head)
					}
				}
			}
		}
		if len(ready) == f.g.Nodes {
			return
		}
		f.remove(f.cycle(waiting), nil)
	}
}

// cycle walks back through the nodes that still wait for an arc until it meets itself.
func (f *flow) cycle(waiting []int32) []int32 {
	var arcs []int32
	seenAt := map[int32]int{}
	for v := int32(slices.IndexFunc(waiting, func(count int32) bool { return count > 0 })); ; {
		if at, seen := seenAt[v]; seen {
			return arcs[at:]
		}
		in := f.g.In[f.g.FirstIn[v]:f.g.FirstIn[v+1]]
		a := in[slices.IndexFunc(in, func(a int32) bool { return f.on[a].Sign() > 0 && waiting[f.g.Tail[a]] > 0 })]
		seenAt[v], arcs, v = len(arcs), append(arcs, a), f.g.Tail[a]
	}
}

// A pathFlow is an amount on a path.
type pathFlow struct {
	arcs   []int32
	amount *big.Rat
}

// trim removes an amount that is bound for a sink, dearest paths first, and
// returns it. No path that is left to the sink is dearer than one removed, so a
// demand that is rounded down, routed in what is left and restored costs no more than before.
func (f *flow) trim(sink int32, amount *big.Rat) []pathFlow {
	var removed []pathFlow
	dearest, via := make([]int64, f.g.Nodes), make([]int32, f.g.Nodes)
	for left := new(big.Rat).Set(amount); left.Sign() > 0; {
		for _, a := range f.order {
			dearest[f.g.Head[a]] = -1
		}
		for _, a := range f.order {
			if head, cost := f.g.Head[a], dearest[f.g.Tail[a]]+f.weight[a]; f.on[a].Sign() > 0 && cost > dearest[head] {
				dearest[head], via[head] = cost, a
			}
		}
		var arcs []int32
		for v := sink; v != f.source; v = f.g.Tail[via[v]] {
			arcs = append(arcs, via[v])
		}
		slices.Reverse(arcs)
		removed = append(removed, pathFlow{arcs, f.remove(arcs, left)})
		left.Sub(left, removed[len(removed)-1].amount)
	}
	return removed
}

// units returns the flow on each arc in units of a size, rounded up.
func (f *flow) units(size *big.Rat) []int64 {
	capacity := make([]int64, len(f.on))
	for a := range f.on {
		if f.on[a].Sign() > 0 {
			capacity[a] = ceil(new(big.Rat).Quo(&f.on[a], size)).Int64()
		}
	}
	return capacity
}

// An overflow says that the demands do not fit even if they may be split at will.
type overflow struct{ arcs []int32 }

func (*overflow) Error() string { return "the demands do not fit" }

// A delivery is a whole number of units for a sink.
type delivery struct {
	sink  int32
	units int64
}

// cheapestFlow returns the acyclic flow of least cost that makes the deliveries. If there is none, the error is an *overflow.
func (r *run) cheapestFlow(ctx context.Context, capacity []int64, deliveries []delivery) (*graph.Flow, error) {
	source, supply := r.active[0].from, make([]int64, r.g.Nodes)
	for _, d := range deliveries {
		supply[source] += d.units
		supply[d.sink] -= d.units
	}
	var f graph.Flow
	unsent, err := f.MinCost(ctx, r.g, capacity, r.weight, supply)
	switch {
	case err != nil:
		return nil, err
	case unsent > 0:
		return nil, &overflow{cut(r.g, source, f.On, capacity)}
	}
	f.CancelCycles(r.g)
	return &f, nil
}

// cut returns the full arcs that leave the nodes to which the source could send more.
func cut(g *graph.Graph, source int32, on, capacity []int64) []int32 {
	reached, queue := make([]bool, g.Nodes), []int32{source}
	reached[source] = true
	reach := func(v int32, open bool) {
		if open && !reached[v] {
			reached[v], queue = true, append(queue, v)
		}
	}
	for len(queue) > 0 {
		v := queue[0]
		queue = queue[1:]
		for a := g.First[v]; a < g.First[v+1]; a++ {
			reach(g.Head[a], on[a] < capacity[a])
		}
		for _, a := range g.In[g.FirstIn[v]:g.FirstIn[v+1]] {
			reach(g.Tail[a], on[a] > 0)
		}
	}
	var arcs []int32
	for a := range g.Arcs() {
		if reached[g.Tail[a]] && !reached[g.Head[a]] {
			arcs = append(arcs, int32(a))
		}
	}
	return arcs
}

// firstFlow returns the cheapest flow of all demands in whole multiples of a
// unit that divides them, and records its cost as the lower bound.
func (r *run) firstFlow(ctx context.Context, unit int64) (*graph.Flow, error) {
	capacity := r.limits(whole(1), 0)[:r.g.Arcs()]
	for a := range capacity {
		capacity[a] /= unit
	}
	deliveries := make([]delivery, len(r.active))
	for i, d := range r.active {
		deliveries[i] = delivery{d.to, d.size / unit}
	}
	f, err := r.cheapestFlow(ctx, capacity, deliveries)
	if err != nil {
		return nil, err
	}
	var cost total
	for a, units := range f.On {
		cost.add(units*unit, r.weight[a])
	}
	r.bound = cost.value()
	return f, nil
}

// fractionalFlow solves LP 5.1, in which demands may be split at will.
func (r *run) fractionalFlow(ctx context.Context) (*flow, error) {
	first, err := r.firstFlow(ctx, 1)
	if err != nil {
		return nil, err
	}
	f := r.newFlow()
	f.set(first.On, whole(1))
	f.sort()
	return f, nil
}

func (f *flow) set(units []int64, size *big.Rat) {
	for a, count := range units {
		f.on[a].SetInt64(count)
		if count > 0 {
			f.on[a].Mul(&f.on[a], size)
		}
	}
}
