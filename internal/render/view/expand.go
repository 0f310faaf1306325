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

// A candidate is a link that an expansion could build.
type candidate struct {
	network.Link
	built bool
	users []string // the ids of the demands that use it
}

// candidatesOf lists those that are built, the dearest first, and then the rest.
func candidatesOf(p *plan.Plan) (all []candidate, built int) {
	users := make(map[string][]string, len(p.Summary.Built))
	for _, id := range p.Summary.Built {
		users[id] = nil
	}
	for i := range p.Results {
		for _, path := range p.Results[i].Paths {
			for _, id := range path.Links {
				if ids, isBuilt := users[id]; isBuilt {
					users[id] = append(ids, p.Results[i].ID)
				}
			}
		}
	}
	var rest []candidate
	for i := 0; p.Network != nil && i < p.Network.NumLinks(); i++ {
		link := p.Network.Link(i)
		if ids, isBuilt := users[link.ID]; isBuilt {
			all = append(all, candidate{link, true, slices.Compact(ids)})
		} else if link.BuildCost.IsSet() {
			rest = append(rest, candidate{Link: link})
		}
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(b.BuildCost.Or(0), a.BuildCost.Or(0)) })
	return append(all, rest...), len(all)
}

func candidateColumns() render.Columns[candidate] {
	const shown = 4
	return render.Columns[candidate]{
		{Name: "link", Title: "Build", Label: "Link", Cell: func(c *candidate) any { return c.ID }},
		{Name: "from", Title: "From", Label: "From", Cell: func(c *candidate) any { return c.From }},
		{Name: "to", Title: "To", Label: "To", Cell: func(c *candidate) any { return c.To }},
		{Name: "choice", Label: "Choice", Cell: func(c *candidate) any { return map[bool]string{true: "build", false: "leave"}[c.built] }},
		{Name: "build_cost", Title: "Price", Label: "Build cost", Cell: func(c *candidate) any { return c.BuildCost.Or(0) }},
		{Name: "capacity", Title: "Capacity", Label: "Capacity", Cell: func(c *candidate) any { return render.CellOf(c.Capacity) }},
		{Name: "demands", Label: "Demands", Cell: func(c *candidate) any { return render.CountCell(len(c.users)) }},
		{Name: "used_by", Title: "Used by", Cell: func(c *candidate) any { return c.users }, Text: func(c *candidate) any { return words.First(c.users, shown) }},
	}
}

// expandText writes the routes if they are few, then what is left out, what to build and the totals.
func expandText(pg *render.Page, p *plan.Plan) {
	const mostRoutes = 20
	var served, absent []*plan.Result
	for i := range p.Results {
		if r := &p.Results[i]; r.Status.Answered() {
			served = append(served, r)
		} else {
			absent = append(absent, r)
		}
	}
	if len(served) <= mostRoutes {
		placedTable(pg, served, p.Network == nil || p.Network.HasDelays())
	}
	expandAbsentText(pg, absent)
	if candidates, built := candidatesOf(p); built > 0 {
		candidateColumns().Print(pg, candidates[:built])
		pg.Blank()
	}
	expandTotals(pg, p)
	if len(served) > mostRoutes {
		pg.Blank()
		pg.Linef("For every route, add --format csv, or -o with a file such as plan.html.")
	}
}

// expandAbsentText gives each demand that is left out its reason, except that those beyond the budget share a line.
func expandAbsentText(pg *render.Page, absent []*plan.Result) {
	var unpaid []string
	absentText(pg, slices.DeleteFunc(absent, func(r *plan.Result) bool {
		beyond := r.Reason != nil && r.Reason.Code == plan.ReasonBudget
		if beyond {
			unpaid = append(unpaid, r.ID)
		}
		return beyond
	}))
	if len(unpaid) > 0 {
		pg.Wrap("Beyond the budget: ", words.First(unpaid, 100))
		pg.Blank()
	}
}

