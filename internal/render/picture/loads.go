package picture

import (
	"cmp"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/plan"
)

// MarkLoads draws each link by how full its fuller direction is, and crosses the bottlenecks.
func (d *Drawing) MarkLoads(s *Scene, bottlenecks []string) {
	loads := d.Busiest()
	share := func(link int) float64 { return loads[link].Utilisation.Or(0) }
	if lines := d.unrouted(); len(lines) <= 30 { // More would hide the loads; the summary counts them.
		s.Add(Layer{Class: "wanted", Label: "Not placed", Lines: lines})
	}
	s.Add(Layer{Class: "use1", Label: "Loaded, no capacity limit", Links: Where(len(loads), func(i int) bool {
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
		s.Add(Layer{Class: band.class, Label: band.label, Links: Where(len(loads), func(i int) bool { return low < share(i) && share(i) <= band.high })})
		low = band.high
	}
	worst := d.Links(bottlenecks[:min(len(bottlenecks), 5)]...)
	s.Add(Layer{Class: "bottleneck", Label: "Keeps most traffic out", Links: worst, Shape: cross})
	if n := d.Network.NumNodes(); n <= mostLabelled { // A plain node is lost among wide links.
		s.Add(Layer{Class: "stop", Nodes: Where(n, func(int) bool { return true }), Shape: Dot})
	}
	fullest := Where(len(loads), func(i int) bool { return share(i) > 0 && !slices.Contains(worst, i) })
	slices.SortStableFunc(fullest, func(a, b int) int { return cmp.Compare(share(b), share(a)) })
	d.nameLandmarks(s, located{links: worst}, fullest)
	const mostTags = 8
	for _, link := range fullest[:min(len(fullest), mostTags)] {
		// To tag some of many equal links would say that the others are less full.
		if text := words.Share(share(link)); len(fullest) <= mostTags || text != words.Share(share(fullest[mostTags])) {
			s.Tags = append(s.Tags, tag{Link: link, Text: text})
		}
	}
}

// Busiest returns, by link, the load of its fuller direction.
func (p *Picture) Busiest() []plan.Load {
	loads := make([]plan.Load, p.Network.NumLinks())
	for _, load := range p.Loads {
		i, ok := p.Network.LinkIndex(load.Link)
		if ok && cmp.Or(cmp.Compare(load.Utilisation.Or(0), loads[i].Utilisation.Or(0)), cmp.Compare(load.Load, loads[i].Load)) > 0 {
			loads[i] = load
		}
	}
	return loads
}
