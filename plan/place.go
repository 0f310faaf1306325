package plan

import "github.com/routeproof/routeproof/network"

// PlaceOptions are the settings of a placement.
type PlaceOptions struct {
	Split int `json:"split,omitempty"`
}

// A PlaceSummary describes a placement as a whole.
type PlaceSummary struct {
	Status          Status                    `json:"status,omitempty"`
	Objective       string                    `json:"objective,omitempty"`
	Value           network.Optional[float64] `json:"value,omitzero"`
	LowerBound      network.Optional[float64] `json:"lower_bound,omitzero"`
	PeakUtilisation network.Optional[float64] `json:"peak_utilisation,omitzero"` // 1 is full
	Loads           []Load                    `json:"loads,omitzero"`
}

// A Load is the traffic on one direction of a link.
type Load struct {
	Link        string                    `json:"link"`
	From        string                    `json:"from"`
	To          string                    `json:"to"`
	Load        float64                   `json:"load"`
	Capacity    network.Optional[float64] `json:"capacity,omitzero"`
	Utilisation network.Optional[float64] `json:"utilisation,omitzero"`
}
