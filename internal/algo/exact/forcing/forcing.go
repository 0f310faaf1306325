// Package forcing decides whether disjoint paths exist, whatever they weigh.
// Among many scattered risk groups the linear bound sees no conflict, so prices
// prove nothing, and without an answer there is nothing to cut with.
//
// Each slot has its banned resources, and a fastest path that avoids them. If
// one more ban would leave a slot no path, the slot must hold that resource, and
// it is banned for the others. When nothing more is forced, the search splits
// on a resource that two of the paths hold.
package forcing

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
)

// reward is what a split that closes at once adds to the merit of its resource, as a multiple of its size.
const reward = 2

// A Verdict is what a search has come to.
type Verdict int

// The verdicts. The search heeds only each path's delay, so paths that it finds are offered, and may still be refused.
const (
	Undecided Verdict = iota
	Disjoint
	Impossible
)

// A Search can be run a little at a time.
type Search struct {
	p     *problem.Problem
	model *model.Model

	slots   []slot
	trail   []ban
	splits  []split
	visits  int
	success []float64 // by resource: how quickly the splits on it were closed

	suspects []int32
	detour   model.Path
	paths    []*model.Path
	router
}

type ban struct{ slot, resource int32 }

// A split first bans a resource for a slot, and then for all the others.
type split struct {
	ban
	second bool
	trail  int // its length before the split
	visits int // their number before the split
}

// New returns a Search.
func New(p *problem.Problem, m *model.Model) *Search { return &Search{p: p, model: m} }

// Start poses the classes of a root. Their views must last as long as the search.
func (z *Search) Start(classes []branch.Class) {
	m := z.model
	z.slots, z.paths = scratch.Sized(z.slots, len(z.p.Slots)), z.paths[:0]
	for _, c := range classes {
		for range c.Count {
			s := &z.slots[len(z.paths)]
			s.view, s.kind, s.changed, s.path.Arcs = c.View, c.Kind, true, s.path.Arcs[:0]
			s.banned, s.bans = scratch.Zeroed(s.banned, m.Resources()), scratch.Zeroed(s.bans, m.Arcs())
			z.paths = append(z.paths, &s.path)
		}
	}
	z.trail, z.splits, z.visits, z.success = z.trail[:0], z.splits[:0], 0, scratch.Zeroed(z.success, m.Resources())
}

// Run goes on for about so much work. It must not be called again after a verdict.
func (z *Search) Run(work int64) Verdict {
	p := z.p
	for end := p.Work + work; p.Work < end; {
		z.visits++
		open := z.propagate()
		if p.Stopped {
			break
		}
		if !open {
			more := z.backtrack()
			if !more {
				return Impossible
			}
			continue
		}
		chosen, found := z.conflict()
		if !found {
			z.model.Offer(z.paths)
			return Disjoint
		}
		z.splits = append(z.splits, split{ban: chosen.ban, second: chosen.twins && len(z.trail) == 0, trail: len(z.trail), visits: z.visits})
		z.impose(chosen.ban)
	}
	return Undecided
}

// backtrack turns to the next branch, and reports whether there is one.
func (z *Search) backtrack() bool {
	for len(z.splits) > 0 {
		s := &z.splits[len(z.splits)-1]
		z.lift(s.trail)
		if !s.second {
			s.second = true
			z.reserve(s.ban)
			return true
		}
		z.success[s.resource] += reward / float64(z.visits-s.visits)
		z.splits = z.splits[:len(z.splits)-1]
	}
	return false
}

type conflict struct {
	ban
	twins bool // the two slots are of one kind, so before any ban, one side of the split stands for both
}

// conflict returns the resource to split on: a large one that two paths hold, and that has closed branches quickly.
func (z *Search) conflict() (chosen conflict, found bool) {
	best := 0.0
	for i := range z.slots {
		s := &z.slots[i]
		for j := range z.slots[:i] {
			for _, r := range s.path.Holds {
				if !z.slots[j].path.Set.Has(r) {
					continue
				}
				merit := float64(len(z.model.Members.At(r))) * (1 + z.success[r])
				if merit > best {
					chosen, best = conflict{ban{int32(i), r}, s.kind == z.slots[j].kind}, merit
				}
			}
			z.p.Work += int64(len(s.path.Holds)) / 4
		}
	}
	return chosen, best > 0
}

// propagate bans what is forced until nothing more is, and reports whether each slot still has a path.
func (z *Search) propagate() bool {
	for !z.p.Expired() {
		for i := range z.slots {
			if s := &z.slots[i]; s.changed && !s.pathStands() && !z.route(s, &s.path) {
				return false
			}
		}
		i := slices.IndexFunc(z.slots, func(s slot) bool { return s.changed })
		if i < 0 {
			break
		}
		z.reserveForced(int32(i))
	}
	return true
}

// reserveForced bans for the other slots each resource that one cannot do without. Only those on every detour so far can be such.
func (z *Search) reserveForced(i int32) {
	s, other := &z.slots[i], &z.slots[(int(i)+1)%len(z.slots)]
	s.changed = false
	z.suspects = append(z.suspects[:0], s.path.Holds...)
	for len(z.suspects) > 0 && !z.p.Expired() {
		r := z.suspects[0]
		z.suspects = slices.Delete(z.suspects, 0, 1)
		if len(z.slots) == 2 && other.banned[r] {
			continue
		}
		z.count(s, r, 1)
		avoidable := z.route(s, &z.detour)
		z.count(s, r, -1)
		if avoidable {
			z.suspects = slices.DeleteFunc(z.suspects, func(r int32) bool { return !z.detour.Set.Has(r) })
			continue
		}
		z.reserve(ban{i, r})
		if other.changed && !other.pathStands() && !z.route(other, &other.path) {
			return
		}
	}
}

// reserve bans a resource for every slot but one.
func (z *Search) reserve(b ban) {
	for i := range int32(len(z.slots)) {
		if i != b.slot {
			z.impose(ban{i, b.resource})
		}
	}
}

func (z *Search) impose(b ban) {
	s := &z.slots[b.slot]
	if s.banned[b.resource] {
		return
	}
	s.banned[b.resource], s.changed = true, true
	z.count(s, b.resource, 1)
	z.trail = append(z.trail, b)
}

// lift undoes bans until so many are left.
func (z *Search) lift(left int) {
	for _, b := range z.trail[left:] {
		s := &z.slots[b.slot]
		s.banned[b.resource] = false
		z.count(s, b.resource, -1)
	}
	z.trail = z.trail[:left]
}

func (z *Search) count(s *slot, r, by int32) {
	for _, a := range z.model.Members.At(r) {
		s.bans[a] += by
	}
}
