package enumerate

import (
	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
)

// A skewBound raises bounds on weight, since each path must be nearly as slow as the slowest.
type skewBound struct {
	maxSkew   int64
	slots     int64
	rate      int64 // the least weight of a microsecond
	slowest   int64 // some path has at least this delay
	onlyDelay bool  // weight is delay, so the lightest partner is the fastest
}

func newSkewBound(p *problem.Problem, b *branch.Branch) skewBound {
	s := skewBound{maxSkew: p.MaxSkew, slots: int64(len(p.Slots)), rate: p.MaxLambda, onlyDelay: !p.Counting() && &p.Weight[0] == &p.G.Delay[0]}
	for i := range b.Classes {
		v := b.Classes[i].View
		s.slowest = max(s.slowest, v.ToGo[v.S])
		for a, delay := range v.Delay {
			if v.Weight[a] < s.rate*delay {
				s.rate = v.Weight[a] / delay
			}
		}
	}
	return s
}

// raise raises the bounds on the weight of a slot's own path and of the rest.
func (s *skewBound) raise(lv *level, so branch.Totals, toGo, own, rest int64, partner *model.Path) (int64, int64) {
	slowest := max(lv.slowest, s.slowest, so.Delay+toGo)
	if partner != nil && s.onlyDelay {
		slowest = max(slowest, partner.Delay)
	}
	// The rate times a delay is safe, but not the rate times any skew.
	least, later := max(0, slowest-s.maxSkew), s.slots-1-int64(lv.slot)
	return max(own, so.Weight+s.rate*(least-so.Delay)), max(rest, later*s.rate*least)
}
