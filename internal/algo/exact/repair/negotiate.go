package repair

import (
	"math/rand/v2"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/labels"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// Greedy completion fails where the paths are many or must cross, since the
// first ones wall in the last. In a negotiation (McMurchie and Ebeling, 1995)
// they may overlap at a toll, which rises until they part.

// maxRounds is how often the toll doubles before a negotiation fails.
const maxRounds = 10

// A talk is the state of a negotiation. The heuristic's chosen, holders and penalty belong to it too.
type talk struct {
	random      rand.PCG
	classes     []*branch.Class // by slot
	potentials  []labels.Potentials
	order       []int
	tolls       []int64 // by resource: what its past conflicts add
	least, most int64   // the delays that keep the skew
}

// Negotiate looks for an answer in a branch, starting from its prices. It costs some dozens of searches.
// Each call goes its own way. Near holds some paths of the branch, which give it a scale.
func (z *Heuristic) Negotiate(b *branch.Branch, near []*model.Path) {
	p, t := z.p, &z.talk
	z.open(b, near)
	arc := min(near[0].Weight/int64(len(near[0].Arcs)), p.MaxPrices>>10) + 4 // a usual weight
	toll := arc / 2
	for range maxRounds {
		for _, slot := range t.order {
			if z.chosen[slot] != nil && !z.inConflict(b, z.chosen[slot]) {
				continue
			}
			z.count(z.chosen[slot], -1)
			z.chosen[slot] = z.reroute(b, slot, toll, graph.Inf/4)
			if z.chosen[slot] == nil || p.Expired() {
				return
			}
			z.count(z.chosen[slot], 1)
		}
		fits := z.model.Offer(z.chosen)
		if fits {
			z.descend(b)
			return
		}
		for _, path := range z.chosen {
			for _, r := range path.Holds {
				if z.holders[r] > 1 {
					t.tolls[r] += arc / 4
				}
			}
		}
		toll *= 2
	}
}

// open starts a negotiation with no paths.
func (z *Heuristic) open(b *branch.Branch, near []*model.Path) {
	p, t := z.p, &z.talk
	random := rand.New(&t.random)
	t.classes, t.order = t.classes[:0], t.order[:0]
	t.potentials = scratch.Sized(t.potentials, len(p.Slots))
	for i := range b.Classes {
		for range b.Classes[i].Count {
			t.potentials[len(t.order)].Reset(b.Potentials[i].Lambda)
			t.classes, t.order = append(t.classes, &b.Classes[i]), append(t.order, len(t.order))
		}
	}
	random.Shuffle(len(t.order), func(i, j int) { t.order[i], t.order[j] = t.order[j], t.order[i] })
	z.chosen = scratch.Zeroed(z.chosen, len(p.Slots))
	z.holders, t.tolls = scratch.Zeroed(z.holders, z.model.Resources()), scratch.Zeroed(t.tolls, z.model.Resources())
	for _, price := range b.Duals.Prices {
		t.tolls[price.Resource] = min(price.Amount, p.Most<<p.Shift)
	}
	t.least, t.most = 0, graph.Inf
	if p.MaxSkew < graph.Inf {
		delays := problem.NoDelays()
		for _, path := range near {
			delays = delays.With(path.Delay)
		}
		t.least = delays.Fastest + random.Int64N(delays.Slowest-delays.Fastest+1) - p.MaxSkew/2
		t.most = t.least + p.MaxSkew
	}
}

// count adds a path to the holders of its resources, or takes it away.
func (z *Heuristic) count(path *model.Path, by int32) {
	if path == nil {
		return
	}
	for _, r := range path.Holds {
		z.holders[r] += by
	}
}

func (z *Heuristic) inConflict(b *branch.Branch, path *model.Path) bool {
	return slices.ContainsFunc(path.Holds, func(r int32) bool { return z.holders[r] > 1 && !slices.Contains(b.Paid, r) })
}

// reroute returns the lightest path of a slot, up to a limit, if it pays the tolls, and one more for each holder of a resource.
func (z *Heuristic) reroute(b *branch.Branch, slot int, toll, limit int64) *model.Path {
	t, m := &z.talk, z.model
	z.penalty = scratch.Zeroed(z.penalty, m.Arcs())
	for r, amount := range t.tolls {
		if z.holders[r] > 0 && !slices.Contains(b.Paid, int32(r)) {
			amount += toll
		}
		if amount == 0 {
			continue
		}
		for _, a := range m.Members.At(int32(r)) {
			z.penalty[a] = min(graph.Inf, z.penalty[a]+amount)
		}
	}
	z.p.Work += int64(m.Arcs()+m.Resources()) / 4
	c := t.classes[slot]
	path := z.lightest(c, &t.potentials[slot], min(t.most, c.View.MaxDelay), limit)
	if path != nil && path.Delay < t.least {
		path = z.detour(c, limit, t.least, t.most)
	}
	return path
}

// descend makes an answer lighter, one path at a time, until no path gains.
func (z *Heuristic) descend(b *branch.Branch) {
	p, t := z.p, &z.talk
	clear(t.tolls)
	for slot, idle := 0, 0; idle < len(z.chosen) && !p.Expired(); slot = (slot + 1) % len(z.chosen) {
		old, others := z.chosen[slot], problem.NoDelays()
		for i, path := range z.chosen {
			if i != slot {
				others = others.With(path.Delay)
			}
		}
		t.least, t.most = others.Slowest-p.MaxSkew, min(others.Fastest+p.MaxSkew, p.MaxTotal-others.Total)
		z.count(old, -1)
		path := z.reroute(b, slot, graph.Inf, old.Weight-1)
		idle++
		if path != nil && path.Loop == graph.None {
			z.chosen[slot], idle = path, 1
			z.model.Offer(z.chosen)
		}
		z.count(z.chosen[slot], 1)
	}
}
