// Package geojson reads and writes GeoJSON (RFC 7946). It also reads the Open
// Fibre Data Standard (OFDS), whose JSON and GeoJSON forms both hold such geometry.
package geojson

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/feature"
	"github.com/routeproof/routeproof/netfile/internal/markup"
	"github.com/routeproof/routeproof/netfile/internal/shape"
)

// Detect reports whether a document, whose members are top, is GeoJSON or OFDS.
func Detect(document markup.Value, top markup.Object) bool {
	for first := range document.Items() {
		return IsFeature(first)
	}
	kind := top["type"].Text()
	return kind == "FeatureCollection" || kind == "Feature" || kind == "GeometryCollection" || (kind != "" && top["coordinates"].IsList()) ||
		(top["features"].IsList() && top["geometrytype"].Exists()) || networksOf(document, top) != nil
}

// IsFeature reports whether a value is one feature.
func IsFeature(v markup.Value) bool { return v.Get("type").Text() == "Feature" }

// Read fills a file from a document that Detect accepts.
func Read(file *feature.File, document markup.Value, top markup.Object) error {
	if networks := networksOf(document, top); networks != nil {
		return readNetworks(file, networks)
	}
	if top["geometrytype"].Exists() {
		return intake.At(file.Name, 0, errors.New("this is Esri's own JSON; ask for GeoJSON, with f=geojson in the query"))
	}
	file.Own, file.IsPlan = top[feature.CreatorKey].Text() == feature.Creator, top["positions"].Exists()
	if basis := top["positions"].Text(); basis == "plane" || basis == "schematic" {
		return nil // A plan was drawn off the globe.
	}
	if err := file.UseSystem(systemOf(top["crs"])); err != nil {
		return intake.At(file.Name, top["crs"].Line, err)
	}
	if list := cmp.Or(top["features"], document); list.IsList() || top["type"].Text() == "FeatureCollection" {
		return ReadFeatures(file, list.Items())
	}
	return ReadFeatures(file, slices.Values([]markup.Value{document}))
}

func systemOf(crs markup.Value) string {
	if code := crs.Get("properties", "code"); code.Exists() {
		return "EPSG:" + code.Text()
	}
	return cmp.Or(crs.Get("properties", "name").Text(), crs.Get("name").Text(), crs.Text())
}

// ReadFeatures fills a file from features, or bare geometries.
func ReadFeatures(file *feature.File, items iter.Seq[markup.Value]) error {
	file.Format = "geojson"
	for item := range items {
		if err := readFeature(file, item); err != nil {
			return intake.At(file.Name, item.Line, err)
		}
	}
	return nil
}

func readFeature(file *feature.File, item markup.Value) error {
	if !item.IsObject() {
		return errors.New(`a feature is an object, with "geometry" and "properties"; mend this one`)
	}
	members := item.Object()
	f := feature.Feature{Line: item.Line, Key: members["id"].Text()}
	geometry, properties := members["geometry"], members["properties"]
	if members["coordinates"].Exists() || members["geometries"].Exists() {
		geometry = item
	}
	if err := addGeometry(&f.Shape, geometry); err != nil {
		return err
	}
	switch part := properties.Get("feature").Text(); {
	case file.IsPlan && part != "link" && part != "node": // A path is no cable.
		return nil
	case isOFDS(properties):
		f.Scope = properties.Get("network", "id").Text()
		return addOFDS(file, f, properties)
	case file.Own:
		properties.Cells(f.Set)
	default:
		properties.Cells(func(name, cell string) { f.Set(name, feature.Tidy(cell)) })
	}
	return file.Add(f)
}

func addGeometry(s *shape.Shape, geometry markup.Value) (err error) {
	if !geometry.Exists() {
		return nil
	}
	members := geometry.Object()
	coordinates := members["coordinates"]
	addLine := func(list markup.Value) {
		var line []globe.Point
		if err == nil {
			line, err = appendPoints(nil, list.Items())
			s.Lines = append(s.Lines, line)
		}
	}
	kind := members["type"].Text()
	if kind != "GeometryCollection" && kind != "" && !coordinates.IsList() {
		return fmt.Errorf(`the %s has no list of "coordinates"; mend it`, words.Clip(kind))
	}
	switch kind {
	case "Point":
		if coordinates.Text() != "[]" {
			s.Points, err = appendPoints(s.Points, slices.Values([]markup.Value{coordinates}))
		}
	case "MultiPoint":
		s.Points, err = appendPoints(s.Points, coordinates.Items())
	case "LineString":
		addLine(coordinates)
	case "MultiLineString":
		for part := range coordinates.Items() {
			if !part.IsList() {
				return errPosition(part)
			}
			addLine(part)
		}
	case "Polygon", "MultiPolygon":
		s.Areas++
	case "GeometryCollection":
		for part := range members["geometries"].Items() {
			err = cmp.Or(err, addGeometry(s, part))
		}
	default:
		return fmt.Errorf("%q is not a type of geometry; GeoJSON has Point, LineString and others", words.Clip(kind))
	}
	return err
}

func appendPoints(points []globe.Point, positions iter.Seq[markup.Value]) ([]globe.Point, error) {
	for position := range positions {
		var p globe.Point
		found := 0
		for number := range position.Items() {
			v, ok := decimal.Parse(number.Text(), 0)
			if !ok || found == len(p) {
				break
			}
			p[found], found = v, found+1
		}
		if found < len(p) {
			return nil, errPosition(position)
		}
		if points = append(points, p); len(points) > shape.MaxPoints {
			return nil, shape.ErrTooManyPoints
		}
	}
	return points, nil
}

func errPosition(v markup.Value) error {
	return fmt.Errorf("%s is not a position; write a longitude and a latitude, as in [4.83, 45.76]", words.Clip(words.Printable(strings.Join(strings.Fields(string(v.Raw())), " "))))
}
