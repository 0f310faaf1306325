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

// placeText writes the routes if they are few, then what is left out, the busiest links and the totals.
func placeText(pg *render.Page, p *plan.Plan) {
	const mostRoutes = 100
	var placed, absent []*plan.Result
	for i := range p.Results {
		if r := &p.Results[i]; r.Status.Answered() {
			placed = append(placed, r)
		} else {
			absent = append(absent, r)
		}
	}
	if len(placed) <= mostRoutes {
		placedTable(pg, placed, p.Network == nil || p.Network.HasDelays())
	}
	if p.Summary.Value.IsSet() {
		absentText(pg, absent)
	} else { // The method gave no placement, so only the demands with a cause of their own are news.
		absentText(pg, slices.DeleteFunc(absent, func(r *plan.Result) bool {
			return r.Reason == nil || r.Status == plan.Unknown || (r.Status == plan.Rejected && len(r.Reason.Links) == 0)
		}))
	}
	loadTable(pg, p.Summary.Loads)
	placeTotals(pg, p, placed)
	if len(placed) > mostRoutes {
		pg.Blank()
		pg.Linef("For every route, add --format csv, or -o with a file such as plan.html.")
	}
}

func placedTable(pg *render.Page, placed []*plan.Result, timed bool) {
	titles, labelled := []string{"Demand", "Status", "Amount", "Cost", "Delay", "Path"}, anySegments(placed)
	if labelled {
		titles = append(titles, "Segments")
	}
	var rows [][]any
	for _, r := range placed {
		for k, path := range r.Paths {
			row := []any{r.ID, r.Status, render.CellOf(path.Amount), path.Cost, nil, strings.Join(routeWords(path.Nodes), " ")}
			if k > 0 {
				row[0], row[1] = nil, "and"
			}
			if k > 0 && r.Demand.Paths > 1 {
				row[1] = "backup"
			}
			if timed {
				row[4] = path.Delay
			}
			if labelled {
				row = append(row, strings.Join(picture.SegmentNames(&path), ", "))
			}
			rows = append(rows, row)
		}
	}
	if pg.Table(titles, rows); len(rows) > 0 {
		pg.Blank()
	}
}

func absentText(pg *render.Page, absent []*plan.Result) {
	const inFull = 10
	if len(absent) == 0 {
		return
	}
	slices.SortStableFunc(absent, func(a, b *plan.Result) int { return cmp.Compare(b.Demand.Bandwidth, a.Demand.Bandwidth) })
	for _, r := range absent[:min(len(absent), inFull)] {
		reasonText(pg, r)
		if len(r.Paths) > 0 {
			pg.Linef("  Its deployed path keeps its bandwidth.")
		}
	}
	if len(absent) > inFull {
		var ids []string
		for _, r := range absent[inFull:] {
			ids = append(ids, r.ID)
		}
		pg.Wrap("Also left out: ", words.First(ids, 100))
	}
	pg.Blank()
}

// loadTable lists the links that keep out most, then the fullest.
func loadTable(pg *render.Page, loads []plan.Load) {
	const most = 10
	loads = slices.DeleteFunc(slices.Clone(loads), func(l plan.Load) bool { return l.Load == 0 && l.Blocked == 0 })
	slices.SortStableFunc(loads, func(a, b plan.Load) int {
		return cmp.Or(cmp.Compare(b.Blocked, a.Blocked), cmp.Compare(b.Utilisation.Or(0), a.Utilisation.Or(0)), cmp.Compare(b.Load, a.Load))
	})
	if len(loads) > 0 {
		loadColumns().Print(pg, loads[:min(len(loads), most)])
		pg.Blank()
	}
}

func loadColumns() render.Columns[plan.Load] {
	return render.Columns[plan.Load]{
		{Name: "link", Title: "Busiest links", Cell: func(l *plan.Load) any { return l.Link }},
		{Name: "from", Title: "From", Cell: func(l *plan.Load) any { return l.From }},
		{Name: "to", Title: "To", Cell: func(l *plan.Load) any { return l.To }},
		{Name: "load", Title: "Load", Cell: func(l *plan.Load) any { return l.Load }},
		{Name: "capacity", Title: "Capacity", Cell: func(l *plan.Load) any { return render.CellOf(l.Capacity) }},
		{Name: "utilisation", Title: "Used", Cell: func(l *plan.Load) any { return render.CellOf(l.Utilisation) }, Text: func(l *plan.Load) any { return percentCell(l.Utilisation) }},
		{Name: "blocked", Title: "Keeps out", Cell: func(l *plan.Load) any { return l.Blocked }, Text: func(l *plan.Load) any { return cellIf(l.Blocked > 0, l.Blocked) }},
	}
}

func placeTotals(pg *render.Page, p *plan.Plan, placed []*plan.Result) {
	s := &p.Summary
	line := func(lead, text string) { pg.Wrap(fmt.Sprintf("%-13s", lead+":"), text) }
	line("Demands", cmp.Or(statusCounts(s), "none"))
	if method := cmp.Or(s.ChosenMethod, p.Options.Method); s.GuaranteedUtilisation.IsSet() {
		line("Method", fmt.Sprintf("%s, which loads no link above %s", method, words.Percent(s.GuaranteedUtilisation.Or(0))))
	}
	if s.Value.IsSet() {
		bandwidth := "all " + words.Number(s.Offered.Or(0)) + " placed"
		if rejected := s.Rejected.Or(0); rejected > 0 {
			bandwidth = fmt.Sprintf("%s of %s left out", words.Number(rejected), words.Number(s.Offered.Or(0)))
		}
		if least := s.RejectedLowerBound.Or(0); least > 0 {
			bandwidth += "; no placement leaves out less than " + words.Number(least)
		}
		line("Bandwidth", bandwidth)
		line("Cost", fmt.Sprintf("%s (load × %s, over all links)", words.Number(s.Cost.Or(0)), placedMeasure(placed)))
		line("Peak load", string(ObjectiveFigure(plan.ObjectiveUtilisation, s.PeakUtilisation.Or(0)))+" of capacity")
	}
	if len(s.Bottlenecks) > 0 {
		line("Bottlenecks", words.First(s.Bottlenecks, 10))
	}
	if s.LowerBound.IsSet() {
		line("Bound", boundText(s))
	}
	line("Status", statusText(s))
}

