package prove

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/segment"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
)

// knownFields are those that the rules below define. A demand with any other gets no proof.
//
// A new rule on one path goes in kindOf, as a sum if it bounds one, and else in fits.
// A new rule on a whole answer goes in breaks. A new exclusion comes with graph.Filter.
var knownFields = network.FieldsNamed("paths", "disjoint", "minimize", "rate", "deadline",
	"max_delay", "max_backup_delay", "max_total_delay", "max_skew", "max_hops", "max_loss", "max_sums", "min_delay", "from_any", "to_any", "any_tags",
	"bandwidth", "both_ways", "avoid_nodes", "avoid_links", "avoid_srlgs", "avoid_tags", "need_tags",
	"max_labels", "min_availability", "min_separation", "via", "keep", "shortest_first", "fallback", "group")

// A question is a demand, or the rows of a group.
type question struct {
	kinds             []*kind // with all their ways
	paths             []*kind // the kind of each
	twins             int     // the first of the paths that are interchangeable
	group             bool
	weight            []int64 // the measure, by arc of the graph
	forbids           [sorts]bool
	fallback          bool
	maxTotal, maxSkew int64
	minAvailability   float64         // of several paths together; 0 if there is none
	listed            map[string]bool // as in a Claim
}

// A kind holds the own rules of some paths, on the whole graph.
type kind struct {
	demand    *network.Demand
	ways      []*kind // it, and the same rules for the other pairs of ends
	from, to  int32
	measure   []int64 // by arc
	filter    *graph.Filter
	sums      []sum // delay is the first
	via, keep []int32
	shortest  bool
	maxLoss   network.Optional[float64]
	minDelay  int64
	maxLabels network.Optional[int]
	ends      []int32 // those of its ends that it holds

	minAvailability float64 // 0 unless a path must reach it alone
	riskSum         int     // which of the sums is the risk; 0 if none is

	local
}

// A sum is an amount on each arc of the graph, with a bound on a path's total.
type sum struct {
	byArc []int64
	most  int64
}

func (p *prover) pose(rows []network.Demand) error {
	first := &rows[0]
	p.question = question{group: first.Group != "", maxTotal: inf, maxSkew: inf}
	p.weight, _ = p.measure(first.Minimize)
	p.forbids[linkSort] = true
	for i := range rows {
		d := &rows[i]
		if field := knownFields.Refuses(d); field != "" {
			return fmt.Errorf("proofs have no rule for %s", field)
		}
		p.forbids[riskSort] = p.forbids[riskSort] || d.Disjoint&network.SRLGDisjoint != 0
		p.forbids[nodeSort] = p.forbids[nodeSort] || d.Disjoint&network.NodeDisjoint != 0
		p.fallback = p.fallback || d.Fallback
	}
	if p.group {
		p.poseGroup(rows)
	} else {
		p.poseDemand(first)
	}
	p.buildRegion()
	for _, k := range p.kinds {
		if !k.shortest || k != k.ways[0] {
			continue
		}
		least := p.leastCost(k)
		for _, way := range k.ways {
			p.addSum(way, sum{k.measure, least})
		}
	}
	return nil
}

func (p *prover) poseDemand(d *network.Demand) {
	count := cmp.Or(d.Paths, 2)
	p.maxTotal, p.maxSkew = graph.Micros(d.MaxTotalDelay), graph.Micros(d.MaxSkew)
	p.paths = slices.Repeat([]*kind{p.addKind(d, true, count == 1)}, count)
	if count > 1 && (len(d.Via)+len(d.Keep) > 0 || d.ShortestFirst || d.MaxBackupDelay.IsSet()) {
		p.twins = 1
		fill(p.paths[1:], p.addKind(d, false, false))
	}
}

func (p *prover) poseGroup(rows []network.Demand) {
	var held []int32
	for i := range rows {
		k := p.addKind(&rows[i], true, true)
		for _, end := range [...]int32{k.from, k.to} {
			if slices.Contains(held, end) || slices.Contains(k.ends, end) { // The latter is one of several.
				continue
			}
			held = append(held, end)
			for _, way := range k.ways {
				way.ends = append(way.ends, end)
			}
		}
		p.paths = append(p.paths, k)
	}
	p.twins = len(rows)
}

