package paths

import (
	"context"
	"sync"

	"github.com/routeproof/routeproof/internal/algo/numbering"
	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// RouteEach answers the demands on all cores, and hands the results to emit in
// input order, on the calling goroutine. A result is valid until emit returns;
// a copy of it stays valid. Rows of one group are solved together. A bad demand
// is an invalid result and no error. If ctx ends, the demands under way are
// emitted with their best answers, the rest are not, and the error is ctx.Err().
// An error from emit stops the run and is returned.
func (r *Router) RouteEach(ctx context.Context, demands []network.Demand, emit func(*plan.Result) error) error {
	groups := map[string]*group{}
	place := map[int]int{} // of a row in its group
	for i := range demands {
		if name := demands[i].Group; name != "" {
			if groups[name] == nil {
				groups[name] = &group{}
			}
			g := groups[name]
			place[i], g.rows = len(g.rows), append(g.rows, demands[i])
		}
	}
	start, end := r.share(len(demands))
	return r.stream(ctx, pastGroups(demands, start), pastGroups(demands, end), emit, func(ctx context.Context, w worker, i int, result *plan.Result) {
		if demands[i].Group == "" {
			_ = w.route(ctx, &demands[i], result) // the result holds the error
			w.spare.Return()
			return
		}
		g := groups[demands[i].Group]
		g.once.Do(func() { g.solve(ctx, w) })
		*result = g.results[place[i]]
	})
}

// A group is solved by the first worker that reaches one of its rows.
type group struct {
	rows    []network.Demand
	once    sync.Once
	results []plan.Result
}

// solve answers all rows. They need one core between them, so it gives back the others first.
func (g *group) solve(ctx context.Context, w worker) {
	for range g.rows[1:] {
		w.spare.Return()
	}
	g.results = w.routeGroup(ctx, g.rows)
	w.spare.Return()
}

// AllPairs is RouteEach for every pair of nodes, in constant memory. Pairs are
// unordered unless a link is one-way or asymmetric. Each has the fields of
// template, except its group, and the ids are d1, d2 and so on.
func (r *Router) AllPairs(ctx context.Context, template network.Demand, emit func(*plan.Result) error) error {
	net := r.g.Net
	template.Group = ""
	start, end := r.share(numbering.NumPairs(net))
	return r.stream(ctx, start, end, emit, func(ctx context.Context, w worker, i int, result *plan.Result) {
		d := template
		numbering.SetPair(&d, net, i)
		_ = w.route(ctx, &d, result) // the result holds the error
		w.spare.Return()
	})
}

// share returns the part of so many demands that is this router's shard.
func (r *Router) share(total int) (start, end int) {
	if r.err != nil {
		return 0, total
	}
	return numbering.ShardRange(r.options.Shard, total)
}

// pastGroups returns the first place from edge on that has no group's rows on
// both sides. Shards meet there, so that each can be verified alone.
func pastGroups(demands []network.Demand, edge int) int {
	if edge == 0 || edge == len(demands) {
		return edge
	}
	ends := map[string]int{}
	for i := range demands {
		if name := demands[i].Group; name != "" {
			ends[name] = i + 1
		}
	}
	for i := 0; i < edge; i++ {
		edge = max(edge, ends[demands[i].Group])
	}
	return edge
}

// A task answers demand i, and sees that its core goes to the spare ones.
type task func(ctx context.Context, w worker, i int, result *plan.Result)

// stream runs the task for the demands from start to end, and emits the results in order.
func (r *Router) stream(ctx context.Context, start, end int, emit func(*plan.Result) error, do task) error {
	if r.err != nil {
		return r.err
	}
	workers := make([]worker, parallel.Threads(r.options.Threads, end-start))
	spare := newSpareCores(r.options.Threads, end-start)
	defer func() {
		for _, w := range workers {
			if w.Router != nil {
				w.release()
			}
		}
	}()
	produce := func(ctx context.Context, thread, i int, result *plan.Result) {
		if workers[thread].Router == nil { // Each thread sets up its own workspace, beside the others.
			workers[thread] = r.worker()
			workers[thread].spare = spare
		}
		do(ctx, workers[thread], start+i, result)
	}
	return parallel.InOrder(ctx, len(workers), end-start, produce, func(_ int, result *plan.Result) error { return emit(result) })
}
