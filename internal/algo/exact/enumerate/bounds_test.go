package enumerate

import (
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

func TestTwinsOfEqualCostMayFillTheCeiling(t *testing.T) {
	const ceiling = 60
	z := &Search{p: &problem.Problem{}, costs: &dual.Costs{}, ceiling: ceiling}
	z.p.Cutoff = ceiling
	for twins := int64(1); twins <= 5; twins++ {
		lv, share := &level{twins: twins}, ceiling/twins
		if !z.promising(lv, share) || z.promising(lv, share+1) {
			t.Errorf("the lightest of %d paths may cost %d, and no more", twins, share)
		}
	}
}

// Under any other weight, a dearer partner may be faster, so the lightest one's delay bounds nothing.
func TestThePartnerIsFastestOnlyWhereWeightIsDelay(t *testing.T) {
	p := &problem.Problem{G: graph.Build(2, []graph.Edge{{From: 0, To: 1, Cost: 1, Delay: 1}})}
	for _, weight := range [][]int64{p.G.Cost, p.G.Delay} {
		p.Weight = weight
		if got, want := newSkewBound(p, &branch.Branch{}).onlyDelay, &weight[0] == &p.G.Delay[0]; got != want {
			t.Errorf("onlyDelay is %v, want %v", got, want)
		}
	}
}
