package cli

import (
	"fmt"
	"strings"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/plan"
)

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

func failuresSheet(report *failures.Report) sheet {
	header := []string{"failure", "sort", "down", "switched", "worst_delay", "end_down", "unprotected", "cut_off"}
	if report.Kind == plan.KindPlace {
		header = append(header, "lost", "degraded", "peak_utilisation")
	}
	return sheet{"failures", header, rowsOf(report.Outcomes, func(o *failures.Outcome) []any {
		return []any{
			o.Name, sortOf(&o.Failure), o.Down, switchedIDs(o), cellOf(o.WorstDelay), o.EndDown, o.Unprotected, o.CutOff,
			cellOf(o.Lost), o.Degraded, cellOf(o.PeakUtilisation),
		}[:len(header)]
	})}
}

// failureLoadsSheet has a row for each direction of a link whose load a failure changes.
func failureLoadsSheet(report *failures.Report) sheet {
	return sheet{"loads", []string{"failure", "link", "from", "to", "load", "capacity", "utilisation"}, func(yield func([]any) bool) {
		for i := range report.Outcomes {
			for _, l := range report.Outcomes[i].Loads {
				if !yield([]any{report.Outcomes[i].Name, l.Link, l.From, l.To, l.Load, cellOf(l.Capacity), cellOf(l.Utilisation)}) {
					return
				}
			}
		}
	}}
}

func failuresSheets(report *failures.Report) []sheet {
	if report.Kind == plan.KindPlace {
		return []sheet{failuresSheet(report), failureLoadsSheet(report)}
	}
	return []sheet{failuresSheet(report)}
}

func peakCell(o *failures.Outcome) any {
	if peak, ok := o.PeakUtilisation.Get(); ok {
		return percent(peak)
	}
	return nil
}

func failuresText(pg *page, report *failures.Report, inFull bool) {
	var rows [][]any
	harmful, harmless := countHarmful(report), 0
	for i := range report.Outcomes {
		o := &report.Outcomes[i]
		switch {
		case inFull:
			outcomeText(pg, o)
		case o.Harmless():
			harmless++
		default:
			rows = append(rows, []any{
				sortOf(&o.Failure) + " " + o.Name, cellOf(o.Lost), firstFew(o.Down), firstFew(o.CutOff), countCell(len(o.Degraded)), countCell(len(o.EndDown)),
				countCell(len(o.Switched)), cellOf(o.SlowestSwitch()), countCell(len(o.Unprotected)), cellOf(o.WorstDelay), peakCell(o),
			})
		}
	}
	pg.table([]string{
		"failure", "lost", "down", "cut off", "degraded", "end down", "switch", "slowest", "unprotected", "worst delay", "peak load",
	}, rows)
	if len(rows) > 0 {
		pg.blank()
	}
	summary := fmt.Sprintf("Failures that cut off a node: %d of %d.", harmful, len(report.Outcomes))
	if report.Services+report.Unrouted > 0 {
		summary = fmt.Sprintf("Replayed %s. Failures that take one down while its ends are up: %d of %d.",
			count(report.Services, "service"), harmful, len(report.Outcomes))
	}
	if harmless > 0 {
		summary += fmt.Sprintf(" Not shown: %s without effect.", count(harmless, "failure"))
	}
	if report.Unrouted > 0 {
		summary += fmt.Sprintf(" Left out: %s without paths.", count(report.Unrouted, "demand"))
	}
	pg.wrap("", summary)
}

func outcomeText(pg *page, o *failures.Outcome) {
	pg.linef("While %s is down:", o.Name)
	list := func(lead string, names []string) {
		if len(names) > 0 {
			pg.wrap(fmt.Sprintf("  %-14s", lead), strings.Join(names, ", "))
		}
	}
	if lost, ok := o.Lost.Get(); ok {
		list("traffic lost:", []string{number(lost)})
	}
	list("down:", o.Down)
	list("degraded:", o.Degraded)
	list("cut off:", o.CutOff)
	list("end down:", o.EndDown)
	switches := switchedIDs(o)
	for i, s := range o.Switched {
		if delay, known := s.Delay.Get(); known {
			switches[i] += " (" + millis(delay) + ")"
		}
	}
	list("switch:", switches)
	list("unprotected:", o.Unprotected)
	if o.Harmless() {
		pg.linef("  nothing is affected")
	}
	if delay, known := o.WorstDelay.Get(); known {
		list("worst delay:", []string{millis(delay)})
	}
	if peak, ok := o.PeakUtilisation.Get(); ok {
		var loads []string
		for _, l := range o.Loads {
			loads = append(loads, fmt.Sprintf("%s from %s: %s", l.Link, l.From, number(l.Load)))
		}
		list("peak load:", []string{string(percent(peak))})
		if len(loads) > 0 {
			pg.wrapWords(fmt.Sprintf("  %-14s", "new loads:"), separated(loads, ","))
		}
	}
	pg.blank()
}

// firstFew keeps a list short enough for a table.
func firstFew(names []string) string {
	const most = 3
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
}
