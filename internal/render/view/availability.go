package view

import (
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// availabilityOf words a result's figure, with all the digits that it takes to show that a promise is kept.
func availabilityOf(r *plan.Result) string {
	return words.AvailabilityBeside(r.Availability.Or(0), r.Demand.MinAvailability.Or(0))
}

func addAvailability(f *picture.Facts, r *plan.Result) {
	if r.Availability.IsSet() {
		f.Add("availability", availabilityOf(r))
	}
	f.AddIfSet("expected downtime", r.DowntimeMinutes, words.Downtime)
}

func availabilityText(pg *render.Page, r *plan.Result) {
	if r.Availability.IsSet() {
		pg.Linef("Availability: %s, down %s", availabilityOf(r), words.Downtime(r.DowntimeMinutes.Or(0)))
	}
}

// availabilityColumn shows people each service's figure. Text and pages leave out a column that is empty.
func availabilityColumn() column {
	return column{
		Title: "Availability", Label: "Downtime, min a year",
		Cell: func(r *plan.Result) any { return render.CellOf(r.DowntimeMinutes) },
		Text: func(r *plan.Result) any { return cellIf(r.Availability.IsSet(), words.Figure(availabilityOf(r))) },
	}
}

// availabilityColumns are those of a file with room for so many paths, on a network with availabilities.
func availabilityColumns(net *network.Network, paths int) columns {
	if net == nil || !net.HasAvailability() {
		return nil
	}
	all := columns{
		{Name: "availability", Cell: func(r *plan.Result) any { return render.CellOf(r.Availability) }},
		{Name: "downtime_minutes", Cell: func(r *plan.Result) any { return render.CellOf(r.DowntimeMinutes) }},
	}
	for i := range paths {
		all = append(all, pathColumn(i, "availability", func(p *plan.Path) any { return render.CellOf(p.Availability) }))
	}
	return all
}
