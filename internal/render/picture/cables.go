package picture

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/simplify"

	"github.com/routeproof/routeproof/internal/base/arc"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render/layout"
	"github.com/routeproof/routeproof/plan"
)

// cable returns a link's geometry in the units of the layout, or nil. It starts at the
// link's first node and never jumps, so it may run off the edge of the world.
func (g *ground) cable(link int) orb.LineString {
	geometry := g.net.Geometry(link)
	if geometry == nil || g.Basis != layout.Geography {
		return nil
	}
	const straightEnough = 200_000 // metres of a great circle
	a, b := g.net.Ends(link)
	geometry = arc.Fill(geometry, straightEnough)
	line, lon := make(orb.LineString, len(geometry)), g.Points[a][0]
	for i, p := range geometry {
		lon += math.Remainder(p[0]-lon, 360)
		line[i] = g.Projection.Project(orb.Point{lon, p[1]})
	}
	// Nodes that share a place have been moved apart.
	line[0], line[len(line)-1] = g.Points[a], orb.Point{lon + math.Remainder(g.Points[b][0]-lon, 360), g.Points[b][1]}
	return line
}

// turnsOf returns a cable, and its copy a turn of the globe away if it leaves by the edge.
func (g *ground) turnsOf(cable orb.LineString) []orb.LineString {
	box, turn := cable.Bound(), 360.0
	if box.Max[0] > g.Projection.West+360 {
		turn = -360
	} else if box.Min[0] >= g.Projection.West {
		return []orb.LineString{cable}
	}
	other := slices.Clone(cable)
	for i := range other {
		other[i][0] += turn
	}
	return []orb.LineString{cable, other}
}

// follow draws a cable, and returns the point half way along it.
func (m *mapper) follow(p *pen, cable orb.LineString, ink uint8) (middle orb.Point) {
	const unseen = 0.25 // pixels
	for i, line := range m.turnsOf(cable) {
		for j := range line {
			line[j] = m.pixel(line[j])
		}
		if half := halfWay(line); i == 0 || m.frame.Contains(half) {
			middle = half
		}
		if !line.Bound().Intersects(m.frame) {
			continue
		}
		line = simplify.DouglasPeucker(unseen).LineString(line)
		p.line(line...)
		for j := 1; j < len(line); j++ {
			m.ink.stroke(line[j-1], line[j], ink)
		}
	}
	return middle
}

func halfWay(line orb.LineString) orb.Point {
	rest := planar.Length(line) / 2
	for i := 1; i < len(line); i++ {
		step := planar.Distance(line[i-1], line[i])
		if step > rest {
			return between(line[i-1], line[i], rest/step)
		}
		rest -= step
	}
	return line[0]
}

const closestClass = "cut symbol"

// closest words a closest approach. It never rounds up.
func closest(s *plan.Separation) string {
	return "Closest approach: " + words.Distance(s.Metres)
}

func (m *mapper) drawClosest(s *plan.Separation) {
	if s != nil && m.Basis == layout.Geography {
		at := m.pixel(m.Projection.Place(orb.Point{s.Lon, s.Lat}))
		m.path(closestClass, new(pen).symbol(diamond, at))
		m.ink.take(at, diamond.radius())
	}
}

// pageCourse returns the inner points of a link's cable as a MapLink holds them.
func (g *ground) pageCourse(link int, place func(orb.Point) orb.Point) (course []float64) {
	const unseen = 0.1 // of a Map's 10,000 units
	cable := g.cable(link)
	if cable == nil {
		return nil
	}
	for i := range cable {
		cable[i] = place(cable[i])
	}
	cable = simplify.DouglasPeucker(unseen).LineString(cable)
	for i := 1; i < len(cable)-1; i++ {
		course = append(course, cable[i][0], cable[i][1])
	}
	return course
}
