package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An operationRow is a step of a replan, with its service.
type operationRow struct {
	number int
	action plan.Action
	*plan.Result
}

func operationRows(p *plan.Plan) (rows []operationRow) {
	byID := map[string]*plan.Result{}
	for i := range p.Results {
		byID[p.Results[i].ID] = &p.Results[i]
	}
	for i, step := range p.Summary.Steps {
		rows = append(rows, operationRow{i + 1, step.Action, cmp.Or(byID[step.ID], &plan.Result{ID: step.ID})})
	}
	return rows
}

// what says what a step does to its service.
func (s *operationRow) what() string {
	switch {
	case s.action == plan.Break:
		return "down until made"
	case s.Change == plan.ChangeKept && s.Deployed != nil:
		return "grown from " + words.Number(s.Deployed.Bandwidth)
	case s.Deployed != nil && len(s.Deployed.Gone) > 0:
		return "mended"
	}
	return string(s.Change)
}

// newPaths returns the paths that a step sets up.
func (s *operationRow) newPaths() []plan.Path {
	if s.action == plan.Break {
		return nil
	}
	return pathsBeyond(s.Paths, deployedPaths(s.Result))
}

// deployedPaths returns the paths that a service of a replan had, the surviving ones first.
func deployedPaths(r *plan.Result) []plan.Path {
	if r.Deployed == nil {
		return nil
	}
	return slices.Concat(r.Deployed.Paths, r.Deployed.Gone)
}

func pathsBeyond(paths, others []plan.Path) []plan.Path {
	return slices.DeleteFunc(slices.Clone(paths), func(a plan.Path) bool {
		return slices.ContainsFunc(others, func(b plan.Path) bool { return slices.Equal(a.Links, b.Links) && slices.Equal(a.Nodes, b.Nodes) })
	})
}

// routeText writes a path by its nodes, or by its links if those are all that is known.
func routeText(path *plan.Path) string {
	if len(path.Nodes) == 0 {
		return "over " + strings.Join(path.Links, ", ")
	}
	return strings.Join(routeWords(path.Nodes), " ")
}

func routesText(paths []plan.Path) string {
	routes := make([]string, len(paths))
	for i := range paths {
		routes[i] = routeText(&paths[i])
	}
	return strings.Join(routes, "; ")
}

// changeText says what a replan does to a service.
func changeText(r *plan.Result, givenUp []plan.Path) string {
	text := map[plan.Change]string{plan.ChangeKept: "It keeps its paths.", plan.ChangeMoved: "It moves.", plan.ChangeNew: "It is a new order.", plan.ChangeLost: "It was deployed."}[r.Change]
	if len(givenUp) > 0 {
		text += " It gives up " + routesText(givenUp) + "."
	}
	if r.Deployed != nil && r.Deployed.Bandwidth != r.Demand.Bandwidth {
		text += " Its bandwidth was " + words.Grouped(r.Deployed.Bandwidth) + "."
	}
	return text
}

func operationColumns() render.Columns[operationRow] {
	return render.Columns[operationRow]{
		{Name: "step", Label: "Step", Cell: func(s *operationRow) any { return s.number }},
		{Name: "action", Label: "Action", Cell: func(s *operationRow) any { return string(s.action) }},
		{Name: "id", Label: "Service", Cell: func(s *operationRow) any { return s.ID }},
		{Name: "effect", Label: "Effect", Cell: func(s *operationRow) any { return s.what() }},
		{Name: "bandwidth", Label: "Bandwidth", Cell: func(s *operationRow) any { return s.Demand.Bandwidth }},
		{Name: "set_up", Label: "New paths", Show: picture.Prose, Cell: func(s *operationRow) any { return routesText(s.newPaths()) }},
		{Name: "take_down", Cell: func(s *operationRow) any {
			if s.action == plan.Break {
				return routesText(deployedPaths(s.Result))
			}
			return routesText(pathsBeyond(deployedPaths(s.Result), s.Paths))
		}},
	}
}

// replanText writes the steps if they are few, then what is left out and the totals.
func replanText(pg *render.Page, p *plan.Plan) {
	const mostSteps = 100
	steps := operationRows(p)
	if len(steps) <= mostSteps {
		stepTable(pg, steps)
	}
	var served, absent []*plan.Result
	for i := range p.Results {
		if r := &p.Results[i]; r.Status.Answered() {
			served = append(served, r)
		} else {
			absent = append(absent, r)
		}
	}
	absentText(pg, absent)
	replanTotals(pg, p, served)
	if len(steps) > mostSteps {
		pg.Blank()
		pg.Linef("For the %d steps, add -o with a file such as plan.xlsx or plan.html.", len(steps))
	}
}

func stepTable(pg *render.Page, steps []operationRow) {
	var rows [][]any
	for _, s := range steps {
		row := []any{s.number, string(s.action), s.ID, s.what(), s.Demand.Bandwidth, nil}
		for k, path := range s.newPaths() {
			if k > 0 {
				rows, row = append(rows, row), make([]any, len(row))
			}
			row[len(row)-1] = routeText(&path)
		}
		rows = append(rows, row)
	}
	if pg.Table([]string{"Step", "Action", "Service", "Effect", "Amount", "New path"}, rows); len(rows) > 0 {
		pg.Blank()
	}
}

