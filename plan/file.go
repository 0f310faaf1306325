package plan

import (
	"bytes"
	"encoding/json"

	"github.com/routeproof/routeproof/internal/files/planfile"
	"github.com/routeproof/routeproof/network"
)

// A saved plan holds no other kinds and statuses than these.
var (
	kinds    = [...]Kind{KindPaths, KindFrontier, KindPlace, KindReplan, KindExpand, KindBackbone, KindBroadcast, KindVideo, KindSimulate}
	statuses = [...]Status{Optimal, Feasible, Relaxed, Infeasible, Unknown, Rejected, Invalid}
)

type planJSON struct {
	Format   string           `json:"format"`
	Version  int              `json:"version"`
	Kind     Kind             `json:"kind"`
	Network  *network.Network `json:"network,omitempty"`
	Options  Options          `json:"options"`
	Results  []Result         `json:"results"`
	Warnings []Warning        `json:"warnings,omitempty"`
	Summary  Summary          `json:"summary"`
}

// MarshalJSON writes the saved form of the plan.
func (p *Plan) MarshalJSON() ([]byte, error) {
	j := planJSON{planfile.Format, planfile.Version, p.Kind, p.Network, p.Options, p.Results, p.Warnings, p.Summary}
	if j.Results == nil {
		j.Results = []Result{}
	}
	return json.Marshal(j)
}

// UnmarshalJSON reads a saved plan of this or an earlier version.
func (p *Plan) UnmarshalJSON(data []byte) error {
	read, err := Read(bytes.NewReader(data), "")
	if err == nil {
		*p = *read
	}
	return err
}
