package job

import (
	"context"
	"time"

	"github.com/routeproof/routeproof/backbone"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func backboneSpec() *Spec {
	return &Spec{
		Kind:    Backbone,
		Summary: "Connect every site at the least cost of links and hubs",
		Help: `Choose the links and the hubs that connect every node at the least cost. A hub
is a node that passes traffic on, and its price is its cost in nodes.csv.

  tree        a spanning tree; each node with two links or more is a hub
  dual-homed  hubs joined by a tree; every other node has links to two of them
  ring        hubs joined by a cycle; every other node has a link to one`,
		Examples: `  routeproof backbone europe
  routeproof backbone europe --shape ring -o ring.html
  routeproof backbone region --max-total-delay 3.5ms --method all`,
		Takes: TakesNetwork,
		Options: solverOptions(backbone.Methods(), "epsilon explain",
			option("shape", parseText, "the `shape`: tree, dual-homed or ring", "tree", plan.ShapeTree, plan.ShapeDualHomed, plan.ShapeRing),
			option("max_total_delay", parseBudget, "bound on the sum of all its links' `delay`s, in ms or with a unit", ""),
		),
		Methods: backbone.Methods(),
		step:    "Designing the backbone",
		check:   func(r *Request) error { return r.Options.forBackbone().Check() },
		solve: func(ctx context.Context, t *task) (*plan.Plan, error) {
			t.noteBackboneInput()
			return either(&t.Options, backbone.Solve, backbone.Compare)(ctx, t.Network, t.Options.forBackbone())
		},
	}
}

func parseBudget(text string) (network.Optional[time.Duration], error) {
	budget, err := units.ParseDelay(text)
	return network.AtMost(budget), err
}

func (o *Options) forBackbone() backbone.Options {
	return backbone.Options{
		Method: o.method(), Shape: o.Shape, MaxTotalDelay: o.MaxTotalDelay, Tradeoff: o.Tradeoff,
		TimeLimit: o.TimeLimit, Threads: o.Threads, Seed: o.Seed, Timings: o.Timings,
	}
}

// noteBackboneInput points out what a network made for routing may leave unsaid.
func (t *task) noteBackboneInput() {
	priced, uneven := false, 0
	for _, node := range t.Network.Nodes() {
		priced = priced || node.Cost > 0
	}
	for _, l := range t.Network.Links() {
		if l.CostBack.Or(l.Cost) != l.Cost || l.DelayBack.Or(l.Delay) != l.Delay {
			uneven++
		}
	}
	t.warnOfNodeColumns()
	if !priced {
		t.warnf(plan.LevelNotice, "free_hubs", "No node has a cost, so hubs are free. Give their prices in a cost column of nodes.csv.")
	}
	if uneven > 0 {
		t.warnf(plan.LevelNotice, "uneven_links", "The two directions differ on %s. A backbone counts the larger cost and delay.", words.Count(uneven, "link"))
	}
}

// warnOfNodeColumns is for a kind that routes no demands, and so has no paths for these columns to act on.
func (t *task) warnOfNodeColumns() {
	if !t.Network.AllTransit() {
		t.warnf(plan.LevelWarning, "unused_column", "'%s' cannot honour the nodes' column transit, so any node may carry the traffic of others.", t.Kind)
	}
	if t.Network.HasNodeDelays() && t.Kind == Backbone {
		t.warnf(plan.LevelNotice, "unused_column", "A backbone counts the delays of its links, and not those of the nodes.")
	}
}
