package plan

import "github.com/routeproof/routeproof/network"

// A Change says what becomes of a service between one plan and the next.
type Change string

// The changes.
const (
	ChangeKept     Change = "kept"     // it has the same paths, perhaps at another bandwidth
	ChangeMoved    Change = "moved"    // it has other paths
	ChangeNew      Change = "new"      // it was not deployed, whether or not it is placed now
	ChangeLost     Change = "lost"     // it was deployed, and its demand is no longer met
	ChangeReleased Change = "released" // it was deployed, and is no longer ordered
)

// ReasonPinned goes with Rejected: the deployed paths fail the demand, and may not move.
const ReasonPinned ReasonCode = "pinned"

// ReplanOptions are the settings of a replan.
type ReplanOptions struct {
	// MaxMoves is the most services that may move. If it is absent, as few move as can be.
	MaxMoves network.Optional[int] `json:"max_moves,omitzero"`
}

// Replanned is the part of a Result that only a replan has.
type Replanned struct {
	Change Change `json:"change,omitempty"`
	// Deployed is nil for a new order.
	Deployed *Deployment `json:"deployed,omitempty"`
}

// A Deployment is what a service had before a replan.
type Deployment struct {
	Bandwidth float64 `json:"bandwidth"`
	BothWays  bool    `json:"both_ways,omitempty"`
	// Paths are those that survive, with their figures on the plan's network.
	Paths []Path `json:"paths,omitempty"`
	// Gone are those that the network no longer has, as they were given.
	Gone []Path `json:"gone,omitempty"`
}

// A ReplanSummary adds to the PlaceSummary of a replan. The lower bound on cost there
// is for plans that move no more services and paths, or with MaxMoves no more services than that.
type ReplanSummary struct {
	// Moved counts the services that move, and MovedPaths their paths that were not deployed.
	Moved      network.Optional[int] `json:"moved,omitzero"`
	MovedPaths network.Optional[int] `json:"moved_paths,omitzero"`
	// MovedLowerBound is proven: no plan moves fewer services, unless it leaves out more.
	MovedLowerBound network.Optional[int] `json:"moved_lower_bound,omitzero"`
	// Released has the ids of the services that are no longer ordered, and Freed what each of them had.
	Released []string     `json:"released,omitzero"`
	Freed    []Deployment `json:"freed,omitempty"`
	// Breaks has the ids of the services that the steps interrupt.
	Breaks []string `json:"breaks,omitzero"`
	// Steps lead from what is deployed to the plan, and none overbooks a link.
	Steps []Operation `json:"steps,omitzero"`
}

// An Operation is one step of a replan.
type Operation struct {
	ID     string `json:"id"`
	Action Action `json:"action" enum:"make,break"`
}

// An Action is what a step does.
type Action string

// The actions.
const (
	Make  Action = "make"  // book the service's final paths, and then free its old ones
	Break Action = "break" // free its old paths early, so that it is down until its Make
)
