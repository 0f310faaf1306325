package picture

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/kmlout"
	"github.com/routeproof/routeproof/plan"
)

// KML writes the plan for Google Earth: the sites, and a folder for each result with a line for each of its paths.
func KML(w io.Writer, p *Picture) error {
	d, err := newDrawing(p)
	if err != nil {
		return err
	}
	if !p.OnGlobe() {
		return errors.New("KML needs lon and lat, and the nodes lack them; add them, or write .svg")
	}
	// These colours stand out on aerial photographs.
	styles := []kmlout.Style{
		{ID: "path1", Colour: "#2f9bff", Width: 5}, {ID: "path2", Colour: "#ff8c1a", Width: 4}, {ID: "path3", Colour: "#19d39a", Width: 3},
		{ID: "path4", Colour: "#f28fd0", Width: 3}, {ID: "site", Colour: "#ffffff", Width: 1}, {ID: "alert", Colour: "#ff2a2a", Width: 4},
	}
	e := earth{newTerrain(d), kmlout.Start(w, p.Title, strings.Join(slices.DeleteFunc(p.subtitle(), func(part string) bool { return part == "" }), "; "), styles, kmlout.Datum{Name: "shows", Value: "plan"})}
	nodeRoles, linkRoles := d.PartsPlayed()
	if o := d.LoneFailure(); o != nil {
		failed := d.locate(&o.Elements)
		Assign(nodeRoles, "failed", failed.nodes)
		Assign(linkRoles, "failed", failed.links)
	}
	e.Folder("Sites", "", func() {
		for v, role := range nodeRoles {
			e.Place(kmlout.Placemark{Name: d.Network.NodeID(v), Style: styleOf(role, "site"), Data: []kmlout.Datum{{Name: "role", Value: role}}, Points: []globe.Point{e.at[v]}})
		}
	})
	e.writeLinks(linkRoles)
	for i := range d.Results {
		e.writeResult(i)
	}
	return e.Close()
}

// KMZ writes KML in a zip archive.
func KMZ(w io.Writer, p *Picture) error {
	return kmlout.Zipped(w, func(doc io.Writer) error { return KML(doc, p) })
}

type earth struct {
	*terrain
	*kmlout.Writer
}

func styleOf(role, otherwise string) string {
	if role == "failed" || role == "blocking" {
		return "alert"
	}
	return otherwise
}

// writeLinks writes those that are part of the answer, as in a backbone. A result's reason names those that block it.
func (e earth) writeLinks(roles []string) {
	links := Where(len(roles), func(i int) bool { return roles[i] != "" && roles[i] != "blocking" })
	if len(links) == 0 {
		return
	}
	e.Folder("Links", "", func() {
		for _, i := range links {
			e.Place(kmlout.Placemark{Name: e.Network.LinkID(i), Style: styleOf(roles[i], "path3"), Data: []kmlout.Datum{{Name: "role", Value: roles[i]}}, Points: e.course(e.alone(i))})
		}
	})
}

func (e earth) writeResult(i int) {
	r := &e.Results[i]
	from, to := r.EndNames()
	if from == "" && len(r.Paths)+len(r.Transmissions) == 0 {
		return
	}
	ends := strings.TrimSuffix(from+" to "+to, " to ")
	note := ends + ": " + string(r.Status)
	if e.Outcome != nil {
		note = e.Outcome(r)
	}
	if percent, ok := r.Availability.Get(); ok {
		note += "; availability " + words.AvailabilityBeside(percent, r.Demand.MinAvailability.Or(0))
	}
	if r.Reason != nil {
		note += "; " + r.Reason.Message
	}
	e.Folder(cmp.Or(r.ID, ends), note, func() {
		for j := range r.Paths {
			e.Place(kmlout.Placemark{Name: e.role(r, j), Style: fmt.Sprint("path", j%pathStyles+1), Data: e.pathData(r, j), Points: e.course(e.routes[i][j])})
		}
		if s := r.Separation; s != nil {
			data := []kmlout.Datum{{Name: "metres", Value: decimal.Format(s.Metres)}, {Name: "links", Value: strings.Join(s.Links[:], "; ")}}
			e.Place(kmlout.Placemark{Name: closest(s), Style: "alert", Data: data, Points: []globe.Point{{s.Lon, s.Lat}}})
		}
		for _, t := range r.Transmissions {
			if v, ok := e.Network.NodeIndex(t.Node); ok {
				outline := circle(e.at[v], degreesEast(t.Radius, e.at[v][1]), degreesEast(t.Radius, 0))
				e.Place(kmlout.Placemark{Name: "Reach of " + t.Node, Style: "path1", Points: points(outline)})
			}
		}
	})
}

func (e earth) pathData(r *plan.Result, j int) []kmlout.Datum {
	path := &r.Paths[j]
	if e.Describe != nil {
		return []kmlout.Datum{{Name: "route", Value: e.Describe(r, j)}}
	}
	data := []kmlout.Datum{{Name: "demand", Value: r.ID}, {Name: "cost", Value: decimal.Format(path.Cost)}}
	if e.Network.HasDelays() {
		data = append(data, kmlout.Datum{Name: "delay_ms", Value: units.Millis(path.Delay)})
	}
	if roundTrip, ok := path.RoundTrip.Get(); ok {
		data = append(data, kmlout.Datum{Name: "round_trip_ms", Value: units.Millis(roundTrip)})
	}
	if path.Km > 0 {
		data = append(data, kmlout.Datum{Name: "km", Value: decimal.Format(path.Km)})
	}
	if len(path.Segments) > 0 {
		data = append(data, kmlout.Datum{Name: "segments", Value: strings.Join(SegmentNames(path), "; ")})
	}
	return append(data, kmlout.Datum{Name: "nodes", Value: strings.Join(path.Nodes, "; ")}, kmlout.Datum{Name: "links", Value: strings.Join(path.Links, "; ")})
}
