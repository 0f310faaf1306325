package exact

import (
	"context"
	"sync"
	"time"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/plan"
)

// A Limit ends a search early. The zero Limit sets none.
type Limit struct {
	Deadline time.Time
	// Work counts steps of roughly 10 ns each. Unlike a deadline, it gives the same answer on every run.
	Work int64
}

// An Answer is the best that a search found and proved.
type Answer struct {
	// Status is Optimal, Feasible, Infeasible or Unknown, or Relaxed if the paths share by leave of a fallback.
	Status plan.Status
	// Paths holds the arcs of each path, the primary first. It is valid until the solver's next search.
	Paths [][]int32
	// Value is the paths' total weight. No answer has a value under Lower.
	Value, Lower int64
	// Cut reports that the limit ended the search before it had a proof.
	Cut bool
}

// An Index holds what searches on one graph share. It is safe for concurrent use.
type Index struct {
	g       *graph.Graph
	out, in adjacency

	costUnit, delayUnit int64
	// Each is made when it is first wanted.
	byCost, byDelay, byHops func() *hierarchy

	tuning
}

// tuning holds the sizes at which the cascade changes its ways. They affect
// only speed, and tests change them to reach every stage on tiny graphs.
type tuning struct {
	hugeNodes    int   // above this, there is no hierarchy, and a demand without a delay bound searches within a growing radius
	largeNodes   int   // from this size, a view is reordered
	sweeps       int   // before Dijkstra's method takes over
	listRoom     int   // how many paths the first shortlists may hold; later ones get a multiple
	pairSteps    int   // of about 2 ns each, before the pairer gives up
	directLabels int   // how many labels a director may set for each node
	patience     int64 // the work of an enumeration, before its branch is split on a path
}

// NewIndex returns the index of a compiled graph.
func NewIndex(g *graph.Graph) *Index {
	identity, tails := make([]int32, g.Arcs()), make([]int32, g.Arcs())
	for i, a := range g.In {
		identity[i], tails[i] = int32(i), g.Tail[a]
	}
	return &Index{
		g: g, out: adjacency{g.First, g.Head, identity}, in: adjacency{g.FirstIn, tails, g.In},
		costUnit: gcd(g.Cost), delayUnit: gcd(g.Delay),
		byCost:  sync.OnceValue(func() *hierarchy { return newHierarchy(g, g.Cost) }),
		byDelay: sync.OnceValue(func() *hierarchy { return newHierarchy(g, g.Delay) }),
		byHops:  sync.OnceValue(func() *hierarchy { return newHierarchy(g, g.Ones()) }),
		tuning:  tuning{hugeNodes: 10_000, largeNodes: 64, sweeps: 6, listRoom: 100, pairSteps: 8000, directLabels: 3, patience: 100_000},
	}
}

// A Solver is the workspace of one goroutine.
type Solver struct {
	x *Index
	g *graph.Graph

	// The query.
	rules
	kinds   []kind
	slots   []int32 // the kind of each path
	weight  []int64
	custom  bool // the weights are the caller's own
	timed   bool // delay is constrained
	any     bool // the first answer will do
	radius  int64
	sharing sharing

	// The best answer, and the value to beat.
	best  [][]int32
	found bool
	upper int64

	clock
	scale

	// Each stage's memory.
	outward, inward ball
	origin          origin
	table           table
	breadth         int // of the recent outward balls, in nodes
	views           shelf[view]
	sieve           sieve
	flow            flow
	relaxer         relaxer
	director        director
	pairer          pairer
	model           model
	pool            pool
	labels          labeller
	tolls           tolls
	lister          lister
	shortlist       shortlist
	errand          errand
	tree            tree
	master          master

	// Scratch that no call expects to survive another.
	name, sorted, trail, held, shared []int32
	lastArc, nextArc                  []int32
	w, w2, backWeight                 []int64
	trial                             [][]int32
	seen                              marks
	queue                             queue
}