// allChanges lists the changes in the order in which they are counted.
func allChanges() []plan.Change {
	return []plan.Change{plan.ChangeKept, plan.ChangeMoved, plan.ChangeNew, plan.ChangeLost, plan.ChangeReleased}
}

func changeCounts(p *plan.Plan) map[plan.Change]int {
	counts := map[plan.Change]int{plan.ChangeReleased: len(p.Summary.Released)}
	for i := range p.Results {
		counts[p.Results[i].Change]++
	}
	return counts
}

func changesText(counts map[plan.Change]int) string {
	var parts []string
	for _, change := range allChanges() {
		if counts[change] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[change], change))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}

func addChanges(f *picture.Facts, counts map[plan.Change]int) {
	for _, change := range allChanges() {
		if counts[change] > 0 || change == plan.ChangeMoved {
			f.AddTally(string(change), counts[change])
		}
	}
}

func replanTotals(pg *render.Page, p *plan.Plan, served []*plan.Result) {
	s := &p.Summary
	line := func(lead, text string) { pg.Wrap(fmt.Sprintf("%-13s", lead+":"), text) }
	line("Services", changesText(changeCounts(p)))
	if len(s.Released) > 0 {
		line("Released", words.First(s.Released, 20))
	}
	moves, rivals := "none", "that moves no more"
	if s.Moved.Or(0) > 0 {
		moves = fmt.Sprintf("%s, onto %s; no plan moves fewer than %d", words.Count(s.Moved.Or(0), "service"), words.Count(s.MovedPaths.Or(0), "new path"), s.MovedLowerBound.Or(0))
	}
	line("Moves", moves)
	if most, limited := p.Options.MaxMoves.Get(); limited && s.Moved.Or(0) <= most {
		rivals = "within " + words.Count(most, "move")
	}
	if len(s.Breaks) > 0 {
		line("Breaks", words.First(s.Breaks, 20)+" must go down until made again, to let others move")
	} else if len(s.Steps) > 0 {
		line("Breaks", "none")
	}
	if rejected := s.Rejected.Or(0); rejected > 0 {
		line("Bandwidth", fmt.Sprintf("%s of %s left out", words.Number(rejected), words.Number(s.Offered.Or(0))))
	}
	line("Cost", fmt.Sprintf("%s (load × %s, over all links)", words.Number(s.Cost.Or(0)), placedMeasure(served)))
	line("Peak load", string(ObjectiveFigure(plan.ObjectiveUtilisation, s.PeakUtilisation.Or(0)))+" of capacity")
	if len(s.Bottlenecks) > 0 {
		line("Bottlenecks", words.First(s.Bottlenecks, 10))
	}
	if gap := s.Gap.Or(0); gap > 0 {
		line("Bound", fmt.Sprintf("no plan %s costs less than %s; the gap is %s%%", rivals, words.Number(s.LowerBound.Or(0)), words.Number(math.Ceil(gap*1e5)/1e3)))
	}
	line("Status", statusText(s))
}

func replanColumns(p *plan.Plan) columns {
	change := func(r *plan.Result) any { return string(r.Change) }
	// A page has the change beside the id, and files have it after the columns that all kinds share.
	return append(slices.Insert(placeColumns(p), 1, column{Label: "Change", Cell: change}),
		column{Name: "change", Cell: change},
		column{Name: "pinned", Cell: func(r *plan.Result) any { return cellIf(r.Demand.Pinned, true) }},
		column{Name: "was", Cell: func(r *plan.Result) any {
			return cellIf(r.Change == plan.ChangeMoved || r.Change == plan.ChangeLost, routesText(deployedPaths(r)))
		}})
}

func replanTables(p *plan.Plan) []render.Table {
	s := &p.Summary
	totals := render.NewTable(
		"totals", []string{"status", "moved", "moved_lower_bound", "moved_paths", "cost", "lower_bound", "gap", "offered", "rejected", "peak_utilisation", "released", "breaks"},
		slices.Values([][]any{{
			s.Status, render.CellOf(s.Moved), render.CellOf(s.MovedLowerBound), render.CellOf(s.MovedPaths), render.CellOf(s.Cost), render.CellOf(s.LowerBound),
			render.CellOf(s.Gap), render.CellOf(s.Offered), render.CellOf(s.Rejected), render.CellOf(s.PeakUtilisation), s.Released, s.Breaks,
		}}),
	)
	return []render.Table{replanColumns(p).Table("results", p.Results), operationColumns().Table("steps", operationRows(p)), loadColumns().Table("loads", s.Loads), totals}
}

