package cli

import (
	"strconv"

	"github.com/routeproof/routeproof/plan"
)

func pathsSheets(p *plan.Plan) []sheet { return []sheet{resultSheet(p.Results)} }

// An extraColumn follows the columns that all tables of results share.
type extraColumn struct {
	name string
	cell func(*plan.Result) any
}

// resultColumns are the columns of a table with a row for each routed demand.
type resultColumns struct {
	paths int
	extra []extraColumn
}

// resultSheet returns a row for each result: the common columns, four for each
// path, the extra ones, and the solver's time if it was measured.
func resultSheet(results []plan.Result, extra ...extraColumn) sheet {
	columns, timed := resultColumns{paths: 1, extra: extra}, false
	for i := range results {
		r := &results[i]
		columns.paths, timed = max(columns.paths, len(r.Paths)), timed || r.SolveSeconds.IsSet()
	}
	if timed {
		columns.extra = append(columns.extra, timingColumn())
	}
	return sheet{"results", columns.header(), rowsOf(results, func(r *plan.Result) []any { return columns.appendRow(nil, r) })}
}

func timingColumn() extraColumn {
	return extraColumn{"solve_seconds", func(r *plan.Result) any { return cellOf(r.SolveSeconds) }}
}

func (c resultColumns) header() []string {
	header := []string{"id", "from", "to", "status", "cost", "lower_bound", "reason"}
	for i := range c.paths {
		path := "path" + strconv.Itoa(i+1)
		header = append(header, path+"_nodes", path+"_links", path+"_cost", path+"_delay")
	}
	for _, extra := range c.extra {
		header = append(header, extra.name)
	}
	return header
}

func (c resultColumns) appendRow(row []any, r *plan.Result) []any {
	var cost, lowerBound, reason any
	if r.Status.Answered() {
		cost = r.Cost
	}
	if r.Status.Answered() || r.Status == plan.Unknown {
		lowerBound = r.LowerBound
	}
	if r.Reason != nil {
		reason = r.Reason.Message
	}
	row = append(row, r.ID, r.From, r.To, string(r.Status), cost, lowerBound, reason)
	for i := range c.paths {
		if i < len(r.Paths) {
			path := &r.Paths[i]
			row = append(row, path.Nodes, path.Links, path.Cost, path.Delay)
		} else {
			row = append(row, nil, nil, nil, nil)
		}
	}
	for _, extra := range c.extra {
		row = append(row, extra.cell(r))
	}
	return row
}
