package job

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/network"
)

// relink returns now with the ids that its links had in then, or nil if they
// have those already. Links without ids of their own are numbered by row, so
// one row more or less renames all that follow, and only their ends tell them.
func relink(then, now *network.Network) *network.Network {
	if then == nil || !numberedByRow(then) || !numberedByRow(now) {
		return nil
	}
	old, links := linksOf(then), linksOf(now)
	common := min(len(old), len(links))
	if slices.EqualFunc(old[:common], links[:common], func(a, b network.Link) bool { return ends(a) == ends(b) }) {
		return nil
	}
	before, after := byEnds(old), byEnds(links)
	for pair, parallel := range after {
		inherit(before[pair], parallel)
	}
	// Only the ids differ from those of a valid network, and they are unique, so nothing fails.
	var b network.Builder
	for _, node := range now.Nodes() {
		_ = b.AddNode(node)
	}
	for i := range links {
		_ = b.AddLink(links[i])
	}
	_ = b.AddRiskGroups(now.RiskGroups()...)
	relinked, _ := b.Build()
	return relinked
}

// inherit gives links between two nodes the ids of those that were there. Unchanged
// ones go first. The rest go in order, unless their number has changed: a guess
// could then pass a path whose own link is gone.
func inherit(old, links []*network.Link) {
	if len(old) == 1 && len(links) == 1 {
		links[0].ID = old[0].ID
		return
	}
	alike := map[string][]*network.Link{}
	for _, l := range old {
		alike[values(*l)] = append(alike[values(*l)], l)
	}
	taken := map[*network.Link]bool{}
	var changed []*network.Link
	for _, l := range links {
		if key := values(*l); len(alike[key]) > 0 {
			l.ID, taken[alike[key][0]], alike[key] = alike[key][0].ID, true, alike[key][1:]
		} else {
			changed = append(changed, l)
		}
	}
	old = slices.DeleteFunc(old, func(l *network.Link) bool { return taken[l] })
	for i, l := range changed {
		if len(changed) == len(old) {
			l.ID = old[i].ID
		} else {
			l.ID = "new-" + l.ID
		}
	}
}

func numberedByRow(net *network.Network) bool {
	for i, l := range net.Links() {
		if l.ID != "e"+strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}

func linksOf(net *network.Network) []network.Link {
	links := make([]network.Link, net.NumLinks())
	for i, l := range net.Links() {
		links[i] = l
	}
	return links
}

func byEnds(links []network.Link) map[[2]string][]*network.Link {
	groups := map[[2]string][]*network.Link{}
	for i, l := range links {
		groups[ends(l)] = append(groups[ends(l)], &links[i])
	}
	return groups
}

func ends(l network.Link) [2]string { return [2]string{min(l.From, l.To), max(l.From, l.To)} }

// values returns all that is known of a link but its id.
func values(l network.Link) string {
	if l.ID = ""; l.From > l.To && !l.Directed {
		l = l.Reversed()
	}
	return fmt.Sprintf("%#v", l)
}
