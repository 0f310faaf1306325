package attrgraph

import (
	"cmp"
	"fmt"

	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
	"github.com/routeproof/routeproof/network"
)

// HasGroups reports whether a value is a JSON list of risk groups with availabilities.
func HasGroups(list markup.Value) bool {
	for item := range list.Items() {
		if item.Get("availability").Exists() {
			return true
		}
	}
	return false
}

// ReadGroups adds the availabilities in such a list, which is how routeproof stores them in a graph.
func ReadGroups(d *draft.Draft, list markup.Value) error {
	if !HasGroups(list) {
		return nil
	}
	for item := range list.Items() {
		id := item.Get("id").Text()
		percent, err := units.ParsePercent(cmp.Or(item.Get("availability").Text(), "100"))
		if err != nil {
			return d.At(item.Line, fmt.Errorf("risk group %q: availability: %w", words.Clip(id), err))
		}
		if err := d.AddRiskGroups(network.RiskGroup{ID: id, Availability: percent}); err != nil {
			return d.At(item.Line, err)
		}
	}
	return nil
}
