package failures

import (
	"math/big"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/check/odds"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// expectDowntime sets DowntimeMinutes for a cause that loses so many services or nodes.
// Its elements fail independently, and one with no availability never does.
func (o *Outcome) expectDowntime(net *network.Network, cause *plan.Elements, lost int) {
	if !net.HasAvailability() {
		return
	}
	minutes := big.NewRat(int64(odds.MinutesInYear*lost), 1)
	while := func(availability network.Optional[float64]) {
		down := new(big.Rat).Sub(big.NewRat(100, 1), decimal.Rat(availability.Or(100)))
		minutes.Mul(minutes, down.Quo(down, big.NewRat(100, 1)))
	}
	for _, id := range cause.Links {
		link, _ := net.LinkIndex(id)
		while(net.Link(link).Availability)
	}
	for _, name := range cause.Nodes {
		node, _ := net.FindNode(name)
		while(net.Node(node).Availability)
	}
	for _, group := range cause.SRLGs {
		while(net.GroupAvailability(group))
	}
	expected, _ := minutes.Float64()
	o.DowntimeMinutes = network.Some(expected)
}
