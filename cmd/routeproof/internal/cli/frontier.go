package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

func (a *app) frontierCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:        "frontier NETWORK FROM TO",
		SuggestFor: []string{"tradeoff"},
		GroupID:    groupSolve,
		Short:      "Show what each millisecond costs a protected pair",
		Long: `List each bound on delay at which the least cost of a protected pair falls,
from the tightest bound that works to the cheapest paths there are. With
--max-delay, the list ends at that bound.`,
		Example: `  routeproof frontier europe Paris Warsaw --disjoint node,srlg
  routeproof frontier europe Paris Warsaw -o frontier.html`,
		Args:              takes(3),
		ValidArgsFunction: a.completeEnds,
		RunE: func(cmd *cobra.Command, args []string) error {
			a.solver.explain = a.solver.explain || !cmd.Flags().Changed("explain")
			return a.runFrontier(cmd.Context(), args[0], args[1], args[2])
		},
	}
	a.addDemandFlags(cmd, append(videoFields(), "demands", "group")...)
	a.addSolverFlags(cmd, paths.Methods, "method", "tradeoff", "epsilon", "threads", "seed")
	a.addOutputFlags(cmd, planOutput)
	a.addInputFlags(cmd)
	return cmd
}

func (a *app) runFrontier(ctx context.Context, path, from, to string) error {
	switch method := a.solver.method; {
	case a.demand.file != "":
		return usagef("a frontier is of one pair, so it cannot take --demands")
	case method != "" && method != "auto":
		return usagef("--method %s: only auto is exact, as a frontier needs", method)
	}
	net, err := a.loadNetwork(path)
	if err != nil {
		return err
	}
	d, err := a.pairDemand(net, from, to)
	if err != nil {
		return err
	}
	options := a.solver.pathsOptions()
	bar := a.startProgress("Tracing the frontier", 0)
	results, err := paths.NewRouter(net, options).Frontier(ctx, d)
	bar.stop()
	if err != nil && !errors.Is(err, context.Canceled) {
		return err
	}
	return a.deliver(plan.New(plan.KindFrontier, net, options.Record(), results), err)
}
