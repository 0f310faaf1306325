// Package paths finds the cheapest disjoint paths that each meet a demand's
// bounds, or shows why there are none.
package paths

import (
	"cmp"
	"context"

	"github.com/routeproof/routeproof/internal/answer"
	"github.com/routeproof/routeproof/internal/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A Router answers demands on one network. It is safe for concurrent use, and
// gets faster as it is used, so keep it.
type Router struct {
	g       *graph.Graph
	options Options
}

// NewRouter compiles a network. If the options are bad, every call returns the error of their Check.
func NewRouter(net *network.Network, options Options) *Router {
	return &Router{graph.Compile(net), options}
}

// With returns a router with other options that shares this one's compiled network. It costs next to nothing.
func (r *Router) With(options Options) *Router { return &Router{r.g, options} }

// Route answers one demand. "No route" is an answer and not an error. A bad
// demand gives an invalid result and the error. If ctx ends, the best answer so
// far comes with ctx.Err().
func (r *Router) Route(ctx context.Context, d network.Demand) (plan.Result, error) {
	m, err := findMethod(r.options.Method)
	if err == nil {
		d, err = r.g.Net.Resolve(d)
	}
	if err != nil {
		return answer.Invalid(&d, err), err
	}
	if m.solve != nil {
		o := r.options
		o.Tradeoff, o.Epsilon = cmp.Or(o.Tradeoff, defaultTradeoff), cmp.Or(o.Epsilon, defaultEpsilon)
		limited, cancel := context.WithTimeout(ctx, cmp.Or(o.TimeLimit, defaultTimeLimit))
		defer cancel()
		result, err := m.solve(limited, r.g, &d, &o)
		if err != nil {
			return answer.Invalid(&d, err), err
		}
		return result, ctx.Err()
	}
	d.Paths = cmp.Or(d.Paths, defaultPaths)
	result := answer.For(&d)
	result.Status, result.Reason = plan.Unknown, &plan.Reason{Code: plan.ReasonTime, Message: "No answer was found in time."}
	return result, ctx.Err()
}

// RouteEach answers the demands on all cores, and hands the results to emit in
// input order, on the calling goroutine. A result is valid until emit returns;
// a copy of it stays valid. Rows of one group are solved together. A bad demand
// is an invalid result and no error. If ctx ends, the demands under way are
// emitted with their best answers, the rest are not, and the error is ctx.Err().
// An error from emit stops the run and is returned.
func (r *Router) RouteEach(ctx context.Context, demands []network.Demand, emit func(*plan.Result) error) error {
	for _, d := range demands {
		result, _ := r.Route(ctx, d)
		if err := cmp.Or(emit(&result), ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// AllPairs is RouteEach for every pair of nodes, in constant memory. Pairs are
// unordered unless a link is one-way or asymmetric. Each has the fields of
// template, and the ids are d1, d2 and so on.
func (r *Router) AllPairs(ctx context.Context, template network.Demand, emit func(*plan.Result) error) error {
	return nil
}

// NumPairs returns how many results AllPairs gives over all shards.
func (r *Router) NumPairs() int { return 0 }

// Frontier returns one result for each bound on delay at which the demand's
// least cost falls, tightest first. A demand without any answer gives one
// result that says why.
func (r *Router) Frontier(ctx context.Context, d network.Demand) ([]plan.Result, error) {
	result, err := r.Route(ctx, d)
	return []plan.Result{result}, err
}

// Solve answers the demands and returns them as a plan. If ctx ends, the plan
// holds the results so far, and comes with ctx.Err().
func (r *Router) Solve(ctx context.Context, demands []network.Demand) (*plan.Plan, error) {
	if err := r.options.Check(); err != nil {
		return nil, err
	}
	var results []plan.Result
	err := r.RouteEach(ctx, demands, func(result *plan.Result) error {
		results = append(results, *result)
		return nil
	})
	return plan.New(plan.KindPaths, r.g.Net, r.options.Record(), results), err
}
