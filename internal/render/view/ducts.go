package view

import (
	"math"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Ducts returns the document of the pairs of links that come within so many metres.
func Ducts(net *network.Network, ducts []plan.Duct, within, endRadius, minLength float64) *render.Document {
	scope := "within " + words.Distance(within) + " of each other"
	if minLength > 0 {
		scope += " for " + words.Distance(minLength) + " or more"
	}
	verdict := "No two links come " + scope
	if len(ducts) > 0 {
		verdict = words.GroupedCount(len(ducts), "pair") + " of links " + map[bool]string{true: "comes ", false: "come "}[len(ducts) == 1] + scope
	}
	verdict += ", beyond " + words.Distance(endRadius) + " of a common end."
	return &render.Document{
		Lines: render.Each(ducts),
		Text: func(pg *render.Page) {
			if len(ducts) > 0 {
				ductColumns().Print(pg, ducts)
				pg.Blank()
			}
			pg.Wrap("", verdict)
		},
		Tables:  func() []render.Table { return []render.Table{ductColumns().Table("ducts", ducts)} },
		Picture: func() *picture.Picture { return drawDucts(net, ducts, within) },
	}
}

func ductColumns() render.Columns[plan.Duct] {
	type row = *plan.Duct
	distance := func(metres float64) any { return words.Figure(words.Distance(metres)) }
	return render.Columns[plan.Duct]{
		{Name: "id", Title: "Duct", Label: "ID", Cell: func(d row) any { return d.ID }},
		{Name: "links", Cell: func(d row) any { return d.Links[:] }},
		{Title: "Link", Label: "Link", Cell: func(d row) any { return d.Links[0] }},
		{Title: "Beside", Label: "Beside", Cell: func(d row) any { return d.Links[1] }},
		{Name: "metres", Cell: func(d row) any { return d.Metres }},
		{Title: "Length", Label: "Length, m", Cell: func(d row) any { return math.Floor(d.Metres) }, Text: func(d row) any { return distance(d.Metres) }},
		{Name: "gap", Title: "Gap", Label: "Gap, m", Cell: func(d row) any { return d.Gap }, Text: func(d row) any { return distance(d.Gap) }},
		{Name: "lon", Cell: func(d row) any { return d.Lon }},
		{Name: "lat", Cell: func(d row) any { return d.Lat }},
		{Title: "Closest at", Label: "Closest at", Cell: func(d row) any { return words.Place(d.Lon, d.Lat) }},
	}
}

func drawDucts(net *network.Network, ducts []plan.Duct, within float64) *picture.Picture {
	pic := &picture.Picture{Title: "Links within " + words.Distance(within) + " of each other", Network: net, Ducts: ducts}
	pic.Facts.AddTally("pairs", len(ducts))
	if len(ducts) > 0 {
		pic.Facts.Add("longest", words.Distance(ducts[0].Metres))
		pic.Tabs = []picture.Tab{ductColumns().Tab(picture.Tab{Title: "Ducts"}, ducts)}
	}
	return pic
}