func expandTotals(pg *render.Page, p *plan.Plan) {
	s := &p.Summary
	line := func(lead, text string) { pg.Wrap(fmt.Sprintf("%-13s", lead+":"), text) }
	line("Demands", cmp.Or(statusCounts(s), "none"))
	build := "nothing"
	if len(s.Built) > 0 {
		build = fmt.Sprintf("%s for %s", words.Count(len(s.Built), "link"), words.Number(s.BuildCost.Or(0)))
	}
	if budget, ok := p.Options.Budget.Get(); ok {
		build += ", within a budget of " + words.Number(budget)
	}
	line("Build", build)
	if s.Unserved.Or(0) > 0 || p.Options.Budget.IsSet() {
		line("Value", fmt.Sprintf("%s served, %s left out", words.Number(s.Served.Or(0)), words.Number(s.Unserved.Or(0))))
	}
	if peak := s.PeakUtilisation.Or(0); peak > 0 {
		line("Peak load", string(ObjectiveFigure(plan.ObjectiveUtilisation, peak))+" of capacity")
	}
	line("Bound", expandBoundText(p))
	line("Status", statusText(s))
}

func expandBoundText(p *plan.Plan) string {
	s, claim := &p.Summary, "no plan costs less than "
	if p.Options.Budget.IsSet() {
		claim = "no plan within the budget leaves out less than "
	} else if !s.Status.Met() {
		claim = "no plan that serves as much costs less than "
	}
	claim += words.Number(s.LowerBound.Or(0))
	if gap := s.Gap.Or(0); gap > 0 {
		claim += fmt.Sprintf("; the gap is %s%%", words.Number(math.Ceil(gap*1e3)/10))
	}
	return claim
}

func expandColumns(p *plan.Plan) columns {
	own := columns{{Name: "value", Label: "Value", Cell: func(r *plan.Result) any { return r.Demand.Value.Or(1) }}}
	if p.Summary.Offered.Or(0) > 0 {
		own = append(own, columns{{Name: "bandwidth", Label: "Bandwidth", Cell: func(r *plan.Result) any { return r.Demand.Bandwidth }}}...)
	}
	return columnsFor(p.Results, 1, append(own, delayColumns(p.Network)...)...)
}

func expandTables(p *plan.Plan) []render.Table {
	s := &p.Summary
	totals := render.NewTable(
		"totals", []string{"status", "objective", "build_cost", "budget", "served", "unserved", "lower_bound", "gap", "peak_utilisation", "built"},
		slices.Values([][]any{{
			s.Status, s.Objective, render.CellOf(s.BuildCost), render.CellOf(p.Options.Budget), render.CellOf(s.Served), render.CellOf(s.Unserved),
			render.CellOf(s.LowerBound), render.CellOf(s.Gap), render.CellOf(s.PeakUtilisation), s.Built,
		}}),
	)
	candidates, built := candidatesOf(p)
	return []render.Table{
		expandColumns(p).Table("results", p.Results),
		candidateColumns().Named("link", "from", "to", "build_cost", "capacity", "demands", "used_by").Table("built", candidates[:built]),
		loadColumns().Table("loads", s.Loads), totals,
	}
}

// drawExpand draws the network as it is once built, with the new links marked.
func drawExpand(p *plan.Plan, pic *picture.Picture) {
	s, f := &p.Summary, &pic.Facts
	pic.Title, pic.Network, pic.Placed = "Links to build for "+words.GroupedCount(len(p.Results), "demand"), p.AsBuilt(), s.Offered.Or(0) > 0
	showResults(pic, "demand", expandColumns(p))
	candidates, _ := candidatesOf(p)
	pic.Tabs = append(pic.Tabs, candidateColumns().Tab(picture.Tab{Title: "Candidates", Facet: "Choice"}, candidates))
	pic.Mark = func(d *picture.Drawing, scene *picture.Scene) { d.MarkBuilt(scene, s.Built) }
	pic.Roles = func(d *picture.Drawing, _, links []string) { picture.Assign(links, "built", d.Links(s.Built...)) }
	pic.LinkColumns = []picture.Column{{Title: "Build cost", First: true, Values: func() []any {
		prices := make([]any, pic.Network.NumLinks())
		for i, link := range pic.Network.Links() {
			prices[i] = render.CellOf(link.BuildCost)
		}
		return prices
	}}, fullness(pic)}

	f.Add("status", string(s.Status))
	f.AddTally("links built", len(s.Built))
	f.AddIfSet("build cost", s.BuildCost, words.Brief)
	if p.Options.Budget.IsSet() {
		f.AddIfSet("budget", p.Options.Budget, words.Brief)
		f.AddIfSet("value served", s.Served, words.Brief)
		f.AddIfSet("value left out", s.Unserved, words.Brief)
	}
	if s.Status != plan.Optimal {
		f.AddIfSet("lower bound", s.LowerBound, words.Brief)
	}
	addStatuses(f, p, "served")
}
