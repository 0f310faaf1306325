package view

import (
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// comparisonText writes the table of --method all, for any kind of plan.
func comparisonText(pg *render.Page, methods []plan.Comparison) {
	if len(methods) == 0 {
		return
	}
	ratios := func(mean, worst network.Optional[float64]) any {
		if v, ok := worst.Get(); ok {
			return words.Figure(fmt.Sprintf("%.3f/%.3f", mean.Or(v), v))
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
			value = words.Rounded(v, 6)
		}
		if share, ok := m.Gap.Get(); ok {
			gap = words.Percent(share)
		}
		if v, ok := m.Congestion.Get(); ok {
			congestion = words.Rounded(v, 3)
		}
		rows = append(rows, []any{
			m.Method, m.Status, value, gap, render.CountCell(m.Met), render.CountCell(m.Relaxed), render.CountCell(m.Missed), render.CountCell(m.Refused),
			ratios(m.MeanCostRatio, m.WorstCostRatio), ratios(m.MeanDelayRatio, m.WorstDelayRatio), congestion, words.Seconds(m.Seconds), m.Guarantee,
		})
	}
	pg.Blank()
	pg.Table([]string{"Method", "Status", "Value", "Gap", "Met", "Relaxed", "Missed", "Refused", "Cost ratio", "Delay ratio", "Congestion", "Time", "Guarantee"}, rows)
	hasRatios := slices.ContainsFunc(methods, func(m plan.Comparison) bool { return m.WorstCostRatio.IsSet() || m.WorstDelayRatio.IsSet() })
	hasRefusals := slices.ContainsFunc(methods, func(m plan.Comparison) bool { return m.Refused > 0 })
	if hasRatios || hasRefusals || len(rows) < len(methods) {
		pg.Blank()
	}
	if hasRatios {
		pg.Linef("Cost is against the optimum, and delay against the bound, as mean/worst.")
	}
	if hasRefusals {
		pg.Linef("A method refuses a constraint that it cannot honour. Run it alone to see which.")
	}
	for i := range methods {
		if m := &methods[i]; m.Skipped != "" {
			pg.Wrap("Skipped "+m.Method+": ", m.Skipped)
		}
	}
}

func comparisonSheet(methods []plan.Comparison) render.Table {
	return render.Table{
		Name: "methods",
		Header: []string{
			"method", "status", "value", "gap", "met", "relaxed", "missed", "refused", "mean_cost_ratio", "worst_cost_ratio",
			"mean_delay_ratio", "worst_delay_ratio", "congestion", "seconds", "guarantee", "skipped",
		},
		Rows: render.RowsOf(methods, func(m *plan.Comparison) []any {
			return []any{
				m.Method, m.Status, render.CellOf(m.Value), render.CellOf(m.Gap), m.Met, m.Relaxed, m.Missed, m.Refused, render.CellOf(m.MeanCostRatio), render.CellOf(m.WorstCostRatio),
				render.CellOf(m.MeanDelayRatio), render.CellOf(m.WorstDelayRatio), render.CellOf(m.Congestion), m.Seconds, m.Guarantee, m.Skipped,
			}
		}),
	}
}
