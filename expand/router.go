package expand

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/plan"
)

// A route is one way to serve an order. It is never changed.
type route struct {
	paths  [][]int32
	loads  []int32        // the arcs that it loads, beyond a deployed primary
	needs  []int32        // the candidates that it uses
	shared *plan.Elements // by leave of a fallback
}

// sharing counts the risk groups, nodes and links that paths have in common.
type sharing [3]int

func (s sharing) exceeds(t sharing) bool { return slices.Compare(s[:], t[:]) > 0 }

func (r *route) sharing() sharing {
	if r.shared == nil {
		return sharing{}
	}
	return sharing{len(r.shared.SRLGs), len(r.shared.Nodes), len(r.shared.Links)}
}

// Work is counted in the engine's steps of roughly 10 ns. These are its limits for one search.
const (
	hastyWork    = 200_000 // where any answer will do, or none
	thoroughWork = 5_000_000
)

// barred is the weight of an arc that may not be used.
const barred = graph.Inf

// A router puts questions to the path engine, and remembers the routes that it gets. Use one per goroutine.
type router struct {
	*problem
	ctx    context.Context //nolint:containedctx // a router lives within one call of Solve
	engine *exact.Solver
	weight []int64    // by arc; barred between searches
	known  [][]*route // by order, the last used first
	work   int64
}

func (p *problem) newRouter(ctx context.Context) *router {
	return &router{
		problem: p, ctx: ctx, engine: p.index.NewSolver(),
		weight: slices.Repeat([]int64{barred}, p.g.Arcs()), known: make([][]*route, len(p.orders)),
	}
}

func (r *router) stopped() bool { return r.ctx.Err() != nil }

// A finding is the outcome of a search.
type finding struct {
	route *route // nil if none was found
	least int64  // no route weighs less; graph.Inf is a proof that there is none
}

func (f finding) refuted() bool { return f.least == graph.Inf }

// lightest looks for an order's lightest route, without heed to shortest_first.
func (r *router) lightest(o *order, work int64, weigh func(arc int32) int64) finding {
	return r.ask(o, o.query, work, weigh)
}

// cheapest looks for the route of least measure over the arcs that are usable, with every field of the order.
func (r *router) cheapest(o *order, work int64, usable func(arc int32) bool) finding {
	return r.ask(o, o.asked, work, func(a int32) int64 { return weightIf(usable(a), o.asked.Weight[a]) })
}

// someRoute looks for any route over the arcs that are usable.
func (r *router) someRoute(o *order, usable func(arc int32) bool) finding {
	q := o.query
	q.Any = o.mayShare == sharing{}
	return r.ask(o, q, thoroughWork, func(a int32) int64 { return weightIf(usable(a), r.g.Delay[a]) })
}

func weightIf(usable bool, weight int64) int64 {
	if usable {
		return weight
	}
	return barred
}

func (r *router) ask(o *order, q exact.Query, work int64, weigh func(arc int32) int64) finding {
	for _, a := range o.corridor {
		r.weight[a] = weigh(a)
	}
	for _, a := range o.deployed { // They have their room.
		if r.weight[a] = 0; q.Weight != nil {
			r.weight[a] = q.Weight[a]
		}
	}
	q.Weight, q.Fallback = r.weight, q.Fallback && (o.fate == unscreened || o.mayShare != sharing{})
	found := r.engine.Solve(r.ctx, &q, exact.Limit{Work: work})
	for _, arcs := range [...][]int32{o.corridor, o.deployed} {
		for _, a := range arcs {
			r.weight[a] = barred
		}
	}
	const overhead = 100
	r.work += r.engine.Work() + int64(len(o.corridor)) + overhead

	if found.Status == plan.Infeasible {
		return finding{least: graph.Inf}
	}
	if !found.Status.Answered() {
		return finding{least: max(found.Lower, 0)}
	}
	made := r.newRoute(o, found.Paths)
	if found.Status != plan.Relaxed {
		return finding{made, found.Lower}
	}
	made.shared = new(r.engine.Shared())
	switch {
	case found.MustShare.Open: // Less may be enough.
		return finding{}
	case o.fate != unscreened && made.sharing().exceeds(o.mayShare):
		return finding{least: graph.Inf}
	}
	return finding{made, found.Lower}
}

func (r *router) newRoute(o *order, paths [][]int32) *route {
	made := &route{paths: make([][]int32, len(paths))}
	for i, path := range paths {
		made.paths[i] = slices.Clone(path)
		for _, a := range path {
			if c := r.candidateOf[a]; c != graph.None && !slices.Contains(made.needs, c) {
				made.needs = append(made.needs, c)
			}
		}
	}
	switch {
	case o.size == 0:
	case o.deployed != nil:
		made.loads = r.loaded(o, made.paths[1:]...)
	default:
		made.loads = r.loaded(o, made.paths...)
	}
	return made
}

// remember puts a route first among those known of its order, and returns it. It may be nil.
func (r *router) remember(o *order, found *route) *route {
	const most = 32
	if found == nil {
		return nil
	}
	known := r.known[o.number]
	at := slices.IndexFunc(known, func(old *route) bool {
		return old == found || slices.Equal(old.needs, found.needs) && (!o.competes || slices.Equal(old.loads, found.loads))
	})
	if at < 0 {
		known = append(known[:min(len(known), most-1)], nil)
		at = len(known) - 1
	}
	copy(known[1:], known[:at])
	known[0], r.known[o.number] = found, known
	return found
}

// recall returns a known route that passes a test, or nil.
func (r *router) recall(o *order, fits func(*route) bool) *route {
	for _, known := range r.known[o.number] {
		r.work += 2
		if fits(known) {
			return r.remember(o, known)
		}
	}
	return nil
}

// within reports whether a route needs only some candidates.
func (r *route) within(built []bool) bool {
	return !slices.ContainsFunc(r.needs, func(c int32) bool { return !built[c] })
}

// exists returns a test of whether an arc is there once some candidates are built.
func (p *problem) exists(built []bool) func(arc int32) bool {
	return func(a int32) bool { return p.candidateOf[a] == graph.None || built[p.candidateOf[a]] }
}

// routeWithin looks for a route that needs only some candidates, whatever the loads are.
func (r *router) routeWithin(o *order, built []bool) finding {
	if known := r.recall(o, func(known *route) bool { return known.within(built) }); known != nil {
		return finding{route: known}
	}
	exists := r.exists(built)
	found := r.someRoute(o, func(a int32) bool { return exists(a) && r.fits(o, a, nil) })
	r.remember(o, found.route)
	return found
}

// fits reports whether an arc has room for an order beside some loads, which may be nil.
func (p *problem) fits(o *order, a int32, load []int64) bool {
	hasRoom := func(a int32) bool { return o.size <= p.room[a] && (load == nil || load[a]+o.size <= p.room[a]) }
	return o.size == 0 || hasRoom(a) && (!o.bothWays || p.g.Twin[a] != graph.None && hasRoom(p.g.Twin[a]))
}
