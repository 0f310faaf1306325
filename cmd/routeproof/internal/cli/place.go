package cli

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
)

func (a *app) placeCommand() *cobra.Command {
	var options place.Options
	cmd := &cobra.Command{
		Use:     "place NETWORK",
		GroupID: groupSolve,
		Short:   "Route all demands at once within the links' capacities",
		Long: `Route all demands at once, reserving each one's bandwidth, and prove how far from
the best the answer can be. Each direction of a link has its own capacity.

A demand takes one path, up to K with --split, or a protected set with --paths 2,
where every path carries all of it. Deployed paths, given as keep, stay where
they are. If not all fits, as little bandwidth as possible is left out, and the
links in the way are named. Only the objective utilisation and the thesis's
methods may overload a link, and then the plan is relaxed.

With --time-limit the search goes on until then, unless it proves its answer.`,
		Example: `  routeproof place traffic
  routeproof place traffic --objective utilisation --split 2 -o plan.html
  routeproof place europe --paths 2 --both-ways --time-limit 5s`,
		Args: takes(1),
		RunE: func(cmd *cobra.Command, args []string) error { return a.runPlace(cmd.Context(), options, args[0]) },
	}
	cmd.Flags().Var(parsed(&options.Objective, parsePlaceObjective), "objective", "the `goal`: least cost, peak utilisation, or rejected bandwidth (default cost)")
	cmd.Flags().Var(parsed(&options.Split, parsePositive), "split", "spread each unprotected demand over at most `K` paths (default 1)")
	complete(cmd, "objective", plan.ObjectiveCost, plan.ObjectiveUtilisation, plan.ObjectiveRejected)
	a.addDemandFlags(cmd, append(videoFields(), "shortest-first", "fallback", "group")...)
	cmd.Flags().Lookup("paths").Usage = "how many disjoint paths, each with the whole bandwidth (default 1)"
	cmd.Flags().Lookup("bandwidth").Usage = "what each demand reserves"
	a.addSolverFlags(cmd, place.Methods, "tradeoff", "epsilon", "explain", "timings")
	a.addOutputFlags(cmd, planOutput)
	a.addInputFlags(cmd)
	return cmd
}

func parsePlaceObjective(text string) (string, error) {
	return text, place.Options{Objective: text}.Check()
}

func (a *app) runPlace(ctx context.Context, options place.Options, path string) error {
	s, solve := &a.solver, place.Solve
	options.Method, options.TimeLimit, options.Threads, options.Seed = s.method, s.timeLimit, s.threads, s.seed
	if s.method == methodAll {
		options.Method, solve = "", place.Compare
	}
	if err := options.Check(); err != nil {
		return usagef("%v", err)
	}
	net, err := a.loadNetwork(path)
	if err != nil {
		return err
	}
	demands, err := a.loadDemands(net)
	if err != nil {
		return err
	}
	a.warnOfNothingToPlace(net, demands)
	bar := a.startProgress("Placing", 0)
	options.Progress = func(p place.Progress) {
		bar.setDetail(fmt.Sprintf("%s %s, lower bound %s", p.Objective, view.ObjectiveFigure(p.Objective, p.Value), view.ObjectiveFigure(p.Objective, p.LowerBound)))
	}
	p, err := solve(ctx, net, demands, options)
	bar.stop()
	return a.deliver(p, err)
}

// warnOfNothingToPlace points out input that is valid but most likely not what was meant.
func (a *app) warnOfNothingToPlace(net *network.Network, demands []network.Demand) {
	weightless := slices.DeleteFunc(slices.Clone(demands), func(d network.Demand) bool { return d.Bandwidth > 0 || d.Fault != nil })
	if len(weightless) > 0 {
		a.notef("Warning: no bandwidth is reserved for %d of %s; give them a bandwidth column or --bandwidth.", len(weightless), words.Count(len(demands), "demand"))
	}
	for _, link := range net.Links() {
		if link.Capacity.IsSet() || link.CapacityBack.IsSet() {
			return
		}
	}
	a.notef("Warning: no link has a capacity, so every demand takes its cheapest route.")
}
