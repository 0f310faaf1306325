package mip

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/uptime"
	"github.com/routeproof/routeproof/network"
)

// A flow holds the variables of one path.
type flow struct {
	number       int
	ends         graph.Ends
	from, to     int32 // None for an end that is one of several
	arcs         []int32
	variable     map[int32]string // by arc
	onLink, into map[int32]sum    // by link and by node
	starts       map[int32]sum    // by source
	value, delay sum
}

func (f *flow) endsAt(node int32) bool { return f.ends.IsSource(node) || f.ends.IsTarget(node) }

func (f *flow) isEmpty() bool { return f.from == f.to && f.from != graph.None }

// visits returns what is 1 if the path passes a node, or chooses it as an end.
func (f *flow) visits(node int32) sum { return slices.Concat(f.into[node], f.starts[node]) }

// joined returns the first node of a list for each of its nodes, which share one row of the flow.
func (f *flow) joined(node int32) int32 {
	switch {
	case f.ends.IsSource(node):
		return f.ends.Sources[0]
	case f.ends.IsTarget(node):
		return f.ends.Targets[0]
	}
	return node
}

// lone returns the one node of a list, or None.
func lone(nodes []int32) int32 {
	if len(nodes) == 1 {
		return nodes[0]
	}
	return graph.None
}

func (f *flow) weighted(weight func(arc int32) float64) sum {
	s := make(sum, len(f.arcs))
	for i, a := range f.arcs {
		s[i] = term{weight(a), f.variable[a]}
	}
	return s
}

func (m *model) addFlow(row *Row, primary bool) *flow {
	d := &row.Demand
	g := m.g.Toward(d)
	f := &flow{number: len(m.flows) + 1, ends: g.Ends(d), variable: map[int32]string{}, onLink: map[int32]sum{}, into: map[int32]sum{}, starts: map[int32]sum{}}
	f.from, f.to = lone(f.ends.Sources), lone(f.ends.Targets)
	m.flows = append(m.flows, f)
	from, to := d.EndNames()
	m.commentf("path %d: demand %+q from %+q to %+q", f.number, d.ID, from, to)
	if f.isEmpty() {
		return f
	}
	field, bound := "max_delay", d.MaxDelay
	if !primary && d.MaxBackupDelay.IsSet() {
		field, bound = "max_backup_delay", d.MaxBackupDelay
	}
	m.addArcs(f, corridor(g, f, d, primary, graph.Micros(bound)))
	f.delay = f.weighted(func(a int32) float64 { return float64(g.Delay[a]) })
	f.value = f.weighted(m.weight)
	if m.measure == network.MinDelay {
		f.value = f.weighted(func(a int32) float64 { return float64(g.Delay[a]) / 1000 })
	}
	m.objective = append(m.objective, f.value...)
	if most, ok := bound.Get(); ok {
		m.require(field, f.delay, "<=", float64(most.Microseconds()))
		if back := g.DelayBack(d); back != nil {
			m.require(field+"_back", f.weighted(func(a int32) float64 { return float64(back[a]) }), "<=", float64(most.Microseconds()))
		}
	}
	if most, ok := d.MaxHops.Get(); ok {
		m.require("max_hops", f.weighted(func(int32) float64 { return 1 }), "<=", float64(most))
	}
	if d.MaxLabels.IsSet() {
		m.limitSegments(f, d)
	}
	if most, ok := d.MaxLoss.Get(); ok && most < 100 && g.Loss != nil {
		m.limitLoss(f, most)
	}
	m.limitSums(f, d)
	if least := d.MinAvailability.Or(0); least > 0 && g.Uptime != nil && pathCount(d) == 1 {
		m.limitRisk(f, least)
	}
	leastDelay := d.MinDelay.Or(0).Microseconds()
	if leastDelay > 0 {
		m.requireIfPresent("min_delay", f.delay, ">=", float64(leastDelay))
	}
	// A cycle beside the path only does harm, unless it can fake a visit, a delay or a difference.
	if (primary && len(d.Via) > 0) || (d.MaxSkew.IsSet() && pathCount(d) > 1) || m.fallback || leastDelay > 0 {
		m.forbidCycles(f)
	}
	if primary {
		m.steerPrimary(f, row)
	}
	return f
}

func (m *model) weight(a int32) float64 {
	switch m.measure {
	case network.MinDelay:
		return float64(m.g.Delay[a]) / 1000
	case network.MinHops:
		return 1
	default:
		return m.g.CostValue(m.g.Cost[a])
	}
}

// corridor returns the arcs that the demand allows and that lie on a walk within the bound.
func corridor(g *graph.Graph, f *flow, d *network.Demand, primary bool, bound int64) (arcs []int32) {
	filter, delay := g.Filter(d), slices.Clone(g.Delay)
	for a := range int32(g.Arcs()) {
		strays := primary && len(d.Keep) > 0 && !slices.Contains(d.Keep, g.Net.LinkID(int(g.Link[a])))
		if strays || !filter.Allows(a) || g.Head[a] == f.from || g.Tail[a] == f.to {
			delay[a] = graph.Inf
		}
	}
	var tree graph.Tree
	nearest := func(roots []int32, grow func(*graph.Graph, []int64, int32, int32)) []int64 {
		least := slices.Repeat([]int64{graph.Inf}, g.Nodes)
		for _, root := range roots {
			grow(g, delay, root, graph.None)
			for v := range least {
				least[v] = min(least[v], tree.Dist[v])
			}
		}
		return least
	}
	out, in := nearest(f.ends.Sources, tree.From), nearest(f.ends.Targets, tree.Into)
	for a := range int32(g.Arcs()) {
		if least := out[g.Tail[a]] + delay[a] + in[g.Head[a]]; least <= bound && least < graph.Inf {
			arcs = append(arcs, a)
		}
	}
	return arcs
}

