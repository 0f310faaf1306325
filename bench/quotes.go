package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// A frailty says what fails in a network.
type frailty struct {
	name          string
	link          func(*network.Link, *rand.Rand) float64
	nodes, groups network.Optional[float64]
}

func frailties() []frailty {
	random := func(_ *network.Link, rng *rand.Rand) float64 {
		return [...]float64{99.9, 99.95, 99.98, 99.99, 99.995}[rng.IntN(5)]
	}
	byLength := func(l *network.Link, _ *rand.Rand) float64 { return 100 - l.Delay.Seconds()*80 } // 3 cuts a year in 1,000 km, for 12 h
	return []frailty{
		{name: "links at random", link: random},
		{name: "links by length", link: byLength},
		{name: "links and nodes", link: random, nodes: network.Some(99.999)},
		{name: "links, nodes and groups", link: random, nodes: network.Some(99.999), groups: network.Some(99.99)},
	}
}

func (f *frailty) furnish(net *network.Network) (*network.Network, error) {
	var b network.Builder
	var groups []string
	rng := rand.New(rand.NewPCG(1, 1))
	for _, node := range net.Nodes() {
		node.Availability = f.nodes
		if err := b.AddNode(node); err != nil {
			return nil, err
		}
	}
	for _, link := range net.Links() {
		link.Availability, groups = network.Some(f.link(&link, rng)), append(groups, link.SRLGs...)
		if err := b.AddLink(link); err != nil {
			return nil, err
		}
	}
	slices.Sort(groups)
	for _, id := range slices.Compact(groups) {
		if err := b.AddRiskGroups(network.RiskGroup{ID: id, Availability: f.groups.Or(100)}); err != nil {
			return nil, err
		}
	}
	b.SetDemands(net.Demands())
	return b.Build()
}

func (b *bench) quotesSection() error {
	header("Case and request", "Results", "Met", "Proven", "Mean", "Slowest", "Against plain")
	for _, r := range []role{small, medium} {
		t, err := b.network(r)
		if err != nil {
			return err
		}
		name := t.name
		net, err := netfile.Read(t.folder)
		if err != nil {
			return err
		}
		for _, count := range []int{1, 2, 3} {
			if err := b.quoteRow(fmt.Sprintf("%s, k=%d, 10 alternatives", name, count), net, count, 10, 0); err != nil {
				return err
			}
		}
		for _, f := range frailties() {
			frail, err := f.furnish(net)
			if err != nil {
				return err
			}
			for _, downtime := range []float64{0.99, 0.8, 0.5} {
				if err := b.quoteRow(fmt.Sprintf("%s, %s, downtime × %v", name, f.name, downtime), frail, 2, 0, downtime); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// quoteRow times the demands that have an answer with so many paths, first as they are, and then with alternatives
// or with a min_availability that leaves only a share of that answer's downtime.
func (b *bench) quoteRow(title string, net *network.Network, count, alternatives int, downtime float64) error {
	if !b.wants(title) {
		return nil
	}
	var plain, asked []network.Demand
	router := paths.NewRouter(net, paths.Options{})
	for _, d := range net.Demands() {
		d.Paths = count
		r, err := router.Route(context.Background(), d)
		if err != nil {
			return err
		}
		if r.Status != plan.Optimal {
			continue
		}
		plain = append(plain, d)
		if downtime > 0 {
			d.MinAvailability = network.Some(100 - (100-r.Availability.Or(0))*downtime)
		}
		asked = append(asked, d)
	}
	before, err := b.quoteLap(net, plain, 0)
	if err != nil || len(plain) == 0 {
		return err
	}
	after, err := b.quoteLap(net, asked, alternatives)
	if err != nil {
		return fmt.Errorf("%s: %w", title, err)
	}
	met, slowest := 0, 0.0
	for _, a := range after {
		if slowest = max(slowest, a.seconds); plan.Status(a.status).Met() {
			met++
		}
	}
	proven := fmt.Sprintf("%.1f %%", 100*float64(len(after)-after.open())/float64(len(after)))
	row(title, len(after), met, proven, duration(after.seconds()/float64(len(after))), duration(slowest), fmt.Sprintf("%.1f ×", after.seconds()/before.seconds()))
	return nil
}

func (b *bench) quoteLap(net *network.Network, demands []network.Demand, alternatives int) (best lap, err error) {
	for range b.passes {
		p, err := paths.Solve(context.Background(), net, demands, paths.Options{Threads: 1, Timings: true, Alternatives: alternatives})
		if err != nil {
			return nil, err
		}
		if err := verify.Plan(p).Err(); err != nil {
			return nil, err
		}
		pass := make(lap, len(p.Results))
		for i, r := range p.Results {
			if r.AlternativesCut {
				r.Status = plan.Feasible
			}
			pass[i] = answer{r.ID, string(r.Status), r.Cost, r.SolveSeconds.Or(0)}
		}
		best = best.keepBest(pass)
	}
	return best, nil
}
