package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func simulateText(pg *render.Page, p *plan.Plan) {
	if len(p.Results) == 0 {
		pg.Linef("The experiment ended before its first run.")
		return
	}
	o, runs := &p.Options.BroadcastOptions, p.Results[0].Runs
	made := words.Count(runs, "placement") + " at each density"
	if slices.ContainsFunc(p.Results, func(r plan.Result) bool { return r.Runs != o.Runs }) {
		made = fmt.Sprintf("cut short after at most %d of %d placements at each density", runs, o.Runs)
	}
	pg.Linef("%s, %s.", words.Count(o.Nodes, "node"), made)
	pg.Linef("%s", energyModelText(o))
	pg.Blank()
	pg.Wrap("", "Energy in percent of flooding (EER), ± the 95% confidence interval:")
	byDensity(pg, p.Results, func(r *plan.Result) any { return plusMinus(r.EER.Or(0), r.EERLow, r.EERHigh) })
	if p.Results[0].Delivery != nil {
		pg.Blank()
		pg.Wrap("", "Percent of the targets reached with "+conditionsText(o)+":")
		byDensity(pg, p.Results, func(r *plan.Result) any {
			if d := r.Delivery; d != nil {
				return plusMinus(d.Reached, d.ReachedLow, d.ReachedHigh)
			}
			return nil
		})
	}
	setUpText(pg, p)
}

// byDensity writes a table with a row for each density and a column for each method.
func byDensity(pg *render.Page, results []plan.Result, cell func(*plan.Result) any) {
	header, rows := []string{"Density"}, [][]any(nil)
	for i := range results {
		r := &results[i]
		if i == 0 || r.Density != results[i-1].Density {
			rows = append(rows, []any{r.Density})
		}
		if len(rows) == 1 {
			header = append(header, r.Method)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], cell(r))
	}
	pg.Table(header, rows)
}

func plusMinus(mean float64, low, high network.Optional[float64]) words.Figure {
	if !low.IsSet() {
		return words.Figure(fmt.Sprintf("%.2f", mean))
	}
	return words.Figure(fmt.Sprintf("%.2f ±%.2f", mean, max(mean-low.Or(0), high.Or(0)-mean)))
}

// setUpText writes what the protocol takes, under loss if there is any.
func setUpText(pg *render.Page, p *plan.Plan) {
	o, loss := &p.Options.BroadcastOptions, ""
	flood := float64(o.Nodes) * (math.Pow(o.Range.Or(1), cmp.Or(o.Alpha, 2)) + o.Overhead)
	var rows [][]any
	for i := range p.Results {
		r := &p.Results[i]
		mean := r.Protocol
		if r.Delivery != nil && r.Delivery.Protocol != nil {
			mean, loss = r.Delivery.Protocol, " with "+words.Number(o.Loss)+"% loss"
		}
		if mean != nil {
			rows = append(rows, []any{
				r.Density, words.Rounded(mean.Messages, 0), words.Rounded(mean.Rounds, 0),
				words.Figure(fmt.Sprintf("%.4f", mean.Rescues)), words.Figure(fmt.Sprintf("%.1f floods", mean.ControlEnergy/flood)),
			})
		}
	}
	if len(rows) > 0 {
		pg.Blank()
		pg.Linef("The mean set-up of dnft%s, which its EER leaves out:", loss)
		pg.Table([]string{"Density", "Messages", "Rounds", "Rescues", "Control energy"}, rows)
	}
}

func simulateColumns() columns {
	all := columns{
		{Name: "density", Label: "Density", Help: "a node's mean number of neighbours", Cell: func(r *plan.Result) any { return r.Density }},
		{Name: "method", Label: "Method", Cell: func(r *plan.Result) any { return r.Method }},
		{Name: "eer", Label: "EER, %", Help: "energy beside that of flooding", Show: picture.Hundredths, Cell: func(r *plan.Result) any { return render.CellOf(r.EER) }},
		{Name: "eer_low", Label: "95% from", Show: picture.Hundredths, Cell: func(r *plan.Result) any { return render.CellOf(r.EERLow) }},
		{Name: "eer_high", Label: "95% to", Show: picture.Hundredths, Cell: func(r *plan.Result) any { return render.CellOf(r.EERHigh) }},
		{Name: "runs", Label: "Runs", Cell: func(r *plan.Result) any { return r.Runs }},
	}
	for i, name := range trialColumns() {
		c := column{Name: name, Cell: func(r *plan.Result) any { return trialCells(r)[i] }}
		if name == "reached" {
			c.Label, c.Show = "Reached, %", picture.Hundredths
		}
		all = append(all, c)
	}
	return all
}

func simulateTables(p *plan.Plan) []render.Table {
	return []render.Table{simulateColumns().Table("results", p.Results)}
}

func drawSimulate(p *plan.Plan, pic *picture.Picture) {
	pic.Title = "Broadcast energy by density"
	if p.Options.Nodes > 0 {
		pic.Facts.AddTally("nodes", p.Options.Nodes)
	}
	if len(p.Results) > 0 && p.Results[0].Runs > 0 {
		pic.Facts.AddTally("runs", slices.MinFunc(p.Results, func(a, b plan.Result) int { return a.Runs - b.Runs }).Runs)
	}
	addRadio(&pic.Facts, &p.Options)
	pic.Tabs = []picture.Tab{simulateColumns().Tab(picture.Tab{Title: "Results", Facet: "Method"}, p.Results)}
	pic.Plots = []picture.Plot{picture.Curves("Density (mean number of neighbours)", "Energy as a percentage of flooding (EER)", curvesOf(p))}
}

// curvesOf returns each method's mean energy by density.
func curvesOf(p *plan.Plan) (curves []picture.Curve) {
	for i := range p.Results {
		r := &p.Results[i]
		eer, measured := r.EER.Get()
		if !measured {
			continue
		}
		at := slices.IndexFunc(curves, func(c picture.Curve) bool { return c.Name == r.Method })
		if at < 0 {
			at, curves = len(curves), append(curves, picture.Curve{Name: r.Method})
		}
		curves[at].Means = append(curves[at].Means, picture.Mean{X: r.Density, Y: eer, Low: r.EERLow.Or(eer), High: r.EERHigh.Or(eer)})
	}
	for _, c := range curves {
		slices.SortStableFunc(c.Means, func(a, b picture.Mean) int { return cmp.Compare(a.X, b.X) })
	}
	return curves
}
