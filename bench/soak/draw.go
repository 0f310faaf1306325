package main

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A draft is a demand that is being drawn. Its bounds lie near what its fastest path needs, so that they bind.
type draft struct {
	network.Demand
	rng     *rand.Rand
	net     *network.Network
	fastest plan.Path
}

// A setter gives a demand one more field. The searches of some are exponential, so they keep to small networks.
type setter struct {
	mostNodes int
	set       func(*draft)
}

const anySize = 1 << 30

var setters = []setter{
	{anySize, func(d *draft) { d.MaxBackupDelay = d.delay(1, 110, 200) }},
	{anySize, func(d *draft) { d.Minimize = pick(d.rng, network.MinDelay, network.MinHops) }},
	{anySize, func(d *draft) { d.Bandwidth, d.BothWays = pick(d.rng, 40., 100), d.rng.IntN(2) == 0 }},
	{anySize, func(d *draft) { d.AvoidNodes = []string{d.anyNode()} }},
	{anySize, func(d *draft) { d.AvoidLinks = []string{pick(d.rng, d.fastest.Links...)} }},
	{anySize, func(d *draft) { d.AvoidSRLGs = d.net.Link(d.rng.IntN(d.net.NumLinks())).SRLGs }},
	{anySize, func(d *draft) { d.AvoidTags = []string{"leased"} }},
	{anySize, func(d *draft) { d.NeedTags = []string{"lit"} }},
	{anySize, func(d *draft) { d.AnyTags = []string{"lit", "leased"} }},
	{anySize, func(d *draft) { d.Keep = d.fastest.Links }},
	{anySize, func(d *draft) { d.ShortestFirst = true }},
	{1000, func(d *draft) { d.MaxTotalDelay = d.delay(d.Paths, 100, 160) }},
	{1000, func(d *draft) { d.MaxHops = network.AtMost(len(d.fastest.Links) + d.rng.IntN(4)) }},
	{1000, func(d *draft) { d.MaxLoss = network.AtMost(float64((2+len(d.fastest.Links))*(3+d.rng.IntN(6))) / 100) }},
	{250, func(d *draft) { d.MaxLabels = network.AtMost(2 + d.rng.IntN(4)) }},
	{250, (*draft).endAnywhere},
	{100, func(d *draft) { d.Via = []string{d.anyNode()} }},
	{100, func(d *draft) { d.Fallback = true }},
	{50, func(d *draft) { d.MaxSkew = d.delay(1, 2, 30) }},
	{50, func(d *draft) { d.MinDelay = d.delay(1, 100, 120) }},
}

func pick[T any](rng *rand.Rand, items ...T) T { return items[rng.IntN(len(items))] }

func (d *draft) anyNode() string { return d.net.NodeID(d.rng.IntN(d.net.NumNodes())) }

// endAnywhere lets the paths end at the target or at two other nodes.
func (d *draft) endAnywhere() {
	if d.To != "" {
		d.To, d.ToAny = "", []string{d.To}
	}
	for len(d.ToAny) < 3 {
		if node := d.anyNode(); node != d.From && !slices.Contains(d.ToAny, node) {
			d.ToAny = append(d.ToAny, node)
		}
	}
}

// delay returns a bound from least to most percent of the fastest path's delay, for so many paths.
func (d *draft) delay(paths, least, most int) network.Optional[time.Duration] {
	return network.AtMost(d.fastest.Delay * time.Duration(paths*(least+d.rng.IntN(most-least+1))) / 100)
}

// drawRows returns a demand, or now and then the rows of a group.
func drawRows(rng *rand.Rand, at *site) []network.Demand {
	if at.net.NumNodes() > 250 || rng.IntN(12) > 0 {
		return []network.Demand{drawDemand(rng, at, pick(rng, 1, 2, 2, 2, 2, 2, 2, 3))}
	}
	rows := make([]network.Demand, 2+rng.IntN(2))
	for i := range rows {
		rows[i] = drawDemand(rng, at, 1)
		rows[i].ID, rows[i].Group, rows[i].Minimize = "d"+strconv.Itoa(i+1), "g", rows[0].Minimize
	}
	return rows
}

func drawDemand(rng *rand.Rand, at *site, paths int) network.Demand {
	d := &draft{rng: rng, net: at.net}
	for len(d.fastest.Links) == 0 {
		d.From, d.To = d.anyNode(), d.anyNode()
		r, _ := at.plain.Route(context.Background(), network.Demand{From: d.From, To: d.To, Paths: 1, Minimize: network.MinDelay})
		if len(r.Paths) > 0 {
			d.fastest = r.Paths[0]
		}
	}
	const link, node, srlg = network.LinkDisjoint, network.NodeDisjoint, network.SRLGDisjoint
	d.ID, d.Paths, d.Disjoint = "d1", paths, pick(rng, link, link, link, node, node, srlg, node|srlg)
	if at.net.NumNodes() > 250 {
		d.MaxDelay = d.delay(1, 100, 110+10*paths)
	} else {
		d.MaxDelay = d.delay(1, 90+10*paths, 160+40*paths)
	}
	for range pick(rng, 0, 0, 1, 1, 1, 2, 3) {
		if s := pick(rng, setters...); at.net.NumNodes() <= s.mostNodes {
			s.set(d)
		}
	}
	return d.Demand
}

func describe(rows []network.Demand) []byte {
	text, _ := json.Marshal(rows) // A demand always encodes.
	return text
}
