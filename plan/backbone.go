package plan

import (
	"time"

	"github.com/routeproof/routeproof/network"
)

// The shapes of a backbone. In the last two every core node is paid for.
const (
	ShapeTree      = "tree"       // a spanning tree; its nodes of degree 2 or more are paid for
	ShapeDualHomed = "dual-homed" // a core joined by a tree; every other node has links to two core nodes
	ShapeRing      = "ring"       // a core joined by a cycle; every other node has a link to it
)

// BackboneOptions are the settings of a backbone.
type BackboneOptions struct {
	// Shape is one of the Shape constants. Empty means ShapeTree.
	Shape string `json:"shape,omitempty"`
	// MaxTotalDelay bounds the sum of the delays of all links in the backbone.
	MaxTotalDelay network.Optional[time.Duration] `json:"max_total_delay,omitzero"`
}

// A Backbone is the part of a Result that describes a backbone. A link whose
// two directions differ counts at the larger cost and the larger delay.
type Backbone struct {
	// Links lists the links that are bought, in the network's order.
	Links []string `json:"links,omitzero"`
	// Inner lists every node that is paid for, in the network's order.
	Inner []string `json:"inner,omitzero"`
	// LinkCost and NodeCost are the two parts of the result's cost.
	LinkCost network.Optional[float64] `json:"link_cost,omitzero"`
	NodeCost network.Optional[float64] `json:"node_cost,omitzero"`
	// TotalDelay is the sum over Links. It is absent if the network lacks delays.
	TotalDelay network.Optional[time.Duration] `json:"total_delay,omitzero"`
}
