package mip

import (
	"maps"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
)

// A contest gathers, by link, node or risk group, what each path uses of it.
type contest map[int32][]sum

// separate keeps the paths disjoint, or under fallback prices what they share
// so that groups outweigh nodes, nodes links, and links any cost.
func (m *model) separate(flows []*flow) {
	if len(flows) == 1 {
		return
	}
	links, nodes, groups, ends := contest{}, contest{}, contest{}, map[int32]bool{}
	for _, f := range flows {
		ends[f.from], ends[f.to] = true, true
		for link, use := range f.onLink {
			links[link] = append(links[link], use)
		}
		for _, uses := range [...]map[int32]sum{f.into, f.starts} {
			for node, use := range uses {
				if m.mode&network.NodeDisjoint != 0 && node != f.to {
					nodes[node] = append(nodes[node], use)
				}
			}
		}
		if m.mode&network.SRLGDisjoint != 0 {
			m.addGroups(f, groups)
		}
	}
	price := 1.0
	for _, t := range m.objective {
		price += t.factor
	}
	price = m.allowOne("link", links, nil, math.Ceil(price))
	price = m.allowOne("node", nodes, ends, price)
	m.allowOne("srlg", groups, nil, price)
	if m.fallback {
		for i, f := range flows {
			for _, other := range flows[:i] {
				m.mustDiffer(f, other)
			}
		}
	}
}

// addGroups gives the flow a variable for each risk group of its links and inner nodes.
func (m *model) addGroups(f *flow, groups contest) {
	touches := map[int32]string{}
	add := func(uses map[int32]sum, groupsOf func(int32) []int32) {
		for _, member := range slices.Sorted(maps.Keys(uses)) {
			for _, group := range groupsOf(member) {
				if touches[group] == "" {
					touches[group] = m.binary("touch%d_%d", f.number, group+1)
					groups[group] = append(groups[group], sum{{1, touches[group]}})
				}
				m.require("touch", append(sum{{-1, touches[group]}}, uses[member]...), "<=", 0)
			}
		}
	}
	add(f.onLink, m.g.Groups.OfLink)
	add(f.into, func(node int32) []int32 {
		if f.endsAt(node) {
			return nil
		}
		return m.g.Groups.OfNode(node)
	})
}

// allowOne lets one path use each element, or none if it is taken. It returns a
// price above that of sharing them all.
func (m *model) allowOne(kind string, users contest, taken map[int32]bool, price float64) (nextPrice float64) {
	nextPrice = price
	for _, element := range slices.Sorted(maps.Keys(users)) {
		room := 1
		if taken[element] {
			room = 0
		}
		extra := len(users[element]) - room
		if extra == 0 {
			continue
		}
		use := slices.Concat(users[element]...)
		if m.fallback {
			shared := m.binary("shared_%s%d", kind, element+1)
			use, m.objective = append(use, term{-float64(extra), shared}), append(m.objective, term{price, shared})
			nextPrice += price
		}
		m.require(kind, use, "<=", float64(room))
	}
	if nextPrice > price {
		m.commentf("fallback: each shared %s adds %s to the objective.", kind, decimal.Format(price))
	}
	return nextPrice
}

// mustDiffer keeps two paths from being the same list of links.
func (m *model) mustDiffer(f, other *flow) {
	if min(f.from, f.to, other.from, other.to) == graph.None {
		m.mustDifferAnywhere(f, other)
		return
	}
	if f.isEmpty() || !other.endsAt(f.from) || !other.endsAt(f.to) {
		return
	}
	var own sum
	for _, a := range f.arcs {
		x := sum{{1, f.variable[a]}}
		switch {
		case f.from == other.from:
			only := m.binary("only%d_%d_%d", f.number, other.number, a+1)
			m.require("differ", append(x.times(-1), term{1, only}), "<=", 0)
			if y, has := other.variable[a]; has {
				m.require("differ", sum{{1, only}, {1, y}}, "<=", 1)
			}
			own = append(own, term{1, only})
		case m.g.Tail[a] == f.from && m.g.Head[a] == f.to: // Only one link reads the same from both ends.
			m.require("differ", append(x, other.onLink[m.g.Link[a]]...), "<=", 1)
		}
	}
	if f.from == other.from {
		m.require("differ", own, ">=", 1)
	}
}

// mustDifferAnywhere is mustDiffer for paths whose ends are not fixed, so that one may be a part of the other.
func (m *model) mustDifferAnywhere(f, other *flow) {
	if f.isEmpty() || other.isEmpty() {
		return
	}
	var own sum
	for _, pair := range [...][2]*flow{{f, other}, {other, f}} {
		one, rest := pair[0], pair[1]
		for _, a := range one.arcs {
			only, rival := m.binary("only%d_%d_%d", one.number, rest.number, a+1), sum{}
			if y, has := rest.variable[a]; has {
				rival = append(rival, term{1, y})
			}
			tail, head := m.g.Tail[a], m.g.Head[a]
			if one.endsAt(tail) && one.endsAt(head) && rest.endsAt(tail) && rest.endsAt(head) { // One link reads the same from both ends.
				rival = slices.Clip(rest.onLink[m.g.Link[a]])
			}
			m.require("differ", sum{{1, only}, {-1, one.variable[a]}}, "<=", 0)
			m.require("differ", append(rival, term{1, only}), "<=", 1)
			own = append(own, term{1, only})
		}
	}
	m.require("differ", own, ">=", 1)
}
