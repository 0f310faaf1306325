package httpapi

import (
	"context"
	"errors"
	"fmt"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

type pathsRequest struct {
	RoutingRequest
	Options pathsOptions `json:"options,omitzero"`
}

type pathsOptions struct{ SolverOptions }

func (o *settings) forPaths() paths.Options {
	return paths.Options{
		Method: o.Method, Tradeoff: o.Tradeoff, Epsilon: o.Epsilon, TimeLimit: o.limit,
		Threads: o.Threads, Explain: o.Explain, Timings: o.Timings,
	}
}

// openRouting reads a request with demands into r, whose parts the other arguments point to.
func (s *Server) openRouting(c *call, r any, routing *RoutingRequest, options *SolverOptions) (on subject, list demands, o settings, err error) {
	if err = c.decode(r); err == nil {
		o, err = s.settle(c, *options)
	}
	if err == nil {
		on, list, err = s.open(c, routing)
	}
	return on, list, o, err
}

func (s *Server) paths(ctx context.Context, c *call) error {
	var r pathsRequest
	on, list, o, err := s.openRouting(c, &r, &r.RoutingRequest, &r.Options.SolverOptions)
	if err != nil {
		return err
	}
	var p *plan.Plan
	if o.compare {
		p, err = paths.Compare(ctx, on.net, list, o.forPaths())
	} else {
		p, err = on.compiled().Router.With(o.forPaths()).Solve(ctx, list)
	}
	if p != nil && len(p.Results) < len(list) && cutShort(ctx, err) {
		p = plan.New(p.Kind, p.Network, p.Options, withUnreached(on.net, list, p.Results))
	}
	return s.deliver(ctx, c, on, p, err)
}

// withUnreached returns a result for each demand of a run that was cut short,
// so that a client can still match them by position. Those that were not reached are
// unknown, and so are the other rows of their groups.
func withUnreached(net *network.Network, list demands, reached []plan.Result) []plan.Result {
	results, broken := make([]plan.Result, len(list)), map[string]bool{}
	for i := range list {
		d, err := net.Resolve(list[i])
		if results[i] = answer.For(&d); err != nil {
			results[i] = answer.Invalid(&d, err)
		}
	}
	// Ids may repeat, so a result is matched by all that it was asked.
	taken := make([]bool, len(list))
	for i := range results {
		if taken[i] = len(reached) > 0 && sameQuestion(results[i].Demand, reached[0].Demand); taken[i] {
			results[i], reached = reached[0], reached[1:]
		} else if group := list[i].Group; group != "" {
			broken[group] = true
		}
	}
	reason := &plan.Reason{Code: plan.ReasonTime, Message: "The server's time ran out before it reached this demand. Send fewer at once."}
	for i := range results {
		if r := &results[i]; r.Status != plan.Invalid && (!taken[i] || broken[r.Demand.Group]) {
			*r = answer.For(&r.Demand)
			r.Status, r.Reason = plan.Unknown, reason
		}
	}
	return results
}

// sameQuestion allows for the router filling in the number of paths.
func sameQuestion(asked, answered network.Demand) bool {
	if asked.ID != answered.ID || asked.From != answered.From || asked.To != answered.To {
		return false
	}
	if asked.Paths == 0 || asked.Group != "" {
		asked.Paths = answered.Paths
	}
	return string(asked.AppendFields(nil)) == string(answered.AppendFields(nil))
}

type frontierRequest struct {
	RoutingRequest
	Options frontierOptions `json:"options,omitzero"`
}

type frontierOptions struct{ SolverOptions }

func (s *Server) frontier(ctx context.Context, c *call) error {
	var r frontierRequest
	on, list, o, err := s.openRouting(c, &r, &r.RoutingRequest, &r.Options.SolverOptions)
	switch {
	case err != nil:
		return err
	case len(list) != 1:
		return fmt.Errorf("a frontier is of one demand, and the request has %d", len(list))
	case o.compare:
		return errors.New("a frontier is exact, so its only method is auto")
	}
	options := o.forPaths()
	results, err := on.compiled().Router.With(options).Frontier(ctx, list[0])
	return s.deliver(ctx, c, on, plan.New(plan.KindFrontier, on.net, options.Record(), results), err)
}
