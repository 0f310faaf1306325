package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/verify"
)

func (a *app) showCommand() *cobra.Command {
	var only []string
	cmd := &cobra.Command{
		Use:     "show PLAN",
		GroupID: groupPlans,
		Short:   "Print or draw a saved plan",
		Long: `Print a saved plan, or write it in another form. The plan is verified first.
PLAN may be - for standard input.`,
		Example: `  routeproof show plan.json
  routeproof show plan.json -o report.html -o plan.xlsx
  routeproof show plan.json --customer --only d1 -o quote.html`,
		Args: takes(1),
		RunE: func(_ *cobra.Command, args []string) error {
			defer a.abruptly()()
			p, err := a.loadPlan(args[0])
			if err != nil {
				return err
			}
			report := verify.Plan(p)
			report.Faults = slices.DeleteFunc(report.Faults, func(f verify.Fault) bool {
				if f.Code == verify.WayBack { // An older release allowed it.
					a.warnText(f.String() + "; route it again")
				}
				return f.Code == verify.WayBack
			})
			if err := report.Err(); err != nil {
				return faultf("%s: %w\nRun 'routeproof verify' on it to learn more", args[0], err)
			}
			report.MarkProven(p)
			a.retell(p.Warnings)
			if a.options.RoundTrip {
				answer.AddAllRoundTrips(p)
			}
			if len(only) > 0 {
				if p, err = pickOrders(p, only, a.output.customer); err != nil {
					return err
				}
			}
			doc, err := a.output.document(p)
			if err != nil {
				return err
			}
			if err := a.publish(doc); err != nil {
				return err
			}
			return a.checkStrict(p)
		},
	}
	cmd.Flags().StringArrayVar(&only, "only", nil, "show only the order with this `id`; may repeat")
	cmd.Flags().BoolVar(&a.options.RoundTrip, "round-trip", false, "give each path's round trip beside its one-way delay")
	a.addCustomerFlag(cmd)
	a.addSavedPlanFlags(cmd)
	a.addOutputFlags(cmd, planOutput)
	return cmd
}
