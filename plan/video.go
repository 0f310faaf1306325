package plan

import "github.com/routeproof/routeproof/network"

// A Video is the part of a Result that describes a video session.
type Video struct {
	// Distortion is the sum over the two streams.
	Distortion network.Optional[float64] `json:"distortion,omitzero"`
}

// A VideoSummary describes all video sessions together.
type VideoSummary struct {
	MeanDistortion network.Optional[float64] `json:"mean_distortion,omitzero"`
}
