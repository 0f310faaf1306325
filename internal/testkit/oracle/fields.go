package oracle

import (
	"math"
	"slices"
	"time"

	"github.com/routeproof/routeproof/network"
)

// fill gives the named fields of a demand values taken from its paths.
func (g *Generator) fill(net *network.Network, d *network.Demand, fields []string) {
	counted := g.Segments && g.chance(0.9)
	if len(fields) == 0 && !counted {
		return
	}
	q := question{net: net, risks: riskNames(net)}
	paths := q.listPaths(d)
	if len(paths) == 0 {
		paths = []*path{{}}
	}
	if counted {
		d.MaxLabels = network.AtMost(max(0, min(q.fewestSegments(pick(g, paths...).way), pick(g, 2, 3, 9))-pick(g, 0, 0, 0, 1)))
	}
	for _, field := range fields {
		if !g.setBound(net, d, field, paths) && !g.setExclusion(&q, d, field) {
			g.setChoice(net, d, field, pick(g, paths...))
		}
	}
}

func (g *Generator) setBound(net *network.Network, d *network.Demand, field string, paths []*path) (known bool) {
	near := func(delay time.Duration) network.Optional[time.Duration] {
		return network.AtMost(max(0, delay-pick(g, 0, 0, 0, time.Microsecond)))
	}
	p := pick(g, paths...)
	switch field {
	case "max_delay":
		d.MaxDelay = near(p.Delay)
	case "max_backup_delay":
		d.MaxBackupDelay = near(p.Delay)
	case "max_total_delay":
		var total time.Duration
		for range d.Paths {
			total += pick(g, paths...).Delay
		}
		d.MaxTotalDelay = near(total)
	case "max_skew":
		d.MaxSkew = near((p.Delay - pick(g, paths...).Delay).Abs())
	case "max_hops":
		d.MaxHops = network.AtMost(len(p.Links))
	case "max_loss":
		var links []network.Link
		for _, id := range p.Links {
			i, _ := net.LinkIndex(id)
			links = append(links, net.Link(i))
		}
		lost, _ := loss(links).Float64()
		d.MaxLoss = network.AtMost(pick(g, lost, lost, math.Nextafter(lost, 0)))
	default:
		return false
	}
	return true
}

func (g *Generator) setExclusion(q *question, d *network.Demand, field string) (known bool) {
	switch field {
	case "bandwidth":
		d.Bandwidth = pick(g, 1, 2.5, 10)
	case "both_ways":
		d.BothWays, d.Bandwidth = true, pick(g, 0, 1, 2.5, 10)
	case "avoid_nodes":
		d.AvoidNodes = []string{q.net.NodeID(g.rng.IntN(q.net.NumNodes()))}
	case "avoid_links":
		for range min(pick(g, 1, 2), q.net.NumLinks()) {
			d.AvoidLinks = append(d.AvoidLinks, q.net.LinkID(g.rng.IntN(q.net.NumLinks())))
		}
	case "avoid_srlgs":
		if len(q.risks) > 0 {
			d.AvoidSRLGs = []string{pick(g, q.risks...)}
		}
	case "avoid_tags":
		d.AvoidTags = pick(g, []string{"sea"}, []string{"leased", "unused"}, []string{"sea", "leased"})
	case "need_tags":
		d.NeedTags = append([]string{"lit"}, g.some(0.05, "sea", "unused")...)
	default:
		return false
	}
	return true
}

func (g *Generator) setChoice(net *network.Network, d *network.Demand, field string, p *path) {
	switch field {
	case "via":
		if d.Via = g.some(0.4, p.Nodes...); len(d.Via) == 0 || g.chance(0.2) {
			d.Via = append(d.Via, net.NodeID(g.rng.IntN(net.NumNodes())))
		}
	case "keep":
		d.Keep = slices.Clone(p.Links)
	case "shortest_first":
		d.ShortestFirst = true
	case "minimize":
		d.Minimize = pick(g, network.MinDelay, network.MinHops)
	case "fallback":
		d.Fallback = true
	default:
		if !g.setSiteField(d, field, p) {
			panic("oracle: no demand field is named " + field)
		}
	}
}
