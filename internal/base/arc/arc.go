// Package arc works with the great-circle arcs that join the points of a line. It
// holds them as vectors, so that the poles and the antimeridian are no special case.
package arc

import (
	"math"

	"github.com/routeproof/routeproof/internal/base/globe"
)

const degree = math.Pi / 180

// A Vector runs from the centre of the Earth. That of a place has length 1.
type Vector [3]float64

// At returns the vector of a place.
func At(p globe.Point) Vector {
	sinLon, cosLon := math.Sincos(p[0] * degree)
	sinLat, cosLat := math.Sincos(p[1] * degree)
	return Vector{cosLat * cosLon, cosLat * sinLon, sinLat}
}

// Place returns the place that a vector of any length points to, to a millimetre.
func (v Vector) Place() globe.Point {
	round := func(radians float64) float64 { return math.Round(radians/degree*1e8)/1e8 + 0 }
	return globe.Point{round(math.Atan2(v[1], v[0])), round(math.Atan2(v[2], math.Hypot(v[0], v[1])))}
}

// Plus returns v and so many times w.
func (v Vector) Plus(times float64, w Vector) Vector {
	return Vector{v[0] + times*w[0], v[1] + times*w[1], v[2] + times*w[2]}
}

func (v Vector) dot(w Vector) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

func (v Vector) cross(w Vector) Vector {
	return Vector{v[1]*w[2] - v[2]*w[1], v[2]*w[0] - v[0]*w[2], v[0]*w[1] - v[1]*w[0]}
}

// Chord returns the distance between two places in a straight line, in metres.
// Within 30 km it is that on the ground, to 3 cm.
func Chord(v, w Vector) float64 {
	between := v.Plus(-1, w)
	return math.Sqrt(between.dot(between)) * globe.Radius
}

// Nearest returns the place on the arc from a to b that is nearest to p.
func Nearest(p, a, b Vector) Vector {
	normal := a.cross(b.Plus(-1, a)) // The difference keeps the digits of a short arc.
	if normal.cross(a).dot(p) > 0 && b.cross(normal).dot(p) > 0 {
		foot := p.Plus(-normal.dot(p)/normal.dot(normal), normal)
		if length := math.Sqrt(foot.dot(foot)); length > 0 {
			return Vector{}.Plus(1/length, foot)
		}
	}
	if Chord(p, a) <= Chord(p, b) {
		return a
	}
	return b
}

// Cut returns a line in parts that do not cross the antimeridian, with longitudes from -180 to 180.
func Cut(line []globe.Point) [][]globe.Point {
	var parts [][]globe.Point
	var part []globe.Point
	for i, p := range line {
		p[0] = math.Remainder(p[0], 360)
		if i == 0 {
			part = append(part, p)
			continue
		}
		last := part[len(part)-1]
		switch edge := math.Copysign(180, last[0]); {
		case math.Abs(p[0]-last[0]) <= 180:
		case p[0] == -edge:
			p[0] = edge
		case last[0] == edge:
			if len(part) > 1 {
				parts = append(parts, part)
			}
			part = []globe.Point{{-edge, last[1]}}
		default:
			lat := Crossing(last, p)
			parts, part = append(parts, append(part, globe.Point{edge, lat})), []globe.Point{{-edge, lat}}
		}
		part = append(part, p)
	}
	return append(parts, part)
}

// Crossing returns the latitude at which GeoJSON, whose lines are straight in degrees, crosses the antimeridian between two places.
func Crossing(a, b globe.Point) float64 {
	edge := math.Copysign(180, a[0])
	return a[1] + (b[1]-a[1])*(edge-a[0])/(b[0]+2*edge-a[0])
}

// Fill returns a line with more points on its long arcs, for a drawing that joins points straight.
func Fill(line []globe.Point, longestMetres float64) []globe.Point {
	filled := make([]globe.Point, 0, len(line))
	for i, p := range line {
		if i > 0 && globe.Metres(line[i-1], p) > longestMetres {
			a, b, steps := At(line[i-1]), At(p), math.Ceil(globe.Metres(line[i-1], p)/longestMetres)
			for step := 1.0; step < steps; step++ {
				filled = append(filled, Vector{}.Plus(steps-step, a).Plus(step, b).Place())
			}
		}
		filled = append(filled, p)
	}
	return filled
}
