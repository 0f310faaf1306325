package attrgraph

import (
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
	"github.com/routeproof/routeproof/network"
)

// ReadDemands adds a JSON list of demands, which is how routeproof stores them in a graph.
func ReadDemands(d *draft.Draft, list markup.Value) error {
	for item := range list.Items() {
		var demand network.Demand
		if !item.IsObject() {
			return d.Errorf(item.Line, `a demand is not an object; write it as {"from": "A", "to": "B"}`)
		}
		_ = demand.UnmarshalJSON(item.Raw()) // It fails only for what is no object.
		demand.Origin = network.Origin{File: d.File, Line: item.Line}
		if err := d.Demand(demand); err != nil {
			return d.At(item.Line, err)
		}
	}
	return nil
}
