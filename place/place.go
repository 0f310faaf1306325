// Package place routes all demands at once within the links' capacities, and
// proves how far from the best its answer can be.
package place

import (
	"context"
	"errors"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Solve places the demands.
func Solve(ctx context.Context, net *network.Network, demands []network.Demand, o Options) (*plan.Plan, error) {
	return plan.New(plan.KindPlace, net, o.record(), nil), errors.ErrUnsupported
}

// Compare returns the plan of auto, with a row for every method in its summary.
func Compare(ctx context.Context, net *network.Network, demands []network.Demand, o Options) (*plan.Plan, error) {
	return Solve(ctx, net, demands, o)
}

// Methods lists the values of Options.Method.
func Methods() []plan.Method { return nil }

func findMethod(string) (int, error) { return 0, nil }
