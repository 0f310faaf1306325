package mip

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/plan"
)

// An expansion is a placement in which a candidate carries a path only if it is built.
type expansion struct {
	*placement
	built       map[int32]string // by link: a binary variable
	price, lost sum
}

// WriteExpansion writes the program of a plan of expand. With a budget, its optimum is the least value
// left out. Without one, it is the least build cost among the plans that leave out no more value than this one.
func WriteExpansion(w io.Writer, g *graph.Graph, p *plan.Plan) error {
	base, err := newPlacement(g, nil)
	if err != nil {
		return err
	}
	m := &expansion{placement: base, built: map[int32]string{}}
	m.commentf("buildL is 1 if link number L is built. The rows of a group are placed as one.")
	for i, link := range g.Net.Links() {
		if price, isCandidate := link.BuildCost.Get(); isCandidate {
			m.built[int32(i)] = m.binary("build%d", i+1)
			m.price = append(m.price, term{price, m.built[int32(i)]})
		}
	}
	budget, hasBudget := p.Options.Budget.Get()
	everyOrder := !hasBudget && !slices.ContainsFunc(p.Results, func(r plan.Result) bool { return r.Status == plan.Rejected || r.Status == plan.Unknown })
	for _, members := range joinGroups(p.Results) {
		placed, err := m.addDemand(p.Results, members)
		if err != nil {
			return err
		}
		if everyOrder && p.Results[members[0]].Status.Answered() {
			m.require("served", sum{{1, placed}}, "=", 1)
		}
	}
	m.limitBuiltLoads()
	m.commentf("The objective is %s. Solve with a relative gap of 0.", p.Summary.Objective)
	if hasBudget {
		m.objective = m.lost
		m.require("budget", m.price, "<=", budget)
	} else {
		m.objective = m.price
		m.commentf("A value of at most %s is left out, as in the plan.", decimal.Format(p.Summary.Unserved.Or(0)))
		m.require("unserved", m.lost, "<=", p.Summary.Unserved.Or(0))
	}
	return m.finish(w)
}

// joinGroups returns the numbers of the valid results, with the rows of each group together.
func joinGroups(results []plan.Result) (joined [][]int) {
	places := map[string]int{}
	for i := range results {
		if results[i].Status == plan.Invalid {
			continue
		}
		name := results[i].Demand.Group
		if _, known := places[name]; !known || name == "" {
			places[name], joined = len(joined), append(joined, nil)
		}
		joined[places[name]] = append(joined[places[name]], i)
	}
	return joined
}

// addDemand adds a demand or the rows of a group, and returns the variable which says that it is served.
func (m *expansion) addDemand(results []plan.Result, members []int) (placed string, err error) {
	placed, first := m.binary("placed%d", members[0]+1), len(m.flows)
	m.present, m.mode = placed, 0
	for _, i := range members {
		r := &results[i]
		if err := checkExpanded(r); err != nil {
			return "", err
		}
		m.mode |= r.Demand.Disjoint
		value := r.Demand.Value.Or(1)
		m.lost = append(m.lost, term{value, one}, term{-value, placed})
		m.addLoads(&order{Demand: r.Demand, placed: placed}, r)
	}
	flows := m.flows[first:]
	m.separate(flows)
	for link := range int32(m.g.Links) {
		var use sum // The paths share no link.
		for i := 0; i < len(flows) && m.built[link] != ""; i++ {
			use = append(use, flows[i].onLink[link]...)
		}
		if len(use) > 0 {
			m.require("built", append(use, term{-1, m.built[link]}), "<=", 0)
		}
	}
	m.objective = nil
	return placed, nil
}

// checkExpanded refuses the fields whose meaning depends on what else is built.
func checkExpanded(r *plan.Result) error {
	d := &r.Demand
	var field string
	switch {
	case d.Fallback && (d.Paths > 1 || d.Group != ""):
		field = "fallback"
	case d.ShortestFirst && len(d.Keep) == 0:
		field = "shortest_first"
	default:
		return Check(d)
	}
	return answer.At(d, fmt.Errorf("the integer program of an expansion cannot state %s; leave it out", field))
}

// addLoads adds a row's paths and their loads. A primary to keep over links that exist is booked even if its demand
// is left out, unless the plan found no room for it beside the other deployed paths.
func (m *expansion) addLoads(o *order, r *plan.Result) {
	first := len(m.flows)
	m.addRow(&Row{Demand: o.Demand})
	flows := m.flows[first:]
	if o.Bandwidth == 0 {
		return
	}
	if kept := m.g.ChainOf(&o.Demand, o.Keep); len(kept) > 0 && !slices.ContainsFunc(kept, m.isCandidate) {
		if flows = flows[1:]; len(r.Paths) == 0 {
			kept = nil
			m.require("keep", sum{{1, o.placed}}, "=", 0)
		}
		for _, a := range kept {
			m.carry(o, a, term{o.Bandwidth, one})
		}
	}
	for _, f := range flows {
		for _, a := range f.arcs {
			m.carry(o, a, term{o.Bandwidth, f.variable[a]})
		}
	}
}

func (m *expansion) isCandidate(arc int32) bool { return m.built[m.g.Link[arc]] != "" }

// limitBuiltLoads holds each load within its capacity, which a candidate has only if it is built.
func (m *expansion) limitBuiltLoads() {
	for a, capacity := range m.g.Capacity {
		switch {
		case len(m.load[a]) == 0 || math.IsInf(capacity, 1):
		case m.isCandidate(int32(a)):
			m.require("capacity", append(sum{{-capacity, m.built[m.g.Link[a]]}}, m.load[a]...), "<=", 0)
		default:
			m.require("capacity", m.load[a], "<=", capacity)
		}
	}
}
