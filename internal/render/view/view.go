// Package view turns a plan into a render.Document. Each kind of plan has a file
// here and a row in kindOf, and nothing else that writes output knows the kinds.
package view

import (
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/plan"
)

// A kind says how one kind of plan reads.
type kind struct {
	text func(*render.Page, *plan.Plan)
	// tables returns the plan as tables. CSV holds the first, and a workbook all.
	tables func(*plan.Plan) []render.Table
}

func kindOf(name plan.Kind) (kind, bool) {
	k, known := map[plan.Kind]kind{
		plan.KindPaths:     {pathsText, pathsSheets},
		plan.KindFrontier:  {frontierText, frontierSheets},
		plan.KindPlace:     {placeText, placeSheets},
		plan.KindBackbone:  {backboneText, backboneSheets},
		plan.KindVideo:     {videoText, videoSheets},
		plan.KindBroadcast: {broadcastText, broadcastSheets},
		plan.KindSimulate:  {simulateText, simulateSheets},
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
			comparisonText(pg, p.Summary.Comparison)
		},
		Tables: func() []render.Table {
			if len(p.Summary.Comparison) > 0 {
				return append(k.tables(p), comparisonSheet(p.Summary.Comparison))
			}
			return k.tables(p)
		},
		Picture:  func() picture.Subject { return picture.Subject{Plan: p} },
		Warnings: p.Warnings,
	}
}

// Summary returns the text alone of a run of protected paths whose results are written elsewhere.
func Summary(p *plan.Plan) *render.Document {
	return &render.Document{Text: func(pg *render.Page) { summaryText(pg, &p.Summary, p.Options.Shard) }, Warnings: p.Warnings}
}
