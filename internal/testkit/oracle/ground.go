package oracle

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/routeproof/routeproof/network"
)

// The generator's maps lie within two kilometres of longitude and latitude 0, where the sphere is
// a plane to a fraction of a millimetre. The oracle measures only those, with complex numbers for points.

const metresInDegree = 6_371_000 * math.Pi / 180

func flat(lon, lat float64) complex128 { return complex(lon*metresInDegree, lat*metresInDegree) }

func degrees(p complex128) [2]float64 {
	return [2]float64{real(p) / metresInDegree, imag(p) / metresInDegree}
}

// layOut puts a network on a map. Some nodes are in one town, and most links bend.
func (g *Generator) layOut(nodes []network.Node, links []network.Link) {
	near := func(p complex128, spread float64) complex128 {
		return p + complex(spread*(g.ground.Float64()-0.5), spread*(g.ground.Float64()-0.5))
	}
	sites := map[string]complex128{}
	for i := range nodes {
		at := near(cmplx.Rect(900, 2*math.Pi*float64(i)/float64(len(nodes))), 700)
		if i > 0 && g.ground.IntN(4) == 0 {
			at = near(sites[nodes[g.ground.IntN(i)].ID], 400)
		}
		sites[nodes[i].ID] = at
		nodes[i].Lon, nodes[i].Lat = network.Some(degrees(at)[0]), network.Some(degrees(at)[1])
	}
	for i := range links {
		from, to, bends := sites[links[i].From], sites[links[i].To], g.ground.IntN(4)
		if bends == 0 {
			continue
		}
		line, aside := [][2]float64{degrees(from)}, near(0, 900)
		for bend := range bends {
			line = append(line, degrees(near(from+(to-from)*complex(float64(bend+1)/float64(bends+1), 0)+aside, 200)))
		}
		line = append(line, degrees(to))
		links[i].Geometry = line
	}
}

// separate gives some demands on a map a separation.
func (g *Generator) separate(net *network.Network, d *network.Demand) {
	if !net.HasGeometry() || g.ground.IntN(3) == 0 {
		return
	}
	d.MinSeparation = network.Some([]float64{0, 1, 25, 25, 25, 90, 90, 250, 700}[g.ground.IntN(9)])
	if g.ground.IntN(3) > 0 {
		d.EndRadius = network.Some([]float64{0, 130, 310, 310, 640, 640, 1100}[g.ground.IntN(7)])
	}
}

type segment [2]complex128

func (s segment) at(share float64) complex128 { return s[0] + (s[1]-s[0])*complex(share, 0) }

// local returns a point in the frame in which the segment runs from 0 to 1.
func (s segment) local(p complex128) complex128 { return (p - s[0]) / (s[1] - s[0]) }

func (s segment) from(p complex128) float64 {
	if s[0] == s[1] {
		return cmplx.Abs(p - s[0])
	}
	return cmplx.Abs(p - s.at(min(1, max(0, real(s.local(p))))))
}

func (s segment) apart(t segment) float64 {
	parts := func(s, t segment) bool { return imag(s.local(t[0]))*imag(s.local(t[1])) < -1e-18 }
	if parts(s, t) && parts(t, s) {
		return 0
	}
	return min(s.from(t[0]), s.from(t[1]), t.from(s[0]), t.from(s[1]))
}

// outside returns what a circle leaves of the segment.
func (s segment) outside(centre complex128, radius float64) (left []segment) {
	if s.from(centre) >= radius {
		return []segment{s}
	}
	if s[0] == s[1] {
		return nil
	}
	c, r := s.local(centre), radius/cmplx.Abs(s[1]-s[0])
	half := math.Sqrt(r*r - imag(c)*imag(c))
	if real(c)-half > 0 {
		left = append(left, segment{s[0], s.at(real(c) - half)})
	}
	if real(c)+half < 1 {
		left = append(left, segment{s.at(real(c) + half), s[1]})
	}
	return left
}

// conflicts returns, by link, the links that come too close to it, or nil if the rows ask for no separation.
func (q *question) conflicts() []set {
	least, radius, ends := 0.0, math.Inf(1), []string{}
	for i := range q.rows {
		d := &q.rows[i]
		least, ends = max(least, d.MinSeparation.Or(0)), slices.Concat(ends, d.Sources(), d.Targets())
		if d.MinSeparation.Or(0) > 0 || d.EndRadius.IsSet() {
			radius = min(radius, d.EndRadius.Or(500))
		}
	}
	if least == 0 {
		return nil
	}
	parts, conflicts := make([][]segment, q.net.NumLinks()), make([]set, q.net.NumLinks())
	for i, l := range q.net.Links() {
		parts[i] = q.segments(&l)
		for _, id := range ends {
			var left []segment
			for _, s := range parts[i] {
				left = append(left, s.outside(q.site(id), radius)...)
			}
			parts[i] = left
		}
		for j := range i + 1 {
			for _, s := range parts[i] {
				if slices.ContainsFunc(parts[j], func(t segment) bool { return s.apart(t) < least-0.001 }) {
					conflicts[i], conflicts[j] = conflicts[i]|1<<j, conflicts[j]|1<<i
				}
			}
		}
	}
	return conflicts
}

func (q *question) site(id string) complex128 {
	i, _ := q.net.NodeIndex(id)
	return flat(q.net.Node(i).Lon.Or(0), q.net.Node(i).Lat.Or(0))
}

func (q *question) segments(l *network.Link) (all []segment) {
	if l.Geometry == nil {
		return []segment{{q.site(l.From), q.site(l.To)}}
	}
	for i, p := range l.Geometry[1:] {
		all = append(all, segment{flat(l.Geometry[i][0], l.Geometry[i][1]), flat(p[0], p[1])})
	}
	return all
}

// tooClose reports whether two paths have links that conflict.
func (s *search) tooClose(a, b *path) bool {
	for link, others := range s.conflicts {
		if a.links&(1<<link) != 0 && b.links&others != 0 {
			return true
		}
	}
	return false
}
