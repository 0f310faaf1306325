package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/broadcast"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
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

func simulateText(pg *page, p *plan.Plan) {
	if len(p.Results) == 0 {
		pg.linef("The experiment ended before its first run.")
		return
	}
	o, runs := &p.Options.BroadcastOptions, p.Results[0].Runs
	made := count(runs, "placement") + " at each density"
	if slices.ContainsFunc(p.Results, func(r plan.Result) bool { return r.Runs != o.Runs }) {
		made = fmt.Sprintf("cut short after at most %d of %d placements at each density", runs, o.Runs)
	}
	pg.linef("%s, %s.", count(o.Nodes, "node"), made)
	pg.linef("%s", energyModelText(o))
	pg.blank()
	pg.wrap("", "Energy in percent of flooding (EER), ± the 95% confidence interval:")
	byDensity(pg, p.Results, func(r *plan.Result) any { return plusMinus(r.EER.Or(0), r.EERLow, r.EERHigh) })
	if p.Results[0].Delivery != nil {
		pg.blank()
		pg.wrap("", "Percent of the targets reached with "+conditionsText(o)+":")
		byDensity(pg, p.Results, func(r *plan.Result) any {
			if d := r.Delivery; d != nil {
				return plusMinus(d.Reached, d.ReachedLow, d.ReachedHigh)
			}
			return nil
		})
	}
	setUpText(pg, p)
}

// byDensity writes a table with a row for each density and a column for each method.
func byDensity(pg *page, results []plan.Result, cell func(*plan.Result) any) {
	header, rows := []string{"Density"}, [][]any(nil)
	for i := range results {
		r := &results[i]
		if i == 0 || r.Density != results[i-1].Density {
			rows = append(rows, []any{r.Density})
		}
		if len(rows) == 1 {
			header = append(header, r.Method)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], cell(r))
	}
	pg.table(header, rows)
}

func plusMinus(mean float64, low, high network.Optional[float64]) figure {
	if !low.IsSet() {
		return figure(fmt.Sprintf("%.2f", mean))
	}
	return figure(fmt.Sprintf("%.2f ±%.2f", mean, max(mean-low.Or(0), high.Or(0)-mean)))
}

// setUpText writes what the protocol takes, under loss if there is any.
func setUpText(pg *page, p *plan.Plan) {
	o, loss := &p.Options.BroadcastOptions, ""
	flood := float64(o.Nodes) * (math.Pow(o.Range.Or(1), cmp.Or(o.Alpha, 2)) + o.Overhead)
	var rows [][]any
	for i := range p.Results {
		r := &p.Results[i]
		mean := r.Protocol
		if r.Delivery != nil && r.Delivery.Protocol != nil {
			mean, loss = r.Delivery.Protocol, " with "+number(o.Loss)+"% loss"
		}
		if mean != nil {
			rows = append(rows, []any{
				r.Density, rounded(mean.Messages, 0), rounded(mean.Rounds, 0),
				figure(fmt.Sprintf("%.4f", mean.Rescues)), figure(fmt.Sprintf("%.1f floods", mean.ControlEnergy/flood)),
			})
		}
	}
	if len(rows) > 0 {
		pg.blank()
		pg.linef("The mean set-up of dnft%s, which its EER leaves out:", loss)
		pg.table([]string{"Density", "Messages", "Rounds", "Rescues", "Control energy"}, rows)
	}
}

func simulateSheets(p *plan.Plan) []sheet {
	header := append([]string{"density", "method", "eer", "eer_low", "eer_high", "runs"}, trialColumns()...)
	return []sheet{{"results", header, rowsOf(p.Results, func(r *plan.Result) []any {
		return append([]any{r.Density, r.Method, cellOf(r.EER), cellOf(r.EERLow), cellOf(r.EERHigh), r.Runs}, trialCells(r)...)
	})}}
}
