// Package ground is the checkers' own geometry of cables. It shares nothing with the solvers'.
package ground

import (
	"slices"

	"github.com/routeproof/routeproof/network"
)

// Tolerance is by how many metres a stated distance may be wrong, or a required one missed.
const Tolerance = 0.01

// A Survey reads a network's links as they are needed, and keeps them. It is not safe for concurrent use.
type Survey struct {
	// Work counts the comparisons made.
	Work int

	net   *network.Network
	links [][]stretch
}

// NewSurvey returns the survey of a network.
func NewSurvey(net *network.Network) *Survey {
	return &Survey{net: net, links: make([][]stretch, net.NumLinks())}
}

// A stretch is two or more points of a cable. Each is within its reach of the middle one.
type stretch []mark

// A mark is a point, and the metres along the cable up to it.
type mark struct {
	at    vector
	along float64
}

func (s stretch) with(p vector) stretch {
	if len(s) == 0 {
		return append(s, mark{at: p})
	}
	last := s[len(s)-1]
	return append(s, mark{p, last.along + metres(last.at, p)})
}

func (s stretch) length() float64 { return s[len(s)-1].along - s[0].along }

// ball returns a point and a distance from it that the whole stretch is within.
func (s stretch) ball() (centre vector, reach float64) {
	middle := &s[len(s)/2]
	if before, after := middle.along-s[0].along, s[len(s)-1].along-middle.along; before < after {
		return middle.at, after
	}
	return middle.at, middle.along - s[0].along
}

func (s *Survey) site(node int) (at vector, placed bool) {
	n := s.net.Node(node)
	return pointAt(n.Lon.Or(0), n.Lat.Or(0)), n.Lon.IsSet()
}

// Placed reports whether a link has a geometry, or else coordinates at both ends.
func (s *Survey) Placed(link int) bool { return s.whole(link) != nil }

func (s *Survey) whole(link int) []stretch {
	if s.links[link] != nil {
		return s.links[link]
	}
	geometry := s.net.Geometry(link)
	line := make(stretch, 0, max(2, len(geometry)))
	for _, p := range geometry {
		line = line.with(pointAt(p[0], p[1]))
	}
	if geometry == nil {
		from, to := s.net.Ends(link)
		start, startPlaced := s.site(from)
		end, endPlaced := s.site(to)
		if !startPlaced || !endPlaced {
			return nil
		}
		line = line.with(start).with(end)
	}
	s.links[link] = []stretch{line}
	return s.links[link]
}

// A Zone is the ground beyond the end radius of one demand or group.
type Zone struct {
	*Survey
	network.Separation
	centres []vector
	parts   map[int][]stretch // by link that a circle may cut
}

// Zone returns the zone of a separation. An end that the network lacks has no circle.
func (s *Survey) Zone(rule network.Separation) *Zone {
	z := &Zone{Survey: s, Separation: rule, parts: map[int][]stretch{}}
	for _, id := range rule.Ends {
		if node, known := s.net.NodeIndex(id); known {
			if at, placed := s.site(node); placed {
				z.centres = append(z.centres, at)
			}
		}
	}
	return z
}

// FarNode reports whether a node is beyond the radius.
func (z *Zone) FarNode(node int) bool {
	at, placed := z.site(node)
	return placed && !slices.ContainsFunc(z.centres, func(centre vector) bool { return metres(at, centre) <= z.EndRadius })
}

func (z *Zone) mayCut(centre vector, s stretch) bool {
	z.Work++
	middle, reach := s.ball()
	return z.EndRadius > 0 && chord(centre, middle)-reach <= z.EndRadius
}

// outside returns the parts of a link that are beyond the radius.
func (z *Zone) outside(link int) []stretch {
	parts := z.whole(link)
	if parts == nil || !slices.ContainsFunc(z.centres, func(centre vector) bool { return z.mayCut(centre, parts[0]) }) {
		return parts
	}
	if known, ok := z.parts[link]; ok {
		return known
	}
	for _, centre := range z.centres {
		parts = z.cut(parts, centre)
	}
	z.parts[link] = parts
	return parts
}

func (z *Zone) cut(parts []stretch, centre vector) (left []stretch) {
	var visit func(s stretch)
	visit = func(s stretch) {
		switch {
		case !z.mayCut(centre, s):
			left = append(left, s)
		case len(s) > 2:
			visit(s[:len(s)/2+1])
			visit(s[len(s)/2:])
		default:
			arc{s[0].at, s[1].at}.beyond(centre, z.EndRadius, func(a arc) { left = append(left, stretch{}.with(a.from).with(a.to)) })
		}
	}
	for _, s := range parts {
		visit(s)
	}
	return left
}

// An Approach is where two links come closest.
type Approach struct {
	Metres float64
	Links  [2]int

	points [2]vector
}

// Midway returns the longitude and latitude halfway across.
func (a *Approach) Midway() (lon, lat float64) { return halfway(a.points[0], a.points[1]).degrees() }

// Closest returns the closest approach of two lists of links, if it is under so many metres.
func (z *Zone) Closest(these, those []int, under float64) (closest Approach, found bool) {
	type part struct {
		stretch
		link int
	}
	others := make([]part, 0, len(those)+16)
	for _, link := range those {
		for _, s := range z.outside(link) {
			others = append(others, part{s, link})
		}
	}
	closest.Metres = under
	for _, link := range these {
		for _, s := range z.outside(link) {
			for _, other := range others {
				before := closest.Metres
				z.narrow(&closest, s, other.stretch)
				if closest.Metres < before {
					closest.Links, found = [2]int{link, other.link}, true
				}
			}
		}
	}
	return closest, found
}

// narrow makes the approach that of two stretches, if they come closer.
func (z *Zone) narrow(closest *Approach, a, b stretch) {
	z.Work++
	ofA, reachA := a.ball()
	ofB, reachB := b.ball()
	switch {
	case closest.Metres == 0 || chord(ofA, ofB)-reachA-reachB >= closest.Metres:
	case len(a) > 2 && (len(b) == 2 || a.length() >= b.length()):
		z.narrow(closest, a[:len(a)/2+1], b)
		z.narrow(closest, a[len(a)/2:], b)
	case len(b) > 2:
		z.narrow(closest, a, b[:len(b)/2+1])
		z.narrow(closest, a, b[len(b)/2:])
	default:
		z.Work += 8
		p, q := arc{a[0].at, a[1].at}.closest(arc{b[0].at, b[1].at})
		if distance := metres(p, q); distance < closest.Metres {
			closest.Metres, closest.points = distance, [2]vector{p, q}
		}
	}
}

// Passes reports whether a link, beyond the radius, comes within so many metres of a place.
func (z *Zone) Passes(link int, lon, lat, within float64) bool {
	place, closest := pointAt(lon, lat), Approach{Metres: within}
	for _, s := range z.outside(link) {
		z.narrow(&closest, s, stretch{{at: place}, {at: place}})
	}
	return closest.Metres < within
}
