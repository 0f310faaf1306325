package job

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/routeproof/routeproof/expand"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/mip"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/plan"
)

func expandSpec() *Spec {
	return &Spec{
		Kind:    Expand,
		Summary: "Choose the cheapest links to build so that every demand is met",
		Help: `Choose which links to lease or dig, and prove how far from the cheapest the choice
can be. A link with a build_cost is a candidate: it exists only if it is built.
Every demand gets its paths within its bounds, and all bandwidths fit.

With --budget, spend at most that, and serve the demands of most value. A demand
with no route even if all is built is infeasible, and the rest are still planned.

With --time-limit the search goes on until then, unless it proves its answer.`,
		Examples: `  routeproof expand growth
  routeproof expand growth --budget 600 -o plan.html
  routeproof expand links.csv --demands orders.csv --disjoint srlg --time-limit 30s`,
		Synonyms: []string{"build", "upgrade"},
		Takes:    TakesNetwork | TakesDemands,
		Options: solverOptions(expand.Methods(), "method tradeoff epsilon explain timings",
			option("budget", optionally(units.ParseNumber), "spend at most this `amount`, and serve the most value", ""),
			option("export_mip", parseText, "also write the integer program into this `folder`, for a MIP solver", "").local(),
		),
		Honours: expand.Methods()[0].Honours,
		FieldHelp: map[string]string{
			"bandwidth": "what each demand reserves, on each of its paths",
			"value":     "what serving a demand is worth (default 1)",
		},
		Methods: expand.Methods(),
		step:    "Choosing links",
		check:   func(r *Request) error { return r.Options.forExpand().Check() },
		solve:   solveExpand,
	}
}

func (o *Options) forExpand() expand.Options {
	return expand.Options{Budget: o.Budget, TimeLimit: o.TimeLimit, Threads: o.Threads, Seed: o.Seed}
}

func solveExpand(ctx context.Context, t *task) (*plan.Plan, error) {
	if err := t.checkCandidates(); err != nil {
		return nil, err
	}
	options := t.Options.forExpand()
	options.Progress = func(p expand.Progress) {
		t.progress(Progress{Step: t.spec.step, Detail: fmt.Sprintf("%s %s, lower bound %s", p.Objective, words.Number(p.Value), words.Number(p.LowerBound))})
	}
	program := programs{
		objectives: func(p *plan.Plan) []string { return []string{p.Summary.Objective} },
		write:      func(w io.Writer, g *graph.Graph, p *plan.Plan, _ string) error { return mip.WriteExpansion(w, g, p) },
	}
	return t.solveAndExport(program, func() (*plan.Plan, error) { return expand.Solve(ctx, t.Network, t.allDemands(), options) })
}

// checkCandidates speaks up if there is nothing to build. If the reader set the prices
// aside, every candidate would pass for a link that exists, so that is an error.
func (t *task) checkCandidates() error {
	if t.Network.NumCandidates() > 0 {
		return nil
	}
	for _, w := range t.Network.Reading().Warnings {
		if w.Code == string(intake.UnusedColumn) && w.Level == plan.LevelWarning && strings.Contains(w.Message, "read as build_cost") {
			return fmt.Errorf("no link has a build_cost, which must be a number of 0 or more, or empty for a link that exists: %s", w.Message)
		}
	}
	t.warnf(plan.LevelWarning, "no_candidates", "no link has a build_cost, so there is nothing to build; give the links that could be built their price in that column")
	return nil
}

// isExpansion reports whether the job makes an expansion or examines one.
func (t *task) isExpansion() bool {
	return t.Kind == Expand || t.spec.IsAudit() && t.Plan != nil && t.Plan.Kind == plan.KindExpand
}

// settleCandidates gives an expansion the candidates that are only planned, and warns any other job that it takes candidates as built.
func (t *task) settleCandidates() {
	switch {
	case t.Network == nil:
	case t.isExpansion() && t.Network.WithPlanned() != t.Network:
		t.Network = t.Network.WithPlanned()
		t.Compiled = lazily(t.Network)
	case !t.isExpansion() && t.Network.NumCandidates() > 0:
		t.warnf(plan.LevelWarning, "candidates_used", "the column build_cost marks %s as yet to be built, but '%s' uses them like any other; 'expand' chooses which to build",
			words.Count(t.Network.NumCandidates(), "link"), t.Kind)
	}
}
