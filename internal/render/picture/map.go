package picture

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/simplify"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render/atlas"
	"github.com/routeproof/routeproof/internal/render/layout"
	"github.com/routeproof/routeproof/network"
)

// A ground is a network as it lies on the page, in the units of its layout.
type ground struct {
	*layout.Layout
	net *network.Network
	// bends holds, by link, how far it bows out to stay clear of parallel links.
	bends []float64
}

// basisFor chooses coordinates that at least half of the nodes have. It prefers
// geography, except for radios, whose radii go by x and y if every node has them.
func basisFor(net *network.Network, radio bool) layout.Basis {
	var geographic, planar int
	for _, node := range net.Nodes() {
		if node.Lon.IsSet() {
			geographic++
		}
		if node.X.IsSet() {
			planar++
		}
	}
	half := max(1, (net.NumNodes()+1)/2)
	switch {
	case geographic >= half && (!radio || planar < net.NumNodes()):
		return layout.Geography
	case planar >= half:
		return layout.Plane
	}
	return layout.Schematic
}

func newGround(net *network.Network, radio bool) *ground {
	g := &ground{Layout: layout.New(net, basisFor(net, radio)), net: net, bends: make([]float64, net.NumLinks())}
	if !radio { // A radio must stay at the centre of its disc.
		g.Separate()
	}
	pair := func(link int) [2]int {
		a, b := net.Ends(link)
		return [2]int{min(a, b), max(a, b)}
	}
	total, seen := map[[2]int]float64{}, map[[2]int]float64{}
	for i := range g.bends {
		if net.Geometry(i) == nil {
			total[pair(i)]++
		}
	}
	for i := range g.bends {
		p := pair(i)
		if total[p] == 1 || net.Geometry(i) != nil {
			continue
		}
		g.bends[i] = (seen[p] - (total[p]-1)/2) * min(1, 4/total[p])
		seen[p]++
		if a, _ := net.Ends(i); a != p[0] {
			g.bends[i] = 0 - g.bends[i]
		}
	}
	return g
}

// groundFor lays the network out so that the edge of the world, if it can, cuts no path of a close view.
func (d *Drawing) groundFor(sc *Scene) *ground {
	g := newGround(d.Network, d.Radio)
	if pairs := sc.joins(d.Network); sc.Close && slices.ContainsFunc(pairs, func(p [2]int) bool { return g.wraps(p[0], p[1]) }) {
		g.KeepWhole(pairs)
	}
	return g
}

// reach returns the radius of a disc in the units of the layout.
func (g *ground) reach(c Disc) float64 {
	if g.Basis != layout.Geography {
		return c.Radius
	}
	return degreesEast(c.Radius, g.Coordinates(c.Node)[1])
}

// degreesEast returns the longitude that a distance spans at a latitude.
func degreesEast(metres, lat float64) float64 {
	const metresPerDegree = 111195
	return metres / metresPerDegree / max(0.01, math.Cos(lat*math.Pi/180))
}

// wraps reports whether the short way between two nodes leaves by the edge of the map.
func (g *ground) wraps(a, b int) bool {
	return g.Basis == layout.Geography && math.Abs(g.Points[a][0]-g.Points[b][0]) > 180
}

// segments returns the straight line between two nodes. One that wraps comes
// twice, once from each end, and each copy runs off the map.
func (g *ground) segments(a, b int) [][2]orb.Point {
	p, q := g.Points[a], g.Points[b]
	if !g.wraps(a, b) {
		return [][2]orb.Point{{p, q}}
	}
	turn := math.Copysign(360, p[0]-q[0])
	return [][2]orb.Point{{p, {q[0] + turn, q[1]}}, {{p[0] - turn, p[1]}, q}}
}

// extent returns the box round the nodes and the links. It is as wide as the
// world if one of the links wraps.
func (g *ground) extent(nodes, links []int) orb.Bound {
	var points orb.MultiPoint
	for _, v := range nodes {
		points = append(points, g.Points[v])
	}
	for _, link := range links {
		a, b := g.net.Ends(link)
		points = append(points, g.Points[a], g.Points[b])
		if cable := g.cable(link); cable != nil {
			box := cable.Bound()
			box.Min[0], box.Max[0] = max(box.Min[0], g.Projection.West), min(box.Max[0], g.Projection.West+360)
			points = append(points, box.Min, box.Max)
		}
		if y := g.Points[a][1]; g.wraps(a, b) {
			points = append(points, orb.Point{g.Projection.West, y}, orb.Point{g.Projection.West + 360, y})
		}
	}
	if len(points) == 0 {
		points = append(points, orb.Point{})
	}
	box := points.Bound()
	if layout.Span(box) == 0 {
		return box.Pad(1)
	}
	return box
}

func (g *ground) whole() orb.Bound {
	all := func(int) bool { return true }
	return g.extent(Where(g.net.NumNodes(), all), Where(g.net.NumLinks(), all))
}

// hasLand reports whether coastlines help. Under half a degree they are too coarse to trust.
func (g *ground) hasLand() bool {
	return g.Basis == layout.Geography && layout.Span(g.whole()) >= 0.5
}

// land returns the coasts and the borders within the box, true to the tolerance.
func (g *ground) land(box orb.Bound, tolerance float64) (coasts, borders []orb.LineString, err error) {
	world, err := atlas.Load()
	if err != nil {
		return nil, nil, err
	}
	simplifier := simplify.DouglasPeucker(tolerance)
	for _, ring := range world.Land {
		for _, shape := range g.copiesIn(box, orb.LineString(ring), 3*tolerance) {
			if coast := simplifier.LineString(orb.LineString(clip.Ring(box, orb.Ring(shape)))); len(coast) > 3 {
				coasts = append(coasts, coast)
			}
		}
	}
	for _, line := range world.Borders {
		for _, shape := range g.copiesIn(box, line, tolerance) {
			borders = append(borders, simplifier.MultiLineString(clip.LineString(box, shape))...)
		}
	}
	return coasts, borders, nil
}

// copiesIn projects a shape once for each turn of the globe on which it meets
// the box. It drops a shape that is smaller than least.
func (g *ground) copiesIn(box orb.Bound, shape orb.LineString, least float64) []orb.LineString {
	degrees := shape.Bound()
	var copies []orb.LineString
	for turn := -720.0; turn <= 360; turn += 360 {
		move := func(p orb.Point) orb.Point { return g.Projection.Project(orb.Point{p[0] + turn, p[1]}) }
		if b := (orb.MultiPoint{move(degrees.Min), move(degrees.Max)}).Bound(); !b.Intersects(box) || layout.Span(b) < least {
			continue
		}
		moved := slices.Clone(shape)
		for i, p := range moved {
			moved[i] = move(p)
		}
		copies = append(copies, moved)
	}
	return copies
}

// caption says what a reader cannot see: where the positions and the coasts come from.
func (g *ground) caption() string {
	var notes []string
	if g.Basis == layout.Schematic {
		notes = append(notes, "Schematic: the positions come from the links alone.")
	}
	if g.Guessed > 0 {
		notes = append(notes, fmt.Sprintf("Positions are guessed for %s without coordinates.", words.GroupedCount(g.Guessed, "node")))
	}
	if g.hasLand() {
		notes = append(notes, atlas.Credit)
	}
	return strings.Join(notes, " ")
}
