package plan

import (
	"time"

	"github.com/routeproof/routeproof/network"
)

// The objectives of a broadcast.
const (
	ObjectiveEnergy   = "energy"   // the least total energy
	ObjectiveLifetime = "lifetime" // the most broadcasts before a battery is empty, and then the least energy
)

// BroadcastOptions are the settings of a broadcast or of the experiment.
type BroadcastOptions struct {
	Source string `json:"source,omitempty"`
	// Range is the largest radius, in metres; unlimited if absent.
	Range network.Optional[float64] `json:"range,omitzero"`
	// A node that sends to radius r pays r^Alpha + Overhead.
	Alpha    float64 `json:"alpha,omitempty"`
	Overhead float64 `json:"overhead,omitempty"`
	// Targets are the nodes that must be reached; all of them if empty.
	Targets []string `json:"targets,omitempty"`
	// Battery is the battery of each node that has none of its own.
	Battery network.Optional[float64] `json:"battery,omitzero"`

	// Loss, Speed, Age and Margin are the conditions of a Delivery.
	Loss   float64                         `json:"loss,omitempty"`  // percent of receptions
	Speed  float64                         `json:"speed,omitempty"` // metres a second
	Age    network.Optional[time.Duration] `json:"age,omitzero"`    // of the radii when the data is sent
	Margin float64                         `json:"margin,omitempty"`

	// Runs is the number of trials of a Delivery, or of placements at each density.
	Runs      int       `json:"runs,omitempty"`
	Nodes     int       `json:"nodes,omitempty"`
	Densities []float64 `json:"densities,omitempty"`
}

// A Broadcast is the part of a Result that describes a broadcast.
type Broadcast struct {
	// Transmissions are in an order in which each sender already has the message.
	// Where some nodes are out of reach, they serve all the others.
	Transmissions []Transmission `json:"transmissions,omitzero"`
	// Unreached names the nodes that need the message and are out of reach.
	Unreached []string `json:"unreached,omitempty"`
	// Energy is what the transmissions cost. Unlike the result's Cost, it is also
	// given when some nodes are out of reach.
	Energy network.Optional[float64] `json:"energy,omitzero"`
	// EnergyLowerBound stands in for the result's LowerBound in that case.
	EnergyLowerBound network.Optional[float64] `json:"energy_lower_bound,omitzero"`
	// LeastRange is the least range with which no target would be out of reach.
	LeastRange network.Optional[float64] `json:"least_range,omitzero"`
	// Lifetime is how many broadcasts it takes to empty the battery of FirstEmpty.
	// Both are absent if no sender drains a battery.
	Lifetime   network.Optional[float64] `json:"lifetime,omitzero"`
	FirstEmpty string                    `json:"first_empty,omitempty"`

	Protocol *Protocol `json:"protocol,omitempty"`
	Delivery *Delivery `json:"delivery,omitempty"`
}

// A Transmission is one node sending once.
type Transmission struct {
	Node   string  `json:"node"`
	Radius float64 `json:"radius"` // metres
	Energy float64 `json:"energy"`
	// Feeds names the nodes that depend on this transmission. Together they form a tree.
	Feeds []string `json:"feeds,omitempty"`
}

// A Protocol is what it took a distributed method to agree on the radii. In an
// experiment each number is a mean over the runs.
type Protocol struct {
	Messages float64            `json:"messages"`
	ByKind   map[string]float64 `json:"by_kind"`
	// Rounds is the time taken, where a message takes one round.
	Rounds  float64 `json:"rounds"`
	Rescues float64 `json:"rescues"`
	// ControlEnergy is what the messages cost. It is no part of the result's cost.
	ControlEnergy float64 `json:"control_energy"`
}

// A Delivery says how a broadcast fares when messages are lost or nodes move.
type Delivery struct {
	// Reached is the mean percentage of the targets that get the message.
	// ReachedLow and ReachedHigh are the ends of its 95 % confidence interval,
	// absent after a single run.
	Reached     float64                   `json:"reached"`
	ReachedLow  network.Optional[float64] `json:"reached_low,omitzero"`
	ReachedHigh network.Optional[float64] `json:"reached_high,omitzero"`
	// Energy is the mean that is spent: with the margin, and by those who get the message.
	Energy float64 `json:"energy"`
	Runs   int     `json:"runs"`
	// Protocol is the mean set-up of a distributed method whose own messages are lost too.
	Protocol *Protocol `json:"protocol,omitempty"`
}

// An Experiment is the part of a Result that describes one method at one density.
type Experiment struct {
	Density float64 `json:"density,omitempty"`
	// EER is the mean energy as a percentage of flooding at full range.
	// EERLow and EERHigh are the ends of its 95 % confidence interval, absent
	// after a single run.
	EER     network.Optional[float64] `json:"eer,omitzero"`
	EERLow  network.Optional[float64] `json:"eer_low,omitzero"`
	EERHigh network.Optional[float64] `json:"eer_high,omitzero"`
	// Runs is the number of placements, which is less than was asked if the run was cut short.
	Runs int `json:"runs,omitempty"`
}
