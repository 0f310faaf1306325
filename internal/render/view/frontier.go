package view

import (
	"cmp"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func frontierText(pg *render.Page, p *plan.Plan) {
	if len(p.Results) == 0 {
		return
	}
	if !p.Results[0].Status.Answered() {
		pairText(pg, p, &p.Results[0])
		return
	}
	asked := unbounded(p)
	requestText(pg, asked)
	pg.Blank()

	stepColumns(measureTitle(asked), proving(p)).Print(pg, stepsOf(p))
	for i := range p.Results {
		r := &p.Results[i]
		pg.Blank()
		pg.Linef("Step %d", i+1)
		for j := range r.Paths {
			pg.WrapWords("  "+words.Millis(r.Paths[j].Delay)+"  ", routeWords(r.Paths[j].Nodes))
			segmentsText(pg, "    ", &r.Paths[j])
		}
		if r.Reason != nil {
			pg.Wrap("  ", r.Reason.Message)
		}
	}
}

// unbounded returns a frontier's demand without a bound on delay, since each step has its own.
func unbounded(p *plan.Plan) *network.Demand {
	asked := p.Results[0].Demand
	asked.MaxDelay = network.Optional[time.Duration]{}
	return &asked
}

// A step is a result of a frontier, with what it saves on the one before.
type step struct {
	*plan.Result
	number        int
	saving, perMs any
}

func stepsOf(p *plan.Plan) []step {
	steps := make([]step, len(p.Results))
	var last *plan.Result
	for i := range p.Results {
		r := &p.Results[i]
		steps[i] = step{Result: r, number: i + 1}
		if !r.Status.Answered() {
			continue
		}
		if last != nil && r.MaxDelay.Or(0) > last.MaxDelay.Or(0) {
			saving, longer := costDifference(last.Cost, r.Cost), r.MaxDelay.Or(0)-last.MaxDelay.Or(0)
			steps[i].saving, steps[i].perMs = saving, words.Rounded(saving/float64(longer)*float64(time.Millisecond), 2)
		}
		last = r
	}
	return steps
}

func stepColumns(costTitle string, proving bool) render.Columns[step] {
	all := render.Columns[step]{
		{Title: "Step", Cell: func(s *step) any { return s.number }},
		{Title: "Bound from", Label: "Bound, ms", Cell: func(s *step) any { return render.CellOf(s.MaxDelay) }},
		{Title: costTitle, Label: costTitle, Cell: func(s *step) any { return costCell(s.Result) }},
		{Title: "Saves", Label: "Saves", Cell: func(s *step) any { return s.saving }},
		{Title: "Per ms", Cell: func(s *step) any { return s.perMs }},
		{Title: "Status", Label: "Status", Show: picture.Badge, Cell: func(s *step) any { return s.Status }},
		{Title: "Time", Cell: func(s *step) any { return solveTime(s.Result) }},
	}
	if proving {
		all = append(all, render.Column[step]{Title: "Proof", Label: "Proof", Cell: func(s *step) any { return proofCell(s.Result) }})
	}
	return all
}

func frontierTables(p *plan.Plan) []render.Table {
	bound := column{Name: "max_delay", Cell: func(r *plan.Result) any { return render.CellOf(r.MaxDelay) }}
	return []render.Table{withProofs(columnsFor(p.Results, 1, bound), proving(p)).Table("results", p.Results)}
}

func drawFrontier(p *plan.Plan, pic *picture.Picture) {
	pic.Title, pic.Noun, pic.Steps = "Cost against delay", "step", true
	costTitle := "Cost"
	if len(p.Results) > 0 {
		pic.Title = wordingOf(&p.Results[0]).name + " against delay, " + ends(&p.Results[0])
		costTitle = measureTitle(unbounded(p))
	}
	pic.Tabs = []picture.Tab{stepColumns(costTitle, proving(p)).Tab(resultsTab(pic.Noun), stepsOf(p))}
	addStatuses(&pic.Facts, p, "feasible")
	stairs := stairsOf(p)
	if len(stairs) == 0 {
		return
	}
	describe := func(s picture.Step) string {
		return wordingOf(&p.Results[0]).figure(s.Cost) + " at " + words.Grouped(s.Bound) + " ms"
	}
	pic.Facts.Add("fastest", describe(stairs[0]))
	pic.Facts.Add(map[string]string{"cost": "cheapest", "hops": "fewest hops", "delay (ms)": "least total delay"}[firstMeasure(p)], describe(stairs[len(stairs)-1]))
	addDemand(&pic.Facts, unbounded(p))
	pic.Plots = []picture.Plot{picture.Staircase("Least "+firstMeasure(p), stairs)}
}

// stairsOf returns the answered results by rising bound.
func stairsOf(p *plan.Plan) []picture.Step {
	var steps []picture.Step
	for i := range p.Results {
		r := &p.Results[i]
		if bound, ok := r.MaxDelay.Get(); ok && r.Status.Answered() {
			steps = append(steps, picture.Step{Result: i, Bound: float64(bound) / float64(time.Millisecond), Cost: r.Cost, Proven: r.Status == plan.Optimal})
		}
	}
	slices.SortStableFunc(steps, func(a, b picture.Step) int { return cmp.Compare(a.Bound, b.Bound) })
	return steps
}
