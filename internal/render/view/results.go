package view

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func pathsSheets(p *plan.Plan) []render.Table {
	var columns resultColumns
	for i := range p.Results {
		columns.paths = max(columns.paths, PathsWanted(&p.Results[i].Demand, p.Options.Method))
	}
	return []render.Table{columns.sheet(p.Results)}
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

// An extraColumn follows the columns that all tables of results share.
type extraColumn struct {
	name string
	cell func(*plan.Result) any
}

// resultColumns are the columns of a table with a row for each routed demand.
type resultColumns struct {
	paths int
	extra []extraColumn
	timed bool
}

// resultSheet returns a row for each result: the common columns, four for each
// path, the extra ones, and the solver's time if it was measured.
func resultSheet(results []plan.Result, extra ...extraColumn) render.Table {
	return resultColumns{paths: 1, extra: extra}.sheet(results)
}

// sheet widens the columns to fit the results, and returns their rows.
func (c resultColumns) sheet(results []plan.Result) render.Table {
	for i := range results {
		r := &results[i]
		c.paths, c.timed = max(c.paths, len(r.Paths)), c.timed || r.SolveSeconds.IsSet()
	}
	return render.NewTable("results", c.header(), render.RowsOf(results, func(r *plan.Result) []any { return c.appendRow(nil, r) }))
}

func (c resultColumns) appendCSV(out []byte, r *plan.Result) []byte {
	var cells [24]any
	return render.AppendCSVRow(out, c.appendRow(cells[:0], r))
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
	if c.timed {
		header = append(header, "solve_seconds")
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
	if c.timed {
		row = append(row, render.CellOf(r.SolveSeconds))
	}
	return row
}

// proof says what is known about an answer's value beside the best there is,
// as "optimal: nothing better exists" or "feasible: at most 1.2% above the best (lower bound 83)".
func proof(status plan.Status, value, lowerBound float64) string {
	switch {
	case status == plan.Optimal:
		return "optimal: nothing better exists"
	case status == plan.Feasible && lowerBound > 0:
		gap := math.Ceil(1000*(value-lowerBound)/lowerBound) / 1000
		return fmt.Sprintf("feasible: at most %s above the best (lower bound %s)", words.Percent(gap), words.Number(lowerBound))
	case status == plan.Feasible:
		return "feasible: something better may exist"
	}
	return string(status)
}

// statusCounts writes a summary's counts, as "38 optimal, 2 infeasible".
func statusCounts(s *plan.Summary) string {
	var parts []string
	for _, status := range []plan.Status{plan.Optimal, plan.Feasible, plan.Relaxed, plan.Infeasible, plan.Unknown, plan.Rejected, plan.Invalid} {
		if n := s.Statuses[status]; n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, status))
		}
	}
	return strings.Join(parts, ", ")
}
