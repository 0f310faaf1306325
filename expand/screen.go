package expand

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/parallel"
)

// A screener looks at orders one by one, before the search. Use one per goroutine.
type screener struct {
	*router
	none    []bool // by candidate
	out, in graph.Tree
	stored  *atomic.Int64 // the arcs in all corridors
}

// screen gives each order its fate, and lists those that are left to the search.
func (p *problem) screen(ctx context.Context, threads int) {
	screeners := make([]*screener, parallel.Threads(threads, len(p.orders)))
	stored := new(atomic.Int64)
	parallel.Each(threads, len(p.orders), func(thread, i int) {
		if screeners[thread] == nil {
			screeners[thread] = &screener{router: p.newRouter(ctx), none: make([]bool, len(p.price)), stored: stored}
		}
		if o := p.orders[i]; o.fate == unscreened && ctx.Err() == nil {
			screeners[thread].screen(o)
		}
	})
	for _, o := range p.orders {
		if o.fate == searched {
			p.open = append(p.open, o)
		}
		if o.fate == searched && o.competes {
			p.sized = append(p.sized, o)
		}
	}
}

func (s *screener) screen(o *order) {
	const patience = 40 // This answer decides whether the order is served at all.
	o.corridor = s.everyArc
	hasRoom := func(a int32) bool { return s.fits(o, a, nil) }
	found := s.cheapest(o, hastyWork, hasRoom)
	if found.route == nil && !found.refuted() {
		found = s.cheapest(o, patience*thoroughWork, hasRoom)
	}
	if found.refuted() {
		o.fate = noRoute
	}
	if found.route == nil {
		return
	}
	o.fate, o.first, o.least, o.mayShare = searched, found.route, found.least, found.route.sharing()
	if o.size == 0 && s.settle(o) {
		return
	}
	s.narrow(o)
	o.competes = o.size > 0 && slices.ContainsFunc(o.corridor, func(a int32) bool {
		return s.room[a] < graph.Inf || o.bothWays && s.g.Twin[a] != graph.None && s.room[s.g.Twin[a]] < graph.Inf
	})
	if o.size > 0 && !o.competes {
		s.settle(o)
	}
}

// settle reports whether the present network meets an order that no other can crowd out.
func (s *screener) settle(o *order) bool {
	if o.strict {
		return false
	}
	present := o.first
	if len(present.needs) > 0 {
		present = s.routeWithin(o, s.none).route
	}
	if present != nil {
		o.fate, o.first = settled, present
	}
	return present != nil
}

// narrow leaves an order the arcs that it allows and that lie on a walk within its bound on delay.
func (s *screener) narrow(o *order) {
	const mostStored = 1 << 25 // Beyond that, orders keep the whole graph, which costs time but no memory.
	inside := make([]bool, s.g.Arcs())
	for i, kind := range o.query.Kinds() {
		if o.rows[min(i, len(o.rows)-1)].Demand.HasEndLists() {
			for a := range int32(s.g.Arcs()) {
				inside[a] = inside[a] || kind.Filter.Allows(a)
			}
			continue
		}
		s.out.From(s.g, s.g.Delay, kind.From, graph.None)
		s.in.Into(s.g, s.g.Delay, kind.To, graph.None)
		var arrival int64 // The arcs' delays include that of the last node, and the bound does not.
		if s.g.NodeDelay != nil {
			arrival = s.g.NodeDelay[kind.To]
		}
		for a := range int32(s.g.Arcs()) {
			tail, head := s.g.Tail[a], s.g.Head[a]
			least := s.out.Dist[tail] + s.g.Delay[a] + s.in.Dist[head]
			quick := least < graph.Inf && least-arrival <= min(kind.MaxDelay, o.query.MaxTotal)
			inside[a] = inside[a] || quick && head != kind.From && tail != kind.To && kind.Filter.Allows(a)
		}
	}
	corridor := slices.DeleteFunc(slices.Clone(s.everyArc), func(a int32) bool { return !inside[a] })
	for _, a := range corridor {
		if c := s.candidateOf[a]; c != graph.None {
			o.candidates = append(o.candidates, c)
		}
	}
	slices.Sort(o.candidates)
	o.candidates = slices.Clone(slices.Compact(o.candidates))
	if s.stored.Add(int64(len(corridor))) <= mostStored {
		o.corridor = slices.Clone(corridor)
	}
}
