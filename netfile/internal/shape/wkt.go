package shape

import (
	"errors"
	"fmt"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/internal/base/words"
)

// WKT returns a line as well-known text, and nil as "".
func WKT(line []globe.Point) string {
	if line == nil {
		return ""
	}
	text := []byte("LINESTRING (")
	for i, p := range line {
		if i > 0 {
			text = append(text, ", "...)
		}
		text = jsonout.Number(append(jsonout.Number(text, p[0]), ' '), p[1])
	}
	return string(append(text, ')'))
}

// FromWKT reads well-known text, which may start with PostGIS's SRID. It also
// reads well-known binary in hexadecimal, as PostGIS exports it.
func FromWKT(text string) (Shape, error) {
	if s, isHex := fromHex(text); isHex {
		return s, nil
	}
	w := wkt{rest: strings.TrimSpace(text)}
	if prefix, rest, ok := strings.Cut(w.rest, ";"); ok && strings.HasPrefix(strings.ToUpper(prefix), "SRID=") {
		if err := CheckSystem("EPSG:" + prefix[len("SRID="):]); err != nil {
			return Shape{}, err
		}
		w.rest = rest
	}
	err := w.geometry(0)
	switch {
	case errors.Is(err, errSyntax) && w.rest == "" && strings.Contains(text, "("):
		err = fmt.Errorf("%q is cut short, as spreadsheets do to a cell at 32,767 characters; export it again", words.Clip(text))
	case errors.Is(err, errSyntax), err == nil && w.rest != "":
		err = fmt.Errorf("%q is not WKT; write for example LINESTRING (4.83 45.76, 5.72 45.19)", words.Clip(text))
	}
	return w.Shape, err
}

var errSyntax = errors.New("not WKT")

type wkt struct {
	Shape
	rest   string
	points int
}

// word takes the text up to the next space, comma or bracket.
func (w *wkt) word() string {
	w.skipSpace()
	end := 0
	for end < len(w.rest) && w.rest[end] > ' ' && w.rest[end] != ',' && w.rest[end] != '(' && w.rest[end] != ')' {
		end++
	}
	word := w.rest[:end]
	w.rest = w.rest[end:]
	return word
}

func (w *wkt) skipSpace() {
	for w.rest != "" && w.rest[0] <= ' ' {
		w.rest = w.rest[1:]
	}
}

func (w *wkt) take(mark string) (found bool) {
	w.skipSpace()
	w.rest, found = strings.CutPrefix(w.rest, mark)
	return found
}

// list reads the items between brackets, or EMPTY, after any Z or M.
func (w *wkt) list(item func() error) error {
	for !w.take("(") {
		switch strings.ToUpper(w.word()) {
		case "EMPTY":
			return nil
		case "Z", "M", "ZM":
		default:
			return errSyntax
		}
	}
	for more := true; more; more = w.take(",") {
		if err := item(); err != nil {
			return err
		}
	}
	if !w.take(")") {
		return errSyntax
	}
	return nil
}

func (w *wkt) geometry(depth int) error {
	if depth > maxDepth {
		return errTooDeep
	}
	point := func() error { return w.appendPoint(&w.Points) }
	rings := func() error {
		w.Areas++
		return w.list(func() error { return w.list(func() error { return w.appendPoint(new([]globe.Point)) }) })
	}
	switch kind := strings.TrimRight(strings.ToUpper(w.word()), "ZM"); kind {
	case "POINT":
		return w.list(point)
	case "MULTIPOINT":
		return w.list(func() error {
			if w.skipSpace(); strings.HasPrefix(w.rest, "(") {
				return w.list(point)
			}
			return point()
		})
	case "LINESTRING":
		return w.line()
	case "MULTILINESTRING":
		return w.list(w.line)
	case "POLYGON":
		return rings()
	case "MULTIPOLYGON":
		return w.list(rings)
	case "GEOMETRYCOLLECTION":
		return w.list(func() error { return w.geometry(depth + 1) })
	case "CIRCULARSTRING", "COMPOUNDCURVE", "MULTICURVE":
		return errCurved
	}
	return errSyntax
}

func (w *wkt) line() error {
	var line []globe.Point
	err := w.list(func() error { return w.appendPoint(&line) })
	if line != nil {
		w.Lines = append(w.Lines, line)
	}
	return err
}

func (w *wkt) appendPoint(to *[]globe.Point) error {
	lon, okLon := decimal.Parse(w.word(), 0)
	lat, okLat := decimal.Parse(w.word(), 0)
	w.word() // A height and a measure may follow.
	w.word()
	if !okLon || !okLat {
		return errSyntax
	}
	if w.points++; w.points > MaxPoints {
		return ErrTooManyPoints
	}
	*to = append(*to, globe.Point{lon, lat})
	return nil
}
