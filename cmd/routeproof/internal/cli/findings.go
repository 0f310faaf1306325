package cli

import (
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// A findingsForm says how the findings of one kind of audit are shown, and what exit code they give.
type findingsForm struct {
	document func(*job.Findings, *job.Options) *render.Document
	drawn    bool // the document has a picture
	outcome  func(a *app, found *job.Findings, path string) error
}

func findingsFormOf(kind job.Kind) findingsForm {
	return map[job.Kind]findingsForm{
		job.Verify:   {verdictDocument, false, (*app).verdictOutcome},
		job.Failures: {failuresDocument, true, (*app).failuresOutcome},
		job.Diff:     {diffDocument, true, (*app).diffOutcome},
	}[kind]
}

func failuresDocument(found *job.Findings, o *job.Options) *render.Document {
	return view.Failures(found.Plan, found.Failures, len(o.Fail) == len(found.Failures.Outcomes))
}

func (a *app) failuresOutcome(found *job.Findings, _ string) error {
	if harmful := view.Harmful(found.Failures); a.options.Strict && harmful > 0 {
		return faultf("--strict: something is lost in %d of %s", harmful, words.Count(len(found.Failures.Outcomes), "failure"))
	}
	if alone := len(found.Failures.Alone); a.options.Strict && alone > 0 {
		return faultf("--strict: something is lost in %s", words.Count(alone, "single failure"))
	}
	return nil
}

func diffDocument(found *job.Findings, _ *job.Options) *render.Document {
	return view.Diff(found.Before, found.Plan, found.Diff)
}

func (a *app) diffOutcome(found *job.Findings, _ string) error {
	if differences := found.Diff.Differences(); a.options.Strict && differences > 0 {
		return faultf("--strict: the plans have %s", words.Count(differences, "difference"))
	}
	return nil
}

// A verdict is the answer of verify, with its forms of output.
type verdict struct{ *job.Verdict }

func verdictDocument(found *job.Findings, o *job.Options) *render.Document {
	v := verdict{found.Verdict}
	doc := &render.Document{Lines: render.Each(v.Faults), Text: v.text, Tables: v.sheets}
	if o.Savings {
		doc.Lines = render.Each(v.Savings)
	}
	return doc
}

func (a *app) verdictOutcome(found *job.Findings, path string) error {
	v := found.Verdict
	if err := unreadRows(v.Unread, v.Results); err != nil {
		return err
	}
	if !v.OK {
		return faultf("%s has %s", path, words.Count(len(v.Faults), "fault"))
	}
	return a.checkStrict(found.Plan)
}

func (v verdict) text(pg *render.Page) {
	faultList(pg, "Faults:", v.Faults)
	faultList(pg, "Notes, which are not faults:", v.Notes)
	if v.Savings != nil {
		savingsText(pg, v.Savings)
	}
	if v.OK {
		pg.Linef("No fault in %s.", words.Count(v.Results, "result"))
	} else {
		pg.Linef("%s in %s.", words.Count(len(v.Faults), "fault"), words.Count(v.Results, "result"))
	}
	pg.Wrap("", v.Scope)
}

func faultList(pg *render.Page, title string, faults []verify.Fault) {
	if len(faults) == 0 {
		return
	}
	pg.Linef("%s", title)
	for _, f := range faults {
		pg.Linef("  %s", f)
	}
	pg.Blank()
}

// sheets puts the savings first if they were asked for, since CSV holds one sheet.
func (v verdict) sheets() []render.Table {
	list := func(name string, faults []verify.Fault) render.Table {
		return render.NewTable(name, []string{"id", "code", "message", "links", "nodes", "srlgs"}, render.RowsOf(faults, func(f *verify.Fault) []any {
			return []any{f.ID, string(f.Code), f.Message, f.Links, f.Nodes, f.SRLGs}
		}))
	}
	sheets := []render.Table{list("faults", v.Faults), list("notes", v.Notes)}
	if v.Savings != nil {
		sheets = slices.Insert(sheets, 0, savingsSheet(v.Savings))
	}
	return sheets
}

func savingRow(s *job.Saving) []any {
	var best any
	if s.Best.Status.Answered() {
		best = s.Best.Cost
	}
	return []any{s.ID, render.CellOf(s.Cost), best, render.CellOf(s.Saving), s.Best.Status}
}

func savingsSheet(savings []job.Saving) render.Table {
	most := 1
	for i := range savings {
		most = max(most, len(savings[i].Best.Paths))
	}
	header := []string{"id", "cost", "best_cost", "saving", "best_status", "measure", "faults"}
	for i := range most {
		header = append(header, "best_path"+strconv.Itoa(i+1)+"_links")
	}
	return render.NewTable("savings", header, render.RowsOf(savings, func(s *job.Saving) []any {
		row := append(savingRow(s), string(s.Measure), s.Faults)
		for _, path := range s.Best.Paths {
			row = append(row, path.Links)
		}
		return append(row, make([]any, len(header)-len(row))...)
	}))
}

func savingsText(pg *render.Page, savings []job.Saving) {
	var rows [][]any
	totals, settled := map[network.Measure]float64{}, 0
	for i := range savings {
		s := &savings[i]
		totals[s.Measure] += s.Saving.Or(0)
		if s.Faults == 0 && s.Saving.Or(0) == 0 && s.Cost.IsSet() == s.Best.Status.Answered() && s.Best.Status != plan.Feasible {
			settled++
			continue
		}
		var remark any
		if s.Faults > 0 {
			remark = "has " + words.Count(s.Faults, "fault") + " now"
		}
		rows = append(rows, append(savingRow(s), remark))
	}
	pg.Linef("If rerouted:")
	pg.Table([]string{"id", "now", "best", "saving", "status", ""}, rows)
	if settled > 0 {
		pg.Linef("Nothing would change for %s.", words.Count(settled, "service"))
	}
	for _, measure := range []network.Measure{network.MinCost, network.MinDelay, network.MinHops} {
		if total, used := totals[measure]; used {
			pg.Linef("The saving in %s is %s in all.", measure, words.Rounded(total, 6))
		}
	}
	pg.Blank()
}
