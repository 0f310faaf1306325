package cli

import (
	"context"
	"errors"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

func comparePaths(context.Context, *network.Network, []network.Demand, paths.Options) (*plan.Plan, error) {
	return nil, errors.ErrUnsupported
}

func pendingMIP(string, *network.Network, []network.Demand) error { return errors.ErrUnsupported }
