package view

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// comparisonText writes the table of --method all, for any kind of plan.
func comparisonText(pg *render.Page, p *plan.Plan) {
	methods := p.Summary.Comparison
	if len(methods) == 0 {
		return
	}
	rows := slices.DeleteFunc(slices.Clone(methods), func(m plan.Comparison) bool { return m.Skipped != "" })
	pg.Blank()
	comparisonColumns(p).Print(pg, rows)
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

// valueLabel names, with its unit, the figure by which methods are compared.
func valueLabel(p *plan.Plan) (string, picture.Show) {
	k, _ := kindOf(p.Kind)
	switch name := k.value(p); {
	case name == plan.ObjectiveUtilisation:
		return "Peak utilisation", picture.Percent
	case name == plan.ObjectiveRejected:
		return "Rejected bandwidth", ""
	case len(p.Results) > 1:
		return "Total " + name, ""
	default:
		return words.Capital(name), ""
	}
}

func comparisonColumns(p *plan.Plan) render.Columns[plan.Comparison] {
	type row = *plan.Comparison
	type value = network.Optional[float64]
	rounded := func(v value, places int) any { return cellIf(v.IsSet(), words.Rounded(v.Or(0), places)) }
	ratios := func(mean, worst value) any {
		return cellIf(worst.IsSet(), words.Figure(fmt.Sprintf("%.3f/%.3f", mean.Or(worst.Or(0)), worst.Or(0))))
	}
	tally := func(name, help string, n func(row) int) render.Column[plan.Comparison] {
		c := render.Column[plan.Comparison]{Name: name, Title: words.Capital(name)}
		c.Cell, c.Text = func(m row) any { return n(m) }, func(m row) any { return render.CountCell(n(m)) }
		if len(p.Results) > 1 && slices.ContainsFunc(p.Summary.Comparison, func(m plan.Comparison) bool { return n(&m) > 0 }) {
			c.Label, c.Help = c.Title, help // With one result, the status says it all.
		}
		return c
	}
	label, show := valueLabel(p)
	return render.Columns[plan.Comparison]{
		{Name: "method", Title: "Method", Label: "Method", Cell: func(m row) any { return m.Method }},
		{Name: "status", Title: "Status", Cell: func(m row) any { return m.Status }},
		{Label: "Status", Show: picture.Badge, Cell: func(m row) any { return cmp.Or(cellIf(m.Skipped != "", "skipped"), any(m.Status)) }},
		{
			Name: "value", Title: "Value", Label: label, Show: show, Help: "what the methods minimise",
			Cell: func(m row) any { return render.CellOf(m.Value) }, Text: func(m row) any { return rounded(m.Value, 6) },
		},
		{
			Name: "gap", Title: "Gap", Label: "Gap", Show: picture.Percent, Help: "how far that lies above the best proven lower bound",
			Cell: func(m row) any { return render.CellOf(m.Gap) }, Text: func(m row) any { return percentCell(m.Gap) },
		},
		tally("met", "demands whose answer meets every bound", func(m row) int { return m.Met }),
		tally("relaxed", "demands whose answer breaks a bound", func(m row) int { return m.Relaxed }),
		tally("missed", "demands with an answer that the method did not find", func(m row) int { return m.Missed }),
		tally("refused", "demands with a field that the method cannot honour", func(m row) int { return m.Refused }),
		{Name: "mean_cost_ratio", Cell: func(m row) any { return render.CellOf(m.MeanCostRatio) }},
		{Name: "worst_cost_ratio", Title: "Cost ratio", Cell: func(m row) any { return render.CellOf(m.WorstCostRatio) }, Text: func(m row) any { return ratios(m.MeanCostRatio, m.WorstCostRatio) }},
		{Name: "mean_delay_ratio", Cell: func(m row) any { return render.CellOf(m.MeanDelayRatio) }},
		{Name: "worst_delay_ratio", Title: "Delay ratio", Cell: func(m row) any { return render.CellOf(m.WorstDelayRatio) }, Text: func(m row) any { return ratios(m.MeanDelayRatio, m.WorstDelayRatio) }},
		{Name: "congestion", Title: "Congestion", Cell: func(m row) any { return render.CellOf(m.Congestion) }, Text: func(m row) any { return rounded(m.Congestion, 3) }},
		{Name: "seconds", Title: "Time", Cell: func(m row) any { return m.Seconds }, Text: func(m row) any { return words.Seconds(m.Seconds) }},
		{Label: "Time, ms", Cell: func(m row) any { return cellIf(m.Skipped == "", 1000*m.Seconds) }},
		{Name: "guarantee", Title: "Guarantee", Cell: func(m row) any { return m.Guarantee }},
		{Label: "Guarantee", Show: picture.Prose, Cell: func(m row) any { return cmp.Or(cellIf(m.Skipped != "", "Not run: "+m.Skipped), any(m.Guarantee)) }},
		{Name: "skipped", Cell: func(m row) any { return m.Skipped }},
	}
}
