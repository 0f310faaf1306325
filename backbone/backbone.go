// Package backbone connects every node of a network at the least cost of links
// plus switching nodes.
//
// A tree pays for its links and for each node of degree 2 or more. The two other
// shapes pay for a core of nodes, joined by a tree or by a cycle, and for the
// links by which the other nodes hang on it. Any shape may have a budget on the
// sum of its links' delays.
//
// # The method auto
//
//  1. Up to 16 nodes it tries every set of hubs, with Held and Karp's method for rings, and with
//     fronts of cost and delay under a budget. Those fronts can outgrow any time limit, so this
//     step gets half the time, and the next two go on if it is not enough.
//  2. Otherwise it starts from the best answer of the named methods, of which crab runs only where
//     it should take a small part of the time. Under a budget it adds the fastest tree and the
//     Lagrangian's trees that fit. A first ring is grown from a cycle, or mended from the whole network.
//  3. One core anneals the set of hubs. The other raises the bound on a Steiner arborescence model, by
//     dual ascent and then branch and cut. After each round they swap the best design and the fractional one.
//  4. Where all hubs cost the same and all links do, a tree or dual-homed search without a budget also
//     takes one hub too few, and swaps hubs until every node is served (Wu, Lü and Galinier, 2017).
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
