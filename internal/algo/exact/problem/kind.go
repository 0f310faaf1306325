package problem

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/uptime"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
)

// The rules on one path. A new one is a field of Kind, which primary sets,
// PathFits tests and Plain rules out. If it bounds a sum over the path's arcs,
// give it a number below and a case in Amount instead: views, labels and
// enumeration then all prune by it.

// Besides delay, a path may have a limit on each of these sums.
const (
	SumHops   = iota
	SumLoss   // see lossUnits
	SumWeight // of a path that must be a best one
	SumRisk   // see riskAmount
	SumBack   // the delay of the way back
	SumColumn // the first of those for the columns of max_sums
	NumSums   = SumColumn + prunedColumns
)

// Sums holds a value of each sum.
type Sums [NumSums]int64

// Unlimited bounds no sum.
var Unlimited = Sums(slices.Repeat([]int64{graph.Inf}, NumSums))

// AtMost reports whether no sum is above the other's.
func (s *Sums) AtMost(other *Sums) bool {
	for i := range s {
		if s[i] > other[i] {
			return false
		}
	}
	return true
}

var bothWays = network.Demand{BothWays: true}

// Amount returns what some of the graph's arcs add to a sum, up to graph.Inf. For a part of a path it may be less.
func (p *Problem) Amount(sum int, arcs []int32) (amount int64) {
	switch sum {
	case SumHops:
		amount = int64(len(arcs))
	case SumLoss:
		for _, a := range arcs {
			amount = min(graph.Inf, amount+lossUnits(p.G.Loss[p.G.Link[a]]))
		}
	case SumWeight:
		amount = graph.Sum(p.Weight, arcs)
		if p.WeighsDelay() {
			amount -= p.G.EndDelay(arcs)
		}
	case SumRisk:
		amount = p.riskAmount(arcs)
	case SumBack:
		amount = graph.Sum(p.G.DelayBack(&bothWays), arcs) - p.G.EndDelay(arcs)
	default:
		amount = p.columnAmount(sum, arcs)
	}
	return amount
}

// A Kind is a number of interchangeable paths and what each of them must meet.
type Kind struct {
	From, To  int32 // the first of each, if there are Ends
	Ends      *Ends // nil for most
	MinDelay  int64
	Count     int
	MaxDelay  int64
	MaxSum    Sums
	Filter    *graph.Filter
	Via, Keep []int32 // nodes, and arcs
	Shortest  bool
	maxLoss   float64
	columns   []columnBound

	availability   uptime.Target
	maxSegments    int32
	countsSegments bool
	measuresDelay  bool
}

// Limited reports whether a sum other than delay is bounded, or the count of segments.
func (k *Kind) Limited() bool { return k.MaxSum != Unlimited || k.countsSegments }

// Plain reports whether delay is all that constrains a path of this kind.
func (k *Kind) Plain() bool {
	return !k.Limited() && k.Via == nil && k.Keep == nil && k.Ends == nil && k.MinDelay == 0 && k.columns == nil
}

// PathFits tests a path of the graph against all that its kind asks besides delay.
func (p *Problem) PathFits(k *Kind, path []int32) bool {
	for sum, limit := range &k.MaxSum {
		if limit < graph.Inf && sum != SumLoss && sum != SumRisk && sum < SumColumn && p.Amount(sum, path) > limit { // the others are rounded there, and exact below
			return false
		}
	}
	if p.G.PathDelay(path) < k.MinDelay || !k.columnsFit(path) || !p.SegmentsFit(k, path) {
		return false
	}
	if k.Ends.Fixed() && !k.Ends.Admits(p.G.Tail[path[0]], p.G.Head[path[len(path)-1]]) {
		return false
	}
	if k.Keep != nil && !slices.Equal(path, k.Keep) {
		return false
	}
	if k.MaxSum[SumLoss] < graph.Inf && !p.lossFits(path, k.maxLoss) {
		return false
	}
	return (k.Via == nil || p.visits(path, k.Via)) && p.reaches(k.availability, path)
}

// visits reports whether a walk makes the stops in order and has no loop.
func (p *Problem) visits(path, stops []int32) bool {
	p.seen.Reset(p.G.Nodes)
	for _, a := range path {
		head := p.G.Head[a]
		if p.seen.Has(head) {
			return false
		}
		p.seen.Add(head)
		if len(stops) > 0 && head == stops[0] {
			stops = stops[1:]
		}
	}
	return len(stops) == 0
}

// primary returns the kind of a demand's first path, which may be its only one.
func (q *Query) primary(g *graph.Graph, d *network.Demand, only bool) Kind {
	k := Kind{
		From: g.Node(d.From), To: g.Node(d.To), Count: 1, Filter: g.Filter(d), Shortest: d.ShortestFirst,
		MaxDelay: graph.Micros(d.MaxDelay), MaxSum: Unlimited, measuresDelay: d.Minimize == network.MinDelay,
	}
	if k.From == k.To && !d.HasEndLists() {
		return k // the empty path meets every constraint
	}
	if !g.PlainEnds(d) {
		k.Ends = newEnds(g, d)
		k.From, k.To = k.Ends.Sources[0], k.Ends.Targets[0]
	}
	k.MinDelay = d.MinDelay.Or(0).Microseconds()
	q.boundColumns(g, &k, d.MaxSums)
	k.boundBack(g, d, k.MaxDelay)
	if only {
		k.MaxDelay = min(k.MaxDelay, graph.Micros(d.MaxTotalDelay))
		k.boundRisk(g, d)
	}
	if hops, ok := d.MaxHops.Get(); ok && hops < g.Nodes {
		k.MaxSum[SumHops] = int64(hops)
	}
	if most, ok := d.MaxLabels.Get(); ok {
		k.boundSegments(g, most)
	}
	if loss, ok := d.MaxLoss.Get(); ok && loss < 100 && g.Loss != nil {
		k.maxLoss, k.MaxSum[SumLoss] = loss, lossLimit(loss)
	}
	if len(d.Keep) > 0 {
		k.Keep, k.Shortest = g.ChainOf(d, d.Keep), false
	}
	if len(d.Via) > 0 {
		q.setVia(g, &k, d.Via)
	}
	return k
}

// boundBack holds the way back to a bound, if its delay can differ. Such a kind is
// never Plain, even without a bound, since a frontier must then follow both delays.
func (k *Kind) boundBack(g *graph.Graph, d *network.Demand, most int64) {
	if g.DelayBack(d) != nil {
		k.MaxSum[SumBack] = min(most, units.MaxDelay.Microseconds())
	}
}

// setVia keeps the stops between the ends. A node named twice in a row is one
// stop; named again later, it would need a loop. A listed end is a stop only as the path's own end.
func (q *Query) setVia(g *graph.Graph, k *Kind, names []string) {
	stops := []int32{k.From}
	for _, name := range names {
		stops = append(stops, g.Node(name))
	}
	stops = append(stops, k.To)
	if first := stops[1]; k.Chooses(first) && k.StartsAt(first) {
		stops[0], k.Ends.First = first, first
	}
	if last := stops[len(names)]; k.Chooses(last) && k.EndsAt(last) {
		stops[len(names)+1], k.Ends.Last = last, last
	}
	stops = slices.Compact(stops)
	inner := stops[1 : len(stops)-1]
	isEnd := func(v int32) bool { return k.StartsAt(v) || k.EndsAt(v) }
	if len(slices.Compact(slices.Sorted(slices.Values(inner)))) < len(inner) || slices.ContainsFunc(inner, isEnd) {
		q.Never = true
	} else if len(inner) > 0 {
		k.Via = inner
	}
}
