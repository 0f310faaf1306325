package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// A probe is a demand about to get one more field, with the answer that it has without it.
type probe struct {
	network.Demand
	net        *network.Network
	fast, slow plan.Path
	partner    *network.Demand // a second row, for a group
}

// A binding sets one field so that it is likely to rule out the answer.
type binding struct {
	field string
	set   func(*probe)
}

func bindings() []binding {
	under := func(d time.Duration) network.Optional[time.Duration] {
		return network.AtMost(max(0, d-time.Microsecond))
	}
	return []binding{
		{"none", func(*probe) {}},
		{"max_backup_delay", func(p *probe) { p.MaxBackupDelay, p.MaxDelay = p.MaxDelay, under(p.fast.Delay) }},
		{"max_total_delay", func(p *probe) { p.MaxTotalDelay = under(p.fast.Delay + p.slow.Delay) }},
		{"max_hops", func(p *probe) { p.MaxHops = network.AtMost(max(len(p.fast.Links), len(p.slow.Links)) - 1) }},
		{"max_loss", func(p *probe) { p.MaxLoss = network.AtMost(0.95 * max(p.loss(p.fast), p.loss(p.slow))) }},
		{"max_skew", func(p *probe) { p.MaxSkew = under((p.slow.Delay - p.fast.Delay) / 2) }},
		{"bandwidth", func(p *probe) { p.Bandwidth = 40 }},
		{"both_ways", func(p *probe) { p.Bandwidth, p.BothWays = 40, true }},
		{"avoid_nodes", func(p *probe) { p.AvoidNodes = []string{middle(p.slow.Nodes)} }},
		{"avoid_links", func(p *probe) { p.AvoidLinks = []string{middle(p.slow.Links)} }},
		{"avoid_srlgs", func(p *probe) { p.AvoidSRLGs = p.oneGroup() }},
		{"avoid_tags", func(p *probe) { p.AvoidTags = []string{"leased"} }},
		{"need_tags", func(p *probe) { p.NeedTags = []string{"owned"} }},
		{"any_tags", func(p *probe) { p.AnyTags = []string{"owned", "swapped"} }},
		{"max_sums", func(p *probe) {
			p.MaxSums = []network.SumBound{{Column: "loss", Most: 0.95 * max(p.loss(p.fast), p.loss(p.slow))}}
		}},
		{"min_delay", func(p *probe) {
			p.MinDelay = network.Some(p.fast.Delay + (p.slow.Delay-p.fast.Delay)/2 + time.Microsecond)
		}},
		{"to_any", func(p *probe) { p.To, p.ToAny = "", p.withNeighbour(p.To) }},
		{"from_any", func(p *probe) { p.From, p.FromAny = "", p.withNeighbour(p.From) }},
		{"via", func(p *probe) { p.Via = []string{p.beside(middle(p.fast.Nodes))} }},
		{"keep", func(p *probe) { p.Keep = p.fastestPath() }},
		{"shortest_first", func(p *probe) { p.ShortestFirst = true }},
		{"minimize delay", func(p *probe) { p.Minimize = network.MinDelay }},
		{"minimize hops", func(p *probe) { p.Minimize = network.MinHops }},
		{"fallback", func(p *probe) { p.Fallback, p.MaxDelay = true, under((p.fast.Delay+p.slow.Delay)/2) }},
		{"fallback, node and srlg", func(p *probe) { p.Fallback, p.Disjoint = true, network.NodeDisjoint|network.SRLGDisjoint }},
		{"group", func(p *probe) {
			p.Group, p.Paths = p.ID, 1
			p.partner = &network.Demand{ID: p.ID + "b", From: p.beside(p.From), To: p.beside(p.To), Group: p.ID, MaxDelay: p.MaxDelay}
		}},
	}
}

func middle(names []string) string { return names[len(names)/2] }

func (p *probe) link(id string) network.Link {
	i, _ := p.net.LinkIndex(id)
	return p.net.Link(i)
}

// loss is near enough to the path's, since links lose little.
func (p *probe) loss(path plan.Path) (sum float64) {
	for _, id := range path.Links {
		sum += p.link(id).Loss
	}
	return sum
}

// oneGroup returns a risk group that the answer touches, looking from the middle of a path.
func (p *probe) oneGroup() []string {
	for _, id := range slices.Concat(p.slow.Links[len(p.slow.Links)/2:], p.fast.Links, p.slow.Links) {
		if groups := p.link(id).SRLGs; len(groups) > 0 {
			return groups[:1]
		}
	}
	return nil
}

