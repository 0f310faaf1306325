// Package kmlout writes KML 2.2 as a stream, for Google Earth and GIS programs.
package kmlout

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/base/jsonout"
)

// A Datum is a named value, which viewers show in a table. One without a value is left out.
type Datum struct{ Name, Value string }

// A Style is a look for lines and pins.
type Style struct {
	ID     string
	Colour string // as in CSS, "#rrggbb"
	Width  int    // of a line, in pixels
}

// A Placemark is a pin if it has one point, and a line if it has more.
type Placemark struct {
	Name, Note, Style string
	Data              []Datum
	Points            []globe.Point
}

// A Writer holds any error until Close.
type Writer struct {
	out     *bufio.Writer
	numbers []byte
}

// Start opens a document.
func Start(w io.Writer, name, note string, styles []Style, data ...Datum) *Writer {
	k := &Writer{out: bufio.NewWriter(w)}
	k.printf(xml.Header + `<kml xmlns="http://www.opengis.net/kml/2.2">` + "\n<Document>")
	k.heading(name, note)
	for _, s := range styles {
		colour := "ff" + s.Colour[5:7] + s.Colour[3:5] + s.Colour[1:3] // KML has opacity first, and red last.
		k.printf("\n"+`<Style id="%s"><IconStyle><color>%s</color><scale>0.7</scale></IconStyle><LabelStyle><scale>0.8</scale></LabelStyle>`+
			`<LineStyle><color>%s</color><width>%s</width></LineStyle></Style>`, s.ID, colour, colour, fmt.Sprint(s.Width))
	}
	k.data(data)
	k.printf("\n")
	return k
}

// printf writes format with each %s replaced by escaped text.
func (k *Writer) printf(format string, texts ...string) {
	for _, text := range texts {
		var before string
		before, format, _ = strings.Cut(format, "%s")
		_, _ = k.out.WriteString(before) // Close reports it.
		_ = xml.EscapeText(k.out, []byte(text))
	}
	_, _ = k.out.WriteString(format)
}

func (k *Writer) heading(name, note string) {
	k.printf("<name>%s</name>", name)
	if note != "" { // Viewers read a description as HTML, so it is escaped twice.
		k.printf("<description>%s</description>", strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(note))
	}
}

func (k *Writer) data(data []Datum) {
	opening, closing := "<ExtendedData>", ""
	for _, d := range data {
		if d.Value != "" {
			k.printf(opening+`<Data name="%s"><value>%s</value></Data>`, d.Name, d.Value)
			opening, closing = "", "</ExtendedData>"
		}
	}
	k.printf(closing)
}

// Folder puts what fill writes in a folder.
func (k *Writer) Folder(name, note string, fill func()) {
	k.printf("<Folder>")
	k.heading(name, note)
	k.printf("\n")
	fill()
	k.printf("</Folder>\n")
}

// Place writes a placemark. Viewers take a line across the antimeridian the short way, so it is not cut.
func (k *Writer) Place(p Placemark) {
	k.printf("<Placemark>")
	k.heading(p.Name, p.Note)
	if p.Style != "" {
		k.printf("<styleUrl>#%s</styleUrl>", p.Style)
	}
	k.data(p.Data)
	k.numbers = k.numbers[:0]
	for i, at := range p.Points {
		if i > 0 {
			k.numbers = append(k.numbers, ' ')
		}
		k.numbers = jsonout.Number(append(jsonout.Number(k.numbers, math.Remainder(at[0], 360)), ','), at[1])
	}
	if len(p.Points) == 1 {
		k.printf("<Point><coordinates>%s</coordinates></Point>", string(k.numbers))
	} else if len(p.Points) > 1 {
		k.printf("<LineString><tessellate>1</tessellate><coordinates>%s</coordinates></LineString>", string(k.numbers))
	}
	k.printf("</Placemark>\n")
}

// Close ends the document.
func (k *Writer) Close() error {
	k.printf("</Document>\n</kml>\n")
	return k.out.Flush()
}

// Zipped writes a KMZ file, whose doc.kml is what write gives.
func Zipped(w io.Writer, write func(io.Writer) error) error {
	archive := zip.NewWriter(w)
	earliest := time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC) // A fixed date gives the same bytes each time.
	doc, err := archive.CreateHeader(&zip.FileHeader{Name: "doc.kml", Method: zip.Deflate, Modified: earliest})
	if err != nil {
		return err
	}
	if err := write(doc); err != nil {
		return err
	}
	return archive.Close()
}
