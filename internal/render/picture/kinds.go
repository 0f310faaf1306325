package picture

import (
	"cmp"
	"math"
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// markLoads draws each link of a placement by how full its fuller direction is.
func (d *drawing) markLoads(s *scene) {
	loads := d.busiest()
	share := func(link int) float64 { return loads[link].Utilisation.Or(0) }
	if lines := d.unrouted(); len(lines) <= 30 { // More would hide the loads; the summary counts them.
		s.add(layer{Class: "wanted", Label: "Not placed", Lines: lines})
	}
	s.add(layer{Class: "use1", Label: "Loaded, no capacity limit", Links: where(len(loads), func(i int) bool {
		return loads[i].Load > 0 && !loads[i].Utilisation.IsSet()
	})})
	low := 0.0
	for _, band := range []struct {
		class, label string
		high         float64
	}{
		{"load1", "Up to 50% full", 0.5},
		{"load2", "50–80% full", 0.8},
		{"load3", "80–95% full", 0.95},
		{"load4", "95–100% full", 1},
		{"overload", "Over capacity", math.Inf(1)},
	} {
		s.add(layer{Class: band.class, Label: band.label, Links: where(len(loads), func(i int) bool { return low < share(i) && share(i) <= band.high })})
		low = band.high
	}
	var worst []int
	if d.Summary.Rejected.Or(0) > 0 {
		worst = d.links(d.Summary.Bottlenecks[:min(len(d.Summary.Bottlenecks), 5)]...)
		s.add(layer{Class: "bottleneck", Label: "Keeps most traffic out", Links: worst, Shape: cross})
	}
	if n := d.Network.NumNodes(); n <= mostLabelled { // A plain node is lost among wide links.
		s.add(layer{Class: "stop", Nodes: where(n, func(int) bool { return true }), Shape: dot})
	}
	fullest := where(len(loads), func(i int) bool { return share(i) > 0 && !slices.Contains(worst, i) })
	slices.SortStableFunc(fullest, func(a, b int) int { return cmp.Compare(share(b), share(a)) })
	d.nameLandmarks(s, located{links: worst}, fullest)
	const mostTags = 8
	for _, link := range fullest[:min(len(fullest), mostTags)] {
		// To tag some of many equal links would say that the others are less full.
		if text := percent(share(link)); len(fullest) <= mostTags || text != percent(share(fullest[mostTags])) {
			s.Tags = append(s.Tags, tag{link, text})
		}
	}
}

// markBackbone tells the links between hubs from those that hang a node on a hub.
func (d *drawing) markBackbone(s *scene, r *plan.Result) {
	hubs := d.nodes(r.Inner...)
	_, roles := d.roles()
	core := where(len(roles), func(i int) bool { return roles[i] == "core" })
	access := where(len(roles), func(i int) bool { return roles[i] == "access" })
	hub, coreClass := square, "core"
	if len(hubs) > 80 {
		hub, coreClass = smallSquare, "use2"
	}
	s.add(layer{Class: "access", Label: "Access link", Links: access})
	s.add(layer{Class: coreClass, Label: "Link between hubs", Links: core})
	s.add(layer{Class: "hub", Label: "Hub, paid for", Nodes: hubs, Shape: hub})
	if len(hubs) <= 40 {
		s.Named = hubs
	}
	if r.Reason != nil && len(r.Reason.Components) > 1 {
		parts := slices.Clone(r.Reason.Components)
		slices.SortStableFunc(parts, func(a, b []string) int { return cmp.Compare(len(b), len(a)) })
		s.Named = d.nodes(slices.Concat(parts[1:]...)...)
		s.add(crosses("Apart from the rest", located{nodes: s.Named}))
	}
}

// markBroadcast draws each sender's disc, and a line to each node that depends on it.
func (d *drawing) markBroadcast(s *scene, r *plan.Result) {
	var discs []disc
	var senders []int
	var feeds [][2]int
	for _, t := range r.Transmissions {
		if node, ok := d.Network.NodeIndex(t.Node); ok {
			discs, senders = append(discs, disc{node, t.Radius}), append(senders, node)
			for _, child := range d.nodes(t.Feeds...) {
				feeds = append(feeds, [2]int{node, child})
			}
		}
	}
	source, unreached := d.nodes(d.Options.Source), d.nodes(r.Unreached...)
	sender := dot
	if len(senders) > 150 {
		sender = smallDot
	}
	s.add(layer{Class: "radius", Label: "Radius", Discs: discs})
	s.add(layer{Class: "access", Label: "Sender to hearer", Lines: feeds})
	s.add(layer{Class: "target", Label: "Target", Nodes: d.nodes(d.Options.Targets...), Shape: square})
	s.add(layer{Class: "sender", Label: "Sender", Nodes: senders, Shape: sender})
	s.add(crosses("Not reached", located{nodes: unreached}))
	s.add(layer{Class: "end", Label: "Source", Nodes: source, Shape: ring})
	s.Named = source
}
