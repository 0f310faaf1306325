// Package plan holds routeproof's answers and their saved form.
//
// Every solver returns these types. A Plan carries its network, and each Result
// its demand, so a saved plan can be verified and drawn alone.
package plan

import (
	"time"

	"github.com/routeproof/routeproof/network"
)

// A Kind is the job that a plan answers.
type Kind string

// The kinds of plan.
const (
	KindPaths     Kind = "paths"
	KindFrontier  Kind = "frontier"
	KindPlace     Kind = "place"
	KindExpand    Kind = "expand"
	KindReplan    Kind = "replan"
	KindBackbone  Kind = "backbone"
	KindBroadcast Kind = "broadcast"
	KindVideo     Kind = "video"
	KindSimulate  Kind = "simulate"
)

// A Plan is the answer to one run.
type Plan struct {
	Kind    Kind
	Network *network.Network // nil for KindSimulate
	Options Options
	Results []Result
	Summary Summary
	// Warnings come from reading the input and from solving. They name a file without its folder.
	Warnings []Warning
}

// Options records the settings that shaped a plan. It leaves out those that
// cannot change an answer, such as the number of threads.
type Options struct {
	Method       string                          `json:"method,omitempty"`
	Objective    string                          `json:"objective,omitempty"`
	Tradeoff     int                             `json:"tradeoff,omitempty"`
	Epsilon      float64                         `json:"epsilon,omitempty"`
	TimeLimit    network.Optional[time.Duration] `json:"time_limit,omitzero"`
	Seed         uint64                          `json:"seed,omitempty"`
	Explain      bool                            `json:"explain,omitempty"`
	Prove        bool                            `json:"prove,omitempty"`
	Alternatives int                             `json:"alternatives,omitempty"`
	RoundTrip    bool                            `json:"round_trip,omitempty"`
	Shard        *Shard                          `json:"shard,omitempty"`

	PlaceOptions
	ExpandOptions
	ReplanOptions
	BackboneOptions
	BroadcastOptions
}

// A Summary describes a plan as a whole.
type Summary struct {
	// Results is the number of results, and Statuses the number with each status.
	Results  int            `json:"results"`
	Statuses map[Status]int `json:"statuses,omitempty"`
	// Interrupted says that the run was stopped, so results may be missing.
	Interrupted bool `json:"interrupted,omitempty"`
	// Comparison has a row for each method when all were asked for.
	Comparison []Comparison `json:"comparison,omitempty"`

	PlaceSummary
	ExpandSummary
	ReplanSummary
	VideoSummary
}

// Count adds one result to the summary.
func (s *Summary) Count(r *Result) {
	if s.Statuses == nil {
		s.Statuses = map[Status]int{}
	}
	s.Results++
	s.Statuses[r.Status]++
}

// New returns a plan of the results, with their statuses counted.
func New(kind Kind, net *network.Network, options Options, results []Result) *Plan {
	p := &Plan{Kind: kind, Network: net, Options: options, Results: results}
	for i := range results {
		p.Summary.Count(&results[i])
	}
	return p
}
