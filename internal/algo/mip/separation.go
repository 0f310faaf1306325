package mip

import (
	"errors"
	"maps"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
)

// keepApart states the min_separation of a demand's paths, or of a group's: one
// path at most passes each far node, and one touches each group of conflicts.
func (m *model) keepApart(flows []*flow, rows ...Row) {
	demands := make([]*network.Demand, len(rows))
	for i := range rows {
		demands[i] = &rows[i].Demand
	}
	rule := network.SeparationOf(demands...)
	if rule.Metres == 0 || len(flows) == 1 {
		return
	}
	m.commentf("min_separation: beyond %s m of the ends, paths share no node. nearP_G is 1 if path P takes a link of group G, all of whose links come within %s m of each other.",
		decimal.Format(rule.EndRadius), decimal.Format(rule.Metres))
	conflicts, nodes, groups := m.g.Map().Zone(rule).Conflicts(), contest{}, contest{}
	for _, f := range flows {
		for _, link := range slices.Sorted(maps.Keys(f.onLink)) {
			if fits := conflicts.Learn(link); !fits {
				m.err = errors.New("the min_separation makes too many conflicts for an integer program; give a smaller one")
				return
			}
		}
	}
	for _, f := range flows {
		for node, use := range f.into {
			if conflicts.FarNode(node) {
				nodes[node] = append(nodes[node], use)
			}
		}
		touches := map[int32]string{}
		for _, link := range slices.Sorted(maps.Keys(f.onLink)) {
			for _, group := range conflicts.GroupsOf(link) {
				if touches[group] == "" {
					touches[group] = m.binary("near%d_%d", f.number, group+1)
					groups[group] = append(groups[group], sum{{1, touches[group]}})
				}
				m.require("near", append(sum{{-1, touches[group]}}, f.onLink[link]...), "<=", 0)
			}
		}
	}
	for _, users := range []contest{nodes, groups} {
		for _, element := range slices.Sorted(maps.Keys(users)) {
			if len(users[element]) > 1 {
				m.require("min_separation", slices.Concat(users[element]...), "<=", 1)
			}
		}
	}
}
