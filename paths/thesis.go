package paths

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/approx"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A published method is one of the thesis's, or a baseline. It never calls the exact engine.
type published struct {
	name, section, problem, guarantee string

	// run finds link-disjoint paths. A method that sees to every kind of
	// disjointness itself has runFor instead.
	run    approx.Method
	runFor func(network.Disjointness) approx.Method

	paths       int    // how many it finds; 0 for any number
	otherCounts string // the method for another number
	remedy      string // what to try when it runs out of time or memory
	honours     network.FieldSet
}

func (m published) row() method {
	return method{plan.Method{Name: m.name, Problem: m.problem, Guarantee: m.guarantee, Section: m.section, Honours: m.honours}, m.solve}
}

func (m *published) solve(ctx context.Context, g *graph.Graph, given *network.Demand, o *Options) (plan.Result, error) {
	d := *given
	d.Paths = cmp.Or(d.Paths, m.paths, defaultPaths)
	if err := m.refusal(g, &d); err != nil {
		return plan.Result{}, err
	}
	g = g.Toward(&d)
	p := m.problemOf(g, &d, o)
	if p.From == p.To {
		return judge(g, &d, approx.Answer{Paths: make([][]int32, d.Paths)}, p), nil
	}
	found, err := m.forMode(&d)(ctx, p)
	switch {
	case errors.Is(err, approx.ErrTradeoff):
		return plan.Result{}, fmt.Errorf("a tradeoff of %d times these costs would overflow; give a smaller one", o.Tradeoff)
	case err != nil:
		result := answer.For(&d)
		result.Status, result.Reason = m.failure(&d, err)
		if result.Status == plan.Unknown {
			result.LowerBound = answer.Measure(g, d.Minimize, found.Lower)
		}
		return result, nil
	}
	return judge(g, &d, found, p), nil
}

func (m *published) forMode(d *network.Demand) approx.Method {
	switch {
	case m.runFor != nil:
		return m.runFor(d.Disjoint)
	case d.Paths > 1 && d.Disjoint&network.NodeDisjoint != 0:
		return m.run.NodeDisjoint()
	}
	return m.run
}

func (m *published) problemOf(g *graph.Graph, d *network.Demand, o *Options) *approx.Problem {
	p := &approx.Problem{
		G: g, Cost: usableCosts(g, d), From: g.Node(d.From), To: g.Node(d.To), Paths: d.Paths,
		Bound: graph.Micros(d.MaxDelay), Total: graph.Micros(d.MaxTotalDelay),
		Tradeoff: int64(o.Tradeoff), Epsilon: o.Epsilon,
	}
	if d.Paths == 1 {
		p.Bound = min(p.Bound, p.Total)
		p.Total = p.Bound
	} else if p.Total == graph.Inf && p.Bound < graph.Inf {
		p.Total = int64(d.Paths) * p.Bound
	}
	return p
}

// usableCosts returns the demand's measure by arc, with graph.Inf for the arcs that it rules out.
func usableCosts(g *graph.Graph, d *network.Demand) []int64 {
	costs := g.Cost
	switch d.Minimize {
	case network.MinDelay:
		costs = g.Delay
	case network.MinHops:
		costs = slices.Repeat([]int64{1}, g.Arcs())
	}
	if filter := g.Filter(d); filter != nil {
		costs = slices.Clone(costs)
		for a := range costs {
			if !filter.Allows(int32(a)) {
				costs[a] = graph.Inf
			}
		}
	}
	return costs
}

// judge gives paths their status. A relaxed answer may cost less than the
// optimum, and its lower bound then stops at its cost.
func judge(g *graph.Graph, d *network.Demand, found approx.Answer, p *approx.Problem) plan.Result {
	var cost, total, slowest, backup int64
	for i, path := range found.Paths {
		delay := g.BoundedDelay(d, path)
		if i > 0 {
			backup = max(backup, delay)
		}
		cost, total, slowest = cost+graph.Sum(p.Cost, path), total+graph.Sum(g.Delay, path), max(slowest, delay)
	}
	result := answer.For(d)
	result.Paths = answer.Paths(g, p.From, found.Paths...)
	result.Cost, result.LowerBound = answer.Measure(g, d.Minimize, cost), answer.Measure(g, d.Minimize, min(found.Lower, cost))
	switch result.Reason = exceeded(d, slowest, backup, total); {
	case result.Reason != nil:
		result.Status = plan.Relaxed
	case found.Lower >= cost:
		result.Status = plan.Optimal
	default:
		result.Status = plan.Feasible
	}
	return result
}

// exceeded says by how much paths pass the demand's bounds on delay, or returns nil.
func exceeded(d *network.Demand, slowest, backup, total int64) *plan.Reason {
	var excess []plan.Excess
	var sentences []string
	check := func(subject, field string, value, bound int64) {
		if value <= bound {
			return
		}
		excess = append(excess, plan.Excess{Field: field, Bound: float64(bound) / 1000, Value: float64(value) / 1000})
		sentences = append(sentences, fmt.Sprintf("%s %s ms, which is %s ms over the %s of %s ms.", subject,
			units.Millis(graph.Duration(value)), units.Millis(graph.Duration(value-bound)), field, units.Millis(graph.Duration(bound))))
	}
	check("The slowest path takes", "max_delay", slowest, graph.Micros(d.MaxDelay))
	check("The slowest backup takes", "max_backup_delay", backup, graph.Micros(d.MaxBackupDelay))
	check("The paths together take", "max_total_delay", total, graph.Micros(d.MaxTotalDelay))
	if excess == nil {
		return nil
	}
	return &plan.Reason{Code: plan.ReasonExceeded, Message: strings.Join(sentences, " "), Excess: excess}
}

// failure words an error of package approx. The router works out a finer reason for infeasible.
func (m *published) failure(d *network.Demand, err error) (plan.Status, *plan.Reason) {
	reason := func(code plan.ReasonCode, format string, args ...any) *plan.Reason {
		return &plan.Reason{Code: code, Message: fmt.Sprintf(format, args...)}
	}
	switch {
	case errors.Is(err, approx.ErrNoFlow):
		return plan.Infeasible, reason(plan.ReasonLimits, "Too few disjoint paths join %s and %s.", d.From, d.To)
	case errors.Is(err, approx.ErrTooSlow):
		return plan.Infeasible, reason(plan.ReasonDelay, "Even the fastest paths from %s to %s are too slow.", d.From, d.To)
	case errors.Is(err, approx.ErrNotFound):
		return plan.Unknown, reason(plan.ReasonNotFound, "The first paths that %s took leave no room for the next; use auto, which finds an answer if there is one.", m.name)
	case errors.Is(err, approx.ErrMemory):
		return plan.Unknown, reason(plan.ReasonMemory, "Method %s would need more than %d MiB; %s.", m.name, approx.MemoryLimitMiB, m.remedy)
	case errors.Is(err, context.Canceled):
		return plan.Unknown, reason(plan.ReasonTime, "The run was stopped before %s had an answer.", m.name)
	}
	return plan.Unknown, reason(plan.ReasonTime, "Method %s did not finish within the time limit; %s.", m.name, m.remedy)
}
