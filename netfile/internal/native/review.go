package native

import (
	"maps"
	"slices"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/network"
)

func hint(name string, known map[string]bool) string {
	return spell.Hint(name, slices.Values(slices.Sorted(maps.Keys(known))))
}

// Review warns of the slips in a typed network that would make paths look more disjoint than they are.
func Review(d *draft.Draft, net *network.Network) {
	const typed = 250_000 // A program wrote anything larger, and the checks would add a fifth to its loading.
	if net.NumLinks() > typed {
		return
	}
	d.WarnOfLookalikes("nodes", net.NumNodes(), net.NodeID)
	groups := map[string]bool{}
	// The sum is 0 when each two-way row has a twin with its ends swapped.
	var imbalance uint64
	twoWay := 0
	for i, link := range net.Links() {
		for _, group := range link.SRLGs {
			groups[group] = true
		}
		if from, to := net.Ends(i); !link.Directed && from != to {
			imbalance += scramble(from, to) - scramble(to, from)
			twoWay++
		}
	}
	if twoWay > 2 && imbalance == 0 {
		d.Warnf(intake.Repeated, 0, "every link also appears with its ends swapped, and the two count as separate links, which may carry disjoint paths; "+
			"if they are two directions of one link, keep one row")
	}
	names := slices.Sorted(maps.Keys(groups))
	d.WarnOfLookalikes("risk groups", len(names), func(i int) string { return names[i] })
}

// scramble is the finaliser of SplitMix64.
func scramble(a, b int) uint64 {
	x := uint64(a)<<32 | uint64(b)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