func drawReplan(p *plan.Plan, pic *picture.Picture) {
	drawPlace(p, pic)
	s, before := &p.Summary, loadsBefore(p)
	after := &picture.Picture{Title: "After: how full the links are", Network: p.Network, Results: p.Results, Loads: s.Loads, Style: picture.Style{Mark: pic.Mark}}
	pic.Title, pic.Facts = "Replan of "+words.GroupedCount(len(p.Results), "service"), nil
	showResults(pic, "service", replanColumns(p))
	pic.Tabs[0].Facet = "Change"
	pic.Tabs = append(pic.Tabs, operationColumns().Tab(picture.Tab{Title: "Steps", Facet: "Action"}, operationRows(p)))
	pic.LinkColumns = append(pic.LinkColumns, picture.Column{Title: "Full before", Show: picture.Percent, Values: func() (shares []any) {
		for _, l := range before.Busiest() {
			shares = append(shares, render.CellOf(l.Utilisation))
		}
		return shares
	}})
	pic.Panels = []*picture.Picture{before, after}
	var marks changeMarks
	for i := range p.Results {
		r := &p.Results[i]
		marks.add(r.Change, deployedPaths(r), r)
	}
	for _, old := range s.Freed {
		marks.add(plan.ChangeReleased, slices.Concat(old.Paths, old.Gone), nil)
	}
	pic.Mark = marks.draw

	f := &pic.Facts
	f.Add("status", string(s.Status))
	addChanges(f, changeCounts(p))
	if least := s.MovedLowerBound.Or(0); least < s.Moved.Or(0) {
		f.Add("fewest moves possible", words.Grouped(float64(least)))
	}
	if len(s.Breaks) > 0 {
		f.AddTally("breaks", len(s.Breaks))
	}
	f.AddIfSet("cost", s.Cost, words.Brief)
	if s.Gap.Or(1) > 0 {
		f.AddIfSet("lower bound", s.LowerBound, words.Brief)
	}
}

// loadsBefore draws what the surviving paths put on the network as they are deployed, and the services that have lost one.
func loadsBefore(p *plan.Plan) *picture.Picture {
	loads, at := slices.Clone(p.Summary.Loads), map[[2]string]*plan.Load{}
	for i := range loads {
		loads[i].Load, at[[2]string{loads[i].Link, loads[i].From}] = 0, &loads[i]
	}
	all := slices.Clone(p.Summary.Freed)
	var broken []*plan.Result
	for i := range p.Results {
		if old := p.Results[i].Deployed; old != nil {
			if all = append(all, *old); len(old.Gone) > 0 {
				broken = append(broken, &p.Results[i])
			}
		}
	}
	for _, old := range all {
		for _, path := range old.Paths {
			for hop := range min(len(path.Links), len(path.Nodes)-1) {
				for way, from := range path.Nodes[hop : hop+2] {
					if l := at[[2]string{path.Links[hop], from}]; l != nil && (way == 0 || old.BothWays) {
						l.Load += old.Bandwidth
					}
				}
			}
		}
	}
	for i, l := range loads {
		if capacity := l.Capacity.Or(0); capacity > 0 {
			loads[i].Utilisation = network.Some(math.Round(l.Load/capacity*1e9) / 1e9)
		}
	}
	mark := func(d *picture.Drawing, scene *picture.Scene) {
		scene.Add(picture.Layer{Class: "wanted", Label: "Has lost a path", Lines: endLines(d, broken)})
		d.MarkLoads(scene, nil)
	}
	return &picture.Picture{Title: "Before: what is deployed, on today's network", Network: p.Network, Results: make([]plan.Result, 1), Loads: loads, Style: picture.Style{Mark: mark}}
}

// endLines joins the ends of each service, unless they are so many that they would hide the map.
func endLines(d *picture.Drawing, services []*plan.Result) (lines [][2]int) {
	const most = 30
	for _, r := range services {
		if pair := d.Nodes(r.From, r.To); len(pair) == 2 && len(services) <= most {
			lines = append(lines, [2]int(pair))
		}
	}
	return lines
}

// changeMarks gathers the links of the paths that are given up and set up.
type changeMarks struct {
	left           []plan.Path
	taken, ordered []string
	unserved       []*plan.Result
}

// add notes a service. After is nil if it is released.
func (m *changeMarks) add(change plan.Change, before []plan.Path, after *plan.Result) {
	var paths []plan.Path
	if after != nil {
		paths = after.Paths
		if !after.Status.Answered() && change != plan.ChangeKept {
			m.unserved = append(m.unserved, after)
		}
	}
	m.left = append(m.left, pathsBeyond(before, paths)...)
	into := &m.taken
	if change == plan.ChangeNew {
		into = &m.ordered
	}
	for _, path := range pathsBeyond(paths, before) {
		*into = append(*into, path.Links...)
	}
}

func (m *changeMarks) draw(d *picture.Drawing, s *picture.Scene) {
	links := func(ids []string) []int { return slices.Compact(slices.Sorted(slices.Values(d.Links(ids...)))) }
	s.Add(d.Vacated(m.left))
	s.Add(picture.Layer{Class: "use2", Label: "New paths of moved services", Links: links(m.taken)})
	s.Add(picture.Layer{Class: "path3", Label: "Paths of new services", Links: links(m.ordered)})
	s.Add(picture.Layer{Class: "wanted", Label: "Not served", Lines: endLines(d, m.unserved)})
}
