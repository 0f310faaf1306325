package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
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
			rows = append(rows, row)
		}
	}
	if pg.Table([]string{"Demand", "Status", "Amount", "Cost", "Delay", "Path"}, rows); len(rows) > 0 {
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
		pg.Linef("%s, %s to %s, is %s:", r.ID, r.From, r.To, r.Status)
		if r.Reason != nil {
			pg.Wrap("  ", r.Reason.Message)
		}
		if len(r.Paths) > 0 {
			pg.Linef("  Its deployed path keeps its bandwidth.")
		}
	}
	if len(absent) > inFull {
		var ids []string
		for _, r := range absent[inFull:] {
			ids = append(ids, r.ID)
		}
		pg.Wrap("Also left out: ", firstOf(ids, 100))
	}
	pg.Blank()
}

// firstOf joins at most so many names, and counts the rest.
func firstOf(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

// loadTable lists the links that keep out most, then the fullest.
func loadTable(pg *render.Page, loads []plan.Load) {
	const most = 10
	loads = slices.DeleteFunc(slices.Clone(loads), func(l plan.Load) bool { return l.Load == 0 && l.Blocked == 0 })
	slices.SortStableFunc(loads, func(a, b plan.Load) int {
		return cmp.Or(cmp.Compare(b.Blocked, a.Blocked), cmp.Compare(b.Utilisation.Or(0), a.Utilisation.Or(0)), cmp.Compare(b.Load, a.Load))
	})
	var rows [][]any
	for _, l := range loads[:min(len(loads), most)] {
		row := []any{l.Link, l.From, l.To, l.Load, render.CellOf(l.Capacity), nil, nil}
		if share, ok := l.Utilisation.Get(); ok {
			row[5] = words.Percent(share)
		}
		if l.Blocked > 0 {
			row[6] = l.Blocked
		}
		rows = append(rows, row)
	}
	if pg.Table([]string{"Busiest links", "From", "To", "Load", "Capacity", "Used", "Keeps out"}, rows); len(rows) > 0 {
		pg.Blank()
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
		line("Bottlenecks", firstOf(s.Bottlenecks, 10))
	}
	if s.LowerBound.IsSet() {
		line("Bound", boundText(s))
	}
	switch {
	case s.Reason != nil:
		line("Status", fmt.Sprintf("%s. %s", s.Status, s.Reason.Message))
	case s.Status == plan.Optimal:
		line("Status", proof(s.Status, 0, 0))
	default:
		line("Status", string(s.Status))
	}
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

func placeSheets(p *plan.Plan) []render.Table {
	columns, paths := []extraColumn{{"bandwidth", func(r *plan.Result) any { return r.Demand.Bandwidth }}}, 1
	for i := range p.Results {
		paths = max(paths, len(p.Results[i].Paths))
	}
	for k := range paths {
		columns = append(columns, extraColumn{"path" + strconv.Itoa(k+1) + "_amount", func(r *plan.Result) any {
			if k >= len(r.Paths) {
				return nil
			}
			return render.CellOf(r.Paths[k].Amount)
		}})
	}
	s := &p.Summary
	loads := render.NewTable("loads", []string{"link", "from", "to", "load", "capacity", "utilisation", "blocked"}, render.RowsOf(s.Loads, func(l *plan.Load) []any {
		return []any{l.Link, l.From, l.To, l.Load, render.CellOf(l.Capacity), render.CellOf(l.Utilisation), l.Blocked}
	}))
	totals := render.NewTable(
		"totals", []string{"status", "objective", "value", "lower_bound", "gap", "cost", "offered", "rejected", "peak_utilisation", "bottlenecks"},
		slices.Values([][]any{{
			s.Status, s.Objective, render.CellOf(s.Value), render.CellOf(s.LowerBound), render.CellOf(s.Gap), render.CellOf(s.Cost),
			render.CellOf(s.Offered), render.CellOf(s.Rejected), render.CellOf(s.PeakUtilisation), s.Bottlenecks,
		}}),
	)
	return []render.Table{resultSheet(p.Results, columns...), loads, totals}
}