// addArcs makes the variables, and the rows that make them a unit flow.
func (m *model) addArcs(f *flow, arcs []int32) {
	g, source, target := m.g, f.ends.Sources[0], f.ends.Targets[0]
	balance := map[int32]sum{source: nil, target: nil}
	for _, a := range arcs {
		link, direction := g.Link[a], 'b'
		if g.Forward[link] == a {
			direction = 'f'
		}
		x := term{1, m.binary("x%d_%d%c", f.number, link+1, direction)}
		f.variable[a], f.onLink[link], f.into[g.Head[a]] = x.variable, append(f.onLink[link], x), append(f.into[g.Head[a]], x)
		tail, head := f.joined(g.Tail[a]), f.joined(g.Head[a])
		balance[tail], balance[head] = append(balance[tail], x), append(balance[head], term{-1, x.variable})
		if f.from == graph.None && tail == source {
			f.starts[g.Tail[a]] = append(f.starts[g.Tail[a]], x)
		}
	}
	f.arcs = arcs
	supply := map[int32]float64{source: 1, target: -1}
	for _, node := range slices.Sorted(maps.Keys(balance)) {
		m.requireIfPresent("flow", balance[node], "=", supply[node])
	}
}

// limitLoss bounds the sum of logarithms, scaled so that a solver's tolerance hardly matters.
func (m *model) limitLoss(f *flow, most float64) {
	const scale, rounding = 1e4, 1e-7
	m.require("max_loss", f.weighted(func(a int32) float64 {
		switch loss := m.g.Loss[m.g.Link[a]]; {
		case loss > most:
			return 2 * scale
		case loss == 0:
			return 0
		default:
			return scale * math.Log1p(-loss/100) / math.Log1p(-most/100)
		}
	}), "<=", scale+rounding)
}

// limitSums states max_sums.
func (m *model) limitSums(f *flow, d *network.Demand) {
	for _, bound := range d.MaxSums {
		m.require("max_sums", f.weighted(func(a int32) float64 {
			link := m.g.Net.Link(int(m.g.Link[a]))
			if m.g.Forward[m.g.Link[a]] != a {
				link = link.Reversed()
			}
			value, _ := link.Number(bound.Column) // A demand that may use a link without one is invalid.
			return value
		}), "<=", bound.Most)
	}
}

// limitRisk states the min_availability of a lone path as limitLoss does its loss. Each element counts once.
func (m *model) limitRisk(f *flow, least float64) {
	const scale, rounding = 1e4, 1e-7
	table, most := m.g.Uptime, uptime.NewTarget(least).Risk()
	var risk sum
	needs := map[int32]string{}
	for _, a := range f.arcs {
		elements := table.OfLink(m.g.Link[a])
		if !f.endsAt(m.g.Head[a]) {
			elements = slices.Concat(elements, table.OfNode(m.g.Head[a]))
		}
		for _, e := range elements {
			if needs[e] == "" {
				needs[e] = m.binary("needs%d_%d", f.number, e+1)
				risk = append(risk, term{scale * min(table.Risk(e)/max(most, 0), 2), needs[e]})
			}
			m.require("needs", sum{{1, f.variable[a]}, {-1, needs[e]}}, "<=", 0)
		}
	}
	m.require("min_availability", risk, "<=", scale+rounding)
}

func (f *flow) rank(node int32) string { return fmt.Sprintf("rank%d_%d", f.number, node+1) }

// forbidCycles makes a rank rise along each arc in use (Miller, Tucker and Zemlin).
func (m *model) forbidCycles(f *flow) {
	nodes := float64(len(f.into) + len(f.ends.Sources))
	for _, a := range f.arcs {
		m.require("no_cycle", sum{{1, f.rank(m.g.Head[a])}, {-1, f.rank(m.g.Tail[a])}, {-nodes, f.variable[a]}}, ">=", 1-nodes)
	}
	for _, node := range slices.Sorted(maps.Keys(f.into)) {
		fmt.Fprintf(&m.bounds, " %s <= %.0f\n", f.rank(node), nodes-1)
	}
}

// steerPrimary adds via and shortest_first.
func (m *model) steerPrimary(f *flow, row *Row) {
	last := int32(graph.None)
	for _, id := range row.Via {
		node := m.g.Node(id)
		if node != f.from {
			m.requireIfPresent("via", f.visits(node), "=", 1)
		}
		if last != graph.None && last != node {
			m.requireIfPresent("via", sum{{1, f.rank(node)}, {-1, f.rank(last)}}, ">=", 1)
		}
		last = node
	}
	if best, ok := row.Best.Get(); ok {
		m.commentf("shortest_first: the best value of path %d alone is taken as given. The file beside this one, *.first.lp, confirms it.", f.number)
		m.require("shortest_first", f.value, "<=", best)
	}
}
