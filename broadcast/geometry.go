package broadcast

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
)

// earthRadius is the mean radius in metres.
const earthRadius = 6371008.8

// A point is a position in a layout's units. On a plane its third coordinate is 0.
type point [3]float64

// dist2 returns the squared distance. The conversions forbid a fused
// multiply-add, so that ties fall the same way on every processor.
func dist2(p, q *point) float64 {
	x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
	return float64(x*x) + float64(y*y) + float64(z*z)
}

// A layout holds the nodes' positions. Decimal coordinates are scaled to whole
// units, so that 0.1 and 0.4 are exactly 0.3 apart.
type layout struct {
	points []point
	scale  float64 // units in a metre
	limit  float64 // the range in units; infinite if there is none
	globe  bool    // the points lie on a sphere around the origin
}

// locate reads the positions: x and y if every node has them, or else lon and lat.
func locate(net *network.Network, limit network.Optional[float64]) (*layout, error) {
	if net.NumNodes() == 0 {
		return nil, errors.New("the network has no nodes; list them in nodes.csv with the columns id, x and y")
	}
	var flat, round []point
	for _, node := range net.Nodes() {
		if node.X.IsSet() {
			flat = append(flat, point{node.X.Or(0), node.Y.Or(0)})
		}
		if node.Lon.IsSet() {
			round = append(round, onGlobe(node.Lon.Or(0), node.Lat.Or(0)))
		}
	}
	l := &layout{points: flat, scale: 1, limit: limit.Or(math.Inf(1))}
	switch net.NumNodes() {
	case len(flat):
		l.makeWhole()
	case len(round):
		l.points, l.globe = round, true
	default:
		return nil, missingPosition(net, len(round) > len(flat))
	}
	return l, nil
}

func missingPosition(net *network.Network, degrees bool) error {
	first, missing := "", 0
	for _, node := range net.Nodes() {
		if degrees && !node.Lon.IsSet() || !degrees && !node.X.IsSet() {
			first = cmp.Or(first, node.ID)
			missing++
		}
	}
	who := fmt.Sprintf("node %q has", first)
	if missing > 1 {
		who = fmt.Sprintf("node %q and %d more have", first, missing-1)
	}
	return fmt.Errorf("%s no position; give every node x and y in metres, or give every node lon and lat", who)
}

func onGlobe(lon, lat float64) point {
	sinLon, cosLon := math.Sincos(lon * math.Pi / 180)
	sinLat, cosLat := math.Sincos(lat * math.Pi / 180)
	return point{earthRadius * cosLat * cosLon, earthRadius * cosLat * sinLon, earthRadius * sinLat}
}

// makeWhole scales the layout to whole units, unless some number has too many digits.
func (l *layout) makeWhole() {
	places, largest := 0, 0.0
	for _, p := range l.points {
		places = max(places, decimal.Places(p[0]), decimal.Places(p[1]))
		largest = max(largest, math.Abs(p[0]), math.Abs(p[1]))
	}
	scale := math.Pow10(places)
	if places == decimal.MaxPlaces || largest*scale > decimal.MaxUnits {
		return
	}
	for i, p := range l.points {
		l.points[i] = point{math.Round(p[0] * scale), math.Round(p[1] * scale)}
	}
	if !math.IsInf(l.limit, 1) {
		exact := decimal.Rat(l.limit)
		l.limit, _ = exact.Mul(exact, decimal.Rat(scale)).Float64()
	}
	l.scale = scale
}

// metres returns the least radius that covers a squared distance in units.
func (l *layout) metres(d2 float64) float64 {
	r := math.Sqrt(d2)
	if math.FMA(r, r, -d2) == 0 {
		return r / l.scale
	}
	// Two steps up outweigh the roundings, that of the shortest decimal included.
	return math.Nextafter(math.Nextafter(r/l.scale, math.Inf(1)), math.Inf(1))
}

// A pairFinder lists the pairs of points within a distance. It cuts space into
// strips as wide as that distance and looks only at a strip and the next.
type pairFinder struct {
	spots []spot
	limit float64
}

type spot struct {
	strip, node int32
	along       float64
	at          point
}

// index prepares to list the pairs that are at most limit apart.
func (f *pairFinder) index(points []point, limit float64) {
	low, high := points[0], points[0]
	for i := range points {
		for axis, c := range &points[i] {
			if c < low[axis] {
				low[axis] = c
			} else if c > high[axis] {
				high[axis] = c
			}
		}
	}
	axes := []int{0, 1, 2}
	slices.SortStableFunc(axes, func(a, b int) int { return cmp.Compare(high[b]-low[b], high[a]-low[a]) })
	along, across := axes[0], axes[1]
	// The slack keeps rounding from parting a pair by two strips.
	f.limit = limit
	width := max(limit*(1+1e-6), (high[across]-low[across])*1e-9, math.SmallestNonzeroFloat64)
	f.spots = f.spots[:0]
	for i, p := range points {
		f.spots = append(f.spots, spot{int32((p[across] - low[across]) / width), int32(i), p[along], p})
	}
	slices.SortFunc(f.spots, func(a, b spot) int {
		if a.strip != b.strip {
			return int(a.strip - b.strip)
		}
		return cmp.Compare(a.along, b.along)
	})
}

// pairs yields each pair once.
func (f *pairFinder) pairs() iter.Seq2[int32, int32] {
	return func(yield func(u, v int32) bool) {
		spots, limit2, window := f.spots, f.limit*f.limit, f.limit*(1+1e-6)
		next := 0 // the first spot of the next strip that is not too far back
		for i := range spots {
			s := &spots[i]
			for next < len(spots) && (spots[next].strip <= s.strip || spots[next].strip == s.strip+1 && s.along-spots[next].along > window) {
				next++
			}
			for step, start := range [2]int{i + 1, next} {
				for j := start; j < len(spots) && spots[j].strip == s.strip+int32(step) && spots[j].along-s.along <= window; j++ {
					if dist2(&s.at, &spots[j].at) <= limit2 && !yield(s.node, spots[j].node) {
						return
					}
				}
			}
		}
	}
}

// degrees counts each point's neighbours, unless their sum passes most.
func (f *pairFinder) degrees(most int) (degree []int32, ok bool) {
	degree = make([]int32, len(f.spots))
	for u, v := range f.pairs() {
		degree[u]++
		degree[v]++
		most -= 2
		if most < 0 {
			return nil, false
		}
	}
	return degree, true
}
