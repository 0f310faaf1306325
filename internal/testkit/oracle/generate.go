package oracle

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/network"
)

// A Generator makes small random networks and demands. One seed always gives the same ones.
type Generator struct {
	// MaxNodes and MaxLinks bound a network's size. NewGenerator sets 7 and 16.
	MaxNodes, MaxLinks int
	// Sites adds the columns of nodes and links to networks, and lists of ends, any_tags, max_sums and min_delay to demands.
	Sites bool
	// Maps puts every network on a map, and not only one in four.
	Maps bool
	// Segments adds metrics and labels to networks, and max_labels to most demands.
	Segments bool

	rng    *rand.Rand
	ground *rand.Rand // for maps alone, so that they change nothing else of a seed's cases
}

// NewGenerator returns the generator of a seed.
func NewGenerator(seed uint64) *Generator {
	return &Generator{MaxNodes: 7, MaxLinks: 16, rng: rand.New(rand.NewPCG(seed, 0x6f7261636c65)), ground: rand.New(rand.NewPCG(seed, 0x67726f756e64))}
}

func (g *Generator) chance(p float64) bool { return g.rng.Float64() < p }

func pick[T any](g *Generator, items ...T) T { return items[g.rng.IntN(len(items))] }

func (g *Generator) some(p float64, names ...string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(string) bool { return !g.chance(p) })
}

// A style says how often a network has each feature, so that plain networks are as common as odd ones.
type style struct {
	costs, delays          int     // how many different values there are; few make ties
	leastCost, leastDelay  int     // 0 or 1
	costScale              float64 // 10 gives tenths
	delayUnit              time.Duration
	opposed                bool // cheap links are slow
	oneWay, uneven         float64
	linkRisks, nodeRisks   float64
	lossy, limited, looped float64
}

func (g *Generator) style() style {
	return style{
		costs: pick(g, 2, 4, 10, 10, 100), delays: pick(g, 2, 4, 10, 10, 100),
		leastCost: pick(g, 0, 1), leastDelay: pick(g, 0, 1), costScale: pick(g, 1., 1, 10),
		delayUnit: pick(g, time.Microsecond, 100*time.Microsecond, time.Millisecond), opposed: g.chance(0.5),
		oneWay: pick(g, 0, 0, 0, 0.2, 0.7), uneven: pick(g, 0, 0, 0.4),
		linkRisks: pick(g, 0, 0.06, 0.12, 0.2), nodeRisks: pick(g, 0, 0, 0.12),
		lossy: pick(g, 0.3, 0.8), limited: pick(g, 0.2, 0.6), looped: pick(g, 0, 0, 0.05),
	}
}

// Network returns a network that may have parallel, one-way and asymmetric
// links, self loops, zero costs and delays, ties, risk groups on links and
// nodes, tags, loss and capacities.
func (g *Generator) Network() *network.Network {
	s := g.style()
	nodes := make([]network.Node, 2+max(g.rng.IntN(g.MaxNodes-1), g.rng.IntN(g.MaxNodes-1)))
	for i := range nodes {
		nodes[i] = network.Node{ID: "n" + strconv.Itoa(i), SRLGs: g.some(s.nodeRisks, "r1", "r2", "r3", "site")}
	}
	links := make([]network.Link, min(g.MaxLinks, len(nodes)+max(g.rng.IntN(2*len(nodes)+1), g.rng.IntN(2*len(nodes)+1))))
	ring := g.chance(0.7)
	for i := range links {
		from, ahead := g.rng.IntN(len(nodes)), 1+g.rng.IntN(len(nodes)-1)
		if ring && i < len(nodes) {
			from, ahead = i, 1
		} else if g.chance(s.looped) {
			ahead = 0
		}
		links[i] = g.link(&s)
		links[i].From, links[i].To = nodes[from].ID, nodes[(from+ahead)%len(nodes)].ID
	}
	g.rng.Shuffle(len(links), func(i, j int) { links[i], links[j] = links[j], links[i] })
	if g.Sites {
		g.furnish(nodes, links, &s)
	}
	if g.Segments {
		g.number(nodes, links)
	}
	if g.ground.IntN(4) == 0 || g.Maps {
		g.layOut(nodes, links)
	}
	net, err := network.New(nodes, links)
	if err != nil {
		panic(err) // Every value above is in range.
	}
	return net
}

