package broadcast

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Good broadcasts differ in a few large discs. Annealing seldom trades one for
// another, since a new disc pays off only once all around it has adapted. A leap
// forces a disc, and holds it until then.
const (
	// A leap anneals for leapMoves, and then for polishMoves more if it has come
	// within the share promising of the energy that it left.
	leapMoves, polishMoves = 20, 160
	promising              = 0.05
	leapHeat               = 0.1
	// drift is the share of the energy by which a leap may lose, on average, and still be kept.
	drift = 0.025
	// leapCost is about what it costs to start a leap, in moves.
	leapCost = 10
)

// A landing is a level for a leap to force.
type landing struct {
	node, level int
	upTo        float64 // the weights of the landings so far
}

// leapAround spends so many moves on leaps to the hinted discs, in a window at random.
func (s *search) leapAround(ctx context.Context, hints []hint, moves int) {
	if len(hints) == 0 {
		return
	}
	s.load(s.power)
	now, w := s.cut(hints[s.leaper.below(len(hints))].node), &s.window
	var landings []landing
	sum := 0.0
	for _, h := range hints {
		i := s.inside[h.node]
		if i == none {
			continue
		}
		if l := slices.IndexFunc(w.levels[i], func(l level) bool { return l.count >= h.count }); l > 0 {
			sum += h.weight
			landings = append(landings, landing{int(i), l, sum})
		}
	}
	if len(landings) == 0 {
		return
	}
	if best := s.leaper.wander(ctx, w, &now, landings, moves); best != now {
		s.paste(&best)
	}
}

// wander leaps from one local optimum to the next, and returns the best.
func (a *annealer) wander(ctx context.Context, w *window, from *choice, landings []landing, moves int) choice {
	now, best := *from, *from
	for ; moves > 0 && ctx.Err() == nil; moves -= leapMoves + leapCost {
		drawn := a.chance() * landings[len(landings)-1].upTo
		i, _ := slices.BinarySearchFunc(landings, drawn, func(l landing, x float64) int { return cmp.Compare(l.upTo, x) })
		next, energy := a.leap(ctx, w, now, landings[i]), w.cost(&now)
		if w.cost(&next) < energy*(1+promising) {
			next = a.run(ctx, w, &next, polishMoves, leapHeat)
			moves -= polishMoves
		}
		if w.cost(&next) < energy*(1-float64(drift*math.Log(a.chance()))) {
			now = next
		}
		if w.cost(&now) < w.cost(&best) {
			best = now
		}
	}
	return best
}

// leap anneals with the landing as its node's least level. Half the time it first silences the largest sender.
func (a *annealer) leap(ctx context.Context, w *window, from choice, to landing) choice {
	if a.below(2) == 0 {
		largest := 0
		for u := range w.nodes {
			if w.levels[u][from[u]].cost > w.levels[largest][from[largest]].cost {
				largest = u
			}
		}
		from[largest] = 0
	}
	levels := w.levels[to.node]
	w.levels[to.node], from[to.node] = levels[to.level:], 0
	found := a.run(ctx, w, &from, leapMoves, leapHeat)
	w.levels[to.node] = levels
	found[to.node] += uint8(to.level)
	return found
}
