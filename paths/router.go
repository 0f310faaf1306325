// Package paths finds the cheapest disjoint paths that each meet a demand's
// bounds, or shows why there are none.
package paths

import (
	"cmp"
	"context"
	"runtime"
	"sync"

	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/prove"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Solve is Router.Solve on a new router. To ask more than once on one network, keep a Router.
func Solve(ctx context.Context, net *network.Network, demands []network.Demand, options Options) (*plan.Plan, error) {
	return NewRouter(net, options).Solve(ctx, demands)
}

// A Router answers demands on one network. It is safe for concurrent use, and
// gets faster as it is used, so keep it.
type Router struct {
	*compiled
	options Options // as given
	filled  Options // with the defaults
	method  *method
	err     error

	checkProof *func(rows []plan.Result) error // may be nil; a pointer, so that routers can be compared
}

// compiled is what routers on one network share.
type compiled struct {
	g       *graph.Graph
	index   *exact.Index
	provers func() *prove.Index

	mu   sync.Mutex
	idle []*exact.Solver
}

// NewRouter compiles a network. If the options are bad, every call returns the error of their Check.
func NewRouter(net *network.Network, options Options) *Router {
	g := graph.Compile(net)
	index := exact.NewIndex(g)
	provers := sync.OnceValue(func() *prove.Index { return prove.NewIndex(g, index.Segments) })
	return (&Router{compiled: &compiled{g: g, index: index, provers: provers}}).With(options)
}

// With returns a router with other options that shares this one's compiled network. It costs next to nothing.
func (r *Router) With(options Options) *Router {
	filled := options
	filled.Tradeoff, filled.Epsilon = cmp.Or(filled.Tradeoff, defaultTradeoff), cmp.Or(filled.Epsilon, defaultEpsilon)
	filled.TimeLimit = cmp.Or(filled.TimeLimit, defaultTimeLimit)
	m, _ := findMethod(options.Method)
	return &Router{r.compiled, options, filled, m, options.Check(), r.checkProof}
}

// Route answers one demand. "No route" is an answer and not an error. A bad
// demand gives an invalid result and the error. If ctx ends, the best answer so
// far comes with ctx.Err(). For the rows of a group, use RouteEach or Solve.
func (r *Router) Route(ctx context.Context, d network.Demand) (plan.Result, error) {
	var result plan.Result
	w := r.worker()
	defer w.release()
	if err := w.route(ctx, &d, &result); err != nil {
		return result, err
	}
	return result, ctx.Err()
}

// Solve answers the demands and returns them as a plan. If ctx ends, the plan
// holds the results so far, and comes with ctx.Err().
func (r *Router) Solve(ctx context.Context, demands []network.Demand) (*plan.Plan, error) {
	if r.err != nil {
		return nil, r.err
	}
	start, end := r.share(len(demands))
	results := make([]plan.Result, 0, end-start)
	err := r.RouteEach(ctx, demands, func(result *plan.Result) error {
		results = append(results, *result)
		return nil
	})
	return plan.New(plan.KindPaths, r.g.Net, r.options.Record(), results), err
}

// A worker is a router with one goroutine's workspace.
type worker struct {
	*Router
	solver *exact.Solver
	spare  *spareCores // nil where no core is lent
}

func (r *Router) worker() worker {
	r.mu.Lock()
	var solver *exact.Solver
	if last := len(r.idle) - 1; last >= 0 {
		solver, r.idle = r.idle[last], r.idle[:last]
	}
	r.mu.Unlock()
	if solver == nil {
		solver = r.index.NewSolver()
	}
	return worker{Router: r, solver: solver}
}

// maxIdle is how many workspaces a router keeps for each core.
const maxIdle = 4

func (w worker) release() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if len(w.idle) < maxIdle*runtime.NumCPU() && !w.solver.Swollen() {
		w.idle = append(w.idle, w.solver)
	}
}
