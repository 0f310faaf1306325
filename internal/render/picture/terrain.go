package picture

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/render/layout"
)

// A terrain is a drawing in the network's own coordinates, for the formats that other programs draw.
type terrain struct {
	*Drawing
	*layout.Layout
	at []orb.Point // by node
}

func newTerrain(d *Drawing) *terrain {
	t := &terrain{Drawing: d, Layout: layout.New(d.Network, basisFor(d.Network, d.Radio))}
	for v, node := range d.Network.Nodes() {
		at := t.Coordinates(v)
		if t.Basis == layout.Geography && node.Lon.IsSet() {
			at = orb.Point{math.Remainder(node.Lon.Or(0), 360), node.Lat.Or(0)}
		}
		t.at = append(t.at, at)
	}
	return t
}

// alone returns the route over one link.
func (t *terrain) alone(link int) route { return route{t.endsOf([]int{link}), []int{link}} }

// course returns every point of a route, from its first node. It runs straight where it has no link, or the link no geometry.
func (t *terrain) course(r route) []globe.Point {
	line := []globe.Point{t.at[r.nodes[0]]}
	for i, v := range r.nodes[1:] {
		if i < len(r.links) && t.Basis == layout.Geography {
			cable := t.Network.Geometry(r.links[i])
			if from, _ := t.Network.Ends(r.links[i]); from != r.nodes[i] {
				cable = globe.Reversed(cable)
			}
			if cable != nil {
				line = append(line, cable[1:len(cable)-1]...)
			}
		}
		line = append(line, t.at[v])
	}
	return line
}

// circle returns a ring that runs anticlockwise.
func circle(centre orb.Point, rx, ry float64) orb.Ring {
	const corners = 48
	outline := make(orb.Ring, corners+1)
	for i := range outline {
		sin, cos := math.Sincos(2 * math.Pi * float64(i%corners) / corners)
		outline[i] = orb.Point{centre[0] + rx*cos, centre[1] + ry*sin}
	}
	return outline
}

func points(ring orb.Ring) []globe.Point {
	line := make([]globe.Point, len(ring))
	for i, p := range ring {
		line[i] = p
	}
	return line
}
