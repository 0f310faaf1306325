package broadcast

import (
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/plan"
)

// The search and the bound advance side by side in slices of fixed work, so the
// answer does not depend on the clock or on the number of threads.
const (
	sliceMoves = 10_000
	sliceArcs  = 1_500_000
	sliceLeaps = 15_000 // in moves
	// The groups make sliceRounds in a slice, or as many as groupArcs allow for a whole run.
	sliceRounds = 32
	groupArcs   = 1_000_000_000
	// Past groupArcsByTarget, in arcs times targets, that would be too few rounds to beat single payers.
	groupArcsByTarget = 2_000_000
	// Groups of four rise more slowly than those of three, but further. A run with a
	// time limit takes them up to foursArcsByTarget.
	foursArcsByTarget = 250_000
	// A slice is worth nodesPerSlice nodes, up to mostSlices.
	nodesPerSlice = 10
	mostSlices    = 50
	// With a time limit to use, a run goes on until it is patience times as long
	// as at its last gain.
	patience = 8
	// exactRoom is how many covered sets the exact search may hold.
	exactRoom = 200_000
	// The time of dnft goes with the sum of the squared degrees. Past slowTwoHopWork
	// auto runs it after the search, which gains far more, and past maxTwoHopWork never.
	slowTwoHopWork = 5_000_000
	maxTwoHopWork  = 500_000_000
)

// An autoRun is the default method at work.
type autoRun struct {
	*field
	threads int
	search  *search
	sharing *sharing      // nil where it does not fit
	groups  *groupSharing // the same
	bound   float64
	slices  int
	// The bounds of single payers and of groups.
	ofSingles, ofGroups float64
}

// auto finds a broadcast of low energy and a lower bound.
//
// It is never worse than a method that it had the time to run. Up to
// alwaysExact nodes the answer is optimal. When ctx ends it returns the best so far.
//
// It anneals windows of the broadcast, and leaps to the discs that the bound hints at,
// while it raises that bound. Then it tries an exact search if the field is small.
// With patient, it goes on while either improves.
func auto(ctx context.Context, f *field, o *Options, patient bool) (power, float64) {
	a := newAutoRun(ctx, f, o, patient)
	count, room := a.usualSlices(), exactRoom
	if f.size() <= alwaysExact {
		count, room = 1, math.MaxInt
	} else if patient {
		count, room = 4*count, patience*room
	}
	a.advance(ctx, count)
	if p := slowProtocol(ctx, f, o); p != nil && f.energy(p) < f.energy(a.search.power) {
		a.search.load(p)
	}
	if f.size() <= maxExact && a.open(ctx) && a.sharing != nil {
		p, bound := exact(ctx, f, a.sharing.distances(), f.energy(a.search.power), room)
		a.bound = max(a.bound, bound)
		if p != nil {
			a.search.load(p)
		}
	}
	for gained := a.slices; patient && a.open(ctx) && a.slices < patience*gained; {
		energy, bound := f.energy(a.search.power), a.bound
		a.advance(ctx, 4)
		if f.energy(a.search.power) < energy*(1-1e-6) || a.bound > bound*1.002 {
			gained = a.slices
		}
	}
	return f.trim(a.search.power), a.bound
}

func newAutoRun(ctx context.Context, f *field, o *Options, patient bool) *autoRun {
	a := &autoRun{field: f, threads: o.threads()}
	parallel.Do(a.threads,
		func() { a.search = newSearch(f, bestStart(ctx, f, o), o.Seed) },
		func() { a.bound, a.sharing = quickBound(ctx, f), newSharing(ctx, f) })
	if f.size() > alwaysExact && a.open(ctx) {
		a.formGroups(ctx, patient)
	}
	return a
}

func (a *autoRun) formGroups(ctx context.Context, patient bool) {
	upper, limit, size := a.energy(a.search.power), groupArcsByTarget, 3
	if patient {
		limit *= 4
	}
	discs := listDiscs(ctx, a.field, upper, limit/a.targets())
	if discs == nil {
		return
	}
	if patient && len(discs.head)*a.targets() <= foursArcsByTarget {
		size = 4
	}
	a.groups = newGroupSharing(a.field, discs, upper, size)
}

func (a *autoRun) usualSlices() int { return min(max(1, a.size()/nodesPerSlice), mostSlices) }

// open reports whether there is time left and a gap to close.
func (a *autoRun) open(ctx context.Context) bool {
	energy := a.energy(a.search.power)
	return ctx.Err() == nil && a.safeBound(a.bound, energy) < energy
}

// advance makes up to so many slices.
func (a *autoRun) advance(ctx context.Context, count int) {
	share := min(1, math.Pow(float64(a.size())/(2*alwaysExact), 2))       // A tiny field needs less.
	slowdown := min(3, max(1, float64(len(a.arcs))/float64(a.size())/10)) // Moves and rounds both slow with the degree.
	for ; count > 0 && a.open(ctx); count-- {
		a.slices++
		var hints []hint
		if a.groups != nil {
			hints = a.groups.hints()
		}
		parallel.Do(a.threads, func() {
			a.search.advance(ctx, int(share*sliceMoves))
			a.search.leapAround(ctx, hints, int(share*sliceLeaps))
		}, func() {
			a.tighten(ctx, int(share*share*slowdown*sliceArcs), count%4 == 1)
			a.tightenInGroups(ctx)
		})
		a.bound = max(a.bound, a.ofSingles, a.ofGroups)
	}
}

