package view

import (
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// separationText says where the paths of one result come closest.
func separationText(pg *render.Page, r *plan.Result) {
	s := r.Separation
	if s == nil {
		return
	}
	where := fmt.Sprintf("between links %s and %s", s.Links[0], s.Links[1])
	if s.Links[0] == s.Links[1] {
		where = "on link " + s.Links[0]
	}
	pg.Wrap("Separation: ", fmt.Sprintf("%s %s, at %s", words.Distance(s.Metres), where, words.Place(s.Lon, s.Lat)))
	if tooClose(r) {
		pg.Wrap("Warning: ", "the paths come within 25 m, so one digger could cut both. Give --min-separation 25m to keep them apart.")
	}
}

func tooClose(r *plan.Result) bool { return r.Separation != nil && r.Separation.Close() }

// closeResultsText names the results whose paths come very close.
func closeResultsText(pg *render.Page, results []plan.Result) {
	var ids []string
	for i := range results {
		if tooClose(&results[i]) {
			ids = append(ids, results[i].ID)
		}
	}
	if len(ids) > 0 {
		pg.Wrap("Warning: ", fmt.Sprintf("the paths of %s come within 25 m, so one digger could cut both: %s. Give --min-separation 25m to keep them apart.",
			words.Count(len(ids), "demand"), words.First(ids, 10)))
	}
}

// separationColumn shows people the closest approach, if some result has one.
func separationColumn(results []plan.Result) columns {
	if !slices.ContainsFunc(results, func(r plan.Result) bool { return r.Separation != nil }) {
		return nil
	}
	return columns{{
		Title: "Apart", Label: "Apart, m", Cell: ofSeparation(func(s *plan.Separation) any { return s.Metres }),
		Text: ofSeparation(func(s *plan.Separation) any { return words.Figure(words.Distance(s.Metres)) }),
	}}
}

// separationColumns are those of a file, on a network with geometry or where a demand asks for a separation.
func separationColumns(net *network.Network, asked bool) columns {
	if !asked && (net == nil || !net.HasGeometry()) {
		return nil
	}
	return columns{
		{Name: "separation_metres", Cell: ofSeparation(func(s *plan.Separation) any { return s.Metres })},
		{Name: "separation_lon", Cell: ofSeparation(func(s *plan.Separation) any { return s.Lon })},
		{Name: "separation_lat", Cell: ofSeparation(func(s *plan.Separation) any { return s.Lat })},
		{Name: "separation_links", Cell: ofSeparation(func(s *plan.Separation) any { return s.Links[:] })},
	}
}

func ofSeparation(cell func(*plan.Separation) any) func(*plan.Result) any {
	return func(r *plan.Result) any {
		if r.Separation == nil {
			return nil
		}
		return cell(r.Separation)
	}
}
