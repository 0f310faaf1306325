package plan

import "github.com/routeproof/routeproof/network"

// The objectives of a video session.
const (
	ObjectiveSum = "sum" // of the two streams' distortions
	ObjectiveMax = "max" // the larger of them
)

// A Video is the part of a Result that describes a video session. The result's
// Cost is the plan's objective: the sum of the streams' distortions, or the larger.
type Video struct {
	// Distortion is the sum over the two streams.
	Distortion network.Optional[float64] `json:"distortion,omitzero"`
	// PSNR is in decibels, for 8-bit frames whose mean squared error is the mean
	// of the streams' distortions. It is absent if there is no distortion.
	PSNR network.Optional[float64] `json:"psnr,omitzero"`
	// Streams has one entry for each of the result's paths.
	Streams []Stream `json:"streams,omitempty"`
	// SharedLinks carry both streams.
	SharedLinks []string `json:"shared_links,omitempty"`
}

// A Stream says how one of a video's two descriptions fares on its path.
type Stream struct {
	Distortion float64 `json:"distortion"`
	// Loss is the percentage of packets that the links drop, and Late the
	// percentage of the rest that miss the deadline.
	Loss float64 `json:"loss"`
	Late float64 `json:"late"`
	// Rate is the bit rate that the path gives the stream.
	Rate float64 `json:"rate"`
}

// A VideoSummary describes all video sessions together.
type VideoSummary struct {
	// MeanDistortion is over the sessions that have paths.
	MeanDistortion network.Optional[float64] `json:"mean_distortion,omitzero"`
}
