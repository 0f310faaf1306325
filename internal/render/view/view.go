// Package view turns a plan into a render.Document. Each kind of plan has a file
// here and a row in kindOf, and nothing else that writes output knows the kinds.
//
// A column of every kind's results goes in resultColumns, where it reaches text,
// CSV, the workbook and the page at once; only longTable has fixed columns.
package view

import (
	"fmt"

	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/plan"
)

// A kind says how one kind of plan reads.
type kind struct {
	text func(*render.Page, *plan.Plan)
	// tables returns the plan as tables. CSV holds the first, and a workbook all.
	tables func(*plan.Plan) []render.Table
	// draw fills in the title, facts, style, plots and tabs of a picture.
	draw func(*plan.Plan, *picture.Picture)
	// value names what a comparison of methods compares.
	value func(*plan.Plan) string
}

func kindOf(name plan.Kind) (kind, bool) {
	k, known := map[plan.Kind]kind{
		plan.KindPaths:     {pathsText, pathsTables, drawPaths, firstMeasure},
		plan.KindFrontier:  {frontierText, frontierTables, drawFrontier, firstMeasure},
		plan.KindPlace:     {placeText, placeTables, drawPlace, placeValue},
		plan.KindReplan:    {replanText, replanTables, drawReplan, placeValue},
		plan.KindExpand:    {expandText, expandTables, drawExpand, placeValue},
		plan.KindBackbone:  {backboneText, backboneTables, drawBackbone, firstMeasure},
		plan.KindVideo:     {videoText, videoTables, drawVideo, videoValue},
		plan.KindBroadcast: {broadcastText, broadcastTables, drawBroadcast, broadcastValue},
		plan.KindSimulate:  {simulateText, simulateTables, drawSimulate, firstMeasure},
	}[name]
	return k, known
}

// Knows reports whether plans of the kind have a document.
func Knows(name plan.Kind) bool {
	_, known := kindOf(name)
	return known
}

// Plan returns the document of a plan of a kind that Knows accepts.
func Plan(p *plan.Plan) *render.Document {
	k, _ := kindOf(p.Kind)
	return &render.Document{
		Plan:  p,
		Lines: render.Each(p.Results),
		Text: func(pg *render.Page) {
			k.text(pg, p)
			comparisonText(pg, p)
		},
		Tables: func() []render.Table {
			tables := withLastColumns(k.tables(p), p)
			if len(p.Summary.Comparison) > 0 {
				return append(tables, comparisonColumns(p).Table("methods", p.Summary.Comparison))
			}
			return tables
		},
		Picture: func() *picture.Picture {
			pic := k.picture(p)
			if methods := p.Summary.Comparison; len(methods) > 0 {
				label, _ := valueLabel(p)
				pic.Plots = append(pic.Plots, picture.Comparison(methods, label, len(p.Results)))
				pic.Tabs = append(pic.Tabs, comparisonColumns(p).Tab(picture.Tab{Title: "Methods", Facet: "Status", Last: true}, methods))
			}
			return withRun(pic, p)
		},
		Warnings: p.Warnings,
	}
}

func (k kind) picture(p *plan.Plan) *picture.Picture {
	pic := &picture.Picture{Network: p.Network, Results: p.Results, Loads: p.Summary.Loads}
	if p.Summary.Reason != nil {
		pic.Reason = p.Summary.Reason.Message
	} else if len(p.Results) == 1 && p.Results[0].Reason != nil {
		pic.Reason = p.Results[0].Reason.Message
	}
	pic.Account = func(r *plan.Result) picture.Account { return accountOf(p, pic, r) }
	k.draw(p, pic)
	showExtra(pic)
	return pic
}

// withRun ends a picture's title and facts with those of the run.
func withRun(pic *picture.Picture, p *plan.Plan) *picture.Picture {
	if p.Network != nil && p.Network.Name() != "" {
		pic.Title += " · " + p.Network.Name()
	}
	if p.Summary.Interrupted {
		pic.Facts.Add("run", "interrupted")
	}
	if shard := p.Options.Shard; shard != nil {
		pic.Facts.Add("shard", fmt.Sprint(shard.Index, "/", shard.Count))
	}
	if method := p.Options.Method; byMethod(method) != "" {
		pic.Facts.Add("method", method)
	}
	return pic
}

// Summary returns the text alone of a run of protected paths whose results are written elsewhere.
func Summary(p *plan.Plan) *render.Document {
	return &render.Document{Text: func(pg *render.Page) { summaryText(pg, &p.Summary, p.Options.Shard) }, Warnings: p.Warnings}
}
