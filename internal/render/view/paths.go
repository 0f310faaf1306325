package view

import (
	"strconv"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// pathsText writes one demand in full, and several as a table with a summary.
func pathsText(pg *render.Page, p *plan.Plan) {
	if len(p.Results) == 1 && p.Options.Shard == nil {
		pairText(pg, p, &p.Results[0])
		if p.Summary.Interrupted { // Other demands may have been waiting.
			pg.Blank()
			summaryText(pg, &p.Summary, nil)
		}
		return
	}
	pathsColumns(p).Print(pg, p.Results)
	if len(p.Results) > 0 {
		pg.Blank()
	}
	noted := false
	for i := range p.Results {
		r := &p.Results[i]
		if r.Reason != nil {
			reasonText(pg, r)
			noted = true
		}
		if r.Moved != nil && r.Moved.Saving.Or(0) > 0 {
			pg.Linef("%s would save %s if its primary could move.", r.ID, measureText(&r.Demand, r.Moved.Saving.Or(0)))
			noted = true
		}
	}
	if noted {
		pg.Blank()
	}
	summaryText(pg, &p.Summary, p.Options.Shard)
	totalText(pg, p)
	closeResultsText(pg, p.Results)
	for i := range p.Results {
		alternativesText(pg, p, &p.Results[i], " of "+p.Results[i].ID)
	}
}

func summaryText(pg *render.Page, s *plan.Summary, shard *plan.Shard) {
	line := words.Count(s.Results, "demand")
	if shard != nil {
		line += " in shard " + strconv.Itoa(shard.Index) + "/" + strconv.Itoa(shard.Count)
	}
	if s.Interrupted {
		line += " before the run was interrupted"
	}
	if counts := statusCounts(s); counts != "" {
		line += ": " + counts
	}
	pg.Linef("%s.", line)
}

// totalText adds up the links' costs over all answers, and the solver's time.
func totalText(pg *render.Page, p *plan.Plan) {
	var cost, solving float64
	answered := 0
	for i := range p.Results {
		r := &p.Results[i]
		solving += r.SolveSeconds.Or(0)
		if r.Status.Answered() {
			answered++
		}
		for j := range r.Paths {
			cost += r.Paths[j].Cost
		}
	}
	if answered > 1 {
		pg.Linef("The %d with a route cost %s in all.", answered, words.Rounded(cost, p.Network.CostDecimals()))
	}
	if solving > 0 {
		pg.Linef("Solved in %s.", words.Seconds(solving))
	}
}

func pathsColumns(p *plan.Plan) columns {
	paths := 0
	for i := range p.Results {
		paths = max(paths, PathsWanted(&p.Results[i].Demand, p.Options.Method))
	}
	return withProofs(columnsFor(p.Results, paths, delayColumns(p.Network)...), proving(p))
}

// PathsWanted returns how many paths a table must have room for, to hold the
// demand's answer. A header is written before any answer is known.
func PathsWanted(d *network.Demand, method string) int {
	switch {
	case d.Group != "" || method == "rsp" || d.Paths > network.MaxPaths:
		return 1
	case d.Paths > 0:
		return d.Paths
	}
	return 2
}

func pathsTables(p *plan.Plan) []render.Table {
	return []render.Table{pathsColumns(p).Table("results", p.Results)}
}

func drawPaths(p *plan.Plan, pic *picture.Picture) {
	showResults(pic, "demand", pathsColumns(p))
	if len(p.Results) == 1 {
		r := &p.Results[0]
		pic.Title = ends(r)
		addVerdict(&pic.Facts, r, measure(r))
		addDemand(&pic.Facts, &r.Demand)
		return
	}
	pic.Title = "Paths for " + words.GroupedCount(len(p.Results), "demand")
	addStatuses(&pic.Facts, p, "feasible")
	addTotalCost(&pic.Facts, p)
}

// addTotalCost adds nothing where the demands minimise different measures.
func addTotalCost(f *picture.Facts, p *plan.Plan) {
	totals := map[string]float64{}
	for i := range p.Results {
		if r := &p.Results[i]; r.Status.Answered() {
			totals[measure(r)] += r.Cost
		}
	}
	if len(totals) == 1 {
		for name, total := range totals {
			f.Add("total "+name, words.Grouped(total))
		}
	}
}
