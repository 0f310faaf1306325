package job

import (
	"context"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/broadcast"
	"github.com/routeproof/routeproof/internal/base/flagtext"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/plan"
)

func simulateSpec() *Spec {
	names := methodNames(broadcast.Methods())
	return &Spec{
		Kind:    Simulate,
		Summary: "Compare the broadcast methods on random placements",
		Help: `Run the experiment of chapter 7 of the thesis. Nodes n0, n1 and so on are
placed at random in a square whose size gives the density, and each method's
energy is measured as a percentage of flooding at full range (EER).

The defaults are the thesis's, in its first energy model. The second is
--alpha 4 --overhead 1e8. The figures depend on --seed and not on --threads.`,
		Examples: `  routeproof simulate --runs 300 -o eer.svg
  routeproof simulate --alpha 4 --overhead 1e8 -o eer.csv
  routeproof simulate --density 10,20 --runs 200 --method dnft,auto --loss 2`,
		Options: solverOptions(broadcast.Methods(), "tradeoff epsilon explain timings strict", append(radioOptions("250"),
			option("nodes", flagtext.Positive, "place `N` nodes", "100"),
			option("densities", listOf(units.ParseNumber), "a `list` of densities, in nodes to a disc of full range", "6,10,14,18,22,26,30").flagged("density"),
			option("runs", flagtext.Positive, "draw `N` placements at each density", "5000"),
			option("methods", listOf(oneMethodOf(names)), "a `list` of methods; all is the five of the thesis, without auto", "all", names...).flagged("method"),
			option("method", oneMethodOf(names), "the `name` of one method, in place of methods", "", names...).flagged(""),
			option("time_limit", flagtext.Time, "report the runs made within this `time`", "no limit"),
		)...),
		step: "Simulating", check: checkSimulate, solve: simulate,
	}
}

func checkSimulate(r *Request) error {
	if o := &r.Options; o.Method != "" && len(o.Methods) > 0 {
		return fmt.Errorf("give either method or methods; add %q to the list", o.Method)
	}
	return nil
}

func simulate(ctx context.Context, t *task) (*plan.Plan, error) {
	o := &t.Options
	e := broadcast.Experiment{Options: o.forBroadcast(), Nodes: o.Nodes, Densities: o.Densities}
	if e.Method != "" {
		e.Methods = []string{e.Method}
	}
	for _, name := range o.Methods {
		e.Methods = append(e.Methods, expandAll(name)...)
	}
	e.Progress = func(done, total int) { t.progress(Progress{Step: t.spec.step, Done: done, Total: total}) }
	return broadcast.Simulate(ctx, e)
}

// expandAll returns the methods of the experiment that a name stands for.
func expandAll(name string) []string {
	if name != MethodAll {
		return []string{name}
	}
	return slices.DeleteFunc(methodNames(broadcast.Methods()), func(name string) bool { return name == "auto" || name == MethodAll })
}
