package cli

import (
	"maps"
	"slices"
	"sync"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/network"
)

// An inventory is what a network offers for constraints to act on.
type inventory struct {
	tags         map[string]bool
	groups, loss bool
}

func inventoryOf(net *network.Network) inventory {
	has := inventory{tags: map[string]bool{}}
	for _, link := range net.Links() {
		has.groups, has.loss = has.groups || len(link.SRLGs) > 0, has.loss || link.Loss > 0
		for _, tag := range link.Tags {
			has.tags[tag] = true
		}
	}
	for _, node := range net.Nodes() {
		has.groups = has.groups || len(node.SRLGs) > 0
	}
	return has
}

// idleFieldChecker returns a function that names, once each, the constraints that
// find nothing in the network to act on. They are no error, since one policy may serve
// many networks, but a slip or a missing column would pass for a promise kept.
func (a *app) idleFieldChecker(net *network.Network) func(*network.Demand) {
	const mostWarnings = 10
	has := sync.OnceValue(func() inventory { return inventoryOf(net) })
	warned := map[[2]string]bool{}
	isNew := func(field, value string) bool {
		key := [2]string{field, value}
		if warned[key] || len(warned) == mostWarnings {
			return false
		}
		warned[key] = true
		return true
	}
	return func(d *network.Demand) {
		if net.NumLinks() == 0 && isNew("links", "") {
			a.notef("Warning: the network has no links; give their table, or the folder that holds it")
		}
		if d.Disjoint&network.SRLGDisjoint != 0 && !has().groups && isNew("disjoint", "") {
			a.notef("Warning: the network has no risk groups, so paths that are disjoint in srlg may still share a duct; list the groups in a column named srlg")
		}
		if d.MaxLoss.IsSet() && !has().loss && isNew("max_loss", "") {
			a.notef("Warning: no link has a loss, so every path meets max_loss; give it in a column named loss")
		}
		for _, tag := range slices.Concat(d.AvoidTags, d.NeedTags) {
			if !has().tags[tag] && isNew("tags", tag) {
				a.notef("Warning: no link has the tag %q%s", tag, spell.Hint(tag, slices.Values(slices.Sorted(maps.Keys(has().tags)))))
			}
		}
	}
}

func (a *app) warnOfIdleFields(net *network.Network, d network.Demand) {
	a.idleFieldChecker(net)(&d)
}