// kindOf returns the rules of addKind that do not depend on the ends.
func (p *prover) kindOf(d *network.Demand, primary, only bool) *kind {
	g := p.g.Toward(d)
	k := &kind{demand: d, measure: p.weight, filter: g.Filter(d), sums: []sum{{g.Delay, graph.Micros(d.MaxDelay)}}}
	if d.From == d.To && !d.HasEndLists() {
		return k
	}
	if d.Minimize == network.MinDelay {
		k.measure = g.Delay
	}
	k.minDelay, k.maxLabels = d.MinDelay.Or(0).Microseconds(), d.MaxLabels
	if !primary && d.MaxBackupDelay.IsSet() {
		k.sums[0].most = graph.Micros(d.MaxBackupDelay)
	}
	if back := g.DelayBack(d); back != nil && k.sums[0].most < graph.Inf {
		k.sums = append(k.sums, sum{back, k.sums[0].most})
	}
	if only {
		k.sums[0].most = min(k.sums[0].most, graph.Micros(d.MaxTotalDelay))
	}
	if hops, bounded := d.MaxHops.Get(); bounded && hops < g.Nodes {
		k.sums = append(k.sums, sum{g.Ones(), int64(hops)})
	}
	if loss, bounded := d.MaxLoss.Get(); bounded && loss < 100 && g.Loss != nil {
		k.maxLoss, k.sums = d.MaxLoss, append(k.sums, sum{p.loss(), lossUnits(loss) + 2})
	}
	p.boundRisk(k, only)
	for _, bound := range d.MaxSums {
		column := g.Column(bound.Column)
		k.sums = append(k.sums, sum{column.Units, column.Limit(bound.Most)})
	}
	if primary {
		for _, id := range d.Via {
			k.via = append(k.via, g.Node(id))
		}
		k.keep, k.shortest = g.ChainOf(d, d.Keep), d.ShortestFirst && len(d.Keep) == 0
	}
	return k
}

// fits tests a loop-free path, as arcs of the graph, against the own rules that
// a search does not see. It sees the exclusions, the sums and via.
func (p *prover) fits(k *kind, arcs []int32) bool {
	over := func(b network.SumBound) bool { return !p.g.Column(b.Column).Fits(arcs, b.Most) }
	if graph.Sum(k.sums[0].byArc, arcs) < k.minDelay || slices.ContainsFunc(k.demand.MaxSums, over) {
		return false
	}
	var stack segment.Stack
	if k.maxLabels.IsSet() && slices.ContainsFunc(arcs, func(a int32) bool { return !p.push(k, &stack, a) }) {
		return false
	}
	if k.minAvailability > 0 && !p.reaches(k.minAvailability, arcs) {
		return false
	}
	most, bounded := k.maxLoss.Get()
	if !bounded {
		return true
	}
	arrives := big.NewRat(1, 1)
	for _, a := range arcs {
		if loss := p.g.Loss[p.g.Link[a]]; loss > 0 {
			arrives.Mul(arrives, passing(loss))
		}
	}
	return arrives.Cmp(passing(most)) >= 0
}

// push adds an arc of the graph to the segments of a walk, and reports whether that may still end within max_labels.
func (p *prover) push(k *kind, stack *segment.Stack, a int32) bool {
	table, most := p.segments(), int32(min(k.maxLabels.Or(0), p.g.Nodes))
	p.ticks += p.g.Nodes / 256 // An arc that is new to the table costs a search of the whole graph.
	*stack = table.Push(*stack, a)
	return table.MayEnd(*stack, p.g.Head[a], k.to, most)
}

// breaks reports whether no answer can contain some paths that each meet their own rules.
// They are given by their numbers, with nil for the others. Cost and sharing are not its concern.
func (p *prover) breaks(paths []*path) bool {
	sum, fastest, slowest := int64(0), int64(inf), int64(0)
	sameLink := func(a, b int32) bool { return p.link[a] == p.link[b] }
	for i, one := range paths {
		if one == nil {
			continue
		}
		sum, fastest, slowest = plus(sum, one.delay), min(fastest, one.delay), max(slowest, one.delay)
		same := func(other *path) bool { return other != nil && slices.EqualFunc(one.arcs, other.arcs, sameLink) }
		if len(one.arcs) > 0 && slices.ContainsFunc(paths[:i], same) {
			return true
		}
	}
	return sum > p.maxTotal || slowest-fastest > p.maxSkew || p.failsWhole(paths)
}

// failsWhole reports whether all the paths are there, and miss the availability or are a listed answer.
func (p *prover) failsWhole(paths []*path) bool {
	if p.minAvailability == 0 && p.listed == nil || slices.Contains(paths, nil) {
		return false
	}
	whole := make([][]int32, len(paths))
	for i, one := range paths {
		whole[i] = p.onGraph(one.arcs)
	}
	return p.minAvailability > 0 && !p.reaches(p.minAvailability, whole...) || p.listed != nil && p.listed[p.linkSet(whole)]
}

// passing returns the share of packets that survive a loss in percent.
func passing(loss float64) *big.Rat {
	hundred := big.NewRat(100, 1)
	share := new(big.Rat).Sub(hundred, decimal.Rat(loss))
	return share.Quo(share, hundred)
}

// lossUnits turns a loss into an amount that adds up along a path, to within one unit.
func lossUnits(loss float64) int64 {
	share, _ := passing(loss).Float64()
	return int64(min(-math.Log(share), 1000) * (1 << 36))
}

// lossAmounts errs low, so that a sum of them rules out no path that fits.
func lossAmounts(g *graph.Graph) []int64 {
	amounts := make([]int64, g.Arcs())
	for a, link := range g.Link {
		if g.Loss[link] > 0 {
			amounts[a] = max(0, lossUnits(g.Loss[link])-1)
		}
	}
	return amounts
}
