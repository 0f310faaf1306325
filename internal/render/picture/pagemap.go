package picture

import (
	"math"
	"time"

	"github.com/paulmach/orb"

	"github.com/routeproof/routeproof/internal/render/layout"
	"github.com/routeproof/routeproof/network"
)

// mapSpan is the longer side of a Map's box.
const mapSpan = 10000

// A Map is a network as the page draws it. Its y axis points down.
type Map struct {
	Nodes []MapNode `json:"nodes"`
	Links []MapLink `json:"links"`
	// Box holds every node: left, top, right, bottom.
	Box [4]float64 `json:"box"`
	// World is, on a geographic map, the box of the globe. Its sides are one meridian.
	World []float64 `json:"world,omitempty"`
	// Land and Borders are the data of SVG paths.
	Land    string `json:"land,omitempty"`
	Borders string `json:"borders,omitempty"`
	Caption string `json:"caption,omitempty"`
}

// A MapNode is a node with its place on a Map.
type MapNode struct {
	ID    string   `json:"id"`
	X     float64  `json:"x"`
	Y     float64  `json:"y"`
	SRLGs []string `json:"srlg,omitempty"`
}

// A MapLink joins the nodes with the numbers From and To.
type MapLink struct {
	ID   string `json:"id"`
	From int    `json:"from"`
	To   int    `json:"to"`
	// Bend is how far the link bows out to stay clear of parallel links.
	Bend     float64  `json:"bend,omitempty"`
	Cost     float64  `json:"cost"`
	Delay    *float64 `json:"delay,omitempty"` // milliseconds
	Capacity *float64 `json:"capacity,omitempty"`
	SRLGs    []string `json:"srlg,omitempty"`
	Directed bool     `json:"directed,omitempty"`
	// Course has x and y of each point that its cable passes between its ends, from From. It may run off the World.
	Course []float64 `json:"course,omitempty"`
}

// NewMap lays a network out for the live page.
func NewMap(net *network.Network) (*Map, error) { return newGround(net, false).pageMap() }

// placer returns what turns the units of the layout into those of a Map.
func (g *ground) placer() func(orb.Point) orb.Point {
	box := g.whole()
	scale := mapSpan / layout.Span(box)
	return func(p orb.Point) orb.Point {
		return orb.Point{math.Round((p[0]-box.Min[0])*scale*100) / 100, math.Round((p[1]-box.Min[1])*scale*100) / 100}
	}
}

func (g *ground) pageMap() (*Map, error) {
	box, place := g.whole(), g.placer()
	corner := place(box.Max)
	m := &Map{
		Nodes: make([]MapNode, g.net.NumNodes()), Links: make([]MapLink, g.net.NumLinks()),
		Box: [4]float64{0, 0, corner[0], corner[1]}, Caption: g.caption(),
	}
	for i, node := range g.net.Nodes() {
		at := place(g.Points[i])
		m.Nodes[i] = MapNode{node.ID, at[0], at[1], node.SRLGs}
	}
	for i, link := range g.net.Links() {
		l := MapLink{ID: link.ID, Bend: g.bends[i], Cost: link.Cost, SRLGs: link.SRLGs, Directed: link.Directed}
		l.From, l.To = g.net.Ends(i)
		l.Course = g.pageCourse(i, place)
		if !link.DelayUnknown {
			l.Delay = new(float64(link.Delay) / float64(time.Millisecond))
		}
		if capacity, ok := link.Capacity.Get(); ok {
			l.Capacity = &capacity
		}
		m.Links[i] = l
	}
	west := g.Projection.West
	if g.Basis == layout.Geography {
		from, to := place(g.Projection.Project(orb.Point{west, 90})), place(g.Projection.Project(orb.Point{west + 360, -90}))
		m.World = []float64{from[0], from[1], to[0], to[1]}
	}
	if !g.hasLand() {
		return m, nil
	}
	around := box.Pad(1.25 * layout.Span(box)) // as far as the page lets one pan
	around.Min[0], around.Max[0] = max(around.Min[0], west-1), min(around.Max[0], west+361)
	coasts, borders, err := g.land(around, layout.Span(box)/2500)
	m.Land, m.Borders = coarsePath(coasts, place), coarsePath(borders, place)
	return m, err
}

// coarsePath returns the data of an SVG path in whole steps, which is short.
func coarsePath(lines []orb.LineString, place func(orb.Point) orb.Point) string {
	var p pen
	for _, line := range lines {
		var last orb.Point
		for i, at := range line {
			at = orb.Round(place(at), 1).(orb.Point)
			line[i], last = orb.Point{at[0] - last[0], at[1] - last[1]}, at
		}
		p.command('M', line[0]).command('l', line[1:]...)
	}
	return string(p.data)
}
