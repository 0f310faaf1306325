// Package feature holds a map's file as its reader found it: points and lines with named attributes.
package feature

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/shape"
)

// MaxAttributes limits the names of attributes among a file's points, and likewise its lines.
const MaxAttributes = 1000

// ErrTooManyAttributes refuses more than MaxAttributes.
var ErrTooManyAttributes = fmt.Errorf("the map has more than %d attributes, which is the limit; leave out those that are not needed", MaxAttributes)

const maxFeatures = 2_000_000

// These mark a map that routeproof wrote, so that it reads back as it was.
const (
	CreatorKey  = "creator"
	Creator     = "routeproof"
	KindKey     = "kind"     // "link" or "node"
	StraightKey = "straight" // the line is only drawn, and its link has no geometry
)

// A File is one file of a map.
type File struct {
	Name, Format string
	Sites, Lines Layer
	// NodeTable and LinkTable stand in place of the layers for tables with WKT.
	NodeTable, LinkTable *table.Sheet
	// Implied are the sites that lines hold as their ends. They count unless the map lists them.
	Implied []Implied

	Own     bool // routeproof wrote it
	IsPlan  bool // it is a picture of a plan
	IsOFDS  bool
	Datum   string // a coordinate system in degrees that is not like WGS 84
	Areas   int    // polygons, which are skipped
	Outside int    // KML's links to other files, which are not followed

	points, features int
}

// An Implied site has nothing but its names and its place.
type Implied struct {
	Scope, ID, Name string
	At              globe.Point
}

// A Feature is a site or a cable, or several.
type Feature struct {
	shape.Shape
	Attributes []Attribute
	Key        string   // the id that the format gives it, apart from its attributes
	Scope      string   // within which ids are unique, if that is less than the file
	Folders    []string // that hold it
	Line       int      // in the file, or 0
}

// An Attribute is a value as text. A list is as in a table's cell.
type Attribute struct{ Name, Value string }

// Set adds an attribute. Of several with one name, the first that has a value counts.
func (f *Feature) Set(name, value string) {
	f.Attributes = append(f.Attributes, Attribute{name, value})
}

// Get returns the attribute of exactly this name, or "".
func (f *Feature) Get(name string) string {
	for _, a := range f.Attributes {
		if a.Name == name && a.Value != "" {
			return a.Value
		}
	}
	return ""
}

// UseSystem takes the coordinate system that the file declares, unless it is projected.
func (file *File) UseSystem(system string) error {
	if other := shape.OtherDatum(system); other != "" {
		file.Datum = other
	}
	return shape.CheckSystem(system)
}

// Add checks a feature's coordinates, and keeps it. One with no geometry may yet be a link between named sites.
func (file *File) Add(f Feature) error {
	file.points, file.features = file.points+f.Size(), file.features+max(1, len(f.Points)+len(f.Lines))
	if err := cmp.Or(file.checkSize(), f.Settle()); err != nil {
		return err
	}
	file.Areas += f.Areas
	isBare := f.Size()+f.Areas == 0
	isSite := len(f.Points) > 0 || (isBare && (f.Get(KindKey) == "node" || f.Get("featureType") == "node"))
	if isSite {
		if err := file.Sites.add(f); err != nil {
			return err
		}
	}
	if len(f.Lines) > 0 || (isBare && !isSite) {
		return file.Lines.add(f)
	}
	return nil
}

// CheckTogether holds several files to the limits on one.
func CheckTogether(files []*File) error {
	var all File
	for _, file := range files {
		all.points, all.features = all.points+file.points, all.features+file.features
	}
	return all.checkSize()
}

func (file *File) checkSize() error {
	switch {
	case file.points > shape.MaxPoints:
		return shape.ErrTooManyPoints
	case file.features > maxFeatures:
		return fmt.Errorf("the map has more than %d features, which is the limit; split it", maxFeatures)
	}
	return nil
}

// A Layer is features as the rows of a table.
type Layer struct {
	Features []Feature
	Header   []string
	column   map[string]int
}

func (l *Layer) add(f Feature) error {
	if l.column == nil {
		l.column = map[string]int{}
	}
	for _, a := range f.Attributes {
		if _, known := l.column[a.Name]; known {
			continue
		}
		if len(l.Header) == MaxAttributes {
			return ErrTooManyAttributes
		}
		l.column[a.Name], l.Header = len(l.Header), append(l.Header, a.Name)
	}
	l.Features = append(l.Features, f)
	return nil
}

// Rows yields the cells of each feature. They last until the next.
func (l *Layer) Rows(yield func([]string) bool) {
	cells := make([]string, len(l.Header))
	for i := range l.Features {
		clear(cells)
		for _, a := range l.Features[i].Attributes {
			if cell := &cells[l.column[a.Name]]; *cell == "" {
				*cell = a.Value
			}
		}
		if !yield(cells) {
			return
		}
	}
}

// Tidy returns a value without the space round it, and nothing for what GIS programs write for none.
func Tidy(value string) string {
	if value = strings.TrimSpace(value); strings.EqualFold(value, "<Null>") || value == "NULL" {
		return ""
	}
	return value
}
