package network

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// MaxPromisedPaths is the most paths that a demand with a MinAvailability may ask for.
// The availability of more can be worked out only if they share little.
const MaxPromisedPaths = 12

// A RiskGroup says how often a shared risk is absent. A group that links or nodes
// name needs no RiskGroup, and then never fails.
type RiskGroup struct {
	ID string `json:"id"`
	// Availability is the share of the time that the group is up, in percent.
	Availability float64 `json:"availability"`
}

// AddRiskGroups gives risk groups their availability.
func (b *Builder) AddRiskGroups(groups ...RiskGroup) error {
	n := b.start()
	for _, group := range groups {
		if group.ID == "" {
			return errors.New("a risk group has no id; give every group one")
		}
		if _, listed := n.groupAvailability[group.ID]; listed {
			return fmt.Errorf("risk group %q is listed twice; give each group one availability", group.ID)
		}
		if err := percentage("availability", group.Availability); err != nil {
			return fmt.Errorf("risk group %q: %w", group.ID, err)
		}
		if n.groupAvailability == nil {
			n.groupAvailability = map[string]float64{}
		}
		group.ID = strings.Clone(group.ID)
		n.riskGroups, n.groupAvailability[group.ID], n.hasAvailability = append(n.riskGroups, group), group.Availability, true
	}
	return nil
}

// RiskGroups returns the groups that have an availability, in the order given.
func (n *Network) RiskGroups() []RiskGroup { return slices.Clip(n.riskGroups) }

// GroupAvailability returns the availability of a risk group in percent, if it has one.
func (n *Network) GroupAvailability(id string) Optional[float64] {
	percent, ok := n.groupAvailability[id]
	return Optional[float64]{percent, ok}
}

// HasAvailability reports whether any link, node or risk group has an availability.
// Those without one never fail.
func (n *Network) HasAvailability() bool { return n.hasAvailability }

func percentage(field string, v float64) error {
	if v >= 0 && v <= 100 {
		return nil
	}
	return fmt.Errorf("%s is %v; write a percentage from 0 to 100", field, v)
}
