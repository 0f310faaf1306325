// Package geojson writes a network as GeoJSON (RFC 7946).
package geojson

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/native"
	"github.com/routeproof/routeproof/network"
)

// Write writes a point for each node and a line for each link, with the native
// columns as properties. A feature whose place is unknown has no geometry.
func Write(w io.Writer, net *network.Network) error {
	placed := false
	for _, node := range net.Nodes() {
		placed = placed || node.Lon.IsSet()
	}
	if !placed {
		return errors.New("GeoJSON needs lon and lat, and no node has them; add them, or write DOT")
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `{"type":"FeatureCollection","name":%s,"features":[`, jsonout.String(nil, net.Name()))
	separator := "\n"
	features := func(kind string, t *table.Output, geometry func(i int) string) {
		i := 0
		for cells := range t.Rows {
			properties := native.AppendMembers([]byte(`{"kind":"`+kind+`"`), t, cells, 0)
			fmt.Fprintf(out, `%s{"type":"Feature","geometry":%s,"properties":%s}}`, separator, geometry(i), properties)
			i, separator = i+1, ",\n"
		}
	}
	features("link", native.Links(net), func(i int) string {
		from, to := net.Ends(i)
		return line(net.Node(from), net.Node(to))
	})
	features("node", native.Nodes(net), func(i int) string {
		if lon, lat, ok := place(net.Node(i)); ok {
			return `{"type":"Point","coordinates":` + position(lon, lat) + "}"
		}
		return "null"
	})
	fmt.Fprint(out, "]}\n")
	return out.Flush()
}

func place(node network.Node) (lon, lat float64, ok bool) {
	lon, ok = node.Lon.Get()
	return math.Remainder(lon, 360), node.Lat.Or(0), ok
}

func position(lon, lat float64) string {
	return "[" + decimal.Format(lon) + "," + decimal.Format(lat) + "]"
}

// line goes the short way round, and is cut at the antimeridian as the RFC asks.
func line(from, to network.Node) string {
	lon1, lat1, ok1 := place(from)
	lon2, lat2, ok2 := place(to)
	switch span := math.Abs(lon2 - lon1); {
	case !ok1 || !ok2:
		return "null"
	case span <= 180 || span == 360:
		return `{"type":"LineString","coordinates":[` + position(lon1, lat1) + "," + position(lon2, lat2) + "]}"
	}
	edge := math.Copysign(180, lon1)
	lat := lat1 + (lat2-lat1)*(edge-lon1)/(lon2+2*edge-lon1)
	return fmt.Sprintf(`{"type":"MultiLineString","coordinates":[[%s,%s],[%s,%s]]}`,
		position(lon1, lat1), position(edge, lat), position(-edge, lat), position(lon2, lat2))
}
