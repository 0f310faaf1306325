package video

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// searchWork is how many arcs a session's search may try without a time limit; each takes about a microsecond.
const searchWork = 30_000

// A search lists the paths that could be the better of a best pair, and for each
// the partners that could make that pair better than the best so far.
type search struct {
	*session
	outlook []*byTicks
	work    int64 // what is left
}

// leastDistortion is branch and bound on the distortion itself. If it runs to
// its end, the session's answer is optimal, or there is none.
func (s *session) leastDistortion(ctx context.Context) {
	cost := s.withinBound(s.problem().Cost)
	b := &search{session: s, outlook: s.outlook(ctx, cost), work: searchWork}
	if b.outlook == nil {
		return
	}
	if s.options.TimeLimit > 0 {
		b.work = math.MaxInt64
	}
	objective, first, second := s.options.objective(), b.newWalker(), b.newWalker()
	if outlook := b.outlook[s.from]; outlook != nil {
		chance, _ := delivered(first.left[0], outlook)
		s.lower = max(s.lower, objective.of(1-chance, 1-chance))
	}
	// A good pair early on prunes the rest, so first give each path its best partner.
	for before := math.Inf(1); s.value < before; {
		before = s.value
		for _, path := range s.paths {
			second.findPartner(ctx, cost, path, s.missed(path))
		}
	}
	first.hopeless = func(missed float64) bool { return objective.of(missed, missed) >= s.value-tolerance }
	first.arrive = func(path []int32) {
		if missed := s.missed(path); !first.hopeless(missed) {
			second.findPartner(ctx, cost, path, missed)
		}
	}
	first.walk(ctx, cost)
	switch {
	case b.work < 0 || ctx.Err() != nil:
	case s.paths == nil:
		s.blocked = s.tooSlow()
	default:
		s.lower = s.value
	}
}

// usableDelays returns the delay of each arc, or graph.Inf where its cost is.
func (s *session) usableDelays(cost []int64) []int64 {
	delay := slices.Clone(s.g.Delay)
	for a, c := range cost {
		if c >= graph.Inf {
			delay[a] = graph.Inf
		}
	}
	return delay
}

// withinBound rules out the arcs that lie on no path within the bound.
func (s *session) withinBound(cost []int64) []int64 {
	g, delay := s.g, s.usableDelays(cost)
	var before, after graph.Tree
	before.From(g, delay, s.from, graph.None)
	after.Into(g, delay, s.to, graph.None)
	for a := range cost {
		if before.Dist[g.Tail[a]]+delay[a]+after.Dist[g.Head[a]] > s.bound || g.Head[a] == s.from || g.Tail[a] == s.to {
			cost[a] = graph.Inf
		}
	}
	return cost
}

// A walker lists loop-free paths within the bound, depth first, the most promising arc first.
type walker struct {
	*search
	// hopeless reports whether a path that misses this share of packets, or more, is of no use.
	hopeless func(missed float64) bool
	arrive   func(path []int32)

	cost              []int64
	weightTo, delayTo graph.Tree
	path              []int32
	onPath            []bool
	left              []*byTicks // by depth: the chances of having come so far
	choices           []choice
}

type choice struct {
	arc    int32
	missed float64 // no path that goes on by this arc misses less
}

func (b *search) newWalker() *walker {
	start := atStart()
	return &walker{search: b, onPath: make([]bool, b.g.Nodes), left: []*byTicks{&start}}
}

// findPartner offers the session the best pair with a given path, if that beats its own.
func (w *walker) findPartner(ctx context.Context, cost []int64, path []int32, missed float64) {
	w.hopeless = func(other float64) bool { return w.options.objective().of(missed, other) >= w.value-tolerance }
	w.arrive = func(other []int32) { w.offer([][]int32{path, other}) }
	rest := slices.Clone(cost)
	w.strike(rest, path)
	w.walk(ctx, rest)
}

func (w *walker) walk(ctx context.Context, cost []int64) {
	const arcsPerUnit = 20 // of the two trees, for the work of trying one arc
	w.cost, w.work = cost, w.work-int64(w.g.Arcs()/arcsPerUnit)
	w.weightTo.Into(w.g, cost, w.to, graph.None)
	w.delayTo.Into(w.g, w.usableDelays(cost), w.to, graph.None)
	w.extend(ctx, w.from, w.bound)
}

// extend goes on from v with some delay to spare.
func (w *walker) extend(ctx context.Context, v int32, spare int64) {
	depth := len(w.path)
	if v == w.to {
		w.work -= int64(depth * depth / 4) // Working out its lateness.
		w.arrive(w.path)
		return
	}
	if len(w.left) == depth+1 {
		w.left = append(w.left, new(byTicks))
	}
	w.onPath[v] = true
	first := len(w.choices)
	w.listChoices(v, spare)
	for i := first; i < len(w.choices) && !w.hopeless(w.choices[i].missed) && !w.proven() && w.work >= 0 && ctx.Err() == nil; i++ {
		a := w.choices[i].arc
		w.forward(w.left[depth+1], w.left[depth], a)
		w.path = append(w.path, a)
		w.extend(ctx, w.g.Head[a], spare-w.g.Delay[a])
		w.path = w.path[:depth]
	}
	w.choices, w.onPath[v] = w.choices[:first], false
}

// listChoices appends the arcs by which the path can go on from v, best first.
func (w *walker) listChoices(v int32, spare int64) {
	g, first, depth := w.g, len(w.choices), len(w.path)
	for a := g.First[v]; a < g.First[v+1]; a++ {
		next := g.Head[a]
		if w.cost[a] >= graph.Inf || w.onPath[next] || g.Delay[a]+w.delayTo.Dist[next] > spare {
			continue
		}
		w.work--
		w.forward(w.left[depth+1], w.left[depth], a)
		chance, reached := delivered(w.left[depth+1], w.outlook[next])
		// The outlook knows nothing of the arcs that the other stream has taken.
		chance = min(chance, reached*(1-w.lossOf(float64(w.weightTo.Dist[next]))))
		w.choices = append(w.choices, choice{a, 1 - chance})
	}
	slices.SortStableFunc(w.choices[first:], func(a, b choice) int { return cmp.Compare(a.missed, b.missed) })
}
