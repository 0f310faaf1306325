package kml

import (
	"fmt"
	"io"
	"strings"

	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/kmlout"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/feature"
	"github.com/routeproof/routeproof/netfile/internal/native"
	"github.com/routeproof/routeproof/network"
)

// Write writes a pin for each node and a line for each link, with the native columns as data.
func Write(w io.Writer, net *network.Network) error {
	layers, err := native.Layers(net, "KML")
	if err != nil {
		return err
	}
	styles := []kmlout.Style{{ID: "link", Colour: "#ffd21f", Width: 3}, {ID: "node", Colour: "#ffffff", Width: 1}}
	k := kmlout.Start(w, net.Name(), "", styles, kmlout.Datum{Name: feature.CreatorKey, Value: feature.Creator})
	for _, layer := range layers {
		k.Folder(words.Capital(layer.Title), "", func() {
			layer.Each(func(cells []string, points []globe.Point) {
				mark := kmlout.Placemark{Name: cells[0], Style: layer.Kind, Points: points, Data: []kmlout.Datum{{Name: feature.KindKey, Value: layer.Kind}}}
				for i, cell := range cells {
					if strings.ContainsFunc(cell, table.NotInXML) {
						err = fmt.Errorf("%q has a control character, which XML cannot hold; rename it, or write GeoJSON", words.Clip(cell))
					}
					mark.Data = append(mark.Data, kmlout.Datum{Name: layer.Header[i], Value: cell})
				}
				k.Place(mark)
			})
		})
	}
	if err != nil {
		return err
	}
	return k.Close()
}
