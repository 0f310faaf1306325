package plan

import "github.com/routeproof/routeproof/network"

// The objectives of an expansion.
const (
	ObjectiveBuildCost = "build_cost" // the price of the links built
	ObjectiveUnserved  = "unserved"   // the value of the demands left out, within a budget
)

// ExpandOptions are the settings of an expansion.
type ExpandOptions struct {
	// Budget is the most that may be spent on links.
	Budget network.Optional[float64] `json:"budget,omitzero"`
}

// An ExpandSummary says what an expansion builds. Its PlaceSummary has the status, the bound and the loads.
type ExpandSummary struct {
	// Built has the ids of the candidates that are built, in the network's order. BuildCost is their price.
	Built     []string                  `json:"built,omitzero"`
	BuildCost network.Optional[float64] `json:"build_cost,omitzero"`
	// Served is the value of the demands that are met, and Unserved that of the other valid ones.
	Served   network.Optional[float64] `json:"served,omitzero"`
	Unserved network.Optional[float64] `json:"unserved,omitzero"`
}

// AsBuilt returns the network that the plan leaves behind: its own, less the candidates that an expansion does not build.
func (p *Plan) AsBuilt() *network.Network {
	if p.Kind != KindExpand || p.Network == nil {
		return p.Network
	}
	built := make(map[string]bool, len(p.Summary.Built))
	for _, id := range p.Summary.Built {
		built[id] = true
	}
	return p.Network.Without(func(l *network.Link) bool { return l.BuildCost.IsSet() && !built[l.ID] })
}
