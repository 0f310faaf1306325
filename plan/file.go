package plan

import (
	"encoding/json"
	"fmt"

	"github.com/routeproof/routeproof/network"
)

// Format and Version mark a saved plan. Every release opens all earlier versions.
const (
	Format  = "routeproof-plan"
	Version = 1
)

type planJSON struct {
	Format  string           `json:"format"`
	Version int              `json:"version"`
	Kind    Kind             `json:"kind"`
	Network *network.Network `json:"network,omitempty"`
	Options Options          `json:"options"`
	Results []Result         `json:"results"`
	Summary Summary          `json:"summary"`
}

// MarshalJSON writes the saved form of the plan.
func (p *Plan) MarshalJSON() ([]byte, error) {
	j := planJSON{Format, Version, p.Kind, p.Network, p.Options, p.Results, p.Summary}
	if j.Results == nil {
		j.Results = []Result{}
	}
	return json.Marshal(j)
}

// UnmarshalJSON reads a saved plan of this or an earlier version.
func (p *Plan) UnmarshalJSON(data []byte) error {
	var head struct {
		Format  string `json:"format"`
		Version int    `json:"version"`
	}
	if err := json.Unmarshal(data, &head); err != nil {
		return err
	}
	switch {
	case head.Format != Format || head.Version < 1:
		return fmt.Errorf("this is not a plan: it lacks \"format\": %q and a version; save one with -o plan.json", Format)
	case head.Version > Version:
		return fmt.Errorf("the plan has format version %d, and this release reads up to version %d; upgrade routeproof", head.Version, Version)
	}
	var j planJSON
	if err := json.Unmarshal(data, &j); err != nil {
		return err
	}
	*p = Plan{j.Kind, j.Network, j.Options, j.Results, j.Summary}
	return nil
}
