// Package globe measures lines on a sphere of radius 6,371 km. A point is a longitude
// and a latitude in degrees, and a line takes the shorter great-circle arc between its points.
package globe

import (
	"math"
	"slices"
)

// Radius is that of the sphere, in metres.
const Radius = 6_371_000

const degree = math.Pi / 180

// A Point is a longitude and a latitude.
type Point = [2]float64

// Metres returns the distance between two points.
func Metres(a, b Point) float64 {
	across, up := math.Sin((b[0]-a[0])*degree/2), math.Sin((b[1]-a[1])*degree/2)
	haversine := up*up + math.Cos(a[1]*degree)*math.Cos(b[1]*degree)*across*across
	return 2 * Radius * math.Asin(math.Sqrt(min(haversine, 1)))
}

// Length returns the length of a line in metres.
func Length(line []Point) float64 {
	total := 0.0
	for i := 1; i < len(line); i++ {
		total += Metres(line[i-1], line[i])
	}
	return total
}

// Km returns the length of a line in kilometres, to the metre.
func Km(line []Point) float64 { return math.Round(Length(line)) / 1000 }

// Reversed returns a copy of a line that runs the other way.
func Reversed(line []Point) []Point {
	back := slices.Clone(line)
	slices.Reverse(back)
	return back
}

// Backwards reports whether a line's ends fit two places better the other way round.
func Backwards(line []Point, from, to Point) bool {
	first, last := line[0], line[len(line)-1]
	return Metres(first, to)+Metres(last, from) < Metres(first, from)+Metres(last, to)
}

// Reach returns a line that runs from one place to another: turned round if it was drawn
// backwards, and with straight pieces where it falls short. It leaves its argument as it is.
func Reach(line []Point, from, to Point) []Point {
	if line[0] == from && line[len(line)-1] == to {
		return line
	}
	if Backwards(line, from, to) {
		line = Reversed(line)
	}
	whole := make([]Point, 0, len(line)+2)
	if line[0] != from {
		whole = append(whole, from)
	}
	whole = append(whole, line...)
	if line[len(line)-1] != to {
		whole = append(whole, to)
	}
	return whole
}
