package geojson

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/feature"
	"github.com/routeproof/routeproof/netfile/internal/markup"
	"github.com/routeproof/routeproof/netfile/internal/shape"
)

// networksOf returns those of an OFDS package, or a lone network, or nil.
func networksOf(document markup.Value, top markup.Object) []markup.Value {
	if top["spans"].IsList() && top["nodes"].Exists() && !top["edges"].Exists() {
		return []markup.Value{document}
	}
	networks := slices.Collect(top["networks"].Items())
	if slices.ContainsFunc(networks, func(v markup.Value) bool { return v.Get("spans").Exists() || v.Get("nodes").Exists() }) {
		return networks
	}
	return nil
}

func readNetworks(file *feature.File, networks []markup.Value) error {
	for i, network := range networks {
		members := network.Object()
		if err := file.UseSystem(systemOf(members["crs"])); err != nil {
			return intake.At(file.Name, members["crs"].Line, err)
		}
		for _, part := range [...]struct{ list, kind, geometry string }{{"nodes", "node", "location"}, {"spans", "span", "route"}} {
			for item := range members[part.list].Items() {
				f := feature.Feature{Line: item.Line, Scope: strconv.Itoa(i)}
				f.Set("featureType", part.kind)
				err := addGeometry(&f.Shape, item.Get(part.geometry))
				if err == nil {
					err = addOFDS(file, f, item)
				}
				if err != nil {
					return intake.At(file.Name, item.Line, err)
				}
			}
		}
	}
	return nil
}

func isOFDS(properties markup.Value) bool {
	kind := properties.Get("featureType").Text()
	return kind == "span" || kind == "node" || properties.Get("start", "id").Exists() || (properties.Get("network", "id").Exists() && properties.Get("id").Exists())
}

// addOFDS adds a node or a span. An organisation, a phase and the like go by their names.
func addOFDS(file *feature.File, f feature.Feature, properties markup.Value) error {
	file.IsOFDS, file.Format = true, "ofds"
	for name, value := range properties.Members() {
		switch {
		case name == "location" || name == "route":
		case (name == "start" || name == "end") && value.IsObject():
			f.Set(name, value.Get("id").Text())
			var place shape.Shape
			if err := cmp.Or(addGeometry(&place, value.Get("location")), place.Settle()); err != nil {
				return err
			}
			if len(place.Points) == 1 {
				file.Implied = append(file.Implied, feature.Implied{Scope: f.Scope, ID: value.Get("id").Text(), Name: feature.Tidy(value.Get("name").Text()), At: place.Points[0]})
			}
		default:
			f.Set(name, feature.Tidy(value.Cell()))
		}
	}
	return file.Add(f)
}
