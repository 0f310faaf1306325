package plan

import (
	"time"

	"github.com/routeproof/routeproof/network"
)

// A Status says what is known about a result.
type Status string

// The statuses. Optimal and Infeasible are given only with proof.
const (
	Optimal    Status = "optimal"    // meets every constraint, and nothing cheaper does
	Feasible   Status = "feasible"   // meets every constraint; nothing is cheaper than the lower bound
	Relaxed    Status = "relaxed"    // breaks a constraint by leave, and says which
	Infeasible Status = "infeasible" // no answer exists
	Unknown    Status = "unknown"    // neither an answer nor a proof was found
	Rejected   Status = "rejected"   // placement left the demand out
	Invalid    Status = "invalid"    // the request is bad
)

// Met reports whether the result meets every constraint.
func (s Status) Met() bool { return s == Optimal || s == Feasible }

// Answered reports whether the result holds an answer, even a relaxed one.
func (s Status) Answered() bool { return s.Met() || s == Relaxed }

// A Result answers one demand, or a whole backbone or broadcast.
type Result struct {
	ID, From, To string
	// Demand is what was asked, as network.Resolve returns it, with Paths filled in.
	Demand network.Demand
	Status Status
	// Cost is in the demand's measure; a delay counts in milliseconds. It has a
	// meaning only if the status is answered.
	Cost float64
	// LowerBound is proven: no answer that meets every constraint costs less.
	LowerBound float64
	// Paths has the primary first. Where no field tells them apart, the fastest is first.
	Paths []Path
	// Availability is the share of the time that some path is up, in percent, and DowntimeMinutes is
	// the rest of a year of 365.25 days. They are absent if the network has no availabilities.
	Availability, DowntimeMinutes network.Optional[float64]
	// Reason says why the status is not met.
	Reason *Reason

	Details
}

// HasDemand reports whether the result answers a demand. From or To is "" where the demand lists that end; each path then has its own.
func (r *Result) HasDemand() bool { return r.From != "" || r.To != "" || r.Demand.HasEndLists() }

// EndNames returns the ends for people to read, as [network.Demand.EndNames] does.
func (r *Result) EndNames() (from, to string) {
	if !r.Demand.HasEndLists() {
		return r.From, r.To
	}
	d := network.Demand{From: r.From, To: r.To, FromAny: r.Demand.FromAny, ToAny: r.Demand.ToAny}
	return d.EndNames()
}

// Details are the parts of a Result that only some results have.
type Details struct {
	// Shared is what the paths have in common by leave of the demand's Fallback.
	Shared *Elements `json:"shared,omitempty"`
	// Separation is where the paths come closest on a map. It is absent if nothing is left to compare.
	Separation *Separation `json:"separation,omitempty"`
	// Moved is the best answer if a kept primary were free to move.
	Moved *Alternative `json:"moved,omitempty"`
	// Alternatives are the next best answers, in order, if they were asked for. Each differs from
	// all before it in its set of links. AlternativesCut says that a limit ended the list early.
	Alternatives    []Alternative `json:"alternatives,omitzero"`
	AlternativesCut bool          `json:"alternatives_cut,omitempty"`
	// MaxDelay is, on a frontier, the least bound at which this cost is reached.
	MaxDelay network.Optional[time.Duration] `json:"max_delay,omitzero"`
	// Method names the method where the results of one plan differ in it.
	Method string `json:"method,omitempty"`
	// Proof backs the status and the lower bound. A group's is on its first row that is not invalid.
	Proof *Proof `json:"proof,omitempty"`
	// Proven says that package job has checked that proof, and Unproven why one that was
	// asked for is missing. Neither is saved: whoever opens a plan checks it again.
	Proven   bool  `json:"-"`
	Unproven error `json:"-"`

	Backbone
	Broadcast
	Video
	Experiment
	Replanned

	// SolveSeconds is the solver's time, if it was asked for.
	SolveSeconds network.Optional[float64] `json:"solve_seconds,omitzero"`
}

