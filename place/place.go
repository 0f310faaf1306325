// Package place routes all demands at once within the links' capacities, and
// proves how far from the best its answer can be.
//
// The default method takes any demands and never overloads a link unasked. It
// prices the links by a linear program, rounds the program's solution, and
// improves it by local search. The other methods are those of chapter 5 of Chao
// Peng's thesis (JAIST, 2006): they need one source, and trade overload for cost.
package place

import (
	"context"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Solve places the demands, and returns a result for each in their order. A
// demand that does not fit is an answer, and a bad one is an invalid result;
// neither is an error. A failed precondition of the method is.
//
// The same input gives the same plan on any number of threads, unless a time
// limit cuts in. If ctx ends, the best plan so far comes with ctx.Err().
func Solve(ctx context.Context, net *network.Network, demands []network.Demand, options Options) (*plan.Plan, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	m, _ := findMethod(options.Method)
	r, err := newRun(net, demands, m, options)
	if err != nil {
		return nil, err
	}
	if m.Name == autoName {
		r.runAuto(ctx)
	} else if err := r.runThesis(ctx, m); err != nil {
		return nil, err
	}
	p := r.plan(ctx)
	if refused := r.refuseSessions(demands, p); refused != nil {
		return Solve(ctx, net, refused, options)
	}
	return p, ctx.Err()
}
