package plan

import (
	"time"

	"github.com/routeproof/routeproof/network"
)

// BackboneOptions are the settings of a backbone.
type BackboneOptions struct {
	Shape         string                          `json:"shape,omitempty"`
	MaxTotalDelay network.Optional[time.Duration] `json:"max_total_delay,omitzero"`
}

// A Backbone is the part of a Result that describes a backbone.
type Backbone struct {
	Links []string `json:"links,omitzero"`
	// Inner lists every node that is paid for.
	Inner []string `json:"inner,omitzero"`
}
