package mip

import (
	"io"
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// ReplanLevels names what a plan of replan lowers, in turn.
func ReplanLevels(p *plan.Plan) []string {
	if most, limited := p.Options.MaxMoves.Get(); limited && p.Summary.Moved.Or(0) <= most {
		return []string{"lost", "left_out", "cost"}
	}
	return []string{"lost", "left_out", "moved", "moved_paths", "cost"}
}

// A replan is a placement that counts how it differs from what is deployed.
type replan struct {
	*placement
	lost, leftOut, moved, movedPaths sum
	stuck                            map[int32]*big.Rat // by arc: the load that stays, whatever is served
}

// WriteReplan writes the program of one level of a plan of replan, among the plans that are no worse on those before it.
func WriteReplan(w io.Writer, g *graph.Graph, p *plan.Plan, level string) error {
	results := slices.DeleteFunc(slices.Clone(p.Results), func(r plan.Result) bool { return r.Status == plan.Invalid })
	demands := make([]network.Demand, len(results))
	for i := range results {
		demands[i] = results[i].Demand
	}
	base, err := newPlacement(g, demands)
	if err != nil {
		return err
	}
	m := &replan{placement: base, stuck: map[int32]*big.Rat{}}
	m.commentf("keptD is 1 if demand D has just its deployed paths, and sameP_K if path P is the surviving path number K.")
	var lost, leftOut big.Rat
	for i := range results {
		r := &results[i]
		m.addService(i, r.Deployed)
		if r.Status.Answered() && r.Demand.Bandwidth == 0 { // Leaving it out would lose nothing, and might save a move.
			m.require("served", sum{{1, m.orders[i].placed}}, "=", 1)
		}
		if !r.Status.Answered() {
			total := map[bool]*big.Rat{true: &lost, false: &leftOut}[r.Deployed != nil]
			total.Add(total, decimal.Rat(r.Demand.Bandwidth))
		}
	}
	for i := range p.Results {
		if r := &p.Results[i]; r.Status == plan.Invalid && r.Deployed != nil {
			m.hold(r.Deployed, r.Deployed.BothWays, r.Deployed.Bandwidth, "")
		}
	}
	m.limitLoadsBesideStuck()
	reached := map[string]float64{"moved": float64(p.Summary.Moved.Or(0)), "moved_paths": float64(p.Summary.MovedPaths.Or(0))}
	reached["lost"], _ = lost.Float64()
	reached["left_out"], _ = leftOut.Float64()
	sums := map[string]sum{"lost": m.lost, "left_out": m.leftOut, "moved": m.moved, "moved_paths": m.movedPaths, "cost": m.cost}
	levels := ReplanLevels(p)
	m.commentf("The objective is %s. Solve with a relative gap of 0.", level)
	for _, earlier := range levels[:slices.Index(levels, level)] {
		m.commentf("%s is at most %s, as in the plan.", earlier, decimal.Format(reached[earlier]))
		m.require(earlier, sums[earlier], "<=", reached[earlier])
	}
	if level == "cost" && !slices.Contains(levels, "moved") {
		m.require("max_moves", m.moved, "<=", float64(p.Options.MaxMoves.Or(0)))
	}
	m.objective = sums[level]
	return m.finish(w)
}

// addService adds order number i. What is deployed for it may be nil.
func (m *replan) addService(i int, old *plan.Deployment) {
	o := &m.orders[i]
	row := Row{Demand: o.Demand}
	row.Bandwidth = 0 // The rows of the loads decide what fits.
	m.present, m.mode = o.placed, o.Disjoint
	o.flows = m.addPaths(&row)
	for _, f := range o.flows {
		for _, a := range f.arcs {
			m.carry(o, a, term{o.Bandwidth, f.variable[a]})
		}
	}
	absent := sum{{o.Bandwidth, one}, {-o.Bandwidth, o.placed}}
	if old == nil {
		m.leftOut = append(m.leftOut, absent...)
		return
	}
	m.lost = append(m.lost, absent...)
	reused, kept := m.addSameness(o, old), m.binary("kept%d", i+1)
	if len(old.Gone) > 0 || len(old.Paths) != o.Paths {
		m.require("kept", sum{{1, kept}}, "=", 0)
	}
	for _, same := range reused {
		m.require("kept", append(sum{{-1, kept}}, same...), ">=", 0)
		m.movedPaths = append(m.movedPaths, same.times(-1)...)
	}
	m.require("kept", sum{{1, kept}, {-1, o.placed}}, "<=", 0)
	m.moved, m.movedPaths = append(m.moved, term{1, o.placed}, term{-1, kept}), append(m.movedPaths, term{float64(o.Paths), o.placed})
	if o.Pinned {
		m.require("pinned", sum{{1, kept}, {-1, o.placed}}, "=", 0)
		m.hold(old, o.BothWays, min(old.Bandwidth, o.Bandwidth), o.placed)
	}
}

// addSameness returns, for each surviving path, the variables of which one is 1 if the order has it still.
func (m *replan) addSameness(o *order, old *plan.Deployment) (reused []sum) {
	byFlow := make([]sum, len(o.flows))
	for k, path := range old.Paths {
		arcs, same := m.arcsOf(&path), sum{}
		for j, f := range o.flows {
			joins := slices.Contains(o.Sources(), path.Nodes[0]) && slices.Contains(o.Targets(), path.Nodes[len(arcs)])
			if !joins || slices.ContainsFunc(arcs, func(a int32) bool { return f.variable[a] == "" }) {
				continue
			}
			v := term{1, m.binary("same%d_%d", f.number, k+1)}
			same, byFlow[j] = append(same, v), append(byFlow[j], v)
			for _, a := range arcs {
				m.require("same", sum{v, {-1, f.variable[a]}}, "<=", 0)
			}
		}
		m.require("same", append(sum{{-1, o.placed}}, same...), "<=", 0)
		reused = append(reused, same)
	}
	for _, same := range byFlow {
		m.require("same", append(sum{{-1, o.placed}}, same...), "<=", 0)
	}
	return reused
}

func (m *replan) arcsOf(path *plan.Path) []int32 {
	return m.g.Chain(m.g.Node(path.Nodes[0]), path.Links)
}

// hold books an amount on surviving paths, unless a variable, if there is one, is 1.
func (m *replan) hold(old *plan.Deployment, bothWays bool, amount float64, unless string) {
	for _, path := range old.Paths {
		arcs := m.arcsOf(&path)
		for _, a := range slices.Clip(arcs) {
			if bothWays && m.g.Twin[a] != graph.None {
				arcs = append(arcs, m.g.Twin[a])
			}
		}
		for _, a := range arcs {
			if m.stuck[a] == nil {
				m.stuck[a] = new(big.Rat)
			}
			m.stuck[a].Add(m.stuck[a], decimal.Rat(amount))
			m.carry(&order{}, a, term{amount, one})
			if unless != "" {
				m.carry(&order{}, a, term{-amount, unless})
			}
		}
	}
}

// limitLoadsBesideStuck is limitLoads, but an arc that is overloaded by what stays serves nothing else.
func (m *replan) limitLoadsBesideStuck() {
	for a, load := range m.load {
		stuck, capacity := m.stuck[int32(a)], m.g.Capacity[a]
		if stuck == nil || capacity > decimal.MaxUnits || stuck.Cmp(decimal.Rat(capacity)) <= 0 {
			continue
		}
		m.require("full", slices.DeleteFunc(load, func(t term) bool { return t.factor < 0 || t.variable == one }), "<=", 0)
		m.load[a] = nil
	}
	m.limitLoads(false)
}
