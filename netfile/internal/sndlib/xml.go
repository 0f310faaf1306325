package sndlib

import (
	"cmp"
	"encoding/xml"

	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
)

// ReadXML adds the network under the root element to the draft.
func ReadXML(d *draft.Draft, x *markup.XML) error {
	var m model
	var visit func(xml.StartElement) error
	visit = func(element xml.StartElement) error {
		switch name := element.Name.Local; name {
		case "nodes":
			m.pixels = markup.Attr(element, "coordinatesType") == "pixel"
			return x.Each(visit)
		case "networkStructure", "links", "demands":
			return x.Each(visit)
		case "meta", "node", "link", "demand":
			line := x.Line()
			leaves, err := x.Leaves()
			m.take(name, markup.Attr(element, "id"), leaves, line)
			return cmp.Or(err, draft.TooMany(max(len(m.nodes), len(m.links), len(m.demands)), name+"s"))
		}
		return nil
	}
	if err := x.Each(visit); err != nil {
		return d.At(x.Line(), err)
	}
	return m.addTo(d)
}

func (m *model) take(element, id string, leaves map[string]string, line int) {
	orZero := func(path string) string { return cmp.Or(leaves[path], "0") } // The XML form omits what is 0.
	switch element {
	case "meta":
		m.unit = leaves["unit"]
	case "node":
		m.nodes = append(m.nodes, node{id, leaves["coordinates/x"], leaves["coordinates/y"], line})
	case "link":
		m.links = append(m.links, draft.Record{Arc: draft.Arc{From: leaves["source"], To: leaves["target"]}, ID: id, Line: line, Values: []string{
			capacity: orZero("preInstalledModule/capacity"), capacityCost: orZero("preInstalledModule/cost"),
			routingCost: orZero("routingCost"), setupCost: orZero("setupCost"),
			moduleCapacity: leaves["additionalModules/addModule/capacity"], moduleCost: leaves["additionalModules/addModule/cost"],
		}})
	case "demand":
		m.demands = append(m.demands, demand{id, leaves["source"], leaves["target"], leaves["routingUnit"], orZero("demandValue"), leaves["maxPathLength"], line})
	}
}
