package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/broadcast"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func (a *app) broadcastCommand() *cobra.Command {
	var options broadcast.Options
	cmd := &cobra.Command{
		Use:     "broadcast NETWORK",
		GroupID: groupSolve,
		Short:   "Choose radio ranges that reach every node with the least energy",
		Long: `Give each radio node a transmit radius, so that a message from the source
reaches every node with the least energy. A node that sends to r metres pays
r^alpha + overhead, and a silent one nothing.

NETWORK needs only positions: a nodes.csv with id, x and y in metres, or with
id, lon and lat. --loss, --speed and --margin leave the plan as it is, and add
the share of nodes that it reaches under those conditions.`,
		Example: `  routeproof broadcast sensors --source gateway --range 250
  routeproof broadcast sensors --range 250 --objective lifetime -o radii.csv
  routeproof broadcast sensors --range 250 --method dnft --loss 2`,
		Args: takes(1),
		RunE: func(cmd *cobra.Command, args []string) error { return a.runBroadcast(cmd.Context(), args[0], options) },
	}
	addRadioFlags(cmd, &options, "unlimited")
	flags := cmd.Flags()
	flags.Var(parsed(&options.Runs, parsePositive), "runs", "make `N` trials of --loss, --speed and --margin (default 200)")
	flags.StringVar(&options.Objective, "objective", "", "the `goal`: energy, or lifetime for the most broadcasts before a battery is empty (default energy)")
	flags.Var(parsed(&options.Battery, optionally(units.ParseNumber)), "battery", "the `energy` in each node that has no battery of its own (default unlimited)")
	complete(cmd, "objective", plan.ObjectiveEnergy, plan.ObjectiveLifetime)
	a.addSolverFlags(cmd, broadcast.Methods, "tradeoff", "epsilon", "explain")
	flags.Lookup("strict").Usage = "exit with 1 unless every target is reached"
	a.addOutputFlags(cmd, planOutput)
	a.addInputFlags(cmd)
	return cmd
}

// addRadioFlags gives cmd the flags that broadcast and simulate share.
func addRadioFlags(cmd *cobra.Command, o *broadcast.Options, defaultRange string) {
	flags := cmd.Flags()
	flags.StringVar(&o.Source, "source", "", "the `node` that has the message (default the first)")
	flags.Var(&textValue{set: func(text string) error {
		names := splitList(text)
		if o.Targets = append(o.Targets, names...); len(names) == 0 {
			return fmt.Errorf("%q names no node; leave the flag out to reach all", text)
		}
		return nil
	}}, "targets", "reach only these `nodes`, such as a,b (default all)")
	flags.Var(parsed(&o.Range, optionally(parseMetres)), "range", "the largest radius, in `metres` (default "+defaultRange+")")
	flags.Var(parsed(&o.Alpha, parseExponent), "alpha", "the path-loss `exponent` (default 2)")
	flags.Var(parsed(&o.Overhead, units.ParseNumber), "overhead", "the fixed `energy` of each transmission (default 0)")
	flags.Var(parsed(&o.Loss, units.ParsePercent), "loss", "try the radii with this `percent` of receptions lost")
	flags.Var(parsed(&o.Speed, units.ParseNumber), "speed", "try the radii with nodes that move at so many `m/s`")
	flags.Var(parsed(&o.Age, parseTimeLimit), "age", "the `time` for which nodes move before the data is sent (default 1s)")
	flags.Var(parsed(&o.Margin, parseMetres), "margin", "try the radii with so many `metres` added to each")
}

func (a *app) runBroadcast(ctx context.Context, path string, options broadcast.Options) error {
	solve := broadcast.Compare
	if a.solver.method != methodAll {
		solve, options.Method = broadcast.Solve, a.solver.method
	}
	a.solver.applyToRadio(&options)
	if err := options.Check(); err != nil {
		return usageError{err}
	}
	net, err := a.loadNetwork(path)
	if err != nil {
		return err
	}
	bar := a.startProgress("Choosing radii", 0)
	p, err := solve(ctx, net, options)
	bar.stop()
	return a.deliver(p, err)
}

func (s *solverFlags) applyToRadio(o *broadcast.Options) {
	o.TimeLimit, o.Threads, o.Seed, o.Timings = s.timeLimit, s.threads, s.seed, s.timings
}

// optionally makes a parser for a flag whose absence differs from 0.
func optionally(parse func(string) (float64, error)) func(string) (network.Optional[float64], error) {
	return func(text string) (network.Optional[float64], error) {
		v, err := parse(text)
		return network.Some(v), err
	}
}

// parseMetres reads a distance, which may end in m or km.
func parseMetres(text string) (float64, error) {
	digits, shift := strings.TrimSuffix(strings.ToLower(strings.TrimSpace(text)), "m"), 0
	if rest, kilo := strings.CutSuffix(digits, "k"); kilo {
		digits, shift = rest, 3
	}
	v, ok := decimal.Parse(strings.TrimSpace(digits), shift)
	if !ok {
		return 0, fmt.Errorf("%q is not a distance; write one such as 250 or 1.5km", text)
	}
	return v, nil
}

// parseExponent refuses 0, which the options would read as the default.
func parseExponent(text string) (float64, error) {
	v, ok := decimal.Parse(strings.TrimSpace(text), 0)
	if !ok || v == 0 {
		return 0, fmt.Errorf("%q is not an exponent of 1 or more, such as 2 or 4", text)
	}
	return v, nil
}
