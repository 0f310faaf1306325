package cli

import (
	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// inputFlags say how to read networks and demands.
type inputFlags struct {
	options netfile.Options
}

// addInputFlags gives cmd the flags of the readers.
func (a *app) addInputFlags(*cobra.Command) {}

// loadNetwork reads a network and shows the reader's warnings.
func (a *app) loadNetwork(path string) (*network.Network, error) {
	net, _, err := a.readNetwork(path)
	return net, err
}

// readNetwork is loadNetwork with the reader's report.
func (a *app) readNetwork(path string) (*network.Network, *netfile.Report, error) {
	if err := a.output.protect(path); err != nil {
		return nil, nil, err
	}
	net, report, err := netfile.ReadWith(path, a.input.options)
	a.warn(report)
	return net, report, err
}

func (a *app) readDemands(path string, net *network.Network) ([]network.Demand, error) {
	if err := a.output.protect(path); err != nil {
		return nil, err
	}
	demands, report, err := netfile.ReadDemands(path, net, a.input.options)
	a.warn(report)
	return demands, err
}

func (a *app) warn(report *netfile.Report) {
	if report == nil {
		return
	}
	for _, warning := range report.Warnings {
		a.notef("Warning: %s", warning)
	}
}
