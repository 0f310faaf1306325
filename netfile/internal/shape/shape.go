// Package shape holds what one feature of a map looks like, and reads it from
// well-known text and well-known binary. Heights and measures are dropped.
package shape

import (
	"fmt"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/globe"
)

// Limits on a map.
const (
	MaxPoints = 20_000_000
	maxDepth  = 20 // of collections within collections
)

// ErrTooManyPoints refuses more than MaxPoints.
var ErrTooManyPoints = fmt.Errorf("the map has more than %d points, which is the limit; simplify its lines, or split it", MaxPoints)

var errTooDeep = fmt.Errorf("the geometry nests more than %d collections, which is the limit", maxDepth)

// A Shape is the points and lines of a feature.
type Shape struct {
	Points []globe.Point
	Lines  [][]globe.Point
	Areas  int // polygons, which are not kept
}

// Size counts the points, with those of the lines.
func (s *Shape) Size() int {
	size := len(s.Points)
	for _, line := range s.Lines {
		size += len(line)
	}
	return size
}

// Settle refuses coordinates that are not degrees. It brings longitudes above -180
// and up to 180, and drops repeated points. A line that goes nowhere keeps two.
func (s *Shape) Settle() error {
	if err := settle(s.Points); err != nil {
		return err
	}
	for i, line := range s.Lines {
		if err := settle(line); err != nil {
			return err
		}
		if s.Lines[i] = slices.Compact(line); len(s.Lines[i]) == 1 {
			s.Lines[i] = []globe.Point{line[0], line[0]}
		}
	}
	s.Lines = slices.DeleteFunc(s.Lines, func(line []globe.Point) bool { return len(line) == 0 })
	return nil
}

// Remedy says how to mend a map whose coordinates are projected.
const Remedy = "save it in longitude and latitude, EPSG:4326, as with QGIS's Export or ogr2ogr -t_srs EPSG:4326"

func settle(points []globe.Point) error {
	for i, p := range points {
		switch {
		case math.IsNaN(p[0]+p[1]) || math.IsInf(p[0]+p[1], 0):
			return fmt.Errorf("the point %v, %v is not a place; mend it", p[0], p[1])
		case math.Abs(p[0]) > 360 || math.Abs(p[1]) > 180:
			return fmt.Errorf("the point %s, %s is not in degrees, so the map seems projected; %s", decimal.Format(p[0]), decimal.Format(p[1]), Remedy)
		case math.Abs(p[1]) > 90:
			return fmt.Errorf("the point %v, %v has a latitude beyond 90, so its coordinates seem swapped; put the longitude first", p[0], p[1])
		case p[0] > 180 || p[0] <= -180:
			points[i][0] = p[0] - math.Copysign(360, p[0])
		}
	}
	return nil
}
