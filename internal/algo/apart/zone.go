package apart

import (
	"cmp"
	"math"
	"slices"

	"github.com/golang/geo/s1"
	"github.com/golang/geo/s2"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A Zone is the map without the circles about the ends of a question. It is not safe for concurrent use.
type Zone struct {
	*Map
	network.Separation
	centres []s2.Point
	radius  s1.ChordAngle
	clipped map[int32][]*line // by link that reaches a circle
}

// Zone returns the zone of a resolved demand's, or a group's, separation.
func (m *Map) Zone(s network.Separation) *Zone {
	z := &Zone{Map: m, Separation: s, radius: chordOf(s.EndRadius)}
	for _, id := range s.Ends {
		node, _ := m.net.NodeIndex(id)
		z.centres = append(z.centres, m.sites()[node])
	}
	return z
}

func (z *Zone) reaches(b *box) bool {
	for _, c := range z.centres {
		if b.gap(&box{c.Vector, c.Vector}) < z.radius {
			return true
		}
	}
	return false
}

// outside returns the pieces of a link that count.
func (z *Zone) outside(link int32) []*line {
	whole := z.whole(link)
	if whole == nil || !z.reaches(whole[0].bounds()) {
		return whole
	}
	pieces, known := z.clipped[link]
	if !known {
		if z.clipped == nil {
			z.clipped = map[int32][]*line{}
		}
		pieces = z.clip(whole[0].points)
		z.clipped[link] = pieces
	}
	return pieces
}

func (z *Zone) clip(points []s2.Point) (pieces []*line) {
	var open []s2.Point
	add := func(from, to s2.Point) {
		if len(open) > 0 && open[len(open)-1] != from {
			pieces, open = append(pieces, newLine(open)), nil
		}
		if open == nil {
			open = append(make([]s2.Point, 0, len(points)), from)
		}
		open = append(open, to)
	}
	for i := 1; i < len(points); i++ {
		a, b := points[i-1], points[i]
		if around := arcBox(a, b); z.reaches(&around) {
			z.clipArc(a, b, add)
		} else {
			add(a, b)
		}
	}
	if open != nil {
		pieces = append(pieces, newLine(open))
	}
	return pieces
}

// A span is a part of an arc, in radians from its start.
type span struct{ from, to float64 }

func byStart(a, b span) int { return cmp.Compare(a.from, b.from) }

// clipArc hands on, in order, the parts of an arc that are in no circle.
func (z *Zone) clipArc(a, b s2.Point, add func(from, to s2.Point)) {
	pole := a.PointCross(b).Normalize()
	onward, length := pole.Cross(a.Vector), a.Distance(b).Radians()
	var hidden []span
	for _, c := range z.centres {
		// By the law of haversines, in the right triangle of the centre, its foot on the great circle, and the rim.
		aside := math.Asin(min(1, math.Abs(c.Dot(pole))))
		haversine := (float64(z.radius)/4 - math.Pow(math.Sin(aside/2), 2)) / math.Cos(aside)
		if haversine > 0 {
			foot, half := math.Atan2(c.Dot(onward), c.Dot(a.Vector)), 2*math.Asin(math.Sqrt(min(1, haversine)))
			hidden = append(hidden, span{foot - half, foot + half}, span{foot - half + 2*math.Pi, foot + half + 2*math.Pi})
		}
	}
	slices.SortFunc(hidden, byStart)
	at := func(angle float64) s2.Point {
		if angle == 0 {
			return a
		}
		return s2.InterpolateAtDistance(s1.Angle(angle), a, b)
	}
	done := 0.0
	for _, h := range hidden {
		if h.from > done && h.from <= length {
			add(at(done), at(h.from))
		}
		if h.from <= length {
			done = max(done, h.to)
		}
	}
	if done == 0 || done < length {
		add(at(done), b)
	}
}

// Closest returns where one of some paths comes closest to another, or nil if nothing is left
// to compare or a link has no place. Paths are lists of links. If only is the number of one,
// it compares just that with the others.
func (z *Zone) Closest(paths [][]int32, only int) *plan.Separation {
	type piece struct {
		*line
		link int32
	}
	pieces := make([][]piece, len(paths))
	for i, path := range paths {
		pieces[i] = make([]piece, 0, len(path))
		for _, link := range path {
			if z.whole(link) == nil {
				return nil
			}
			for _, l := range z.outside(link) {
				pieces[i] = append(pieces[i], piece{l, link})
			}
		}
	}
	m, links := meeting{distance: s1.InfChordAngle()}, [2]int32{}
	for i := range paths {
		for j := 0; j < len(paths) && (only == All || only == i); j++ {
			if j == i || only == All && j < i {
				continue
			}
			for _, a := range pieces[i] {
				for _, b := range pieces[j] {
					if m.lines(a.line, b.line) {
						links = [2]int32{a.link, b.link}
					}
				}
			}
		}
	}
	if m.distance.IsInfinity() {
		return nil
	}
	s := &plan.Separation{Metres: metresOf(m.distance.Angle()), Links: [2]string{z.net.LinkID(int(links[0])), z.net.LinkID(int(links[1]))}}
	s.Lon, s.Lat = m.midway()
	return s
}

// All stands for every path in Closest.
const All = -1

// Measure sets the Separation of a result with several paths, or of each row of a group, if they are on a map.
func (m *Map) Measure(rows ...*plan.Result) {
	var demands []*network.Demand
	var paths [][]int32
	for _, r := range rows {
		demands, paths = append(demands, new(r.Demand)), m.appendLinks(paths, r.Paths) // A copy, or every result would live on the heap.
	}
	if len(paths) < 2 {
		return
	}
	z := m.Zone(network.SeparationOf(demands...))
	if len(rows) == 1 {
		rows[0].Separation = z.Closest(paths, All)
		return
	}
	for i := 0; i < len(rows) && len(rows) == len(paths); i++ {
		rows[i].Separation = z.Closest(paths, i)
	}
}

func (m *Map) appendLinks(all [][]int32, paths []plan.Path) [][]int32 {
	for i := range paths {
		links := make([]int32, len(paths[i].Links))
		for j, id := range paths[i].Links {
			link, _ := m.net.LinkIndex(id)
			links[j] = int32(link)
		}
		all = append(all, links)
	}
	return all
}

// Reported reports whether the answer to a demand says how close its paths come.
func Reported(net *network.Network, d *network.Demand) bool {
	return net.HasGeometry() || d.MinSeparation.IsSet() || d.EndRadius.IsSet()
}
