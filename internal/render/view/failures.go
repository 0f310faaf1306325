package view

import (
	"fmt"
	"strings"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/plan"
)

// Failures returns the document of a replay of the plan. With inFull, its text
// gives each failure a paragraph in place of a row.
func Failures(p *plan.Plan, report *failures.Report, inFull bool) *render.Document {
	return &render.Document{
		Value:   report,
		Lines:   render.Each(report.Outcomes),
		Text:    func(pg *render.Page) { failuresText(pg, report, inFull) },
		Tables:  func() []render.Table { return failuresSheets(report) },
		Picture: func() picture.Subject { return picture.Subject{Plan: p, Failures: report} },
	}
}

// sortOf says what a failure consists of.
func sortOf(f *failures.Failure) string {
	switch {
	case len(f.Links)+len(f.Nodes)+len(f.SRLGs) > 1:
		return "set"
	case len(f.Links) > 0:
		return "link"
	case len(f.Nodes) > 0:
		return "node"
	}
	return "srlg"
}

func switchedIDs(o *failures.Outcome) []string {
	ids := make([]string, len(o.Switched))
	for i, s := range o.Switched {
		ids[i] = s.ID
	}
	return ids
}

func failuresSheet(report *failures.Report) render.Table {
	header := []string{"failure", "sort", "down", "switched", "worst_delay", "end_down", "unprotected", "cut_off"}
	if report.Kind == plan.KindPlace {
		header = append(header, "lost", "degraded", "peak_utilisation")
	}
	return render.NewTable("failures", header, render.RowsOf(report.Outcomes, func(o *failures.Outcome) []any {
		return []any{
			o.Name, sortOf(&o.Failure), o.Down, switchedIDs(o), render.CellOf(o.WorstDelay), o.EndDown, o.Unprotected, o.CutOff,
			render.CellOf(o.Lost), o.Degraded, render.CellOf(o.PeakUtilisation),
		}[:len(header)]
	}))
}

// failureLoadsSheet has a row for each direction of a link whose load a failure changes.
func failureLoadsSheet(report *failures.Report) render.Table {
	return render.NewTable("loads", []string{"failure", "link", "from", "to", "load", "capacity", "utilisation"}, func(yield func([]any) bool) {
		for i := range report.Outcomes {
			for _, l := range report.Outcomes[i].Loads {
				if !yield([]any{report.Outcomes[i].Name, l.Link, l.From, l.To, l.Load, render.CellOf(l.Capacity), render.CellOf(l.Utilisation)}) {
					return
				}
			}
		}
	})
}

func failuresSheets(report *failures.Report) []render.Table {
	if report.Kind == plan.KindPlace {
		return []render.Table{failuresSheet(report), failureLoadsSheet(report)}
	}
	return []render.Table{failuresSheet(report)}
}

func peakCell(o *failures.Outcome) any {
	if peak, ok := o.PeakUtilisation.Get(); ok {
		return words.Percent(peak)
	}
	return nil
}

func failuresText(pg *render.Page, report *failures.Report, inFull bool) {
	var rows [][]any
	harmful, harmless := Harmful(report), 0
	for i := range report.Outcomes {
		o := &report.Outcomes[i]
		switch {
		case inFull:
			outcomeText(pg, o)
		case o.Harmless():
			harmless++
		default:
			rows = append(rows, []any{
				sortOf(&o.Failure) + " " + o.Name, render.CellOf(o.Lost), firstFew(o.Down), firstFew(o.CutOff), render.CountCell(len(o.Degraded)), render.CountCell(len(o.EndDown)),
				render.CountCell(len(o.Switched)), render.CellOf(o.SlowestSwitch()), render.CountCell(len(o.Unprotected)), render.CellOf(o.WorstDelay), peakCell(o),
			})
		}
	}
	pg.Table([]string{
		"failure", "lost", "down", "cut off", "degraded", "end down", "switch", "slowest", "unprotected", "worst delay", "peak load",
	}, rows)
	if len(rows) > 0 {
		pg.Blank()
	}
	summary := fmt.Sprintf("Failures that cut off a node: %d of %d.", harmful, len(report.Outcomes))
	if report.Services+report.Unrouted > 0 {
		summary = fmt.Sprintf("Replayed %s. Failures that take one down while its ends are up: %d of %d.",
			words.Count(report.Services, "service"), harmful, len(report.Outcomes))
	}
	if harmless > 0 {
		summary += fmt.Sprintf(" Not shown: %s without effect.", words.Count(harmless, "failure"))
	}
	if report.Unrouted > 0 {
		summary += fmt.Sprintf(" Left out: %s without paths.", words.Count(report.Unrouted, "demand"))
	}
	pg.Wrap("", summary)
}

func outcomeText(pg *render.Page, o *failures.Outcome) {
	pg.Linef("While %s is down:", o.Name)
	list := func(lead string, names []string) {
		if len(names) > 0 {
			pg.Wrap(fmt.Sprintf("  %-14s", lead), strings.Join(names, ", "))
		}
	}
	if lost, ok := o.Lost.Get(); ok {
		list("traffic lost:", []string{words.Number(lost)})
	}
	list("down:", o.Down)
	list("degraded:", o.Degraded)
	list("cut off:", o.CutOff)
	list("end down:", o.EndDown)
	switches := switchedIDs(o)
	for i, s := range o.Switched {
		if delay, known := s.Delay.Get(); known {
			switches[i] += " (" + words.Millis(delay) + ")"
		}
	}
	list("switch:", switches)
	list("unprotected:", o.Unprotected)
	if o.Harmless() {
		pg.Linef("  nothing is affected")
	}
	if delay, known := o.WorstDelay.Get(); known {
		list("worst delay:", []string{words.Millis(delay)})
	}
	if peak, ok := o.PeakUtilisation.Get(); ok {
		var loads []string
		for _, l := range o.Loads {
			loads = append(loads, fmt.Sprintf("%s from %s: %s", l.Link, l.From, words.Number(l.Load)))
		}
		list("peak load:", []string{string(words.Percent(peak))})
		if len(loads) > 0 {
			pg.WrapWords(fmt.Sprintf("  %-14s", "new loads:"), separated(loads, ","))
		}
	}
	pg.Blank()
}

// firstFew keeps a list short enough for a table.
func firstFew(names []string) string {
	const most = 3
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
}

// Harmful counts the failures that lose something that routing could have saved.
func Harmful(report *failures.Report) (harmful int) {
	for i := range report.Outcomes {
		if o := &report.Outcomes[i]; len(o.Down)+len(o.CutOff) > 0 {
			harmful++
		}
	}
	return harmful
}
