// Package cytoscape reads the JSON of Cytoscape and Cytoscape.js.
package cytoscape

import (
	"cmp"

	"github.com/routeproof/routeproof/netfile/internal/attrgraph"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
)

// lists returns the lists of elements: one of both kinds, or one of each.
func lists(document markup.Value, top markup.Object) [2]markup.Value {
	switch elements := top["elements"]; {
	case document.IsList():
		return [2]markup.Value{document}
	case elements.IsList():
		return [2]markup.Value{elements}
	case elements.IsObject():
		top = elements.Object()
	}
	return [2]markup.Value{top["nodes"], top["edges"]}
}

// Detect reports whether a document, whose members are top, lists elements that have their id or ends in "data".
func Detect(document markup.Value, top markup.Object) bool {
	for _, list := range lists(document, top) {
		for first := range list.Items() {
			own, data := first.Object(), first.Get("data").Object()
			return !own["id"].Exists() && !own["source"].Exists() && (data["id"].Exists() || data["source"].Exists())
		}
	}
	return false
}

// Read adds the elements to the draft.
func Read(d *draft.Draft, document markup.Value, top markup.Object) error {
	d.Builder.Name = cmp.Or(top["data"].Get("name").Text(), d.Builder.Name)
	var g attrgraph.Graph
	for _, list := range lists(document, top) {
		for item := range list.Items() {
			if err := add(&g, item, top["directed"].IsTrue()); err != nil {
				return d.At(item.Line, err)
			}
		}
	}
	return g.Read(d)
}

func add(g *attrgraph.Graph, item markup.Value, directed bool) error {
	data := item.Get("data")
	e, into := attrgraph.Element{Line: item.Line, Source: data.Get("source").Text(), Target: data.Get("target").Text(), Directed: directed}, &g.Edges
	isNode := e.Source == "" && e.Target == ""
	if isNode {
		e.Key, into = data.Get("id").Text(), &g.Nodes
	}
	data.Cells(func(name, cell string) {
		switch {
		case name == "source", name == "target", name == "SUID", name == "selected":
		case isNode && (name == "id" || name == "value" && cell == e.Key): // NetworkX writes the id twice.
		default:
			e.Attributes = append(e.Attributes, into.Attribute(name, cell))
		}
	})
	if at := item.Get("position"); isNode && at.IsObject() {
		e.Attributes = into.Default(into.Default(e.Attributes, "x", at.Get("x").Text()), "y", at.Get("y").Text())
	}
	return into.Add(e)
}
