package apart

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/s1"
	"github.com/golang/geo/s2"

	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// mostDucts is the most pairs of links that Ducts examines.
const mostDucts = 1_000_000

// Ducts returns each pair of links that come within so many metres, beyond a radius
// about each node that both end at. The longest comes first, and none has an id yet.
func (m *Map) Ducts(ctx context.Context, within, endRadius float64) ([]plan.Duct, error) {
	limit := limitOf(within)
	ducts, near, pairs := []plan.Duct{}, m.within(limit), 0
	for a := range int32(len(m.lines)) {
		if pairs += len(near.of(a)); pairs > 2*mostDucts+len(m.lines) {
			return nil, fmt.Errorf("over a million pairs of links come within %v m; give a smaller distance", within)
		}
	}
	for a := range int32(len(m.lines)) {
		for _, b := range near.of(a) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if b <= a {
				continue
			}
			z := m.Zone(network.Separation{EndRadius: endRadius, Ends: m.commonEnds(a, b)})
			if ofA, ofB := z.outside(a), z.outside(b); closer(ofA, ofB, limit) {
				closest := z.Closest([][]int32{{a}, {b}}, All)
				length := min(lengthNear(ofA, ofB, limit), lengthNear(ofB, ofA, limit))
				ducts = append(ducts, plan.Duct{Links: closest.Links, Metres: metresOf(length), Gap: closest.Metres, Lon: closest.Lon, Lat: closest.Lat})
			}
		}
	}
	slices.SortStableFunc(ducts, func(a, b plan.Duct) int { return cmp.Compare(b.Metres, a.Metres) })
	return ducts, nil
}

func (m *Map) commonEnds(a, b int32) (ids []string) {
	from, to := m.net.Ends(int(a))
	otherFrom, otherTo := m.net.Ends(int(b))
	for _, node := range [...]int{from, to} {
		if node == otherFrom || node == otherTo {
			ids = append(ids, m.net.NodeID(node))
		}
	}
	return ids
}

// lengthNear returns how much of some pieces is within the limit of the others.
func lengthNear(own, others []*line, limit s1.ChordAngle) (length s1.Angle) {
	var spans []span
	for _, l := range own {
		for i := 1; i < len(l.points); i++ {
			segment, around := s2.Edge{V0: l.points[i-1], V1: l.points[i]}, arcBox(l.points[i-1], l.points[i])
			spans = spans[:0]
			for _, other := range others {
				other.tree.near(&around, limit, func(item int) { spans = appendSpansNear(spans, segment, other.run(item), limit) })
			}
			slices.SortFunc(spans, byStart)
			done := 0.0
			for _, s := range spans {
				length += s1.Angle(max(0, s.to-max(done, s.from)) * groundScale(segment))
				done = max(done, s.to)
			}
		}
	}
	return length
}

// groundScale returns a short segment's length on the WGS 84 ellipsoid over that on the sphere.
// Planners check a corridor's length in a GIS, where the sphere would be off by up to 6 m in a kilometre.
func groundScale(e s2.Edge) float64 {
	const equator, eccentricitySquared = 6378137, 0.00669437999014
	middle, step := e.V0.Add(e.V1.Vector).Normalize(), e.V1.Sub(e.V0.Vector).Normalize()
	sinSquared := middle.Z * middle.Z // of the latitude
	w := 1 - eccentricitySquared*sinSquared
	eastward := equator / math.Sqrt(w) // These are the radii of curvature.
	northward := eastward * (1 - eccentricitySquared) / w
	northShare := min(1, step.Z*step.Z/max(1-sinSquared, 1e-12))
	return math.Sqrt(northShare*northward*northward+(1-northShare)*eastward*eastward) / globe.Radius
}

// appendSpansNear appends, for each segment of a run, the part of a segment that is within the limit of it.
// That part is in one piece about the closest point, so halving finds its ends.
func appendSpansNear(spans []span, own s2.Edge, run []s2.Point, limit s1.ChordAngle) []span {
	precision := angleOf(slack).Radians()
	for i := 1; i < len(run); i++ {
		m := meeting{distance: limit}
		m.segments(own, s2.Edge{V0: run[i-1], V1: run[i]})
		if m.distance == limit {
			continue
		}
		near := func(at float64) bool {
			return s2.IsDistanceLess(s2.InterpolateAtDistance(s1.Angle(at), own.V0, own.V1), run[i-1], run[i], limit)
		}
		closest, _ := s2.EdgePairClosestPoints(own.V0, own.V1, run[i-1], run[i])
		towards := func(end float64) float64 {
			if near(end) {
				return end
			}
			inside := own.V0.Distance(closest).Radians()
			for max(end-inside, inside-end) > precision {
				if middle := (inside + end) / 2; near(middle) {
					inside = middle
				} else {
					end = middle
				}
			}
			return inside
		}
		spans = append(spans, span{towards(0), towards(own.V0.Distance(own.V1).Radians())})
	}
	return spans
}
