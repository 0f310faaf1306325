package plan

import "github.com/routeproof/routeproof/network"

// BroadcastOptions are the settings of a broadcast or of the experiment.
type BroadcastOptions struct {
	Source   string                    `json:"source,omitempty"`
	Range    network.Optional[float64] `json:"range,omitzero"`
	Alpha    float64                   `json:"alpha,omitempty"`
	Overhead float64                   `json:"overhead,omitempty"`
	Targets  []string                  `json:"targets,omitempty"`
}

// A Broadcast is the part of a Result that describes a broadcast.
type Broadcast struct {
	Transmissions []Transmission `json:"transmissions,omitzero"`
	// Unreached names the nodes that the message does not reach.
	Unreached []string `json:"unreached,omitempty"`
}

// A Transmission is one node sending once.
type Transmission struct {
	Node   string  `json:"node"`
	Radius float64 `json:"radius"`
}

// An Experiment is the part of a Result that describes one method at one density.
type Experiment struct {
	Density float64 `json:"density,omitempty"`
	// EER is the mean energy as a percentage of flooding at full range.
	// EERLow and EERHigh are the ends of its 95 % confidence interval.
	EER     network.Optional[float64] `json:"eer,omitzero"`
	EERLow  network.Optional[float64] `json:"eer_low,omitzero"`
	EERHigh network.Optional[float64] `json:"eer_high,omitzero"`
}
