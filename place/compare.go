package place

import (
	"context"
	"errors"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Compare runs every method, each with the whole time limit, and returns the plan
// of auto with a row for each in its summary. It ignores Options.Method.
func Compare(ctx context.Context, net *network.Network, demands []network.Demand, options Options) (*plan.Plan, error) {
	var auto *plan.Plan
	rows, err := answer.Tabulate(Methods(), func(i int, row *plan.Comparison) error {
		options.Method = row.Method
		p, err := Solve(ctx, net, demands, options)
		if i == 0 {
			auto = p
		}
		var unfit *unfitError
		if errors.As(err, &unfit) {
			row.Skipped = "it " + unfit.need.Error()
			return nil
		}
		if err == nil {
			fillRow(row, p, auto)
		}
		return err
	})
	if auto != nil {
		auto.Summary.Comparison = rows
	}
	return auto, err
}

func fillRow(row *plan.Comparison, p, auto *plan.Plan) {
	s := &p.Summary
	row.Status, row.Value, row.Congestion = s.Status, s.Value, s.PeakUtilisation
	// The bound holds only for plans that leave out no more than auto's.
	if value, ok := s.Value.Get(); ok && auto.Summary.LowerBound.Or(0) > 0 && s.Rejected == auto.Summary.Rejected {
		row.Gap = network.Some(value/auto.Summary.LowerBound.Or(0) - 1)
	}
	overloaded := map[[2]string]bool{}
	for _, l := range s.Loads {
		overloaded[[2]string{l.Link, l.From}] = l.Utilisation.Or(0) > 1
	}
	for i, r := range p.Results {
		switch {
		case r.Status.Met() && crosses(r.Paths, overloaded):
			row.Relaxed++
		case r.Status.Met():
			row.Met++
		case auto.Results[i].Status.Met():
			row.Missed++
		}
	}
}

func crosses(paths []plan.Path, directions map[[2]string]bool) bool {
	for _, path := range paths {
		for k, link := range path.Links {
			if directions[[2]string{link, path.Nodes[k]}] {
				return true
			}
		}
	}
	return false
}
