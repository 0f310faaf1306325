package cli

import (
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// comparisonText writes the table of --method all, for any kind of plan.
func comparisonText(pg *page, methods []plan.Comparison) {
	if len(methods) == 0 {
		return
	}
	ratios := func(mean, worst network.Optional[float64]) any {
		if v, ok := worst.Get(); ok {
			return figure(fmt.Sprintf("%.3f/%.3f", mean.Or(v), v))
		}
		return nil
	}
	var rows [][]any
	for i := range methods {
		m := &methods[i]
		if m.Skipped != "" {
			continue
		}
		var value, gap, congestion any
		if v, ok := m.Value.Get(); ok {
			value = rounded(v, 6)
		}
		if share, ok := m.Gap.Get(); ok {
			gap = percent(share)
		}
		if v, ok := m.Congestion.Get(); ok {
			congestion = rounded(v, 3)
		}
		rows = append(rows, []any{
			m.Method, m.Status, value, gap, countCell(m.Met), countCell(m.Relaxed), countCell(m.Missed), countCell(m.Refused),
			ratios(m.MeanCostRatio, m.WorstCostRatio), ratios(m.MeanDelayRatio, m.WorstDelayRatio), congestion, seconds(m.Seconds), m.Guarantee,
		})
	}
	pg.blank()
	pg.table([]string{"Method", "Status", "Value", "Gap", "Met", "Relaxed", "Missed", "Refused", "Cost ratio", "Delay ratio", "Congestion", "Time", "Guarantee"}, rows)
	hasRatios := slices.ContainsFunc(methods, func(m plan.Comparison) bool { return m.WorstCostRatio.IsSet() || m.WorstDelayRatio.IsSet() })
	hasRefusals := slices.ContainsFunc(methods, func(m plan.Comparison) bool { return m.Refused > 0 })
	if hasRatios || hasRefusals || len(rows) < len(methods) {
		pg.blank()
	}
	if hasRatios {
		pg.linef("Cost is against the optimum, and delay against the bound, as mean/worst.")
	}
	if hasRefusals {
		pg.linef("A method refuses a constraint that it cannot honour. Run it alone to see which.")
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
			"method", "status", "value", "gap", "met", "relaxed", "missed", "refused", "mean_cost_ratio", "worst_cost_ratio",
			"mean_delay_ratio", "worst_delay_ratio", "congestion", "seconds", "guarantee", "skipped",
		},
		rows: rowsOf(methods, func(m *plan.Comparison) []any {
			return []any{
				m.Method, m.Status, cellOf(m.Value), cellOf(m.Gap), m.Met, m.Relaxed, m.Missed, m.Refused, cellOf(m.MeanCostRatio), cellOf(m.WorstCostRatio),
				cellOf(m.MeanDelayRatio), cellOf(m.WorstDelayRatio), cellOf(m.Congestion), m.Seconds, m.Guarantee, m.Skipped,
			}
		}),
	}
}
