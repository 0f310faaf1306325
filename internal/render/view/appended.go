package view

import (
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// lastColumns end a file's table of results, whatever its kind: the length and the
// round trip of each path that the header has room for, the closest approach, the
// availability, the alternatives, and then the orders' own columns.
func lastColumns(header []string, net *network.Network, options *plan.Options, separated bool, extra []string) (last columns) {
	measured := hasLengths(net)
	paths := 0
	for slices.Contains(header, pathColumn(paths, "nodes", nil).Name) {
		paths++
	}
	for i := range paths {
		if measured {
			last = append(last, pathColumn(i, "km", func(p *plan.Path) any { return cellIf(p.Km > 0, p.Km) }))
		}
		if options.RoundTrip {
			last = append(last, pathColumn(i, "round_trip", func(p *plan.Path) any { return render.CellOf(p.RoundTrip) }))
		}
	}
	if paths > 0 {
		last = slices.Concat(last, separationColumns(net, separated), availabilityColumns(net, paths), alternativeColumns(options.Alternatives, paths))
	}
	return append(last, extraColumns(slices.Concat(header, last.Header()), extra)...)
}

func hasLengths(net *network.Network) bool {
	for i := 0; net != nil && i < net.NumLinks(); i++ {
		if net.Link(i).Km > 0 {
			return true
		}
	}
	return false
}

// extraColumns give back the orders' own cells, under headers that none of ours has.
func extraColumns(ours, names []string) (own columns) {
	taken := func(name string) bool {
		return slices.ContainsFunc(ours, func(header string) bool { return strings.EqualFold(header, name) })
	}
	for i, header := range demandtable.Headers(names, taken) {
		own = append(own, column{Name: header, Label: header, Cell: func(r *plan.Result) any {
			value := demandtable.ExtraValue(r.Demand.Extra, i, names[i])
			return cellIf(value != "", value)
		}})
	}
	return own
}

func extraNames(results []plan.Result) []string {
	var extra demandtable.ExtraNames
	for i := range results {
		extra.Add(results[i].Demand.Extra)
	}
	return extra.Names
}

// withLastColumns adds lastColumns to the table named "results", which has a row for each.
func withLastColumns(tables []render.Table, p *plan.Plan) []render.Table {
	at := slices.IndexFunc(tables, func(t render.Table) bool { return t.Name == "results" })
	if at < 0 {
		return tables
	}
	table := tables[at]
	separated := slices.ContainsFunc(p.Results, func(r plan.Result) bool { return r.Demand.MinSeparation.IsSet() || r.Demand.EndRadius.IsSet() })
	last := lastColumns(table.Header, p.Network, &p.Options, separated, extraNames(p.Results))
	tables[at].Header = slices.Concat(table.Header, last.Header())
	tables[at].Rows = func(yield func([]any) bool) {
		var whole []any
		i := 0
		for row := range table.Rows {
			whole = append(whole[:0], row...)
			for _, c := range last {
				whole = append(whole, c.Cell(&p.Results[i]))
			}
			if i++; !yield(whole) {
				return
			}
		}
	}
	return tables
}

// showExtra adds the orders' own columns to the page's table of results.
func showExtra(pic *picture.Picture) {
	for i := range pic.Tabs {
		tab := &pic.Tabs[i]
		if tab.Choice != "result" || tab.Rows != len(pic.Results) {
			continue
		}
		var titles []string
		for _, c := range tab.Columns {
			titles = append(titles, c.Title)
		}
		*tab = extraColumns(titles, extraNames(pic.Results)).Tab(*tab, pic.Results)
	}
}
