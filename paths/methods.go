package paths

import (
	"context"

	"github.com/routeproof/routeproof/internal/algo/approx"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/settings"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A method is one row of the table of methods.
type method struct {
	plan.Method
	// solve answers a resolved demand whose Paths may still be 0. The options have
	// their defaults filled in, and ctx ends at the time limit. An error makes the
	// demand invalid. It is nil for the exact engine, which the router runs itself.
	solve func(ctx context.Context, g *graph.Graph, d *network.Demand, o *Options) (plan.Result, error)
}

// In a guarantee, D is max_delay, p the number of paths, k the tradeoff, B the
// budget for the total delay, OPT the optimum, and OPTF the optimum if only the
// total delay is bounded. The tests evaluate these formulas as they are written.
var methods = []method{
	{Method: plan.Method{Name: "auto", Problem: "k disjoint paths under every constraint", Guarantee: "optimal, or a lower bound at the time limit", Honours: exactEngine}},
	published{
		name: "rsp", section: "3.1", problem: "one path within max_delay",
		guarantee: "delay ≤ D; cost ≤ (1+ε)·OPT",
		run:       approx.RSP, paths: 1, otherCounts: "k-rdp", honours: everyMethod, remedy: coarser,
	}.row(),
	published{
		name: "2dp-1", section: "3.2", problem: "two disjoint paths near max_delay, one after the other",
		guarantee: "total delay ≤ 3D; cost ≤ 1.5(1+ε)·OPT",
		run:       approx.Augment, paths: 2, otherCounts: "k-rdp", honours: everyMethod, remedy: coarser,
	}.row(),
	published{
		name: "2disjointpaths-1", section: "3.2", problem: "two disjoint paths near max_delay, by cancelling cycles",
		guarantee: "total delay ≤ 2D(1+1/k); cost ≤ (4 lg k + 3.5)·OPTF",
		run:       approx.CancelCycles, paths: 2, otherCounts: "lag-tdp", honours: everyMethod, remedy: "use 2disjointpaths-2, which scales the costs",
	}.row(),
	published{
		name: "2disjointpaths-2", section: "3.3", problem: "two disjoint paths near max_delay, by cancelling cycles on scaled costs",
		guarantee: "total delay ≤ 2D(1+1/k); cost ≤ (4 lg k + 3.5)(1+ε)·OPTF",
		run:       approx.CancelScaled, paths: 2, otherCounts: "lag-tdp", honours: everyMethod, remedy: priced,
	}.row(),
	published{
		name: "2qosdp", section: "3.4", problem: "two disjoint paths near max_delay, with a finer search for cycles",
		guarantee: "total delay ≤ 2D(1+1/k); cost ≤ (2 lg k + 3.5 + 1/lg k)(1+ε)·OPTF",
		run:       approx.CancelFinely, paths: 2, otherCounts: "lag-tdp", honours: everyMethod, remedy: priced,
	}.row(),
	published{
		name: "k-rdp", section: "3.5", problem: "any number of disjoint paths near max_delay, one after the other",
		guarantee: "total delay ≤ p(p+1)D/2; cost ≤ (p+1)(1+ε)/2·OPT",
		run:       approx.Augment, honours: everyMethod, remedy: coarser,
	}.row(),
	published{
		name: "lag-2dp", section: "4.1", problem: "two disjoint paths near a total delay, by pricing delay",
		guarantee: "total delay ≤ B(1+1/k); cost ≤ (1+k)·OPTF",
		run:       approx.Lagrange, paths: 2, otherCounts: "lag-tdp", honours: withTotal, remedy: longer,
	}.row(),
	published{
		name: "lag-tdp", section: "4.2", problem: "any number of disjoint paths near a total delay, by pricing delay",
		guarantee: "total delay ≤ B(1+1/k); cost ≤ (1+k)·OPTF",
		run:       approx.Lagrange, honours: withTotal, remedy: longer,
	}.row(),
	published{
		name: "suurballe", problem: "the cheapest disjoint paths, whatever their delay",
		guarantee: "cost ≤ OPTF; no bound on delay",
		run:       approx.Cheapest, honours: withTotal, remedy: longer,
	}.row(),
	published{
		name: "two-step", problem: "the best path within the bounds, then the best that avoids it",
		guarantee: "none",
		runFor:    approx.TwoStep, honours: withTotal, remedy: "use k-rdp, which scales the costs",
	}.row(),
}

// What to try when a method runs out of time or memory.
const (
	coarser = "raise epsilon, or use lag-tdp"
	priced  = "use lag-2dp, which needs only a few flows"
	longer  = "raise the time limit"
)

// Methods lists the values of Options.Method.
func Methods() []plan.Method { return settings.Methods(methods) }

func findMethod(name string) (*method, error) { return settings.Find(methods, name) }

func (m method) About() plan.Method {
	m.Command = "paths"
	return m.Method
}