// statusText gives the status of a plan that is judged as a whole.
func statusText(s *plan.Summary) string {
	switch {
	case s.Reason != nil:
		return fmt.Sprintf("%s. %s", s.Status, s.Reason.Message)
	case s.Status == plan.Optimal:
		return proof(s.Status, 0, 0)
	}
	return string(s.Status)
}

func placedMeasure(placed []*plan.Result) network.Measure {
	if len(placed) == 0 {
		return network.MinCost
	}
	return cmp.Or(placed[0].Demand.Minimize, network.MinCost)
}

func boundText(s *plan.Summary) string {
	rivals := "no placement"
	switch {
	case s.Objective == plan.ObjectiveRejected:
	case s.Rejected.Or(0) > 0 && s.Objective == plan.ObjectiveUtilisation:
		rivals = "no placement of the same demands"
	case s.Rejected.Or(0) > 0:
		rivals = "no placement of as much bandwidth"
	case s.Status == plan.Relaxed && s.Objective == plan.ObjectiveCost:
		rivals = "no placement within capacities"
	}
	verb := map[string]string{plan.ObjectiveUtilisation: "has a peak under", plan.ObjectiveRejected: "leaves out less than"}[s.Objective]
	text := fmt.Sprintf("%s %s %s", rivals, cmp.Or(verb, "costs less than"), ObjectiveFigure(s.Objective, s.LowerBound.Or(0)))
	if gap, ok := s.Gap.Get(); ok && gap > 0 {
		text += fmt.Sprintf("; the gap is %s%%", words.Number(math.Ceil(gap*1e5)/1e3))
	}
	return text
}

// ObjectiveFigure writes a value of a placement's objective.
func ObjectiveFigure(objective string, value float64) words.Figure {
	if objective == plan.ObjectiveUtilisation {
		return words.Rounded(100*value, 3) + "%"
	}
	return words.Figure(words.Number(value))
}

func placeColumns(p *plan.Plan) columns {
	own := columns{{Name: "bandwidth", Label: "Bandwidth", Cell: func(r *plan.Result) any { return r.Demand.Bandwidth }}}
	for i := range max(1, mostPaths(p.Results)) {
		own = append(own, pathColumn(i, "amount", func(path *plan.Path) any { return render.CellOf(path.Amount) }))
	}
	return columnsFor(p.Results, 1, append(own, delayColumns(p.Network)...)...)
}

func placeTables(p *plan.Plan) []render.Table {
	s := &p.Summary
	totals := render.NewTable(
		"totals", []string{"status", "objective", "value", "lower_bound", "gap", "cost", "offered", "rejected", "peak_utilisation", "bottlenecks"},
		slices.Values([][]any{{
			s.Status, s.Objective, render.CellOf(s.Value), render.CellOf(s.LowerBound), render.CellOf(s.Gap), render.CellOf(s.Cost),
			render.CellOf(s.Offered), render.CellOf(s.Rejected), render.CellOf(s.PeakUtilisation), s.Bottlenecks,
		}}),
	)
	return []render.Table{placeColumns(p).Table("results", p.Results), loadColumns().Table("loads", s.Loads), totals}
}

func placeValue(p *plan.Plan) string { return cmp.Or(p.Summary.Objective, "value") }

func drawPlace(p *plan.Plan, pic *picture.Picture) {
	s, f := &p.Summary, &pic.Facts
	pic.Title, pic.Placed = "Placement of "+words.GroupedCount(len(p.Results), "demand"), true
	showResults(pic, "demand", placeColumns(p))
	var bottlenecks []string
	if s.Rejected.Or(0) > 0 {
		bottlenecks = s.Bottlenecks
	}
	pic.Mark = func(d *picture.Drawing, scene *picture.Scene) { d.MarkLoads(scene, bottlenecks) }
	pic.LinkColumns = []picture.Column{fullness(pic)}

	if s.Status != "" {
		f.Add("status", string(s.Status))
	}
	format, label := words.Brief, placeValue(p)
	switch s.Objective {
	case plan.ObjectiveUtilisation:
		format, label = words.Share, "peak utilisation"
	case plan.ObjectiveRejected:
		label = "rejected bandwidth"
	}
	f.AddIfSet(label, s.Value, format)
	if s.Status != plan.Optimal {
		f.AddIfSet("lower bound", s.LowerBound, format)
	}
	if s.Objective != plan.ObjectiveUtilisation {
		f.AddIfSet("peak utilisation", s.PeakUtilisation, words.Share)
	}
	addStatuses(f, p, "placed")
}

// fullness is the column of how full each link's fuller direction is.
func fullness(pic *picture.Picture) picture.Column {
	return picture.Column{Title: "Full", Show: picture.Percent, First: true, Values: func() []any {
		shares := make([]any, pic.Network.NumLinks())
		for i, l := range pic.Busiest() {
			shares[i] = render.CellOf(l.Utilisation)
		}
		return shares
	}}
}
