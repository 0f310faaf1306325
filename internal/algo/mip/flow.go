package mip

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
)

// A flow holds the variables of one path.
type flow struct {
	number       int
	from, to     int32
	arcs         []int32
	variable     map[int32]string // by arc
	onLink, into map[int32]sum    // by link and by node
	value, delay sum
}

func (f *flow) endsAt(node int32) bool { return node == f.from || node == f.to }

func (f *flow) weighted(weight func(arc int32) float64) sum {
	s := make(sum, len(f.arcs))
	for i, a := range f.arcs {
		s[i] = term{weight(a), f.variable[a]}
	}
	return s
}

func (m *model) addFlow(row *Row, primary bool) *flow {
	g, d := m.g, &row.Demand
	f := &flow{number: len(m.flows) + 1, from: g.Node(d.From), to: g.Node(d.To), variable: map[int32]string{}, onLink: map[int32]sum{}, into: map[int32]sum{}}
	m.flows = append(m.flows, f)
	m.commentf("path %d: demand %+q from %+q to %+q", f.number, d.ID, d.From, d.To)
	if f.from == f.to {
		return f
	}
	field, bound := "max_delay", d.MaxDelay
	if !primary && d.MaxBackupDelay.IsSet() {
		field, bound = "max_backup_delay", d.MaxBackupDelay
	}
	m.addArcs(f, m.corridor(f, d, primary, graph.Micros(bound)))
	f.delay = f.weighted(func(a int32) float64 { return float64(g.Delay[a]) })
	f.value = f.weighted(m.weight)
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
	// A cycle beside the path only does harm, unless it can fake a visit, a delay or a difference.
	if (primary && len(d.Via) > 0) || (d.MaxSkew.IsSet() && pathCount(d) > 1) || m.fallback {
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
func (m *model) corridor(f *flow, d *network.Demand, primary bool, bound int64) (arcs []int32) {
	g, filter, delay := m.g, m.g.Filter(d), slices.Clone(m.g.Delay)
	for a := range int32(g.Arcs()) {
		strays := primary && len(d.Keep) > 0 && !slices.Contains(d.Keep, g.Net.LinkID(int(g.Link[a])))
		if strays || !filter.Allows(a) || g.Head[a] == f.from || g.Tail[a] == f.to {
			delay[a] = graph.Inf
		}
	}
	var out, in graph.Tree
	out.From(g, delay, f.from, graph.None)
	in.Into(g, delay, f.to, graph.None)
	for a := range int32(g.Arcs()) {
		if least := out.Dist[g.Tail[a]] + delay[a] + in.Dist[g.Head[a]]; least <= bound && least < graph.Inf {
			arcs = append(arcs, a)
		}
	}
	return arcs
}

// addArcs makes the variables, and the rows that make them a unit flow.
func (m *model) addArcs(f *flow, arcs []int32) {
	g, balance := m.g, map[int32]sum{f.from: nil, f.to: nil}
	for _, a := range arcs {
		link, direction := g.Link[a], 'b'
		if g.Forward[link] == a {
			direction = 'f'
		}
		x := term{1, m.binary("x%d_%d%c", f.number, link+1, direction)}
		f.variable[a], f.onLink[link], f.into[g.Head[a]] = x.variable, append(f.onLink[link], x), append(f.into[g.Head[a]], x)
		balance[g.Tail[a]], balance[g.Head[a]] = append(balance[g.Tail[a]], x), append(balance[g.Head[a]], term{-1, x.variable})
	}
	f.arcs = arcs
	supply := map[int32]float64{f.from: 1, f.to: -1}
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

func (f *flow) rank(node int32) string { return fmt.Sprintf("rank%d_%d", f.number, node+1) }

// forbidCycles makes a rank rise along each arc in use (Miller, Tucker and Zemlin).
func (m *model) forbidCycles(f *flow) {
	nodes := float64(len(f.into) + 1)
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
			m.requireIfPresent("via", f.into[node], "=", 1)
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
