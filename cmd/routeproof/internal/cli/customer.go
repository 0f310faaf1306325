package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/plan"
)

func (a *app) addCustomerFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.output.customer, "customer", false, "write only what may leave the company: routes, delays, availability and their map")
}

// checkCustomer refuses any output of a customer's copy that would hold the whole plan.
func (o *outputFlags) checkCustomer() error {
	if !o.customer {
		return nil
	}
	if err := view.CheckCustomerFormat(o.format); err != nil {
		return usagef("--customer: %w", err)
	}
	for _, path := range o.files {
		if err := view.CheckCustomerFormat(formatName(path)); err != nil {
			return usagef("--customer: -o %s: %w. To keep the plan, save it without --customer, and then run 'routeproof show PLAN --customer'", path, err)
		}
	}
	return nil
}

// document returns what the output shows of a plan.
func (o *outputFlags) document(p *plan.Plan) (*render.Document, error) {
	if o.customer {
		return view.Customer(p)
	}
	return view.Plan(p), nil
}

// pickOrders returns the plan of the orders with these ids. The rows of a group make
// one answer, so they stay together, except in a customer's copy.
func pickOrders(p *plan.Plan, ids []string, customer bool) (*plan.Plan, error) {
	if p.Kind != plan.KindPaths && !customer {
		return nil, usagef("--only: the results of a %s plan depend on each other; add --customer for one order's routes", p.Kind)
	}
	var known []string
	groups := map[string]bool{}
	for i := range p.Results {
		r := &p.Results[i]
		known = append(known, r.ID)
		if r.Demand.Group != "" && !customer && slices.Contains(ids, r.ID) {
			groups[r.Demand.Group] = true
		}
	}
	for _, id := range ids {
		if !slices.Contains(known, id) {
			return nil, fmt.Errorf("--only: the plan has no order %q%s", id, spell.Hint(id, slices.Values(known)))
		}
	}
	options := p.Options
	options.Shard = nil
	picked := plan.New(p.Kind, p.Network, options, slices.DeleteFunc(slices.Clone(p.Results), func(r plan.Result) bool {
		return !slices.Contains(ids, r.ID) && !groups[r.Demand.Group]
	}))
	// A warning with a count is about results, which may be others.
	picked.Warnings = slices.DeleteFunc(slices.Clone(p.Warnings), func(w plan.Warning) bool { return w.Count > 0 })
	return picked, nil
}