// NewSolver returns a workspace.
func (x *Index) NewSolver() *Solver {
	n := x.g.Nodes
	s := &Solver{x: x, g: x.g, name: make([]int32, n)}
	for _, b := range []*ball{&s.outward, &s.inward} {
		b.own = filled(b.own, n, inf)
		b.dist = b.own
	}
	if n <= maxTableNodes {
		s.table = table{room[int64](n * n)[:n*n], make([]*side, n)}
	}
	s.flow.states, s.flow.on = filled(s.flow.states, n, idleState), make([]bool, x.g.Arcs())
	s.seen.reset(s.numResources())
	s.model.local = filled(s.model.local, s.numResources()+n, none)
	s.lister.visitor = make([]int32, n)
	s.reserve()
	return s
}

// Solve searches until it has a proof, the limit is reached or ctx ends.
func (s *Solver) Solve(ctx context.Context, q *Query, limit Limit) Answer {
	s.start(ctx, limit)
	defer func() { s.ctx = nil }()
	s.weight, s.sharing, s.any = q.Weight, sharing{}, false
	s.custom = len(q.Weight) > 0 && &q.Weight[0] != &q.measure[0]
	if q.never || q.Below <= 0 {
		return Answer{Status: plan.Infeasible}
	}
	if !s.capShortest(q) {
		return s.answer(0)
	}
	s.pose(q.rules, q.kinds(), q.Below)
	s.applyCaps()
	s.any = q.Any
	if q.fallback && len(s.slots) > 1 {
		return s.solveWithFallback(q.Below)
	}
	return s.answer(s.search())
}

// pose starts on a problem.
func (s *Solver) pose(r rules, kinds []kind, below int64) {
	s.rules, s.kinds, s.slots = r, append(s.kinds[:0], kinds...), s.slots[:0]
	s.timed = r.maxTotal < inf || r.maxSkew < inf
	for i := range s.kinds {
		k := &s.kinds[i]
		s.timed = s.timed || k.maxDelay < inf
		k.maxDelay = min(k.maxDelay, r.maxTotal)
		for range k.count {
			s.slots = append(s.slots, int32(i))
		}
	}
	s.found, s.upper = false, below
}

// answer reports the state of a search that has proved the lower bound.
func (s *Solver) answer(lower int64) Answer {
	open := s.stopped && lower < s.upper
	switch {
	case s.found && s.any:
		return Answer{Status: plan.Feasible, Paths: s.best, Value: s.bestWeight()}
	case s.found && open:
		return Answer{plan.Feasible, s.best, s.upper, lower, true}
	case s.found:
		return Answer{plan.Optimal, s.best, s.upper, s.upper, false}
	case open:
		return Answer{Status: plan.Unknown, Lower: lower, Cut: true}
	}
	return Answer{Status: plan.Infeasible}
}

func (s *Solver) bestWeight() (weight int64) {
	for _, path := range s.best {
		weight += graph.Sum(s.weight, path)
	}
	return weight
}

// capShortest finds the best path of each kind that must be a best one, and
// notes its weight. It reports false if one has no path or the time runs out.
func (s *Solver) capShortest(q *Query) bool {
	kinds := q.kinds()
	s.relaxer.caps = s.relaxer.caps[:0]
	for i := range kinds {
		limit := int64(inf)
		if kinds[i].shortest && len(kinds) > 1 {
			s.pose(rules{maxTotal: inf, maxSkew: inf}, kinds[i:i+1], inf)
			if s.expired() {
				return false
			}
			if lower := s.search(); !s.found || lower < s.upper {
				s.found = false
				return false
			}
			limit = s.upper
		}
		s.relaxer.caps = append(s.relaxer.caps, limit)
	}
	return true
}

func (s *Solver) applyCaps() {
	for i, limit := range s.relaxer.caps {
		s.kinds[i].maxUse[useWeight] = limit
	}
}