func (a *autoRun) tightenInGroups(ctx context.Context) {
	s := a.groups
	if s == nil {
		return
	}
	lastRound, goal := s.round+sliceRounds, s.work+groupArcs/a.usualSlices()
	for s.round < lastRound && s.work < goal && ctx.Err() == nil {
		a.ofGroups = max(a.ofGroups, s.step())
	}
	if ctx.Err() == nil {
		a.ofGroups = max(a.ofGroups, s.settle())
	}
}

func (a *autoRun) tighten(ctx context.Context, work int, settle bool) {
	s := a.sharing
	// Once the groups lead, single payers serve only to guide the exact search.
	if s == nil || a.ofGroups > a.ofSingles && a.size() > maxExact {
		return
	}
	for goal := s.work + work; s.work < goal && ctx.Err() == nil; {
		a.ofSingles = max(a.ofSingles, s.step())
	}
	if settle && ctx.Err() == nil {
		a.ofSingles = max(a.ofSingles, s.settle(ctx))
	}
}

// bestStart returns the cheapest of the named methods' answers and of two of its own.
func bestStart(ctx context.Context, f *field, o *Options) power {
	best := f.trim(bip(f))
	consider := func(p power) {
		if p != nil && f.energy(p) < f.energy(best) {
			best = p
		}
	}
	consider(oneDisc(f))
	if f.multicast {
		consider(f.serve(nearestFirst(ctx, f)))
	}
	if o.Objective == plan.ObjectiveLifetime { // The named methods would use arcs that are ruled out.
		return best
	}
	for _, m := range named() {
		if ctx.Err() == nil && (!m.protocol || twoHopWork(f) <= slowTwoHopWork) {
			p, _, _ := m.solve(ctx, f, lossyLink{}) // It fails only when the time is up.
			consider(p)
		}
	}
	return best
}

// slowProtocol returns the answer of dnft where bestStart left it for later, or nil.
func slowProtocol(ctx context.Context, f *field, o *Options) power {
	if work := twoHopWork(f); work <= slowTwoHopWork || work > maxTwoHopWork || o.Objective == plan.ObjectiveLifetime {
		return nil
	}
	m, _ := findMethod("dnft")
	p, _, _ := m.solve(ctx, f, lossyLink{}) // It fails only when the time is up.
	return p
}

func twoHopWork(f *field) (work int64) {
	for _, degree := range f.usable {
		work += int64(degree) * int64(degree)
	}
	return work
}

// oneDisc returns the broadcast in which only the source sends, or nil if there is none.
func oneDisc(f *field) power {
	left := f.targets()
	for place, a := range f.out(f.source) {
		if !f.needed[a.to] {
			continue
		}
		left--
		if left == 0 {
			p := make(power, f.size())
			p[f.source] = f.through(f.source, int32(place))
			return p
		}
	}
	return nil
}

// nearestFirst returns the parents in a tree that grows by the cheapest path to the
// nearest target (Takahashi and Matsuyama, 1980). If ctx ends, the remaining
// targets join by their cheapest paths to the tree so far.
func nearestFirst(ctx context.Context, f *field) []int32 {
	dist, via, parent := filled(f.size(), math.Inf(1)), filled(f.size(), int32(none)), filled(f.size(), int32(none))
	dist[f.source], parent[f.source] = 0, f.source
	for open, left := (heap{{0, f.source}}), f.targets(); left > 0; {
		d, u := open.pop()
		if d > dist[u] {
			continue
		}
		if f.needed[u] && parent[u] == none {
			hurry := ctx.Err() != nil
			for v := u; parent[v] == none; v = via[v] {
				parent[v] = via[v]
				if f.needed[v] {
					left--
				}
				if !hurry {
					dist[v] = 0
					open.push(0, v)
				}
			}
		}
		for _, a := range f.out(u) {
			if d+a.cost < dist[a.to] && parent[a.to] == none {
				dist[a.to], via[a.to] = d+a.cost, u
				open.push(d+a.cost, a.to)
			}
		}
	}
	return parent
}

// quickBound returns the best of a dual ascent, the dearest target's cheapest path
// and the spanning bound. The last two count where the ascent is cut short.
func quickBound(ctx context.Context, f *field) float64 {
	bound := max(spanningBound(f), ascend(ctx, f, f.fullSlack()))
	for v, d := range f.pathTree().dist {
		if f.needed[v] {
			bound = max(bound, d)
		}
	}
	return bound
}

// roundingSlack is the share of a bound that is given up against rounding.
const roundingSlack = 1e-11

// safeBound makes a computed bound fit to state beside a known energy. It returns
// that energy if the two differ by no more than the rounding of their sums.
func (f *field) safeBound(bound, energy float64) float64 {
	if bound >= energy*(1-1e-14) {
		return energy
	}
	bound *= 1 - roundingSlack
	if f.wholeCosts() {
		bound = math.Ceil(bound)
	}
	return min(bound, energy)
}

func (f *field) wholeCosts() bool {
	return !slices.ContainsFunc(f.arcs, func(a arc) bool { return a.cost != math.Floor(a.cost) })
}
