package view

import (
	"time"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func frontierSheets(p *plan.Plan) []render.Table {
	return []render.Table{resultSheet(p.Results, extraColumn{"max_delay", func(r *plan.Result) any { return render.CellOf(r.MaxDelay) }})}
}

func frontierText(pg *render.Page, p *plan.Plan) {
	if len(p.Results) == 0 {
		return
	}
	if !p.Results[0].Status.Answered() {
		pairText(pg, p, &p.Results[0])
		return
	}
	asked := p.Results[0].Demand
	asked.MaxDelay = network.Optional[time.Duration]{} // Each step has its own.
	requestText(pg, &asked)
	pg.Blank()

	var rows [][]any
	var last *plan.Result
	for i := range p.Results {
		r := &p.Results[i]
		row := []any{i + 1, render.CellOf(r.MaxDelay), nil, nil, nil, r.Status, solveTime(r)}
		if r.Status.Answered() {
			row[2] = r.Cost
			if last != nil && r.MaxDelay.Or(0) > last.MaxDelay.Or(0) {
				saving, longer := costDifference(last.Cost, r.Cost), r.MaxDelay.Or(0)-last.MaxDelay.Or(0)
				row[3], row[4] = saving, words.Rounded(saving/float64(longer)*float64(time.Millisecond), 2)
			}
			last = r
		}
		rows = append(rows, row)
	}
	pg.Table([]string{"Step", "Bound from", measureTitle(&asked), "Saves", "Per ms", "Status", "Time"}, rows)
	for i := range p.Results {
		r := &p.Results[i]
		pg.Blank()
		pg.Linef("Step %d", i+1)
		for j := range r.Paths {
			pg.WrapWords("  "+words.Millis(r.Paths[j].Delay)+"  ", routeWords(r.Paths[j].Nodes))
		}
		if r.Reason != nil {
			pg.Wrap("  ", r.Reason.Message)
		}
	}
}
