package corridor

import (
	"math/bits"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// lambdaBits keeps the rounding of λ, times any delay, a small fraction of a unit.
const lambdaBits = 7

// setScale chooses the scale for the corridors, of which there is one or else one for each kind, and applies it.
func setScale(p *problem.Problem, corridors []*view.View, unit int64) {
	k := int64(len(p.Slots))
	var weight, delay int64
	for _, v := range corridors {
		var own int64
		for i, w := range v.Weight {
			weight, own = weight+w, own+v.Delay[i]
		}
		v.MaxDelay, delay = min(v.MaxDelay, own), max(delay, own)
	}
	if p.Sharing.Allowed && !p.Apart {
		weight *= k
	}
	precision := 20
	if p.Counting() {
		weight, unit, precision = int64(p.NumResources()), 1, 32
	}
	budget := int64(0)
	for i := range p.Kinds {
		budget += int64(p.Kinds[i].Count) * min(p.Kinds[i].MaxDelay, corridors[min(i, len(corridors)-1)].MaxDelay)
	}
	budget = min(budget, p.MaxTotal)
	shift := max(0, min(max(precision, bits.Len64(uint64(budget))+lambdaBits), 52-bits.Len64(uint64(weight))-bits.Len64(uint64(k))))
	p.Scale = problem.Scale{
		Shift: shift, Unit: unit, Most: weight, DelayBudget: budget,
		MaxPrices: graph.Inf / 16 / k, MaxLambda: graph.Inf / 32 / k / (delay + 1), TieBreak: int64(scratch.Bit(budget>>shift == 0)),
	}
	if p.Counting() {
		shrinkToTies(p, corridors)
	} else {
		for _, v := range corridors {
			for i := range v.Weight {
				v.Weight[i] <<= shift & 63
			}
		}
	}
	p.SetUpper(p.Upper)
}

// shrinkToTies makes weights small beside one shared element. With no weights at all, the
// searches would wander, and find long paths that meet all others. Where delay counts it
// stands in for weight, so that labels differ in one measure less.
func shrinkToTies(p *problem.Problem, corridors []*view.View) {
	var most int64 // of an answer
	for _, v := range corridors {
		if p.Timed {
			copy(v.Weight, v.Delay)
		}
		for _, w := range v.Weight {
			most += w
		}
	}
	most = min(most, graph.Inf/int64(len(p.Slots))) * int64(len(p.Slots))
	p.Slack, p.TieBreak = p.Grain()>>5, 0
	by := bits.Len64(uint64(p.Slack)) - 1 - bits.Len64(uint64(most))
	for _, v := range corridors {
		for i, w := range v.Weight {
			v.Weight[i] = w << max(by, 0) >> max(-by, 0)
		}
	}
}
