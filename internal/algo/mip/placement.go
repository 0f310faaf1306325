package mip

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A placement states demands that share the links' capacities. It has no objective,
// and no row yet for the capacities, so that each kind of plan can add its own.
type placement struct {
	model
	orders   []order
	load     []sum // by arc
	cost     sum
	rejected sum     // the bandwidth left out
	unit     float64 // in which a demand is split
}

// An order is a demand in a placement.
type order struct {
	network.Demand
	placed string  // a binary variable
	flows  []*flow // its paths, or the pieces of a split demand
}

// one is a variable fixed at 1, since not every reader takes a constant.
const one = "one"

// WritePlacement writes the program of a plan of place. Its optimum is the least of an objective.
// Unless that is the rejected bandwidth, it is among the placements that leave out no more than the plan.
func WritePlacement(w io.Writer, g *graph.Graph, p *plan.Plan, objective string) error {
	results := slices.DeleteFunc(slices.Clone(p.Results), func(r plan.Result) bool { return r.Status == plan.Invalid })
	var demands []network.Demand
	for _, r := range results {
		demands = append(demands, r.Demand)
	}
	m, err := newPlacement(g, demands)
	if err != nil {
		return err
	}
	for i, r := range results {
		m.addOrder(&m.orders[i], p.Options.Split, len(r.Paths) > 0)
	}
	m.limitLoads(objective == plan.ObjectiveUtilisation)
	m.objective = map[string]sum{plan.ObjectiveCost: m.cost, plan.ObjectiveRejected: m.rejected, plan.ObjectiveUtilisation: {{1, "peak"}}}[objective]
	m.commentf("The objective is %s. Solve with a relative gap of 0.", objective)
	if most := p.Summary.Rejected.Or(0); objective != plan.ObjectiveRejected {
		m.commentf("At most %s is left out, as in the plan.", decimal.Format(most))
		m.require("rejected", m.rejected, "<=", most)
	}
	return m.finish(w)
}

// newPlacement returns a placement whose orders are still to be added, or an error that names a field which it cannot state.
func newPlacement(g *graph.Graph, demands []network.Demand) (*placement, error) {
	m := &placement{model: model{g: g, measure: network.MinCost}, load: make([]sum, g.Arcs()), unit: 1}
	groups := map[string]int{}
	for i := range demands {
		groups[demands[i].Group]++
	}
	for _, d := range demands {
		if err := cmp.Or(Check(&d), checkOrder(&d, groups[d.Group])); err != nil {
			return nil, err
		}
		d.Paths, d.Group, d.Fallback, d.ShortestFirst = cmp.Or(d.Paths, 1), "", false, false
		m.measure, m.unit = cmp.Or(d.Minimize, network.MinCost), min(m.unit, math.Pow10(-decimal.Places(d.Bandwidth)))
		m.orders = append(m.orders, order{Demand: d, placed: m.binary("placed%d", len(m.orders)+1)})
	}
	m.commentf("placedD is 1 if demand number D is placed. xP_Lf is 1 if path P takes link number L from its from to its to, and xP_Lb if back.")
	m.commentf("Delays are microseconds. Arcs that cannot reach both ends within a path's bound are left out.")
	fmt.Fprintf(&m.bounds, " %s = 1\n", one)
	return m, nil
}

// checkOrder refuses the fields that only the program of a single demand states.
func checkOrder(d *network.Demand, groupSize int) error {
	var field string
	switch {
	case d.Group != "" && groupSize > 1:
		field = "group"
	case d.Fallback && d.Paths > 1:
		field = "fallback"
	case d.ShortestFirst && len(d.Keep) == 0:
		field = "shortest_first"
	default:
		return nil
	}
	return answer.At(d, fmt.Errorf("the integer program of a placement cannot state %s; leave it out", field))
}

// addOrder adds a demand's paths, loads and cost. A path to keep stays if it
// is booked, even when its demand is left out; if it is not, the demand is left out.
func (m *placement) addOrder(o *order, split int, booked bool) {
	m.rejected = append(m.rejected, term{o.Bandwidth, one}, term{-o.Bandwidth, o.placed})
	row := Row{Demand: o.Demand}
	row.Bandwidth = 0 // The rows of the loads decide what fits.
	kept := len(o.Keep) > 0
	if kept && !booked {
		m.require("keep", sum{{1, o.placed}}, "=", 0)
		return
	}
	if kept {
		for _, a := range m.g.ChainOf(&o.Demand, o.Keep) {
			m.carry(o, a, term{o.Bandwidth, one})
		}
	}
	m.present, m.mode = o.placed, o.Disjoint
	if split > 1 && o.Paths == 1 && !kept && !o.MaxTotalDelay.IsSet() && !o.MaxSkew.IsSet() && !o.MinAvailability.IsSet() {
		m.addPieces(o, &row, split)
		return
	}
	o.flows = m.addPaths(&row)
	for i, f := range o.flows {
		for _, a := range f.arcs {
			if i > 0 || !kept {
				m.carry(o, a, term{o.Bandwidth, f.variable[a]})
			}
		}
	}
}

// addPaths adds the disjoint paths of one demand, and returns them.
func (m *placement) addPaths(row *Row) []*flow {
	first := len(m.flows)
	m.addRow(row)
	m.separate(m.flows[first:])
	m.keepApart(m.flows[first:], *row)
	m.objective = nil
	return m.flows[first:]
}

// addPieces spreads a demand over so many paths, in whole units.
func (m *placement) addPieces(o *order, row *Row, count int) {
	units := math.Round(o.Bandwidth / m.unit)
	total := sum{{-units, o.placed}}
	for range count {
		f := m.addPaths(row)[0]
		amount := m.integer("amount%d", f.number)
		o.flows, total = append(o.flows, f), append(total, term{1, amount})
		balance := make([]sum, m.g.Nodes)
		source, target := f.ends.Sources[0], f.ends.Targets[0]
		balance[source] = sum{{-1, amount}}
		balance[target] = append(balance[target], term{1, amount})
		for _, a := range f.arcs {
			carried := "on_" + f.variable[a]
			m.require("piece", sum{{1, carried}, {-units, f.variable[a]}}, "<=", 0)
			tail, head := f.joined(m.g.Tail[a]), f.joined(m.g.Head[a])
			balance[tail] = append(balance[tail], term{1, carried})
			balance[head] = append(balance[head], term{-1, carried})
			m.carry(o, a, term{m.unit, carried})
		}
		for node, flow := range balance {
			if len(flow) > 0 {
				m.require("piece", flow, "=", 0)
			}
			if into := f.into[int32(node)]; len(into) > 1 { // A cycle through the path would be a second way for the amount.
				m.require("piece", into, "<=", 1)
			}
		}
	}
	m.require("split", total, "=", 0)
}

// carry loads an arc, and for a two-way circuit the way back.
func (m *placement) carry(o *order, arc int32, amount term) {
	arcs := []int32{arc}
	if o.BothWays {
		arcs = append(arcs, m.g.Twin[arc])
	}
	for _, a := range arcs {
		m.load[a], m.cost = append(m.load[a], amount), append(m.cost, term{amount.factor * m.weight(a), amount.variable})
	}
}

// limitLoads holds each load within its capacity, or if elastic within the variable peak times that.
func (m *placement) limitLoads(elastic bool) {
	for a, capacity := range m.g.Capacity {
		switch {
		case len(m.load[a]) == 0 || math.IsInf(capacity, 1):
		case elastic:
			m.require("capacity", append(sum{{-capacity, "peak"}}, m.load[a]...), "<=", 0)
		default:
			m.require("capacity", m.load[a], "<=", capacity)
		}
	}
}
