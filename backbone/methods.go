package backbone

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/settings"
	"github.com/routeproof/routeproof/plan"
)

// A method is one row of the table of methods.
type method struct {
	plan.Method
	shape  string // empty if it builds them all
	metric bool   // its guarantee needs the triangle inequality
	least  int    // the fewest nodes that it takes
	// solve gets a connected network whose fastest tree fits the budget.
	solve func(ctx context.Context, p *problem) outcome
}

// An outcome is what a method found. It has no design if the time ran out or the method failed.
type outcome struct {
	design *design
	bound  int64 // graph.Inf proves that there is no design
}

const autoName = "auto"

func methods() []method {
	row := func(name, section, problem, guarantee string) plan.Method {
		return plan.Method{Name: name, Command: "backbone", Section: section, Problem: problem, Guarantee: guarantee}
	}
	return []method{
		{Method: row(autoName, "", "any shape, with or without a delay budget", "optimal up to 16 nodes, else a lower bound"), solve: auto},
		{Method: row("star", "6.4", "tree that pays for inner nodes", "cost ≤ 2 ln n · OPT"), shape: plan.ShapeTree, solve: stars},
		{Method: row("crab", "6.5", "tree that pays for inner nodes", "cost ≤ 1.5 ln n · OPT"), shape: plan.ShapeTree, solve: crabs},
		{Method: row("metric", "6.6.1", "tree on a metric network", "cost ≤ 3.11 · OPT"), shape: plan.ShapeTree, metric: true, solve: metricTree},
		{
			Method: row("dual-homed", "6.6.2", "dual-homed backbone on a metric network", "cost ≤ 5.22 · OPT"),
			shape:  plan.ShapeDualHomed, metric: true, least: 2, solve: metricDualHomed,
		},
		{
			Method: row("ring", "6.6.2", "ring on a metric network", "cost ≤ 4.61 · OPT"),
			shape:  plan.ShapeRing, metric: true, least: 3, solve: metricRing,
		},
		{
			Method: row("lag-2mst", "4.2", "tree within a total delay B", "delay ≤ (1+1/k)·B, link cost ≤ (1+k)·OPT"),
			shape:  plan.ShapeTree, solve: lagrangianTree,
		},
	}
}

// Methods lists the values of Options.Method.
func Methods() []plan.Method { return settings.Methods(methods()) }

func findMethod(name string) (*method, error) { return settings.Find(methods(), name) }

func (m method) About() plan.Method { return m.Method }

func (m *method) builds(shape string) bool { return m.shape == "" || m.shape == shape }

func thesisMethodFor(shape string) string {
	all := methods()
	return all[slices.IndexFunc(all, func(m method) bool { return m.shape == shape })].Name
}

// run answers the problem with one method. If bounded is set, a thesis method's
// answer gets a bound from a short run of the prover. An error is a broken precondition.
func (p *problem) run(ctx context.Context, m *method, bounded bool) (plan.Result, error) {
	// A twentieth is for winding up.
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(p.TimeLimit-p.TimeLimit/20, defaultTimeLimit))
	defer cancel()
	if reason := p.disconnection(); reason != nil {
		return plan.Result{Status: plan.Infeasible, Reason: reason}, nil
	}
	if p.n < m.least {
		return plan.Result{}, fmt.Errorf("needs %d nodes or more, and the network has %d", m.least, p.n)
	}
	if m.metric {
		if err := p.checkMetric(ctx); err != nil {
			return plan.Result{}, err
		}
		if ctx.Err() != nil {
			return p.result(outcome{}, true), nil
		}
	}
	if reason := cmp.Or(p.ringObstacle(), p.delayObstacle()); reason != nil {
		return plan.Result{Status: plan.Infeasible, Reason: reason}, nil
	}
	out := m.solve(ctx, p)
	stopped := ctx.Err() != nil
	if bounded && m.Name != autoName {
		b := newProver(ctx, p)
		b.advance(ctx, out.design, min(1e5*int64(len(p.links)), 2e8))
		out.bound = max(out.bound, p.simpleBound(), b.bound())
	}
	return p.result(out, stopped), nil
}
