// Package kml reads and writes the maps of Google Earth.
package kml

import (
	"encoding/xml"
	"fmt"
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

// Read fills a file from a document whose root has been read. Hidden placemarks count.
func Read(file *feature.File, x *markup.XML) error {
	file.Format = "kml"
	r := reader{x, file}
	err := r.container(nil, false)
	return intake.At(file.Name, x.Line(), err)
}

type reader struct {
	*markup.XML
	file *feature.File
}

func (r reader) container(folders []string, isFolder bool) error {
	return r.Each(func(child xml.StartElement) error {
		switch name := child.Name.Local; name {
		case "name":
			text, err := r.Children(nil)
			if text = strings.TrimSpace(text); isFolder && text != "" {
				folders = append(slices.Clip(folders), text)
			}
			return err
		case "Document", "Folder":
			return r.container(folders, name == "Folder")
		case "ExtendedData":
			var about feature.Feature
			err := r.data(&about)
			r.file.Own = r.file.Own || about.Get(feature.CreatorKey) == feature.Creator
			r.file.IsPlan = r.file.IsPlan || about.Get("shows") == "plan"
			return err
		case "NetworkLink":
			r.file.Outside++
		case "Placemark":
			return r.placemark(feature.Feature{Key: markup.Attr(child, "id"), Folders: folders, Line: r.Line()})
		}
		return nil
	})
}

func (r reader) placemark(f feature.Feature) error {
	var name, description string
	err := r.Each(func(child xml.StartElement) (err error) {
		switch child.Name.Local {
		case "name":
			name, err = r.Children(nil)
		case "description":
			description, err = r.Children(nil)
		case "ExtendedData":
			err = r.data(&f)
		default:
			err = r.geometry(&f.Shape, child.Name.Local)
		}
		return err
	})
	if err != nil {
		return err
	}
	if r.file.Own && f.Get("id") != "" { // Its folder only sorts it.
		f.Folders = nil
	} else {
		name = strings.TrimSpace(name)
	}
	f.Attributes = slices.Insert(f.Attributes, 0, feature.Attribute{Name: "name", Value: name})
	if description = strings.TrimSpace(description); description != "" && !readTable(&f, description) {
		f.Set("description", description)
	}
	return r.file.Add(f)
}

func (r reader) data(f *feature.Feature) error {
	return r.Each(func(child xml.StartElement) (err error) {
		var value string
		switch child.Name.Local {
		case "SchemaData":
			return r.data(f)
		case "Data":
			err = r.Each(func(inner xml.StartElement) (err error) {
				if inner.Name.Local == "value" {
					value, err = r.Children(nil)
				}
				return err
			})
		case "SimpleData":
			value, err = r.Children(nil)
		default:
			return nil
		}
		if !r.file.Own {
			value = feature.Tidy(value)
		}
		if f.Set(markup.Attr(child, "name"), value); len(f.Attributes) > feature.MaxAttributes {
			return feature.ErrTooManyAttributes
		}
		return err
	})
}

func (r reader) geometry(s *shape.Shape, kind string) error {
	switch kind {
	case "MultiGeometry", "MultiTrack":
		return r.Each(func(child xml.StartElement) error { return r.geometry(s, child.Name.Local) })
	case "Polygon", "LinearRing", "Model":
		s.Areas++
	case "Point", "LineString", "Track":
		var points []globe.Point
		err := r.Each(func(child xml.StartElement) error {
			if child.Name.Local != "coordinates" && child.Name.Local != "coord" {
				return nil
			}
			text, err := r.Children(nil)
			if err != nil {
				return err
			}
			if child.Name.Local == "coord" { // A track's numbers are set apart by spaces.
				text = strings.Join(strings.Fields(text), ",")
			}
			points, err = appendPoints(points, text)
			return err
		})
		if kind == "Point" {
			s.Points = append(s.Points, points...)
		} else {
			s.Lines = append(s.Lines, points)
		}
		return err
	}
	return nil
}

// appendPoints reads "lon,lat,height lon,lat". Like Google Earth, it allows space round a comma.
func appendPoints(points []globe.Point, text string) ([]globe.Point, error) {
	skipSpace := func() {
		for text != "" && text[0] <= ' ' {
			text = text[1:]
		}
	}
	for skipSpace(); text != ""; {
		start, found := text, 0
		var numbers [3]float64
		for more := true; more && text != ""; found++ {
			end := 0
			for end < len(text) && text[end] > ' ' && text[end] != ',' {
				end++
			}
			v, ok := decimal.Parse(text[:end], 0)
			if !ok || found == len(numbers) {
				return nil, errPoint(start)
			}
			numbers[found], text = v, text[end:]
			skipSpace()
			text, more = strings.CutPrefix(text, ",")
			skipSpace()
		}
		if found < 2 {
			return nil, errPoint(start)
		}
		if points = append(points, globe.Point{numbers[0], numbers[1]}); len(points) > shape.MaxPoints {
			return nil, shape.ErrTooManyPoints
		}
	}
	return points, nil
}

func errPoint(text string) error {
	return fmt.Errorf("%q does not start with a point; write longitude,latitude with decimal points, and a space before the next", words.ClipTo(strings.TrimSpace(text), 40))
}