func (g *Generator) link(s *style) network.Link {
	draw := func() (float64, time.Duration) {
		cost, delay := g.rng.IntN(s.costs), g.rng.IntN(s.delays)
		if s.opposed && g.chance(0.8) {
			delay = (s.costs - 1 - cost) * s.delays / s.costs
		}
		return float64(s.leastCost+cost) / s.costScale, time.Duration(s.leastDelay+delay) * s.delayUnit
	}
	l := network.Link{
		Directed: g.chance(s.oneWay), SRLGs: g.some(s.linkRisks, "r1", "r2", "r3", "r4", "r5"),
		Tags: append(g.some(0.85, "lit"), g.some(0.15, "sea", "leased")...),
	}
	l.Cost, l.Delay = draw()
	if g.chance(s.lossy) {
		l.Loss = pick(g, 0.1, 0.1, 0.2, 0.5, 1, 1, 2, 10)
	} else if g.chance(0.02) {
		l.Loss = 100
	}
	if g.chance(s.limited) {
		l.Capacity = network.Some(pick(g, 0, 1, 2.5, 10, 10, 40, 40))
	}
	if g.chance(s.uneven) {
		cost, delay := draw()
		l.CostBack, l.DelayBack = network.Some(cost), network.Some(delay)
	}
	if g.chance(s.uneven / 2) {
		l.CapacityBack = network.Some(pick(g, 1, 2.5, 10))
	}
	return l
}

// Plain returns a demand with only paths (1 to 4), disjoint and perhaps max_delay.
func (g *Generator) Plain(net *network.Network) network.Demand {
	if g.chance(0.2) {
		return g.With(net)
	}
	return g.With(net, "max_delay")
}

// Demand returns a demand with a random combination of fields, without group.
func (g *Generator) Demand(net *network.Network) network.Demand {
	d := g.With(net, g.fields()...)
	g.separate(net, &d)
	return d
}

// Group returns the two to four rows of a group, each with its own fields.
func (g *Generator) Group(net *network.Network) []network.Demand {
	rows := make([]network.Demand, pick(g, 2, 2, 2, 2, 3, 3, 4))
	for i := range rows {
		d := g.base(net)
		if i > 0 && g.chance(0.3) {
			d.From, d.To = rows[0].From, pick(g, rows[0].To, rows[0].To, d.To)
		}
		if i > 0 && g.chance(0.6) {
			d.Disjoint = 0
		}
		d.ID, d.Group, d.Paths = "d"+strconv.Itoa(i+1), "g", 1
		if i > 0 && (d.From == "" || d.To == "") {
			d.From, d.To, d.FromAny, d.ToAny = rows[0].From, rows[0].To, rows[0].FromAny, rows[0].ToAny
		} else {
			g.listEnds(net, &d)
		}
		g.fill(net, &d, g.fields())
		g.separate(net, &d)
		rows[i] = d
		rows[i].Minimize = rows[0].Minimize
	}
	return rows
}

// Rows returns a Group one time in four, a Plain demand as often, and otherwise a Demand.
func (g *Generator) Rows(net *network.Network) []network.Demand {
	switch g.rng.IntN(4) {
	case 0:
		return g.Group(net)
	case 1:
		return []network.Demand{g.Plain(net)}
	}
	return []network.Demand{g.Demand(net)}
}

// With returns a demand with random ends, paths and disjoint, and with the named
// fields. Bounds are those of real paths, or just under them, so they often bind.
func (g *Generator) With(net *network.Network, fields ...string) network.Demand {
	d := g.base(net)
	g.listEnds(net, &d)
	g.fill(net, &d, fields)
	return d
}

func (g *Generator) fields() []string {
	fields := g.some(pick(g, 0.06, 0.12, 0.25), "max_backup_delay", "max_total_delay", "max_hops", "max_loss", "max_skew",
		"via", "keep", "shortest_first", "minimize", "fallback", "fallback")
	fields = append(fields, g.some(0.06, "bandwidth", "both_ways", "avoid_nodes", "avoid_links", "avoid_srlgs", "avoid_tags", "need_tags")...)
	if g.Sites {
		fields = append(fields, g.siteFields()...)
	}
	return append(fields, g.some(0.5, "max_delay")...)
}

func (g *Generator) base(net *network.Network) network.Demand {
	from := g.rng.IntN(net.NumNodes())
	to := (from + 1 + g.rng.IntN(max(1, net.NumNodes()-1))) % net.NumNodes()
	if g.chance(0.02) {
		to = from
	}
	return network.Demand{
		ID: "d1", From: net.NodeID(from), To: net.NodeID(to), Paths: pick(g, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4),
		Disjoint: pick(g, 0, network.LinkDisjoint, network.NodeDisjoint, network.SRLGDisjoint, network.NodeDisjoint|network.SRLGDisjoint),
	}
}

// Describe returns a case as the JSON of its network and demands, for a test's message.
func Describe(net *network.Network, rows ...network.Demand) string {
	text, err := json.Marshal(map[string]any{"network": net, "demands": rows})
	if err != nil {
		return fmt.Sprint(err)
	}
	return string(text)
}
