package failures

import (
	"math/big"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/check/odds"
	"github.com/routeproof/routeproof/network"
)

// expectDowntime sets DowntimeMinutes. The elements fail independently, and one with no availability never does.
func (o *Outcome) expectDowntime(net *network.Network) {
	if !net.HasAvailability() {
		return
	}
	minutes := big.NewRat(int64(odds.MinutesInYear*(len(o.Down)+len(o.CutOff))), 1)
	while := func(availability network.Optional[float64]) {
		down := new(big.Rat).Sub(big.NewRat(100, 1), decimal.Rat(availability.Or(100)))
		minutes.Mul(minutes, down.Quo(down, big.NewRat(100, 1)))
	}
	for _, id := range o.Links {
		link, _ := net.LinkIndex(id)
		while(net.Link(link).Availability)
	}
	for _, name := range o.Nodes {
		node, _ := net.FindNode(name)
		while(net.Node(node).Availability)
	}
	for _, group := range o.SRLGs {
		while(net.GroupAvailability(group))
	}
	expected, _ := minutes.Float64()
	o.DowntimeMinutes = network.Some(expected)
}
