package expand

import (
	"context"
	"time"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// defaultWork is what each of the two searches may do without a time limit: a few seconds.
const defaultWork = 300_000_000

// An outcome is what a search has found and proved about the open orders.
type outcome struct {
	best solution
	// No plan within the budget leaves out less than leastUnserved. None that leaves out as little as best costs less than leastCost.
	leastUnserved, leastCost int64
}

// A search runs an annealer and a tree side by side. They trade their best solutions
// only between turns of fixed work, so the number of threads changes nothing.
type search struct {
	*problem
	outcome
	Options
	annealer *annealer
	prover   *builder
	turn     int64 // the work of the next
	spent    int64 // by each
}

func (p *problem) search(ctx context.Context, options Options) outcome {
	s := &search{problem: p, Options: options, annealer: newAnnealer(p.newBuilder(ctx, options.Seed, 1)), prover: p.newBuilder(ctx, options.Seed, 2)}
	s.annealer.quote(func(int) float64 { return 1 })
	s.annealer.construct(s.annealer.urgency)
	s.trade()

	work := int64(defaultWork)
	if options.TimeLimit > 0 {
		work = graph.Inf
	}
	if p.hasBudget {
		s.pursue(goal{serving: true, limit: p.budget}, func() bool { return s.spent >= work })
		// Only the value is bounded, so there is no need to prove that the plan is also the cheapest.
		work = min(work, 2*s.spent+defaultWork/30)
	} else {
		deadline, _ := ctx.Deadline()
		halfTime := time.Now().Add(time.Until(deadline) / 2)
		s.pursue(goal{serving: true, limit: graph.Inf}, func() bool { return s.spent >= work/2 || time.Now().After(halfTime) })
	}
	for again := true; again; {
		unserved := s.best.unserved
		s.pursue(goal{limit: unserved}, func() bool { return s.spent >= work || s.best.unserved < unserved })
		again = s.best.unserved < unserved
	}
	return s.outcome
}

// pursue works towards a goal until it is proven, or the time is up, or it is told that that is enough.
func (s *search) pursue(g goal, enough func() bool) {
	const firstTurn, longestTurn = 20_000, 10_000_000
	least := &s.leastCost
	if g.serving {
		least = &s.leastUnserved
	}
	var t *tree
	for *least < g.valueOf(s.best.score) && !s.prover.stopped() && !enough() {
		if t == nil {
			t = newTree(s.prover, g)
		}
		s.turn = min(max(s.turn+s.turn/2, firstTurn), longestTurn)
		s.spent += s.turn
		annealing := s.turn
		if len(s.sized) == 0 && !t.isOver() { // The tree then finds good solutions too.
			annealing /= 2
			if value := g.valueOf(s.best.score); value-*least < value/10 { // A proof is near.
				annealing /= 3
			}
		}
		parallel.Do(s.Threads, func() { t.run(s.spent) }, func() { s.annealer.run(s.annealer.work + annealing) })
		s.trade()
		*least = max(*least, t.bound())
		s.tell()
	}
}

// trade gives both searches the better of their solutions.
func (s *search) trade() {
	if s.prover.best.beats(s.annealer.best.score) {
		s.annealer.best = s.prover.best
		s.annealer.adopt(s.prover.best.routes)
	}
	s.best, s.prover.best = s.annealer.best, s.annealer.best
}

func (s *search) tell() {
	switch {
	case s.Progress == nil:
	case s.hasBudget:
		all, impossible := s.lostValue()
		s.Progress(Progress{plan.ObjectiveUnserved, s.worth.amount(all + s.best.unserved), s.worth.amount(impossible + s.leastUnserved)})
	default:
		s.Progress(Progress{plan.ObjectiveBuildCost, s.money.amount(s.best.cost), s.money.amount(min(s.leastCost, s.best.cost))})
	}
}

// lostValue returns the value of the orders that screening left out, and of those among them that no plan can serve.
func (p *problem) lostValue() (all, impossible int64) {
	for _, o := range p.orders {
		switch o.fate {
		case noRoute, overbooked:
			all, impossible = all+o.value, impossible+o.value
		case unscreened:
			all += o.value
		case searched, settled:
		}
	}
	return all, impossible
}

// finish gives every order its cheapest route on what a solution builds, as far as the others leave room, and serves any more that fit.
// It returns the routes of all orders.
func (p *problem) finish(ctx context.Context, best solution) []*route {
	const passes = 3
	r, l := p.newRouter(ctx), p.newLayout()
	l.adopt(best.routes)
	improve := func(o *order, old *route, exists func(int32) bool) *route {
		if r.stopped() {
			return old
		}
		found := r.cheapest(o, thoroughWork, func(a int32) bool { return exists(a) && p.fits(o, a, l.load) }).route
		if found == nil || old != nil && p.measure(o, found) >= p.measure(o, old) {
			return old
		}
		return found
	}
	reroute := func(orders []*order, served bool) (changed bool) {
		for _, o := range orders {
			if old := l.routes[o.number]; (old != nil) == served {
				exists := p.exists(append([]bool(nil), l.built...))
				l.assign(o, nil)
				l.assign(o, improve(o, old, exists))
				changed = changed || l.routes[o.number] != old
			}
		}
		return changed
	}
	reroute(p.open, false)
	for pass, orders := 0, p.open; pass < passes && reroute(orders, true); pass++ {
		orders = p.sized
	}
	reroute(p.sized, false)
	for _, o := range p.orders {
		if o.fate == settled {
			if l.routes[o.number] = o.first; p.measure(o, o.first) > o.least {
				l.routes[o.number] = improve(o, o.first, p.exists(l.built))
			}
		}
	}
	return l.routes
}

// measure returns what an order minimises, summed over a route's paths.
func (p *problem) measure(o *order, r *route) (sum int64) {
	for _, path := range r.paths {
		if sum += graph.Sum(o.asked.Weight, path); o.demand().Minimize == network.MinDelay {
			sum -= p.g.EndDelay(path)
		}
	}
	return sum
}
