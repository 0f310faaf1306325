package cli

import (
	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/verify"
)

func (a *app) showCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "show PLAN",
		GroupID: groupPlans,
		Short:   "Print or draw a saved plan",
		Long: `Print a saved plan, or write it in another form. The plan is verified first.
PLAN may be - for standard input.`,
		Example: `  routeproof show plan.json
  routeproof show plan.json -o report.html -o plan.xlsx`,
		Args: takes(1),
		RunE: func(_ *cobra.Command, args []string) error {
			defer a.abruptly()()
			p, err := a.loadPlan(args[0])
			if err != nil {
				return err
			}
			report := verify.Plan(p)
			if err := report.Err(); err != nil {
				return faultf("%s: %w\nRun 'routeproof verify' on it to learn more", args[0], err)
			}
			report.MarkProven(p)
			a.retell(p.Warnings)
			if err := a.publish(view.Plan(p)); err != nil {
				return err
			}
			return a.checkStrict(p)
		},
	}
	a.addSavedPlanFlags(cmd)
	a.addOutputFlags(cmd, planOutput)
	return cmd
}
