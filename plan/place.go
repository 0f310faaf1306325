package plan

import "github.com/routeproof/routeproof/network"

// The objectives of a placement.
const (
	ObjectiveCost        = "cost"        // the sum over the links of load × cost
	ObjectiveUtilisation = "utilisation" // the largest load ÷ capacity
	ObjectiveRejected    = "rejected"    // the bandwidth of the demands left out
)

// PlaceOptions are the settings of a placement.
type PlaceOptions struct {
	// Split is the most paths over which one demand may be spread.
	Split int `json:"split,omitempty"`
}

// A PlaceSummary describes a placement as a whole.
type PlaceSummary struct {
	// Status is Relaxed if a link is overloaded. Otherwise, if demands are left out
	// under an objective that asks for all, it is Infeasible with proof and Unknown without.
	Status Status `json:"status,omitempty"`
	// Reason says why the status is not met.
	Reason    *Reason `json:"reason,omitempty"`
	Objective string  `json:"objective,omitempty"`
	// Value is the objective's value. LowerBound is proven: no placement within the
	// rules has a lower value, unless it leaves out more.
	Value      network.Optional[float64] `json:"value,omitzero"`
	LowerBound network.Optional[float64] `json:"lower_bound,omitzero"`
	// Gap is the share by which Value lies above LowerBound. It is absent if only the
	// bound is 0, or if an overload puts Value under it.
	Gap network.Optional[float64] `json:"gap,omitzero"`

	// Cost is the sum of load × cost, or of load × delay or load alone if the demands minimise delay or hops.
	Cost network.Optional[float64] `json:"cost,omitzero"`
	// Offered is the bandwidth of all valid demands, and Rejected that of those left out.
	// No placement within capacities leaves out less than RejectedLowerBound.
	Offered            network.Optional[float64] `json:"offered,omitzero"`
	Rejected           network.Optional[float64] `json:"rejected,omitzero"`
	RejectedLowerBound network.Optional[float64] `json:"rejected_lower_bound,omitzero"`
	PeakUtilisation    network.Optional[float64] `json:"peak_utilisation,omitzero"` // 1 is full

	// GuaranteedUtilisation is the most that a method of the thesis can cause with these
	// demands, and ChosenMethod is the method that the thesis's rule picked.
	GuaranteedUtilisation network.Optional[float64] `json:"guaranteed_utilisation,omitzero"`
	ChosenMethod          string                    `json:"chosen_method,omitempty"`

	// Bottlenecks names the links that keep demands out or are overloaded, worst first.
	Bottlenecks []string `json:"bottlenecks,omitempty"`
	// Loads has every direction of every link, in the network's order.
	Loads []Load `json:"loads,omitzero"`
}

// A Load is the traffic on one direction of a link.
type Load struct {
	Link        string                    `json:"link"`
	From        string                    `json:"from"`
	To          string                    `json:"to"`
	Load        float64                   `json:"load"`
	Capacity    network.Optional[float64] `json:"capacity,omitzero"`
	Utilisation network.Optional[float64] `json:"utilisation,omitzero"`
	// Blocked is the bandwidth of the rejected demands that lack room here.
	Blocked float64 `json:"blocked,omitempty"`
}