// beside returns the nearest node, in hops, that is on neither path.
func (p *probe) beside(node string) string {
	for queue, at := []string{node}, 0; at < len(queue); at++ {
		if !slices.Contains(p.fast.Nodes, queue[at]) && !slices.Contains(p.slow.Nodes, queue[at]) {
			return queue[at]
		}
		for _, l := range p.net.Links() {
			if l.To == queue[at] {
				l = l.Reversed()
			}
			if l.From == queue[at] && !slices.Contains(queue, l.To) {
				queue = append(queue, l.To)
			}
		}
	}
	return node
}

func (p *probe) withNeighbour(end string) []string {
	if other := p.beside(end); other != p.From && other != p.To {
		return []string{end, other}
	}
	return []string{end}
}

func (p *probe) fastestPath() []string {
	r, err := paths.NewRouter(p.net, paths.Options{}).Route(context.Background(), network.Demand{From: p.From, To: p.To, Paths: 1, Minimize: network.MinDelay})
	if err != nil || len(r.Paths) == 0 {
		return nil
	}
	return r.Paths[0].Links
}

// furnish gives a network seeded losses, capacities and tags, which the cases lack.
func furnish(net *network.Network) (*network.Network, error) {
	rng := rand.New(rand.NewPCG(1, 1))
	var links []network.Link
	for _, l := range net.Links() {
		l.Loss, l.Capacity, l.CapacityBack, l.Tags = float64(1+rng.IntN(100))/1000, network.Some(100.0), network.Some(100.0), []string{"owned"}
		switch rng.IntN(20) {
		case 0:
			l.Capacity = network.Some(10.0)
		case 1:
			l.CapacityBack = network.Some(10.0)
		case 2:
			l.Tags = []string{"leased"}
		}
		links = append(links, l)
	}
	return network.New(nil, links, net.Demands()...)
}

func (b *bench) fieldsSection() error {
	header("Case and field", "Results", "Changed", "Proven", "Mean", "Slowest")
	for _, r := range []role{small, medium} {
		t, err := b.network(r)
		if err != nil {
			return err
		}
		net, err := netfile.Read(t.folder)
		if err == nil {
			net, err = furnish(net)
		}
		if err != nil {
			return err
		}
		base, err := paths.NewRouter(net, paths.Options{}).Solve(context.Background(), net.Demands())
		if err != nil {
			return err
		}
		base.Results = slices.DeleteFunc(base.Results, func(r plan.Result) bool { return r.Status != plan.Optimal })
		for _, bind := range bindings() {
			if title := t.name + " " + bind.field; b.wants(title) {
				if err := b.fieldRow(title, base, bind); err != nil {
					return fmt.Errorf("%s: %w", title, err)
				}
			}
		}
	}
	return nil
}

func (b *bench) fieldRow(title string, base *plan.Plan, bind binding) error {
	var demands []network.Demand
	before := map[string]float64{}
	for _, r := range base.Results {
		p := probe{Demand: r.Demand, net: base.Network, fast: r.Paths[0], slow: r.Paths[1]}
		bind.set(&p)
		if demands, before[r.ID] = append(demands, p.Demand), r.Cost; p.partner != nil {
			demands = append(demands, *p.partner)
		}
	}
	var best lap
	for range b.passes {
		pass, err := solveInProcess(base.Network, demands)
		if err != nil {
			return err
		}
		best = best.keepBest(pass)
	}
	changed, slowest := 0, 0.0
	for _, a := range best {
		if slowest = max(slowest, a.seconds); a.status != string(plan.Optimal) || a.cost != before[a.id] {
			changed++
		}
	}
	share := func(n int) string { return fmt.Sprintf("%.1f %%", 100*float64(n)/float64(len(best))) }
	row(title, len(best), share(changed), share(len(best)-best.open()), duration(best.seconds()/float64(len(best))), duration(slowest))
	return nil
}

// solveInProcess answers demands on one thread with a new router, and verifies the plan.
func solveInProcess(net *network.Network, demands []network.Demand) (lap, error) {
	const limit = 10 * time.Second // the default
	p, err := paths.NewRouter(net, paths.Options{Threads: 1, Timings: true, TimeLimit: limit}).Solve(context.Background(), demands)
	if err != nil {
		return nil, err
	}
	answers := make(lap, len(p.Results))
	for i, r := range p.Results {
		answers[i] = answer{r.ID, string(r.Status), r.Cost, r.SolveSeconds.Or(0)}
		if r.Status == plan.Invalid {
			return nil, fmt.Errorf("%s is invalid: %s", r.ID, r.Reason.Message)
		}
		if r.Status == plan.Relaxed && answers[i].seconds < limit.Seconds() {
			answers[i].status = provenRelaxed
		}
	}
	return answers, verify.Plan(p).Err()
}
