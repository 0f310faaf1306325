package view

import (
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/diff"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/plan"
)

// Diff returns the document of the changes between two plans.
func Diff(before, after *plan.Plan, report *diff.Report) *render.Document {
	return &render.Document{
		Value:   report,
		Lines:   render.Each(report.Changes),
		Text:    func(pg *render.Page) { diffText(pg, report) },
		Tables:  func() []render.Table { return diffTables(report) },
		Picture: func() *picture.Picture { return drawDiff(before, after, report) },
	}
}

func diffCounts(t *diff.Totals) map[plan.Change]int {
	return map[plan.Change]int{plan.ChangeKept: t.Kept, plan.ChangeMoved: t.Moved, plan.ChangeNew: t.New, plan.ChangeLost: t.Lost, plan.ChangeReleased: t.Released}
}

func diffColumns() render.Columns[diff.Change] {
	cs := render.Columns[diff.Change]{
		{Name: "id", Label: "ID", Cell: func(c *diff.Change) any { return c.ID }},
		{Name: "change", Label: "Change", Cell: func(c *diff.Change) any { return string(c.Change) }},
	}
	both := func(name, label string, cell func(*diff.State) any) {
		for i, when := range [...]string{"before", "after"} {
			c := render.Column[diff.Change]{Name: name + "_" + when, Cell: func(c *diff.Change) any {
				if s := [...]*diff.State{c.Before, c.After}[i]; s != nil {
					return cell(s)
				}
				return nil
			}}
			if label != "" {
				c.Label = fmt.Sprintf(label, when)
			}
			cs = append(cs, c)
		}
	}
	both("status", "", func(s *diff.State) any { return s.Status })
	both("bandwidth", "", func(s *diff.State) any { return cellIf(s.Bandwidth > 0, s.Bandwidth) })
	both("cost", "Cost %s", func(s *diff.State) any { return render.CellOf(s.Cost) })
	both("delay", "Delay %s, ms", func(s *diff.State) any { return render.CellOf(s.Delay) })
	both("paths", "", func(s *diff.State) any { return routesText(s.Paths) })
	return cs
}

func diffTables(report *diff.Report) []render.Table {
	t := &report.Totals
	totals := render.NewTable("totals", []string{"kept", "resized", "moved", "new", "lost", "released", "cost_before", "cost_after", "built", "unbuilt"},
		slices.Values([][]any{{t.Kept, t.Resized, t.Moved, t.New, t.Lost, t.Released, t.CostBefore, t.CostAfter, report.Built, report.Unbuilt}}))
	return []render.Table{diffColumns().Table("changes", report.Changes), totals}
}

func diffText(pg *render.Page, report *diff.Report) {
	var rows [][]any
	var resized []string
	unknown := 0
	for i := range report.Changes {
		c := &report.Changes[i]
		if c.Resized() {
			resized = append(resized, fmt.Sprintf("%s (%s to %s)", c.ID, words.Number(c.Before.Bandwidth), words.Number(c.After.Bandwidth)))
		}
		if c.Before != nil && len(c.Before.Paths) > 0 && !c.Before.Cost.IsSet() {
			unknown++
		}
		if c.Change != plan.ChangeKept {
			own := slices.Concat(stateRows("was", c.Before), stateRows("now", c.After))
			own[0][0], own[0][1] = c.ID, string(c.Change)
			rows = append(rows, own...)
		}
	}
	if pg.Table([]string{"Service", "Change", "", "Cost", "Delay", "Path"}, rows); len(rows) > 0 {
		pg.Blank()
	}
	line := func(lead string, applies bool, text string) {
		if applies {
			pg.Wrap(fmt.Sprintf("%-13s", lead+":"), text)
		}
	}
	cost := fmt.Sprintf("%s before, %s after (the paths' costs added up)", words.Number(report.Totals.CostBefore), words.Number(report.Totals.CostAfter))
	if unknown > 0 {
		cost += fmt.Sprintf("; the first leaves out %s with a path that the network lacks", words.Count(unknown, "service"))
	}
	line("Services", true, changesText(diffCounts(&report.Totals)))
	line("Resized", len(resized) > 0, words.First(resized, 20))
	line("Built", len(report.Built) > 0, words.First(report.Built, 100))
	line("Not built", len(report.Unbuilt) > 0, words.First(report.Unbuilt, 100))
	line("Cost", true, cost)
	if report.Differences() == 0 {
		pg.Linef("Nothing differs.")
	}
}

// stateRows has a row for each path of a service, or one that says why it has none.
func stateRows(when string, s *diff.State) (rows [][]any) {
	if s == nil {
		return nil
	}
	for _, path := range s.Paths {
		known := len(path.Nodes) == len(path.Links)+1
		rows = append(rows, []any{nil, nil, cellIf(len(rows) == 0, when), cellIf(known, path.Cost), cellIf(!path.DelayUnknown, path.Delay), routeText(&path)})
	}
	if !s.Status.Answered() {
		rows = append(rows, []any{nil, nil, cellIf(len(rows) == 0, when), nil, nil, "not served: " + string(s.Status)})
	}
	return rows
}

// drawDiff marks the changes on the later plan's map.
func drawDiff(before, after *plan.Plan, report *diff.Report) *picture.Picture {
	k, _ := kindOf(after.Kind)
	pic := k.picture(after)
	pic.Title, pic.Facts, pic.Reason, pic.Plots = "Changes between two plans", nil, "", nil
	pic.Panels = slices.Concat(panelOf("Before", before), panelOf("After", after))
	var marks changeMarks
	for i, c := range report.Changes {
		var paths []plan.Path
		if c.Before != nil {
			paths = c.Before.Paths
		}
		if c.After != nil {
			marks.add(c.Change, paths, &after.Results[i])
		} else {
			marks.add(c.Change, paths, nil)
		}
	}
	pic.Mark = func(d *picture.Drawing, s *picture.Scene) {
		s.Add(picture.Layer{Class: "shared", Label: "Built", Links: d.Links(report.Built...)})
		marks.draw(d, s)
	}
	addChanges(&pic.Facts, diffCounts(&report.Totals))
	if len(report.Built) > 0 {
		pic.Facts.AddTally("built", len(report.Built))
	}
	pic.Tabs = slices.Insert(pic.Tabs, 0, diffColumns().Tab(picture.Tab{Title: "Changes", Facet: "Change"}, report.Changes))
	return withRun(pic, after)
}

// panelOf returns the map of a plan's paths, or nothing if it holds no network.
func panelOf(title string, p *plan.Plan) []*picture.Picture {
	if p.Network == nil {
		return nil
	}
	results := slices.Clone(p.Results)
	for i := range results { // A table may list paths that the network lacks.
		results[i].Paths = slices.DeleteFunc(slices.Clone(results[i].Paths), func(path plan.Path) bool { return len(path.Nodes) != len(path.Links)+1 })
	}
	return []*picture.Picture{{Title: title, Network: p.AsBuilt(), Results: results}}
}
