package prove

import (
	"math"
	"math/big"
	"sort"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/uptime"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// wholeRisk is the risk of an element that is never up; see docs/proofs.md.
const wholeRisk = 10_000_000_000

// risks are those of the links and the nodes, each with its part of its groups'.
type risks struct{ ofLink, ofNode []int64 }

func risksOf(g *graph.Graph) (r risks) {
	part := func(availability network.Optional[float64], among int64) int64 {
		down := passing(availability.Or(100))
		down.Mul(down, big.NewRat(wholeRisk, among))
		return new(big.Int).Quo(down.Num(), down.Denom()).Int64()
	}
	members, ofGroup := make([]int64, len(g.Groups.Names)), make([]int64, len(g.Groups.Names))
	count := func(groups []int32) {
		for _, group := range groups {
			members[group]++
		}
	}
	for link := range int32(g.Links) {
		count(g.Groups.OfLink(link))
	}
	for v := range int32(g.Nodes) {
		count(g.Groups.OfNode(v))
	}
	for group, name := range g.Groups.Names {
		ofGroup[group] = part(g.Net.GroupAvailability(name), max(members[group], 1))
	}
	for i, l := range g.Net.Links() {
		r.ofLink = append(r.ofLink, part(l.Availability, 1)+graph.Sum(ofGroup, g.Groups.OfLink(int32(i))))
	}
	for i, n := range g.Net.Nodes() {
		r.ofNode = append(r.ofNode, part(n.Availability, 1)+graph.Sum(ofGroup, g.Groups.OfNode(int32(i))))
	}
	return r
}

// boundRisk adds the sum of risks to a kind. A path that is its service alone must also reach the availability.
func (p *prover) boundRisk(k *kind, only bool) {
	least := k.demand.MinAvailability.Or(0)
	if least == 0 || p.g.Uptime == nil {
		return
	}
	g, r, ends := p.g, p.risks(), p.g.Ends(k.demand)
	risk := sum{p.ints.filled(g.Arcs(), 0), inf - 1}
	for a, head := range g.Head {
		if risk.byArc[a] = r.ofLink[g.Link[a]]; !ends.IsTarget(head) {
			risk.byArc[a] += r.ofNode[head]
		}
	}
	if only {
		k.minAvailability = least
		risk.most = int64(min(math.Ceil((100-least)/least*wholeRisk)+1, 1<<53))
	} else {
		p.minAvailability = least
	}
	k.riskSum, k.sums = len(k.sums), append(k.sums, risk)
}

// reaches reports whether one of some paths, as arcs of the graph, is up for a percentage of the time.
func (p *prover) reaches(percent float64, paths ...[]int32) bool {
	meter := p.g.Uptime.Meter()
	defer meter.Release()
	p.g.Meter(meter, paths...)
	meets, _ := meter.Meets(uptime.NewTarget(percent))
	return meets
}

func (one *path) risk() int64 {
	return graph.Sum(one.kind.bounded[one.kind.riskSum].byArc, one.arcs)
}

// tooRisky reports whether paths with at least these risks must miss the availability.
func (p *prover) tooRisky(risks []int64) bool {
	rough := 1.0
	for _, risk := range risks {
		rough *= float64(risk) / float64(risk+wholeRisk)
	}
	const doubt = 1e-3 // The difference from 100 has lost most of its digits.
	if allowed := (100 - p.minAvailability) / 100; rough == 0 || allowed > 1e-11 && math.Abs(rough-allowed) > doubt*allowed {
		return rough > allowed
	}
	down := big.NewRat(1, 1)
	for _, risk := range risks {
		down.Mul(down, big.NewRat(risk, risk+wholeRisk))
	}
	return down.Cmp(passing(p.minAvailability)) > 0
}

func (b *branch) leastRisks() []int64 {
	least := make([]int64, len(b.paths))
	for i, s := range b.paths {
		least[i] = s.leastRisk
	}
	return least
}

// unsafe returns a path and a risk to split at, if the picks' risks rule out the availability.
func (p *prover) unsafe(b *branch, picks []*path) (i int, risk int64) {
	if p.minAvailability == 0 {
		return none, 0
	}
	least, taken := b.leastRisks(), make([]int64, len(picks))
	for j, one := range picks {
		taken[j] = max(least[j], one.risk())
	}
	if !p.tooRisky(taken) {
		return none, 0
	}
	// The best split is one whose first child is closed at once.
	trial := b.leastRisks()
	for j := range picks {
		room := int64(sort.Search(int(taken[j]-least[j]), func(more int) bool {
			trial[j] = least[j] + int64(more) + 1
			return p.tooRisky(trial)
		}))
		if trial[j] = least[j]; room < taken[j]-least[j] {
			return j, least[j] + room
		}
	}
	// Otherwise all the risks shrink alike, as far as they stay too high, and the safest path that moves is split there.
	const steps = 1 << 20
	shrink := func(step int) {
		for j := range trial {
			trial[j] = max(least[j], int64(float64(taken[j])*float64(step)/steps))
		}
	}
	shrink(sort.Search(steps, func(step int) bool {
		shrink(step)
		return p.tooRisky(trial)
	}))
	i = none
	for j := range trial {
		if trial[j] > least[j] && (i == none || taken[j] < taken[i]) {
			i, risk = j, trial[j]-1
		}
	}
	return i, risk
}

func (p *prover) safer(b branch, i int, risk int64) []branch {
	p.steps = append(p.steps, plan.Step{Rule: plan.RuleSafer, Path: &i, Risk: &risk})
	no, yes := children(b, i, func(s *slot) { s.leastRisk = max(s.leastRisk, risk+1) })
	yes.paths[i].riskBelow = risk + 1 // The pick was within the last limit, and is not within this one.
	return []branch{no, yes}
}
