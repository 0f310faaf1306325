package view

import (
	"fmt"
	"slices"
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
		Tables:  func() []render.Table { return failuresTables(report) },
		Picture: func() *picture.Picture { return drawFailures(p, report) },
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

func failureColumns(report *failures.Report) render.Columns[failures.Outcome] {
	type row = *failures.Outcome
	harm := "down"
	if report.Services+report.Unrouted == 0 {
		harm = "cut_off"
	}
	// list is a column of names, which the text counts or starts. The page leaves out a lesser one that is all empty.
	list := func(name, title string, names func(row) []string, text func([]string) any) render.Column[failures.Outcome] {
		c := render.Column[failures.Outcome]{Name: name, Title: title}
		c.Cell, c.Text = func(o row) any { return names(o) }, func(o row) any { return text(names(o)) }
		if name == harm || slices.ContainsFunc(report.Outcomes, func(o failures.Outcome) bool { return len(names(&o)) > 0 }) {
			c.Label = words.Capital(title)
		}
		return c
	}
	counted := func(names []string) any { return render.CountCell(len(names)) }
	started := func(names []string) any {
		if len(names) > 3 {
			return words.First(names, 2)
		}
		return names
	}
	return render.Columns[failures.Outcome]{
		{Name: "failure", Title: "failure", Label: "Failure", Cell: func(o row) any { return o.Name }, Text: func(o row) any { return sortOf(&o.Failure) + " " + o.Name }},
		{Name: "sort", Label: "Type", Cell: func(o row) any { return sortOf(&o.Failure) }},
		{Name: "lost", Title: "lost", Label: "Traffic lost", Cell: func(o row) any { return render.CellOf(o.Lost) }},
		list("down", "down", func(o row) []string { return o.Down }, started),
		list("cut_off", "cut off", func(o row) []string { return o.CutOff }, started),
		list("together", "only by both", func(o row) []string { return o.Together }, started),
		list("degraded", "degraded", func(o row) []string { return o.Degraded }, counted),
		list("end_down", "end down", func(o row) []string { return o.EndDown }, counted),
		list("switched", "switch", switchedIDs, counted),
		{Title: "slowest", Cell: func(o row) any { return render.CellOf(o.SlowestSwitch()) }},
		list("unprotected", "unprotected", func(o row) []string { return o.Unprotected }, counted),
		{
			Name: "downtime_minutes", Title: "expected downtime", Label: "Expected downtime, min a year",
			Cell: func(o row) any { return render.CellOf(o.DowntimeMinutes) },
			Text: func(o row) any {
				return cellIf(o.DowntimeMinutes.Or(0) > 0, words.Figure(words.Downtime(o.DowntimeMinutes.Or(0))))
			},
		},
		{Name: "worst_delay", Title: "worst delay", Cell: func(o row) any { return render.CellOf(o.WorstDelay) }},
		{Name: "peak_utilisation", Title: "peak load", Cell: func(o row) any { return render.CellOf(o.PeakUtilisation) }, Text: func(o row) any { return percentCell(o.PeakUtilisation) }},
	}
}

func failuresTables(report *failures.Report) []render.Table {
	names := []string{"failure", "sort", "down", "switched", "worst_delay", "end_down", "unprotected", "cut_off"}
	var more []render.Table
	if len(report.Outcomes) > 0 && report.Outcomes[0].Lost.IsSet() || report.Kind == plan.KindReplan || report.Kind == plan.KindPlace {
		names, more = append(names, "lost", "degraded", "peak_utilisation"), []render.Table{failureLoadsSheet(report)}
	}
	if report.Depth == 2 {
		names = append(names, "together")
	}
	if len(report.Outcomes) > 0 && report.Outcomes[0].DowntimeMinutes.IsSet() {
		names = append(names, "downtime_minutes")
	}
	return slices.Insert(more, 0, failureColumns(report).Named(names...).Table("failures", report.Outcomes))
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

func failuresText(pg *render.Page, report *failures.Report, inFull bool) {
	if report.Depth == 2 {
		pairsText(pg, report)
		return
	}
	var rows []failures.Outcome
	harmful, harmless := Harmful(report), 0
	for i := range report.Outcomes {
		o := &report.Outcomes[i]
		switch {
		case inFull:
			outcomeText(pg, o)
		case o.Harmless():
			harmless++
		default:
			rows = append(rows, *o)
		}
	}
	failureColumns(report).Print(pg, rows)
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

// Harmful counts the failures that lose something that routing could have saved.
func Harmful(report *failures.Report) (harmful int) {
	for i := range report.Outcomes {
		if picture.Harm(&report.Outcomes[i]) > 0 {
			harmful++
		}
	}
	return harmful
}

// drawFailures shows a replay on the plan's own map, and keeps the plan's tables behind its own.
func drawFailures(p *plan.Plan, report *failures.Report) *picture.Picture {
	k, _ := kindOf(p.Kind)
	if p.Kind == plan.KindReplan { // What has moved has no bearing on what fails.
		k, _ = kindOf(plan.KindPlace)
	}
	pic := k.picture(p)
	pic.Failures, pic.Facts, pic.Plots, pic.Panels = report, nil, nil, nil
	pic.Title = words.GroupedCount(len(report.Outcomes), "failure") + ", one at a time"
	if report.Depth == 2 {
		pic.Title = words.GroupedCount(len(report.Outcomes), "pair") + " of failures"
	}
	if o := pic.LoneFailure(); o != nil {
		pic.Title = "Failure of " + o.Name
	}
	addFailures(pic)
	pic.Reason = worstFailure(pic)
	tab := failureColumns(report).Tab(picture.Tab{Title: "Failures", Choice: "failure", Facet: "Type"}, report.Outcomes)
	pic.Tabs = slices.Insert(pic.Tabs, 0, tab)
	return withRun(pic, p)
}

func addFailures(pic *picture.Picture) {
	f := &pic.Facts
	if pic.Noun != "" {
		f.AddTally("services", pic.Failures.Services)
	}
	o := pic.LoneFailure()
	switch {
	case o == nil:
		f.AddTally("harmful failures", Harmful(pic.Failures))
	case pic.Noun == "":
		f.AddTally("cut off", len(o.CutOff))
	default:
		f.AddTally("down", len(o.Down))
		for i, n := range [...]int{len(o.EndDown), len(o.Degraded), len(o.Switched), len(o.Unprotected)} {
			if n > 0 {
				f.AddTally([...]string{"lost with their own end", "degraded", "switched", "unprotected"}[i], n)
			}
		}
		f.AddIfSet("traffic lost", o.Lost, words.Brief)
		if delay, ok := o.WorstDelay.Get(); ok {
			f.Add("worst delay", words.ShortMillis(delay))
		}
	}
}

// worstFailure names the failure that takes down most, and what it takes.
func worstFailure(pic *picture.Picture) string {
	if len(pic.Failures.Outcomes) == 0 {
		return ""
	}
	worst := slices.MaxFunc(pic.Failures.Outcomes, func(a, b failures.Outcome) int { return picture.Harm(&a) - picture.Harm(&b) })
	lead, lost := "Down", worst.Down
	if pic.Noun == "" {
		lead, lost = "Cut off", worst.CutOff
	}
	switch {
	case len(lost) == 0:
		return ""
	case pic.LoneFailure() == nil:
		return fmt.Sprintf("The worst is %s. %s: %s.", worst.Name, lead, words.First(lost, 5))
	}
	return fmt.Sprintf("%s: %s.", lead, words.First(lost, 5))
}
