package geojson

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"

	"github.com/routeproof/routeproof/internal/base/arc"
	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/netfile/internal/feature"
	"github.com/routeproof/routeproof/netfile/internal/native"
	"github.com/routeproof/routeproof/network"
)

// Write writes a point for each node and a line for each link, with the native
// columns as properties. A feature whose place is unknown has no geometry.
func Write(w io.Writer, net *network.Network) error {
	layers, err := native.Layers(net, "GeoJSON")
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `{"type":"FeatureCollection","name":%s,%q:%q,"features":[`, jsonout.String(nil, net.Name()), feature.CreatorKey, feature.Creator)
	separator := "\n"
	for _, layer := range layers {
		layer.Each(func(cells []string, points []globe.Point) {
			properties := native.AppendMembers(fmt.Appendf(nil, "{%q:%q", feature.KindKey, layer.Kind), layer.Output, cells, 0)
			fmt.Fprintf(out, `%s{"type":"Feature","geometry":%s,"properties":%s}}`, separator, geometry(points), properties)
			separator = ",\n"
		})
	}
	fmt.Fprint(out, "]}\n")
	return out.Flush()
}

// geometry cuts a line at the antimeridian, as the RFC asks.
func geometry(points []globe.Point) string {
	object := func(kind string, coordinates any) string {
		text, _ := json.Marshal(coordinates) // A network's numbers are finite.
		return fmt.Sprintf(`{"type":%q,"coordinates":%s}`, kind, text)
	}
	switch parts := arc.Cut(points); {
	case points == nil:
		return "null"
	case len(points) == 1:
		return object("Point", points[0])
	case len(parts) == 1:
		return object("LineString", parts[0])
	default:
		return object("MultiLineString", parts)
	}
}
