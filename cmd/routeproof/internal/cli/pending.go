package cli

import (
	"errors"

	"github.com/routeproof/routeproof/network"
)

func pendingMIP(string, *network.Network, []network.Demand) error { return errors.ErrUnsupported }
