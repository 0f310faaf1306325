package place

import (
	"context"
	"slices"
)

// manyDemands is the number above which a search for the least rejected bandwidth must mind
// the cost as well. With fewer, a later search can win back what it wastes.
const manyDemands = 1000

// biasShare weakens the guide in the annealer, where at full strength it holds back the goal.
const biasShare = 0.25

// A guide steers a search for the least rejected bandwidth towards cheap routes.
// It holds the solution of a program in which leaving traffic out has a high but finite cost.
type guide struct {
	cost   []int64   // by row
	prices []float64 // by row
	fine   float64   // the cost of leaving a unit out
}

// overfull reports whether the search should hand over to leaveOutCheaply.
func (s *search) overfull() bool { return s.mindsCost && (s.seemsOverfull || s.bound.Sign() > 0) }

// leaveOutCheaply goes on from a search that has found that not all fits. A placement that is packed without
// regard to cost leaves no room for moves that would lower it, so this starts afresh from the guide's solution.
func (r *run) leaveOutCheaply(ctx context.Context, blind *search) *search {
	blend := r.newBlend(blind)
	blend.solveRoughly(ctx, r.effort(0.8))

	s := r.newSearch(blind.goal, blend.best)
	s.guide = blend.asGuide()
	s.prove(blind.bound)
	e := r.effort(0.88)
	early, cancel := e.within(ctx, 0.5)
	defer cancel()
	s.price(early, s.guide.scaled())
	s.solveProgram(early, e)
	if s.bound.Sign() == 0 {
		e.work = r.usualWork() / 20
	}
	s.resume(ctx, e)
	s.offer(blind.best)
	return s
}

// newBlend goes on from a search for the least rejected bandwidth, with the cost and a fine as the goal.
func (r *run) newBlend(from *search) *search {
	const fineInRoutes = 16 // Much higher, and the prices take long to settle.
	both := r.costGoal(whole(1), unlimited)
	both.cost[r.rejectRow()] = int64(min(fineInRoutes*from.usualCost(), 1e15))
	return newSearch(r.pricer, both, r.active, from.best, r.Seed)
}

func (s *search) asGuide() *guide {
	return &guide{s.goal.cost, s.prices, float64(s.goal.cost[s.rejectRow()])}
}

// scaled returns the prices in units of rejected bandwidth.
func (g *guide) scaled() []float64 {
	prices := slices.Clone(g.prices)
	for row := range prices {
		prices[row] /= g.fine
	}
	return prices
}

// inherit gives a search for the least cost the prices of a guide, if there is one.
func (s *search) inherit(ctx context.Context, g *guide) {
	if g != nil {
		prices := slices.Clone(g.prices)
		prices[s.rejectRow()] = g.fine
		s.price(ctx, prices)
	}
}

// steering returns the costs and prices by which the search ranks routes.
func (s *search) steering() ([]int64, []float64) {
	if s.guide != nil {
		return s.guide.cost, s.guide.prices
	}
	return s.goal.cost, s.prices
}

// aroundWaste draws a row by the worth of the room that is unused there, and returns
// at most so many of the demands that cross it or are left out and could.
func (s *search) aroundWaste(m *columnPool, most int) []int32 {
	var drawn int32
	var total float64
	for a := range int32(s.g.Arcs()) {
		waste := s.prices[a] * float64(s.goal.limit[a]-s.load[a])
		total += waste
		if s.random.Float64()*total < waste {
			drawn = a
		}
	}
	users := slices.DeleteFunc(slices.Clone(m.open), func(i int32) bool {
		crosses := func(route int32) bool { return slices.Contains(s.demands[i].routes[route].rows, drawn) }
		taken := s.best[i][0].route
		return !crosses(taken) && (taken != leftOut || !slices.ContainsFunc(m.routes[i], crosses))
	})
	s.random.Shuffle(len(users), func(j, k int) { users[j], users[k] = users[k], users[j] })
	return users[:min(len(users), most)]
}

// usualCost returns about the mean cost of the demands' cheapest routes, and at least 1.
func (s *search) usualCost() float64 {
	var usual float64
	for _, d := range s.demands {
		usual += float64(d.least+1) / float64(len(s.demands))
	}
	return usual
}
