package cli

import (
	"context"
	"errors"
	"iter"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/internal/algo/numbering"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

// pathsFlags are the flags that only paths has.
type pathsFlags struct {
	allPairs bool
	shard    plan.Shard
	mipDir   string
}

func (a *app) pathsCommand() *cobra.Command {
	var flags pathsFlags
	cmd := &cobra.Command{
		Use:        "paths NETWORK [FROM TO]",
		SuggestFor: []string{"route", "solve"},
		GroupID:    groupSolve,
		Short:      "Find protected paths for one pair or for many demands",
		Long: `Find the cheapest disjoint paths that each meet a demand's bounds, or show why
there are none. By default a demand asks for two paths that share no link.

The demands are the pair FROM TO, the rows of --demands, every pair of nodes
with --all-pairs, or else the network's own. A flag such as --max-delay fills
the cells that a row leaves empty. Delays are milliseconds unless a unit
follows, and lists are separated by commas. The time limit is for each demand.`,
		Example: `  routeproof paths europe Paris Warsaw --disjoint node,srlg --max-delay 14ms
  routeproof paths europe --demands orders.csv -o plan.json -o plan.xlsx
  routeproof paths europe --all-pairs --format csv`,
		Args:              takes(1, 3),
		ValidArgsFunction: a.completeEnds,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 3 && !cmd.Flags().Changed("explain") {
				a.solver.explain = true
			}
			return a.runPaths(cmd.Context(), &flags, args[0], args[1:])
		},
	}
	cmd.Flags().BoolVar(&flags.allPairs, "all-pairs", false, "answer every pair of nodes")
	a.addDemandFlags(cmd, videoFields()...)
	a.addSolverFlags(cmd, paths.Methods, "seed")
	cmd.Flags().Var(parsed(&flags.shard, parseShard), "shard", "answer part `i/n` of the demands, from 0; auto or auto/n in a Slurm array or an Indexed Job")
	cmd.Flags().StringVar(&flags.mipDir, "export-mip", "", "also write each demand into this `folder` as ID.lp, for a MIP solver")
	a.addOutputFlags(cmd, planOutput)
	a.addInputFlags(cmd)
	return cmd
}

