package cli

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/backbone"
	"github.com/routeproof/routeproof/broadcast"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/video"
)

// commands lists the commands in the order of the help.
func (a *app) commands() []*cobra.Command {
	return []*cobra.Command{
		a.pathsCommand(), a.frontierCommand(),
		a.placeCommand(),
		a.backboneCommand(),
		a.videoCommand(),
		a.broadcastCommand(), a.simulateCommand(),
		a.verifyCommand(), a.failuresCommand(),
		a.showCommand(), a.mergeCommand(),
		a.infoCommand(), a.convertCommand(),
		a.exampleCommand(), a.methodsCommand(),
		a.serveCommand(),
	}
}

// allMethods lists the methods of every solver.
func allMethods() []plan.Method {
	return slices.Concat(
		paths.Methods(),
		place.Methods(),
		backbone.Methods(),
		video.Methods(),
		broadcast.Methods(),
	)
}

// A form says how one kind of plan reads.
type form struct {
	text func(*page, *plan.Plan)
	// sheets returns the plan as tables. CSV holds the first, and a workbook all.
	sheets func(*plan.Plan) []sheet
}

// formOf returns the form of a kind of plan.
func formOf(kind plan.Kind) form {
	return map[plan.Kind]form{
		plan.KindPaths:     {pathsText, pathsSheets},
		plan.KindFrontier:  {frontierText, frontierSheets},
		plan.KindPlace:     {placeText, placeSheets},
		plan.KindBackbone:  {backboneText, backboneSheets},
		plan.KindVideo:     {videoText, videoSheets},
		plan.KindBroadcast: {broadcastText, broadcastSheets},
		plan.KindSimulate:  {simulateText, simulateSheets},
	}[kind]
}

// A fileFormat is a way to write a document. Its name is its extension.
type fileFormat struct {
	name  string
	write func(io.Writer, *document) error
	// draws says that the format is a picture of a plan, so other documents lack it.
	draws bool
	// maps says that the picture needs a network.
	maps bool
}

// fileFormats lists what -o can write.
func fileFormats() []fileFormat {
	return []fileFormat{
		{name: "json", write: writeJSON},
		{name: "jsonl", write: writeJSONL},
		{name: "csv", write: writeCSV},
		{name: "xlsx", write: writeXLSX},
		{name: "svg", write: picture(render.SVG), draws: true},
		{name: "html", write: picture(render.HTML), draws: true},
		{name: "geojson", write: picture(render.GeoJSON), draws: true, maps: true},
		{name: "dot", write: picture(render.DOT), draws: true, maps: true},
	}
}

// picture adapts a function that draws a plan.
func picture(draw func(io.Writer, render.Subject) error) func(io.Writer, *document) error {
	return func(w io.Writer, doc *document) error { return draw(w, doc.picture) }
}
