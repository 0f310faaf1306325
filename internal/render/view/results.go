package view

import (
	"slices"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

type (
	column  = render.Column[plan.Result]
	columns = render.Columns[plan.Result]
)

// resultColumns returns the columns of a table with a row for each result: those
// that all kinds share, four for each of so many paths, the kind's own, and the
// solver's time. Files are promised their order, so a new one goes after these.
func resultColumns(paths int, timed bool, own ...column) columns {
	all := columns{
		{Name: "id", Title: "Demand", Label: "ID", Cell: func(r *plan.Result) any { return r.ID }},
		{Name: "from", Title: "From", Label: "From", Cell: func(r *plan.Result) any { return fromName(r) }},
		{Name: "to", Title: "To", Label: "To", Cell: func(r *plan.Result) any { return toName(r) }},
		{Title: "Group", Label: "Group", Cell: func(r *plan.Result) any { return r.Demand.Group }},
		{Name: "status", Title: "Status", Label: "Status", Show: picture.Badge, Cell: func(r *plan.Result) any { return r.Status }},
		{Name: "cost", Title: "Cost", Cell: costCell, Text: costText},
		{
			Name: "lower_bound", Title: "At least",
			Cell: func(r *plan.Result) any { return cellIf(r.Status.Answered() || r.Status == plan.Unknown, r.LowerBound) },
			Text: func(r *plan.Result) any {
				return cellIf(r.Status == plan.Feasible || r.Status == plan.Unknown && r.LowerBound > 0, r.LowerBound)
			},
		},
		{Name: "reason", Cell: reasonCell},
	}
	all = append(all, measureColumns()...)
	for i := range paths {
		all = append(all,
			pathColumn(i, "nodes", func(p *plan.Path) any { return p.Nodes }),
			pathColumn(i, "links", func(p *plan.Path) any { return p.Links }),
			pathColumn(i, "cost", func(p *plan.Path) any { return p.Cost }),
			pathColumn(i, "delay", func(p *plan.Path) any { return cellIf(!p.DelayUnknown, p.Delay) }))
	}
	all = append(all, own...)
	if timed {
		all = append(all, column{Name: "solve_seconds", Title: "Time", Cell: func(r *plan.Result) any { return render.CellOf(r.SolveSeconds) }, Text: solveTime})
	}
	return all
}

// withProofs adds the column that marks a checked proof, in a run that makes proofs.
func withProofs(cs columns, proving bool) columns {
	if !proving {
		return cs
	}
	return append(cs, column{Name: "proof", Title: "Proof", Label: "Proof", Cell: proofCell})
}

func proofCell(r *plan.Result) any { return cellIf(r.Proven, "checked") }

func countProven(results []plan.Result) (count int) {
	for i := range results {
		if results[i].Proven {
			count++
		}
	}
	return count
}

func proving(p *plan.Plan) bool { return p.Options.Prove || countProven(p.Results) > 0 }

// columnsFor is resultColumns with room for all the results, and for at least so many paths.
func columnsFor(results []plan.Result, paths int, own ...column) columns {
	timed := slices.ContainsFunc(results, func(r plan.Result) bool { return r.SolveSeconds.IsSet() })
	labelled := slices.ContainsFunc(results, func(r plan.Result) bool { return r.Demand.MaxLabels.IsSet() })
	paths = max(paths, mostPaths(results))
	return slices.Concat(resultColumns(paths, timed, own...), segmentColumns(paths, labelled), separationColumn(results), columns{availabilityColumn()})
}

func mostPaths(results []plan.Result) (most int) {
	for i := range results {
		most = max(most, len(results[i].Paths))
	}
	return most
}

func pathColumn(i int, name string, cell func(*plan.Path) any) column {
	return column{Name: "path" + strconv.Itoa(i+1) + "_" + name, Cell: func(r *plan.Result) any {
		if i >= len(r.Paths) {
			return nil
		}
		return cell(&r.Paths[i])
	}}
}

// delayColumns sum up the delays of a result's paths, for people.
func delayColumns(net *network.Network) columns {
	if net == nil || !net.HasDelays() {
		return nil
	}
	return columns{
		{Title: "Primary", Cell: func(r *plan.Result) any { return render.CellOf(delaysOf(r).primary) }},
		{Title: "Backup", Cell: func(r *plan.Result) any { return render.CellOf(delaysOf(r).backup) }},
		{Label: "Slowest path, ms", Cell: func(r *plan.Result) any {
			d := delaysOf(r)
			return cellIf(d.primary.IsSet(), max(d.primary.Or(0), d.backup.Or(0)))
		}},
		{Title: "Round trip", Label: "Round trip, ms", Cell: func(r *plan.Result) any { return render.CellOf(delaysOf(r).roundTrip) }},
		{Title: "Margin", Label: "Margin, ms", Cell: func(r *plan.Result) any { return render.CellOf(delaysOf(r).margin) }},
	}
}

// delays sum up a result: its primary, its slowest backup, the least room that a
// path has under its bound, and the slowest round trip if all paths have one.
type delays struct {
	primary, backup, margin, roundTrip network.Optional[time.Duration]
}

func delaysOf(r *plan.Result) (d delays) {
	for i := range r.Paths {
		if roundTrip, ok := r.Paths[i].RoundTrip.Get(); ok && (i == 0 || d.roundTrip.IsSet()) {
			d.roundTrip = network.Some(max(roundTrip, d.roundTrip.Or(0)))
		} else {
			d.roundTrip = network.Optional[time.Duration]{}
		}
		delay := r.Paths[i].Delay
		if i == 0 {
			d.primary = network.Some(delay)
		} else {
			d.backup = network.Some(max(delay, d.backup.Or(0)))
		}
		if bound, ok := picture.DelayBound(&r.Demand, i).Get(); ok {
			d.margin = network.Some(min(bound-delay, d.margin.Or(bound)))
		}
	}
	return d
}

func solveTime(r *plan.Result) any {
	if s, ok := r.SolveSeconds.Get(); ok {
		return words.Seconds(s)
	}
	return nil
}

// cellIf returns the value as a cell, which is empty unless it applies.
func cellIf[T any](applies bool, value T) any {
	if !applies {
		return nil
	}
	return value
}

func costCell(r *plan.Result) any { return cellIf(r.Status.Answered(), r.Cost) }

func costText(r *plan.Result) any {
	text := measureText(&r.Demand, r.Cost)
	if r.Demand.Minimize == network.MinHops {
		text = words.Count(int(r.Cost), "hop")
	}
	return cellIf(r.Status.Answered(), words.Figure(text))
}

func reasonCell(r *plan.Result) any {
	if r.Reason == nil {
		return nil
	}
	return r.Reason.Message
}

// showResults makes the results the page's first table, under the word for one of them.
func showResults(pic *picture.Picture, noun string, cs columns) {
	pic.Noun, pic.Tabs = noun, []picture.Tab{cs.Tab(resultsTab(noun), pic.Results)}
}

func resultsTab(noun string) picture.Tab {
	return picture.Tab{Title: words.Capital(noun) + "s", Choice: "result", Facet: "Status"}
}

// reasonText says why a result is not met.
func reasonText(pg *render.Page, r *plan.Result) {
	pg.Linef("%s, %s, is %s:", r.ID, ends(r), r.Status)
	if r.Reason != nil {
		pg.Wrap("  ", r.Reason.Message)
	}
}

func percentCell(share network.Optional[float64]) any {
	return cellIf(share.IsSet(), words.Percent(share.Or(0)))
}
