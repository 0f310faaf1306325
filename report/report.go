// Package report writes a plan for people and for other programs: as text,
// tables, a picture, or a page that works offline.
//
// The output is that of the command "routeproof show", and the same plan always
// gives the same bytes.
package report

import (
	"errors"
	"fmt"
	"io"

	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/plan"
)

// A Format is a way to write a plan. Except for Text, its value is its file's extension.
type Format string

// The formats.
const (
	Text    Format = "text"    // as the commands print it
	JSON    Format = "json"    // the saved plan, which plan.Read opens
	JSONL   Format = "jsonl"   // a line for each result
	CSV     Format = "csv"     // the first table
	XLSX    Format = "xlsx"    // a workbook of every table
	HTML    Format = "html"    // one page with tables and a map; it holds the whole network
	SVG     Format = "svg"     // one map or plot
	GeoJSON Format = "geojson" // features for a GIS; the plan must have a network
	KML     Format = "kml"     // sites and routes for Google Earth; the nodes must have lon and lat
	KMZ     Format = "kmz"     // KML in a zip archive
	DOT     Format = "dot"     // a graph for Graphviz; the plan must have a network
)

// Write writes the plan to w. Text, XLSX and HTML show the plan's warnings.
//
// It does not verify the plan, and does not change it.
func Write(w io.Writer, p *plan.Plan, format Format) error {
	if err := check(p); err != nil {
		return err
	}
	return view.Plan(p).Write(w, string(format))
}

// WriteCustomer writes the copy of a verified plan that may leave the company: for each
// order its routes by site name, their delays, the availability, and the map of those
// routes. It holds nothing else of the plan. JSON, JSONL, GeoJSON and DOT are refused.
func WriteCustomer(w io.Writer, p *plan.Plan, format Format) error {
	if err := check(p); err != nil {
		return err
	}
	doc, err := view.Customer(p)
	if err != nil {
		return err
	}
	return doc.Write(w, string(format))
}

func check(p *plan.Plan) error {
	if p == nil {
		return errors.New("there is no plan to write")
	}
	if !view.Knows(p.Kind) {
		return fmt.Errorf("%q is not a kind of plan", p.Kind)
	}
	if p.Network == nil && p.Kind != plan.KindSimulate {
		return fmt.Errorf("a plan of kind %s needs its network", p.Kind)
	}
	return nil
}
