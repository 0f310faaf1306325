package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/audit"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/verify"
)

// A verdict is the answer of the verify command, with its forms of output.
type verdict struct{ *audit.Verdict }

func (a *app) verifyCommand() *cobra.Command {
	var networkPath string
	var savings bool
	cmd := &cobra.Command{
		Use:        "verify PLAN",
		SuggestFor: []string{"check", "audit"},
		GroupID:    groupPlans,
		Short:      "Check a plan, or a table of deployed paths",
		Long: `Check a plan against its own network, or with --network against a newer one.
List each fault, and exit with 1 if there is any. A breach that the plan
declares as relaxed is no fault. The check does not prove again that an answer
is optimal or that a demand is infeasible.

PLAN may also be a CSV or XLSX table of paths that another tool made. A row has
an id and the columns primary and backup, each a list of nodes or of link ids.
What a service must meet comes from the row's other columns, then from the
demand with its id in --demands or in the network, and then from the flags.`,
		Example: `  routeproof verify plan.json
  routeproof verify plan.json --network today/ --savings
  routeproof verify live-paths.csv --network europe --disjoint node,srlg`,
		Args: takes(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.runVerify(cmd.Context(), args[0], networkPath, savings)
		},
	}
	cmd.Flags().StringVar(&networkPath, "network", "", "check against this `network`, not the plan's own")
	cmd.Flags().BoolVar(&savings, "savings", false, "work out what each service would save if it were rerouted")
	a.addDemandFlags(cmd, videoFields()...)
	a.addSolverFlags(cmd, paths.Methods, "method", "tradeoff", "epsilon", "seed", "explain", "timings")
	a.addOutputFlags(cmd, reportOutput)
	a.addInputFlags(cmd)
	return cmd
}

func (a *app) runVerify(ctx context.Context, path, networkPath string, savings bool) error {
	subject, err := a.loadAudit(path, networkPath)
	if err != nil {
		return err
	}
	v := verdict{subject.Verdict()}
	if savings {
		if v.Savings, err = a.findSavings(ctx, subject.Audit); err != nil {
			return err
		}
	}
	doc := &render.Document{Value: v, Lines: render.Each(v.Faults), Text: v.text, Tables: v.sheets}
	if savings {
		doc.Lines = render.Each(v.Savings)
	}
	if err := a.publish(doc); err != nil {
		return err
	}
	if err := subject.badRows(); err != nil {
		return err
	}
	if !v.OK {
		return faultf("%s has %s", path, words.Count(len(v.Faults), "fault"))
	}
	return a.checkStrict(subject.Plan)
}

func (v verdict) text(pg *render.Page) {
	faultList(pg, "Faults:", v.Faults)
	faultList(pg, "Notes, which are not faults:", v.Notes)
	if v.Savings != nil {
		savingsText(pg, v.Savings)
	}
	if v.OK {
		pg.Linef("No fault in %s.", words.Count(v.Results, "result"))
	} else {
		pg.Linef("%s in %s.", words.Count(len(v.Faults), "fault"), words.Count(v.Results, "result"))
	}
	pg.Wrap("", v.Scope)
}

func faultList(pg *render.Page, title string, faults []verify.Fault) {
	if len(faults) == 0 {
		return
	}
	pg.Linef("%s", title)
	for _, f := range faults {
		pg.Linef("  %s", f)
	}
	pg.Blank()
}

// sheets puts the savings first if they were asked for, since CSV holds one sheet.
func (v verdict) sheets() []render.Table {
	list := func(name string, faults []verify.Fault) render.Table {
		return render.NewTable(name, []string{"id", "code", "message", "links", "nodes", "srlgs"}, render.RowsOf(faults, func(f *verify.Fault) []any {
			return []any{f.ID, string(f.Code), f.Message, f.Links, f.Nodes, f.SRLGs}
		}))
	}
	sheets := []render.Table{list("faults", v.Faults), list("notes", v.Notes)}
	if v.Savings != nil {
		sheets = slices.Insert(sheets, 0, savingsSheet(v.Savings))
	}
	return sheets
}
