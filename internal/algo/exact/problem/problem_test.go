package problem

import (
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

func TestOfferTestsEveryRule(t *testing.T) {
	// From 0 to 2: over 1 by either of two links, or straight.
	g := graph.Build(3, []graph.Edge{{To: 1, Cost: 1, Delay: 2}, {From: 1, To: 2, Cost: 1, Delay: 3}, {To: 2, Cost: 5, Delay: 9}, {To: 1, Cost: 2, Delay: 2}})
	over, other, straight := []int32{g.Forward[0], g.Forward[1]}, []int32{g.Forward[3], g.Forward[1]}, []int32{g.Forward[2]}
	for name, c := range map[string]struct {
		set    func(*Problem, *Kind)
		second []int32
		fits   bool
	}{
		"all bounds met exactly": {func(p *Problem, k *Kind) { k.MaxDelay, k.MaxSum[SumHops], p.MaxTotal, p.MaxSkew = 9, 2, 14, 4 }, straight, true},
		"delay":                  {func(_ *Problem, k *Kind) { k.MaxDelay = 8 }, straight, false},
		"hops":                   {func(_ *Problem, k *Kind) { k.MaxSum[SumHops] = 1 }, straight, false},
		"weight":                 {func(_ *Problem, k *Kind) { k.MaxSum[SumWeight] = 4 }, straight, false},
		"via":                    {func(_ *Problem, k *Kind) { k.Via = []int32{1} }, straight, false},
		"keep":                   {func(_ *Problem, k *Kind) { k.Keep = over }, straight, false},
		"total":                  {func(p *Problem, _ *Kind) { p.MaxTotal = 13 }, straight, false},
		"skew":                   {func(p *Problem, _ *Kind) { p.MaxSkew = 3 }, straight, false},
		"a shared link":          {func(*Problem, *Kind) {}, other, false},
		"a link within budget":   {func(p *Problem, _ *Kind) { p.Sharing = Sharing{true, Counts{ClassLink: 1}, graph.None} }, other, true},
		"one path twice":         {func(p *Problem, _ *Kind) { p.Sharing = Sharing{true, Counts{ClassLink: 2}, graph.None} }, over, false},
	} {
		p := New(g, DefaultTuning, scratch.NewStock(g.Nodes, g.Arcs()))
		p.Weight, p.Scale = g.Cost, Scale{Unit: 1, Most: graph.Inf}
		p.Pose(Rules{MaxTotal: graph.Inf, MaxSkew: graph.Inf}, []Kind{{To: 2, Count: 2, MaxDelay: graph.Inf, MaxSum: Unlimited}}, graph.Inf)
		c.set(p, &p.Kinds[0])
		fits := p.Offer([][]int32{over, c.second})
		if fits != c.fits || p.Found != fits || fits && p.Upper != 2+graph.Sum(g.Cost, c.second) {
			t.Errorf("%s: fits is %t, with the incumbent %+v", name, fits, p.Incumbent)
		}
	}
}
