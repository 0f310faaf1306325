package cli

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/broadcast"
	"github.com/routeproof/routeproof/internal/base/units"
)

func (a *app) simulateCommand() *cobra.Command {
	var e broadcast.Experiment
	cmd := &cobra.Command{
		Use:     "simulate",
		GroupID: groupSolve,
		Short:   "Compare the broadcast methods on random placements",
		Long: `Run the experiment of chapter 7 of the thesis. Nodes n0, n1 and so on are
placed at random in a square whose size gives the density, and each method's
energy is measured as a percentage of flooding at full range (EER).

The defaults are the thesis's, in its first energy model. The second is
--alpha 4 --overhead 1e8. The figures depend on --seed and not on --threads.`,
		Example: `  routeproof simulate --runs 300 -o eer.svg
  routeproof simulate --alpha 4 --overhead 1e8 -o eer.csv
  routeproof simulate --density 10,20 --runs 200 --method dnft,auto --loss 2`,
		Args: takes(0),
		RunE: func(cmd *cobra.Command, _ []string) error { return a.runSimulate(cmd.Context(), e) },
	}
	flags := cmd.Flags()
	flags.Var(parsed(&e.Nodes, parsePositive), "nodes", "place `N` nodes (default 100)")
	flags.Var(&textValue{set: func(text string) error { return appendDensities(&e.Densities, text) }},
		"density", "a `list` of densities, in nodes to a disc of full range (default 6,10,14,18,22,26,30)")
	flags.Var(parsed(&e.Runs, parsePositive), "runs", "draw `N` placements at each density (default 5000)")
	addRadioFlags(cmd, &e.Options, "250")
	a.addSolverFlags(cmd, broadcast.Methods, "tradeoff", "epsilon", "explain", "timings", "strict")
	flags.Lookup("time-limit").Usage = "report the runs made within this `time` (default no limit)"
	method := flags.Lookup("method")
	one := method.Value
	method.Usage, method.Value = "a `list` of methods; all is the five of the thesis, without auto (default all)", &textValue{set: func(text string) error {
		for name := range strings.SplitSeq(text, ",") {
			if err := one.Set(strings.TrimSpace(name)); err != nil {
				return err
			}
			e.Methods = append(e.Methods, expandAll(a.solver.method)...)
		}
		return nil
	}}
	a.addOutputFlags(cmd, plotOutput)
	return cmd
}

func appendDensities(list *[]float64, text string) error {
	for item := range strings.SplitSeq(text, ",") {
		density, err := units.ParseNumber(strings.TrimSpace(item))
		if err != nil {
			return err
		}
		*list = append(*list, density)
	}
	return nil
}

// expandAll returns the methods of the experiment that a name stands for.
func expandAll(name string) []string {
	if name != methodAll {
		return []string{name}
	}
	return slices.DeleteFunc(methodNames(broadcast.Methods()), func(name string) bool { return name == "auto" || name == methodAll })
}

func (a *app) runSimulate(ctx context.Context, e broadcast.Experiment) error {
	a.solver.applyToRadio(&e.Options)
	var bar *progress // It starts once the number of placements is known.
	e.Progress = func(done, total int) {
		if bar == nil {
			bar = a.startProgress("Simulating", total)
		}
		bar.done.Store(int64(done))
	}
	p, err := broadcast.Simulate(ctx, e)
	if bar != nil {
		bar.stop()
	}
	return a.deliver(p, err)
}
