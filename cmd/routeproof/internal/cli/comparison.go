package cli

import (
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// comparisonText writes the table of --method all, for any kind of plan.
func comparisonText(pg *page, methods []plan.Comparison) {
	if len(methods) == 0 {
		return
	}
	ratio := func(o network.Optional[float64]) any {
		if v, ok := o.Get(); ok {
			return rounded(v, 3)
		}
		return nil
	}
	positive := func(n int) any {
		if n > 0 {
			return n
		}
		return nil
	}
	var rows [][]any
	for i := range methods {
		m := &methods[i]
		if m.Skipped != "" {
			continue
		}
		var gap any
		if share, ok := m.Gap.Get(); ok {
			gap = percent(share)
		}
		rows = append(rows, []any{
			m.Method, m.Status, cellOf(m.Value), gap, positive(m.Met), positive(m.Relaxed), positive(m.Missed),
			ratio(m.WorstCostRatio), ratio(m.WorstDelayRatio), ratio(m.Congestion), seconds(m.Seconds), m.Guarantee,
		})
	}
	pg.blank()
	pg.table([]string{"Method", "Status", "Value", "Gap", "Met", "Relaxed", "Missed", "Worst cost ×", "Worst delay ×", "Congestion", "Time", "Guarantee"}, rows)
	if len(rows) < len(methods) {
		pg.blank()
	}
	for i := range methods {
		if m := &methods[i]; m.Skipped != "" {
			pg.wrap("Skipped "+m.Method+": ", m.Skipped)
		}
	}
}

func comparisonSheet(methods []plan.Comparison) sheet {
	return sheet{
		name: "methods",
		header: []string{
			"method", "status", "value", "gap", "met", "relaxed", "missed", "mean_cost_ratio", "worst_cost_ratio",
			"mean_delay_ratio", "worst_delay_ratio", "congestion", "seconds", "guarantee", "skipped",
		},
		rows: rowsOf(methods, func(m *plan.Comparison) []any {
			return []any{
				m.Method, m.Status, cellOf(m.Value), cellOf(m.Gap), m.Met, m.Relaxed, m.Missed, cellOf(m.MeanCostRatio), cellOf(m.WorstCostRatio),
				cellOf(m.MeanDelayRatio), cellOf(m.WorstDelayRatio), cellOf(m.Congestion), m.Seconds, m.Guarantee, m.Skipped,
			}
		}),
	}
}
