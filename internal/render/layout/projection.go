package layout

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// A Projection maps degrees to the page. It is cylindrical: x is the longitude,
// and the map is cut open at the meridian West.
type Projection struct {
	West float64
	// squeeze is 1 for Mercator's projection, which keeps a region's shape, and
	// 0.8 for Miller's, which keeps the poles on the page.
	squeeze float64
}

// projectionFor cuts the map in the widest stretch of longitude without a
// point, or at the date line if the points go all round the globe.
func projectionFor(points []orb.Point) Projection {
	lons := make([]float64, len(points))
	polar := false
	for i, p := range points {
		lons[i], polar = math.Remainder(p[0], 360), polar || math.Abs(p[1]) > 80
	}
	slices.Sort(lons)
	gap, end := lons[0]+360-lons[len(lons)-1], lons[0]
	for i := 1; i < len(lons); i++ {
		if lons[i]-lons[i-1] > gap {
			gap, end = lons[i]-lons[i-1], lons[i]
		}
	}
	p := Projection{West: end - gap/2, squeeze: 1}
	if gap < 120 {
		p.West = -180
	}
	if gap < 240 || polar {
		p.squeeze = 0.8
	}
	return p
}

// KeepWhole cuts a geographic layout open in the widest stretch of longitude that
// the short way between none of the pairs of nodes crosses. If there is none, nothing changes.
func (l *Layout) KeepWhole(pairs [][2]int) {
	var stretches [][2]float64 // from west to east, each on three turns of the globe
	for _, pair := range pairs {
		from := math.Remainder(l.Points[pair[0]][0], 360)
		to := from + math.Remainder(l.Points[pair[1]][0]-from, 360)
		for turn := -360.0; turn <= 360; turn += 360 {
			stretches = append(stretches, [2]float64{min(from, to) + turn, max(from, to) + turn})
		}
	}
	slices.SortFunc(stretches, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	widest, covered := 0.0, math.Inf(-1)
	for _, s := range stretches {
		if gap := s[0] - covered; gap > widest && math.Abs(s[0]) <= 180 {
			widest, l.Projection.West = gap, math.Remainder(s[0]-gap/2, 360)
		}
		covered = max(covered, s[1])
	}
	for i := range l.Points {
		l.Points[i][0] = l.Projection.between(l.Points[i][0])
	}
}

// between returns the longitude on the turn of the globe that lies between the map's edges.
func (p Projection) between(lon float64) float64 { return lon - 360*math.Floor((lon-p.West)/360) }

// Project maps a point without moving its longitude.
func (p Projection) Project(lonLat orb.Point) orb.Point {
	const degree = math.Pi / 180
	lat := max(-89.5, min(89.5, p.squeeze*lonLat[1]))
	return orb.Point{lonLat[0], -math.Asinh(math.Tan(lat*degree)) / degree / p.squeeze}
}

// Place maps a point to its one place between the map's edges.
func (p Projection) Place(lonLat orb.Point) orb.Point {
	return p.Project(orb.Point{p.between(lonLat[0]), lonLat[1]})
}

// Invert undoes Place.
func (p Projection) Invert(at orb.Point) orb.Point {
	const degree = math.Pi / 180
	lat := math.Atan(math.Sinh(-at[1]*degree*p.squeeze)) / degree / p.squeeze
	return orb.Point{math.Remainder(at[0], 360), max(-90, min(90, lat))}
}
