package cli

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/backbone"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func (a *app) backboneCommand() *cobra.Command {
	var options backbone.Options
	cmd := &cobra.Command{
		Use:     "backbone NETWORK",
		GroupID: groupSolve,
		Short:   "Connect every site at the least cost of links and hubs",
		Long: `Choose the links and the hubs that connect every node at the least cost. A hub
is a node that passes traffic on, and its price is its cost in nodes.csv.

  tree        a spanning tree; each node with two links or more is a hub
  dual-homed  hubs joined by a tree; every other node has links to two of them
  ring        hubs joined by a cycle; every other node has a link to one`,
		Example: `  routeproof backbone europe
  routeproof backbone europe --shape ring -o ring.html
  routeproof backbone region --max-total-delay 3.5ms --method all`,
		Args: takes(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.runBackbone(cmd.Context(), args[0], options)
		},
	}
	cmd.Flags().StringVar(&options.Shape, "shape", "", "the `shape`: tree, dual-homed or ring (default tree)")
	cmd.Flags().Var(parsed(&options.MaxTotalDelay, parseBudget), "max-total-delay", "bound on the sum of all its links' `delay`s, in ms or with a unit")
	complete(cmd, "shape", plan.ShapeTree, plan.ShapeDualHomed, plan.ShapeRing)
	a.addSolverFlags(cmd, backbone.Methods, "epsilon", "explain")
	a.addOutputFlags(cmd, planOutput)
	a.addInputFlags(cmd)
	return cmd
}

func parseBudget(text string) (network.Optional[time.Duration], error) {
	budget, err := units.ParseDelay(text)
	return network.AtMost(budget), err
}

func (a *app) runBackbone(ctx context.Context, path string, options backbone.Options) error {
	s, solve := &a.solver, backbone.Solve
	options.Tradeoff, options.TimeLimit, options.Threads, options.Seed, options.Timings = s.tradeoff, s.timeLimit, s.threads, s.seed, s.timings
	if s.method == methodAll {
		solve = backbone.Compare
	} else {
		options.Method = s.method
	}
	if err := options.Check(); err != nil {
		return usagef("%w", err)
	}
	net, err := a.loadNetwork(path)
	if err != nil {
		return err
	}
	a.noteBackboneInput(net)
	bar := a.startProgress("Designing the backbone", 0)
	p, err := solve(ctx, net, options)
	bar.stop()
	return a.deliver(p, err)
}

// noteBackboneInput points out what a network made for routing may leave unsaid.
func (a *app) noteBackboneInput(net *network.Network) {
	priced, uneven := false, 0
	for _, node := range net.Nodes() {
		priced = priced || node.Cost > 0
	}
	for _, l := range net.Links() {
		if l.CostBack.Or(l.Cost) != l.Cost || l.DelayBack.Or(l.Delay) != l.Delay {
			uneven++
		}
	}
	if !priced {
		a.notef("No node has a cost, so hubs are free. Give their prices in a cost column of nodes.csv.")
	}
	if uneven > 0 {
		a.notef("The two directions differ on %s. A backbone counts the larger cost and delay.", words.Count(uneven, "link"))
	}
}
