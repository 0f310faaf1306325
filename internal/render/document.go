// Package render holds the one document that an answer becomes, and the formats
// that draw it. No format knows the kinds of plan: package view does.
package render

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/plan"
)

// A Document is an answer in each form that output can take. Its parts are
// functions, so that a format pays only for those that it draws.
type Document struct {
	Plan  *plan.Plan // for JSON; nil if Value stands in its place
	Value any
	Lines iter.Seq[any] // for JSONL; if nil, Value is the only line

	Text    func(*Page)
	Tables  func() []Table          // CSV holds the first, and a workbook all
	Picture func() *picture.Picture // nil if there is nothing to draw
	// HTML, if not nil, writes the page in place of the picture's.
	HTML func(io.Writer) error
	// Refuse, if not nil, says why the document has no form in a format.
	Refuse func(format string) error

	// Warnings end the text, and have a sheet of the workbook and a place on the page.
	Warnings []plan.Warning
}

// A Format is a way to write a document. Its name is its extension.
type Format struct {
	Name string
	// Draws says that the format needs a document's Picture, and Maps that it also needs a network.
	Draws, Maps bool

	write func(io.Writer, *Document) error
}

// FileFormats lists the formats other than "text".
func FileFormats() []Format {
	drawn := func(draw func(io.Writer, *picture.Picture) error) func(io.Writer, *Document) error {
		return func(w io.Writer, doc *Document) error {
			p := doc.Picture()
			p.Warnings = doc.Warnings
			return draw(w, p)
		}
	}
	return []Format{
		{Name: "json", write: writeJSON},
		{Name: "jsonl", write: writeJSONL},
		{Name: "csv", write: writeCSV},
		{Name: "xlsx", write: writeXLSX},
		{Name: "svg", write: drawn(picture.SVG), Draws: true},
		{Name: "html", write: drawn(picture.HTML), Draws: true},
		{Name: "geojson", write: drawn(picture.GeoJSON), Draws: true, Maps: true},
		{Name: "kml", write: drawn(picture.KML), Draws: true, Maps: true},
		{Name: "kmz", write: drawn(picture.KMZ), Draws: true, Maps: true},
		{Name: "dot", write: drawn(picture.DOT), Draws: true, Maps: true},
	}
}

// Write writes the document as "text" or in one of FileFormats.
func (doc *Document) Write(w io.Writer, format string) error {
	if doc.Refuse != nil {
		if err := doc.Refuse(format); err != nil {
			return err
		}
	}
	if format == "html" && doc.HTML != nil {
		return doc.HTML(w)
	}
	names := []string{"text"}
	if format == "text" {
		out := bufio.NewWriter(w)
		doc.Print(NewPage(out, false))
		return out.Flush()
	}
	for _, f := range FileFormats() {
		if f.Draws && doc.Picture == nil {
			continue
		}
		if f.Name == format {
			return f.write(w, doc)
		}
		names = append(names, f.Name)
	}
	return fmt.Errorf("%q is not a format; use %s", format, strings.Join(names, ", "))
}

// Print writes the text, and then the warnings.
func (doc *Document) Print(pg *Page) {
	doc.Text(pg)
	if len(doc.Warnings) > 0 {
		pg.Blank()
	}
	for _, w := range doc.Warnings {
		pg.Wrap(words.Capital(string(w.Level))+": ", w.String())
	}
}

// OnGlobe reports whether GeoJSON has the document in lon and lat.
func (doc *Document) OnGlobe() bool { return doc.Picture().OnGlobe() }

// Each yields a pointer to each item, as a document's lines.
func Each[T any](items []T) iter.Seq[any] {
	return func(yield func(any) bool) {
		for i := range items {
			if !yield(&items[i]) {
				return
			}
		}
	}
}

func writeJSON(w io.Writer, doc *Document) error {
	if doc.Plan != nil {
		return doc.Plan.Write(w)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(doc.Value)
}

func writeJSONL(w io.Writer, doc *Document) error {
	encoder := json.NewEncoder(w)
	if doc.Lines == nil {
		return encoder.Encode(doc.Value)
	}
	for line := range doc.Lines {
		if err := encoder.Encode(line); err != nil {
			return err
		}
	}
	return nil
}
