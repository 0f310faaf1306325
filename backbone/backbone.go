// Package backbone connects every node of a network at the least cost of links
// plus switching nodes.
//
// A tree pays for its links and for each node of degree 2 or more. The two other
// shapes pay for a core of nodes, joined by a tree or by a cycle, and for the
// links by which the other nodes hang on it. Any shape may have a budget on the
// sum of its links' delays.
package backbone

import (
	"context"
	"fmt"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Solve returns a plan with one result: the backbone and a lower bound on its
// cost, or the reason why there is none.
//
// An error is for bad input, such as a one-way link, or a network that is not
// metric under a method that needs it. If ctx ends, Solve returns the best plan
// so far together with the error of ctx.
func Solve(ctx context.Context, net *network.Network, options Options) (*plan.Plan, error) {
	m, options, err := options.resolve()
	if err != nil {
		return nil, err
	}
	p, err := newProblem(net, options)
	if err != nil {
		return nil, err
	}
	start := time.Now()
	result, err := p.run(ctx, m, true)
	if err != nil {
		return nil, fmt.Errorf("method %s %w; the method auto takes any network", m.Name, err)
	}
	return p.plan(result, time.Since(start)), ctx.Err()
}
