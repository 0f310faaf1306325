package prove

import (
	"encoding/json"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/apart"
	"github.com/routeproof/routeproof/network"
)

// A separation holds the elements that a min_separation keeps to one path, which are of
// apartSort: the far links and nodes, and groups of conflicts, which follow the risk groups.
type separation struct {
	conflicts *apart.Conflicts // nil without a min_separation
	far       []bool           // by element
	groupsOn  [][]int32        // by link of the region, numbered as risk groups
}

// separate adds those elements to the region.
func (p *prover) separate() {
	p.separation = separation{}
	if !slices.ContainsFunc(p.kinds, func(k *kind) bool { return k.demand.MinSeparation.Or(0) > 0 }) || len(p.paths) == 1 {
		return
	}
	var rows []*network.Demand
	for _, k := range p.kinds {
		rows = append(rows, k.demand)
	}
	c := p.g.Map().Zone(network.SeparationOf(rows...)).Conflicts()
	for _, link := range p.linkOf {
		if p.tick(64) || !c.Learn(link) {
			p.late = true
			return
		}
	}
	p.separation = separation{c, make([]bool, p.elements, p.elements+len(c.Groups)), make([][]int32, len(p.linkOf))}
	for e, link := range p.linkOf {
		p.far[e] = c.FarLink(link)
		for _, group := range c.GroupsOf(link) {
			p.groupsOn[e] = append(p.groupsOn[e], int32(p.elements)-p.firstRisk+group)
		}
	}
	for v, node := range p.nodeOf {
		p.far[int(p.firstNode)+v] = c.FarNode(node)
	}
	p.far, p.elements = append(p.far, slices.Repeat([]bool{true}, len(c.Groups))...), p.elements+len(c.Groups)
}

func (s *separation) isApart(element int32) bool { return s.far != nil && s.far[element] }

// appendApart appends the far node and the groups of conflicts that a path comes to hold with an arc.
func (p *prover) appendApart(holds []int32, a int32) []int32 {
	if node := p.firstNode + p.h.Head[a]; p.far[node] {
		holds = append(holds, node)
	}
	for _, group := range p.groupsOn[p.link[a]] {
		holds = append(holds, p.firstRisk+group)
	}
	return holds
}

// nearName names a group of conflicts by its links.
func (p *prover) nearName(element int32) string {
	var ids []string
	for _, link := range p.conflicts.Groups[int(element-p.firstRisk)-len(p.g.Groups.Names)] {
		ids = append(ids, p.g.Net.LinkID(int(link)))
	}
	list, _ := json.Marshal(ids) // Text always encodes.
	return "near:" + string(list)
}
