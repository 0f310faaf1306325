package shape

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/arc"
	"github.com/routeproof/routeproof/internal/base/globe"
)

// Joined returns the lines, with those that meet end to end as one. Where three or more meet, all end.
func (s *Shape) Joined() [][]globe.Point {
	if len(s.Lines) < 2 {
		return s.Lines
	}
	// Line i has the ends 2i and 2i+1.
	end := func(e int) [2]float64 {
		line := s.Lines[e/2]
		p := line[e%2*(len(line)-1)]
		return [2]float64{math.Round(p[0] * 1e7), math.Round(p[1] * 1e7)} // a centimetre
	}
	meeting := map[[2]float64][]int{}
	for e := range 2 * len(s.Lines) {
		meeting[end(e)] = append(meeting[end(e)], e)
	}
	used := make([]bool, len(s.Lines))
	extend := func(line []globe.Point, e int) []globe.Point {
		for ends := meeting[end(e)]; len(ends) == 2; ends = meeting[end(e)] {
			next := ends[0] + ends[1] - e
			if used[next/2] {
				break
			}
			part := s.Lines[next/2]
			if next%2 == 1 {
				part = globe.Reversed(part)
			}
			line, used[next/2], e = appendPart(line, part[1:]), true, next^1
		}
		return line
	}
	var joined [][]globe.Point
	for i, line := range s.Lines {
		if !used[i] {
			used[i] = true
			line = extend(slices.Clone(line), 2*i+1)
			joined = append(joined, globe.Reversed(extend(globe.Reversed(line), 2*i)))
		}
	}
	return joined
}

// appendPart drops the point where a writer cut an arc at the antimeridian.
func appendPart(line, rest []globe.Point) []globe.Point {
	if n := len(line); line[n-1][0] == 180 && math.Abs(line[n-1][1]-arc.Crossing(line[n-2], rest[0])) < 1e-9 {
		line = line[:n-1]
	}
	return append(line, rest...)
}

// mostOrdered is the most parts that Chain puts in order, which takes the square of their number.
const mostOrdered = 200

// Chain returns the lines as one, with straight pieces across the gaps between
// them, and the widest gap in metres. It returns nil if there is no line.
func (s *Shape) Chain() (line []globe.Point, gap float64) {
	parts := slices.Clone(s.Joined())
	if len(parts) == 0 {
		return nil, 0
	}
	line, parts = slices.Clip(parts[0]), parts[1:]
	for len(parts) > 0 {
		candidates, ownEnds := parts, []globe.Point{line[len(line)-1], line[0]}
		if len(parts) > mostOrdered {
			candidates, ownEnds = parts[:1], ownEnds[:1]
		}
		least, nearest, atStart, backwards := math.Inf(1), 0, false, false
		for i, part := range candidates {
			for own, from := range ownEnds {
				for far, to := range [...]globe.Point{part[0], part[len(part)-1]} {
					if metres := globe.Metres(from, to); metres < least {
						least, nearest, atStart, backwards = metres, i, own == 1, far == 1
					}
				}
			}
		}
		part := parts[nearest]
		if backwards {
			part = globe.Reversed(part)
		}
		if atStart {
			line = slices.Concat(globe.Reversed(part), line)
		} else {
			line = append(line, part...)
		}
		copy(parts[1:], parts[:nearest])
		parts, gap = parts[1:], max(gap, least)
	}
	return line, gap
}
