package job

import (
	"context"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/mip"
	"github.com/routeproof/routeproof/internal/base/flagtext"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
)

func placeSpec() *Spec {
	return &Spec{
		Kind:    Place,
		Summary: "Route all demands at once within the links' capacities",
		Help: `Route all demands at once, reserving each one's bandwidth, and prove how far from
the best the answer can be. Each direction of a link has its own capacity.

A demand takes one path, up to K with --split, or a protected set with --paths 2,
where every path carries all of it. Deployed paths, given as keep, stay where
they are. If not all fits, as little bandwidth as possible is left out, and the
links in the way are named. Only the objective utilisation and the thesis's
methods may overload a link, and then the plan is relaxed.

With --time-limit the search goes on until then, unless it proves its answer.`,
		Examples: `  routeproof place traffic
  routeproof place traffic --objective utilisation --split 2 -o plan.html
  routeproof place europe --paths 2 --both-ways --time-limit 5s`,
		Takes: TakesNetwork | TakesDemands,
		Options: solverOptions(place.Methods(), "tradeoff epsilon explain timings",
			option("objective", parsePlaceObjective, "the `goal`: least cost, peak utilisation, or rejected bandwidth", "cost",
				plan.ObjectiveCost, plan.ObjectiveUtilisation, plan.ObjectiveRejected),
			roundTripOption(),
			option("split", flagtext.Positive, "spread each unprotected demand over at most `K` paths", "1"),
			option("export_mip", parseText, "also write the integer programs into this `folder`, for a MIP solver", "").local(),
		),
		Honours: place.Methods()[0].Honours,
		FieldHelp: map[string]string{
			"paths":     "how many disjoint paths, each with the whole bandwidth (default 1)",
			"bandwidth": "what each demand reserves",
		},
		Methods: place.Methods(),
		step:    "Placing",
		check:   checkPlace,
		solve:   solvePlace,
	}
}

func checkPlace(r *Request) error {
	if method := r.Options.Method; r.Options.ExportMIP != "" && method != "" && method != place.Methods()[0].Name {
		return fmt.Errorf("--export-mip states the problem of the method auto, not of %s; leave out --method", method)
	}
	return r.Options.forPlace().Check()
}

func parsePlaceObjective(text string) (string, error) {
	return text, place.Options{Objective: text}.Check()
}

func (o *Options) forPlace() place.Options {
	return place.Options{Method: o.method(), Objective: o.Objective, Split: o.Split, TimeLimit: o.TimeLimit, Threads: o.Threads, Seed: o.Seed}
}

func solvePlace(ctx context.Context, t *task) (*plan.Plan, error) {
	demands, options := t.allDemands(), t.Options.forPlace()
	t.warnOfNothingToPlace(demands)
	options.Progress = func(p place.Progress) {
		detail := fmt.Sprintf("%s %s, lower bound %s", p.Objective, view.ObjectiveFigure(p.Objective, p.Value), view.ObjectiveFigure(p.Objective, p.LowerBound))
		t.progress(Progress{Step: t.spec.step, Detail: detail})
	}
	return t.solveAndExport(programs{placementObjectives, mip.WritePlacement}, func() (*plan.Plan, error) {
		return either(&t.Options, place.Solve, place.Compare)(ctx, t.Network, demands, options)
	})
}

// placementObjectives lists the plan's objective. That for cost may leave out as much as
// the plan does, so another program confirms how much that must be.
func placementObjectives(p *plan.Plan) []string {
	if p.Summary.Objective == plan.ObjectiveCost {
		return []string{plan.ObjectiveCost, plan.ObjectiveRejected}
	}
	return []string{p.Summary.Objective}
}

// warnOfNothingToPlace points out input that is valid but most likely not what was meant.
func (t *task) warnOfNothingToPlace(demands []network.Demand) {
	weightless := slices.DeleteFunc(slices.Clone(demands), func(d network.Demand) bool { return d.Bandwidth > 0 || d.Fault != nil })
	if len(weightless) > 0 {
		t.warnf(plan.LevelWarning, "no_bandwidth", "no bandwidth is reserved for %d of %s; give them a bandwidth column or --bandwidth.", len(weightless), words.Count(len(demands), "demand"))
	}
	for _, link := range t.Network.Links() {
		if link.Capacity.IsSet() || link.CapacityBack.IsSet() {
			return
		}
	}
	t.warnf(plan.LevelWarning, "no_capacity", "no link has a capacity, so every demand takes its cheapest route.")
}
