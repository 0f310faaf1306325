package native

import (
	"fmt"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/feature"
	"github.com/routeproof/routeproof/network"
)

// A Layer is the links or the nodes as a map holds them.
type Layer struct {
	*table.Output
	Kind   string
	points func(i int) []globe.Point
}

// Each visits each row with its points, which are nil if its place is unknown.
func (l Layer) Each(visit func(cells []string, points []globe.Point)) {
	i := 0
	for cells := range l.Rows {
		visit(cells, l.points(i))
		i++
	}
}

// Layers returns the links and the nodes for a format of maps.
func Layers(net *network.Network, format string) ([]Layer, error) {
	place := func(i int) []globe.Point {
		if node := net.Node(i); node.Lon.IsSet() {
			return []globe.Point{{math.Remainder(node.Lon.Or(0), 360), node.Lat.Or(0)}}
		}
		return nil
	}
	placed := false
	for i := range net.NumNodes() {
		placed = placed || place(i) != nil
	}
	if !placed {
		return nil, fmt.Errorf("%s needs lon and lat, and no node has them; add them, or write DOT", format)
	}
	line := func(i int) []globe.Point {
		from, to := net.Ends(i)
		if ends := slices.Concat(place(from), place(to)); net.Geometry(i) == nil && len(ends) == 2 {
			return ends
		}
		return net.Geometry(i)
	}
	links := linksWith(net, table.Column{Name: feature.StraightKey}, func(i int) string {
		if net.Geometry(i) == nil && line(i) != nil {
			return "true"
		}
		return ""
	}, feature.KindKey, feature.StraightKey)
	return []Layer{{links, "link", line}, {Nodes(net, feature.KindKey), "node", place}}, nil
}
