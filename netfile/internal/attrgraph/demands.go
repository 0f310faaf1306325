package attrgraph

import (
	"encoding/json"

	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/network"
)

// ReadDemands adds a JSON list of demands, which is how routeproof stores them in a graph.
func ReadDemands(d *draft.Draft, list []byte) error {
	var demands []json.RawMessage
	if err := json.Unmarshal(list, &demands); err != nil {
		return d.Errorf(0, `the demands are not a JSON list; write them as [{"from": "A", "to": "B"}]`)
	}
	for _, text := range demands {
		var demand network.Demand
		if err := demand.UnmarshalJSON(text); err != nil {
			return d.At(0, err)
		}
		demand.Origin.File = d.File
		if err := d.Demand(demand); err != nil {
			return d.At(0, err)
		}
	}
	return nil
}
