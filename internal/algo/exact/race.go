package exact

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/plan"
)

// A long search starts rivals on idle cores. Each searches afresh for something
// better than the incumbent, which lets it drop most arcs at once, and makes
// other random choices. The first search is never steered by them: it only ends
// as soon as one has proved its incumbent the best, and no later step would have
// changed that incumbent. So a search that finishes gives the same paths with
// any number of rivals. One that is stopped takes the best answer and bound of all.

const (
	firstRival = 10 // a rival starts after this many times the Patience, and each further one after twice the work
	maxRivals  = 4
)

// Cores lends cores that would be idle. It must be safe for concurrent use.
type Cores interface {
	// Borrow reports whether a core was free. If so, Return must follow.
	Borrow() bool
	Return()
}

// A race is the state of a search's rivals.
type race struct {
	s     *Solver
	ctx   context.Context //nolint:containedctx // held only during Race
	query Query
	limit Limit
	cores Cores

	started, running int
	due              int64 // the work at which the next one starts
	cancel           context.CancelFunc
	finishes         chan finish

	lower int64  // what the rivals have proved
	best  Answer // and found
	fault any
}

// A finish is what a rival leaves: an answer whose Lower holds even if it is Infeasible, or the cause of its panic.
type finish struct {
	Answer
	fault any
}

// Race is Solve that may use idle cores, if cores is not nil.
func (s *Solver) Race(ctx context.Context, q *Query, limit Limit, cores Cores) Answer {
	staged := q.Separation.Metres > 0 || q.Fallback || q.Any || slices.ContainsFunc(q.Kinds(), func(k problem.Kind) bool { return k.Shortest }) // its bounds are not all on one value
	if cores == nil || staged || limit.Work > 0 {
		return s.Solve(ctx, q, limit)
	}
	r := &s.race
	*r = race{s: s, ctx: ctx, query: *q, limit: limit, cores: cores, due: firstRival * s.p.Tuning.Patience}
	s.p.Watcher = r
	defer r.end()
	a := s.Solve(ctx, q, limit)
	r.wait()
	if a.Cut {
		a = r.merge(a)
	}
	return a
}

// Watch collects the rivals that have ended, starts one if that is due, and reports whether the search has its proof.
func (r *race) Watch() (proven bool) {
	p := r.s.p
	for len(r.finishes) > 0 {
		r.collect()
	}
	upper := r.query.Below
	if p.Found {
		upper = p.Upper
	}
	if p.Work >= r.due && r.started < maxRivals {
		r.start(upper)
	}
	return r.lower >= upper
}

// start starts a rival that looks for an answer under a value, if a core is idle and there is something left to prove.
func (r *race) start(below int64) {
	if r.best.Paths != nil {
		below = min(below, r.best.Value)
	}
	if r.lower >= below {
		return
	}
	borrowed := r.cores.Borrow()
	if !borrowed {
		return
	}
	if r.started == 0 {
		r.ctx, r.cancel = context.WithCancel(r.ctx)
		r.finishes = make(chan finish, maxRivals)
	}
	r.started, r.running, r.due = r.started+1, r.running+1, 2*r.s.p.Work
	q := r.query
	q.Below = below
	go r.run(&q, uint64(r.started))
}

func (r *race) run(q *Query, seed uint64) {
	var f finish
	defer func() {
		f.fault = recover()
		r.cores.Return()
		r.finishes <- f
	}()
	rival := r.s.x.NewSolver()
	rival.p.Tuning.Seed = seed
	f.Answer = rival.Solve(r.ctx, q, r.limit)
	if f.Status == plan.Infeasible {
		f.Lower = q.Below
	}
}

func (r *race) collect() {
	f := <-r.finishes
	r.running, r.lower = r.running-1, max(r.lower, f.Lower)
	if f.fault != nil {
		r.fault = f.fault
	}
	if f.Paths != nil && (r.best.Paths == nil || f.Value < r.best.Value) {
		r.best = f.Answer
	}
}

// wait stops the rivals and collects them.
func (r *race) wait() {
	if r.cancel != nil {
		r.cancel()
	}
	for r.running > 0 {
		r.collect()
	}
}

// end lets go of everything. A rival's panic goes on in the caller's goroutine, where a server can recover from it.
func (r *race) end() {
	r.wait()
	fault := r.fault
	r.s.p.Watcher = nil
	*r = race{}
	if fault != nil {
		panic(fault)
	}
}

// merge adds what the rivals found and proved to an answer that was cut.
func (r *race) merge(a Answer) Answer {
	p := r.s.p
	if !p.Found {
		p.Upper = r.query.Below
	}
	if r.best.Paths != nil {
		p.Record(r.best.Paths, r.best.Value)
	}
	return r.s.answer(max(a.Lower, r.lower))
}