// completeEnds offers files for the network, and then its nodes.
func (a *app) completeEnds(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	var names []string
	if a.quiet = true; len(args) < 3 && args[0] != "-" {
		if net, err := a.loadNetwork(args[0]); err == nil {
			for _, node := range net.Nodes() {
				names = append(names, node.ID)
			}
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

func (s *solverFlags) pathsOptions() paths.Options {
	return paths.Options{
		Method: s.method, Tradeoff: s.tradeoff, Epsilon: s.epsilon, TimeLimit: s.timeLimit,
		Threads: s.threads, Explain: s.explain, Timings: s.timings,
	}
}

func (a *app) checkPathsFlags(flags *pathsFlags, ends []string) error {
	switch pair, file := len(ends) > 0, a.demand.file != ""; {
	case (pair && file) || (flags.allPairs && (pair || file)):
		return usagef("give only one of FROM TO, --demands and --all-pairs")
	case flags.allPairs && a.demand.defaults.Group != "":
		return usagef("--group would make all pairs one group; list the group's rows in a file of demands")
	case flags.shard.Count > 0 && a.solver.method == methodAll:
		return usagef("--method all compares methods over all demands, so it cannot take --shard")
	}
	return nil
}

func (a *app) runPaths(ctx context.Context, flags *pathsFlags, path string, ends []string) error {
	if err := a.checkPathsFlags(flags, ends); err != nil {
		return err
	}
	net, err := a.loadNetwork(path)
	if err != nil {
		return err
	}
	demands, err := a.pathsDemands(net, flags, ends)
	if err != nil {
		return err
	}
	if flags.mipDir != "" {
		if err := a.exportMIP(ctx, flags.mipDir, net, slices.Collect(demands)); err != nil {
			return err
		}
	}
	options := a.solver.pathsOptions()
	if options.Method == methodAll {
		options.Method = ""
		bar := a.startProgress("Comparing methods", 0)
		p, err := paths.Compare(ctx, net, slices.Collect(demands), options)
		bar.stop()
		return a.deliver(p, err)
	}
	options.Shard = flags.shard
	if err := options.Check(); err != nil {
		return usageError{err}
	}
	return a.route(ctx, net, options, demands, flags.allPairs)
}

// pathsDemands returns the demands to answer. All pairs are listed only for a
// job that cannot stream them, and are otherwise nil.
func (a *app) pathsDemands(net *network.Network, flags *pathsFlags, ends []string) (iter.Seq[network.Demand], error) {
	switch {
	case len(ends) > 0:
		d, err := a.pairDemand(net, ends[0], ends[1])
		return slices.Values([]network.Demand{d}), err
	case !flags.allPairs && a.demand.file == "" && len(net.Demands()) == 0:
		return nil, usagef("the network has no demands of its own; give FROM TO, --demands FILE or --all-pairs")
	case !flags.allPairs:
		return a.openDemands(net)
	case len(a.demand.defaults.Keep) > 0:
		return nil, usagef("--keep names the primary of one pair, so it cannot go with --all-pairs")
	}
	if net.NumNodes() > 1 { // A bad flag is one mistake, not one for each pair.
		if _, err := net.Resolve(network.Demand{From: net.NodeID(0), To: net.NodeID(1)}.WithDefaults(a.demand.defaults)); err != nil {
			return nil, err
		}
	}
	a.warnOfIdleFields(net, a.demand.defaults)
	if flags.mipDir == "" && a.solver.method != methodAll {
		return nil, nil
	}
	pairs, err := listPairs(net, a.demand.defaults)
	return slices.Values(pairs), err
}

func listPairs(net *network.Network, template network.Demand) ([]network.Demand, error) {
	const mostNodes = 1000
	if net.NumNodes() > mostNodes {
		return nil, usagef("--method all and --export-mip take --all-pairs on at most %d nodes; give a sample with --demands", mostNodes)
	}
	demands := slices.Repeat([]network.Demand{template}, numbering.NumPairs(net))
	for i := range demands {
		numbering.SetPair(&demands[i], net, i)
	}
	return demands, nil
}

// route answers the demands, or all pairs, and streams the results out.
func (a *app) route(ctx context.Context, net *network.Network, options paths.Options, demands iter.Seq[network.Demand], allPairs bool) error {
	o := &outline{net: net, options: options.Record(), timed: options.Timings}
	shard := o.options.Shard
	if !allPairs {
		options.Shard = plan.Shard{} // The book cuts it out.
	}
	router := paths.NewRouter(net, options)
	if allPairs {
		last := a.demand.defaults
		last.ID = "d" + strconv.Itoa(numbering.NumPairs(net))
		demands = slices.Values([]network.Demand{last})
	}
	run := newFingerprint(options.Timings)
	var d network.Demand // One for all, since its address is taken.
	for d = range demands {
		if o.fit(&d); shard != nil {
			run.add(&d)
		}
	}
	b := &book{demands: demands, groups: o.groups, end: o.results}
	results := func(emit func(*plan.Result) error) error { return b.route(ctx, router, emit) }
	if allPairs {
		o.results = numbering.NumPairs(net)
		results = func(emit func(*plan.Result) error) error { return router.AllPairs(ctx, a.demand.defaults, emit) }
	}
	if shard != nil {
		shard.Total, shard.Run = o.results, run.String()
		b.start, b.end = numbering.ShardRange(*shard, o.results)
		o.results = (o.results + shard.Count - 1) / shard.Count
	}
	t, err := a.deliverStream("Routing", o, results)
	if rejected, ok := errors.AsType[rejection](err); ok {
		return ownFault(rejected.error)
	}
	if err != nil {
		return err
	}
	if err := t.badRows(); err != nil || !a.solver.strict {
		return err
	}
	return t.shortfall()
}