// A Path is a loop-free chain of links. From a node to itself it has that one
// node and no link.
type Path struct {
	Nodes []string
	Links []string
	// Cost is the sum of the links' costs, whatever the demand minimises.
	Cost  float64
	Delay time.Duration
	// DelayUnknown says that some link has no delay. Delay is then 0, and files leave it out.
	DelayUnknown bool
	// RoundTrip is the time there and back over these links, if it was asked for and they all run both ways.
	RoundTrip network.Optional[time.Duration]
	// Km is the length, or 0 unless every link has one.
	Km float64
	// Amount is the bandwidth that a placement puts on the path.
	Amount network.Optional[float64]
	// Availability is the share of the time that the path is up, in percent, if the network has availabilities.
	Availability network.Optional[float64]
	// Segments is a shortest list that holds every packet to the path. Only a demand with MaxLabels gets one.
	Segments []Segment
}

// A Segment is one link, or else the only shortest way, by the IGP's metrics, to a node.
type Segment struct {
	Node  string `json:"node,omitempty"`
	Link  string `json:"link,omitempty"`
	Label uint32 `json:"label,omitempty"` // 0 if it is not known
}

// Elements names parts of a network.
type Elements struct {
	SRLGs []string `json:"srlgs,omitempty"`
	Nodes []string `json:"nodes,omitempty"`
	Links []string `json:"links,omitempty"`
}

// An Alternative is another answer to a request, or the answer to a request close to it.
type Alternative struct {
	Status Status  `json:"status"`
	Cost   float64 `json:"cost"`
	// Saving is the result's cost minus this one; absent if the result has no answer.
	Saving network.Optional[float64] `json:"saving,omitzero"`
	Paths  []Path                    `json:"paths,omitempty"`
	// These are as in a Result.
	Availability    network.Optional[float64] `json:"availability,omitzero"`
	DowntimeMinutes network.Optional[float64] `json:"downtime_minutes,omitzero"`
	Shared          *Elements                 `json:"shared,omitempty"`
	Separation      *Separation               `json:"separation,omitempty"`
}

// A ReasonCode classifies a Reason.
type ReasonCode string

// The reason codes. The first four go with Infeasible.
const (
	ReasonUnreachable ReasonCode = "unreachable" // no path at all joins the ends
	ReasonCut         ReasonCode = "cut"         // the named elements block, whatever the bounds
	ReasonDelay       ReasonCode = "delay"       // it would work without the bounds on delay
	ReasonLimits      ReasonCode = "limits"      // every other proven cause
	ReasonExceeded    ReasonCode = "exceeded"    // Relaxed: a method went past a bound, see Excess
	ReasonShared      ReasonCode = "shared"      // Relaxed: see the result's Shared
	ReasonCapacity    ReasonCode = "capacity"    // Rejected or Relaxed: the named links are full
	ReasonBudget      ReasonCode = "budget"      // Rejected: what is built within the budget does not carry it
	ReasonTime        ReasonCode = "time"        // Unknown: the time ran out or the run was stopped
	ReasonMemory      ReasonCode = "memory"      // Unknown: the method would pass its memory limit
	ReasonNotFound    ReasonCode = "not_found"   // Unknown: a heuristic failed
	ReasonInput       ReasonCode = "input"       // Invalid
)

// A Reason explains a status.
type Reason struct {
	Code    ReasonCode `json:"code"`
	Message string     `json:"message"`
	// Elements are those that block, or that are full.
	Elements
	// LeastMaxDelay is the least max_delay with which the demand succeeds.
	LeastMaxDelay network.Optional[time.Duration] `json:"least_max_delay,omitzero"`
	// LeastMaxTotalDelay is the least max_total_delay within which there is a backbone.
	LeastMaxTotalDelay network.Optional[time.Duration] `json:"least_max_total_delay,omitzero"`
	// BestAvailability is the highest min_availability with which the demand succeeds.
	BestAvailability network.Optional[float64] `json:"best_availability,omitzero"`
	// Drop lists the demand fields each of which, dropped alone, lets the demand succeed.
	Drop []string `json:"drop,omitempty"`
	// Excess lists the bounds that a relaxed answer breaks.
	Excess []Excess `json:"excess,omitempty"`
	// Components lists the nodes of each part of a disconnected network.
	Components [][]string `json:"components,omitempty"`
}

// An Excess declares that an answer goes past a bound.
type Excess struct {
	// Field is the demand field or option that holds the bound, such as "max_delay".
	Field string `json:"field"`
	// Bound and Value are in the field's unit: milliseconds for a delay. Value is the worst over the paths.
	Bound float64 `json:"bound"`
	Value float64 `json:"value"`
}
