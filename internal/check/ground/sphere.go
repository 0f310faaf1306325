package ground

import "math"

const earthRadius = 6_371_000

// A vector of length 1 is a point on the sphere.
type vector [3]float64

func pointAt(lon, lat float64) vector {
	sinLon, cosLon := math.Sincos(lon * math.Pi / 180)
	sinLat, cosLat := math.Sincos(lat * math.Pi / 180)
	return vector{cosLat * cosLon, cosLat * sinLon, sinLat}
}

func (a vector) degrees() (lon, lat float64) {
	return math.Atan2(a[1], a[0]) * 180 / math.Pi, math.Atan2(a[2], math.Hypot(a[0], a[1])) * 180 / math.Pi
}

func (a vector) plus(times float64, b vector) vector {
	return vector{a[0] + times*b[0], a[1] + times*b[1], a[2] + times*b[2]}
}

func (a vector) dot(b vector) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

func (a vector) cross(b vector) vector {
	return vector{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

func (a vector) unit() vector { return vector{}.plus(1/math.Sqrt(a.dot(a)), a) }

// chord returns the metres through the ground, which are no more than those over it.
func chord(a, b vector) float64 {
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return earthRadius * math.Sqrt(x*x+y*y+z*z)
}

func metres(a, b vector) float64 {
	return 2 * earthRadius * math.Asin(min(1, chord(a, b)/earthRadius/2))
}

func halfway(a, b vector) vector {
	if sum := a.plus(1, b); sum.dot(sum) > 1e-20 {
		return sum.unit()
	}
	return a.cross(vector{a[1] - a[2] + 1, a[2] - a[0], a[0] - a[1]}).unit() // Opposite points have many.
}

// An arc is the shorter way between two points.
type arc struct{ from, to vector }

// pole returns a normal of the arc's plane. The difference keeps it accurate for a short arc.
func (s arc) pole() vector { return s.from.cross(s.to.plus(-1, s.from)) }

// foot returns the point of the arc's great circle that is nearest to p, if it lies strictly within the arc.
func (s arc) foot(p vector) (foot vector, within bool) {
	pole := s.pole()
	if pole.cross(s.from).dot(p.plus(-1, s.from)) <= 0 || pole.cross(s.to).dot(p.plus(-1, s.to)) >= 0 {
		return foot, false
	}
	foot = p.plus(-p.plus(-1, s.from).dot(pole)/pole.dot(pole), pole)
	return foot.unit(), foot.dot(foot) > 1e-20
}

func (s arc) nearest(p vector) vector {
	if foot, within := s.foot(p); within {
		return foot
	}
	if chord(p, s.from) <= chord(p, s.to) {
		return s.from
	}
	return s.to
}

// closest returns a point of each arc, such that no others are nearer each other. Those are an
// end of one and the point nearest to it, unless the arcs cross. The crossing is only one more
// candidate, which is measured like the rest, so arcs along one line need no care.
func (s arc) closest(t arc) (own, other vector) {
	own, other = s.from, t.nearest(s.from)
	consider := func(a, b vector) {
		if chord(a, b) < chord(own, other) {
			own, other = a, b
		}
	}
	consider(s.to, t.nearest(s.to))
	consider(s.nearest(t.from), t.from)
	consider(s.nearest(t.to), t.to)
	pole := t.pole()
	if before, after := pole.dot(s.from.plus(-1, t.from)), pole.dot(s.to.plus(-1, t.from)); before*after < 0 {
		crossing := s.from.plus(before/(before-after), s.to.plus(-1, s.from)).unit()
		consider(crossing, t.nearest(crossing))
	}
	return own, other
}

// beyond hands on, in order, the parts of the arc that are farther than a radius from a centre.
func (s arc) beyond(centre vector, radius float64, keep func(arc)) {
	// Between its nearest point and its farthest, an arc passes the rim at most once.
	turn, turns := s.foot(centre)
	if !turns {
		turn, turns = s.foot(vector{}.plus(-1, centre))
	}
	if turns {
		arc{s.from, turn}.beyondRim(centre, radius, keep)
		s.from = turn
	}
	s.beyondRim(centre, radius, keep)
}

// beyondRim is beyond for an arc that passes the rim at most once. It finds that place by halving.
func (s arc) beyondRim(centre vector, radius float64, keep func(arc)) {
	const precision = 1e-7 // metres
	startsOut, endsOut := metres(s.from, centre) > radius, metres(s.to, centre) > radius
	rim := s
	for startsOut != endsOut && chord(rim.from, rim.to) > precision {
		if middle := halfway(rim.from, rim.to); metres(middle, centre) > radius == startsOut {
			rim.from = middle
		} else {
			rim.to = middle
		}
	}
	switch {
	case startsOut && endsOut:
		keep(s)
	case startsOut:
		keep(arc{s.from, rim.to})
	case endsOut:
		keep(arc{rim.from, s.to})
	}
}
