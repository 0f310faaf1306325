package apart

import (
	"math"

	"github.com/golang/geo/r3"
	"github.com/golang/geo/s1"
	"github.com/golang/geo/s2"

	"github.com/routeproof/routeproof/internal/base/globe"
)

// runLength is how many segments share one box of a line's tree.
const runLength = 4

// A box holds a part of the unit sphere. Boxes in space need no care at the poles or the antimeridian.
type box struct{ low, high r3.Vector }

// arcBox holds the arc between two points, which bulges beyond its chord.
func arcBox(a, b s2.Point) box {
	bulge := a.Sub(b.Vector).Norm2() / 4
	margin := r3.Vector{X: bulge, Y: bulge, Z: bulge}
	ends := box{a.Vector, a.Vector}.with(box{b.Vector, b.Vector})
	return box{ends.low.Sub(margin), ends.high.Add(margin)}
}

func (a box) with(b box) box {
	return box{
		r3.Vector{X: min(a.low.X, b.low.X), Y: min(a.low.Y, b.low.Y), Z: min(a.low.Z, b.low.Z)},
		r3.Vector{X: max(a.high.X, b.high.X), Y: max(a.high.Y, b.high.Y), Z: max(a.high.Z, b.high.Z)},
	}
}

// gap returns a distance that no two points of the boxes are within.
func (a *box) gap(b *box) s1.ChordAngle {
	x, y, z := beyond(a.low.X-b.high.X, b.low.X-a.high.X), beyond(a.low.Y-b.high.Y, b.low.Y-a.high.Y), beyond(a.low.Z-b.high.Z, b.low.Z-a.high.Z)
	return s1.ChordAngle(x*x + y*y + z*z)
}

func beyond(above, below float64) float64 {
	switch {
	case above > 0:
		return above
	case below > 0:
		return below
	}
	return 0
}

// A subtree is a range of items that lie near each other. Its boxes are in preorder, its own first.
type subtree struct {
	boxes []box
	first int // item
}

func newTree(items int, boxOf func(item int) box) subtree {
	t := subtree{boxes: make([]box, 2*items-1)}
	t.fill(boxOf)
	return t
}

func (t subtree) fill(boxOf func(item int) box) {
	if t.isLeaf() {
		t.boxes[0] = boxOf(t.first)
		return
	}
	left, right := t.halves()
	left.fill(boxOf)
	right.fill(boxOf)
	t.boxes[0] = left.boxes[0].with(right.boxes[0])
}

func (t subtree) isLeaf() bool { return len(t.boxes) == 1 }

func (t subtree) halves() (left, right subtree) {
	half := (len(t.boxes) + 1) / 4
	return subtree{t.boxes[1 : 2*half], t.first}, subtree{t.boxes[2*half:], t.first + half}
}

// near visits the items whose boxes are nearer to a box than the limit.
func (t subtree) near(b *box, limit s1.ChordAngle, visit func(item int)) {
	switch {
	case t.boxes[0].gap(b) >= limit:
	case t.isLeaf():
		visit(t.first)
	default:
		left, right := t.halves()
		left.near(b, limit, visit)
		right.near(b, limit, visit)
	}
}

// A line has two or more points, with a tree over its runs of segments.
type line struct {
	points []s2.Point
	tree   subtree
}

func newLine(points []s2.Point) *line {
	l := &line{points: points}
	l.tree = newTree((len(points)+runLength-2)/runLength, func(item int) box {
		run := l.run(item)
		all := arcBox(run[0], run[1])
		for i := 2; i < len(run); i++ {
			all = all.with(arcBox(run[i-1], run[i]))
		}
		return all
	})
	return l
}

func (l *line) run(item int) []s2.Point {
	return l.points[item*runLength : min((item+1)*runLength+1, len(l.points))]
}

func (l *line) bounds() *box { return &l.tree.boxes[0] }

// A meeting is the search for the closest two segments of some lines.
type meeting struct {
	distance s1.ChordAngle // to beat
	enough   s1.ChordAngle // the search ends once the distance is under this
	a, b     s2.Edge
}

// lines reports whether two lines come closer than any before.
func (m *meeting) lines(a, b *line) bool {
	before := m.distance
	if a.bounds().gap(b.bounds()) < before {
		m.descend(a, b, a.tree, b.tree)
	}
	return m.distance < before
}

// descend halves the larger subtree, and takes the nearer half first.
func (m *meeting) descend(a, b *line, ofA, ofB subtree) {
	if len(ofA.boxes) < len(ofB.boxes) {
		a, b, ofA, ofB = b, a, ofB, ofA
	}
	if ofA.isLeaf() {
		m.runs(a.run(ofA.first), b.run(ofB.first), &ofB.boxes[0])
		return
	}
	nearer, farther := ofA.halves()
	nearGap, farGap := nearer.boxes[0].gap(&ofB.boxes[0]), farther.boxes[0].gap(&ofB.boxes[0])
	if farGap < nearGap {
		nearer, farther, nearGap, farGap = farther, nearer, farGap, nearGap
	}
	if nearGap < m.distance {
		m.descend(a, b, nearer, ofB)
	}
	if farGap < m.distance && m.distance >= m.enough {
		m.descend(a, b, farther, ofB)
	}
}

func (m *meeting) runs(a, b []s2.Point, ofB *box) {
	for i := 1; i < len(a); i++ {
		own := arcBox(a[i-1], a[i])
		for j := 1; j < len(b) && own.gap(ofB) < m.distance; j++ {
			if other := arcBox(b[j-1], b[j]); own.gap(&other) < m.distance {
				m.segments(s2.Edge{V0: a[i-1], V1: a[i]}, s2.Edge{V0: b[j-1], V1: b[j]})
			}
		}
	}
}

// segments uses that two arcs either cross, or come closest at an end of one.
func (m *meeting) segments(a, b s2.Edge) {
	least, _ := s2.UpdateMinDistance(a.V0, b.V0, b.V1, m.distance)
	least, _ = s2.UpdateMinDistance(a.V1, b.V0, b.V1, least)
	least, _ = s2.UpdateMinDistance(b.V0, a.V0, a.V1, least)
	least, _ = s2.UpdateMinDistance(b.V1, a.V0, a.V1, least)
	if least > 0 && s2.CrossingSign(a.V0, a.V1, b.V0, b.V1) == s2.Cross {
		least = 0
	}
	if least < m.distance {
		m.distance, m.a, m.b = least, a, b
	}
}

// midway returns the longitude and latitude halfway across the closest approach, to about a millimetre.
func (m *meeting) midway() (lon, lat float64) {
	const places = 1e8
	a, b := s2.EdgePairClosestPoints(m.a.V0, m.a.V1, m.b.V0, m.b.V1)
	at := s2.LatLngFromPoint(s2.Interpolate(0.5, a, b))
	return math.Round(at.Lng.Degrees()*places)/places + 0, math.Round(at.Lat.Degrees()*places)/places + 0 // Adding 0 turns −0 into 0.
}

func angleOf(metres float64) s1.Angle { return s1.Angle(min(metres/globe.Radius, math.Pi)) }

func chordOf(metres float64) s1.ChordAngle { return s1.ChordAngleFromAngle(angleOf(metres)) }

// metresOf rounds to the millimetre.
func metresOf(angle s1.Angle) float64 { return math.Round(angle.Radians()*globe.Radius*1000) / 1000 }
