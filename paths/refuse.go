package paths

import (
	"fmt"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
)

// refusal returns an error if the demand has a constraint that the method cannot
// honour. A field that has nothing to act on is no constraint.
func (m *published) refusal(g *graph.Graph, d *network.Demand) error {
	several := d.Paths > 1
	for _, c := range [...]struct {
		present        bool
		field, instead string
	}{
		{d.Group != "", "group", "auto"},
		{len(d.Via) > 0, "via", "auto"},
		{len(d.Keep) > 0, "keep", "auto"},
		{d.MaxHops.IsSet(), "max_hops", "auto"},
		{d.MaxLoss.IsSet() && g.Loss != nil, "max_loss", "auto"},
		{several && d.MaxBackupDelay.IsSet() && d.MaxBackupDelay != d.MaxDelay, "max_backup_delay", "auto"},
		{several && d.MaxSkew.IsSet(), "max_skew", "auto"},
		{several && d.Fallback, "fallback", "auto"},
		{d.ShortestFirst && (several || m.runFor == nil), "shortest_first", "auto"},
		{several && d.Disjoint&network.SRLGDisjoint != 0 && len(g.Groups.Names) > 0 && m.runFor == nil, "disjoint srlg", "auto or two-step"},
		{several && d.MaxTotalDelay.IsSet() && !m.total, "max_total_delay", "auto or lag-tdp"},
	} {
		if c.present {
			return fmt.Errorf("method %s cannot honour %s; use %s", m.name, c.field, c.instead)
		}
	}
	if m.paths != 0 && d.Paths != m.paths {
		return fmt.Errorf("method %s needs paths to be %d, and it is %d; use auto or %s", m.name, m.paths, d.Paths, m.otherCounts)
	}
	return nil
}
